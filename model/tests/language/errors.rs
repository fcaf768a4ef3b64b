//! What an author is told about a broken family.

use mortise_model::Family;

fn errors(source: &str) -> String {
    Family::parse(source, "f.family").map(drop).expect_err("the source has faults").to_string()
}

fn first_message(body: &str) -> String {
    let faults = Family::parse(&format!("family F {{\n{body}\n}}"), "f.family").map(drop).expect_err(body);
    assert_eq!(faults.len(), 1, "{faults}");
    faults[0].message().to_owned()
}

#[test]
fn all_faults_are_shown_in_one_run_with_source_and_hint() {
    insta::assert_snapshot!(errors(
        r#"family Door {
  requirement width : 600..900 mm from element.widht
  attribute finish : one of { white, oak } default teak
  atribute lock : bool
  working module leaf { instance A { weight = 20 kg } }
  rule "Not too heavy": leaf.weight < 900 mm
  rule leaf.wieght > 3 kgs
  rule lock => width > 700 mm
  rule leaf.wieght > 3 kg
}"#
    ));
}

#[test]
fn each_kind_of_fault_is_named() {
    for (body, message) in [
        ("attribute a : bool \n attribute a : bool", "`a` is declared twice"),
        ("attribute a : one of { x, y aka \"x\" }", "`x` is listed twice"),
        ("attribute a : 1..10 step 4", "steps of 4 from 1 miss 10"),
        ("attribute a : 0..99999999", "this range has more than 10000000 values"),
        ("attribute a : 0..2 \n rule 1 / a > 0", "the divisor's range includes zero"),
        ("attribute a : one of { x, y } \n rule a < y", "these values have no common order"),
        ("attribute a : one of { x } \n attribute b : one of { y } \n rule a == y", "`y` is not a value of `a`"),
        ("let a = b \n let b = a + 1", "`a` is computed from itself"),
        ("let a = 1 EUR + 1 USD", "unit mismatch: a number in EUR does not go with a number in USD"),
        ("secondary module a \n a includes a", "whether `a` is there depends on `a` itself"),
        (
            "attribute g : 0..1 \n auxiliary module c when g > 0 { instance C { n = 5 } } \n minimize g + c.n",
            "without `c` this has no value, and would count as zero as a whole",
        ),
        (
            "working module a \n secondary module p \n secondary module q \n a includes p or q",
            "this does not say which secondary module is included",
        ),
        ("auxiliary module a", "an auxiliary module needs a condition"),
        ("working module m { instance A { x = 1 } \n instance B } \n rule m.x > 0", "instance B has no `x`"),
        ("attribute a : 1..2 \n rule a", "expected a condition, but this is a plain number"),
        ("shape { box b at (0, 0, 0) size (1 m, 1 m, 1 m) material \"tin\" }", "there is no material `tin`"),
        ("rule \"open: true", "this is never closed"),
    ] {
        assert_eq!(first_message(body), message);
    }
}

#[test]
fn extreme_input_is_refused_without_a_crash() {
    let chain: String = (0..5000).map(|n| format!("let a{n} = a{} + 1\n", n + 1)).collect();
    let squares: String = (0..20).map(|n| format!("let a{} = a{n} * a{n}\n", n + 1)).collect();
    for (body, cause) in [
        (format!("rule {}true", "(".repeat(100_000)), "nests more than"),
        (format!("rule {}true", "not ".repeat(100_000)), "nests more than"),
        (format!("let a = 1{}", " * 1".repeat(100_000)), "nests more than"),
        (format!("rule {}true{}", "true == (".repeat(40), ") == true".repeat(40)), "in the middle of a chain"),
        ("working module m { ".repeat(10_000), "nests more than"),
        (format!("{chain} let a5000 = 1"), "nests more than"),
        (format!("let a0 = 99 \n {squares}"), "too large"),
        ("shape { for i in 1..9999999 { for j in 1..9999999 {} } }".to_owned(), "statements"),
    ] {
        let shown = errors(&format!("family F {{ {body} }}"));
        assert!(shown.contains(cause), "{cause}: {}", &shown[..300]);
    }
}

#[test]
fn every_cut_of_a_real_family_gives_errors_and_no_panic() {
    let source = include_str!("../../../examples/window/window.family").trim_end();
    for (end, _) in source.char_indices().step_by(37) {
        assert!(Family::parse(&source[..end], "cut.family").is_err());
    }
}
