use mortise_model::Source;

use crate::context::SPACES;
use crate::support::{Text, family, fit, model};

const HEATER: &str = r##"family Heater {
    inserts IfcSpaceHeater into space.name == stair under IfcWindow
    requirement width : at most 100..2000 mm step 100 mm from place.width
    requirement sill : 0..3000 mm from above.sill
    shape {
      material steel colour "#ffffff"
      box body at (0, 0, 100 mm) size (width, 100 mm, 400 mm) material steel
    }
}"##;

/// From x = 3500 to 4500, with its sill at 800.
const WINDOW: &str = "
#300=IFCWINDOW('0window000000000000000',$,$,$,$,#9,#301,$,$,$,$,$,$);
#301=IFCPRODUCTDEFINITIONSHAPE($,$,(#302));
#302=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#303));
#303=IFCBLOCK(#304,1000.,60.,1200.);
#304=IFCAXIS2PLACEMENT3D(#305,$,$);
#305=IFCCARTESIANPOINT((3500.,70.,800.));
";

/// Stands at the wall from x = 2900 to 3400.
fn object(class: &str) -> String {
    format!(
        "#400={class}('0object000000000000000',$,'Old',$,$,#9,#401,$,$);
         #401=IFCPRODUCTDEFINITIONSHAPE($,$,(#402));
         #402=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#403));
         #403=IFCBLOCK(#404,500.,400.,700.);
         #404=IFCAXIS2PLACEMENT3D(#405,$,$);
         #405=IFCCARTESIANPOINT((2900.,250.,0.));"
    )
}

/// The output, and all reasons and notes.
fn run(text: &Text, source: &str) -> (Text, String) {
    let (building, family) = (text.building(), family(source));
    let sites = building.sites(std::slice::from_ref(&family)).unwrap().into_iter();
    let (free, barred): (Vec<_>, Vec<_>) = sites.partition(|site| building.obstacle(site).is_none());
    let (output, mut said) = fit(&building, &free, &family).unwrap();
    said.extend(barred.iter().filter_map(|site| building.obstacle(site)));
    said.extend(free.into_iter().flat_map(|site| site.notes));
    (output, said.join("; "))
}

/// Also checks that a further run changes nothing.
fn insert(text: &Text) -> Text {
    let (output, _) = run(text, HEATER);
    assert_eq!(run(&output, HEATER).0, output);
    output
}

/// Where the heater starts, and its values.
fn heater(text: &Text) -> String {
    let building = text.building();
    let [heater] = &building.elements(&["IfcSpaceHeater"]).unwrap()[..] else { panic!("not one heater") };
    let properties = building.properties(heater).unwrap();
    let (mark, storey) = (&properties["Mortise_Insertion"], heater.storey.as_deref().unwrap());
    format!("{storey} {} {} {}", mark["X"], mark["Y"], properties["Mortise_Product"]["Values"])
}

#[test]
fn it_stands_under_a_window_else_at_a_free_wall_and_clear_of_doors_and_furniture() {
    let plain = model(SPACES);
    assert_eq!(heater(&insert(&plain)), "Ground 1950 mm 200 mm width=2000 mm;sill=0 mm");
    assert_eq!(heater(&insert(&plain.with(WINDOW))), "Ground 2950 mm 200 mm width=2000 mm;sill=800 mm");
    let furnished = plain.with(WINDOW).with(&object("IFCFURNITURE"));
    assert_eq!(heater(&insert(&furnished)), "Ground 3450 mm 200 mm width=1500 mm;sill=800 mm");
    let down_to_the_floor = plain.with(WINDOW).replace("70.,800.", "70.,0.");
    assert_eq!(heater(&insert(&down_to_the_floor)), "Ground 1200 mm 200 mm width=2000 mm;sill=0 mm");
    let to_the_middle_of_the_wall = plain.replace("(0.,200.)", "(0.,100.)").replace("(5000.,200.)", "(5000.,100.)");
    assert_eq!(heater(&insert(&to_the_middle_of_the_wall)), heater(&insert(&plain)));
}

#[test]
fn a_sloping_roof_limits_the_height() {
    let attic = model(SPACES).with(
        "#102=IFCSHAPEREPRESENTATION(#6,'Body','Clipping',(#500));
         #500=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#103,#501);
         #501=IFCHALFSPACESOLID(#502,.F.);
         #502=IFCPLANE(#503);
         #503=IFCAXIS2PLACEMENT3D(#504,#505,$);
         #504=IFCCARTESIANPOINT((0.,200.,700.));
         #505=IFCDIRECTION((0.,-1.,1.));",
    );
    let (output, _) = run(&attic.with(WINDOW), &HEATER.replace("above.sill", "place.height"));
    assert!(heater(&output).ends_with("sill=705 mm"), "{}", heater(&output));
}

#[test]
fn a_space_without_a_place_is_skipped_with_the_reason() {
    for (change, reason) in [
        (&*object("IFCSPACEHEATER"), "the space 1 Stair already has an IfcSpaceHeater: Old"),
        ("#23=IFCBLOCK(#8,1200.,200.,3000.);", "the space 1 Stair has no free stretch of wall"),
        ("#101=IFCPRODUCTDEFINITIONSHAPE($,$,());", "the space 1 Stair has no body with a level floor"),
    ] {
        let before = model(SPACES).with(change);
        let (after, said) = run(&before, HEATER);
        assert!(after == before && said.starts_with(reason), "{said}");
    }
    let too_wide = run(&model(SPACES), &HEATER.replace("(width,", "(5 m,")).1;
    assert!(too_wide.contains("wider than the 4000 mm"), "{too_wide}");
}

#[test]
fn a_second_run_follows_the_room() {
    let first = insert(&model(SPACES));
    let narrowed = first.replace("(5000.,3200.)", "(2500.,3200.)").replace("(5000.,200.)", "(2500.,200.)");
    assert!(run(&narrowed, HEATER).1.contains("moved by 1000 mm"));
    let second = insert(&narrowed);
    assert_eq!(heater(&second), "Ground 950 mm 200 mm width=1500 mm;sill=0 mm");
    for class in ["IfcSpaceHeaterType", "IfcPropertySet", "IfcLocalPlacement", "IfcRelContainedInSpatialStructure"] {
        assert_eq!(second.count(class), first.count(class), "{class}");
    }
    let global_id = |text: &Text| text.building().elements(&["IfcSpaceHeater"]).unwrap().remove(0).global_id;
    assert_eq!(global_id(&second), global_id(&insert(&model(SPACES).with(WINDOW))));

    for (edited, remark) in [
        (first.replace("'Stair'", "'Store'"), "1 Store is no longer selected"),
        (first.with("#100=").replace("(#100,#110)", "(#110)"), "is no longer in the model"),
        (first.replace("((1950.,200.,0.))", "((1500.,200.,0.))"), "moved by hand"),
    ] {
        let (after, said) = run(&edited, &HEATER.replace("100..2000 mm step 100 mm", "2000 mm"));
        assert!(said.contains(remark) && after.0.contains("((1500.,200.,0.))") == remark.contains("hand"), "{said}");
    }
}

#[test]
fn ifc2x3_tells_the_class_by_the_type() {
    let older = model(SPACES).replace("'IFC4'", "'IFC2X3'").with(
        "#103=IFCBLOCK(#104,5000.,3000.,2500.);
         #104=IFCAXIS2PLACEMENT3D(#105,$,$);
         #105=IFCCARTESIANPOINT((0.,200.,0.));",
    );
    let output = insert(&older);
    assert_eq!((output.count("IfcEnergyConversionDevice"), output.count("IfcSpaceHeaterType")), (1, 1));
    assert_eq!(heater(&output), heater(&insert(&model(SPACES))));
}

#[test]
fn families_of_one_class_compete_and_those_of_two_keep_apart() {
    let building = model(SPACES).building();
    let lamp = family(&HEATER.replace("IfcSpaceHeater", "IfcLightFixture"));
    let sites = building.sites(&[family(HEATER), lamp, family(HEATER)]).unwrap();
    assert_eq!((sites[0].inserted_by(), sites[1].inserted_by()), (Some(&[0, 2][..]), Some(&[1][..])));
    assert!(building.obstacle(&sites[1]).unwrap().contains("no free stretch"));
    let name = Source::Context(mortise_model::Context::Storey, mortise_model::ContextFact::Name);
    assert_eq!(building.values(&sites[0], &name)[0].to_string(), "Ground");
    for (wrong, cause) in [("IfcSpace", "cannot be inserted"), ("IfcRadiator", "has no class")] {
        let fault = building.sites(&[family(&HEATER.replace("IfcSpaceHeater", wrong))]).unwrap_err();
        assert!(fault.to_string().contains(cause), "{fault}");
    }
}
