//! Eliminates the starts of activities from the rules, so that a variant with many plans counts once.
//!
//! This is existential quantifier elimination by enumerating cofactors. Fixing the starts of one plan turns the rules
//! on time into a condition on the variant. SAT finds a variant that no plan so far covers, and its plan is added,
//! until there is none. The disjunction of the conditions then replaces the rules on time. Each plan costs a SAT call,
//! so it is first stretched to cover more variants.

use mortise_model::{Family, ValueId, ValueSet, VarId};

use crate::encode::Encoder;
use crate::formula::{Cond, Formula, Lowering, Piece};
use crate::sat::Lit;
use crate::{Budget, Error};

/// More plans than this would pass the limit on memory.
const MOST_PLANS: usize = 5000;

pub(crate) fn rules_without_starts(
    family: &Family,
    within: Vec<ValueSet>,
    budget: &Budget,
) -> Result<(Formula, Vec<Cond>), Error> {
    let mut lowering = Lowering::without_starts(family, within.clone());
    let untimed = family.rules.iter().filter(|rule| family.process.is_empty() || !rule.is_timed());
    let mut rules = untimed.map(|rule| lowering.rule(rule)).collect::<Result<Vec<_>, _>>()?;
    if !family.process.is_empty() {
        let plans = covering_plans(family, within, budget)?;
        let each = plans.iter().map(|starts| lowering.timed_rules_at(starts)).collect::<Result<Vec<_>, _>>()?;
        rules.push(lowering.formula.or(each));
    }
    Ok((lowering.formula, rules))
}

fn covering_plans(family: &Family, within: Vec<ValueSet>, budget: &Budget) -> Result<Vec<Vec<u32>>, Error> {
    let mut lowering = Lowering::new(family, within);
    let rules = lowering.rules()?;
    let longest = lowering.longest_durations()?;
    let ids = 0..lowering.formula.within.len();
    // In binary, the variables can take the tests that are still to come.
    let slots: Vec<_> = ids.clone().map(|index| Piece::Int(lowering.formula.slot(VarId::at(index)))).collect();
    let mut encoder = Encoder::new(&lowering.formula, rules.iter().copied().map(Piece::Cond).chain(slots));
    rules.iter().for_each(|rule| encoder.assert(&lowering.formula, *rule, Lit::TRUE));
    let mut plans = Vec::new();
    while encoder.solver.solve(&[], budget)? {
        if plans.len() == MOST_PLANS {
            return Err(Error::Interrupted);
        }
        let slot = |index| encoder.encoding(VarId::at(index)).slots(|lit| encoder.solver.value(lit)).start;
        let slots: Vec<_> = ids.clone().map(slot).collect();
        let found = &slots[family.variables.len()..];
        let assignment = crate::formula::assignment(family, &Vec::from_iter(slots.iter().copied().map(ValueId)));
        let is_valid = |starts: &Vec<u32>| family.check_plan(&assignment, starts).is_ok();
        let starts = stretched(found, &longest).find(is_valid).unwrap_or_else(|| found.to_vec());
        let covered = lowering.timed_rules_at(&starts)?;
        encoder.assert(&lowering.formula, !covered, Lit::TRUE);
        plans.push(starts);
    }
    Ok(plans)
}

/// Where a stretched plan puts activities that started at the same time.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SameStart {
    InSequence,
    Together,
}

/// The same order with room for the longest durations, which does for many more variants: first with one activity
/// after the other, then with those together that start together.
fn stretched(starts: &[u32], longest: &[i128]) -> impl Iterator<Item = Vec<u32>> {
    let mut order = Vec::from_iter((0..starts.len()).filter(|at| starts[*at] > 0 || longest[*at] > 0));
    order.sort_by_key(|at| (starts[*at], longest[*at]));
    let layouts =
        [(SameStart::InSequence, 0), (SameStart::InSequence, 1), (SameStart::Together, 0), (SameStart::Together, 1)];
    layouts.into_iter().map(move |(same_start, gap)| {
        let mut spread = vec![0; starts.len()];
        let mut next = 0_u32;
        for group in order.chunk_by(|a, b| same_start == SameStart::Together && starts[*a] == starts[*b]) {
            group.iter().for_each(|at| spread[*at] = next);
            next = next.saturating_add(group.iter().map(|at| longest[*at] as u32 + gap).max().unwrap_or(0));
        }
        spread
    })
}
