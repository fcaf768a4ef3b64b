//! Requirement lists with selectors, rules that span elements, `--select`, and the precedence of sources.

use serde_json::{Value, json};

use crate::support::{Folder, Ran, root};

const JOB: &str = "configure house.ifc --family door.family window.family -o out.ifc --json";

fn with_lists(folder: &Folder, lists: &str, options: &str) -> Ran {
    folder.write("office.requirements", format!("requirements {{\n{lists}\n}}"));
    folder.run(&format!("{JOB} --requirements office.requirements {options}"))
}

/// The distinct values of a variable among the configured elements with `key` equal to `value`.
fn distinct(ran: &Ran, variable: &str, filters: &[(&str, &str)]) -> Vec<Value> {
    let chosen = ran
        .elements()
        .into_iter()
        .filter(|it| it["status"] == "configured" && filters.iter().all(|(key, value)| it[key] == *value));
    let mut values: Vec<_> = chosen.map(|element| element["values"][variable].clone()).collect();
    values.sort_by_key(Value::to_string);
    values.dedup();
    values
}

#[test]
fn the_example_lists_apply_and_a_second_run_changes_nothing() {
    let folder = Folder::new();
    std::fs::copy(root().join("examples/house/house.requirements"), folder.path("office.requirements")).unwrap();
    let ran = folder.run(&format!("{JOB} --requirements office.requirements"));
    let door = ran.element("Upper stair door");
    assert_eq!(
        json!([door["values"]["lock"], door["origins"]["fireExit"]]),
        json!(["K4", "list \"Doors of stairwells\""])
    );
    assert_eq!(
        [&ran.element("WC window")["values"]["security"], &ran.element("Stair window")["values"]["security"]],
        ["RC2", "none"]
    );
    assert_eq!(distinct(&ran, "frame", &[("class", "IfcWindow")]).len(), 1);
    folder.run("configure out.ifc --family door.family window.family -o again.ifc --requirements office.requirements");
    assert!(folder.read("out.ifc") == folder.read("again.ifc"));
}

#[test]
fn a_list_narrows_the_model_or_overrules_it_and_a_setting_overrules_both() {
    let (folder, lists) = (Folder::new(), "list All for IfcDoor { fire in { EI30, EI60 }, external = false }");
    let ran = with_lists(&folder, lists, "");
    let (plant, garden) = (ran.element("Plant room door"), ran.element("Garden door"));
    assert_eq!(
        json!([plant["values"]["fire"], plant["origins"]["fire"]]),
        json!(["EI60", "list \"All\" (EI30 or EI60) and Pset_DoorCommon.FireRating"])
    );
    assert_eq!(
        garden["clashes"],
        json!(["external = false (list \"All\") overrules external = true (Pset_DoorCommon.IsExternal)"])
    );
    let studio = with_lists(&folder, lists, "--set Door.fire=none").element("Studio door");
    assert_eq!(
        json!([studio["values"]["fire"], studio["origins"]["fire"], studio["clashes"].as_array().unwrap().len()]),
        json!(["none", "--set", 1])
    );
}

#[test]
fn a_list_can_limit_computed_values_and_presence() {
    let ran =
        with_lists(&Folder::new(), "list Cheap for IfcDoor { price < 1000 EUR, closer = none, handle != knob }", "");
    assert_eq!(distinct(&ran, "handle", &[("class", "IfcDoor")]), ["lever"]);
    let reasons = |name| ran.element(name)["reasons"].to_string();
    assert!(reasons("Entrance").contains("doing without price < 1000 EUR"), "{}", reasons("Entrance"));
    assert!(reasons("Upper stair door").contains("closer = none (from list"), "{}", reasons("Upper stair door"));
}

#[test]
fn one_doors_finish_becomes_that_of_its_storey() {
    let lists =
        "list Office for element.name == \"Office door\" { finish = oak } \n same finish per storey for IfcDoor";
    let ran = with_lists(&Folder::new(), lists, "");
    assert_eq!(distinct(&ran, "finish", &[("class", "IfcDoor"), ("storey", "Ground floor")]), ["oak"]);
    assert_eq!(distinct(&ran, "finish", &[("storey", "First floor")]), ["white"]);
    let door = ran.element("Living room door");
    assert_eq!(
        json!([door["origins"]["finish"], door["values"]["leaf"]]),
        json!(["one finish for Ground floor", "L40"])
    );
}

#[test]
fn overlapping_groups_are_settled_together() {
    let folder = Folder::new();
    let family = "family Pair { fits IfcDoor \n attribute a : one of { x, y } \n attribute b : one of { p, q }
        requirement floor : one of { low aka \"Ground floor\", high aka \"First floor\" } from element.storey
        rule floor == high => b == q \n rule b == q => a == y \n minimize count(a == y) }";
    folder.write("door.family", family);
    let ran = with_lists(&folder, "same a per storey for IfcDoor \n same b per building for IfcDoor", "");
    assert_eq!((ran.status, distinct(&ran, "a", &[("class", "IfcDoor")])), (0, vec![json!("y")]));
}

#[test]
fn select_leaves_the_others_alone_but_agrees_with_them() {
    let folder = Folder::new();
    let ran = folder.run(&format!("{JOB} --set Door.finish=oak --select element.name==\"Studio*\""));
    let configured: Vec<_> =
        ran.elements().into_iter().filter(|it| it["status"] != "skipped").map(|it| it["name"].clone()).collect();
    assert_eq!((ran.status, configured), (0, vec![json!("Studio window"), json!("Studio door")]));
    folder.write("house.ifc", folder.read("out.ifc"));
    let ran = with_lists(&folder, "same finish per storey for IfcDoor", "--select element.name==\"Bedroom*\"");
    assert_eq!(ran.element("Bedroom door")["values"]["finish"], "oak");
    assert_eq!(folder.run(&format!("{JOB} --select IfcDor")).status, 2);
}

#[test]
fn mistakes_are_refused_or_pointed_out() {
    let folder = Folder::new();
    for (lists, expected) in [
        ("list A for IfcDoor { fier >= EI30 }", "office.requirements:2: no family has anything named `fier`"),
        (
            "list A for IfcDoor { fire >= EI35 }",
            "office.requirements:2: family Door does not understand `fire >= EI35`",
        ),
        ("list A for IfcDoor { finish > oak }", "have no order"),
        ("list A for IfcDoor { price < 3 kg }", "unit mismatch"),
        ("list A extends B for IfcDoor { }", "no list above is named `B`"),
        ("list A for IfcDoor { fire }", "expected `in`"),
        ("same width per storey", "combinations"),
    ] {
        let ran = with_lists(&folder, lists, "");
        assert!(ran.status == 2 && ran.err.contains(expected), "{lists}: {}", ran.err);
    }
    assert!(
        with_lists(&folder, "list A for space.name == \"Sauna\" { smoke = true }", "")
            .err
            .contains("applies to no element")
    );
    assert!(
        with_lists(&folder, "list A for IfcWindow { smoke = true }", "").element("WC window")["reasons"]
            .to_string()
            .contains("does not have")
    );
}
