//! Family sources, published families and design files.

use super::{nested, numbered, repeated};
use crate::support::Folder;

fn with_family(body: &str) -> Folder {
    let folder = Folder::new();
    folder.write("f.family", format!("family F {{\nattribute a : 0..1\n{body}\n}}\n"));
    folder
}

#[track_caller]
fn refused(body: &str, cause: &str) {
    with_family(body).refuses("solve f.family", "f.family", cause);
}

#[track_caller]
fn answered(body: &str, arguments: &str, words: &str) {
    let ran = with_family(body).capped(arguments);
    assert!(ran.status == 0 && ran.out.contains(words), "{}{}", ran.out, ran.err);
}

#[test]
fn nesting() {
    refused(&format!("rule {} > 0", nested("a", 5000, |inner| format!("({inner})"))), "64 levels");
    refused(&format!("rule {} > 0", nested("a", 60, |inner| format!("({inner}{})", "*1".repeat(120)))), "128 levels");
    refused(&format!("let x0 = a\n{}", numbered(500, |n| format!("let x{n} = x{} + 1\n", n - 1))), "128 levels");
    answered(&format!("rule {} > 62", nested("a", 62, |inner| format!("({inner}+1)"))), "count f.family", "1");
}

#[test]
fn domains_pieces_and_numbers() {
    refused("attribute b : 0..10000000", "more than 10000000 values");
    refused("component C { attribute b : bool }\npart p : C[10001]", "10000");
    refused(&format!("rule a < {}", "9".repeat(60)), "too ");
    refused(&format!("attribute b : 1..999999\nrule {} > 0", repeated("b", 9, " * ")), "too large");
    refused("activity t { lasts 1000001 }", "1000000 steps");
}

#[test]
fn what_unfolds_to_too_many_terms() {
    let (long, cause) = (repeated("a", 4000, "+"), "more than 2000000 terms");
    refused(&format!("let b = a\nrule {} > 0", nested("b", 16, |inner| format!("least({inner}, b)"))), cause);
    refused(&format!("component C {{ attribute a : 1..2\nrule {long} > 0 }}\npart p : C[9000]"), cause);
    let solid = format!("box b at (0, 0, 0) size (({long}) * 1 mm, 1 mm, 1 mm) material w");
    refused(&format!("shape {{ material w colour \"#ffffff\"\nfor i in 1..19000 {{ {solid} }} }}"), cause);
    let after = |n: usize| repeated(&format!("executed(t{})", n - 1), 5, " and ");
    let chain = numbered(12, |n| format!("activity t{n} when {} {{ lasts 1 }}\n", after(n)));
    refused(&format!("activity t0 when a > 0 {{ lasts 1 }}\n{chain}"), cause);
}

#[test]
fn only_the_first_faults_are_looked_into() {
    let ran =
        with_family(&numbered(4000, |n| format!("attribute b{n} : bool\nrule missing{n}\n"))).capped("check f.family");
    assert_eq!((ran.status, ran.err.matches("error: ").count()), (2, 100));
}

#[test]
fn what_is_shared_is_worked_on_once() {
    let squares = numbered(40, |n| format!("let d{n} = d{0} * d{0}\n", n - 1));
    answered(&format!("attribute b : 0..1\nlet d0 = a * b\n{squares}rule d40 <= 0"), "count f.family", "3");
    let powers = format!("let b = {}", nested("a", 11, |inner| format!("({inner})^8")));
    answered(&powers, "publish f.family -o printed.family", "Published");
    let steps = numbered(40, |n| format!("let s{n} = max(s{0}, s{0})\n", n - 1));
    let solid = "box b at (0, 0, 0) size (s40, 1 mm, 1 mm) material w";
    let shape = format!("shape {{ material w colour \"#ffffff\"\nlet s0 = a * 1 mm\n{steps}{solid} }}");
    answered(&format!("let p = 1\nprivate p\narticle \"x\"\n{shape}"), "publish f.family -o f.step", "Published");
}

#[test]
fn the_greatest_of_many_values() {
    let (declared, all) =
        (numbered(300, |n| format!("attribute b{n} : 0..100\n")), numbered(300, |n| format!(", b{n}")));
    answered(&format!("{declared}rule max(a{all}) == 50"), "solve f.family", "50");
}

#[test]
fn a_design_with_too_many_rules_of_its_own() {
    let folder = with_family("");
    folder
        .write("d.json", format!(r#"{{"values": {{"a": 1}}, "added_rules": [{}]}}"#, repeated("\"a > 0\"", 501, ",")));
    folder.refuses("change f.family --design d.json a=0", "d.json", "at most 500 rules");
}

#[test]
fn what_is_copied_with_each_piece_or_use() {
    let cause = "more than 2000000 terms";
    let in_pieces = |body: String| format!("component C {{ attribute b : 0..9999\n{body} }}\npart p : C[9000]");
    refused(&in_pieces(format!("table (b) {{ {} }}", numbered(2000, |n| format!("{n};")))), cause);
    refused(&in_pieces(format!("attribute c : one of {{ v {} }}", numbered(2000, |n| format!(", v{n}")))), cause);
    refused(&in_pieces(numbered(500, |n| format!("attribute c{n} : bool\n"))), cause);
    let points = numbered(3000, |n| format!("{n}: {n};"));
    refused(&format!("parameter x : 0..9\ncurve c {{ {points} }}\n{}", "rule c(x) > 0\n".repeat(3000)), cause);
}

#[test]
fn long_paths_chains_and_texts() {
    refused(
        &format!("component C {{ attribute x : bool }}\npart p : C\nrule {}.x", repeated("p", 200_000, ".")),
        "400 steps",
    );
    let chain = numbered(3000, |n| format!("component C{n} {{ part p : C{} }}\n", n - 1));
    answered(&format!("component C0 {{ attribute x : bool }}\n{chain}"), "count f.family", "2");
    let doubled = numbered(20, |n| format!("let t{n} = \"{{t{0}}}{{t{0}}}\"\n", n - 1));
    let ran = with_family(&format!("let t0 = \"{{a}}\"\n{doubled}article \"{{t20}}\"")).capped("solve f.family");
    assert!(ran.status == 2 && ran.err.contains("longer than 10000 bytes"), "{}", ran.err);
}

#[test]
fn a_private_value_is_looked_for_once_in_each_definition() {
    let steps = numbered(40, |n| format!("let s{n} = if a > 0 then s{0} else s{0}\n", n - 1));
    let solid = "box b at (0, 0, 0) size (s40, 1 mm, 1 mm) material w";
    let shape = format!("shape {{ material w colour \"#ffffff\"\nlet s0 = p * 2 mm\n{steps}{solid} }}");
    answered(&format!("let p = a + 1\nprivate p\narticle \"x\"\n{shape}"), "publish f.family -o f.step", "Published");
}

#[test]
fn lists_that_inherit_without_end() {
    let folder = Folder::new();
    let lists = numbered(3000, |n| format!("list L{n} extends L{} {{ x{n} = 1 }}\n", n - 1));
    folder.write("r.requirements", format!("requirements {{ list L0 {{ }}\n{lists} }}"));
    let run = "configure house.ifc --family door.family --requirements r.requirements --dry-run";
    folder.refuses(run, "r.requirements", "100000 lines");
}
