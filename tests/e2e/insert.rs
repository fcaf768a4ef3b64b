//! New doors and windows, and openings that follow their products, as IfcOpenShell sees them.

use serde_json::{Value, json};

use crate::support::Folder;

const PARTITION: &str = "136MivYVvVBxBMGVm_s9Bg";

fn insert(folder: &Folder, target: &str, rest: &str) -> crate::support::Ran {
    folder.run(&format!("insert {target} --family door.family --into {PARTITION} {rest} --json"))
}

fn seen(folder: &Folder, file: &str, global_id: &Value) -> Value {
    let all = folder.inspect(file);
    assert_eq!(all["findings"], json!([]));
    all["elements"]
        .as_array()
        .into_iter()
        .flatten()
        .find(|it| it["global_id"] == *global_id)
        .expect("the element")
        .clone()
}

/// The longer level side and the height of a mesh, in millimetres.
fn size(mesh: &Value) -> [f64; 2] {
    let at = |end: &str, axis: usize| mesh[end][axis].as_f64().expect("a coordinate");
    let along = |axis: usize| (1e3 * (at("high", axis) - at("low", axis))).round();
    [along(0).max(along(1)), along(2)]
}

#[test]
fn an_inserted_door_fills_its_opening_and_is_a_door_like_any_other() {
    let folder = Folder::new();
    let ran = insert(&folder, "house.ifc", "--at 0.6m width=885 height=2010 hand=right fire=T30 -o out.ifc");
    let [door] = &ran.elements()[..] else { panic!("{}", ran.out) };
    assert_eq!((ran.status, &door["storey"], &door["values"]["fire"]), (0, &json!("Ground floor"), &json!("EI30")));
    let written = seen(&folder, "out.ifc", &door["global_id"]);
    assert_eq!([size(&written["body"]), size(&written["opening"])], [[885.0, 2010.0]; 2]);
    let again = folder.run("configure out.ifc --family door.family --dry-run --json").element("Door in Partition 2");
    assert_eq!((&again["article"], &again["change"]["kept"]), (&door["article"], &json!(true)));
}

#[test]
fn a_door_without_room_or_size_writes_nothing() {
    let folder = Folder::new();
    for (rest, cause) in [("--at 30m width=885 height=2010", "leave its wall"), ("--at 600 width=885", "height")] {
        let ran = insert(&folder, "house.ifc -o out.ifc", rest);
        assert!(ran.status == 1 && ran.elements()[0]["reasons"].to_string().contains(cause), "{}", ran.out);
        assert!(!folder.path("out.ifc").exists());
    }
    assert_eq!(insert(&folder, "house.ifc -o out.ifc", "--at 3kg width=885 height=2010").status, 2);
}

#[test]
fn in_a_project_it_is_a_decision_that_can_be_withdrawn() {
    let folder = Folder::new();
    folder.run("configure house.ifc --family door.family -o out.ifc --save p.mortise");
    let (project, without) = (folder.read("p.mortise"), folder.inspect("out.ifc"));
    assert_eq!(insert(&folder, "p.mortise", "--at 600mm width=885 height=2010 --reverse").status, 0);
    let with = folder.read("out.ifc");
    assert_eq!(folder.run("configure p.mortise --json").elements().len(), 13);
    assert!(folder.read("out.ifc") == with);
    let overlapping = insert(&folder, "p.mortise", "--at 900mm width=885 height=2010");
    assert!(overlapping.status == 1 && overlapping.out.contains("another opening"), "{}", overlapping.out);
    folder.write("p.mortise", project);
    folder.run("configure p.mortise");
    assert_eq!(folder.inspect("out.ifc"), without);
}

#[test]
fn an_opening_follows_by_option_or_by_decision_and_is_an_issue_otherwise() {
    let folder = Folder::new();
    folder.write("wider.csv", "Name,width\nWC door,910\n");
    let job = "configure house.ifc --family door.family --requirements wider.csv --json";
    let door = folder.run(&format!("{job} -o kept.ifc --save p.mortise")).element("WC door");
    assert_eq!(door["issues"][0]["kind"], "opening");
    assert_eq!(folder.run(&format!("{job} -o all.ifc --resize-openings")).element("WC door")["issues"], json!([]));
    assert_eq!(size(&seen(&folder, "all.ifc", &door["global_id"])["opening"]), [910.0, 2010.0]);
    let decision = format!("\n[decisions.{}]\nresize_opening = true\n", door["global_id"]);
    folder.write("p.mortise", [folder.read("p.mortise"), decision.into_bytes()].concat());
    folder.run("configure p.mortise");
    assert_eq!(folder.inspect("kept.ifc"), folder.inspect("all.ifc"));
}

#[test]
fn a_door_in_an_outer_wall_is_external_and_a_second_one_in_its_place_is_refused() {
    let folder = Folder::new();
    let job = "--family door.family --into 0taZ0zovvP5v6eRALWq$0X --at 5500 height=2010 --in-place --json";
    let ran = folder.run(&format!("insert house.ifc width=885 {job}"));
    assert_eq!(ran.elements()[0]["values"]["external"], true, "{}", ran.out);
    let again = folder.run("configure house.ifc --family door.family --afresh --dry-run --json");
    assert_eq!(again.element("Door in East wall")["values"]["external"], true);
    assert_eq!(folder.run(&format!("insert house.ifc width=1000 {job}")).status, 1);
}

#[test]
fn no_door_goes_where_another_wall_ends() {
    let folder = Folder::new();
    let job = "insert house.ifc --family door.family --into 3uhVJtv9zRNPkU$UicVIRG width=885 height=2010 -o out.ifc";
    let ran = folder.run(&format!("{job} --at 3500"));
    assert!(ran.status == 1 && ran.out.contains("another wall ends against it from 3790 to 3910 mm"), "{}", ran.out);
    assert_eq!(folder.run(&format!("{job} --at 3910")).status, 0);
}
