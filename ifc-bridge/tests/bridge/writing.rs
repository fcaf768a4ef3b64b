use crate::support::{PANEL, TYPED_PAIR, model};

const COMMON: &str = "Pset_DoorCommon";

#[test]
fn only_the_element_and_its_old_body_change() {
    let before = model("").replace("'Door'", "'T\u{fc}r \\S\\|' /* kept */");
    let after = before.configured();
    let changed: Vec<_> = (1..60).filter(|&number| before.line(number) != after.line(number)).take(4).collect();
    assert_eq!((changed, after.line(51), after.line(53)), (vec![50, 51, 52, 53], None, None));
    assert!(after.line(50).unwrap().contains("'T\u{fc}r \\S\\|' /* kept */"));
    let article = after.property(50, "Pset_ManufacturerTypeInformation", "ArticleNumber");
    assert_eq!(article.unwrap(), "P-900x2100-left-none");
    assert!(after.0.contains("'ArticleNumber',$,IFCIDENTIFIER(") && after.0.contains("(#6,'Body','SweptSolid'"));
    assert_eq!(["IfcStyledItem", "IfcSurfaceStyle", "IfcMaterial"].map(|class| after.count(class)), [3, 2, 2]);
}

#[test]
fn a_shared_type_is_split_and_an_emptied_relationship_goes() {
    let one = model(TYPED_PAIR).configured();
    assert!(one.line(71).unwrap().contains("(#60),#70"));
    let both = one.configure(PANEL, &[50, 60]);
    assert_eq!((both.line(71), both.count("IfcDoorType"), both.count("IfcRelDefinesByType")), (None, 2, 1));
    assert_eq!(both.count("IfcRepresentationMap"), 1);
}

#[test]
fn shared_sets_and_materials_stay_for_the_others() {
    let before = model(TYPED_PAIR).with(
        "#80=IFCPROPERTYSET('0set000000000000000000',$,'Pset_DoorCommon',$,(#73,#82));
         #81=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#50,#60),#80);
         #82=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
         #83=IFCMATERIAL('Pine',$,$);
         #84=IFCRELASSOCIATESMATERIAL('0material0000000000000',$,$,$,(#50,#60),#83);",
    );
    let after = before.configured();
    assert_eq!([50, 60].map(|door| after.property(door, COMMON, "FireRating").unwrap()), ["EI30", "T30"]);
    assert_eq!(after.property(50, COMMON, "IsExternal").unwrap(), "true");
    assert_eq!(after.line(80), before.line(80));
    assert!(after.line(84).unwrap().contains("(#60),#83"));
    let both = before.configure(PANEL, &[50, 60]);
    assert_eq!([80, 81, 84].map(|number| both.line(number)), [None; 3]);
    assert!([73, 82, 83].iter().all(|&number| both.line(number).is_some()));
}

#[test]
fn a_relationship_with_several_sets_keeps_the_others() {
    let after = model(TYPED_PAIR)
        .with(
            "#80=IFCPROPERTYSET('0set000000000000000000',$,'Pset_DoorCommon',$,(#73));
             #81=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#50),IFCPROPERTYSETDEFINITIONSET((#80,#82)));
             #82=IFCPROPERTYSET('0set200000000000000000',$,'Notes',$,(#74));",
        )
        .configured();
    assert_eq!((after.line(80), after.property(50, "Notes", "AcousticRating")), (None, Some("32 dB".into())));
}

#[test]
fn a_map_goes_with_its_last_user_and_takes_its_styles_and_layers() {
    let before = model(TYPED_PAIR).replace("'Other',$,$,#9,$", "'Other',$,$,#63,#61").with(
        "#63=IFCLOCALPLACEMENT(#9,#64);
         #64=IFCAXIS2PLACEMENT3D(#65,$,$);
         #65=IFCCARTESIANPOINT((2000.,0.,0.));
         #51=IFCPRODUCTDEFINITIONSHAPE($,$,(#52,#58));
         #52=IFCSHAPEREPRESENTATION(#6,'Body','MappedRepresentation',(#54));
         #54=IFCMAPPEDITEM(#55,#57);
         #55=IFCREPRESENTATIONMAP(#8,#56);
         #56=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#53));
         #57=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#7,$,$);
         #58=IFCSHAPEREPRESENTATION(#6,'FootPrint','Point',(#7));
         #61=IFCPRODUCTDEFINITIONSHAPE($,$,(#62));
         #62=IFCSHAPEREPRESENTATION(#6,'Body','MappedRepresentation',(#54));
         #90=IFCSTYLEDITEM(#53,(#91),$);
         #91=IFCSURFACESTYLE('Old',.BOTH.,$);
         #92=IFCPRESENTATIONLAYERASSIGNMENT('Doors',$,(#52),$);
         #93=IFCPRESENTATIONLAYERASSIGNMENT('Swings',$,(#58,#90),$);
         #94=IFCSHAPEASPECT((#95),'Leaf',$,.T.,#51);
         #95=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#53));",
    );
    let one = before.configured();
    assert!([53, 55, 90, 91].iter().all(|&number| one.line(number) == before.line(number)));
    assert_eq!([52, 58, 94, 95].map(|number| one.line(number)), [None; 4]);
    let on_layer = one.line(92).unwrap().split(['#', ')']).nth(2).unwrap().parse().unwrap();
    assert!(one.line(on_layer).unwrap().contains("'Body','MappedRepresentation'"));
    let both = before.configure(PANEL, &[50, 60]);
    assert_eq!([53, 54, 55, 56, 57, 90, 91, 93].map(|number| both.line(number)), [None; 8]);
}

#[test]
fn parts_that_stand_for_the_body_are_replaced() {
    let before = model(
        "#50=IFCDOOR('0door00000000000000000',$,$,$,$,#9,$,$,$,$,$,$,$);
         #35=
         #60=IFCPLATE('0pane00000000000000000',$,$,$,$,#9,#51,$,$);
         #61=IFCRELAGGREGATES('0parts0000000000000000',$,$,$,#50,(#60));
         #62=IFCMATERIAL('Glass',$,$);
         #63=IFCRELASSOCIATESMATERIAL('0material0000000000000',$,$,$,(#60,#20),#62);",
    );
    let after = before.configured();
    assert_eq!([51, 60, 61].map(|number| after.line(number)), [None; 3]);
    assert!(after.line(63).unwrap().contains("(#20),#62"));
    assert_eq!((after.seat(), after.count("IfcMaterial")), ("(0.,30.,0.)".into(), 2));
    let (building, door) =
        before.with("#60=IFCWINDOW('0w00000000000000000000',$,$,$,$,#9,#51,$,$,$,$,$,$);").element(50);
    assert!(building.obstacle(&door).unwrap().contains("assembly"));
}

#[test]
fn ifc2x3_gets_styles_and_owner_histories() {
    let before = model("#6=").replace("IFC4", "IFC2X3").replace("(#6,", "(#5,").replace("900.,$,$,$)", "900.)");
    let after =
        before.configure(&PANEL.replace("  shape {", "provides type.PredefinedType = \"gate\"\nshape {"), &[50]);
    let classes = ["IfcDoorStyle", "IfcOwnerHistory", "IfcMaterialList", "IfcPresentationStyleAssignment"];
    assert_eq!(classes.map(|class| after.count(class)), [1, 1, 1, 2]);
    assert!(
        after.0.contains(".SINGLE_SWING_LEFT.,.NOTDEFINED.,.F.,.F.);") && after.0.contains("(#5,'Body','SweptSolid'")
    );
    assert_eq!(after.property(50, "Mortise_Product", "PredefinedType").unwrap(), "gate");
}

#[test]
fn type_attributes_are_checked_against_the_schema() {
    let providing = |what: &str| format!("family F {{ attribute a : bool\nprovides type.{what} }}");
    let refusal = |what| model("").try_configure(&providing(what), &[50]).unwrap_err().to_string();
    assert!(refusal("OperationType = \"SIDEWAYS\"").contains("use one of DOUBLE_DOOR_DOUBLE_SWING"));
    assert!(refusal("OperatonType = \"REVOLVING\"").contains("did you mean `OperationType`?"));
    let newer = model("").configure(&providing("OperationType = \"LIFTING_HORIZONTAL\""), &[50]);
    assert!(newer.0.contains(".NOTDEFINED.,.USERDEFINED.,"));
    assert_eq!(newer.line(53), model("").line(53), "a variant without a shape leaves the body");
}

#[test]
fn values_are_written_in_the_files_units() {
    let feet = model(
        "#3=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'FOOT',#4);
         #4=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(0.3048),#12);
         #12=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
         #33=IFCBLOCK(#8,3.,1.,7.);
         #53=IFCBLOCK(#8,3.,0.5,7.);",
    )
    .replace("2100.,900.", "7.,3.");
    let provided = "provides Pset_DoorWindowGlazingType.GlassThickness1 = 152.4 mm
        provides Pset_DoorCommon.AcousticRating = 37 dB
        provides Pset_DoorCommon.GlazingAreaFraction = 25 %
        provides Extra.Price = 85 EUR
        provides Extra.Mass = 500 g
        shape {";
    let after = feet.configure(&PANEL.replace("  shape {", provided), &[50]);
    assert_eq!((after.size(), after.seat()), ([Some(914.4), Some(2133.6)], "(0.000656168,0.25,0.)".into()));
    let written =
        ["POSITIVELENGTHMEASURE(0.5)", "LABEL('37 dB')", "RATIOMEASURE(0.25)", "LABEL('85 EUR')", "MASSMEASURE(0.5)"];
    assert!(written.iter().all(|value| after.0.contains(value)), "{}", after.0);
}

#[test]
fn any_element_can_be_configured_in_place() {
    let before = model("#35=\n#50=IFCSPACEHEATER('0heater000000000000000',$,$,$,$,#9,#51,$,.CONVECTOR.);");
    let source = "family F { attribute a : bool
        provides type.PredefinedType = \"radiator\"
        shape {
          material steel colour \"#ffffff\"
          box panel at (0, -40 mm, 0) size (700 mm, 80 mm, 600 mm) material steel
        }
      }";
    let after = before.configure(source, &[50]);
    assert_eq!((after.count("IfcSpaceHeaterType"), after.seat()), (1, "(100.,30.,0.)".into()));
    assert!(after.0.contains(".RADIATOR.") && !after.0.contains(".CONVECTOR."));
    let (building, opening) = before.element(30);
    assert!(building.obstacle(&opening).is_some());
}

#[test]
fn elements_with_one_global_id_stay_apart() {
    let twins = model(TYPED_PAIR).replace("0other0", "0door00").replace("#9,$,$,2100.,900.", "#9,$,$,2000.,800.");
    let after = twins.configure(PANEL, &[50, 60]);
    let file = after.file();
    let mut ids: Vec<_> = file.of_type("IfcPropertySet").map(|set| set.record().unwrap().get(0).to_string()).collect();
    let sets = ids.len();
    ids.sort();
    ids.dedup();
    assert_eq!((ids.len(), after.count("IfcDoorType")), (sets, 3));
}
