//! What each construct means, shown by the variants that it leaves.

use mortise_model::{Form, Target};

use crate::{family, listed, variants};

fn valid(body: &str) -> Vec<String> {
    listed(&family(body))
}

#[test]
fn domain_constraints() {
    assert_eq!(valid("attribute a : one of { x, \"y/z\" }"), ["x", "y/z"]);
    assert_eq!(valid("attribute a : optional"), ["false", "true"]);
    assert_eq!(valid("attribute a : at most one of { x, y }"), ["none", "x", "y"]);
    assert_eq!(valid("attribute a : any of { x, y }\n rule count(a) == 1"), ["false true", "true false"]);
    assert_eq!(valid("attribute a : one of { 7, 0..2 } mm"), ["0 mm", "1 mm", "2 mm", "7 mm"]);
    assert_eq!(valid("attribute a : 0.9..1.1 W/m2K"), ["0.9 W/m2K", "1 W/m2K", "1.1 W/m2K"]);
    assert_eq!(valid("attribute a : 1..2 m step 500 mm"), ["1 m", "1.5 m", "2 m"]);
}

#[test]
fn modules_are_present_exactly_when_they_should_be() {
    let body = "requirement closing : bool
        working module leaf { instance L }
        auxiliary module closer when closing { instance C3  \n instance C5 }
        secondary module plate { instance P1 \n instance P2 }
        closer is C5 includes plate is P1";
    assert_eq!(valid(body), ["false L - -", "true L C3 -", "true L C5 P1"]);
}

#[test]
fn what_is_in_a_module_goes_with_it() {
    let body = "attribute on : bool
        auxiliary module outer when on { working module inner { attribute size : 1..2 } \n part screws : Screw[4] }";
    assert_eq!(valid(body), ["false - - - 0", "true outer inner 1 4", "true outer inner 2 4"]);
}

#[test]
fn a_rule_on_an_absent_module_holds_unless_it_tests_presence() {
    let start = "attribute on : bool \n auxiliary module m when on { instance A { n = 1 } \n instance B { n = 2 } }\n";
    assert_eq!(valid(&format!("{start} rule m.n > 1 and on")), ["false -", "true B"]);
    assert_eq!(valid(&format!("{start} let twice = 2 * m.n \n rule twice > 2 and on")), ["false -", "true B"]);
    assert_eq!(valid(&format!("{start} rule present(m) and m.n > 1")), ["true B"]);
    assert_eq!(valid(&format!("{start} rule m is A")), ["true A"]);
    assert_eq!(valid(&format!("{start} rule (m.n otherwise 0) >= 1")), ["true A", "true B"]);
    assert_eq!(valid(&format!("{start} rule total(n) >= 2")), ["true B"]);
}

#[test]
fn ratings_compare_by_their_order() {
    let body = "requirement fire : ordered { none, low, high }
        working module leaf { instance A { rating = high } \n instance B { rating = low } }
        rule leaf.rating >= fire \n rule fire > none";
    assert_eq!(valid(body), ["low A", "low B", "high A"]);
}

#[test]
fn logic_and_arithmetic() {
    let rule = |rule| valid(&format!("attribute a : -2..2 \n attribute b : 1..2 \n rule {rule}"));
    assert_eq!(rule("alike(a, b, 2)"), ["2 2"]);
    assert_eq!(rule("a / b == 0.5"), ["1 2"]);
    assert_eq!(rule("0 < a < b"), ["1 2"]);
    assert_eq!(rule("a mod 3 == 2 and abs(a) == b"), ["-1 1", "2 2"]);
    assert_eq!(rule("a in 1..2 and impossible(a == 1, b == 1) and a not in {2}"), ["1 2"]);
    assert_eq!(rule("round(a, 2) == 2 and (b == 1 xor a == 1)"), ["1 2", "2 1"]);
    assert_eq!(valid("attribute w : 999..1001 mm \n rule w * 2 m * 5 kg/m2 == 10000 g"), ["1000 mm"]);
}

#[test]
fn a_symbol_may_share_the_name_of_a_module() {
    assert_eq!(
        valid("attribute infill : one of { wood, glass } \n working module glass \n rule infill == glass"),
        ["glass glass"]
    );
}

#[test]
fn a_variant_has_its_article_totals_bill_and_properties() {
    let family = family(
        "attribute width : one of { 900 } mm
        working module leaf { instance L40 \"Plain\" { price = width * 100 EUR/m } }
        component Hinge { price = 2.5 EUR }
        part hinges : Hinge[3]
        let half : cm = width / 2
        minimize price
        article \"D-{leaf}-{width}-{half}\"
        provides Pset_X.Width = width
        provides type.Tag = \"never\" when width > 1 m",
    );
    let variant = &variants(&family)[0];
    assert_eq!(variant.article(), "D-L40-900-45");
    assert_eq!(variant.scores()[0].value.to_string(), "97.5 EUR");
    let bill: Vec<_> =
        variant.bill().iter().map(|line| format!("{} {} {}", line.quantity, line.item, line.properties[0].1)).collect();
    assert_eq!(bill, ["1 L40 90 EUR", "3 Hinge 2.5 EUR"]);
    let [(Target::Property { name, .. }, value)] = variant.provided() else { panic!("{:?}", variant.provided()) };
    assert_eq!(format!("{name} {value}"), "Width 900 mm");
}

#[test]
fn shapes_follow_loops_conditions_and_owners() {
    let family = family(
        "attribute n : 1..2
        auxiliary module knob when n == 2
        shape {
          material oak colour \"#b5834a\" opacity 40 %
          for i in 1..n { let x = i * 10 cm \n box slat at (x, 0, 0) size (5 mm, 1 m, 2 m) material oak }
          cylinder knob at (0, 0, 0) along y diameter 20 mm length 50 mm material oak
        }",
    );
    let [one, two] = &variants(&family)[..] else { panic!() };
    assert_eq!((one.solids().len(), two.solids().len()), (1, 3));
    assert_eq!((two.solids()[1].at, &two.solids()[1].form), ([0.2, 0.0, 0.0], &Form::Box { size: [0.005, 1.0, 2.0] }));
    assert_eq!((two.solids()[2].material.colour, two.solids()[2].material.opacity_percent), ([0xb5, 0x83, 0x4a], 40));
    assert_ne!(one.fingerprint(), two.fingerprint());
}
