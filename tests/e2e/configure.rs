//! `configure` and `elements`.

use serde_json::json;

use crate::support::{Folder, Ran};

const JOB: &str = "configure house.ifc --family door.family --family window.family --json";

fn offer(name: &str, body: &str) -> String {
    format!(
        "family {name} {{ fits IfcDoor \n requirement width : 600..2000 mm from element.width \n {body} \n minimize price }}"
    )
}

#[test]
fn an_unmet_element_gives_status_one_and_the_output_is_stable() {
    let folder = Folder::new();
    let ran = folder.run(&format!("{JOB} -o first.ifc"));
    assert_eq!((ran.status, &ran.element("WC door")["status"]), (1, &json!("unmet")));
    let again = folder.run("configure first.ifc --family door.family window.family --json -o second.ifc");
    let values = |ran: &Ran| ran.elements().iter().map(|element| element["values"].clone()).collect::<Vec<_>>();
    assert_eq!(values(&again), values(&ran));
    assert!(folder.read("first.ifc") == folder.read("second.ifc"));
    assert_eq!(folder.run("configure house.ifc --family window.family -o windows.ifc").status, 0);
}

#[test]
fn the_model_is_replaced_only_when_asked() {
    let folder = Folder::new();
    let before = folder.read("house.ifc");
    let refused = folder.run(&format!("{JOB} -o ./house.ifc"));
    assert!(refused.status == 2 && refused.err.contains("--in-place") && folder.read("house.ifc") == before);
    folder.run(&format!("{JOB} -o copy.ifc"));
    folder.run(&format!("{JOB} --in-place"));
    assert!(folder.read("house.ifc") == folder.read("copy.ifc"));
}

#[test]
fn settings_overrule_the_model_and_say_so() {
    let folder = Folder::new();
    let ran = folder.run(&format!("{JOB} -o out.ifc --set accessible=no --set Window.finish=Anthracite"));
    assert_eq!(ran.status, 0, "{}", ran.err);
    assert!(ran.element("WC door")["clashes"][0].as_str().unwrap().contains("overrules accessible = true"));
    assert_eq!(
        [&ran.element("WC window")["values"]["finish"], &ran.element("WC door")["values"]["finish"]],
        ["anthracite", "white"]
    );
}

#[test]
fn an_unknown_rating_leaves_the_door_unmet_until_it_is_mapped() {
    let folder = Folder::new();
    folder.edit("house.ifc", "'EI60'", "'Klasse B'");
    let door = folder.run(&format!("{JOB} -o out.ifc")).element("Plant room door");
    assert_eq!(door["status"], "unmet");
    assert!(door["reasons"][0].as_str().unwrap().contains("vocabulary"), "{door}");
    let door = folder.run(&format!("{JOB} -o out.ifc --set Door.fire=EI60")).element("Plant room door");
    assert_eq!(door["values"]["fire"], "EI60");
    assert!(door["notes"].to_string().contains("Klasse B"), "{door}");
}

#[test]
fn the_best_offer_wins_but_not_by_overlooking_a_requirement() {
    let folder = Folder::new();
    let fire =
        "requirement fire : ordered { none, EI30 aka \"T30\", EI60 } from Pset_DoorCommon.FireRating default none";
    folder.write("dear.family", offer("Dear", &format!("{fire} \n let price = 500 EUR")));
    folder.write("cheap.family", offer("Cheap", "rule width <= 1100 mm \n let price = 100 EUR"));
    let ran = folder.run("configure house.ifc --family dear.family cheap.family -o out.ifc --json");
    let winners =
        ["Studio door", "Living room door", "Plant room door"].map(|name| ran.element(name)["family"].clone());
    assert_eq!(winners, ["Cheap", "Dear", "Dear"]);
}

#[test]
fn a_misspelt_source_is_pointed_out() {
    let folder = Folder::new();
    assert_eq!(folder.run(&format!("{JOB} -o out.ifc")).err, "");
    folder.write(
        "typo.family",
        offer("Typo", "requirement smoke : bool from Pset_DoorComon.SmokeStop \n let price = 1 EUR"),
    );
    assert!(
        folder
            .run("configure house.ifc --family typo.family -o out.ifc")
            .err
            .contains("did you mean `Pset_DoorCommon.SmokeStop`?")
    );
}

#[test]
fn a_search_that_runs_out_of_time_is_skipped_not_unmet() {
    let ran = Folder::new().run(&format!("{JOB} -o out.ifc --time-limit 0"));
    let door = ran.element("Entrance");
    assert_eq!((ran.status, &door["status"]), (1, &json!("skipped")));
    assert!(door["reasons"][0].as_str().unwrap().contains("may still exist"));
}

#[test]
fn elements_lists_any_class_with_inherited_properties() {
    let folder = Folder::new();
    let article = folder.run(&format!("{JOB} -o out.ifc")).element("Entrance")["article"].clone();
    let door = folder.run("elements out.ifc --json").element("Entrance");
    assert_eq!(door["properties"]["Pset_ManufacturerTypeInformation"]["ArticleNumber"], article);
    assert_eq!(json!([door["class"], door["storey"], door["width_mm"]]), json!(["IfcDoor", "Ground floor", 1600.0]));
    assert!(folder.run("elements house.ifc --class ifcwall").out.contains("Pset_WallCommon.IsExternal = true"));
}
