//! Configuring a model that was configured before.

use serde_json::{Value, json};

use crate::support::{Folder, Ran};

fn configured() -> Folder {
    let folder = Folder::new();
    folder.run("configure house.ifc --family door.family -o first.ifc --set finish=oak");
    folder
}

fn again(folder: &Folder, options: &str) -> Ran {
    folder.run(&format!("configure first.ifc --family door.family --json {options}"))
}

fn changed(ran: &Ran) -> Vec<Value> {
    ran.elements().into_iter().filter(|element| element["change"]["kept"] == false).collect()
}

#[test]
fn products_stay_although_cheaper_ones_would_now_do() {
    let folder = configured();
    folder.edit("door.family", "version \"2026.1\"", "version \"2027.1\"");
    folder.edit("leaves.csv", ",145", ",945");
    let ran = again(&folder, "-o second.ifc");
    assert_eq!(changed(&ran), [] as [Value; 0]);
    assert_eq!(ran.element("Office door")["origins"]["finish"], "earlier run");
    assert!(folder.read("first.ifc") == folder.read("second.ifc"));

    let door = again(&folder, "--afresh --dry-run").element("Bedroom door");
    assert_eq!(
        json!([door["values"]["finish"], door["values"]["leaf"], door["origins"]["finish"]]),
        json!(["white", "A50", "default"])
    );
}

#[test]
fn an_edit_changes_its_element_alone_and_says_why() {
    let folder = configured();
    folder.edit("first.ifc", "IFCLABEL('Rw 37')", "IFCLABEL('Rw 41')");
    let ran = again(&folder, "-o second.ifc");
    let [door] = &changed(&ran)[..] else { panic!("{}", ran.out) };
    let names: Vec<_> = door["change"]["values"].as_array().unwrap().iter().map(|value| &value["name"]).collect();
    assert_eq!(
        json!([door["name"], door["values"]["finish"], names]),
        json!(["Office door", "oak", ["acoustic", "seal"]])
    );
    assert!(
        door["change"]["reasons"][0]
            .as_str()
            .unwrap()
            .contains("acoustic at least 41 dB (from Pset_DoorCommon.AcousticRating)")
    );
    let types = |name| String::from_utf8(folder.read(name)).unwrap().matches("IFCDOORTYPE(").count();
    assert_eq!(types("second.ifc"), types("first.ifc"), "the type that nothing uses is gone");
}

#[test]
fn a_new_version_replaces_what_it_has_withdrawn_and_a_dry_run_only_says_so() {
    let folder = configured();
    folder.edit("door.family", "instance C3 \"Overhead", "instance C4 \"Overhead");
    let before = folder.contents();
    let ran = again(&folder, "--dry-run -o second.ifc --store products.db --step run.step");
    assert!(folder.contents() == before);
    assert_eq!(changed(&ran).len(), 2);
    let change = &ran.element("Lower stair door")["change"];
    assert_eq!(change["values"], json!([{"name": "closer", "from": "C3", "to": "C4"}]));
    assert_eq!(change["reasons"], json!(["Family Door no longer offers closer = C3"]));
    let text = folder.run("configure first.ifc --family door.family --dry-run").out;
    assert!(text.contains("closer from C3 to C4") && text.contains("2 of 11 earlier products changed"), "{text}");
}
