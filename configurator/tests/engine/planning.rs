//! Processes: against brute force over every plan, and on the prefabricated building.

use std::collections::BTreeSet;

use mortise_configurator::{Budget, Choice, Count, Session, Standing, best, count, options, plan};
use mortise_model::{Datum, Family, Goal, Number, Plan};

use crate::brute::{Assignment, judged_assignments, rank};
use crate::random_process::random_process;
use crate::{choices, example, family, seed_count, valid_values};

fn all_plans(family: &Family, assignment: &Assignment) -> Vec<Plan> {
    let mut all = vec![Vec::new()];
    for activity in &family.process.activities {
        let starts = 0..=activity.duration.as_ref().map_or(0, |_| family.horizon());
        all = all
            .iter()
            .flat_map(|earlier: &Vec<u32>| starts.clone().map(move |it| [earlier, &[it][..]].concat()))
            .collect();
    }
    all.iter().filter_map(|starts| family.check_plan(assignment, starts).ok()).collect()
}

/// Less is better.
fn plan_rank(plan: &Plan) -> (Vec<bool>, Vec<Number>, u32, Vec<Number>) {
    let scores =
        plan.scores().iter().map(|it| if it.goal == Goal::Minimize { it.value.number } else { -it.value.number });
    let (defaults, objectives) = rank(plan.variant());
    (defaults, scores.collect(), plan.makespan(), objectives)
}

#[test]
fn random_processes_agree_with_brute_force() {
    let (budget, mut limited_by_time, mut planned) = (&Budget::unlimited(), 0, 0);
    for (family, source) in (0..seed_count(120)).map(random_process) {
        let candidates: Vec<_> =
            judged_assignments(&family).into_iter().filter(|(_, broken)| broken.is_empty()).collect();
        let plans: Vec<_> = candidates.iter().flat_map(|(assignment, _)| all_plans(&family, assignment)).collect();
        let variants: BTreeSet<_> = plans.iter().map(|plan| plan.variant().assignment()).collect();
        limited_by_time += usize::from(!variants.is_empty() && variants.len() < candidates.len());
        assert_eq!(count(&family, &[], budget), Ok(Count::from(variants.len() as u64)), "{source}");
        assert_eq!(best(&family, &[], 2, budget).unwrap().len(), variants.len().min(2), "{source}");
        let domains = options(&family, &[], budget).unwrap();
        assert_eq!(domains.is_some(), !variants.is_empty(), "{source}");
        for (id, options) in family.variable_ids().zip(domains.into_iter().flatten()) {
            let found: BTreeSet<_> = options.values.iter().map(Some).chain(options.absent.then_some(None)).collect();
            assert_eq!(found, variants.iter().map(|it| it[id.index()]).collect(), "{id:?}\n{source}");
        }
        for chosen in [&[][..], &[("flag", "true"), ("bays", "2"), ("bays[1].size", "2"), ("bays[2].size", "1")]] {
            let chosen = choices(&family, chosen);
            let fits =
                |plan: &&Plan| chosen.iter().all(|it| plan.variant().assignment()[it.variable.index()] == it.value);
            let found = plan(&family, &chosen, None, budget).unwrap_or_else(|error| panic!("{error}\n{source}"));
            let expected = plans.iter().filter(fits).map(plan_rank).min();
            planned += usize::from(expected.is_some());
            assert_eq!(found.map(|it| (plan_rank(&it.plan), it.optimal)), expected.map(|it| (it, true)), "{source}");
        }
    }
    assert!(limited_by_time > 30 && planned > 80, "{limited_by_time} and {planned} are too few to show much");
}

#[test]
fn random_processes_survive_printing() {
    for (family, source) in (0..seed_count(120)).map(random_process) {
        let printed = family.to_source().unwrap_or_else(|fault| panic!("{fault}\n{source}"));
        let read = Family::parse(&printed, "printed.family").unwrap_or_else(|faults| panic!("{faults}\n{printed}"));
        assert_eq!(
            count(&read, &[], &Budget::unlimited()),
            count(&family, &[], &Budget::unlimited()),
            "{source}\n{printed}"
        );
        let names = |family: &Family| family.process.activities.iter().map(|it| it.name.clone()).collect::<Vec<_>>();
        assert_eq!((names(&read), read.to_source()), (names(&family), Ok(printed)));
    }
}

fn times(family: &Family, chosen: &[(&str, &str)]) -> Vec<(String, u32, u32)> {
    let planned =
        plan(family, &choices(family, chosen), None, &Budget::unlimited()).expect("no limit").expect("a plan");
    assert!(planned.optimal);
    let tasks = planned.plan.tasks().iter();
    tasks.map(|task| (family.process.activities[task.activity.index()].name.clone(), task.start, task.end)).collect()
}

#[test]
fn each_relation_puts_the_activities_where_allen_does() {
    for (relation, lengths, starts) in [
        ("before", [2, 2], [0, 3]),
        ("meets", [2, 2], [0, 2]),
        ("overlaps", [2, 2], [0, 1]),
        ("starts", [1, 2], [0, 0]),
        ("during", [1, 3], [1, 0]),
        ("finishes", [1, 3], [2, 0]),
        ("equals", [2, 2], [0, 0]),
        ("after", [2, 2], [3, 0]),
        ("met_by", [2, 2], [2, 0]),
        ("overlapped_by", [2, 2], [1, 0]),
        ("started_by", [2, 1], [0, 0]),
        ("contains", [3, 1], [0, 1]),
        ("finished_by", [3, 1], [0, 2]),
    ] {
        let [a, b] = lengths;
        let family =
            family(&format!("activity a {{ lasts {a} }} \n activity b {{ lasts {b} }} \n rule a {relation} b"));
        assert_eq!(times(&family, &[]).iter().map(|task| task.1).collect::<Vec<_>>(), starts, "{relation}");
    }
}

#[test]
fn a_stock_must_be_produced_before_it_is_used() {
    let family = family(
        "resource panels : 0
         activity mount { lasts 2 h \n uses panels after start: 3 }
         activity cast[2] { lasts 90 min \n produces panels after end: 2 \n uses mould: 1 }
         resource mould : 1 \n time step 30 min",
    );
    assert_eq!(times(&family, &[])[0], ("mount".into(), 6, 10));
}

#[test]
fn numbers_beyond_32_bits_are_planned_too() {
    let family = family(
        "attribute n : 1..40 \n resource money : 9000000000001 EUR \n plan maximize n
         activity a { lasts 2 \n uses money: n * 1000000000000 EUR } \n activity b { lasts 3 \n uses money: 7 EUR }",
    );
    assert_eq!(times(&family, &[]).iter().map(|task| task.2).max(), Some(5));
}

const OFFICE: [(&str, &str); 3] = [("type", "office"), ("width", "12"), ("length", "15")];

#[test]
fn the_building_has_the_storeys_of_its_type() {
    let building = example("building/building.family");
    let warehouse = valid_values(&building, &[("type", "warehouse")]);
    assert_eq!(
        [&warehouse["storeys"], &warehouse["first.upper"], &warehouse["first.height"]],
        ["1", "none", "3..15 m"]
    );
    let office = valid_values(&building, &[("type", "office")]);
    assert_eq!(
        [&office["storeys"], &office["first.height"], &office["first.upper.upper.height"]],
        ["1..3", "4..5 m", "none, 4..5 m"]
    );
    for storey in ["first", "first.upper"] {
        let roofed = valid_values(&building, &[(&format!("{storey}.roof"), "1")]);
        assert_eq!(roofed[&format!("{storey}.upper")], "none");
    }
}

#[test]
fn finishing_works_run_once_for_each_storey() {
    let building = example("building/building.family");
    for storeys in 1..=3 {
        let tasks = times(&building, &[&OFFICE[..], &[("storeys", &storeys.to_string())]].concat());
        assert_eq!(tasks.iter().filter(|task| task.0.starts_with("finishing")).count(), storeys);
    }
}

#[test]
fn more_workers_shorten_the_roof_insulation() {
    let building = example("building/building.family");
    let days = |workers| {
        let crew = [
            ("services.insulation.workers", workers),
            ("services.insulation.technicians", "1"),
            ("services.insulation.cranes", "1"),
        ];
        let tasks = times(&building, &[&OFFICE[..], &crew].concat());
        tasks.iter().find(|task| task.0 == "services.insulation").map(|task| task.2 - task.1)
    };
    // 180 / 13 and 180 / 25, rounded up.
    assert_eq!([days("4"), days("10")], [Some(14), Some(8)]);
}

#[test]
fn a_tight_deadline_removes_three_storeys_and_says_so() {
    let (building, budget) = (example("building/building.family"), &Budget::unlimited());
    let mut session = Session::without_circuit(&building, budget).unwrap();
    session.replace(&choices(&building, &[("type", "office"), ("deadline", "45")]), budget).unwrap();
    let three = Choice::read(&building, "storeys", Some(&Datum::whole(3))).unwrap();
    assert_eq!(session.options(three.variable).describe(building.variable(three.variable)), "1..2");
    let Standing::Excluded(reason) = session.why(three, budget).unwrap() else { panic!("three storeys are open") };
    let lines = reason.lines(&building);
    for expected in ["Choice: deadline = 45 d", "Rule: The building must be finished by the deadline"] {
        assert!(lines.iter().any(|line| line == expected), "{lines:?}");
    }
}
