//! One set of tests for both kinds of store.

use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::back_ends::{Bench, column, on_both, refused};

on_both!(
    part_numbers_follow_variants,
    bills_have_levels,
    family_versions_never_change,
    lists_are_derived_and_versioned,
    a_released_variant_cannot_change,
    questions_are_answered,
    four_writers_lose_nothing,
    a_killed_writer_leaves_nothing,
    an_older_store_is_migrated,
    newer_and_foreign_databases_are_refused_untouched,
    the_manuals_queries_run,
    exports_are_limited_to_a_project_or_to_changes,
);

fn part_numbers_follow_variants(bench: &Bench) {
    bench.json(&bench.orders("a", [900, 901, 900]));
    bench.json(&bench.orders("b", [901]));
    let numbers =
        bench.rows("SELECT part_number FROM elements JOIN variants USING (variant_id) ORDER BY run_id, element_no");
    assert!(numbers[0] == numbers[2] && numbers[1] == numbers[3] && numbers[0] != numbers[1], "{numbers:?}");
    assert_eq!(bench.rows("SELECT article FROM variants"), ["G-L1", "G-L1"]);
    let elsewhere = Bench::sqlite();
    elsewhere.json(&elsewhere.orders("c", [901]));
    assert_eq!(elsewhere.rows("SELECT part_number FROM variants"), [&*numbers[1]]);
}

fn bills_have_levels(bench: &Bench) {
    bench.json(&bench.orders("a", [1200]));
    let lines = bench.rows("SELECT line_no, parent_line_no, item, quantity FROM bill_lines ORDER BY line_no");
    assert_eq!(lines, ["1||L2|1", "2|1|C5|1", "3||Hinge|3"]);
    assert_eq!(bench.json("store show variant G-L2")["variant"][0]["state"], "draft");
}

fn family_versions_never_change(bench: &Bench) {
    assert_eq!(column(&bench.json("store add gate.family"), "status"), ["added"]);
    assert_eq!(column(&bench.json("store add gate.family"), "status"), ["known"]);
    bench.folder.edit("gate.family", "100 EUR", "110 EUR");
    refused(bench, "store add window.family gate.family", "Gate");
    assert_eq!(bench.counts(["families"]), [1]);
    assert!(bench.run(&bench.orders("a", [900])).err.contains("revision"));
    assert_eq!(column(&bench.json("store list families"), "revision"), ["1", "2"]);
    assert!(bench.sql("UPDATE families SET step = ''").is_err_and(|error| error.contains("never change")));
}

fn lists_are_derived_and_versioned(bench: &Bench) {
    bench.json(&bench.orders("a", [900, 950]));
    bench.json(&bench.orders("a", [900, 990]));
    let query = "SELECT subject, version_no, derived_from, previous_id FROM requirement_lists ORDER BY list_id";
    assert_eq!(bench.rows(query), ["Gate|1||", "O1|1|1|", "O2|1|1|", "O2|2|1|3"]);
    assert_eq!(bench.rows("SELECT wording, origin FROM requirements WHERE list_id = 4"), ["width = 990 mm|cell C3"]);
}

fn a_released_variant_cannot_change(bench: &Bench) {
    bench.json(&bench.orders("a", [900, 1200]));
    assert_eq!(column(&bench.json("store release G-L1"), "state"), ["released"]);
    for statement in [
        "UPDATE variants SET article = 'X' WHERE variant_id = 1",
        "UPDATE variants SET state = 'draft' WHERE variant_id = 1",
        "UPDATE variant_values SET value = '1' WHERE variant_id = 1",
        "DELETE FROM bill_lines WHERE variant_id = 1",
        "INSERT INTO bill_lines VALUES (1, 9, NULL, 'a', 'b', NULL, 1, NULL, NULL, NULL)",
    ] {
        assert!(bench.sql(statement).is_err_and(|error| error.contains("change")), "{statement}");
    }
    bench.json("store obsolete G-L1");
    refused(bench, "store release G-L1", "obsolete");
    refused(bench, "store release G-L9", "G-L9");
    assert_eq!(column(&bench.json("store list variants"), "state"), ["obsolete", "draft"]);
}

fn questions_are_answered(bench: &Bench) {
    bench.json(&bench.orders("a", [900, 1200, 700]));
    bench.json(&bench.orders("a", [900, 950]));
    bench.json(&bench.orders("b", [1500]));
    assert_eq!(column(&bench.json("store compare 1 2"), "change"), ["changed", "removed"]);
    assert_eq!(column(&bench.json("store where-used leaf=L2"), "project"), ["b"]);
    assert_eq!(column(&bench.json("store where-used L2 --history"), "project"), ["a", "b"]);
    assert_eq!(column(&bench.json("store where-used C5"), "global_id"), ["O1", "O2", "O1"]);
    assert!(column(&bench.json("store impact gate.family"), "part_number").is_empty());
    bench.folder.edit("gate.family", "most = 2600 mm", "most = 1400 mm");
    let impact = bench.run("store impact gate.family");
    assert_eq!((impact.status, impact.out.matches("The leaf must be wide enough").count()), (1, 1), "{}", impact.out);
}

fn four_writers_lose_nothing(bench: &Bench) {
    let start = |n: u32| {
        bench.command(&bench.orders(&format!("p{n}"), 900 + 20 * n..940 + 20 * n)).stdout(Stdio::null()).spawn()
    };
    for writer in [0, 1, 2, 3].map(start) {
        assert!(writer.and_then(|mut writer| writer.wait()).is_ok_and(|status| status.success()));
    }
    assert_eq!(bench.counts(["families", "runs", "elements", "variants", "bill_lines"]), [1, 4, 160, 100, 300]);
}

fn a_killed_writer_leaves_nothing(bench: &Bench) {
    bench.json(&bench.orders("a", [900]));
    // Each holds the writer after it has written rows and before it commits.
    let reader = (!bench.is_server()).then(|| {
        let reader = rusqlite::Connection::open(bench.folder.path(&bench.store)).expect("the store");
        reader.execute_batch("BEGIN").expect("a transaction");
        reader.query_row("SELECT COUNT(*) FROM runs", [], |row| row.get::<_, i64>(0)).expect("a read lock");
        reader
    });
    if bench.is_server() {
        bench.rows(
            "CREATE FUNCTION nap() RETURNS trigger AS 'BEGIN PERFORM pg_sleep(3); RETURN NULL; END' LANGUAGE plpgsql;
             CREATE TRIGGER nap AFTER INSERT ON elements EXECUTE FUNCTION nap()",
        );
    }
    let is_writing = || match reader {
        Some(_) => bench.folder.path("gates.db-journal").exists(),
        None => bench.counts(["pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()"]) == [1],
    };
    let (orders, start) = (bench.orders("b", 900..950), Instant::now());
    let mut writer = bench.command(&orders).spawn().expect("the program starts");
    while !is_writing() {
        assert!(start.elapsed() < Duration::from_secs(120), "the writer never wrote");
        std::thread::sleep(Duration::from_millis(20));
    }
    writer.kill().and_then(|()| writer.wait()).expect("the writer dies");
    drop(reader);
    assert_eq!(column(&bench.json("store list runs"), "project"), ["a"]);
    assert_eq!(bench.counts(["elements", "variants", "bill_lines"]), [1, 1, 3]);
    if bench.is_server() {
        bench.rows("DROP TRIGGER nap ON elements");
    }
    bench.json(&orders);
    assert_eq!(bench.counts(["runs", "elements", "variants"]), [2, 51, 50]);
}

fn an_older_store_is_migrated(bench: &Bench) {
    let first = include_str!("../../plugins/store/migrations/0001_products.sql");
    first.split_inclusive(";\n").for_each(|statement| drop(bench.rows(statement)));
    bench.rows("CREATE TABLE mortise_migrations (version BIGINT PRIMARY KEY, applied_at TEXT NOT NULL)");
    bench.rows("INSERT INTO mortise_migrations VALUES (1, '2026-01-01T00:00:00Z')");
    bench.rows("INSERT INTO runs VALUES (1, 'old', '2026-01-01T00:00:00Z', 'old.ifc', '00')");
    assert_eq!(column(&bench.json("store list runs"), "project"), ["old"]);
    assert_eq!(bench.counts(["mortise_migrations", "exports"]), [5, 0]);
    assert_eq!(bench.json(&bench.orders("a", [900]))["run"], 2);
}

fn newer_and_foreign_databases_are_refused_untouched(bench: &Bench) {
    let orders = bench.orders("a", [900]);
    bench.rows("CREATE TABLE invoices (total BIGINT)");
    refused(bench, &orders, "another program");
    bench.rows("DROP TABLE invoices");
    bench.json(&orders);
    bench.rows("INSERT INTO mortise_migrations VALUES (99, '2030-01-01T00:00:00Z')");
    let before = bench.folder.contents();
    for arguments in [&orders, "store list", "store release --run 1", "export --to csv -o out"] {
        refused(bench, arguments, "schema version 99");
    }
    assert!(bench.folder.contents() == before && bench.counts(["runs"]) == [1]);
}

fn the_manuals_queries_run(bench: &Bench) {
    assert_eq!(bench.run("configure house.ifc --family door.family -o out.ifc").status, 1);
    let manual = include_str!("../../docs/store.md");
    let queries: Vec<_> = manual.split("```sql").skip(1).filter_map(|block| block.split("```").next()).collect();
    assert!(queries.len() > 2 && queries.iter().all(|query| !bench.rows(query).is_empty()));
    let columns = if bench.is_server() {
        "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = 'public'"
    } else {
        "SELECT t.name, c.name FROM sqlite_schema AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'"
    };
    for row in bench.rows(columns).iter().filter(|row| !row.starts_with("current_elements")) {
        let (table, column) = row.split_once('|').expect("two cells");
        let is_described =
            |line: &str| line.starts_with(&format!("| `{table}`")) && line.contains(&format!("`{column}`"));
        assert!(manual.lines().any(is_described), "the manual lacks {row}");
    }
}

fn exports_are_limited_to_a_project_or_to_changes(bench: &Bench) {
    let exported = |options: &str| bench.json(&format!("export -o out --to {options}"))["products"].clone();
    bench.json(&bench.orders("a", [900, 1200]));
    assert_eq!([exported("csv --changed"), exported("csv --changed"), exported("json --changed")], [2, 0, 2]);
    bench.json(&bench.orders("b", [700]));
    bench.json("store release G-L2");
    assert_eq!([exported("csv --changed"), exported("csv --project b"), exported("csv --state released")], [2, 1, 1]);
    refused(bench, "export --to csv -o out --project c", "project");
}

#[test]
fn a_server_is_reached_over_verified_tls() {
    let Some(plain) = Bench::postgres() else { return };
    let authority = std::env::var("MORTISE_TEST_CA").unwrap();
    let store = format!("{}?sslmode=verify-full", plain.store);
    let stranger = Bench { store: store.clone(), ..Bench::sqlite() };
    refused(&stranger, "store add gate.family", "certificate");
    let trusting = Bench { store: format!("{store}&sslrootcert={authority}"), ..Bench::sqlite() };
    trusting.json(&trusting.orders("a", [900]));
    assert_eq!(plain.counts(["variants"]), [1]);
}

#[test]
fn a_password_never_appears() {
    let Some(bench) = Bench::postgres() else { return };
    let (password, place) = bench.store.strip_prefix("postgres://mortise:").unwrap().split_once('@').unwrap();
    let stores = [
        bench.store.clone(),
        format!("{}x", bench.store),
        format!("postgres://mortise:{password}x@{place}"),
        format!("postgres://mortise:a/{password}@{place}"),
        format!("postgres://mortise:{password}#a@{place}"),
        format!("postgres://mortise@{place}x?password={password}"),
        format!("postgres:/mortise:{password}@{place}"),
        format!("mysql://mortise:{password}@{place}"),
    ];
    let orders = bench.orders("a", [900]);
    let commands = [
        &format!("{orders} --store"),
        "store list --json --store",
        "export --to json -o out --store",
        "store list",
        "check",
    ];
    for (store, command) in stores.iter().flat_map(|store| commands.map(|command| (store, command))) {
        let ran = bench.folder.run(&format!("{command} {store}"));
        let said = ran.out + &ran.err;
        assert!(!said.is_empty() && !said.contains(password), "{command}: {said}");
    }
    let written = [bench.folder.read("out/manifest.json"), bench.folder.read("out/catalogue.json")].concat();
    assert!(!String::from_utf8(written).unwrap().contains(password));
}
