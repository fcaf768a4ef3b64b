//! What a run changes about an element that was configured before, and why.

use mortise_configurator::Choice;
use mortise_ifc_bridge::{Building, EarlierProduct, Element};
use mortise_model::{Datum, Diagnostic, Family, Performance, Source, Target, Variant, is_placeholder};

use crate::decide::merge_requirements::Inquiry;
use crate::decide::solve_distinct::Solver;
use crate::{Change, ChangedValue, Failure, Issue};

fn read(family: &Family, name: &str, value: Option<&str>) -> Option<Choice> {
    Choice::read(family, name, value.map(Datum::text).as_ref()).ok()
}

/// The values of an earlier product that its family still has.
pub(crate) fn earlier_choices(family: &Family, earlier: &EarlierProduct) -> Vec<Choice> {
    earlier.values.iter().filter_map(|(name, value)| read(family, name, value.as_deref())).collect()
}

/// Whether a value that a model has recorded is `value`. Release 0.1 has recorded fractions as they are shown.
pub(crate) fn is_recorded_as(value: &Datum, recorded: &str) -> bool {
    recorded == value.to_exact() || recorded == value.to_string()
}

/// `inquiries` are the element's, and `now` is its new product.
pub(crate) fn change(
    earlier: &EarlierProduct,
    inquiries: &[Inquiry],
    now: Option<&Variant>,
    solver: &Solver,
) -> Result<Change, Failure> {
    let mut change = Change {
        family: earlier.family.clone(),
        article: earlier.article.clone(),
        kept: now.is_none_or(|now| now.fingerprint() == earlier.fingerprint),
        values: Vec::new(),
        reasons: Vec::new(),
    };
    if let Some(now) = now {
        if change.kept {
            return Ok(change);
        }
        change.values = changed_values(earlier, now);
    }
    change.reasons = match inquiries.iter().find(|inquiry| solver.families[inquiry.family].name == earlier.family) {
        Some(inquiry) if now.is_some() => reasons(earlier, inquiry, &change.values, solver)?,
        Some(_) => Vec::new(),
        None => vec![format!("Family {} is not on offer", earlier.family)],
    };
    Ok(change)
}

/// The performances in which a product of another family does worse than what the element has now.
pub(crate) fn lowered(building: &Building, element: &Element, now: &Variant) -> Result<Vec<Issue>, Diagnostic> {
    let set = Performance::set_of(element.class);
    let had = building.properties(element)?.remove(&set).unwrap_or_default();
    let each = Performance::ALL.into_iter().filter_map(|performance| {
        let name = performance.name.to_owned();
        let from =
            had.get(&name).filter(|from| !performance.asks_nothing(from) && !is_placeholder(&from.to_string()))?;
        let target = Target::Property { set: set.clone(), name: name.clone() };
        let to = now.provided().iter().find(|(own, _)| *own == target).map(|(_, value)| value.clone());
        let is_kept = to.as_ref().is_some_and(|to| performance.covers(to, from));
        (!is_kept).then(|| Issue::Lowered {
            source: Source::Property { set: set.clone(), name },
            from: from.clone(),
            to,
        })
    });
    Ok(each.collect())
}

fn changed_values(earlier: &EarlierProduct, now: &Variant) -> Vec<ChangedValue> {
    let was = |name: &str| earlier.values.iter().find(|(old, _)| old == name).and_then(|(_, value)| value.clone());
    let current = now.values_for_the_model().filter_map(|(name, value)| {
        let from = was(name);
        let is_same = match (&value, &from) {
            (Some(value), Some(recorded)) => is_recorded_as(value, recorded),
            (value, recorded) => value.is_none() && recorded.is_none(),
        };
        (!is_same).then(|| ChangedValue { name: name.to_owned(), from, to: value.as_ref().map(Datum::to_exact) })
    });
    let gone = earlier.values.iter().filter(|(name, value)| value.is_some() && now.family().lookup(name).is_err());
    current
        .chain(gone.map(|(name, value)| ChangedValue { name: name.clone(), from: value.clone(), to: None }))
        .collect()
}

fn reasons(
    earlier: &EarlierProduct,
    inquiry: &Inquiry,
    changed: &[ChangedValue],
    solver: &Solver,
) -> Result<Vec<String>, Failure> {
    if !inquiry.problems.is_empty() {
        return Ok(inquiry.problems.iter().map(|problem| problem.words.clone()).collect());
    }
    let family = &solver.families[inquiry.family];
    let had = earlier.values.iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
    let withdrawn = had.filter(|(name, value)| read(family, name, Some(value)).is_none());
    let mut reasons: Vec<_> =
        withdrawn.map(|(name, value)| format!("Family {} no longer offers {name} = {value}", family.name)).collect();
    // Each conflict frees the values that it names, until the rest of the earlier product can stay.
    let mut kept = inquiry.earlier.clone();
    let is_changed = |choice: &Choice| changed.iter().any(|value| value.name == family.variable(choice.variable).name);
    while let Some((conflict, values)) = solver.why_not(inquiry, &kept)? {
        let had: Vec<_> = values.iter().map(|choice| choice.describe(family)).collect();
        let against: Vec<_> = conflict.parts(family).collect();
        reasons.push(format!(
            "{} goes against: {}",
            if had.is_empty() { "The earlier product".into() } else { had.join(" with ") },
            against.join("; ")
        ));
        if kept.extract_if(.., |choice| values.contains(choice) && is_changed(choice)).count() == 0 {
            break;
        }
    }
    if reasons.is_empty() {
        reasons.push(if inquiry.earlier.is_empty() {
            "A fresh choice was asked for".into()
        } else {
            format!("Family {} has changed", family.name)
        });
    }
    Ok(reasons)
}
