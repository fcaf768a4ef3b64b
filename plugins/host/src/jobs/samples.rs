//! Which variants stand for a family in a format that cannot carry its rules.

use std::time::Duration;

use mortise_configurator::{Budget, Choice, Error, best, conflict};
use mortise_model::{Diagnostic, Family, Variant};

/// How long the search for the variants of one set of choices may take.
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Some variants of a family.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Samples {
    /// Sets of `name` and `value` pairs, each of which is completed. Without any, the family's best variants are taken.
    pub choices: Vec<Vec<(String, String)>>,
    /// How many variants each set gives, best first: one by default, and ten where there is no set.
    pub best: Option<usize>,
}

impl Samples {
    /// The variants, each once.
    ///
    /// # Errors
    /// If a set of choices is unknown to the family or has no variant, or the search takes too long.
    pub fn variants(&self, family: &Family) -> Result<Vec<Variant>, Diagnostic> {
        let (sets, usual) = if self.choices.is_empty() { (&[Vec::new()][..], 10) } else { (&self.choices[..], 1) };
        let mut variants: Vec<Variant> = Vec::new();
        for set in sets {
            let (choices, budget) = (Choice::read_all(family, set)?, Budget::unlimited().within(TIME_LIMIT));
            let failure = |error: Error| {
                Diagnostic::new(error.to_string()).with_hint("choose more values").about_options(&["variant"])
            };
            let offers = best(family, &choices, self.best.unwrap_or(usual), &budget).map_err(failure)?;
            if offers.is_empty() {
                let reason = conflict(family, &choices, &budget).map_err(failure)?.unwrap_or_default();
                return Err(Diagnostic::new(format!(
                    "no variant has these choices: {}",
                    reason.lines(family).join("; ")
                )));
            }
            if offers.iter().any(|offer| !offer.optimal) {
                return Err(failure(Error::Interrupted));
            }
            variants.extend(offers.into_iter().map(|offer| offer.variant));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        variants.retain(|variant| seen.insert(variant.fingerprint().to_owned()));
        Ok(variants)
    }
}
