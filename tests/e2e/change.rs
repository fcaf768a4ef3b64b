//! `change`, `range` and `map`.

use serde_json::{Value, json};

use crate::support::{Folder, Ran, finish, root};

const PLANT: &str = "hydrotreater.family --design design.json";

fn folder() -> Folder {
    let folder = Folder::new();
    for name in ["hydrotreater.family", "design.json"] {
        folder.write(name, std::fs::read(root().join("examples/hydrotreater").join(name)).expect("the example"));
    }
    folder
}

fn change(folder: &Folder, arguments: &[&str]) -> Ran {
    finish(folder.command(&format!("change {PLANT} --json")).args(arguments))
}

fn changed(answer: &Value) -> Vec<&str> {
    answer["changes"].as_object().expect("changes").keys().map(String::as_str).collect()
}

#[test]
fn a_higher_flow_changes_what_the_paper_says_and_nothing_until_it_is_applied() {
    let (folder, is_near) =
        (folder(), |value: &Value, wanted: f64, share: f64| (value.as_f64().unwrap() / wanted - 1.0).abs() < share);
    folder.edit("design.json", "\"revision\"", "\"checked by\": \"process group\", \"revision\"");
    let (before, answer) = (folder.contents(), change(&folder, &["Fv=900"]).json());
    assert_eq!(
        (changed(&answer), &answer["level"], &answer["optimal"]),
        (vec!["Fv", "LHSV", "u", "dP"], &json!(2), &json!(true))
    );
    for (name, from, to, share) in
        [("LHSV", 1.5, 2.24, 0.002), ("u", 0.0059, 0.0088, 0.002), ("dP", 45801.0, 68077.0, 0.02)]
    {
        assert!(
            answer["changes"][name]["from"] == from && is_near(&answer["changes"][name]["to"], to, share),
            "{answer}"
        );
    }
    let chain: Vec<_> = answer["changes"]["dP"]["chain"].as_array().unwrap().iter().map(|rule| &rule["text"]).collect();
    assert_eq!(chain, ["Superficial velocity formula", "Pressure drop formula"]);
    assert_eq!((answer["alternatives"].as_array().unwrap().len(), folder.contents()), (1, before));
    assert_eq!(change(&folder, &["Fv=900", "--apply"]).status, 0);
    let design: Value = serde_json::from_slice(&folder.read("design.json")).unwrap();
    assert_eq!(
        [&design["revision"], &design["values"]["Fv"], &design["checked by"]],
        [&json!(2), &json!(900), &json!("process group")]
    );
    assert_eq!(change(&folder, &["OP=8.5 MPa"]).json()["status"], "accepted");
}

#[test]
fn a_flow_beyond_the_space_velocity_resizes_the_vessel_in_every_form_of_the_family() {
    let folder = folder();
    folder.run("publish hydrotreater.family -o plant.step");
    folder.run("publish plant.step -o printed.family");
    for family in ["hydrotreater.family", "plant.step", "printed.family"] {
        let answer = folder.run(&format!("change {family} --design design.json Fv=1300 --best 1 --json")).json();
        assert!(answer["changes"]["V"]["to"].as_f64() >= Some(1300.0 / 3.0 - 0.001), "{answer}");
        assert!(["D", "SL", "N"].iter().any(|name| changed(&answer).contains(name)), "{answer}");
    }
}

#[test]
fn rules_are_added_edited_and_removed_for_one_design() {
    let folder = folder();
    let added = change(&folder, &["--add-rule", "\"Slow\": LHSV <= 1.4 `1/h`", "--cost", "Fv=1", "--apply"]).json();
    assert_eq!(changed(&added), ["LHSV", "Fv", "u", "dP"]);
    assert!(change(&folder, &["Fv=603", "--levels", "1"]).out.contains("not-found"));
    assert_eq!(changed(&change(&folder, &["Fv=603", "--remove-rule", "Slow"]).json()).len(), 4);
    let edited = change(&folder, &["--edit-rule", "The design pressure has a margin", "DP >= 1.12 * OP"]).json();
    assert_eq!((changed(&edited), &edited["level"]), (vec!["DP"], &json!(1)));
    for (arguments, message) in
        [(["--add-rule", "dP < 3 m"], "unit mismatch"), (["--remove-rule", "Aspect rato"], "Aspect ratio")]
    {
        let refused = change(&folder, &arguments);
        assert!(refused.status == 2 && refused.err.contains(message), "{}", refused.err);
    }
}

#[test]
fn what_cannot_be_repaired_names_the_clash_and_a_soft_rule() {
    let ran = change(&folder(), &["Fv=1250", "--lock", "V", "--apply"]);
    let answer = ran.json();
    assert_eq!(
        (ran.status, &answer["status"], &answer["locked"], &answer["applied"]),
        (1, &json!("impossible"), &json!(["V"]), &json!(null))
    );
    assert_eq!(
        [&answer["give_up"]["rule"]["text"], &answer["give_up"]["is_enough"]],
        [&json!("The space velocity is at most 3"), &json!(true)]
    );
}

#[test]
fn ranges_and_maps() {
    let folder = folder();
    let ranges = &folder.run(&format!("range {PLANT} OP t --json")).json()["ranges"];
    assert_eq!(*ranges, json!({"OP": [{"from": 1, "to": 9.09091}], "t": [160]}));
    let near = folder.run("map hydrotreater.family --around Fv --levels 1").out;
    assert_eq!(
        [near.matches("oval").count(), near.matches("hexagon").count(), near.matches(" -- ").count()],
        [5, 2, 6]
    );
    assert_eq!(folder.run("map hydrotreater.family --json").json()["nodes"].as_array().unwrap().len(), 22 + 13);
    folder.edit("hydrotreater.family", "\"Pressure drop formula\"", "\"<Drop> & \\\"co\\\"\"");
    assert_eq!(folder.run(&format!("map {PLANT} Fv=900 -o map.svg -o map.dot")).status, 0);
    let [svg, dot] = ["map.svg", "map.dot"].map(|name| String::from_utf8(folder.read(name)).unwrap());
    for shown in
        ["Fv (source of the change)", "dP (effect)", "&lt;Drop&gt; &amp; &quot;co&quot; (effect)", "<title>D</title>"]
    {
        assert!(svg.contains(shown), "{shown} in {svg}");
    }
    assert!(dot.contains(r#"label="<Drop> &amp; \"co\"""#) && dot.contains("603 m3/h → 900 m3/h"), "{dot}");
}

#[test]
fn what_cannot_be_exact_says_so_and_a_bad_design_is_refused() {
    let folder = folder();
    for command in ["options", "count", "solve", "check"] {
        let refused = folder.run(&format!("{command} hydrotreater.family"));
        assert!(
            refused.status == 2 && refused.err.contains("cannot be exact on real-valued parameters"),
            "{}",
            refused.err
        );
    }
    let good = folder.read("design.json");
    for (old, new, message) in [
        ("\"Lq\": 0.5,", "", "`Lq` has no value"),
        ("\"Lq\": 0.5", "\"Lq\": 0.5, \"Lq\": 1", "`Lq` has two values"),
        ("\"Lq\": 0.5", "\"Lq\": \"3 kg\"", "Lq cannot be"),
        ("\"version\": 1", "\"version\": 2", "format version 2"),
        ("\"Hydrotreater\"", "\"Pump\"", "is of family Pump"),
        ("\"Lq\": 0.5", "\"Lq\": 0,5", "design.json:"),
    ] {
        folder.write("design.json", &good);
        folder.edit("design.json", old, new);
        let refused = change(&folder, &["Fv=900"]);
        assert!(
            refused.status == 2 && refused.err.contains(message) && refused.err.contains("design.json"),
            "{}",
            refused.err
        );
    }
}

#[test]
fn a_door_is_widened_in_the_model_and_in_the_store() {
    let folder = Folder::new();
    let before =
        folder.run("configure house.ifc --family door.family -o a.ifc --store p.db --json").element("Studio door");
    let (id, article) = (before["global_id"].as_str().unwrap(), before["article"].as_str().unwrap());
    let sources = [format!("--model a.ifc --element {id} -o b.ifc"), format!("--store p.db --part {article}")];
    let [in_model, in_store] =
        sources.map(|source| folder.run(&format!("change door.family {source} width=1250 --apply --json")).json());
    assert_eq!((&in_model["changes"], changed(&in_model)), (&in_store["changes"], vec!["width", "leaf", "hinges"]));
    let next = folder.run(&format!("change door.family --model b.ifc --element {id} width=885 --json")).json();
    assert_eq!((&next["changes"]["width"]["from"], changed(&next)), (&json!(1250), vec!["width"]));
    assert_eq!(folder.inspect("b.ifc")["findings"], json!([]));
    let versions = &folder.run(&format!("store show variant {article} --store p.db --json")).json()["versions"];
    assert!(
        versions[0]["version"] == 2 && versions[0]["part_number"].as_str().unwrap().contains("1250x"),
        "{versions}"
    );
}
