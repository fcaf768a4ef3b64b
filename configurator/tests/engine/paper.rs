//! The examples with which the authors of the Morphos configuration engine explain it.

use mortise_configurator::{Budget, Choice, FindingKind, Session, Step, best, check, options};
use mortise_model::{Datum, Family};

use crate::{example, family};

fn choice(family: &Family, name: &str, value: &str) -> Choice {
    Choice::read(family, name, Some(&Datum::text(value))).expect("a value of the family")
}

fn domain(family: &Family, choices: &[Choice], name: &str) -> String {
    let id = family.lookup(name).expect("a name of the family");
    options(family, choices, &Budget::unlimited()).expect("no limit").expect("a solution")[id.index()]
        .describe(family.variable(id))
}

#[test]
fn example_3_leaves_only_the_doubles() {
    let family = family(
        "attribute X : one of { 0..2, 4, 7, 10..12 } \n attribute Y : one of { 0..4, 7..16, 18, 21, 23, 24 } \n rule Y == 2 * X",
    );
    assert_eq!(domain(&family, &[], "Y"), "0, 2, 4, 8, 14, 24");
    assert_eq!(domain(&family, &[], "X"), "0..2, 4, 7, 12");
}

#[test]
fn example_4_sees_through_the_disjunction() {
    let family = family("attribute A : 1..3 \n attribute B : 4..6 \n rule A == 1 => B == 5 or B == 6");
    assert_eq!(domain(&family, &[choice(&family, "A", "1")], "B"), "5..6");
}

#[test]
fn example_5_has_a_solution_with_400_pairs() {
    let pair = "attribute X# : 1..1000 \n attribute Y# : 1..1000
        rule X# <= 100 or 200 < X# < 300 or 400 < X# < 500 or 600 < X# < 700 or 800 < X# < 900
          => 150 < Y# <= 200 or 350 <= Y# <= 400 or 750 <= Y# <= 800
        rule 100 < X# <= 200 or 300 <= X# <= 400 or 500 <= X# <= 600 or 700 <= X# <= 800 or X# >= 900
          => Y# <= 50 or Y# > 850 or 250 < Y# < 300 or 450 < Y# < 500\n";
    let family = family(&(1..=400).map(|index| pair.replace('#', &index.to_string())).collect::<String>());
    let offers = best(&family, &[choice(&family, "X400", "950")], 1, &Budget::unlimited()).unwrap();
    let values = ["X1", "Y1", "Y400"].map(|name| offers[0].variant.get(name));
    assert_eq!((values, offers[0].optimal), ([1, 151, 1].map(|value| Some(Datum::whole(value))), true));
}

#[test]
fn example_6_withdraws_only_the_shock_absorber() {
    let (bicycle, budget) = (example("bicycle/bicycle.family"), &Budget::unlimited());
    let mut session = Session::new(&bicycle, budget).unwrap();
    let made = [
        ("frame.material", "Carbon"),
        ("fork.type", "MTB"),
        ("fork.material", "Aluminium"),
        ("fork.shockAbsorber", "80mm"),
    ];
    let made = made.map(|(name, value)| choice(&bicycle, name, value));
    made.iter().for_each(|choice| assert!(matches!(session.set(*choice, budget), Ok(Step::Taken(_)))));

    let racing = choice(&bicycle, "fork.type", "Racing");
    let earlier = session.chosen_before(racing.variable);
    assert_eq!(
        session.revisable(racing.variable, &earlier, budget).unwrap().describe(bicycle.variable(racing.variable)),
        "Racing, MTB"
    );
    assert_eq!(session.repairs(racing, &earlier, 5, budget).unwrap(), [[made[3]]]);
    session.revise(racing, &[made[3].variable], budget).unwrap();
    assert_eq!(session.choices(), [made[0], racing, made[2]]);
}

#[test]
fn check_finds_the_gear_set_that_is_not_in_the_domain() {
    let mut findings = Vec::new();
    check(&example("bicycle/bicycle.family"), Default::default(), &Budget::unlimited(), |finding| {
        findings.push(finding)
    })
    .unwrap();
    let found: Vec<_> = findings.iter().map(|finding| (finding.kind, finding.message.as_str())).collect();
    assert_eq!(
        found,
        [
            (FindingKind::StrayCell, "44/32/22, in \"Gears by type of crank\", is not a value of crank.gears"),
            (FindingKind::DeadValue, "crank.type can never be MTB"),
            (FindingKind::DeadValue, "crank.gears can never be 44/32/33"),
        ]
    );
}
