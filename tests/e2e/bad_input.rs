//! Bad input gives one clear error and status 2, and changes nothing.

use crate::support::Folder;

const OUTPUTS: &str = "-o out.ifc --step out.step --store out.db";

fn refused(folder: &Folder, arguments: &str, expected: &[&str]) {
    let before = folder.contents();
    let ran = folder.run(arguments);
    assert_eq!(
        (ran.status, ran.out.as_str(), ran.err.matches("error: ").count()),
        (2, "", 1),
        "{arguments}\n{}",
        ran.err
    );
    expected.iter().for_each(|words| assert!(ran.err.contains(words), "{words}\n{}", ran.err));
    assert!(folder.contents() == before, "{arguments} left something behind");
}

#[test]
fn a_model_that_is_cut_short_foreign_or_missing() {
    let folder = Folder::new();
    let house = folder.read("house.ifc");
    folder.write("cut.ifc", &house[..house.len() / 2]);
    folder.write("empty.ifc", "");
    for (model, expected) in
        [("cut.ifc", "cut.ifc:"), ("leaves.csv", "IFC"), ("empty.ifc", "empty.ifc"), ("none.ifc", "cannot be read")]
    {
        refused(&folder, &format!("configure {model} --family door.family {OUTPUTS}"), &[model, expected]);
        refused(&folder, &format!("elements {model}"), &[model, expected]);
    }
}

#[test]
fn a_broken_family() {
    let folder = Folder::new();
    folder.write("bad.family", "family Bad {\n  fits IfcDoor\n  rule 1 mm > 2 kg\n}");
    folder.write("idle.family", "family Idle { }");
    refused(
        &folder,
        &format!("configure house.ifc --family bad.family {OUTPUTS}"),
        &["bad.family:3: unit mismatch", "rule 1 mm > 2 kg"],
    );
    refused(&folder, "publish bad.family -o out.step", &["bad.family:3"]);
    refused(&folder, &format!("configure house.ifc --family idle.family {OUTPUTS}"), &["Idle", "fits IfcDoor"]);
    refused(&folder, &format!("configure house.ifc --family house.ifc {OUTPUTS}"), &["house.ifc"]);
}

#[test]
fn an_output_that_cannot_be_written() {
    let folder = Folder::new();
    folder.write("out.ifc", "an earlier result");
    std::fs::create_dir(folder.path("folder")).unwrap();
    for (outputs, expected) in [
        ("-o nowhere/out.ifc", "nowhere/out.ifc: cannot be written"),
        ("-o folder", "it is a folder"),
        ("-o out.ifc --step nowhere/out.step --store out.db", "nowhere/out.step"),
        ("-o out.ifc --step out.step --store glass.csv", "glass.csv"),
        ("-o out.ifc --step out.ifc", "two outputs"),
        ("-o door.family", "also an input"),
        ("-o out.ifc --step leaves.csv", "also an input"),
    ] {
        refused(&folder, &format!("configure house.ifc --family door.family {outputs}"), &[expected]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk() {
    refused(
        &Folder::new(),
        "configure house.ifc --family window.family -o out.ifc --step /dev/full --store out.db",
        &["/dev/full"],
    );
}

#[test]
fn a_setting_that_no_family_knows() {
    let (folder, job) = (Folder::new(), "configure house.ifc --family door.family window.family -o out.ifc");
    refused(&folder, &format!("{job} --set finsh=oak"), &["did you mean `finish`?"]);
    refused(&folder, &format!("{job} --set finish=steel"), &["family Window", "FAMILY.finish"]);
}
