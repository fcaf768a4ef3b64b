//! Where a product states less than was asked of it, although it is offered.

use mortise_model::{Datum, Origin, Pattern, Performance, RequirementList, Source, Target, Variant};

use crate::Issue;

/// A family may read a rating and provide another.
pub(crate) fn shortfalls(list: &RequirementList, variant: &Variant) -> Vec<Issue> {
    let mut issues = Vec::new();
    for (target, own) in variant.provided() {
        let Target::Property { set, name } = target else { continue };
        let Some(performance) = Performance::ALL.into_iter().find(|it| it.name == name) else { continue };
        let source = Source::Property { set: set.clone(), name: name.clone() };
        let reads_it = |variable| variant.family().variable(variable).sources().contains(&source);
        for asked in list.requirements.iter().filter(|asked| reads_it(asked.variable)) {
            let limits: Option<Vec<_>> = asked.accepts.iter().map(limit).collect();
            let missed = limits.filter(|limits| limits.iter().all(|limit| performance.falls_short(own, limit)));
            if let Some(from) = missed.and_then(|limits| limits.into_iter().next()) {
                issues.push(Issue::Lowered { source: source.clone(), from, to: Some(own.clone()) });
            }
        }
    }
    issues
}

/// The ratings that were asked outside the model, and that the written element will not show.
pub(crate) fn unstated(list: &RequirementList, variant: &Variant, class: &str) -> Vec<Issue> {
    let family = variant.family();
    let mut issues = Vec::new();
    for asked in list.requirements.iter().filter(|asked| !matches!(asked.provenance, Origin::Model(_))) {
        let variable = family.variable(asked.variable);
        let Some((performance, value)) = variable.performance().zip(variant.get(&variable.name)) else { continue };
        let is_provided = variant.provided().iter().any(|(target, _)| {
            matches!(target, Target::Property { name, .. } if Performance::named(name) == Some(performance))
        });
        let source = Source::Property { set: Performance::set_of(class), name: performance.name.to_owned() };
        let issue = Issue::Unstated { family: family.name.clone(), source, value: value.clone() };
        if performance.is_class() && !is_provided && !performance.asks_nothing(&value) && !issues.contains(&issue) {
            issues.push(issue);
        }
    }
    issues
}

/// What the model states, no family reads, and the product does not meet anyhow.
pub(crate) fn unverified(unread: &[(Source, Datum)], variant: &Variant) -> Vec<Issue> {
    let is_met = |(source, asked): &&(Source, Datum)| {
        let Some(performance) = Performance::of_source(source) else { return false };
        variant.provided().iter().any(|(target, own)| {
            matches!(target, Target::Property { name, .. } if name == performance.name)
                && performance.covers(own, asked)
        })
    };
    let open = unread.iter().filter(|stated| !is_met(stated));
    open.map(|(source, _)| Issue::Unverified { family: variant.family().name.clone(), source: source.clone() })
        .collect()
}

fn limit(pattern: &Pattern) -> Option<Datum> {
    match pattern {
        Pattern::Is(value) => Some(value.clone()),
        Pattern::Between(Some(limit), None) | Pattern::Between(None, Some(limit)) => Some(Datum::Number(limit.clone())),
        Pattern::Between(..) => None,
    }
}
