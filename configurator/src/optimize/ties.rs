//! Breaks ties by finding the lexicographically smallest optimal model, so that answers do not depend on the solver's
//! path.
//!
//! Each variable in turn is fixed to its earliest possible slot. That could take a SAT call for each literal, so local
//! search is tried first.

use mortise_model::VarId;

use super::Search;
use crate::Error;
use crate::encode::Encoding;
use crate::probing::local_search::{LocalSearch, Outcome};
use crate::sat::Lit;

impl Search<'_> {
    pub(super) fn break_ties(&mut self) -> Result<(), Error> {
        // The best model may be older than some of the solver's literals.
        if self.encoder.solver.solve(&[], self.budget)? {
            self.best = self.encoder.solver.model();
        }
        let mut local_search = LocalSearch::new(&self.encoder.solver);
        local_search.start_from(&self.best);
        local_search.restart(&[]);
        for variable in (0..self.formula.visible).map(VarId::at) {
            let (wishes, one_is_enough): (Vec<Lit>, _) = match self.encoder.encoding(variable) {
                Encoding::Binary(_, bits) => (bits.iter().rev().map(|bit| !*bit).collect(), false),
                Encoding::Segments(_, lits) => (lits.clone(), true),
            };
            for lit in wishes {
                if self.prefer_by_local_search(lit, &mut local_search)? && one_is_enough {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Like [`Self::prefer`], but without a call to the solver where a few changes to the best model settle it.
    fn prefer_by_local_search(&mut self, lit: Lit, local_search: &mut LocalSearch) -> Result<bool, Error> {
        let outcome =
            if self.best.value(lit) == Some(true) { Outcome::Found(Vec::new()) } else { local_search.search(lit) };
        let possible = match outcome {
            Outcome::Found(lits) => {
                local_search.adopt(&lits);
                lits.into_iter().for_each(|lit| self.best.set(lit));
                true
            }
            Outcome::Impossible => false,
            Outcome::Unknown => {
                let possible = self.prefer(lit)?;
                local_search.start_from(&self.best);
                possible
            }
        };
        let settled = if possible { lit } else { !lit };
        self.encoder.solver.add(&[settled]);
        local_search.learn(settled);
        Ok(possible)
    }
}
