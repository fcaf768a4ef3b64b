//! What becomes of a stated value that the product does not have, and what the user is told.

use serde_json::{Value, json};

use crate::support::{Folder, Ran};

fn with(schedule: &str, options: &str) -> Ran {
    let folder = Folder::new();
    folder.write("s.csv", schedule);
    folder.run(&format!("configure house.ifc --family door.family --dry-run --json --requirements s.csv {options}"))
}

fn clashes(element: &Value) -> usize {
    element["clashes"].as_array().expect("a list").len()
}

#[test]
fn an_unrated_product_does_not_keep_the_elements_rating() {
    let folder = Folder::new();
    folder.write("s.csv", "name,fire\nPlant room door,none");
    let job = "--family door.family --requirements s.csv";
    folder.run(&format!("configure house.ifc {job} -o out.ifc"));
    folder.run(&format!("configure out.ifc {job} -o again.ifc"));
    assert!(folder.read("out.ifc") == folder.read("again.ifc"));
    let sets = |model| folder.run(&format!("elements {model} --json")).element("Plant room door")["properties"].clone();
    assert_eq!(sets("out.ifc")["Pset_DoorCommon"].get("FireRating"), None);
    assert_eq!(sets("out.ifc")["Mortise_Requirements"]["Pset_DoorCommon.FireRating"], "EI60");

    folder.edit("house.ifc", "'EI60'", "'no'");
    folder.run(&format!("configure house.ifc {job} -o out.ifc"));
    assert_eq!(sets("out.ifc")["Pset_DoorCommon"]["FireRating"], "no");
}

#[test]
fn an_overruled_rank_is_not_lowered_without_need() {
    for (allowed, fire, clash_count) in [("EI30 or EI90", "EI90", 1), ("EI30 or EI60", "EI60", 0), ("EI30", "EI30", 1)]
    {
        let door = with(&format!("name,fire\nPlant room door,{allowed}"), "").element("Plant room door");
        assert_eq!((&door["values"]["fire"], clashes(&door)), (&json!(fire), clash_count), "{allowed}");
    }
}

#[test]
fn an_origin_shows_the_limit_that_was_stated() {
    let door = with("name,width,fire\nStudio door,>= 300 mm,EI30", "").element("Studio door");
    assert_eq!([&door["origins"]["width"], &door["origins"]["fire"]], ["s.csv B2 (at least 300 mm)", "s.csv C2"]);
}

#[test]
fn a_module_can_be_asked_to_be_absent_and_a_value_by_its_title() {
    let studio = |closer, options| {
        with(&format!("name,closer,finish\nStudio door,{closer},oak veneer"), options).element("Studio door")
    };
    for (door, closer, origin, clash_count) in [
        (studio("None", ""), json!(null), "s.csv B2", 0),
        (studio("C5", "--set closer=none"), json!(null), "--set", 1),
        (studio("none", "--set closer=C5"), json!("C5"), "--set", 1),
    ] {
        assert_eq!((&door["values"]["closer"], clashes(&door)), (&closer, clash_count));
        assert_eq!([&door["origins"]["closer"], &door["values"]["finish"]], [origin, "oak"]);
    }
    assert_eq!(with("name,closer\nPlant room door,none", "").element("Plant room door")["status"], "unmet");
}

#[test]
fn a_selector_tells_of_values_that_it_cannot_compare() {
    let folder = Folder::new();
    let told = |selector: &str| {
        folder.write(
            "l.requirements",
            format!("requirements \"r\" {{ list \"l\" for {selector} {{ finish = white }} }}"),
        );
        let job = "configure house.ifc --family door.family --dry-run --requirements l.requirements --select";
        let ran = crate::support::finish(folder.command(job).arg(selector));
        ran.err.lines().filter(|line| line.contains("cannot be compared") && line.contains("\"EI60\"")).count()
    };
    assert_eq!(told("Pset_DoorCommon.FireRating >= 30"), 2);
    assert_eq!(told("not Pset_DoorCommon.FireRating == 30"), 2);
    assert_eq!(told("Pset_DoorCommon.FireRating >= 30 or IfcDoor"), 0);
}
