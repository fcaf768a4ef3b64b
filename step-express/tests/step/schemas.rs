//! Parsing and resolving.

use step_express::express::Schema;

fn faults(declarations: &str) -> Vec<(usize, String)> {
    let faults = Schema::parse(format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;").as_bytes(), "s.exp").unwrap_err();
    faults.iter().map(|fault| (fault.line().unwrap(), fault.message().to_owned())).collect()
}

#[test]
fn each_declaration_gives_its_own_fault_of_syntax() {
    let found = faults(
        "ENTITY a; x INTEGER; END_ENTITY;\nTYPE t = REAL; END_TYPE;\nFUNCTION f : INTEGER; RETURN (1 +); END_FUNCTION;\nTYPE u = ; END_TYPE;",
    );
    let expected = [
        (2, "expected `:`, but found `INTEGER`"),
        (4, "expected a value, but found `)`"),
        (5, "expected a type, but found `;`"),
    ];
    assert_eq!(found, expected.map(|(line, message)| (line, message.to_owned())));
}

#[test]
fn what_cannot_be_resolved_is_named() {
    for (declarations, message) in [
        ("ENTITY a; x : b; END_ENTITY;", "`b` is not declared"),
        ("ENTITY a; x : REAL; WHERE y > 0; END_ENTITY;", "`y` is not declared"),
        ("ENTITY a; END_ENTITY; TYPE A = REAL; END_TYPE;", "`A` is declared twice"),
        ("ENTITY a SUBTYPE OF (b); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;", "`a` would be its own supertype"),
        ("TYPE a = b; END_TYPE; TYPE b = a; END_TYPE;", "`b` is defined by itself"),
        ("ENTITY a; INVERSE i : a FOR x; END_ENTITY;", "`x` is not an attribute of `a`"),
        ("TYPE e = ENUMERATION OF (x); WHERE SELF = e.y; END_TYPE;", "`y` is not an item of `e`"),
        ("TYPE a = SELECT (b); END_TYPE; TYPE b = SELECT BASED_ON a; END_TYPE;", "`a` is not an extensible type"),
        ("CONSTANT c : REAL := ABS(1, 2); END_CONSTANT;", "`ABS` takes 1 parameters, not 2"),
        ("CONSTANT c : REAL := 1; END_CONSTANT; PROCEDURE p; c := 2; END_PROCEDURE;", "`c` is not a variable"),
        ("USE FROM other;", "`other` is not in this file"),
        ("(* (* *)", "this is never closed"),
        (&format!("CONSTANT c : REAL := {}1; END_CONSTANT;", "(".repeat(100_000)), "this nests more than"),
    ] {
        let found = faults(declarations);
        assert!(found[0].0 == 2 && found[0].1.starts_with(message), "{found:?}");
    }
}

#[test]
fn a_schema_reads_alike_however_it_is_saved() {
    let source = "schema s 'v1'; (* Tür *) -- (*\nentity a; x : real; end_entity;\nend_schema;\n\u{1a}";
    let utf16: Vec<u8> = "\u{feff}".encode_utf16().chain(source.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = source.chars().map(|c| c as u8).collect();
    for bytes in [format!("\u{feff}{source}").into_bytes(), source.replace('\n', "\r").into_bytes(), utf16, latin] {
        assert_eq!(Schema::parse(&bytes, "s.exp").unwrap().counts().entities, 1);
    }
}

#[test]
fn official_schemas_have_their_known_counts() {
    let Some(corpus) = std::env::var_os("MORTISE_CORPUS").map(std::path::PathBuf::from) else {
        return std::io::Write::write_all(&mut std::io::stderr(), b"skipped: MORTISE_CORPUS is not set\n").unwrap();
    };
    let sources = std::fs::read_to_string(corpus.join("SOURCES.tsv")).unwrap();
    let schemas: Vec<_> = sources.lines().filter(|line| line.starts_with("express/")).collect();
    for line in &schemas {
        let name = line.split('\t').next().unwrap();
        let it = Schema::parse(&std::fs::read(corpus.join(name)).unwrap(), name).unwrap().counts();
        let counts =
            format!("entities={} types={} functions={} rules={}", it.entities, it.types, it.functions, it.rules);
        assert!(line.ends_with(&counts), "{name}: {counts}");
    }
    assert!(!schemas.is_empty());
}
