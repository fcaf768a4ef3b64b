//! Why some choices have no variant.

use mortise_configurator::{Choice, Reason};
use pyo3::prelude::*;

use crate::values::{Pairs, pairs_of};

/// The reasons, the choices that clash, and the sets of them that could be withdrawn.
#[derive(IntoPyObject)]
pub(crate) struct Refusal {
    reasons: Vec<String>,
    choices: Pairs,
    repairs: Vec<Pairs>,
}

impl Refusal {
    pub(crate) fn new(family: &mortise_model::Family, reason: &Reason, repairs: &[Vec<Choice>]) -> Self {
        Self {
            reasons: reason.lines(family),
            choices: pairs_of(family, &reason.choices),
            repairs: repairs.iter().map(|repair| pairs_of(family, repair)).collect(),
        }
    }
}
