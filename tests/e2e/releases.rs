//! What earlier releases have written and answered, in `tests/release`, holds for this build too.

#[path = "../release/0.1/program.rs"]
mod program_of_0_1;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::back_ends::Bench;
use crate::support::{Folder, finish, root};

/// Sentences, times, and the rules of a reason, of which several sets can be minimal.
const FREE_KEYS: [&str; 11] = [
    "reasons",
    "reason",
    "notes",
    "note",
    "message",
    "clashes",
    "origins",
    "rules",
    "added_at",
    "recorded_at",
    "state_since",
];

fn releases() -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join("tests/release")).expect("the samples").flatten();
    let folders: Vec<_> = entries.map(|entry| entry.path()).filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    folders
}

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).expect("a folder");
    for entry in std::fs::read_dir(from).expect("the samples").flatten() {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy(&from, &to);
        } else {
            std::fs::copy(from, to).expect("a copy");
        }
    }
}

/// Where `new` first fails to say all that `old` does. Unless `is_exact`, only keys and types count.
fn first_break(old: &Value, new: &Value, is_exact: bool) -> Option<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, old)| {
            let is_exact = is_exact && !FREE_KEYS.contains(&&**key);
            let rest = new.get(key).map_or(Some(" is missing".into()), |new| first_break(old, new, is_exact))?;
            Some(format!(".{key}{rest}"))
        }),
        (Value::Array(old), Value::Array(new)) if !is_exact || old.len() == new.len() => {
            let mut pairs = old.iter().zip(new).enumerate();
            pairs.find_map(|(at, (old, new))| Some(format!("[{at}]{}", first_break(old, new, is_exact)?)))
        }
        _ if !is_exact && std::mem::discriminant(old) == std::mem::discriminant(new) => None,
        _ => (old != new).then(|| format!(" was {old} and is {new}")),
    }
}

/// Runs the recorded commands that `adapted` gives a form for, in their order.
fn replay(folder: &Folder, adapted: impl Fn(&str) -> Option<String>) {
    for line in String::from_utf8(folder.read("answers.jsonl")).expect("UTF-8").lines() {
        let old: Value = serde_json::from_str(line).expect("JSON");
        let Some(arguments) = adapted(old["arguments"].as_str().expect("arguments")) else { continue };
        let requests = std::fs::File::open(folder.path("requests.jsonl")).expect("the requests");
        let ran = finish(folder.command(&format!("{arguments} --json")).stdin(requests));
        assert_eq!(ran.status, old["status"], "{arguments}: {}", ran.err);
        let replies: Value = ran.out.lines().map(|line| serde_json::from_str::<Value>(line).expect("JSON")).collect();
        assert_eq!(first_break(&old["replies"], &replies, old["kept"] == "values"), None, "{arguments}");
    }
}

#[test]
fn stored_files_open_and_commands_give_the_same_answers() {
    for release in releases() {
        let folder = Folder::new();
        copy(&release, &folder.path(""));
        replay(&folder, |arguments| Some(arguments.to_owned()));
        // The types of release 0.1 gain a mark, and a model number where they had their family's title.
        let products = |model: &str| {
            let all = folder.run(&format!("elements {model} --json")).elements();
            Vec::from_iter(
                all.iter()
                    .map(|it| (it["global_id"].clone(), it["properties"]["Mortise_Product"]["Fingerprint"].clone())),
            )
        };
        assert!(
            products("again.ifc") == products("configured.ifc")
                && products("again.ifc").iter().any(|it| it.1.is_string())
        );
    }
}

#[test]
fn a_store_on_a_server_opens_too() {
    for release in releases() {
        let Some(Bench { folder, store }) = Bench::postgres() else { return };
        copy(&release, &folder.path(""));
        let mut psql = Command::new("psql");
        let restored =
            finish(psql.args(["-qX1", "-v", "ON_ERROR_STOP=1", &store, "-f"]).arg(folder.path("products.sql")));
        assert_eq!(restored.status, 0, "{}", restored.err);
        replay(&folder, |arguments| arguments.contains("--store").then(|| arguments.replace("products.db", &store)));
    }
}

#[test]
fn parts_keep_their_numbers_and_lists_their_columns() {
    let bench = Bench { store: "products.db".into(), ..Bench::sqlite() };
    copy(&root().join("tests/release/0.1"), &bench.folder.path(""));
    bench.json("export --to csv --project orders -o again");
    for name in ["parts.csv", "bom.csv"] {
        let [old, new] = ["export", "again"].map(|folder| {
            let text = bench.text(&format!("{folder}/{name}"));
            text.lines().map(|line| line.split(',').map(String::from).collect()).collect::<Vec<Vec<_>>>()
        });
        let kept: Vec<_> = old[0].iter().map(|heading| new[0].iter().position(|it| it == heading).unwrap()).collect();
        let new: Vec<Vec<_>> = new.iter().map(|row| kept.iter().map(|at| row[*at].clone()).collect()).collect();
        assert_eq!(old, new, "{name}");
    }
    let unfilled = ["variants WHERE content_sha256 IS NULL", "elements WHERE variant_id IS NOT NULL AND price IS NULL"];
    assert_eq!(bench.counts(unfilled), [0, 0]);
}

#[test]
fn programs_compile_and_run() {
    let folder = Folder::new();
    copy(&root().join("tests/release/0.1"), &folder.path(""));
    program_of_0_1::run(&folder.path("")).unwrap();
}

#[test]
fn a_changed_value_or_a_missing_key_is_a_break_but_a_new_key_is_not() {
    let old = serde_json::json!({"a": [1], "notes": ["x"]});
    let compare = |new: &str| first_break(&old, &serde_json::from_str(new).unwrap(), true);
    assert_eq!(compare(r#"{"a": [1], "notes": ["y", "z"], "b": 2}"#), None);
    assert_eq!(compare(r#"{"a": [2], "notes": []}"#).unwrap(), ".a[0] was 1 and is 2");
    assert_eq!(compare(r#"{"a": [1]}"#).unwrap(), ".notes is missing");
}

#[test]
fn what_a_later_release_has_written_is_left_alone() {
    let folder = Folder::new();
    copy(&root().join("tests/release/0.1"), &folder.path(""));
    folder.edit("configured.ifc", "'Format',$,IFCINTEGER(1)", "'Format',$,IFCINTEGER(999)");
    let ran = folder.run("configure configured.ifc --family door.family --set finish=oak -o out.ifc");
    assert!(ran.status == 1 && ran.out.contains("a newer release of Mortise"), "{}", ran.out);
    assert!(folder.read("out.ifc") == folder.read("configured.ifc"));
    folder.edit("export/manifest.json", "\"version\": 1", "\"version\": 999");
    let ran = folder.run("export --store products.db --to csv -o export");
    assert!(ran.status == 2 && ran.err.contains("a newer release"), "{}", ran.err);
}

#[test]
fn a_stored_family_is_known_in_other_bytes() {
    let bench = Bench::sqlite();
    bench.json("store add gate.family");
    let triggers = bench.rows("SELECT name FROM sqlite_master WHERE type = 'trigger' AND tbl_name = 'families'");
    triggers.iter().for_each(|name| drop(bench.rows(&format!("DROP TRIGGER {name}"))));
    bench.rows("UPDATE families SET sha256 = 'other', step = REPLACE(step, 'DATA;', 'DATA; /* otherwise */')");
    assert_eq!(bench.json("store add gate.family")["families"][0]["status"], "known");
}
