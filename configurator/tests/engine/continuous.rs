//! Real-valued parameters, against sampling and against values worked out by hand.

use fastrand::Rng;
use mortise_configurator::{Admissible, Budget, Proposal, Redesign, Wish};
use mortise_model::{Datum, Design, Family, Number, Quantity};

use crate::{family, seed_count};

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn number(rng: &mut Rng, depth: u8) -> String {
    let Some(depth) = depth.checked_sub(1) else {
        return pick(rng, &["x", "x", "x", "y", "z", "n", "2", "0.5", "pi"]).into();
    };
    let (a, b) = (number(rng, depth), number(rng, depth.min(1)));
    match rng.u8(..12) {
        0..=3 => format!("({a} {} {b})", pick(rng, &["+", "-", "*"])),
        4 => format!("({a} / ({b} - y))"),
        5 | 6 => format!("{}({a})", pick(rng, &["sqrt", "exp", "log", "abs", "floor", "ceil", "round", "bend"])),
        7 => format!("({a} + x) ^ {}", pick(rng, &["2", "3", "-1", "1.5", "-2", "y", "n"])),
        8 => format!("{}({a}, {b})", pick(rng, &["min", "max"])),
        9 => format!("(if {a} < x then {b} else y)"),
        _ => a,
    }
}

fn condition(rng: &mut Rng, depth: u8) -> String {
    match depth.checked_sub(1).filter(|_| rng.bool()) {
        Some(depth) => format!(
            "(({}) {} not ({}))",
            condition(rng, depth),
            pick(rng, &["or", "=>", "xor", "and"]),
            condition(rng, depth)
        ),
        None if rng.u8(..8) == 0 => format!("{} + x in {{ -1..0.5, 2 }}", number(rng, 1)),
        None => format!(
            "{} {} {} + z",
            number(rng, 2),
            pick(rng, &["<", "<=", ">", ">=", "<=", ">=", "!=", "=="]),
            number(rng, 1)
        ),
    }
}

/// Half of them are round, where floats are most likely to land on an edge.
fn sample(rng: &mut Rng) -> Datum {
    let denominator = if rng.bool() { 4 } else { 99_991 };
    Datum::Number(Quantity::plain(
        Number::fraction(rng.i128(-4 * denominator..=4 * denominator), denominator).expect("a small number"),
    ))
}

fn random_design(seed: u64) -> (Design, Rng, String) {
    let mut rng = Rng::with_seed(seed);
    let rules: String = (0..rng.u8(1..3)).map(|_| format!("rule {}\n", condition(&mut rng, 2))).collect();
    let declarations = "parameter x : -4..4 \n parameter y : -4..4 \n parameter z : -4..4 \n attribute n : 1..3";
    let family = family(&format!("{declarations} \n curve bend {{ -3: 1; 0: -2; 1: -2; 3.5: 4 }} \n {rules}"));
    let values = [
        ("n", Datum::whole(rng.i64(1..=3))),
        ("x", sample(&mut rng)),
        ("y", sample(&mut rng)),
        ("z", sample(&mut rng)),
    ];
    (
        Design::read(&family, values.map(|(name, value)| (name, Some(value)))).expect("values within the bounds"),
        rng,
        rules,
    )
}

#[test]
fn no_feasible_sample_lies_outside_the_admissible_range() {
    let (budget, mut counts) = (&Budget::unlimited(), [0; 3]);
    for (mut design, mut rng, rules) in (0..seed_count(300)).map(random_design) {
        let (x, redesign) = (design.family().item("x").unwrap(), Redesign::new(design.clone(), budget).unwrap());
        let Ok(Admissible::Intervals(range)) = redesign.range(x, budget) else { panic!("{rules}") };
        for _ in 0..200 {
            design.set(x, Some(&sample(&mut rng))).unwrap();
            let is_feasible = !design.broken_rules().unwrap().iter().any(|rule| redesign.map().rules(x).contains(rule));
            let is_inside = range.iter().any(|(from, to)| (from..=to).contains(&&design.reals()[0]));
            assert!(is_inside || !is_feasible, "{:?} is outside {range:?}\n{rules}", design.reals());
            counts[usize::from(is_inside) + usize::from(is_feasible)] += 1;
        }
    }
    let [outside, loose, feasible] = counts;
    assert!(outside > 10_000 && feasible > 10_000 && loose < outside / 20, "{counts:?}: the ranges say too little");
}

#[test]
fn what_sampling_can_repair_is_repaired_and_at_no_higher_cost() {
    let (budget, mut repaired, mut missed) = (&Budget::unlimited(), 0, 0);
    for (design, mut rng, rules) in (0..seed_count(120)).map(random_design) {
        let (family, redesign) = (design.family(), Redesign::new(design.clone(), budget).unwrap());
        let sampled = (0..300).filter_map(|_| {
            let mut trial = design.clone();
            let moved: Vec<_> = family.items().skip(1).filter(|_| rng.bool()).collect();
            moved.iter().for_each(|item| trial.set(*item, Some(&sample(&mut rng))).unwrap());
            trial.broken_rules().unwrap().is_empty().then_some(moved.len() as u64)
        });
        match (redesign.propose(&Wish::default(), budget).unwrap(), sampled.min()) {
            (Proposal::Repaired { level, repairs, optimal, .. }, least) => {
                assert!(redesign.repaired(&repairs[0]).is_ok(), "{rules}");
                let is_whole = level == 1 && redesign.broken_rules().len() == family.rules.len();
                assert!(
                    !(optimal && is_whole) || least.is_none_or(|least| repairs[0].cost <= least),
                    "{repairs:?}\n{rules}"
                );
                repaired += usize::from(level > 0);
            }
            (Proposal::Impossible(_), least) => assert_eq!(least, None, "{rules}"),
            (Proposal::NotFound { .. }, least) => missed += usize::from(least.is_some()),
            (other, _) => panic!("{other:?}"),
        }
    }
    assert!(repaired > 50 && missed * 30 <= repaired, "{repaired} were repaired and {missed} missed");
}

#[test]
fn random_real_rules_survive_printing() {
    for (design, _, rules) in (0..seed_count(100)).map(random_design) {
        let printed = Family::parse(&design.family().to_source().unwrap(), "").unwrap();
        let values = design.family().items().map(|item| (design.family().name_of(item), design.get(item)));
        assert_eq!(Design::read(&printed, values).unwrap().broken_rules(), design.broken_rules(), "{rules}");
        assert_eq!(printed.differences_from(design.family()), []);
    }
}

fn redesign(source: &str, values: &[(&str, &str)]) -> Redesign {
    let design = Design::read(&family(source), values.iter().map(|(name, value)| (*name, Some(Datum::text(value)))));
    Redesign::new(design.expect("a whole design"), &Budget::unlimited()).expect("no limit")
}

fn change(redesign: &Redesign, name: &str, value: &str) -> Proposal {
    let mut wish = Wish::default();
    wish.values.push((redesign.design().family().item(name).expect("a known name"), Some(Datum::text(value))));
    redesign.propose(&wish, &Budget::unlimited()).expect("a value within its bounds")
}

#[test]
fn a_range_is_a_union_of_intervals_rounded_outward() {
    let redesign = redesign("parameter x : -9..9 m \n rule 2 m2 <= x ^ 2 <= 9 m2", &[("x", "2")]);
    let Ok(Admissible::Intervals(range)) =
        redesign.range(redesign.design().family().item("x").unwrap(), &Budget::unlimited())
    else {
        panic!()
    };
    assert_eq!(
        range.iter().map(|(from, to)| format!("{from}..{to}")).collect::<Vec<_>>(),
        ["-3..-1.414213", "1.414213..3"]
    );
}

#[test]
fn a_flow_beyond_one_pump_curve_takes_the_next_pump() {
    let redesign = redesign(
        "parameter flow : 0..400 m3/h \n parameter head : 0..90 m \n attribute pump : one of { small, large }
         curve low { 0 m3/h: 50 m; 100 m3/h: 40 m; 150 m3/h: 20 m } \n curve high { 0 m3/h: 70 m; 300 m3/h: 25 m }
         rule head == low(flow) when pump == small \n rule head == high(flow) when pump == large \n rule head >= 28 m",
        &[("flow", "100"), ("head", "40"), ("pump", "small")],
    );
    let values = |flow| match change(&redesign, "flow", flow) {
        Proposal::Repaired { repairs, .. } => {
            repairs[0].changes[1..].iter().flat_map(|it| &it.to).map(Datum::to_string).collect()
        }
        _ => vec!["none".to_owned()],
    };
    assert_eq!([values("125"), values("240"), values("290")], [&["30 m"][..], &["large", "34 m"], &["none"]]);
}

#[test]
fn an_equation_holds_within_its_tolerance_of_the_largest_term() {
    for (tolerance, value, holds) in
        [("", "1000.0009", true), ("", "1000.0011", false), ("tolerance 1 %", "1009", true)]
    {
        let source = format!("parameter a : 0..2000 \n parameter b : 0..2000 \n rule a - b == 0 \n {tolerance}");
        assert_eq!(redesign(&source, &[("a", value), ("b", "1000")]).broken_rules().is_empty(), holds, "{value}");
    }
}

#[test]
fn the_weakest_soft_rule_that_helps_is_suggested() {
    let source = "parameter a : 0..9 \n parameter b : 0..9 \n parameter c : 0..9 \n soft 1 rule c >= 0.5
        rule b == 2 * a \n soft 5 rule c >= b \n soft 3 rule c <= 4";
    let Proposal::Impossible(clash) = change(&redesign(source, &[("a", "1"), ("b", "2"), ("c", "3")]), "a", "3") else {
        panic!("repaired")
    };
    assert_eq!(
        (clash.rules.iter().map(|id| id.0).collect(), clash.give_up.map(|id| id.0), clash.is_enough),
        (vec![1, 2, 3], Some(3), true)
    );
}
