//! The SQLite store, through its public interface and its tables.

#![allow(clippy::unwrap_used, reason = "a test's helpers fail the test by panicking")]

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Barrier};

use mortise_host::{Outcome, Run, Status, Store};
use mortise_model::{Datum, Family, Number, Pattern, Quantity, Requirement, RequirementList, Unit, ValueId, VarId};
use mortise_store::Sqlite;
use rusqlite::Connection;
use rusqlite::types::Value;
use tempfile::TempDir;

const HASH: &str = "5f70bf18a086007016e948b04aed3b82103a36bea41755b6cddfaf10ace3c6ef";
const MANUAL: &str = include_str!("../../../docs/store.md");

/// Two doors with the same variant, and one that is unmet.
fn run(closer_price: u32) -> Run {
    let source = format!(
        r#"family Door version "1" {{
          requirement width : 600..1200 mm
          requirement fire : bool
          working module leaf {{
            instance L40 "Solid leaf" {{ price = 100 EUR }}
            working module closer {{ instance C5 {{ price = {closer_price} EUR }} }}
          }}
          auxiliary module seal when fire {{ instance S1 {{ price = 5 EUR }} }}
          component Hinge {{ price = 2.5 EUR }}
          part hinges : Hinge[2..4]
          let price = total(price)
          let third : mm = width / 3
          article "D-{{width}}"
        }}"#
    );
    let family = Family::parse(&source, "door.family").unwrap();
    let choice = [Some(200), Some(0), Some(0), Some(0), None, Some(1)].map(|value| value.map(ValueId));
    let configured = Status::Configured { variant: Arc::new(family.check(&choice).unwrap()), optimal: true };
    let length = |number, unit| Some(Quantity::new(Number::whole(number), Unit::parse(unit).unwrap()));
    let ask = |id, accepts| Requirement { variable: VarId(id), accepts: vec![accepts], origin: "--set".into() };
    let requirements =
        vec![ask(0, Pattern::Between(length(800, "mm"), length(1, "m"))), ask(1, Pattern::Is(Datum::Bool(false)))];
    let first = Outcome {
        global_id: "first".into(),
        class: "IfcDoor".into(),
        name: Some("Tür'); DROP TABLE runs; --".into()),
        storey: Some("Ground".into()),
        width_mm: Some(800.0),
        height_mm: None,
        family: 0,
        requirements: RequirementList::from_iter(requirements),
        clashes: Vec::new(),
        change: None,
        status: configured,
        reasons: Vec::new(),
        notes: vec!["The hand was assumed".into()],
    };
    let second = Outcome { global_id: "second".into(), notes: Vec::new(), ..first.clone() };
    let third = Outcome {
        global_id: "third".into(),
        status: Status::Unmet,
        reasons: vec!["Too wide".into()],
        ..second.clone()
    };
    Run {
        model_name: "house.ifc".into(),
        findings: Vec::new(),
        families: vec![family],
        elements: vec![first, second, third],
    }
}

fn place() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("products.db");
    (folder, path)
}

fn recorded() -> (TempDir, PathBuf) {
    let (folder, path) = place();
    assert_eq!(Sqlite::at(&path).record(&run(40), HASH), Ok(1));
    (folder, path)
}

fn rows(path: &Path, query: &str) -> Vec<String> {
    let connection = Connection::open(path).unwrap();
    let mut statement = connection.prepare(query).unwrap();
    let columns = statement.column_count();
    let shown = |value| match value {
        Value::Integer(number) => number.to_string(),
        Value::Real(number) => number.to_string(),
        Value::Text(text) => text,
        _ => "-".into(),
    };
    let row = |row: &rusqlite::Row| Ok((0..columns).map(|at| shown(row.get_unwrap(at))).collect::<Vec<_>>().join("|"));
    statement.query_map([], row).unwrap().map(Result::unwrap).collect()
}

#[test]
fn a_run_is_recorded_in_full() {
    let (folder, path) = recorded();
    let rows = |query| rows(&path, query);
    let runs = rows("SELECT model_name, model_sha256, recorded_at LIKE '20__-__-__T__:__:__Z' FROM runs");
    assert_eq!(runs, [format!("house.ifc|{HASH}|1")]);
    assert_eq!(rows("SELECT status, optimal FROM elements"), ["configured|1", "configured|1", "unmet|-"]);
    assert_eq!(rows("SELECT DISTINCT name, width_mm, height_mm FROM elements"), ["Tür'); DROP TABLE runs; --|800|-"]);
    assert_eq!(rows("SELECT element_no, note FROM element_notes"), ["1|The hand was assumed"]);
    assert_eq!(rows("SELECT name, wording FROM requirements WHERE element_no = 3")[1], "fire|fire = false");
    let accepted = rows("SELECT value, at_least, at_most, unit FROM accepted_values WHERE element_no = 3");
    assert_eq!(accepted, ["-|800|1000|mm", "false|-|-|-"]);
    let values =
        rows("SELECT name, value, number, unit FROM variant_values WHERE name IN ('seal', 'width') ORDER BY 1");
    assert_eq!(values, ["seal|-|-|-", "width|800|800|mm"]);
    assert_eq!(rows("SELECT name, value, unit FROM computed_values ORDER BY 1"), ["price|147.5|EUR", "third|800/3|mm"]);
    let bill = rows(
        "SELECT parent_line_no, item, title, quantity, value FROM bill_lines JOIN bill_properties USING (line_no)",
    );
    assert_eq!(bill, ["-|L40|Solid leaf|1|100", "1|C5|-|1|40", "-|Hinge|-|3|2.5"]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_variant_is_kept_once_but_each_run_keeps_its_prices() {
    let (_folder, path) = recorded();
    assert_eq!(Sqlite::at(&path).record(&run(50), HASH), Ok(2));
    assert_eq!(rows(&path, "SELECT article FROM variants"), ["D-800"]);
    let query = "SELECT DISTINCT run_id, value FROM elements JOIN computed_values c USING (family_id, fingerprint)";
    assert_eq!(rows(&path, &format!("{query} WHERE c.name = 'price' ORDER BY 1")), ["1|147.5", "2|157.5"]);
}

#[test]
fn the_manuals_queries_give_what_it_says() {
    let (_folder, path) = recorded();
    let queries = MANUAL.split("```sql").skip(1).map(|block| block.split("```").next().unwrap());
    let expected = [
        &["Ground|first|D-800", "Ground|second|D-800"][..],
        &["D-800|2|295|EUR"],
        &["closer|C5|2", "hinges|Hinge|6", "leaf|L40|2"],
        &["third|Too wide"],
        &["1|house.ifc|first", "1|house.ifc|second"],
    ];
    assert_eq!(queries.map(|query| rows(&path, query)).collect::<Vec<_>>(), expected);
}

#[test]
fn the_manual_names_every_table_and_column() {
    let (_folder, path) = recorded();
    for table in rows(&path, "SELECT name FROM sqlite_schema WHERE type = 'table'") {
        let line = MANUAL.lines().find(|line| line.starts_with(&format!("| `{table}` |"))).expect(&table);
        for column in rows(&path, &format!("SELECT name FROM pragma_table_info('{table}')")) {
            assert!(line.contains(&format!("`{column}`")), "{table}.{column}");
        }
    }
}

#[test]
fn a_failed_run_leaves_no_trace() {
    let mut broken = run(40);
    broken.elements[2].family = 7;
    let (folder, path) = place();
    assert!(Sqlite::at(&path).record(&broken, HASH).is_err());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);

    let (_folder, path) = recorded();
    let before = fs::read(&path).unwrap();
    assert!(Sqlite::at(&path).record(&broken, HASH).is_err());
    assert_eq!(fs::read(&path).unwrap(), before);
}

#[test]
fn what_is_not_our_store_is_refused_untouched() {
    let refused = |path: &Path, cause| {
        let before = fs::read(path).ok();
        let fault = Sqlite::at(path).record(&run(40), HASH).unwrap_err();
        assert!(fault.message().contains(cause) && fault.file() == path.to_str(), "{fault}");
        assert_eq!(fs::read(path).ok(), before);
    };
    let (folder, path) = recorded();
    let store = fs::read(&path).unwrap();
    rows(&path, "INSERT INTO mortise_migrations VALUES (99, '')");
    refused(&path, "schema version 99");
    fs::write(&path, &store[..store.len() / 2]).unwrap();
    refused(&path, "damaged");
    for content in ["x".into(), "no database\n".repeat(50)] {
        fs::write(&path, content).unwrap();
        refused(&path, "not an SQLite database");
    }
    for mode in ["delete", "wal"] {
        let foreign = folder.path().join(mode);
        rows(&foreign, &format!("PRAGMA journal_mode = {mode}"));
        rows(&foreign, "CREATE TABLE runs (miles REAL)");
        refused(&foreign, "another program");
    }
    refused(folder.path(), "a folder");
    refused(&folder.path().join("missing/products.db"), "folder does not exist");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn an_empty_file_becomes_a_store() {
    let (_folder, path) = place();
    fs::write(&path, "").unwrap();
    assert_eq!(Sqlite::at(&path).record(&run(40), HASH), Ok(1));
}

#[test]
fn writers_that_start_together_lose_nothing() {
    let ((_folder, path), start, run) = (place(), Barrier::new(4), run(40));
    let write = || {
        start.wait();
        [(); 3].map(|()| Sqlite::at(&path).record(&run, HASH).unwrap())
    };
    let numbers = std::thread::scope(|scope| [(); 4].map(|()| scope.spawn(write)).map(|writer| writer.join().unwrap()));
    let mut numbers = numbers.concat();
    numbers.sort_unstable();
    assert_eq!(numbers, Vec::from_iter(1..=12));
    assert_eq!(rows(&path, "SELECT COUNT(*), COUNT(DISTINCT fingerprint) FROM elements"), ["36|1"]);
}
