//! Configuring with an IDS neither breaks it, nor drops a demand, nor buys more than it asks for.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::ids_text::{entity, facet, ids, limit, property};
use crate::one_door::{one_door, own_property, type_property};
use crate::support::{Folder, Ran, corpus, root};

const FIRE: &str = "Pset_DoorCommon.FireRating";

fn folder(model: &str, specification: &str) -> Folder {
    let folder = Folder::new();
    folder.write("in.ifc", model);
    folder.write("x.ids", specification);
    folder.write("cheap.family", "family Cheap {\n fits IfcDoor\n let price = 9 EUR\n minimize price\n}");
    folder
}

fn of_doors(requirements: &str) -> String {
    ids(&entity("IFCDOOR"), requirements)
}

fn configure(folder: &Folder, families: &str) -> Ran {
    folder.run(&format!("configure in.ifc --family {families} --requirements x.ids -o out.ifc --json"))
}

/// Configures the door, which must then pass and stay as it is in a second run.
fn passing_door(folder: &Folder) -> Value {
    let ran = configure(folder, "door.family");
    let audit = folder.run("audit out.ifc --requirements x.ids");
    assert_eq!((ran.status, audit.status), (0, 0), "{}{}{}", ran.out, ran.err, audit.out);
    folder.run("configure out.ifc --family door.family --requirements x.ids -o again.ifc");
    assert!(folder.read("out.ifc") == folder.read("again.ifc"), "the second run changed the model");
    ran.element("Door")
}

#[test]
fn attributes_that_it_looks_for_stay_on_the_element() {
    let operation = facet("attribute", &[("name", "OperationType")]);
    passing_door(&folder(&one_door(".SINGLE_SWING_RIGHT.", "", ""), &of_doors(&operation)));
    let typed = one_door("$", "", &type_property("Own", "Code", "IFCLABEL('A')"));
    passing_door(&folder(&typed, &of_doors(&facet("entity", &[("name", "IFCDOOR"), ("predefinedType", "DOOR")]))));
}

#[test]
fn what_fails_only_since_configuring_gives_status_1() {
    let model = one_door("$", "", &type_property("BBIM_Door", "Data", "IFCLABEL('A')"));
    for (name, status) in [("BBIM_Door.Data", 1), ("Own.NeverThere", 0)] {
        let ran = configure(&folder(&model, &of_doors(&property("", name, ""))), "door.family");
        assert_eq!((ran.status, &ran.json()["findings"][0]["regression"]), (status, &Value::Bool(status == 1)));
    }
}

#[test]
fn a_product_that_would_make_the_element_fail_is_avoided() {
    let white = entity("IFCDOOR") + &facet("material", &[("value", "White lacquer")]);
    let door = passing_door(&folder(&one_door("$", "", ""), &ids(&white, &property("", "Own.Code", ""))));
    assert_ne!(door["values"]["finish"], "white");
}

#[test]
fn a_property_that_must_be_filled_in_says_none() {
    let none = "IFCLABEL('none')";
    let stated =
        [own_property("Pset_DoorCommon", "FireRating", none), type_property("Pset_DoorCommon", "FireRating", none)];
    let listed = limit("enumeration", "EI30") + &limit("enumeration", "NR");
    for records in stated.iter().chain([&String::new()]) {
        for value in ["", &limit("pattern", ".+"), &listed] {
            let door = passing_door(&folder(&one_door("$", "", records), &of_doors(&property("", FIRE, value))));
            assert_eq!(door["values"]["fire"], "none", "{records} {value}");
        }
    }
    let rated = one_door("$", "", &own_property("Pset_DoorCommon", "FireRating", "IFCLABEL('EI30')"));
    assert_eq!(passing_door(&folder(&rated, &of_doors(&property("", FIRE, &listed))))["values"]["fire"], "EI30");
}

#[test]
fn a_type_of_an_earlier_run_is_filled_in_too() {
    let folder = folder(&one_door("$", "", ""), &ids(&entity("IFCDOORTYPE"), &property("", FIRE, "")));
    assert_eq!(folder.run("configure in.ifc --family door.family --in-place").status, 0);
    assert_eq!(passing_door(&folder)["values"]["fire"], "none");
}

#[test]
fn a_family_that_knows_nothing_of_a_demanded_value_does_not_win() {
    for (name, value, winner, alone) in [
        (FIRE, "EI60", "Door", "unmet"),
        ("Pset_DoorCommon.SmokeStop", "true", "Door", "unmet"),
        ("Pset_DoorCommon.ThermalTransmittance", &*limit("maxInclusive", "1.5"), "Door", "unmet"),
        ("Pset_DoorCommon.IsExternal", "true", "Door", "configured"),
        ("Pset_DoorCommon.SmokeStop", "false", "Cheap", "configured"),
        (FIRE, "", "Cheap", "configured"),
        ("Own.Code", "A", "Cheap", "configured"),
    ] {
        let folder = folder(&one_door("$", "", ""), &of_doors(&property("", name, value)));
        // Without sizes of its own, it would lose for that reason.
        let sizes =
            "requirement w : 1..3000 mm from element.width\n requirement h : 1..3000 mm from element.height\n let";
        folder.edit("cheap.family", "let", sizes);
        assert_eq!(configure(&folder, "cheap.family door.family").element("Door")["family"], winner, "{name} {value}");
        assert_eq!(configure(&folder, "cheap.family").element("Door")["status"], alone, "{name} {value}");
    }
}

#[test]
fn dates_and_times_are_compared_without_their_zone() {
    for (value, kind, bound, status) in [
        ("IFCDATETIME('2027-05-01T08:00:00+02:00')", "maxInclusive", "2027-05-01T08:00:00", 0),
        ("IFCDATETIME('2027-05-01T08:00:00.000Z')", "minExclusive", "2027-05-01T08:00:00", 1),
        ("IFCDATE('2027-05-01')", "minInclusive", "2027-05-01-05:00", 0),
        ("IFCDATE('2027-04-30')", "minInclusive", "2027-05-01Z", 1),
    ] {
        let model = one_door("$", "", &own_property("Own", "When", value));
        let base = if bound.contains('T') { "dateTime" } else { "date" };
        let asked = property("", "Own.When", &limit(kind, bound));
        let asked = asked.replace("<xs:restriction>", &format!("<xs:restriction base='xs:{base}'>"));
        let folder = folder(&model, &of_doors(&asked));
        assert_eq!(folder.run("audit in.ifc --requirements x.ids").status, status, "{value} {kind} {bound}");
    }
}

/// The position of each specification, with the GlobalId of each object that fails it.
fn failing(folder: &Folder, model: &str) -> BTreeSet<(usize, String)> {
    let audit = folder.run(&format!("audit {model} --requirements x.ids --json")).json();
    let mut failing = BTreeSet::new();
    for (at, specification) in audit["specifications"].as_array().expect("a list").iter().enumerate() {
        let objects = specification["failing"].as_array().expect("a list").iter();
        failing.extend(objects.filter_map(|it| Some((at, it["global_id"].as_str()?.to_owned()))));
    }
    failing
}

#[test]
fn no_real_specification_fails_an_element_that_passed_before() {
    let Some(data) = corpus("") else { return };
    let folder = Folder::new();
    for model in [root().join("examples/house/house.ifc"), data.join("ifc/revit2011-duplex.ifc")] {
        let bytes = std::fs::read(&model).unwrap();
        folder.write("in.ifc", &bytes);
        let text = String::from_utf8_lossy(&bytes);
        for real in std::fs::read_dir(data.join("ids/real")).unwrap().map(|entry| entry.unwrap().path()) {
            folder.write("x.ids", std::fs::read(&real).unwrap());
            assert_ne!(configure(&folder, "door.family window.family").status, 2);
            let (before, after) = (failing(&folder, "in.ifc"), failing(&folder, "out.ifc"));
            let broken: Vec<_> = after.difference(&before).filter(|(_, id)| text.contains(id)).collect();
            assert!(broken.is_empty(), "{model:?} {real:?}: {broken:?}");
        }
    }
}
