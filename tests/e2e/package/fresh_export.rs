use serde_json::{Value, json};

use super::{STUDIO, WC, configure, each};
use crate::support::{Folder, Ran};

const INSERT: &str = "--family door.family --into 136MivYVvVBxBMGVm_s9Bg --at 600 --mark D13 width=885 height=2010";

/// The studio door gets a new GlobalId, the plant room door a higher rating, and the bathroom door another name.
fn export_afresh(folder: &Folder) {
    folder.edit("house.ifc", STUDIO, "3cUpAvDxfP2x9dxW_6Jhf8");
    folder.edit("house.ifc", "IFCLABEL('EI60')", "IFCLABEL('EI90')");
    folder.edit("house.ifc", "'3AXpyy4_rTYvI6zwjK0M3Y',$,'Bathroom door'", "'3AXpyy4_rTYvI6zwjK0M3Z',$,'Shower door'");
}

fn differences(ran: &Ran) -> Vec<String> {
    let all = ran.json()["revision"]["differences"].as_array().expect("a revision").clone();
    all.iter().map(|it| format!("{} {}", it["label"], it["kind"]).replace('"', "")).collect()
}

fn total(ran: &Ran) -> f64 {
    each(ran, "computed").iter().filter_map(|it| Some((it["price"].as_f64()? * 100.0).round())).sum::<f64>() / 100.0
}

#[test]
fn choices_and_marks_follow_their_doors_and_the_run_lists_what_differs() {
    let folder = Folder::new();
    folder.write("s.csv", "Name,finish\nStudio door,oak\n");
    let old = configure(&folder, "--requirements s.csv -o old.ifc");
    export_afresh(&folder);
    let new = configure(&folder, "--previous old.ifc -o new.ifc");
    assert_eq!(new.element("Studio door")["values"]["finish"], "oak");
    assert_eq!(differences(&new), ["Plant room door changed", "Shower door new", "Bathroom door gone"]);
    let revision = &new.json()["revision"];
    assert_eq!(revision["differences"][0]["causes"][0], "fire from EI60 to EI90 (Pset_DoorCommon.FireRating)");
    assert!((revision["extra_cost"]["EUR"].as_f64().unwrap() - (total(&new) - total(&old))).abs() < 0.001);
    let changed = each(&old, "type_mark").into_iter().zip(each(&new, "type_mark")).filter(|(old, new)| old != new);
    assert_eq!(changed.collect::<Vec<_>>(), [(json!("DT06"), json!("DT10"))]);
    assert_eq!(differences(&configure(&folder, "--previous new.ifc -o new.ifc")), [""; 0]);
}

#[test]
fn what_the_new_model_states_holds_unless_the_choice_was_a_better_rating() {
    let folder = Folder::new();
    folder.write("s.csv", "Name,width,fire\nWC door,910,\nStudio door,900,\nPlant room door,,EI90\n");
    configure(&folder, "--requirements s.csv --resize-openings -o old.ifc");
    folder.edit("house.ifc", "2010.,885.,$,.SINGLE_SWING_RIGHT.", "2010.,860.,$,.SINGLE_SWING_RIGHT.");
    folder.edit("house.ifc", "IFCLABEL('EI60')", "IFCLABEL('EI30')");
    let new = configure(&folder, "--previous old.ifc --dry-run");
    let value = |name: &str, key: &str| new.element(name)["values"][key].clone();
    assert_eq!([value("WC door", "width"), value("Studio door", "width")], [910, 860]);
    assert_eq!(value("Plant room door", "fire"), "EI90");
    assert!(new.err.contains("Studio door: your earlier choice width = 900 mm gives way"), "{}", new.err);
    let set_anew = configure(&folder, "--previous old.ifc --set width=1010 --dry-run");
    assert_eq!(set_anew.element("WC door")["values"]["width"], 1010);
}

#[test]
fn a_default_or_a_rule_of_a_list_is_not_carried_over() {
    let folder = Folder::new();
    folder.write("o.requirements", r#"requirements "O" { list "All" for IfcDoor { finish = oak } }"#);
    configure(&folder, "--requirements o.requirements -o old.ifc");
    assert_eq!(configure(&folder, "--previous old.ifc --dry-run").element("Studio door")["values"]["finish"], "white");
    let unconfigured = folder.run("configure old.ifc --family door.family --previous house.ifc --dry-run");
    assert!(unconfigured.status == 2 && unconfigured.err.contains("has not configured"), "{}", unconfigured.err);
}

#[test]
fn a_type_mark_is_not_given_again_and_returns_with_its_variant() {
    let folder = Folder::new();
    let mark = |finish: &str| {
        folder.write("s.csv", format!("Name,finish\nStudio door,{finish}\n"));
        configure(&folder, "--requirements s.csv --in-place --afresh").element("Studio door")["type_mark"].clone()
    };
    assert_eq!(["white", "oak", "steel", "white"].map(mark), ["DT08", "DT10", "DT11", "DT08"]);
    folder.edit("house.ifc", "'DT08'", "'Own 1'");
    assert_eq!(mark("white"), "Own 1");
}

#[test]
fn an_inserted_door_and_one_by_others_carry_over() {
    let folder = Folder::new();
    configure(&folder, "-o old.ifc --save p.mortise");
    folder.write(
        "p.mortise",
        [folder.read("p.mortise"), format!("[decisions.{WC}]\nby_others = true\n").into()].concat(),
    );
    assert_eq!(folder.run(&format!("insert p.mortise {INSERT}")).status, 0);
    export_afresh(&folder);
    let new = configure(&folder, "--previous old.ifc -o new.ifc --save q.mortise");
    assert_eq!((new.status, &new.element("WC door")["by_others"]), (0, &json!(true)));
    assert_eq!(new.element("Door in Partition 2")["mark"], "D13");
    let saved = String::from_utf8(folder.read("q.mortise")).unwrap();
    assert!(saved.contains("by_others = true") && saved.contains("insert.mark = \"D13\""), "{saved}");
}

#[test]
fn a_project_remembers_without_its_output_and_moves_a_decision_to_the_new_global_id() {
    let folder = Folder::new();
    configure(&folder, "-o out.ifc --save p.mortise");
    let decision = format!("[decisions.{STUDIO}]\nset.finish = \"oak\"\n");
    folder.write("p.mortise", [folder.read("p.mortise"), decision.into()].concat());
    let old = folder.run("configure p.mortise --json");
    std::fs::remove_file(folder.path("out.ifc")).unwrap();
    export_afresh(&folder);
    folder.edit("leaves.csv", ",290", ",300");
    let new = folder.run("configure p.mortise --json");
    let studio =
        |ran: &Ran| -> [Value; 2] { ["article", "type_mark"].map(|key| ran.element("Studio door")[key].clone()) };
    assert_eq!(studio(&new), studio(&old));
    assert_eq!(new.json()["revision"]["differences"][0]["causes"], json!(["its price has changed"]));
    let saved = String::from_utf8(folder.read("p.mortise")).unwrap();
    assert!(saved.contains("[decisions.3cUpAvDxfP2x9dxW_6Jhf8]") && !saved.contains(STUDIO), "{saved}");

    folder.edit("p.mortise-history", "\"elements\": [", "\"elements\": ]");
    let ran = folder.run("configure p.mortise");
    assert!(ran.status == 2 && ran.err.contains("p.mortise-history:") && ran.err.contains("damaged"), "{}", ran.err);
}

#[test]
fn a_mark_comes_from_where_the_project_says() {
    let folder = Folder::new();
    let job = "configure house.ifc --family door.family --dry-run --json --mark";
    assert_eq!(folder.run(&format!("{job} room")).element("WC door")["mark"], "0.05-D1");
    assert_eq!(folder.run(&format!("{job} Pset_DoorCommon.FireRating")).element("Plant room door")["mark"], "EI60");
    let misspelt = folder.run(&format!("{job} Nmae"));
    assert!(misspelt.status == 2 && misspelt.err.contains("no element has a mark in \"Nmae\""), "{}", misspelt.err);
}

#[test]
fn a_rating_that_falls_or_loses_its_door_is_an_issue() {
    let folder = Folder::new();
    folder.write("s.csv", "Name,fire\nBathroom door,EI30\n");
    configure(&folder, "--requirements s.csv -o old.ifc");
    export_afresh(&folder);
    folder.edit("house.ifc", "IFCLABEL('EI90')", "IFCLABEL('')");
    let new = configure(&folder, "--previous old.ifc --dry-run");
    let fallen = new.element("Plant room door")["issues"].to_string();
    assert!(fallen.contains("FireRating goes down from EI60 to none"), "{fallen}");
    assert_eq!(
        new.json()["issues"][0]["message"],
        "you chose fire = EI30 for Bathroom door, which the model no longer has"
    );
    assert_eq!(each(&new, "issues").iter().filter(|it| **it != json!([])).count(), 1);
}

#[test]
fn a_mark_that_turns_up_on_another_storey_is_in_doubt() {
    let folder = Folder::new();
    folder.write("s.csv", "Name,finish\nStudio door,oak\n");
    configure(&folder, "--requirements s.csv -o old.ifc");
    folder.edit("house.ifc", "f7',$,'Studio door'", "f8',$,'Study door'");
    folder.edit("house.ifc", "QK',$,'Office door'", "QL',$,'Studio door'");
    let door = configure(&folder, "--previous old.ifc --dry-run").element("Studio door");
    assert_eq!([&door["values"]["finish"], &door["issues"][0]["kind"]], ["oak", "assumed"]);
}
