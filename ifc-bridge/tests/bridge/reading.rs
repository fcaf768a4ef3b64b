use mortise_ifc_bridge::Building;

use crate::support::{PANEL, TYPED_PAIR, Text, model};

const SIZE: &str = "width = 900 mm; height = 2100 mm";

fn with_property(property: &str) -> Text {
    model(&format!(
        "#80=IFCPROPERTYSET('0set000000000000000000',$,'Pset_DoorCommon',$,(#82));
         #81=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#50),#80);
         #82={property};"
    ))
}

#[test]
fn classes_match_with_their_subtypes_in_any_letter_case() {
    let building = model("").building();
    let elements = building.elements(&["ifcdoor", "IFCBUILDINGELEMENT", "IfcBridgePart"]).unwrap();
    let found: Vec<_> = elements.iter().map(|it| (it.class, it.storey.as_deref())).collect();
    assert_eq!(found, [("IfcWall", Some("Ground")), ("IfcDoor", Some("Ground"))]);
    assert!(building.is_a(&elements[1], "ifcelement") && !building.is_a(&elements[1], "IfcWall"));
    for typed in ["IfcDor", "door"] {
        assert_eq!(building.elements(&[typed]).unwrap_err().hint(), Some("did you mean `IfcDoor`?"));
    }
    assert!(building.elements(&["IfcCartesianPoint"]).is_err());
}

#[test]
fn other_files_are_refused_with_their_cause() {
    let refusal = |text: &str| Building::read(text.into(), "x.ifc").unwrap_err().to_string();
    let schema = |name| refusal(&model("").replace("IFC4", name).0);
    for old in ["IFC2X_FINAL", "IFC2X2_FINAL", "IFC20_LONGFORM"] {
        assert!(schema(old).contains("older than IFC2X3\n  hint: export the model as IFC4"));
    }
    assert!(schema("AUTOMOTIVE_DESIGN").contains("not an IFC model"));
    assert!(refusal("<?xml version='1.0'?><ifcXML/>").starts_with("x.ifc: this is ifcXML"));
    assert!(refusal(&model("").0[..500]).contains("cut short"));
}

#[test]
fn a_malformed_record_is_reported_when_it_is_needed() {
    let building = model("#53=IFCBLOCK(#8,900. 60.,2100.);").building();
    assert!(building.elements(&["IfcWall"]).is_ok());
    assert_eq!(building.elements(&["IfcDoor"]).unwrap_err().line(), Some(29));
}

#[test]
fn what_exporters_write_for_nothing_is_not_stated() {
    for (name, value) in [
        ("FireRating", "IFCLABEL('')"),
        ("FireRating", "IFCLABEL('Fire Rating')"),
        ("FireRating", "$"),
        ("FireRating", "IFCLOGICAL(.U.)"),
        ("ThermalTransmittance", "IFCTHERMALTRANSMITTANCEMEASURE(0.)"),
    ] {
        let text = with_property(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"));
        assert_eq!(text.asks(PANEL), SIZE);
        assert!(text.with(TYPED_PAIR).asks(PANEL).ends_with("hand = right; fire = EI30"));
    }
}

#[test]
fn an_own_property_hides_the_types_and_an_unknown_value_is_a_problem() {
    let rated = |rating| with_property(&format!("IFCPROPERTYENUMERATEDVALUE('FireRating',$,(IFCLABEL('{rating}')),$)"));
    assert!(rated("EI60").with(TYPED_PAIR).asks(PANEL).ends_with("fire = EI60"));
    assert_eq!(rated("EI60").with(TYPED_PAIR).property(50, "Pset_DoorCommon", "AcousticRating").unwrap(), "32 dB");
    assert!(rated("F120").asks(PANEL).contains("no rating as good"));
}

#[test]
fn two_sets_of_one_name_are_merged() {
    let text = with_property("IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('EI60'),$)").with(
        "#83=IFCPROPERTYSET('0set200000000000000000',$,'Pset_DoorCommon',$,(#85));
         #84=IFCRELDEFINESBYPROPERTIES('0defines20000000000000',$,$,$,(#50),#83);
         #85=IFCPROPERTYSINGLEVALUE('ThermalTransmittance',$,IFCTHERMALTRANSMITTANCEMEASURE(1.4),$);",
    );
    assert_eq!(text.asks(PANEL), format!("{SIZE}; fire = EI60; uValue at most 1.4 W/m2K"));
}

#[test]
fn measures_are_converted_by_the_units_that_the_project_assigns() {
    let units = "#2=IFCUNITASSIGNMENT((#3,#90,#91,#92));
        #90=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
        #91=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);
        #92=IFCDERIVEDUNIT((#93,#94),.MASSDENSITYUNIT.,$);
        #93=IFCDERIVEDUNITELEMENT(#95,1);
        #94=IFCDERIVEDUNITELEMENT(#3,-3);
        #95=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);
        #96=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'FOOT',#97);
        #97=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(304.8),#3);";
    for (property, expected) in [
        ("IFCPROPERTYSINGLEVALUE('X',$,IFCPOSITIVELENGTHMEASURE(40.),$)", "40 mm"),
        ("IFCPROPERTYSINGLEVALUE('X',$,IFCLENGTHMEASURE(2.),#96)", "609.6 mm"),
        ("IFCPROPERTYSINGLEVALUE('X',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(21.),$)", "21 degC"),
        ("IFCPROPERTYSINGLEVALUE('X',$,IFCMASSDENSITYMEASURE(0.0005),$)", "500 kg/m3"),
        ("IFCQUANTITYAREA('X',$,$,18900.,$)", "1.89 m2"),
        ("IFCPROPERTYBOUNDEDVALUE('X',$,IFCINTEGER(3),IFCINTEGER(1),$,$)", "1..3"),
    ] {
        assert_eq!(with_property(property).with(units).property(50, "Pset_DoorCommon", "X").unwrap(), expected);
    }
}

#[test]
fn a_windows_hand_comes_from_its_panels_and_not_from_its_partitioning() {
    let window = model(
        "#50=IFCWINDOW('0window000000000000000',$,$,$,$,#9,#51,$,2100.,900.,$,.TRIPLE_PANEL_LEFT.,$);
         #70=IFCWINDOWTYPE('0type00000000000000000',$,'Old',$,$,(#72),$,$,$,.WINDOW.,.TRIPLE_PANEL_LEFT.,$,$);
         #72=IFCWINDOWPANELPROPERTIES('0panel0000000000000000',$,$,$,.TILTANDTURNRIGHTHAND.,.LEFT.,$,$,$);",
    );
    assert_eq!(window.asks(PANEL), SIZE);
    let typed = window.with("#71=IFCRELDEFINESBYTYPE('0typed0000000000000000',$,$,$,(#50),#70);");
    assert_eq!(typed.asks(PANEL), format!("{SIZE}; hand = right"));
}

#[test]
fn depth_is_that_of_the_wall_or_else_of_the_body() {
    let source = "family F { requirement depth : 1..999 mm from element.depth }";
    assert_eq!(model("").asks(source), "depth = 200 mm");
    assert_eq!(model("#35=").asks(source), "depth = 60 mm");
    assert_eq!(model("#35=").configured().asks(source), "depth = 60 mm");
}
