//! The slips of newcomers get a hint or a note.

use crate::support::Folder;

#[track_caller]
fn says(folder: &Folder, arguments: &str, status: i32, words: &str) {
    let ran = folder.run(arguments);
    assert!(
        ran.status == status && (ran.out.clone() + &ran.err).contains(words),
        "{arguments}: {}{}",
        ran.out,
        ran.err
    );
}

#[test]
fn files_and_names() {
    let folder = Folder::new();
    folder.write("office.txt", "requirements \"Office\" { list \"All\" for IfcWindow { finish = oak } }");
    says(&folder, "configure house.ifc --family window.family --requirements office.txt --dry-run", 0, "-oak");
    says(&folder, "count door", 2, "did you mean `door.family`?");
    says(&folder, "count *.family", 2, "name each file on its own");
    says(&folder, "count window.family colour=oak", 2, "it has width, height");
    says(&folder, "publish door.family -o out/door.step", 2, "its folder does not exist");
    says(&folder, "configure house.ifc --family window.family -o out.xlsx", 2, "--report");
}

#[test]
fn the_language() {
    let folder = Folder::new();
    for (line, hint) in [
        ("module leaf { instance A }", "`working module`"),
        ("# a remark", "`//`"),
        ("attribute a : bool\nrule a then a", "`a => b`"),
        ("let u = 1,4", "`1.4`"),
        ("attribute w : 600-1200 mm", "`600..1200 mm`"),
        ("fits IfcDor", "IfcDoor"),
    ] {
        folder.write("f.family", format!("family F {{\n{line}\n}}"));
        says(&folder, "check f.family", 2, hint);
        says(&folder, "publish f.family -o f.step", 2, hint);
    }
}

#[test]
fn a_width_that_is_not_read_from_the_element() {
    let folder = Folder::new();
    folder.write("f.family", "family F { fits IfcDoor\nrequirement width : 600..2000 mm }");
    says(&folder, "configure house.ifc --family f.family --dry-run", 0, "`from element.width`");
    assert!(
        !folder.run("configure house.ifc --family f.family --dry-run --set width=900").err.contains("element.width")
    );
}

#[test]
fn the_life_of_a_store() {
    let (folder, family) = (Folder::new(), "--family window.family --store p.db");
    says(&folder, &format!("configure house.ifc {family} -o first.ifc"), 0, "Wrote first.ifc.");
    says(&folder, "export --store p.db --to csv -o erp --state released", 0, "no such variant is released");
    says(&folder, "export --store p.db --to csv -o erp --changed", 0, "in place of the earlier export");
    says(&folder, "store obsolete --run 1 --store p.db", 0, "obsolete");
    says(&folder, &format!("configure first.ifc {family} -o second.ifc"), 0, "project house has elements of it");
    says(&folder, &format!("configure first.ifc {family} -o second.ifc"), 0, "which is obsolete");
}

#[test]
fn a_family_does_not_differ_from_what_was_published_of_it() {
    let folder = Folder::new();
    folder.write(
        "f.family",
        "family F { attribute a : 1..3\nlet cost = a * 2\nprivate cost\nrule cost < 5\narticle \"{a}\" }",
    );
    assert_eq!(folder.run("publish f.family -o f.step").status, 0);
    assert_eq!(folder.run("check f.family --against f.step --json").json()["differences"], serde_json::json!([]));
}

#[test]
fn a_rule_with_a_quote_in_its_words_can_be_removed_from_a_design() {
    let folder = Folder::new();
    folder.write("f.family", "family F { attribute a : 1..3 }");
    folder.write("d.json", r#"{"values": {"a": 1}, "added_rules": ["\"5\\\"pipe\": a < 2"]}"#);
    says(&folder, "change f.family --design d.json a=3", 1, "impossible");
    says(&folder, "change f.family --design d.json a=3 --remove-rule 5\"pipe", 0, "Accepted");
}
