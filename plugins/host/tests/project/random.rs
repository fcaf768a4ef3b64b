//! Random decisions, withdrawals and changes of files, against a project that is made anew each time.

use fastrand::Rng;
use mortise_configurator::{Budget, Choice};
use mortise_host::{Decision, Field, Form, Inputs, Project};

use crate::support::{BUDGET, QUIET_IDS, TIMBER, family, file, house_text, inputs, model, open, written};

const SEEDS: u64 = 6;
const STEPS: usize = 20;
const FILES: [(&str, &str); 4] = [
    ("client.ids", QUIET_IDS),
    ("doors.csv", "Name,finish,fire\nStudio door,steel,\nOffice door,,EI30\n"),
    ("storeys.requirements", "requirements { same finish per storey }"),
    (
        "office.requirements",
        "requirements { list \"Wide\" for element.width > 1 m { fire >= EI30 }\n same closer per building }",
    ),
];
/// Some are valid, some overrule the model, and some are unknown.
const VALUES: [(&str, &str); 7] = [
    ("finish", "oak"),
    ("finish", "grey"),
    ("Timber.finish", "steel"),
    ("fire", "none"),
    ("fire", "EI120"),
    ("width", "900 mm"),
    ("closer", "none"),
];

type Changes = Vec<(String, Option<Decision>)>;

#[test]
fn any_steps_give_what_a_cold_run_gives_and_forms_tell_the_truth() {
    let mut offered = 0;
    let seeds = std::env::var("MORTISE_SEEDS").map_or(SEEDS, |text| text.parse().expect("a number of seeds"));
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let mut project = open(inputs(&[TIMBER], &[]));
        for step in 0..STEPS {
            let place = format!("seed {seed}, step {step}");
            match rng.u8(..10) {
                0..3 => project.update(other_files(&project, &mut rng), &Budget::unlimited()).unwrap(),
                3..6 => {
                    let changes = any_decision(&project, &mut rng);
                    apply(&mut project, changes, &place);
                }
                _ => offered += choose_from_form(&mut project, &mut rng, &place),
            }
            let cold = open(project.inputs().clone());
            assert_eq!(cold.notes(), project.notes(), "{place}");
            for (cold, warm) in cold.outcomes().iter().zip(project.outcomes()) {
                assert!(
                    cold == warm,
                    "{place}: {:?} is {:?}, not {:?}",
                    warm.name,
                    warm.status.name(),
                    cold.status.name()
                );
            }
            assert!(written(&cold) == written(&project), "{place}");
        }
    }
    assert!(offered > 300, "only {offered} values were offered");
}

fn other_files(project: &Project, rng: &mut Rng) -> Inputs {
    let mut inputs = project.inputs().clone();
    match rng.u8(..7) {
        0 => inputs.model = model(written(project)),
        1 => {
            inputs.model = model(
                house_text().replace("'EI60'", "'EI30'").replace(&any_element(project, rng), "0fresh0000000000000000"),
            )
        }
        2 => {
            let dearer = TIMBER.replace("200 EUR", "500 EUR");
            let offers: [&[&str]; 4] = [&[TIMBER], &[TIMBER, BUDGET], &[BUDGET, &dearer], &[&dearer]];
            inputs.families = offers[rng.usize(..offers.len())].iter().map(|source| family(source)).collect();
        }
        3 => inputs.options.afresh = !inputs.options.afresh,
        _ => inputs.requirements = FILES.iter().filter(|_| rng.bool()).map(|(name, text)| file(name, text)).collect(),
    }
    inputs
}

fn any_element(project: &Project, rng: &mut Rng) -> String {
    project.elements()[rng.usize(..project.elements().len())].global_id.clone()
}

fn any_decision(project: &Project, rng: &mut Rng) -> Changes {
    let decided = rng.choice(project.inputs().decisions.keys()).cloned();
    let (name, value) = VALUES[rng.usize(..VALUES.len())];
    vec![match (rng.u8(..5), decided) {
        (0 | 1, Some(decided)) => (decided, None),
        (2, _) => (any_element(project, rng), Some(Decision::exclusion())),
        _ => (any_element(project, rng), Some(Decision::default().with(name, value))),
    }]
}

/// Checks that the preview is what deciding gives, and that the changes are listed.
fn apply(project: &mut Project, changes: Changes, place: &str) {
    let before = project.clone();
    let preview = project.preview(changes.clone(), &Budget::unlimited()).expect("a preview");
    let searches = project.searches();
    let changed = project.decide(changes, &Budget::unlimited()).expect("a decision");
    assert!(preview.outcomes() == project.outcomes(), "{place}: the preview showed another product");
    assert_eq!(project.searches(), searches, "{place}: the preview was solved again");
    let differing = (0..project.outcomes().len()).filter(|at| before.outcomes()[*at] != project.outcomes()[*at]);
    assert_eq!(changed, Vec::from_iter(differing), "{place}");
}

/// Tries every value and repair of a form, takes one of them, and returns how many there were.
fn choose_from_form(project: &mut Project, rng: &mut Rng, place: &str) -> usize {
    let ids: Vec<_> = (0..rng.usize(1..=2)).map(|_| any_element(project, rng)).collect();
    let family = rng.choice(project.families()).filter(|_| rng.bool()).map(|family| family.name.as_str());
    let form =
        project.form(&Vec::from_iter(ids.iter().map(String::as_str)), family, &Budget::unlimited()).expect("a form");
    let untouched = project.preview(taking(project, &form, &[]), &Budget::unlimited()).expect("a preview");
    for shown in &form.outcomes {
        assert!(untouched.outcome(&shown.global_id) == Some(shown), "{place}: the form shows another product");
    }
    let values = |field: &Field| {
        let values = field.valid.values.iter().map(Some).chain(field.valid.absent.then_some(None));
        Vec::from_iter(values.map(|value| vec![Choice { variable: field.variable, value }]))
    };
    let offers: Vec<_> = form.fields.iter().flat_map(values).chain(form.repairs.clone()).collect();
    for choices in &offers {
        let preview = project.preview(taking(project, &form, choices), &Budget::unlimited()).expect("a preview");
        for shown in &form.outcomes {
            let outcome = preview.outcome(&shown.global_id).expect("the element");
            assert!(
                outcome.status.variant().is_some(),
                "{place}: {}: {:?}",
                choices[0].describe(&form.family),
                outcome.reasons
            );
        }
    }
    if let Some(choices) = rng.choice(&offers) {
        let changes = taking(project, &form, choices);
        apply(project, changes, place);
    }
    offers.len()
}

fn taking(project: &Project, form: &Form, choices: &[Choice]) -> Changes {
    let each = form.outcomes.iter().map(|outcome| {
        let mut decision = project.inputs().decisions.get(&outcome.global_id).cloned().unwrap_or_default();
        decision.excluded = false;
        choices.iter().for_each(|choice| decision.choose(&form.family, *choice));
        (outcome.global_id.clone(), Some(decision))
    });
    each.collect()
}
