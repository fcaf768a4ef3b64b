//! XCSP 2.1.

use std::sync::Arc;

use mortise_model::{Body, Cell};

use super::{as_saved, assert_faults, assert_survives_damage, assert_survives_step, read, rule_texts, variants};

const NETWORK: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<instance>
<presentation name="Tür" format="XCSP 2.1" type="CSP" maxConstraintArity="2">Three sizes</presentation>
<domains nbDomains="2">
<domain name="D" nbValues="5">7 1..2 -1 0</domain>
<domain name="E" nbValues="2">0 1</domain>
</domains>
<variables nbVariables="3">
<variable name="5" domain="D"/><variable name="x" domain="D"/>
<variable name="y" domain="E"/>
</variables>
<relations nbRelations="2">
<relation name="next" arity="2" nbTuples="4" semantics="supports">-1 0|0 1|
  1 <!-- a remark
  --> 2 |
  7 9|</relation>
<relation name="ban" arity="1" nbTuples="1" semantics="conflicts">2</relation>
</relations>
<constraints nbConstraints="3">
<constraint name="C0" arity="2" scope="5 x" reference="next"/>
<constraint name="C1" arity="2" scope="y x" reference="next"/>
<constraint name="C2" arity="1" scope="x" reference="ban"/>
</constraints>
</instance>"#;

/// The values of each variant, after one replacement in `NETWORK`.
fn solutions(from: &str, to: &str) -> Vec<String> {
    let family = read("net.xml", NETWORK.replace(from, to)).unwrap();
    assert_survives_step(&family);
    let shown = |ids: Vec<_>| {
        let values = family.variables.iter().zip(ids).map(|(v, id)| v.domain.value(id).unwrap().to_string());
        values.collect::<Vec<_>>().join(" ")
    };
    variants(&family).into_iter().map(shown).collect()
}

#[test]
fn supports_and_conflicts_give_the_right_variants() {
    assert_eq!(solutions("", ""), ["0 1 0"]);
    assert_eq!(solutions(r#""1" semantics="conflicts">2"#, r#""0" semantics="conflicts">"#), ["0 1 0", "1 2 1"]);
    assert!(solutions(r#""1" semantics="conflicts">2"#, r#""0" semantics="supports">"#).is_empty());
    assert!(solutions("5 x", "x x").is_empty());
}

#[test]
fn names_domains_and_lines_are_kept_and_equal_cells_are_shared() {
    let family = read("net.xml", NETWORK).unwrap();
    let variables: Vec<_> = family.variables.iter().map(|v| format!("{} {} {}", v.place, v.name, v.domain)).collect();
    assert_eq!(variables, ["net.xml:9 5 -1..2, 7", "net.xml:9 x -1..2, 7", "net.xml:10 y 0..1"]);
    assert_eq!(family.name, "Tür");
    assert_eq!(
        rule_texts(&family),
        ["20: Constraint C0 on 5, x", "21: Constraint C1 on y, x", "22: Constraint C2 on x"]
    );
    let Body::Table(table) = &family.rules[0].body else { panic!("not a table") };
    assert_eq!(table.rows.iter().map(|row| row.place.line).collect::<Vec<_>>(), [13, 13, 14, 16]);
    assert!(
        matches!((&table.rows[0].cells[1], &table.rows[1].cells[0]), (Cell::Of(a), Cell::Of(b)) if Arc::ptr_eq(a, b))
    );
    assert!(family.stray_cells()[0].message.starts_with("9, "));
}

#[test]
fn what_is_not_a_table_is_refused_by_name() {
    let cases = [
        (r#"reference="ban"/>"#, r#"reference="global:allDifferent"/>"#, 22, "global constraint `allDifferent`"),
        ("</relations>", r#"</relations><predicates><predicate name="P"/></predicates>"#, 18, "predicate `P`"),
        ("conflicts", "soft", 17, "`ban`, which is soft"),
        (">2</relation>", ">5:2</relation>", 17, "weighted tuples"),
        (">2</relation>", "><tuple><i>2</i></tuple></relation>", 17, "<tuple> in <relation>"),
        (r#"type="CSP""#, r#"type="WCSP""#, 3, "problem type `WCSP`"),
        ("</instance>", "<quantification/></instance>", 24, "<quantification> in <instance>"),
        ("<instance>", r#"<instance format="XCSP3">"#, 2, "XCSP3 is not supported"),
        ("instance", "featureModel", 2, "root element <featureModel>"),
        ("<instance>", "<!DOCTYPE instance [<!ENTITY a 'a'>]><instance>", 2, "entities"),
    ];
    for (from, to, line, words) in cases {
        assert_faults(read("net.xml", NETWORK.replace(from, to)), &[(line, words)]);
    }
}

#[test]
fn declarations_must_agree_with_the_content() {
    let cases = [
        (r#"nbDomains="2""#, r#"nbDomains="3""#, 4, r#"nbDomains="3", but has 2"#),
        (r#"nbValues="5""#, r#"nbValues="4""#, 5, r#"nbValues="4", but has 5"#),
        (r#"nbTuples="4""#, r#"nbTuples="x""#, 13, "must be a count"),
        (r#"nbTuples="4""#, r#"nbTuples="5""#, 13, "but has 4"),
        (r#"Arity="2""#, r#"Arity="1""#, 3, "a constraint has arity 2"),
        ("7 9|", "7 9 9|", 16, "this tuple has 3 values"),
        ("7 9|", "7 9.5|", 16, "`9.5` in the relation `next` is not an integer"),
        ("1..2", "2..1", 5, "rising range"),
        ("1..2", "1..9000000000000000000", 5, "must have 1 to 10000000"),
        (r#""1" scope="x""#, r#""2" scope="x y""#, 22, "`ban` has arity 1"),
        (r#""1" scope="x""#, r#""2" scope="x""#, 22, r#"arity="2", but has 1"#),
        (r#"scope="x""#, r#"scope="z""#, 22, "variable `z`, which is not declared"),
        (r#" domain="E""#, "", 10, "has no `domain`"),
        (
            r#""3">
<variable "#,
            r#""4"><variable name="y" domain="E"/>
<variable "#,
            10,
            "`y` is declared twice",
        ),
        ("</variables>", "z</variables>", 11, "unexpected text `z`"),
        ("</domains>", "</domain>", 7, "not well-formed"),
        ("\n</instance>", "", 23, "ends in the middle"),
    ];
    for (from, to, line, words) in cases {
        assert_faults(read("net.xml", NETWORK.replace(from, to)), &[(line, words)]);
    }
    let both = NETWORK.replace("7 9|", "7|").replace("y x", "y z");
    assert_faults(read("net.xml", format!("\n{both}")), &[(17, "this tuple"), (22, "`z`")]);
}

#[test]
fn deep_elements_and_multiplied_tables_are_refused() {
    let deep = format!("<instance>{}{}</instance>", "<a>".repeat(50_000), "</a>".repeat(50_000));
    assert_faults(read("net.xml", deep), &[(1, "nested more than 64 deep")]);
    let many = NETWORK
        .replace(r#"nbTuples="1" semantics="conflicts">"#, &format!(r#"semantics="conflicts">{}"#, "2|".repeat(10_000)))
        .replace(
            r#"nbConstraints="3">"#,
            &format!(">{}", r#"<constraint name="C" scope="x" reference="ban"/>"#.repeat(2000)),
        );
    assert_faults(read("net.xml", many), &[(2, "more than 20000000 table cells")]);
}

#[test]
fn files_as_editors_save_them_give_the_same_family_and_lines() {
    let clean = read("net.xml", NETWORK).unwrap();
    for bytes in as_saved(NETWORK) {
        let family = read("net.txt", bytes).unwrap();
        assert_eq!((rule_texts(&family), &family), (rule_texts(&clean), &clean));
    }
}

#[test]
fn damaged_files_are_read_or_refused() {
    assert_survives_damage("net.xml", NETWORK);
}
