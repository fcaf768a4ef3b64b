//! The naive reference: every assignment, judged by the model's checker.

use mortise_model::{Family, Goal, Number, RuleId, ValueId, Variant};

pub(crate) type Assignment = Vec<Option<ValueId>>;

/// Every assignment with the rules that it breaks, in the order in which ties are broken.
pub(crate) fn judged_assignments(family: &Family) -> Vec<(Assignment, Vec<RuleId>)> {
    let mut assignments = vec![Vec::new()];
    for variable in &family.variables {
        let values = (0..variable.domain.size()).map(|id| Some(ValueId(id))).chain(variable.optional.then_some(None));
        let longer =
            |start: &Assignment| values.clone().map(|value| [start, &[value][..]].concat()).collect::<Vec<_>>();
        assignments = assignments.iter().flat_map(longer).collect();
    }
    let judged = |assignment: Assignment| (family.broken_rules(&assignment).expect("small numbers"), assignment);
    assignments.into_iter().map(judged).map(|(broken, assignment)| (assignment, broken)).collect()
}

pub(crate) fn assignment_count(family: &Family) -> u32 {
    family.variables.iter().map(|variable| variable.domain.size() + u32::from(variable.optional)).product()
}

/// Less is better.
pub(crate) fn rank(variant: &Variant) -> (Vec<bool>, Vec<Number>) {
    let dropped =
        variant.family().defaults_by_priority().into_iter().map(|id| variant.dropped_defaults().contains(&id));
    let scores = variant
        .scores()
        .iter()
        .map(|score| if score.goal == Goal::Minimize { score.value.number } else { -score.value.number });
    (dropped.collect(), scores.collect())
}

/// `faults` says, for each assignment, which of the `size` parts of a conflict it goes against. Each must go against
/// some, and for each part, one must go against that alone.
pub(crate) fn expect_minimal_conflict(faults: impl Iterator<Item = Vec<bool>>, size: usize, source: &str) {
    let patterns: std::collections::BTreeSet<_> = faults.collect();
    assert!(!patterns.contains(&vec![false; size]), "no conflict in\n{source}");
    for only in 0..size {
        assert!(
            patterns.contains(&(0..size).map(|at| at == only).collect::<Vec<_>>()),
            "part {only} is not needed in\n{source}"
        );
    }
}
