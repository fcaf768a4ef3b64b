//! Valid domains and counts under given choices, for callers who ask once.

use mortise_model::{Diagnostic, Family, RequirementList, ValueSet};
use num_bigint::BigUint;

use crate::choice::{slots_meeting, slots_under};
use crate::circuit::{Circuit, STACK_BYTES};
use crate::probing::probe::Prober;
use crate::{Budget, Choice, Count, Error, Options};

/// The memory that a circuit for a count may take while it is built.
const COUNTING_BYTES: usize = 2000 << 20;

/// The valid domain of each variable under `choices`, or `None` if they have no variant.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn options(family: &Family, choices: &[Choice], budget: &Budget) -> Result<Option<Vec<Options>>, Error> {
    Ok(valid_slots(family, choices, budget)?.map(|slots| as_options(family, &slots)))
}

/// The valid domain of each variable among the variants that meet `list`, or `None` if no variant does.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn options_meeting(
    family: &Family,
    list: &RequirementList,
    budget: &Budget,
) -> Result<Option<Vec<Options>>, Error> {
    let within = slots_meeting(family, list);
    if within.iter().any(ValueSet::is_empty) {
        return Ok(None);
    }
    let slots = Prober::with_conditions(family, within.clone(), &list.conditions)?.domains(&[], &within, budget)?;
    Ok(slots.map(|slots| as_options(family, &slots)))
}

fn as_options(family: &Family, slots: &[ValueSet]) -> Vec<Options> {
    family.variables.iter().zip(slots).map(|(variable, slots)| Options::of(variable, slots)).collect()
}

pub(crate) fn valid_slots(
    family: &Family,
    choices: &[Choice],
    budget: &Budget,
) -> Result<Option<Vec<ValueSet>>, Error> {
    let within = slots_under(family, choices);
    if within.iter().any(ValueSet::is_empty) {
        return Ok(None);
    }
    Prober::new(family, within.clone())?.domains(&[], &within, budget)
}

/// The exact number of variants with all of `choices`.
///
/// # Errors
/// If the budget is spent or 2 GB of memory are used first, or the family's numbers are too large.
pub fn count(family: &Family, choices: &[Choice], budget: &Budget) -> Result<Count, Error> {
    valid_slots(family, choices, budget)?
        .map_or(Ok(BigUint::ZERO), |valid| count_within(family, valid, budget))
        .map(Count)
}

pub(crate) fn count_within(family: &Family, valid: Vec<ValueSet>, budget: &Budget) -> Result<BigUint, Error> {
    budget.report("Counting", 0, 0);
    std::thread::scope(|scope| {
        let count = || Ok(Circuit::compile(family, valid, budget, COUNTING_BYTES)?.count(&[]));
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, count);
        let worker =
            worker.map_err(|error| Diagnostic::new(format!("no thread could be started for counting: {error}")))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
