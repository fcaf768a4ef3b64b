//! Open issues and repeated notes on the command line.

use crate::support::Folder;

const PLAIN: &str = "family Plain { fits IfcDoor\n requirement width : 600..2600 mm from element.width }";

#[test]
fn issues_are_counted_printed_once_and_fail_a_strict_run() {
    let folder = Folder::new();
    folder.write("plain.family", PLAIN);
    let job = "configure house.ifc --family plain.family -o out.ifc";
    let ran = folder.run(job);
    let json = folder.run(&format!("{job} --json"));
    let count: usize = json.elements().iter().map(|it| it["issues"].as_array().unwrap().len()).sum();
    assert!(ran.status == 0 && ran.out.contains(&format!("{count} issues are open")), "{}", ran.out);
    assert_eq!(ran.out.matches("Issue: family Plain takes no account of Pset_DoorCommon.FireRating").count(), 1);
    assert_eq!(json.element("Plant room door")["issues"][0]["kind"], "unverified");
    assert_eq!(folder.run(&format!("{job} --strict")).status, 1);
    assert_eq!(folder.run("configure house.ifc --family window.family -o out.ifc --strict").status, 0);
}

#[test]
fn a_reason_speaks_to_the_architect_and_names_the_mark() {
    let folder = Folder::new();
    folder.edit("house.ifc", "1600.,$,.DOUBLE_DOOR_SINGLE_SWING.", "1600.,$,.DOUBLE_DOOR_FOLDING.");
    folder.edit("house.ifc", "'FireRating',$,IFCLABEL('EI60')", "'Mark',$,IFCLABEL('D-07')");
    folder.write("wide.csv", "Name,width\nPlant room door,9000\n");
    let ran = folder.run("configure house.ifc --family door.family --requirements wide.csv --dry-run");
    assert!(ran.out.contains("Door has no folding doors") && !ran.out.contains("aka"), "{}", ran.out);
    assert!(ran.out.contains("D-07: Plant room door ("), "{}", ran.out);
}

#[test]
fn advice_for_the_author_is_given_by_check() {
    let folder = Folder::new();
    folder.write("free.family", PLAIN.replace(" from element.width", ""));
    let ran = folder.run("check free.family");
    assert!(
        ran.status == 0 && ran.err.contains("free.family:2") && ran.err.contains("from element.width"),
        "{}",
        ran.err
    );
}
