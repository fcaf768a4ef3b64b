//! What new versions of a family do to stored variants, on both kinds of store.

use serde_json::Value;

use crate::back_ends::{Bench, column, on_both, refused, table};

on_both!(
    another_bill_is_another_revision,
    a_new_price_is_no_revision,
    a_draft_keeps_its_bill_for_its_orders,
    orders_of_one_variant_keep_their_own_prices,
    an_order_keeps_its_date,
    an_obsolete_order_is_unmet_and_the_rest_is_released,
    an_obsolete_element_is_unmet_in_every_output,
    what_becomes_private_is_hidden_for_older_versions,
    where_used_knows_every_exported_number,
    the_migration_splits_what_release_0_1_merged,
);

const HATCH: &str = r#"family Hatch version "1" {
  requirement width : 600..1200 mm
  component Seal "Lip seal" { code = "S-1", rate = 2 EUR/m, supplier = "Hidden Ltd" }
  part seal : Seal[1]
  let price = 100 EUR
  article "H-{width}"
}"#;

const ONE: &str = "order,width\nA,900\n";

/// Version 2, with some text replaced.
fn second(old: &str, new: &str) -> String {
    assert!(HATCH.contains(old));
    HATCH.replace("\"1\"", "\"2\"").replace(old, new)
}

fn impact(bench: &Bench, family: &str) -> Value {
    bench.folder.write("next.family", family);
    bench.json("store impact next.family")["variants"].clone()
}

fn codes(catalogue: &Value) -> Vec<&str> {
    let parts = catalogue["parts"].as_array().expect("the parts");
    parts.iter().filter_map(|part| part["attributes"]["code"].as_str()).collect()
}

fn another_bill_is_another_revision(bench: &Bench) {
    let first = table(&bench.batch(HATCH, "a", ONE)["orders"], "part_number").remove(0);
    bench.json("store release --run 1");
    let next = second("S-1", "S-2").replace("100 EUR", "110 EUR");
    let expected = "revised|seal: code from S-1 to S-2|100.0|110.0|EUR";
    assert_eq!(table(&impact(bench, &next), "effect reasons old_price new_price currency"), [expected]);
    assert_eq!(table(&impact(bench, &second("Lip seal", "Tube seal")), "effect"), ["revised"]);

    let done = bench.batch(&next, "b", ONE);
    assert_eq!(table(&done["orders"], "part_number revision"), [format!("{first}-r2|2")]);
    assert!(done["notes"][0].as_str().is_some_and(|note| note.contains("revision 2")));
    let products = [format!("{first}|1|null|released|1"), format!("{first}-r2|2|{first}|draft|2")];
    assert_eq!(table(&bench.catalogue("")["products"], "part revision predecessor state family_version"), products);
    for (project, code, order) in [("a", "S-1", "1|100.0"), ("b", "S-2", "2|110.0")] {
        let catalogue = bench.catalogue(&format!("--project {project}"));
        assert_eq!(codes(&catalogue), [code]);
        assert_eq!(table(&catalogue["orders"], "revision price"), [order]);
    }
    // The first version still gives the first revision.
    assert_eq!(table(&bench.batch(HATCH, "c", ONE)["orders"], "part_number"), [&*first]);
    let shown = bench.json(&format!("store show variant {first}-r2"));
    assert_eq!(table(&shown["variant"], "revision predecessor"), [format!("2|{first}")]);
    refused(bench, "store release H-900", "revisions");

    bench.json("export --to ap242-xml --project b -o xml");
    assert!(bench.text("xml/parts.stpx").contains("<Id id=\"2\"/>"));
    assert_eq!(bench.json("export --to ap214 -o step")["files"].as_array().map(Vec::len), Some(2));
}

fn a_new_price_is_no_revision(bench: &Bench) {
    bench.batch(HATCH, "a", ONE);
    bench.json("store release --run 1");
    let before = bench.catalogue("--changed");
    let next = second("100 EUR", "120 EUR").replace("2 EUR/m", "3 EUR/m");
    assert_eq!(table(&impact(bench, &next), "effect old_price new_price"), ["repriced|100.0|120.0"]);

    // The same quantity, at another price.
    bench.batch(&next, "a", ONE);
    let after = bench.catalogue("--changed");
    assert_eq!(table(&after["parts"], "number"), table(&before["parts"], "number"));
    assert_eq!(after["products"][0]["computed"]["price"], 120);
    assert!(table(&impact(bench, &next), "effect").is_empty());

    bench.batch(HATCH, "b", ONE);
    bench.json("export --to csv --project b -o lists");
    assert!(bench.text("lists/parts.csv").contains(",released,Hatch,1,1,100.00,EUR,pcs,1,,"));
    bench.json("export --to csv -o lists");
    let orders = bench.text("lists/orders.csv");
    assert!(orders.contains(",1,1,2,120.00,EUR\nb,A,") && orders.ends_with(",1,1,1,100.00,EUR\n"), "{orders}");
}

fn a_draft_keeps_its_bill_for_its_orders(bench: &Bench) {
    bench.batch(HATCH, "a", ONE);
    bench.batch(&second("S-1", "S-2"), "b", ONE);
    assert_eq!(codes(&bench.catalogue("--project a")), ["S-1"]);
    assert_eq!(codes(&bench.catalogue("--project b")), ["S-2"]);
}

fn orders_of_one_variant_keep_their_own_prices(bench: &Bench) {
    let price = "order customer : one of { list, dealer } default list\n  let price = if customer = dealer then 80 EUR else 100 EUR";
    let rate = "if customer = dealer then 1 EUR/m else 2 EUR/m";
    let family = HATCH.replace("let price = 100 EUR", price).replace("2 EUR/m", rate);
    bench.batch(&family, "a", "order,width,customer\nA,900,dealer\nB,900,list\n");
    assert_eq!(bench.counts(["variants", "variant_values WHERE name = 'customer'"]), [1, 0]);
    let stored = bench.rows("SELECT price, order_values FROM current_elements ORDER BY element_no");
    assert_eq!(stored, [r#"80|{"customer":"dealer"}"#, r#"100|{"customer":"list"}"#]);
    let catalogue = bench.catalogue("");
    let orders = [r#"A|80.0|{"customer":"dealer"}"#, r#"B|100.0|{"customer":"list"}"#];
    assert_eq!(table(&catalogue["orders"], "id price values"), orders);
    let about_parts = format!("{}{}", catalogue["parts"], catalogue["products"]);
    assert!(["customer", "price", "rate"].iter().all(|name| !about_parts.contains(name)), "{about_parts}");

    let next = family.replace("\"1\"", "\"2\"");
    assert_eq!(table(&impact(bench, &next.replace("100 EUR", "105 EUR")), "effect new_price"), ["repriced|105.0"]);
    // A product stays valid without its customer group, and with a new question about the order.
    assert!(table(&impact(bench, &next.replace("dealer", "trade")), "effect").iter().all(|it| it == "repriced"));
    assert!(
        table(&impact(bench, &next.replace("let price", "order rush : optional default false\n  let price")), "effect")
            .is_empty()
    );
}

fn an_order_keeps_its_date(bench: &Bench) {
    let dated = "order day : date 2027-01-01..2027-12-31 default 2027-01-01
                 let price = if day < 2027-07-01 then 100 EUR else 104 EUR";
    bench.batch(&HATCH.replace("let price = 100 EUR", dated), "a", "order,width,day\nA,900,2027-08-15\n");
    assert_eq!(bench.rows("SELECT order_values FROM elements"), [r#"{"day":"2027-08-15"}"#]);
    bench.json("export --to csv -o lists");
    let orders = bench.text("lists/orders.csv");
    assert!(orders.contains(",currency,day\n") && orders.ends_with(",104.00,EUR,2027-08-15\n"), "{orders}");
}

fn an_obsolete_order_is_unmet_and_the_rest_is_released(bench: &Bench) {
    let two = "order,width\nA,900\nB,950\n";
    bench.batch(HATCH, "a", two);
    bench.json("store obsolete H-900");
    assert_eq!(column(&bench.json("store release --run 1"), "state"), ["obsolete", "released"]);

    let ran = bench.run("solve a.family --batch a.csv -o results.csv --json");
    assert_eq!((ran.status, table(&ran.json()["orders"], "status")), (1, vec!["unmet".into(), "configured".into()]));
    assert!(bench.text("results.csv").contains("is obsolete"));
    assert_eq!(bench.counts(["current_elements WHERE status = 'unmet' AND reasons LIKE '%H-900-%obsolete%'"]), [1]);
    // The next revision can be ordered.
    assert_eq!(table(&bench.batch(&second("S-1", "S-2"), "b", ONE)["orders"], "status revision"), ["configured|2"]);
}

fn an_obsolete_element_is_unmet_in_every_output(bench: &Bench) {
    let command = "configure house.ifc --family door.family -o out.ifc --report report.html --json";
    let configured = |elements: Vec<Value>| elements.into_iter().filter(|it| it["status"] == "configured").collect();
    let before: Vec<Value> = configured(bench.run(command).elements());
    let number = bench.rows("SELECT part_number FROM variants WHERE variant_id = 1").remove(0);
    let [users] = bench.counts(["elements WHERE variant_id = 1"]);
    bench.json(&format!("store obsolete {number}"));

    let ran = bench.run(command);
    assert_eq!(configured(ran.elements()).len(), before.len() - users as usize, "{}", ran.err);
    let element = ran.elements().into_iter().find(|it| it["global_id"] == before[0]["global_id"]).expect("the element");
    assert!(element["status"] == "unmet" && element["reasons"].to_string().contains(&number), "{element}");
    assert!(bench.text("report.html").contains("is obsolete"));
    let fingerprint = bench.rows("SELECT fingerprint FROM variants WHERE variant_id = 1").remove(0);
    assert!(!bench.text("out.ifc").contains(&fingerprint));
    assert!(column(&bench.json("store release --run 2"), "state").iter().all(|state| state == "released"));
}

fn what_becomes_private_is_hidden_for_older_versions(bench: &Bench) {
    let discreet = second("let price", "private supplier\n  let price").replace("part seal", "part gasket");
    bench.batch(HATCH, "a", ONE);
    bench.json("store release --run 1");
    assert!(bench.catalogue("--changed").to_string().contains("Hidden"));
    bench.folder.write("next.family", discreet);
    bench.json("store add next.family");
    // An older version that is stored last does not count as the newest.
    bench.batch(&HATCH.replace("\"1\"", "\"0.9\""), "b", "order,width\nB,950\n");
    assert_eq!(table(&bench.catalogue("--changed")["products"], "article"), ["H-900", "H-950"]);
    for format in ["json", "csv", "ap242-xml", "ap214"] {
        for file in bench.json(&format!("export --to {format} -o out"))["files"].as_array().expect("the files") {
            let text = bench.text(&format!("out/{}", file.as_str().expect("a name")));
            assert!(!text.contains("Hidden") && !text.contains("supplier"), "{file}");
        }
    }
}

fn where_used_knows_every_exported_number(bench: &Bench) {
    bench.json(&bench.orders("gates", [900]));
    bench.batch(HATCH, "a", ONE);
    let mut numbers = table(&bench.catalogue("")["parts"], "number");
    bench.batch(&second("let price", "private supplier\n  let price"), "b", "order,width\nB,950\n");
    numbers.extend(table(&bench.catalogue("")["parts"], "number"));
    for number in numbers {
        let projects = column(&bench.json(&format!("store where-used {number}")), "project");
        let is_gate = number.starts_with('G');
        assert!(!projects.is_empty() && projects.iter().all(|it| (it == "gates") == is_gate), "{number}: {projects:?}");
    }
    assert!(column(&bench.json("store where-used Hatch-Seal-0123456789abcdef"), "project").is_empty());
}

/// Release 0.1 gave the orders of both versions the one released variant, and exported the old seal for both.
fn the_migration_splits_what_release_0_1_merged(bench: &Bench) {
    let today = Bench::sqlite();
    today.batch(HATCH, "a", ONE);
    today.json("store release --run 1");
    today.batch(&second("S-1", "S-2").replace("100 EUR", "110 EUR"), "b", ONE);
    bench.rows("CREATE TABLE mortise_migrations (version BIGINT PRIMARY KEY, applied_at TEXT NOT NULL)");
    bench.rows("INSERT INTO mortise_migrations VALUES (1, '2026-01-01T00:00:00Z')");
    let schema = include_str!("../../plugins/store/migrations/0001_products.sql");
    schema.split_inclusive(";\n").for_each(|statement| drop(bench.rows(statement)));
    let element =
        "run_id, element_no, global_id, class, name, storey, width_mm, height_mm, quantity, family_id, list_id";
    for (table, columns, rows) in [
        ("families", "family_id, name, version, revision, title, manufacturer, added_at, sha256, private, step", ""),
        (
            "variants",
            "variant_id, part_number, fingerprint, article, family_id, state, state_since",
            "WHERE variant_id = 1",
        ),
        ("variant_values", "variant_id, value_no, name, value, number, unit", "WHERE variant_id = 1"),
        (
            "requirement_lists",
            "list_id, family_id, derived_from, previous_id, version_no, project, subject, sha256",
            "",
        ),
        ("runs", "run_id, project, recorded_at, model_name, model_sha256", ""),
        ("elements", &format!("{element}, status, 1, NULL, NULL, NULL, from_run_id, from_element_no"), ""),
    ] {
        let literals: Vec<_> = columns.split(", ").map(|column| format!("quote({column})")).collect();
        for row in today.rows(&format!("SELECT {} FROM {table} {rows}", literals.join(" || ',' || "))) {
            bench.rows(&format!("INSERT INTO {table} VALUES ({row})"));
        }
    }
    assert_eq!(bench.catalogue(""), today.catalogue(""));
    assert_eq!(bench.rows("SELECT variant_id, price FROM current_elements ORDER BY 1"), ["1|100", "2|110"]);
}
