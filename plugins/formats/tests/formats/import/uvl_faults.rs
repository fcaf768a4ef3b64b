//! UVL that is faulty or not supported.

use super::{assert_faults, read};

#[track_caller]
fn refused(text: &str, expected: &[(usize, &str)]) {
    assert_faults(read("model.uvl", text), expected);
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_only_once() {
    let text = "features
 R {label 'x'}
  optional
   Integer Size
   String Name
   Wheel cardinality [1..4]
constraints
 Size > 3 & Wheel
 len(Name) < 9
 Name == 'a'
 R.label == R.label";
    let string = (11, "`R.label` is a string");
    let expected = [
        (4, "typed features are not supported: `Size` is Integer"),
        (5, "typed features"),
        (6, "feature cardinalities are not supported: `Wheel`"),
        (9, "`len` is not supported"),
        (10, "strings in constraints"),
        string,
        string,
    ];
    refused(text, &expected);
}

#[test]
fn all_faults_of_a_file_are_reported_in_one_run() {
    let text = r#"include
 Boolean.fancy
features
 R {a 1, a 2}
  optional
   A {open 1
   2B
   A
   "a.b"
  [3..2]
   C {name 'open}
  or
constraints
 (A & C
 A C
 Missing | R.b"#;
    let expected = [
        (2, "no language level `Boolean.fancy`"),
        (4, "`a` is given twice"),
        (6, "expected `,` or `}`"),
        (7, "needs double quotes"),
        (8, "`A` is declared twice"),
        (9, "cannot hold a dot"),
        (10, "lower bound"),
        (11, "quote is not closed"),
        (12, "group has no features"),
        (14, "expected `)`"),
        (15, "expected the end of the line, but found `C`"),
        (16, "no feature `Missing`"),
        (16, "`R` has no attribute `b`"),
    ];
    refused(text, &expected);
}

#[test]
fn wrong_indentation_is_never_guessed_at() {
    refused("features\n R\n S", &[(3, "one root feature")]);
    refused("features\n R\n  A", &[(3, "a feature must be indented under")]);
    refused("features\n R\n or\n  A", &[(3, "a group must be indented under a feature")]);
    refused("features\n R\n  or\n     A\n    B", &[(5, "matches no line above")]);
    refused("features\n R\nconstraints\nR", &[(4, "or an indented line")]);
    refused("features\n R\n  or\n   A\n   /* B\n   C", &[(5, "comment is never closed")]);
    refused("// nothing", &[(0, "no features")]);
}

#[test]
fn conditions_and_numbers_are_kept_apart() {
    let cases = [
        ("R + 1 > 0", "`R` is a feature"),
        ("R.n", "`R.n` is a number"),
        ("R.n + 1", "expected a condition"),
        ("1 < R.n < 3", "expected a number"),
        ("sum(m) > 0", "has a number named `m`"),
        ("sum(X, n) > 0", "no feature `X`"),
        ("sum() > 0", "takes an attribute"),
        ("max(n) > 0", "no function `max`"),
        ("R.n / 0 > 0", "divides by zero"),
        ("1 / avg(n) > 0", "a divisor that holds `avg`"),
        ("R.n < 1e99", "not a number"),
    ];
    for (constraint, words) in cases {
        refused(&format!("features\n R {{n 2}}\nconstraints\n {constraint}"), &[(4, words)]);
    }
}

#[test]
fn a_mistyped_name_gets_an_excerpt_and_a_hint() {
    let faults = read("m.uvl", "features\n Dimmer\nconstraints\n !Dimer").unwrap_err();
    let shown = "m.uvl:4: there is no feature `Dimer` in the tree\n  4 |  !Dimer\n    |   ^^^^^\n  hint: did you mean `Dimmer`?";
    assert_eq!(faults.to_string(), shown);
}

#[test]
fn nesting_and_the_number_of_faults_are_limited() {
    for piece in ["(", "!", "-", "R => ", "R | R & (", "floor(", "2 * "] {
        refused(&format!("features\n R\nconstraints\n {}R", piece.repeat(50_000)), &[(4, "more than 100 levels")]);
    }
    for piece in ["{a ", "["] {
        refused(&format!("features\n R {{a {}", piece.repeat(50_000)), &[(2, "more than 100 levels")]);
    }
    assert!(read("m.uvl", format!("features\n R\nconstraints\n {}R{}", "(R => ".repeat(100), ")".repeat(100))).is_ok());
    let faults = read("m.uvl", format!("features\n R\nconstraints\n{}", " X\n".repeat(5000))).unwrap_err();
    assert_eq!((faults.len(), faults[100].message()), (101, "4900 more faults are not shown"));
}
