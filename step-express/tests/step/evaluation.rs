//! What expressions and algorithms give.

use crate::validation::report;

const LIBRARY: &str = r"
  CONSTANT origin : point := named('o') || point([0.0, 0.0]); END_CONSTANT;
  TYPE day = ENUMERATION OF (mon, tue); END_TYPE;
  TYPE wide = REAL; END_TYPE; TYPE high = REAL; END_TYPE; TYPE extent = SELECT (wide, high); END_TYPE;
  ENTITY named; name : STRING; END_ENTITY;
  ENTITY label; name : STRING; END_ENTITY;
  ENTITY point SUBTYPE OF (named); at : LIST OF REAL; DERIVE dim : INTEGER := SIZEOF(at); END_ENTITY;
  ENTITY both SUBTYPE OF (named, label); END_ENTITY;
  FUNCTION factorial(n : INTEGER) : INTEGER; IF n <= 1 THEN RETURN (1); END_IF; RETURN (n * factorial(n - 1)); END_FUNCTION;
  FUNCTION odds(n : INTEGER) : LIST OF INTEGER;
    PROCEDURE push(VAR onto : LIST OF INTEGER; item : INTEGER); INSERT(onto, item + n - n, 0); END_PROCEDURE;
    LOCAL found : LIST OF INTEGER := []; END_LOCAL;
    REPEAT i := 100 TO 0 BY -1 UNTIL i = 3;
      IF i > n THEN SKIP; END_IF;
      CASE i MOD 2 OF 1 : push(found, i); OTHERWISE : ; END_CASE;
    END_REPEAT;
    RETURN (found);
  END_FUNCTION;
  FUNCTION moved(p : point) : point; ALIAS c FOR p.at; c[1] := 9; END_ALIAS; RETURN (p); END_FUNCTION;
  FUNCTION as_set(items : SET OF GENERIC) : SET OF GENERIC; RETURN (items); END_FUNCTION;
  FUNCTION from_zero(items : ARRAY [0:1] OF INTEGER) : INTEGER; RETURN (items[0] + HIINDEX(items)); END_FUNCTION;
  FUNCTION endless : BOOLEAN; REPEAT; ; END_REPEAT; END_FUNCTION;
  FUNCTION bottomless(n : INTEGER) : BOOLEAN; RETURN (bottomless(n + 1)); END_FUNCTION;
  FUNCTION doubling(x : GENERIC) : BOOLEAN; REPEAT; x := [x]; END_REPEAT; END_FUNCTION;";

/// `true`, `false`, `unknown`, or why it was not evaluated.
fn outcome(condition: &str) -> String {
    let source = format!(
        "SCHEMA s; {LIBRARY} ENTITY probe; p, q : point; l : label; none : OPTIONAL REAL; sizes : SET OF extent;
         WHERE holds : {condition}; fails : NOT ({condition}); END_ENTITY; END_SCHEMA;"
    );
    let report = report(
        &source,
        "#1=PROBE(#2,#3,#4,$,(WIDE(1.),HIGH(1.)));#2=POINT('a',(1.,2.));#3=POINT('a',(1.,2.));#4=BOTH('n','l');",
    );
    match (report.not_evaluated.first(), report.findings.first().map(|finding| &*finding.rule)) {
        (Some(open), _) => open.message.clone(),
        (None, None) => "unknown".into(),
        (None, Some(rule)) => (rule == "probe.fails").to_string(),
    }
}

#[test]
fn these_are_true() {
    for condition in [
        "(7 DIV 2 = 3) AND (-7 MOD 2 = 1) AND (7 / 2 = 3.5) AND (2 ** 10 = 1024) AND (ABS(-2) = 2) AND ODD(3)",
        "{3.14 < PI <= 3.15} AND (SQRT(16) = 4) AND (ATAN(1, 0) = PI / 2) AND (VALUE('1.5E1') = 15)",
        "(TRUE OR (none > 0)) AND NOT (FALSE AND UNKNOWN) AND (TRUE XOR FALSE) AND (FALSE < UNKNOWN)",
        "(NVL(none, 2) = 2) AND NOT EXISTS(none + 1) AND NOT EXISTS(p.at[3]) AND NOT EXISTS(p\\label)",
        "('it''s' + \"00000041\" = 'it''sA') AND ('abcd'[2:3] = 'bc') AND (BLENGTH(%101 + %1) = 4) AND (mon < day.tue)",
        "('Ab12 x' LIKE '^@##*') AND ('one two' LIKE '$ t?o') AND NOT ('a' LIKE '!a') AND ('#' LIKE '\\#')",
        "(FORMAT(10, '+7I') = '    +10') AND (FORMAT(123.456789, '8.2F') = '  123.46') AND (FORMAT(7123.456, '###,###.##') = '  7,123.46')",
        "(SIZEOF(as_set([1, 1:3, 2]) + 2) = 2) AND ([1, 2] + 3 = [1, 2, 3]) AND (as_set([1, 2]) * [2, 3] = [2]) AND (as_set([1]) <= [1, 2])",
        "(p = q) AND (p :<>: q) AND NOT (p IN [q]) AND VALUE_IN([q], p) AND NOT VALUE_UNIQUE([p, q])",
        "(l.name = 'l') AND (l\\named.name = 'n') AND (SIZEOF(TYPEOF(l) * ['S.NAMED', 's.Both', 'S.POINT']) = 2)",
        "(USEDIN(p, 'S.PROBE.P') = [SELF]) AND (SIZEOF(USEDIN(p, 'S.PROBE.Q')) = 0) AND (ROLESOF(q) = ['S.PROBE.Q'])",
        "SIZEOF(QUERY(a <* sizes | SIZEOF(QUERY(b <* sizes - a | TYPEOF(a) = TYPEOF(b))) > 0)) = 0",
        "(origin.name = 'o') AND (origin.dim = 2) AND (moved(p).at = [9, 2]) AND (p.at[1] = 1)",
        "(factorial(20) = 2432902008176640000) AND (odds(8) = [3, 5, 7]) AND (from_zero([5, 6]) = 6)",
    ] {
        assert_eq!(outcome(condition), "true", "{condition}");
    }
}

#[test]
fn what_is_not_known_is_not_false_and_what_is_not_evaluated_is_not_passed() {
    for (condition, expected) in [
        ("p.dim = 3", "false"),
        ("none > 0", "unknown"),
        ("{0 < none < 1} OR FALSE", "unknown"),
        ("endless", "more steps"),
        ("bottomless(0)", "levels deep"),
        ("doubling(0)", "builds values"),
        ("1 / 0 = 1", "divides by zero"),
        ("p.name + 1 = 2", "needs a number"),
    ] {
        assert!(outcome(condition).contains(expected), "{condition}: {}", outcome(condition));
    }
}
