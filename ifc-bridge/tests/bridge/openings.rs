use mortise_ifc_bridge::{Fitting, Hindrance, NewOpening};

use crate::support::{PANEL, Text, family, model, solve, written};

/// Moves the door and its opening to x = 1000, and gives the wall and the opening quantities.
fn door() -> Text {
    let quantities = "
        #40=IFCLOCALPLACEMENT(#9,#41);
        #41=IFCAXIS2PLACEMENT3D(#42,$,$);
        #42=IFCCARTESIANPOINT((1000.,0.,0.));
        #80=IFCQUANTITYLENGTH('Width',$,$,900.,$);
        #81=IFCELEMENTQUANTITY('0qto000000000000000000',$,'Qto_OpeningElementBaseQuantities',$,$,(#80));
        #82=IFCRELDEFINESBYPROPERTIES('0qtorel000000000000000',$,$,$,(#30),#81);
        #83=IFCQUANTITYAREA('NetSideArea',$,$,13.11,$);
        #84=IFCELEMENTQUANTITY('0qto200000000000000000',$,'Qto_WallBaseQuantities',$,$,(#83));
        #85=IFCRELDEFINESBYPROPERTIES('0qtorel200000000000000',$,$,$,(#20),#84);
        #2=IFCUNITASSIGNMENT((#3,#4));
        #4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);";
    model(quantities).replace("#9,#31", "#40,#31").replace("#9,#51", "#40,#51")
}

/// Another opening of 500 mm that starts at `x`.
fn with_neighbour(text: &Text, number: u64, x: i32) -> Text {
    let [shape, body, block, axes, point, voids] = [1, 2, 3, 4, 5, 6].map(|step| number + step);
    text.with(&format!(
        "#{number}=IFCOPENINGELEMENT('{number:022}',$,$,$,$,#9,#{shape},$,$);
         #{shape}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}));
         #{body}=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#{block}));
         #{block}=IFCBLOCK(#{axes},500.,200.,2000.);
         #{axes}=IFCAXIS2PLACEMENT3D(#{point},$,$);
         #{point}=IFCCARTESIANPOINT(({x}.,0.,0.));
         #{voids}=IFCRELVOIDSELEMENT('{voids:022}',$,$,$,#20,#{number});"
    ))
}

fn in_reference_view(text: &Text) -> Text {
    text.replace("HEADER;", "HEADER;\nFILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');")
}

/// A family that has only this size, whatever the element's.
fn sized(width: u32, height: u32) -> String {
    let source = PANEL.replace("200..5000 mm from element.width", &format!("one of {{ {width} }} mm"));
    source.replace("200..4000 mm from element.height", &format!("one of {{ {height} }} mm"))
}

fn resized(text: &Text, source: &str) -> (Text, Option<Hindrance>) {
    text.fitting(source, |building, mut fitting| {
        fitting.resizes_opening = true;
        (written(building, &[fitting]).unwrap().0, building.misfit(&fitting).map(|it| it.hindrance.unwrap()))
    })
}

#[test]
fn a_product_that_does_not_fit_is_reported_and_its_opening_stays() {
    let misfit = |source: &str| door().fitting(source, |building, it| building.misfit(&it).map(|it| it.to_string()));
    assert_eq!(misfit(PANEL), None);
    assert_eq!(
        misfit(&sized(1000, 2000)).unwrap(),
        "the product needs an opening that is 100 mm wider and 100 mm lower"
    );
    assert_eq!(door().configure(&sized(1000, 2000), &[50]).line(33), door().line(33));
}

#[test]
fn a_stock_size_is_centred_and_reported_as_itself() {
    let stock = sized(880, 2090);
    assert_eq!(
        door().fitting(&stock, |building, it| (building.misfit(&it), it.size_mm())),
        (None, [Some(880.0), Some(2090.0)])
    );
    let after = door().configure(&stock, &[50]);
    assert_eq!(after.seat(), "(10.,30.,0.)");
    assert!(after.line(50).unwrap().contains("2090.,880."));
}

#[test]
fn the_opening_follows_with_its_quantities_and_a_second_run_changes_nothing() {
    let wider = sized(1100, 2200);
    let (after, hindrance) = resized(&door(), &wider);
    assert_eq!((hindrance, after.line(33), &*after.seat()), (None, None, "(-100.,30.,0.)"));
    assert_eq!(after.property(30, "Qto_OpeningElementBaseQuantities", "Width").unwrap(), "1100 mm");
    assert_eq!(after.property(20, "Qto_WallBaseQuantities", "NetSideArea").unwrap(), "12.58 m2");
    assert_eq!(after.fitting(&wider, |building, it| building.misfit(&it)), None);
    assert_eq!(resized(&after, &wider).0, after);
}

#[test]
fn it_grows_away_from_the_end_of_the_wall_and_from_a_neighbour() {
    assert_eq!(resized(&model(""), &sized(1100, 2100)).0.seat(), "(0.,30.,0.)");
    assert_eq!(resized(&with_neighbour(&door(), 200, 1920), &sized(1100, 2100)).0.seat(), "(-200.,30.,0.)");
}

#[test]
fn an_opening_that_cannot_follow_stays_and_says_why() {
    let meshed = door().with(
        "#22=IFCSHAPEREPRESENTATION(#6,'Body','Tessellation',(#23,#24));
         #24=IFCTRIANGULATEDFACESET(#25,$,$,((1,2,3)),$);
         #25=IFCCARTESIANPOINTLIST3D(((1000.,0.,2100.),(1900.,0.,2100.),(1900.,200.,2100.)));",
    );
    for (before, height, hindrance) in [
        (door(), 3100, Hindrance::EndOfWall),
        (with_neighbour(&with_neighbour(&door(), 200, 1950), 210, 450), 2100, Hindrance::OtherOpening),
        (meshed, 2100, Hindrance::HoleInMesh),
        (in_reference_view(&door()), 2100, Hindrance::ReferenceView),
        (
            door().replace(
                "#23=IFCBLOCK(#8,",
                "#24=IFCAXIS2PLACEMENT3D(#25,$,$);#25=IFCCARTESIANPOINT((0.,-200.,0.));#23=IFCBLOCK(#24,",
            ),
            2100,
            Hindrance::NoOpening,
        ),
        (door().with("#35="), 2100, Hindrance::NoOpening),
        (door().with("#33=IFCBLOCK(#8,2500.,600.,2100.);"), 2100, Hindrance::Shared),
    ] {
        let (after, found) = resized(&before, &sized(1100, height));
        assert_eq!(found, Some(hindrance));
        assert_eq!([30, 33, 80, 83].map(|it| after.line(it)), [30, 33, 80, 83].map(|it| before.line(it)));
    }
}

fn insert(text: &Text, at: &str) -> Result<Text, String> {
    let (building, source) = (text.building(), sized(800, 2000));
    let opening = NewOpening::new("IfcDoor", "0wall00000000000000000", NewOpening::length(at).unwrap());
    let element = building.element_in(&opening, &format!("0new00000000000000000{}", text.count("IfcDoor") - 1));
    let variant = solve(&building, &element, &family(&source));
    let fitting = Fitting::new(&element, &variant);
    building.hindrance_to_cut(&fitting, &[]).map_or_else(|| Ok(written(&building, &[fitting]).unwrap().0), Err)
}

#[test]
fn a_new_door_fills_a_new_opening_on_the_storey_of_its_wall() {
    let after = insert(&door(), "2.5 m").unwrap();
    assert_eq!(["IfcOpeningElement", "IfcRelVoidsElement", "IfcRelFillsElement"].map(|it| after.count(it)), [2; 3]);
    let new = after.building().elements(&["IfcDoor"]).unwrap().remove(1);
    assert_eq!((&*new.global_id, new.storey.as_deref()), ("0new000000000000000000", Some("Ground")));
    assert_eq!([new.width_mm, new.height_mm], [Some(800.0), Some(2000.0)]);
    assert_eq!(after.property(20, "Qto_WallBaseQuantities", "NetSideArea").unwrap(), "11.51 m2");
    assert!(insert(&after, "3200").unwrap_err().contains("another opening from 2500 to 3300 mm"));
}

#[test]
fn a_new_opening_stays_within_its_wall_and_clear_of_others() {
    for (text, at, cause) in [
        (door(), "4300", "leave its wall"),
        (door(), "-20", "leave its wall"),
        (door(), "300", "another opening from 1000 to 1900 mm"),
        (in_reference_view(&door()), "2500", "Reference View"),
    ] {
        let said = insert(&text, at).unwrap_err();
        assert!(said.contains(cause), "{said}");
    }
    let opening = NewOpening::new("IfcDoor", "0wall00000000000000000", NewOpening::length("2500").unwrap());
    let building = door().building();
    assert!(building.obstacle(&building.element_in(&opening, &opening.wall)).unwrap().contains("has this GlobalId"));
    assert_eq!(NewOpening::length("0.9"), None);
    let astray = NewOpening::new("IfcDoor", "0wall00000000000000001", NewOpening::length("0").unwrap());
    assert!(door().building().check_opening(&astray).unwrap_err().to_string().contains("no wall with the GlobalId"));
}
