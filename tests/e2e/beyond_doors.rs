//! Radiators that are inserted into rooms, and valves and heaters that are configured where they stand.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, Ran, corpus, finish, root};

fn folder_with(model: Option<&str>) -> Option<Folder> {
    let folder = Folder::new();
    let path = match model {
        Some(name) => corpus("ifc")?.join(name),
        None => folder.path("house.ifc"),
    };
    folder.write("in.ifc", std::fs::read(path).expect("the model"));
    folder.write(
        "radiator.family",
        std::fs::read(root().join("examples/radiator/radiator.family")).expect("the example"),
    );
    Some(folder)
}

/// The run and the judge's verdict, after checking what holds for every run.
fn judged(folder: &Folder, families: &str) -> (Ran, Value) {
    let ran = folder.run(&format!("configure in.ifc --json -o out.ifc --family {families}"));
    assert!(ran.status < 2, "{}", ran.err);
    folder.run(&format!("configure out.ifc -o again.ifc --family {families}"));
    assert!(folder.read("out.ifc") == folder.read("again.ifc"));
    let scripts = root().join("tests/python");
    let files = [scripts.join("run"), scripts.join("judge_inserted.py"), folder.path("in.ifc"), folder.path("out.ifc")];
    let verdict = finish(Command::new("bash").args(files)).json();
    assert_eq!((&verdict["new_findings"], &verdict["changed_ports"]), (&json!([]), &json!(0)));
    (ran, verdict)
}

fn radiators(folder: &Folder, class: &str) -> Vec<Value> {
    let (ran, verdict) = judged(folder, "radiator.family");
    let radiators = verdict["elements"].as_array().expect("a list").clone();
    assert_eq!(ran.elements().iter().filter(|line| line["status"] == "configured").count(), radiators.len());
    for it in &radiators {
        assert!(it["class"] == class && it["type"] == "IfcSpaceHeaterType", "{it}");
        assert!(
            it["inside"] == true && it["on_storey"] == true && it["to_wall"].as_f64().expect("a distance") < 0.16,
            "{it}"
        );
        assert!(it["under_ceiling"] == true && it["in_wall"] == false && it["in_the_way"] == false, "{it}");
    }
    radiators
}

#[test]
fn each_heated_room_of_the_house_gets_a_radiator() {
    let folder = folder_with(None).unwrap();
    let radiators = radiators(&folder, "IfcSpaceHeater");
    let named = |room: &str| radiators.iter().find(|it| it["name"].as_str().unwrap().ends_with(room));
    assert_eq!((radiators.len(), named("Plant room")), (11, None));
    assert_eq!(named("Living room").unwrap()["under_window"], true);

    folder.run("publish radiator.family -o radiator.stp");
    folder.run("configure in.ifc --family radiator.stp -o published.ifc");
    assert!(folder.read("published.ifc") == folder.read("out.ifc"));
}

#[test]
fn a_stated_heat_load_counts_for_more_than_the_area() {
    let folder = folder_with(None).unwrap();
    let house = String::from_utf8(folder.read("in.ifc")).unwrap();
    let room = house.lines().find(|line| line.contains("IFCSPACE(") && line.contains("Living room")).unwrap();
    let load = format!(
        "{room}\n#9001=IFCPROPERTYSINGLEVALUE('TotalHeatLoss',$,IFCPOWERMEASURE(2845.),$);
         #9002=IFCPROPERTYSET('0set000000000000000000',$,'Pset_SpaceThermalDesign',$,(#9001));
         #9003=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,({}),#9002);",
        room.split('=').next().unwrap()
    );
    folder.write("loaded.ifc", house.replace(room, &load));
    let face = |model: &str| {
        let ran = folder.run(&format!("configure {model} --json --family radiator.family -o out.ifc"));
        let line = ran.element("Radiator 0.02 Living room");
        (line["values"]["load"].clone(), line["width_mm"].as_f64().unwrap() * line["height_mm"].as_f64().unwrap())
    };
    let (by_area, by_load) = (face("in.ifc"), face("loaded.ifc"));
    assert!(by_area.0 == 1120 && by_load.0 == 2850 && by_load.1 > by_area.1, "{by_area:?} {by_load:?}");
}

#[test]
fn radiators_lie_inside_the_rooms_of_real_buildings() {
    let mut under_windows = 0;
    for (model, class, least) in [
        ("archicad20-fzk-haus.ifc", "IfcSpaceHeater", 5),
        ("revit2011-duplex.ifc", "IfcEnergyConversionDevice", 10),
        ("archicad-office-cv2.ifc", "IfcEnergyConversionDevice", 8),
    ] {
        let Some(folder) = folder_with(Some(model)) else { return };
        let radiators = radiators(&folder, class);
        assert!(radiators.len() >= least, "{model}");
        under_windows += radiators.iter().filter(|it| it["under_window"] == true).count();
    }
    assert!(under_windows >= 5);
}

#[test]
fn valves_and_heaters_keep_their_ports_and_connections() {
    let Some(folder) = folder_with(Some("luartx-heating.ifc")) else { return };
    folder.write(
        "fitting.family",
        r##"family Fitting {
              fits IfcValve, IfcSpaceHeater
              requirement width : 1..3000 mm from element.width
              requirement height : 1..3000 mm from element.height
              shape {
                material brass colour "#b5a642"
                box body at (0, -20 mm, 0) size (width, 40 mm, height) material brass
              }
            }"##,
    );
    let (ran, verdict) = judged(&folder, "fitting.family");
    assert_eq!(ran.elements().len(), 18);
    for line in ran.elements() {
        assert_eq!(line["status"], "configured", "{line}");
        assert!(verdict["connected"].as_array().unwrap().contains(&line["global_id"]), "{line}");
    }
}
