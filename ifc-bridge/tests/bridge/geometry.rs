use crate::support::{PANEL, Text, model};

fn sized(attributes: &str) -> Text {
    model("").replace("2100.,900.,$", &format!("{attributes},$"))
}

#[test]
fn size_comes_from_the_attributes_else_the_opening_else_the_body() {
    let narrow_body = "#53=IFCBLOCK(#8,880.,60.,2090.);";
    assert_eq!(sized("2050.,850.").size(), [Some(850.0), Some(2050.0)]);
    assert_eq!(sized("$,$").with(narrow_body).size(), [Some(900.0), Some(2100.0)]);
    assert_eq!(sized("$,$").with(narrow_body).with("#35=").size(), [Some(880.0), Some(2090.0)]);
    assert!(sized("$,$").with("#35=\n#51=").asks(PANEL).starts_with("its width is not stated"));
}

#[test]
fn geometry_wins_over_a_swapped_size() {
    let swapped = sized("900.,2100.");
    assert_eq!(swapped.size(), [Some(900.0), Some(2100.0)]);
    assert!(swapped.element(50).1.notes[0].contains("2100 x 900 mm disagrees with the geometry"));
    assert!(swapped.configured().line(50).unwrap().contains("2100.,900."));
}

#[test]
fn an_opening_that_holds_several_elements_gives_neither_size_nor_place() {
    let shared = sized("$,$").with("#33=IFCBLOCK(#8,2700.,600.,2100.);");
    assert_eq!((shared.size(), shared.configured().seat()), ([Some(900.0), Some(2100.0)], "(0.,30.,0.)".into()));
}

#[test]
fn every_usual_item_is_measured() {
    let helpers = "#35=
        #90=IFCDIRECTION((0.,0.,1.));
        #91=IFCCARTESIANPOINT((800.,0.,0.));
        #92=IFCCARTESIANPOINT((800.,50.,2000.));
        #93=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(800.,0.,0.),(800.,50.,2000.)));
        #94=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,800.,50.);
        #95=IFCBLOCK(#8,400.,25.,1000.);";
    for items in [
        "#53=IFCEXTRUDEDAREASOLID(#94,$,#90,2000.);",
        "#53=IFCTRIANGULATEDFACESET(#93,$,$,((1,2,3)),$);",
        "#53=IFCBOUNDINGBOX(#91,800.,50.,2000.);",
        "#53=IFCFACETEDBREP(#54);\n#54=IFCCLOSEDSHELL((#55));\n#55=IFCFACE((#56));
         #56=IFCFACEOUTERBOUND(#57,.T.);\n#57=IFCPOLYLOOP((#7,#91,#92));",
        "#53=IFCBOOLEANRESULT(.DIFFERENCE.,#54,#23);\n#54=IFCBLOCK(#8,800.,50.,2000.);",
        "#53=IFCMAPPEDITEM(#54,#56);\n#54=IFCREPRESENTATIONMAP(#8,#55);
         #55=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#95));
         #56=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#91,2.,$);",
        "#53=IFCEXTRUDEDAREASOLID(#54,$,#90,2000.);\n#54=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#55);
         #55=IFCCOMPOSITECURVE((#56),.F.);\n#56=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#57);
         #57=IFCTRIMMEDCURVE(#58,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.5707963268)),.T.,.PARAMETER.);
         #58=IFCELLIPSE(#8,800.,50.);",
    ] {
        let wall = model("#50=IFCWALL('0door00000000000000000',$,$,$,$,#9,#51,$,$);");
        assert_eq!(wall.with(helpers).with(items).size(), [Some(800.0), Some(2000.0)], "{items}");
    }
}

#[test]
fn cycles_end() {
    let map = "#53=IFCMAPPEDITEM(#54,$);\n#54=IFCREPRESENTATIONMAP(#8,#52);";
    for cycle in [map, "#53=IFCBOOLEANRESULT(.UNION.,#53,#53);"] {
        assert_eq!(sized("$,$").with(cycle).with("#35=").size(), [None, None]);
        assert_eq!(model(cycle).configured().seat(), "(0.,100.,0.)");
    }
    let text = model("#9=IFCLOCALPLACEMENT(#9,#8);");
    let (building, door) = text.element(50);
    assert!(building.obstacle(&door).unwrap().contains("no usable placement"));
    assert!(text.try_configure(PANEL, &[50]).is_err());
}

#[test]
fn the_product_stands_where_the_old_body_stood() {
    let moved = "#35=
        #53=IFCBLOCK(#54,900.,60.,2100.);
        #54=IFCAXIS2PLACEMENT3D(#55,$,$);
        #55=IFCCARTESIANPOINT((5000.,7000.,3000.));";
    assert_eq!(model(moved).configured().seat(), "(5000.,7030.,3000.)");
    let turned = model(moved).with("#54=IFCAXIS2PLACEMENT3D(#55,$,#56);\n#56=IFCDIRECTION((4.,3.,0.));");
    assert_eq!(turned.configured().seat(), "(4982.,7024.,3000.) (0.8,0.6,0.) (0.,0.,1.)");
}

#[test]
fn an_open_leaf_does_not_move_the_frame() {
    let open = model("#52=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#53,#54));\n#54=IFCBLOCK(#8,40.,860.,2060.);");
    assert_eq!(open.configured().seat(), "(0.,30.,0.)");
}

#[test]
fn a_roof_window_lies_flat() {
    let flat = sized("$,$").with("#35=\n#53=IFCBLOCK(#8,900.,1200.,100.);");
    assert_eq!(flat.size(), [Some(900.0), Some(1200.0)]);
    assert_eq!(flat.configured().seat(), "(0.,0.,50.) (1.,0.,0.) (0.,1.,0.)");
}

#[test]
fn an_opening_is_measured_in_the_elements_own_frame() {
    let turned = sized("$,$").replace(",#9,#51,", ",#9,$,").replace(",#9,#31,", ",#36,#31,").with(
        "#33=IFCBLOCK(#8,600.,900.,2100.);
         #36=IFCLOCALPLACEMENT(#9,#37);
         #37=IFCAXIS2PLACEMENT3D(#7,$,#38);
         #38=IFCDIRECTION((0.,1.,0.));",
    );
    assert_eq!((turned.size(), turned.configured().seat()), ([Some(900.0), Some(2100.0)], "(-900.,100.,0.)".into()));
}
