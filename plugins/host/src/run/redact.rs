//! A run without what the authors of its families have marked private.

use std::borrow::Cow;
use std::sync::Arc;

use mortise_model::{Diagnostic, Family, Public, Requirement};
use rustc_hash::FxHashMap;

use crate::{Outcome, Run, Status};

/// `run` with the public form of each family, and what those lack.
pub(crate) fn public_run(run: &Run) -> Result<(Cow<'_, Run>, Vec<String>), Diagnostic> {
    if run.families.iter().all(|family| family.private.is_empty()) {
        return Ok((Cow::Borrowed(run), Vec::new()));
    }
    let publics = run.families.iter().map(Family::public).collect::<Result<Vec<_>, _>>()?;
    let (mut public, mut variants, mut conditions) = (run.clone(), FxHashMap::default(), FxHashMap::default());
    public.families = publics.iter().map(|public| public.family.clone()).collect();
    (public.revision, public.handover) = Default::default();
    let rewordings = rewordings(&run.families);
    for outcome in &mut public.elements {
        let (family, public) = (outcome.family, &publics[outcome.family]);
        if let Status::Configured { variant, .. } = &mut outcome.status {
            let known = variants.entry((family, variant.assignment().to_vec()));
            *variant = known.or_insert_with(|| public.variant(variant).map(Arc::new)).clone()?;
        }
        for condition in &mut outcome.requirements.conditions {
            *condition =
                conditions.entry((family, condition.clone())).or_insert_with(|| public.condition(condition)).clone()?;
        }
        outcome.requirements.requirements.retain_mut(|asked| move_requirement(asked, public));
        reword(outcome, &rewordings, &run.families);
    }
    let losses = publics.iter().flat_map(|it| it.losses.iter().map(|loss| format!("of {}, {loss}", it.family.name)));
    Ok((Cow::Owned(public), losses.collect()))
}

fn move_requirement(asked: &mut Requirement, public: &Public) -> bool {
    public.variable(asked.variable).map(|id| asked.variable = id).is_some()
}

/// Explanations quote rules, and name the values that were asked for.
fn reword(outcome: &mut Outcome, rewordings: &[(&str, String)], families: &[Family]) {
    // These hold the whole family. Their sentences stay, as far as they may be seen.
    outcome.causes.clear();
    outcome.overruled.clear();
    outcome.issues.clear();
    outcome.offers.clear();
    let is_public = |text: &str| !families.iter().any(|family| family.mentions_private(text));
    outcome.change.iter_mut().for_each(|change| change.values.retain(|value| is_public(&value.name)));
    let earlier = outcome.change.as_mut().map(|change| &mut change.reasons);
    for lines in [&mut outcome.reasons, &mut outcome.notes, &mut outcome.clashes].into_iter().chain(earlier) {
        lines.iter_mut().for_each(|line| *line = public_line(line, rewordings, families));
    }
}

/// Reasons or notes about products of these families, as a customer may see them.
pub fn public_lines(lines: &[String], families: &[Family]) -> Vec<String> {
    let rewordings = if lines.is_empty() { Vec::new() } else { rewordings(families) };
    lines.iter().map(|line| public_line(line, &rewordings, families)).collect()
}

/// The texts of rules that must not be quoted, the longest first, each with what stands for it.
fn rewordings(families: &[Family]) -> Vec<(&str, String)> {
    let rules = families.iter().flat_map(|family| family.rules.iter().map(|it| (&*it.text, family.public_text(it))));
    let mut rewordings: Vec<_> = rules.filter(|(own, public)| own != public && !own.is_empty()).collect();
    rewordings.sort_by_key(|(own, _)| std::cmp::Reverse(own.len()));
    rewordings
}

fn public_line(line: &str, rewordings: &[(&str, String)], families: &[Family]) -> String {
    let line = rewordings.iter().fold(line.to_owned(), |line, (own, public)| line.replace(own, public));
    if families.iter().any(|family| family.mentions_private(&line)) {
        "A detail that the manufacturer keeps to itself".to_owned()
    } else {
        line
    }
}
