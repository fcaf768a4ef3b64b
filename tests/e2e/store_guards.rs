//! What other programs cannot do to a released variant.

use crate::back_ends::{Bench, on_both};

on_both!(no_statement_changes_a_released_variant);

const GUARDED: [&str; 5] = ["families", "variants", "variant_values", "bill_lines", "computed_values"];

/// Variant 1 is released, and variant 2 is a draft.
const ANYWHERE: &[&str] = &[
    "UPDATE variants SET state = 'obsolete', family_id = 2 WHERE variant_id = 1",
    "UPDATE variants SET state = 'obsolete', priced_for = '{}' WHERE variant_id = 1",
    "UPDATE variants SET revision_no = 7 WHERE variant_id = 1",
    "UPDATE variants SET content_sha256 = NULL WHERE variant_id = 1",
    "UPDATE variants SET state_since = '' WHERE variant_id = 1",
    "UPDATE bill_lines SET variant_id = 1, line_no = line_no + 50 WHERE variant_id = 2",
    "INSERT INTO variant_values (variant_id, value_no, name) VALUES (1, 99, 'x')",
    "INSERT INTO bill_lines (variant_id, line_no, name, item, quantity) VALUES (1, 99, 'x', 'x', 1)",
    "INSERT INTO computed_values (variant_id, family_id, value_no, name) VALUES (1, 1, 99, 'price')",
    "INSERT INTO computed_values (variant_id, family_id, value_no, name) VALUES (1, 2, 99, 'price')",
    "INSERT INTO variants SELECT * FROM variants WHERE variant_id = 1 ON CONFLICT (variant_id) DO UPDATE SET state = 'draft'",
];

const IN_SQLITE: &[&str] = &[
    "UPDATE OR REPLACE variants SET variant_id = 1 WHERE variant_id = 2",
    "UPDATE OR REPLACE variants SET rowid = 1 WHERE variant_id = 2",
    "UPDATE OR REPLACE variants SET part_number = (SELECT part_number FROM variants WHERE variant_id = 1) WHERE variant_id = 2",
    "REPLACE INTO variants (variant_id, part_number, fingerprint, article, family_id, state, state_since)
     SELECT 9, part_number, 'x', 'x', 1, 'draft', '' FROM variants WHERE variant_id = 1",
    "REPLACE INTO variants (variant_id, part_number, fingerprint, article, family_id, state, state_since)
     SELECT 9, 'x', fingerprint, 'x', 1, 'draft', '' FROM variants WHERE variant_id = 1",
    "REPLACE INTO bill_lines (rowid, variant_id, line_no, name, item, quantity) VALUES (1, 2, 99, 'x', 'x', 1)",
    "REPLACE INTO families SELECT 9, name, version, 9, title, manufacturer, added_at, sha256, '', '' FROM families",
];

const IN_POSTGRES: &[&str] = &[
    "MERGE INTO variants USING (SELECT 1 AS id) AS one ON variant_id = id WHEN MATCHED THEN DELETE",
    "CREATE TEMPORARY TABLE variants (variant_id BIGINT, state TEXT);
     INSERT INTO bill_lines (variant_id, line_no, name, item, quantity) VALUES (1, 99, 'x', 'x', 1)",
];

fn no_statement_changes_a_released_variant(bench: &Bench) {
    bench.json(&bench.orders("a", [900, 1200]));
    bench.json("store release G-L1");
    bench.folder.edit("gate.family", "100 EUR", "110 EUR");
    bench.json(&bench.orders("b", [900]));
    let contents = || GUARDED.map(|table| bench.rows(&format!("SELECT * FROM {table} ORDER BY 1, 2, 3")));
    let before = contents();

    let of_tables = GUARDED.into_iter().flat_map(|table| {
        let own = match bench.is_server() {
            true => format!("TRUNCATE {table} CASCADE"),
            false => format!("REPLACE INTO {table} SELECT * FROM {table}"),
        };
        [own, format!("DELETE FROM {table}")]
    });
    let listed = ANYWHERE.iter().chain(if bench.is_server() { IN_POSTGRES } else { IN_SQLITE });
    for statement in of_tables.chain(listed.map(|it| (*it).to_owned())) {
        let answer = bench.sql(&statement);
        assert!(answer.as_ref().is_err_and(|error| error.contains("change")), "{statement}: {answer:?}");
    }
    assert_eq!(contents(), before);
    bench.rows("UPDATE variants SET state = 'obsolete' WHERE variant_id = 1");
}
