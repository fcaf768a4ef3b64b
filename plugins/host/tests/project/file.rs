//! The project file.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use mortise_host::{Decision, Description, ProjectFile};
use mortise_model::{Datum, Number, Quantity, Selector};
use tempfile::TempDir;

const BY_HAND: &str = r#"# The house on the hill
version = 1
model = "models/house.ifc"   # exported on Fridays
families = [
  "door.family",  # the cheap one
]

[decisions.A]
# The client has asked for this.
set.Door.finish = 'oak'  # see the minutes
set.width = 900  # for the piano

# Not ours
[decisions.B]
exclude = true  # by others

[decisions]
C = { set = { glazed = true } }
"#;

fn saved(text: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().expect("a folder");
    let path = folder.path().join("p.mortise");
    fs::write(&path, text).expect("a file");
    (folder, path)
}

fn changed(file: &mut ProjectFile, change: impl FnOnce(&mut Description)) {
    let mut description = file.description().clone();
    change(&mut description);
    file.describe(description, None).expect("a description that can be written");
}

#[test]
fn all_that_is_described_is_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let mut description = Description::default();
    description.model = at("house.ifc");
    description.families = vec![at("a \"b\".family"), at("Tür.step")];
    description.requirements = vec![at("doors.csv")];
    description.output = Some(at("out.ifc"));
    description.step = Some(at("run.step"));
    description.reports = vec![at("report.html")];
    description.store = Some("postgres://me@localhost/products".into());
    description.project = Some("Hill".into());
    description.options.select = Some(Selector::parse(r#"IfcDoor and storey.name == "Ground floor""#, "").unwrap());
    description.options.afresh = true;
    description.options.time_limit = Duration::from_millis(1500);
    description.options.settings = vec![("finish".into(), "oak".into()), ("Door.finish".into(), "white".into())];
    let mut decision = Decision::default().with("racks[2].label", "a\n'b' # c").with("width", "900 mm");
    let tenth = Datum::Number(Quantity::plain(Number::parse("1.1").unwrap()));
    decision.values.extend([
        ("closer".into(), None),
        ("lock".into(), Some(Datum::text("absent"))),
        ("uValue".into(), Some(tenth)),
        ("smoke".into(), Some(Datum::Bool(true))),
    ]);
    description.decisions = [("1s$9TcBfDHwvdBEJJB4aSv".into(), decision), ("B".into(), Decision::exclusion())].into();
    ProjectFile::new(at("p.mortise"), description.clone()).unwrap().save().unwrap();
    assert_eq!(ProjectFile::open(at("p.mortise")).unwrap().description(), &description);
    let text = fs::read_to_string(at("p.mortise")).unwrap();
    assert!(text.contains("model = \"house.ifc\"\n") && text.contains("set.uValue = 1.1\n"), "{text}");
}

#[test]
fn saving_changes_only_what_has_changed_and_keeps_every_comment() {
    let (_folder, path) = saved(BY_HAND);
    let mut file = ProjectFile::open(&path).unwrap();
    changed(&mut file, |it| {
        drop(it.decisions.get_mut("A").unwrap().values.insert("width".into(), Some(Datum::whole(950))))
    });
    file.save().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), BY_HAND.replace("900", "950"));

    changed(&mut file, |it| {
        it.decisions.remove("B");
        it.decisions.insert("A".into(), Decision::default().with("fire", "EI30"));
        it.decisions.insert("C".into(), Decision::exclusion().with("finish", "steel"));
        it.decisions.insert("D".into(), Decision::default().with("Door.finish", "oak"));
        it.families = vec![path.with_file_name("other.family")];
    });
    file.save().unwrap();
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(ProjectFile::open(&path).unwrap().description(), file.description(), "{text}");
    for comment in BY_HAND.lines().filter_map(|line| Some(&line[line.find('#')?..])) {
        assert_eq!(text.matches(comment).count(), 1, "{comment} in\n{text}");
    }
}

#[test]
fn a_copy_keeps_its_comments_and_its_files() {
    let (folder, path) = saved(BY_HAND);
    fs::create_dir(folder.path().join("models")).unwrap();
    let copy = folder.path().join("models/copy.mortise");
    ProjectFile::open(&path).unwrap().copy(&copy).unwrap().save().unwrap();
    let text = fs::read_to_string(copy).unwrap();
    assert!(
        text.contains("model = \"house.ifc\"   # exported on Fridays") && text.contains("\"../door.family\""),
        "{text}"
    );
}

#[cfg(unix)]
#[test]
fn a_linked_folder_keeps_its_name() {
    let (folder, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(elsewhere.path(), folder.path().join("latest")).unwrap();
    let mut description = Description::default();
    description.model = folder.path().join("latest/house.ifc");
    let path = folder.path().join("p.mortise");
    ProjectFile::new(&path, description).unwrap().save().unwrap();
    assert!(fs::read_to_string(path).unwrap().contains("model = \"latest/house.ifc\""));
}

#[test]
fn a_file_from_windows_means_the_same_and_keeps_its_line_ends() {
    let (_folder, path) = saved(BY_HAND);
    let clean = ProjectFile::open(&path).unwrap().description().clone();
    let windows =
        format!("\u{feff}{}", BY_HAND.replace("\"models/house.ifc\"", r"'.\models\house.ifc'").replace('\n', "\r\n"));
    for bytes in [windows.encode_utf16().flat_map(u16::to_le_bytes).collect(), windows.into_bytes()] {
        fs::write(&path, bytes).unwrap();
        let mut file = ProjectFile::open(&path).unwrap();
        assert_eq!(file.description(), &clean);
        changed(&mut file, |it| drop(it.decisions.insert("D".into(), Decision::exclusion())));
        file.save().unwrap();
        let text = fs::read_to_string(&path).unwrap();
        assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
    }
}

#[test]
fn a_file_that_somebody_has_changed_or_made_is_not_replaced() {
    let (folder, path) = saved(BY_HAND);
    let mut file = ProjectFile::open(&path).unwrap();
    let mut new = ProjectFile::new(folder.path().join("new.mortise"), file.description().clone());
    assert!(new.is_err(), "the folder of its model does not exist");
    fs::create_dir(folder.path().join("models")).unwrap();
    new = ProjectFile::new(folder.path().join("new.mortise"), file.description().clone());
    let theirs = BY_HAND.replace("900", "901");
    for file in [&mut file, &mut new.unwrap()] {
        fs::write(file.path(), &theirs).unwrap();
        assert!(!file.is_current() && file.save().is_err());
        assert_eq!(fs::read_to_string(file.path()).unwrap(), theirs);
    }
}

#[test]
fn faults_name_their_place_and_cause() {
    for (old, new, line, words) in [
        ("families = [", "requirments = []\nfamilies = [", 4, "did you mean `requirements`?"),
        ("version = 1", "version = 2", 2, "a newer release"),
        ("set.width = 900", "width = 900", 11, "write `set.width = ...`"),
        ("set.width = 900", "set.width = [900]", 11, "must be a text, a number"),
        ("set.width = 900", "set.width = nan", 11, "must be a text, a number"),
        ("exclude = true", "exclude = \"yes\"", 15, "true or false"),
        ("[decisions.B]", "[decisions.B$]", 14, "contains $ in quotes"),
        ("'oak'", "oak", 10, "not valid TOML"),
        ("# Not ours", "<<<<<<< HEAD", 13, "merge conflict"),
        ("version = 1", "version = 1\noutput = \"../.profile\"", 3, "ends in .ifc"),
    ] {
        let (_folder, path) = saved(BY_HAND.replace(old, new));
        let faults = ProjectFile::open(&path).unwrap_err();
        let fault = faults.first();
        assert!(fault.sentence().contains(words) && fault.column().is_some(), "{new}: {fault}");
        assert_eq!((fault.file(), fault.line()), (path.to_str(), Some(line)), "{new}");
    }
}

#[test]
fn input_past_the_limits_is_refused() {
    let nested = format!("version = 1\nset = {}", "{ a = ".repeat(100_000));
    let dotted = format!("version = 1\nset.{} = 1", vec!["a"; 100_000].join("."));
    for (text, cause) in [(nested, "not valid TOML"), (dotted, "not valid TOML"), ("#".repeat(17 << 20), "16 MiB")] {
        let (_folder, path) = saved(text);
        assert!(ProjectFile::open(&path).unwrap_err().first().message().contains(cause));
    }
}
