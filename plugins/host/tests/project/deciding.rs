//! Decisions, and the types that say what came of them.

use std::time::Duration;

use mortise_configurator::{Budget, Concession};
use mortise_host::{Asked, Decision, Failure, Issue, Project, Reason, Status};
use mortise_model::{Datum, Origin, Source};

use crate::support::{
    BUDGET, QUIET_IDS, TIMBER, article, decide, family, file, house_text, id, inputs, model, named, open, written,
};

#[test]
fn a_decision_changes_one_element_and_nothing_is_solved_twice() {
    let mut project = open(inputs(&[TIMBER], &[]));
    let at_first = project.searches();
    assert_eq!(decide(&mut project, "Studio door", &[("finish", "oak")]), ["Studio door"]);
    assert_eq!(article(&project, "Studio door"), "T-light-885-oak");
    assert_eq!(project.searches(), at_first + 1);

    assert_eq!(decide(&mut project, "Studio door", &[]), ["Studio door"]);
    assert_eq!(decide(&mut project, "Studio door", &[("finish", "Oak")]), ["Studio door"]);
    written(&project);
    let mut fresh_export = project.inputs().clone();
    fresh_export.model = model(house_text().replace("Studio door", "Study door"));
    fresh_export.families = vec![family(TIMBER)];
    project.update(fresh_export, &Budget::unlimited()).unwrap();
    assert_eq!(article(&project, "Study door"), "T-light-885-oak");
    assert_eq!(project.searches(), at_first + 1);
}

#[test]
fn cancelled_work_leaves_the_project_as_it_was_and_is_not_remembered() {
    let mut project = open(inputs(&[TIMBER], &[]));
    let oak = [(id(&project, "Studio door"), Some(Decision::default().with("finish", "oak")))];
    let before = project.clone();
    let budget = Budget::unlimited();
    budget.cancel();
    assert_eq!(project.decide(oak.clone(), &budget), Err(Failure::Interrupted));
    assert_eq!((project.outcomes(), &project.inputs().decisions), (before.outcomes(), &before.inputs().decisions));

    // The watcher is first told when one list has been solved and others have not.
    let (budget, other) = (Budget::unlimited(), inputs(&[&TIMBER.replace("400 EUR", "410 EUR")], &[]));
    let stopper = budget.clone();
    assert_eq!(project.update(other, &budget.watched(move |_, _, _| stopper.cancel())), Err(Failure::Interrupted));
    assert_eq!(project.families(), before.families());
    project.decide(oak, &Budget::unlimited()).unwrap();
    assert_eq!(article(&project, "Studio door"), "T-light-885-oak");
}

#[test]
fn a_timeout_is_not_a_no_and_more_time_finds_the_product() {
    let mut hurried = inputs(&[TIMBER], &[]);
    hurried.options.time_limit = Duration::ZERO;
    let mut project = open(hurried.clone());
    assert_eq!(named(&project, "Studio door").status, Status::Skipped);
    assert!(matches!(named(&project, "Studio door").causes[..], [Reason::Undecided { .. }]));
    hurried.options.time_limit = Duration::from_secs(600);
    project.update(hurried, &Budget::unlimited()).unwrap();
    assert_eq!(article(&project, "Studio door"), "T-light-885-white");
}

#[test]
fn a_value_that_a_family_lacks_is_never_dropped() {
    let mut project = open(inputs(&[TIMBER, BUDGET], &[]));
    assert_eq!(article(&project, "Studio door"), "B-885-white");
    for decision in [("finish", "oak"), ("leaf", "solid"), ("Timber.finish", "white")] {
        decide(&mut project, "Studio door", &[decision]);
        assert!(article(&project, "Studio door").starts_with("T-"), "{decision:?}");
    }
    assert!(named(&project, "Studio door").notes.iter().all(|note| !note.contains("Timber.finish")));
    for decision in [("fire", "EI120"), ("fyre", "EI30"), ("Closed.fire", "EI30")] {
        decide(&mut project, "Studio door", &[decision]);
        let outcome = named(&project, "Studio door");
        assert_eq!(outcome.status, Status::Unmet, "{decision:?}");
        assert!(matches!(outcome.causes[..], [Reason::Unreadable { .. }, Reason::Unreadable { .. }]));
    }
}

#[test]
fn absence_and_a_value_of_that_name_are_told_apart() {
    let source = "family F { fits IfcDoor\n attribute lock : one of { fitted, absent }\n article \"{lock}\" }";
    let mut project = open(inputs(&[source], &[]));
    let mut decision = Decision::default();
    decision.values.insert("lock".into(), None);
    project.decide([(id(&project, "Studio door"), Some(decision))], &Budget::unlimited()).unwrap();
    assert_eq!(article(&project, "Studio door"), "absent");
}

#[test]
fn an_excluded_element_is_untouched_and_a_gone_one_is_reported() {
    let mut project = open(inputs(&[TIMBER], &[]));
    let gone = ("0000000000000000000000".to_owned(), Some(Decision::default().with("finish", "oak")));
    project.decide([(id(&project, "Studio door"), Some(Decision::exclusion())), gone], &Budget::unlimited()).unwrap();
    assert_eq!(named(&project, "Studio door").causes, [Reason::Excluded]);
    assert_eq!(project.inputs().decisions.len(), 2);
    assert!(matches!(&project.notes()[..], [note] if note.contains("finish = oak") && note.contains("0000000000")));
}

#[test]
fn reasons_carry_their_repairs() {
    let project = open(inputs(&[TIMBER], &[]));
    let accessible = project.families()[0].lookup("accessible").unwrap();
    let repairs = named(&project, "WC door").causes[0].repairs();
    assert!(repairs.contains(&vec![Concession::Value(accessible, Some(Datum::Bool(false)))]), "{repairs:?}");
}

#[test]
fn origins_clashes_and_issues_are_typed() {
    let list = "requirements { list \"Hall\" for IfcDoor and element.name == \"Entrance\" { finish = steel } }";
    let mut all = inputs(&[TIMBER], &[("doors.csv", "Name,fire\nPlant room door,EI30\nLower stair door,EI90\n")]);
    all.requirements.extend([file("office.requirements", list), file("client.ids", QUIET_IDS)]);
    let mut project = open(all);
    decide(&mut project, "Entrance", &[("closer", "C1")]);
    let asked = &named(&project, "Entrance").requirements;
    let origins =
        asked.requirements.iter().map(|it| &it.provenance).chain(asked.conditions.iter().map(|it| &it.provenance));
    let origins: Vec<_> = origins.collect();
    let specification = Origin::Specification { file: "client.ids".into(), name: "Quiet doors".into() };
    for origin in [Origin::List("Hall".into()), Origin::Decision, specification] {
        assert!(origins.contains(&&origin), "{origin} is not among {origins:?}");
    }

    let lowered = named(&project, "Plant room door");
    let rating = Source::Property { set: "Pset_DoorCommon".into(), name: "FireRating".into() };
    let [clash] = &lowered.overruled[..] else { panic!("{:?}", lowered.clashes) };
    assert_eq!(clash.overruled.origin(), &Origin::Model(rating));
    let cell = Origin::Schedule { file: "doors.csv".into(), cell: "B2".into() };
    assert_eq!(Vec::from_iter(clash.followed.iter().map(Asked::origin)), [&cell]);
    assert_eq!(lowered.issues, [Issue::Overruled(clash.clone())]);
    let raised = named(&project, "Lower stair door");
    let smoke = Source::Property { set: "Pset_DoorCommon".into(), name: "SmokeStop".into() };
    assert_eq!(raised.overruled.len(), 1);
    assert_eq!(raised.issues, [Issue::Unverified { family: "Timber".into(), source: smoke }]);
}

#[test]
fn a_project_moves_between_threads() {
    let mut project = open(inputs(&[TIMBER], &[]));
    let worker = std::thread::spawn(move || {
        decide(&mut project, "Studio door", &[("finish", "oak")]);
        project
    });
    let project: Project = worker.join().unwrap();
    assert_eq!(article(&project, "Studio door"), "T-light-885-oak");
}

#[test]
fn a_fraction_survives_the_model_however_it_was_recorded() {
    let third = |article: &str| {
        format!(
            "family Third {{ fits IfcDoor\n attribute share : one of {{ 1/3, 2/3 }}\n minimize share\n article \"{article}\" }}"
        )
    };
    let mut project = open(inputs(&[&third("A")], &[]));
    decide(&mut project, "Studio door", &[("share", "2/3")]);
    let exact = String::from_utf8(written(&project)).unwrap();
    assert!(exact.contains("share=2/3"));
    // Release 0.1 has recorded nine decimals.
    for text in [exact.replace("share=2/3", "share=0.666666667"), exact] {
        let mut again = inputs(&[&third("B")], &[]);
        again.model = model(text);
        let project = open(again);
        let outcome = named(&project, "Studio door");
        assert_eq!(outcome.status.variant().unwrap().get("share").unwrap().to_exact(), "2/3");
        assert_eq!(outcome.change.as_ref().unwrap().values, []);
    }
}
