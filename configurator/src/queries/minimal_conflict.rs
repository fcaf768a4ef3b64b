//! Finds a minimal unsatisfiable subset (MUS) of demands and rules, by deletion with clause-set refinement.
//!
//! Each demand and rule has a selector literal. The members of a first core are dropped one at a time, and if the rest
//! is still unsatisfiable, its core replaces the set. That takes at most one more SAT call for each member. No member
//! of the result can be left out, but a smaller conflict may exist elsewhere.

use mortise_model::RuleId;

use crate::encode::Encoder;
use crate::formula::{Cond, Formula, Piece};
use crate::sat::Lit;
use crate::{Budget, Error};

/// Demands and rules that cannot hold together, though they can without any one of them.
pub(crate) struct Core {
    /// Positions among the demands.
    pub(crate) demands: Vec<usize>,
    pub(crate) rules: Vec<RuleId>,
}

/// A solver in which each demand and each rule can be switched off.
pub(crate) struct ConflictFinder {
    pub(crate) encoder: Encoder,
    /// Those of the demands, and then those of the rules.
    pub(crate) selectors: Vec<Lit>,
    demand_count: usize,
}

impl ConflictFinder {
    /// `premises` are the conditions that [`Self::find`] may be given.
    pub(crate) fn new(formula: &Formula, premises: &[Cond], demands: &[Cond], rules: &[Cond]) -> Self {
        let mut encoder = Encoder::new(formula, premises.iter().chain(demands).chain(rules).copied().map(Piece::Cond));
        let selectors = demands.iter().chain(rules).map(|cond| encoder.selector(formula, *cond)).collect();
        Self { encoder, selectors, demand_count: demands.len() }
    }

    /// What stands against `premise`, or `None` if all can hold with it.
    pub(crate) fn find(&mut self, formula: &Formula, premise: Cond, budget: &Budget) -> Result<Option<Core>, Error> {
        let premise = self.encoder.lit(formula, premise);
        let Some(mut core) = self.refute(premise, &Vec::from_iter(0..self.selectors.len()), budget)? else {
            return Ok(None);
        };
        let mut needed = 0;
        while needed < core.len() {
            // What is needed stays needed in every smaller core, so it keeps its place at the front.
            match self.refute(premise, &[&core[..needed], &core[needed + 1..]].concat(), budget)? {
                Some(smaller) => core = smaller,
                None => needed += 1,
            }
        }
        let rules = core.split_off(core.partition_point(|at| *at < self.demand_count));
        Ok(Some(Core {
            demands: core,
            rules: rules.into_iter().map(|at| RuleId::at(at - self.demand_count)).collect(),
        }))
    }

    /// Some of the selectors at `positions` that cannot hold with `premise`, or `None` if they all can.
    pub(crate) fn refute(
        &mut self,
        premise: Lit,
        positions: &[usize],
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Error> {
        let assumed: Vec<_> = std::iter::once(premise).chain(positions.iter().map(|at| self.selectors[*at])).collect();
        if self.encoder.solver.solve(&assumed, budget)? {
            return Ok(None);
        }
        Ok(Some(positions.iter().copied().filter(|at| self.encoder.solver.failed(self.selectors[*at])).collect()))
    }
}
