//! Best variants and explanations.

use fastrand::Rng;
use mortise_configurator::{Budget, Concession, Conflict, Error, explain, solve};
use mortise_model::{
    Datum, DefinitionId, Expr, Family, Number, Op, Pattern, Requirement, RequirementList, RuleId, ValueId, VarId,
};

use crate::brute::{Assignment, expect_minimal_conflict, judged_assignments, rank};
use crate::{example, family, small_families};

fn asking(family: &Family, stated: &[(&str, &str)]) -> RequirementList {
    let each = stated
        .iter()
        .map(|(name, value)| family.lookup(name).and_then(|id| family.interpret(id, &Datum::text(value), "the order")));
    each.map(|read| read.expect("a known value").requirement).collect()
}

fn random_list(family: &Family, rng: &mut Rng) -> RequirementList {
    let mut list = RequirementList::default();
    for _ in 0..rng.usize(..4) {
        let variable = VarId::at(rng.usize(..family.variables.len()));
        let domain = &family.variable(variable).domain;
        let pattern = match domain.value(ValueId(rng.u32(..domain.size()))).expect("a value of the domain") {
            Datum::Number(least) if rng.bool() => Pattern::Between(Some(least), None),
            value => Pattern::Is(value),
        };
        list.requirements.retain(|old| old.variable != variable);
        list.requirements.push(Requirement::new(variable, vec![pattern], "chance".into()));
    }
    list
}

fn meets(family: &Family, assignment: &Assignment, asked: &Requirement) -> bool {
    assignment[asked.variable.index()].is_some_and(|value| asked.values(family).contains(value))
}

#[test]
fn random_families_agree_with_brute_force() {
    let (mut met, mut unmet) = (0, 0);
    for (seed, family, source) in small_families(300) {
        let (judged, mut rng) = (judged_assignments(&family), Rng::with_seed(seed));
        let valid = judged.iter().filter(|(_, broken)| broken.is_empty());
        let ranked: Vec<_> =
            valid.map(|(assignment, _)| (rank(&family.check(assignment).unwrap()), assignment)).collect();
        for _ in 0..6 {
            let list = random_list(&family, &mut rng);
            let fitting = ranked
                .iter()
                .filter(|(_, assignment)| list.requirements.iter().all(|asked| meets(&family, assignment, asked)));
            let expected = fitting.min_by_key(|(rank, _)| rank).map(|(_, assignment)| (assignment.to_vec(), true));
            let found = solve(&family, &list, &Budget::unlimited()).unwrap_or_else(|error| panic!("{error}\n{source}"));
            assert_eq!(
                found.map(|offer| (offer.variant.assignment().to_vec(), offer.optimal)),
                expected,
                "{list:?}\n{source}"
            );
            match expected {
                Some(_) => met += 1,
                None => {
                    check_explanation(&family, &list, &judged, &source);
                    unmet += 1;
                }
            }
        }
    }
    assert!(met > 200 && unmet > 100, "{met} met and {unmet} unmet lists are too few to show much");
}

/// It is a conflict, and it is minimal.
fn check_conflict(family: &Family, why: &Conflict, judged: &[(Assignment, Vec<RuleId>)], source: &str) {
    let faults = |(assignment, broken): &(Assignment, Vec<RuleId>)| -> Vec<bool> {
        let asked = why.requirements.iter().map(|asked| !meets(family, assignment, asked));
        asked.chain(why.rules.iter().map(|rule| broken.contains(rule))).collect()
    };
    expect_minimal_conflict(judged.iter().map(faults), why.requirements.len() + why.rules.len(), source);
}

/// Each alternative works, changes as little as can be, and changes only what a conflict names.
fn check_explanation(family: &Family, list: &RequirementList, judged: &[(Assignment, Vec<RuleId>)], source: &str) {
    let why = explain(family, list, &Budget::unlimited()).expect("no limit").expect("the list is unmet");
    why.conflicts.iter().for_each(|conflict| check_conflict(family, conflict, judged, source));
    let valid = || judged.iter().filter(|(_, broken)| broken.is_empty()).map(|(assignment, _)| assignment);
    let fewest = valid()
        .map(|assignment| list.requirements.iter().filter(|asked| !meets(family, assignment, asked)).count())
        .min();
    assert_eq!(why.nearest.first().map(Vec::len), fewest, "{why:?}\n{source}");
    for concessions in &why.nearest {
        let changes = concessions
            .iter()
            .filter_map(|it| if let Concession::Value(id, value) = it { Some((*id, value)) } else { None });
        let changes: Vec<_> = changes.collect();
        let is_explained =
            |id| why.conflicts.iter().flat_map(|conflict| &conflict.requirements).any(|asked| asked.variable == id);
        assert!(changes.iter().all(|(id, _)| is_explained(*id)), "{why:?}\n{source}");
        let fits =
            |assignment: &Assignment, asked: &Requirement| match changes.iter().find(|(id, _)| *id == asked.variable) {
                Some((id, value)) => {
                    assignment[id.index()] == value.as_ref().and_then(|value| family.variable(*id).domain.find(value))
                }
                None => meets(family, assignment, asked),
            };
        assert!(
            valid().any(|assignment| list.requirements.iter().all(|asked| fits(assignment, asked))),
            "{changes:?}\n{source}"
        );
    }
}

#[test]
fn a_made_to_measure_fire_door_gets_all_it_needs() {
    let door = example("door/door.family");
    let list = asking(&door, &[("width", "1137"), ("height", "2213"), ("fire", "T60")]);
    let offer = solve(&door, &list, &Budget::unlimited()).unwrap().unwrap();
    assert!(offer.optimal);
    assert_eq!(offer.variant.article(), "D1L-L65-1137x2213-white-F3K2C5S1H3-knob");
    assert_eq!(offer.variant.get("plate"), Some(Datum::text("P1")));
}

#[test]
fn an_explanation_is_in_the_authors_words_and_names_the_nearest() {
    let door = example("door/door.family");
    let reasons =
        |stated| explain(&door, &asking(&door, stated), &Budget::unlimited()).unwrap().unwrap().reasons(&door);
    assert_eq!(
        reasons(&[("width", "760"), ("height", "2100"), ("accessible", "yes")]),
        [
            "Asked for: width = 760 mm (from the order), accessible = true (from the order)",
            "Rule: An accessible door is at least 800 mm clear",
            "Nearest that works: width = 910 mm, or accessible = false",
        ]
    );
    assert_eq!(
        reasons(&[("width", "3000"), ("height", "1500")]),
        [
            "Not offered: width = 3000 mm (from the order); width can be 600..2600 mm",
            "Not offered: height = 1500 mm (from the order); height can be 1800..2700 mm",
            "Nearest that works: width = 2600 mm and height = 1800 mm"
        ]
    );
}

#[test]
fn a_condition_is_obeyed_or_explained() {
    let family =
        family("attribute a : 1..9 \n attribute b : 1..9 \n let sum = a + b \n rule \"Apart\": a != b \n minimize b");
    let at_least = |sum: i64| {
        let holds =
            Expr::apply(Op::GreaterOrEqual, [Expr::Definition(DefinitionId(0)), Expr::Literal(Datum::whole(sum))]);
        let conditions = vec![family.condition(holds, format!("a sum of {sum}"), "the client".into()).unwrap()];
        let mut list = asking(&family, &[("a", "9")]);
        list.conditions = conditions;
        list
    };
    assert_eq!(
        solve(&family, &at_least(15), &Budget::unlimited()).unwrap().unwrap().variant.get("b"),
        Some(Datum::whole(6))
    );
    let reasons = explain(&family, &at_least(18), &Budget::unlimited()).unwrap().unwrap().reasons(&family);
    assert_eq!(
        reasons,
        ["Asked for: a sum of 18 (from the client)", "Rule: Apart", "Nearest that works: doing without a sum of 18"]
    );
}

#[test]
fn long_sums_are_exact() {
    let options: Vec<_> = (0..60).map(|n| format!("o{n}")).collect();
    let weighted = |weight: fn(usize) -> usize| {
        options
            .iter()
            .enumerate()
            .map(|(n, option)| format!("count(x.{option}) * {}", weight(n)))
            .collect::<Vec<_>>()
            .join(" + ")
    };
    let family = family(&format!(
        "attribute x : any of {{ {} }} \n rule count(x) >= 3 \n minimize {}",
        options.join(","),
        weighted(|n| 100 - n)
    ));
    let offer = solve(&family, &RequirementList::default(), &Budget::unlimited()).unwrap().unwrap();
    assert_eq!(offer.variant.scores()[0].value.to_string(), (41 + 42 + 43).to_string());
}

#[test]
fn prices_by_area_are_minimised_over_open_sizes() {
    let source = "attribute w : 300..3000 mm \n attribute h : 300..3000 mm
        working module glass { instance A { most = 1 m2, price = w * h * 53 EUR/m2 } \n instance B { most = 9 m2, price = w * h * 71 EUR/m2 } }
        working module frame { instance C { price = (2 * w + 3 * h) * 19 EUR/m + 40 EUR } \n instance D { price = (w + h) * 67 EUR/m } }
        rule 1.5 m2 <= w * h <= glass.most \n minimize price";
    let millionths = |w: i64, h: i64| w * h * 71 + ((2 * w + 3 * h) * 19_000 + 40_000_000).min((w + h) * 67_000);
    let least = (500..=3000).map(|w| millionths(w, (1_500_000 + w - 1) / w)).min().unwrap();
    let offer = solve(&family(source), &RequirementList::default(), &Budget::unlimited()).unwrap().unwrap();
    assert_eq!(
        (offer.variant.scores()[0].value.number, offer.optimal),
        (Number::fraction(least.into(), 1_000_000).unwrap(), true)
    );
}

#[test]
fn a_spent_budget_is_not_a_no() {
    let budget = Budget::unlimited();
    budget.cancel();
    let void = family("attribute a : 1..3 \n attribute b : 1..3 \n rule a < b \n rule b < a");
    assert_eq!(solve(&void, &RequirementList::default(), &budget).unwrap_err(), Error::Interrupted);
}
