//! Minimises the costs of a plan lexicographically with Pumpkin, a lazy clause generation solver.
//!
//! Each cost is lowered by a galloping search on its upper bound, which is passed as an assumption so that learned
//! clauses are kept. Branching is activity-based (VSIDS), and falls back on the product first and then the earliest
//! start. A last search shifts the activities to the left.

use mortise_model::ValueId;
use pumpkin_conflict_resolvers::resolvers::ResolutionResolver;
use pumpkin_core::Solver;
use pumpkin_core::branching::Brancher;
use pumpkin_core::branching::branchers::autonomous_search::AutonomousSearch;
use pumpkin_core::branching::branchers::dynamic_brancher::DynamicBrancher;
use pumpkin_core::branching::branchers::independent_variable_value_brancher::IndependentVariableValueBrancher;
use pumpkin_core::branching::value_selection::InDomainMin;
use pumpkin_core::branching::variable_selection::{InputOrder, Smallest};
use pumpkin_core::predicates::{Predicate, PredicateConstructor};
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::results::{ProblemSolution, SatisfactionResultUnderAssumptions as Outcome, Solution as Model};
use pumpkin_core::termination::TerminationCondition;
use pumpkin_core::variables::{AffineView, DomainId};

use crate::optimize::Solution;
use crate::{Budget, Error};

pub(super) type View = AffineView<DomainId>;

pub(super) struct Problem {
    pub(super) solver: Solver,
    pub(super) tag: ConstraintTag,
    /// The slots of the family's variables.
    pub(super) variables: Vec<DomainId>,
    pub(super) starts: Vec<DomainId>,
    pub(super) costs: Vec<View>,
}

/// Its own type, so that the solver is no part of the public interface.
struct Terminator<'a>(&'a Budget);

impl TerminationCondition for Terminator<'_> {
    fn should_stop(&mut self) -> bool {
        self.0.is_spent()
    }
}

impl Problem {
    pub(super) fn solve(mut self, budget: &Budget) -> Result<Option<Solution>, Error> {
        let mut brancher = AutonomousSearch::new(self.earliest_first());
        let Some(mut best) = self.find(&mut brancher, &[], budget)? else { return Ok(None) };
        let optimal =
            self.costs.clone().into_iter().all(|cost| self.settle(cost, &mut best, &mut brancher, budget).is_ok());
        let best = self.without_waiting(&best, budget).unwrap_or(best);
        let slots = self.variables.iter().chain(&self.starts).map(|slot| ValueId(best.get_integer_value(*slot) as u32));
        Ok(Some(Solution { slots: slots.collect(), optimal }))
    }

    /// The product first, and then whatever can start first.
    fn earliest_first(&self) -> DynamicBrancher {
        DynamicBrancher::new(vec![
            Box::new(IndependentVariableValueBrancher::new(InputOrder::new(&self.variables), InDomainMin)),
            Box::new(IndependentVariableValueBrancher::new(Smallest::new(&self.starts), InDomainMin)),
            Box::new(self.solver.default_brancher()),
        ])
    }

    fn find(
        &mut self,
        brancher: &mut impl Brancher,
        assumed: &[Predicate],
        budget: &Budget,
    ) -> Result<Option<Model>, Error> {
        budget.check()?;
        match self.solver.satisfy_under_assumptions(
            brancher,
            &mut Terminator(budget),
            &mut ResolutionResolver::default(),
            assumed,
        ) {
            Outcome::Satisfiable(found) => Ok(Some(found.solution().into())),
            Outcome::Unsatisfiable(_) | Outcome::UnsatisfiableUnderAssumptions(_) => Ok(None),
            Outcome::Unknown(_) => Err(Error::Interrupted),
        }
    }

    /// Asks for ever larger gains while they are to be had, so that a wide range takes few calls.
    fn settle(
        &mut self,
        cost: View,
        best: &mut Model,
        brancher: &mut impl Brancher,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut least = self.solver.lower_bound(&cost);
        let mut gain = 1;
        while least < best.get_integer_value(cost) {
            let wanted = best.get_integer_value(cost) - gain.min((best.get_integer_value(cost) - least + 1) / 2);
            match self.find(brancher, &[cost.upper_bound_predicate(wanted)], budget)? {
                Some(better) => {
                    *best = better;
                    gain = gain.saturating_mul(2);
                }
                None => {
                    least = wanted + 1;
                    gain = 1;
                }
            }
            self.solver.add_clause([cost.upper_bound_predicate(best.get_integer_value(cost))], self.tag);
            self.solver.add_clause([cost.lower_bound_predicate(least)], self.tag);
        }
        self.solver.add_clause([cost.upper_bound_predicate(least)], self.tag);
        Ok(())
    }

    /// The same variant and costs, with each start as early as those before it allow.
    fn without_waiting(&mut self, best: &Model, budget: &Budget) -> Option<Model> {
        let same = self.variables.iter().map(|slot| slot.equality_predicate(best.get_integer_value(*slot)));
        let no_later = self.starts.iter().map(|start| start.upper_bound_predicate(best.get_integer_value(*start)));
        same.chain(no_later).for_each(|known| self.solver.add_clause([known], self.tag));
        self.find(&mut self.earliest_first(), &[], budget).ok()?
    }
}
