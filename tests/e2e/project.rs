//! Project files, exact numbers and errors on the command line.

use std::fs;

use serde_json::json;

use crate::support::Folder;

const STUDIO: &str = "3cUpAvDxfP2x9dxW_6Jhf7";

fn append(folder: &Folder, name: &str, text: &str) {
    folder.write(name, [folder.read(name), text.into()].concat());
}

#[test]
fn a_saved_project_repeats_its_run_from_anywhere() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("job/results")).unwrap();
    let run = "configure house.ifc --family window.family --set finish=oak --select element.width>1m \
        -o job/results/out.ifc --report job/report.html --store job/p.db --save job/p.mortise";
    assert_eq!(folder.run(run).status, 0);
    let first = folder.read("job/results/out.ifc");
    assert!(String::from_utf8(folder.read("job/p.mortise")).unwrap().contains("model = \"../house.ifc\""));
    ["job/results/out.ifc", "job/report.html"].iter().for_each(|name| fs::remove_file(folder.path(name)).unwrap());
    let mut elsewhere = folder.command("configure ../p.mortise --json");
    assert_eq!(crate::support::finish(elsewhere.current_dir(folder.path("job/results"))).json()["run"], 2);
    assert!(folder.read("job/results/out.ifc") == first && folder.path("job/report.html").exists());
}

#[test]
fn decisions_outlast_saving_again_and_their_element() {
    let folder = Folder::new();
    let save = "configure house.ifc --family door.family -o out.ifc --save p.mortise --json";
    folder.run(save);
    append(&folder, "p.mortise", &format!("\n# Agreed on site\n[decisions.{STUDIO}]\nset.finish = \"oak\"\n"));
    let saved = folder.read("p.mortise");
    for run in [save, "configure p.mortise --set finish=steel --json"] {
        assert_eq!(folder.run(run).element("Studio door")["values"]["finish"], "oak");
        assert_eq!(folder.read("p.mortise"), saved);
    }
    folder.edit("house.ifc", STUDIO, "0fresh0000000000000000");
    let ran = folder.run("configure p.mortise --save p.mortise");
    assert!(ran.err.contains("finish = oak is not used") && ran.err.contains(STUDIO), "{}", ran.err);
    assert_eq!(folder.read("p.mortise"), saved);
}

#[test]
fn saving_replaces_no_other_file_and_keeps_no_password() {
    let folder = Folder::new();
    let job = "configure house.ifc --family window.family -o out.ifc";
    folder.run(&format!("{job} --save a.mortise"));
    folder.run(&format!("{job} --save b.mortise"));
    folder.write("notes.mortise", "Call the joiner");
    let before = folder.contents();
    for (run, cause) in [
        (format!("{job} --save door.family"), "ends in .mortise"),
        (format!("{job} --save notes.mortise"), "not valid TOML"),
        (format!("{job} --save c.mortise --store postgres://me:secret@localhost/p"), "takes no password"),
        ("configure a.mortise --save b.mortise".into(), "another project"),
        ("configure a.mortise --step a.mortise".into(), "also an input"),
    ] {
        let ran = folder.run(&run);
        assert!(ran.status == 2 && ran.err.contains(cause) && !ran.err.contains("secret"), "{run}: {}", ran.err);
    }
    assert!(folder.contents() == before);
}

#[test]
fn a_fault_that_shows_later_still_names_the_project_file() {
    let folder = Folder::new();
    let start = "version = 1\nmodel = \"house.ifc\"\nfamilies = [\"door.family\"]\n";
    for (rest, words) in [
        ("[set]\nfinsh = \"oak\"", "p.mortise:5"),
        ("[set]\nDoor.finish = \"oka\"", "p.mortise:5"),
        ("[options]\nselect = \"IfcDor\"", "p.mortise:5"),
        ("[results]\nassembly_style = \"pmd\"", "p.mortise:5"),
        ("requirements = [\"gone.ids\"]", "p.mortise names it"),
    ] {
        folder.write("p.mortise", format!("{start}{rest}\n"));
        let ran = folder.run("configure p.mortise --dry-run");
        assert!(ran.status == 2 && ran.err.contains(words), "{rest}: {}", ran.err);
    }
}

#[test]
fn with_json_an_error_is_json() {
    let folder = Folder::new();
    folder.write("bad.family", "family Bad {\n  attribute höhe : 1..2\n  rule höhe > hohe\n}\n");
    let ran = folder.run("count bad.family --json");
    let error = &ran.json()["errors"][0];
    assert_eq!(json!([ran.status, error["file"], error["line"], error["column"]]), json!([2, "bad.family", 3, 15]));
    let [start, end] = ["start", "end"].map(|end| error["span"][end].as_u64().unwrap() as usize);
    assert_eq!((&folder.read("bad.family")[start..end], &error["severity"]), (&b"hohe"[..], &json!("error")));

    let same = folder.run("configure house.ifc --family door.family -o house.ifc --json").json();
    assert!(same["errors"][0]["hint"].as_str().unwrap().contains("--in-place"));
    let usage = folder.run("count door.family --store postgres://me:secret@localhost/p --json");
    assert!(usage.status == 2 && usage.json()["errors"][0]["message"].is_string() && !usage.out.contains("secret"));
}

#[test]
fn a_fraction_is_exact_in_json_and_in_the_store() {
    let folder = Folder::new();
    folder.write(
        "f.family",
        "family F { fits IfcDoor\n requirement share : at least 1/3..1 step 1/3\n let half = share / 2 }",
    );
    let solved = folder.run("solve f.family share=2/3 --json");
    assert_eq!(solved.json()["exact"], json!({"share": "2/3", "half": "1/3"}));
    let rounded = folder.run(&format!("solve f.family share={} --json", solved.json()["values"]["share"]));
    assert_eq!(rounded.json()["exact"]["share"], "2/3");

    folder.run("configure house.ifc --family f.family --set share=2/3 -o out.ifc --store p.db");
    assert_eq!(folder.run("store where-used share=2/3 --store p.db --json").elements().len(), 12);
    let store = rusqlite::Connection::open(folder.path("p.db")).unwrap();
    let limit = store.query_row("SELECT value FROM accepted_values LIMIT 1", [], |row| row.get::<_, String>(0));
    assert_eq!(limit.unwrap(), "2/3..");
    // Two ratings are no fraction, which would be met by any door.
    assert_eq!(folder.run("configure house.ifc --family door.family --set acoustic=32/37 --dry-run").status, 2);
}
