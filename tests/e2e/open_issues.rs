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

/// The kinds of the run's own issues, and then of those of the studio door.
fn kinds(folder: &Folder, arguments: &str) -> Vec<String> {
    let ran = folder.run(&format!("configure {arguments} --dry-run --json"));
    let issues = [ran.json()["issues"].clone(), ran.element("Studio door")["issues"].clone()];
    issues
        .iter()
        .flat_map(|all| all.as_array().expect("a list"))
        .map(|it| it["kind"].as_str().expect("a kind").to_owned())
        .collect()
}

#[test]
fn a_rating_is_not_lost_in_notes_comments_or_the_name_of_a_sheet() {
    let folder = Folder::new();
    let job = "house.ifc --family door.family --requirements";
    for (heading, cell, wanted) in [
        ("Notes", "FD60 please", &["unverified"][..]),
        ("Remarks", "fire door", &["unverified"]),
        ("Wall / door rating", "EI60", &["unverified"]),
        ("Notes", "check on site", &[]),
        ("Note: old rating", "EI60", &[]),
    ] {
        folder.write("doors.csv", format!("Name,finish,{heading}\nStudio door,oak,{cell}\n"));
        assert_eq!(kinds(&folder, &format!("{job} doors.csv")), wanted, "{heading}");
    }
    for place in ["name", "comment", "hidden", "nowhere"] {
        let mut book = rust_xlsxwriter::Workbook::new();
        let sheet = book.add_worksheet().set_name(if place == "name" { "EI60 doors" } else { "Doors" }).unwrap();
        sheet.write_row_matrix(0, 0, [["Name", "finish"], ["Studio door", "oak"]]).unwrap();
        let note = rust_xlsxwriter::Note::new(if place == "comment" { "must be EI60" } else { "agreed" });
        sheet.insert_note(1, 1, &note).unwrap();
        book.add_worksheet().set_hidden(true).write(0, 0, if place == "hidden" { "EI60" } else { "oak" }).unwrap();
        book.save(folder.path("doors.xlsx")).unwrap();
        assert_eq!(kinds(&folder, &format!("{job} doors.xlsx")).len(), usize::from(place != "nowhere"), "{place}");
    }
    folder.write("idle.requirements", r#"requirements { list "Fire" { fire = EI60 } }"#);
    assert_eq!(kinds(&folder, &format!("{job} idle.requirements")), ["unmatched"]);
}

#[test]
fn a_fresh_choice_that_lowers_a_rating_is_an_issue() {
    let folder = Folder::new();
    folder.run("configure house.ifc --family door.family --set fire=EI60 -o rated.ifc");
    assert_eq!(kinds(&folder, "rated.ifc --family door.family"), [""; 0]);
    assert!(kinds(&folder, "rated.ifc --family door.family --afresh").contains(&"overruled".to_owned()));
}

#[test]
fn a_family_neither_overstates_a_rating_nor_keeps_it_out_of_the_model_in_silence() {
    let folder = Folder::new();
    let with =
        |values: &str| PLAIN.replace(" }", &format!("\nrequirement fire : ordered {{ {values} }} default none }}"));
    folder.write("claims.family", with(r#"none, EI30 aka "EI60""#));
    let ran = folder.run("configure house.ifc --family claims.family --set fire=EI60 --dry-run --json");
    assert!(ran.status == 2 || ran.element("Studio door")["status"] == "unmet", "{}", ran.out);
    folder.write("mute.family", with("none, EI60"));
    let ran = folder.run("configure house.ifc --family mute.family --set fire=EI60 --dry-run");
    assert!(ran.out.contains("so the model will not show EI60"), "{}", ran.out);
}

#[test]
fn zeros_after_the_letter_of_a_mark_do_not_matter() {
    let folder = Folder::new();
    folder.edit("house.ifc", "'Studio door'", "'D2'");
    folder.write("doors.csv", "Name,finish\nD 02,oak\n");
    let ran = folder.run("configure house.ifc --family door.family --requirements doors.csv --dry-run --json");
    assert_eq!(ran.element("D2")["values"]["finish"], "oak");
}
