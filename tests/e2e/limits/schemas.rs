//! Part 21 and EXPRESS.

use super::{nested, numbered, repeated};
use crate::support::Folder;

fn part21(header: &str, data: &str) -> String {
    format!("ISO-10303-21;HEADER;FILE_SCHEMA(('S'));\n{header}ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;")
}

#[test]
fn a_header_without_end_and_numbers_without_end() {
    let folder = Folder::new();
    folder.write("x.stp", part21(&"A(/*);\n".repeat(200_000), "#1=E();"));
    folder.refuses("validate x.stp", "x.stp:101", "at most 100 records");
    folder.write("x.stp", part21("", &format!("#{}=E();", "9".repeat(19))));
    folder.refuses("validate x.stp", "x.stp:3", "18 digits");
    folder.write("x.stp", part21("", &format!("#1=E({}{});\n#2=E(1.E999);", "(".repeat(100_000), ")".repeat(100_000))));
    let ran = folder.capped("validate x.stp");
    assert!(ran.status == 1 && ran.out.contains("more than 64 deep") && ran.out.contains("Findings: 2"), "{}", ran.out);
}

#[test]
fn a_schema_that_is_deep_or_copies_much() {
    let folder = Folder::new();
    let rule = |condition: String| format!("SCHEMA s; ENTITY e; x : e; WHERE w : {condition}; END_ENTITY; END_SCHEMA;");
    folder.write("s.exp", rule(nested("x", 5000, |inner| format!("({inner})"))));
    folder.refuses("schema s.exp", "s.exp", "1000 levels");
    folder.write("s.exp", rule(nested("x", 200, |inner| format!("({inner}{})", ".x".repeat(500)))));
    folder.refuses("schema s.exp", "s.exp", "1000 levels");
    folder.write("s.exp", rule(nested("x", 490, |inner| format!("({inner})"))));
    assert_eq!(folder.capped("schema s.exp").status, 0);
    let local = format!("v{} : INTEGER := {}", numbered(8000, |n| format!(", v{n}")), repeated("1", 15_000, "+"));
    folder.write("s.exp", format!("SCHEMA s; FUNCTION f : REAL; LOCAL {local}; END_LOCAL; END_FUNCTION; END_SCHEMA;"));
    folder.refuses("schema s.exp", "s.exp", "shared by 8001 names");
}

#[test]
fn a_rule_that_fills_the_memory_is_not_evaluated() {
    let folder = Folder::new();
    let function = "FUNCTION f(n : INTEGER) : INTEGER; LOCAL l : LIST OF INTEGER := [0 : 4000000]; END_LOCAL;
                    RETURN (f(n + 1)); END_FUNCTION;";
    let rule = "RULE r FOR (e); WHERE w : f(0) = 0; END_RULE;";
    folder.write("s.exp", format!("SCHEMA s; ENTITY e; END_ENTITY; {function} {rule} END_SCHEMA;"));
    folder.write("x.stp", part21("", "#1=E();"));
    let ran = folder.capped("validate x.stp --schema s.exp --json");
    assert!(ran.json()["not_evaluated"].to_string().contains("16777216 items"), "{}", ran.out);
}

#[test]
fn constants_and_selects_that_double() {
    let folder = Folder::new();
    let given_up = |declarations: &str, data: &str, cause: &str| {
        folder.write("s.exp", format!("SCHEMA s; {declarations} END_SCHEMA;"));
        folder.write("x.stp", part21("", data));
        let ran = folder.capped("validate x.stp --schema s.exp --json");
        assert!(ran.json()["not_evaluated"].to_string().contains(cause), "{}", ran.out);
    };
    let (constants, rules) = (
        numbered(30, |n| format!("c{n} : LIST OF INTEGER := [0 : 4000000];")),
        numbered(30, |n| format!("c{n}[1] = 0;")),
    );
    given_up(&format!("CONSTANT {constants} END_CONSTANT; ENTITY e; WHERE {rules} END_ENTITY;"), "#1=E();", "items");
    let diamond = "TYPE t = SELECT (a, b); END_TYPE; TYPE a = SELECT (l); END_TYPE; TYPE b = SELECT (l); END_TYPE;
                   TYPE l = LIST OF t; WHERE SIZEOF(SELF) > 0; END_TYPE; ENTITY e; x : t; END_ENTITY;";
    given_up(diamond, &format!("#1=E({});", nested("", 28, |inner| format!("L(({inner}))"))), "more steps");
}

#[test]
fn types_that_take_over_too_many_names() {
    let folder = Folder::new();
    let (items, extensions) = (
        numbered(9000, |n| format!(", i{n}")),
        numbered(9000, |n| format!("TYPE t{n} = ENUMERATION BASED_ON b; END_TYPE;")),
    );
    let base = format!("TYPE b = EXTENSIBLE ENUMERATION OF (i{items}); END_TYPE;");
    folder.write("s.exp", format!("SCHEMA s; {base} {extensions} END_SCHEMA;"));
    folder.refuses("schema s.exp", "s.exp", "more than 10000000");
}
