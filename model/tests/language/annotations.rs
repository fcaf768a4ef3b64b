//! Plan symbols and ports.

use std::f64::consts::FRAC_1_SQRT_2;

use mortise_model::{Annotation, Family, FamilyData, Figure, Flow, Stroke};

use crate::{family, variants};

const VALVE: &str = "attribute ways : 1..2
    auxiliary module drain when ways == 2 { instance D { drop = 5 cm } }
    article \"V{ways}\"
    shape {
      port inlet at (0, 0, 0) flow in
      for n in 1..ways {
        let x = n * 10 cm
        port outlet at (x, 0, 0) flow out
        line pipe from (0, 0) to (x, 0)
          to (x, 1 m)
      }
      port drain at (0, 0, -drain.drop)
      arc lever around (0, 0) from (1 m, 0) to (0, 1 m) when ways == 2
    }";

fn symbol(strokes: &str) -> Vec<Stroke> {
    variants(&family(&format!("shape {{ {strokes} }}")))[0].symbol().to_vec()
}

#[test]
fn strokes_and_ports_follow_loops_conditions_and_what_is_absent() {
    let [one, two] = &variants(&family(VALVE))[..] else { panic!() };
    assert_eq!(one.symbol(), [Stroke::Line { points: vec![[0.0, 0.0], [0.1, 0.0], [0.1, 1.0]] }]);
    assert_eq!((one.ports().len(), two.symbol().len()), (2, 3));
    let ports: Vec<_> = two.ports().iter().map(|port| (port.name.as_str(), port.at, port.flow)).collect();
    let expected = [
        ("inlet", [0.0, 0.0, 0.0], Some(Flow::In)),
        ("outlet", [0.1, 0.0, 0.0], Some(Flow::Out)),
        ("outlet", [0.2, 0.0, 0.0], Some(Flow::Out)),
        ("drain", [0.0, 0.0, -0.05], None),
    ];
    assert_eq!(ports, expected);
}

#[test]
fn an_arc_goes_the_shorter_way_with_the_radius_of_its_start() {
    for (end, middle, last) in [
        ("(2 m, 1 m)", [2.0 + FRAC_1_SQRT_2, FRAC_1_SQRT_2], [2.0, 1.0]),
        ("(2 m, -1 m)", [2.0 + FRAC_1_SQRT_2, -FRAC_1_SQRT_2], [2.0, -1.0]),
        ("(2 m, 7 m)", [2.0 + FRAC_1_SQRT_2, FRAC_1_SQRT_2], [2.0, 1.0]),
        ("(1 m, 0)", [2.0, 1.0], [1.0, 0.0]),
    ] {
        let strokes = symbol(&format!("arc a around (2 m, 0) from (3 m, 0) to {end}"));
        let [Stroke::Arc { from, through, to }] = strokes[..] else { panic!("{strokes:?}") };
        assert_eq!((from, to), ([3.0, 0.0], last));
        assert!((through[0] - middle[0]).hypot(through[1] - middle[1]) < 1e-12, "{end}: {through:?}");
    }
}

#[test]
fn no_stroke_is_degenerate() {
    for stroke in [
        "line a from (1 m, 0) to (1 m, 0)",
        "arc a around (0, 0) from (0, 0) to (1 m, 0)",
        "arc a around (0, 0) from (1 m, 0) to (0, 0)",
        "arc a around (0, 0) from (1 m, 0) to (2 m, 0)",
    ] {
        assert_eq!(symbol(stroke), [], "{stroke}");
    }
    let straight = [Stroke::Line { points: vec![[0.0, 0.0], [1.0, 0.0]] }];
    assert_eq!(symbol("line a from (0, 0) to (0, 0) to (1 m, 0)"), straight);
    assert!(matches!(symbol("arc a around (0, 0) from (1 m, 0) to (1 m, 1 mm)")[..], [Stroke::Line { .. }]));
}

#[test]
fn faults_say_what_is_expected() {
    for (statement, message) in [
        ("line a from (0, 0)", "expected `to`"),
        ("line a from (0, 0, 0) to (1 m, 0)", "expected 2 lengths"),
        ("arc a from (0, 0) to (1 m, 0)", "expected `around`"),
        ("port a at (0, 0, 0) flow up", "expected `in` or `out`"),
        ("port a at (0, 0, 1 kg)", "kg"),
    ] {
        let faults = Family::parse(&format!("family F {{ shape {{ {statement} }} }}"), "f.family").unwrap_err();
        assert!(faults.iter().any(|fault| fault.message().contains(message)), "{faults}");
    }
    let mut data = FamilyData::default();
    data.annotations.push(Annotation::new("dot".into(), Figure::Line { points: Vec::new() }));
    assert!(Family::new(data).unwrap_err().to_string().contains("a line needs two points"));
}

#[test]
fn a_changed_stroke_or_port_is_another_product_and_a_difference() {
    let old = family(VALVE);
    for (before, after, subject) in [
        ("to (x, 1 m)", "to (x, 2 m)", "line pipe"),
        ("to (0, 1 m)", "to (0, -1 m)", "arc lever"),
        ("flow in", "flow out", "port inlet"),
    ] {
        let new = family(&VALVE.replace(before, after));
        assert_ne!(variants(&old)[1].fingerprint(), variants(&new)[1].fingerprint());
        let differences = new.differences_from(&old);
        assert!(!differences.is_empty());
        assert!(differences.iter().all(|it| format!("{} {}", it.subject, it.name).starts_with(subject)));
    }
}

#[test]
fn printed_and_public_families_keep_their_strokes_and_ports() {
    let own = family(&format!("{VALVE}\nprivate drop").replace("-drain.drop", "-2 * drain.drop"));
    let drawn = |family: &Family| {
        variants(family).iter().map(|it| (it.symbol().to_vec(), it.ports().to_vec())).collect::<Vec<_>>()
    };
    let public = own.public().unwrap().family;
    assert!(!public.to_source().unwrap().contains("drop"));
    for family in [&own, &public] {
        let reprinted = Family::parse(&family.to_source().unwrap(), "f.family").unwrap();
        assert_eq!(drawn(&reprinted), drawn(&own));
    }
    let revealing = family(&format!("{VALVE}\nprivate drop").replace("-drain.drop", "drain.drop"));
    assert!(revealing.public().err().unwrap().message().contains("the port `drain` shows it as it is"));
}
