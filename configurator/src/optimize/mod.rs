//! Lexicographic optimisation on one incremental SAT solver: each goal is optimised and then fixed before the next.
//!
//! A preference takes at most one SAT call. A sum of addends with few values is weighted MaxSAT (`cheapest`), and any
//! other term is minimised bit by bit (`least`). The best model so far is kept, so there is an answer, not marked
//! optimal, if the budget runs out.

mod cheapest;
mod least;
mod ties;

use mortise_model::{ValueId, VarId};

use crate::encode::Encoder;
use crate::formula::{Cond, Exact, Formula, Int, Piece};
use crate::sat::{Lit, Model};
use crate::{Budget, Error};

pub(crate) enum Goal {
    /// Make it true if that can be done.
    Prefer(Cond),
    /// The least sum of addends, each given by its values, ascending, with the condition for each.
    Cheapest(Vec<Vec<(i128, Cond)>>),
    /// The least value of a term that cannot be written as such addends.
    Least(Int),
}

impl Goal {
    pub(crate) fn minimize(formula: &mut Formula, term: Int) -> Exact<Self> {
        let (_, addends) = formula.addends(term);
        let multiples = addends.into_iter().map(|addend| formula.sum(0, [addend])).collect::<Exact<Vec<_>>>()?;
        let addends: Option<_> = multiples.into_iter().map(|multiple| formula.distribution(multiple)).collect();
        Ok(addends.map_or(Self::Least(term), Self::Cheapest))
    }

    /// As many of `conds` as can be true, and of equally many, the earlier ones.
    pub(crate) fn most_of(conds: &[Cond]) -> Vec<Self> {
        let fewest_false = Self::Cheapest(conds.iter().map(|cond| vec![(0, *cond), (1, !*cond)]).collect());
        std::iter::once(fewest_false).chain(conds.iter().copied().map(Self::Prefer)).collect()
    }

    fn pieces(&self) -> Vec<Piece> {
        match self {
            Self::Prefer(cond) => vec![Piece::Cond(*cond)],
            Self::Cheapest(addends) => addends.iter().flatten().map(|(_, cond)| Piece::Cond(*cond)).collect(),
            Self::Least(term) => vec![Piece::Int(*term)],
        }
    }
}

/// A slot for each variable.
pub(crate) struct Solution {
    pub(crate) slots: Vec<ValueId>,
    /// False if the budget ran out before it was proved best.
    pub(crate) optimal: bool,
}

impl Solution {
    pub(crate) fn proved(self) -> Result<Vec<ValueId>, Error> {
        if self.optimal { Ok(self.slots) } else { Err(Error::Interrupted) }
    }
}

/// Which of several solutions to take that are equal in all goals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ties {
    /// That with the earliest slots in the earliest variables, so that it does not depend on the solver's path.
    Earliest,
    Any,
}

/// The best solution of `constraints`, or `None` if there is none.
pub(crate) fn optimize(
    formula: &mut Formula,
    constraints: &[Cond],
    goals: &[Goal],
    ties: Ties,
    budget: &Budget,
) -> Result<Option<Solution>, Error> {
    let mut encoder =
        Encoder::new(formula, constraints.iter().copied().map(Piece::Cond).chain(goals.iter().flat_map(Goal::pieces)));
    constraints.iter().for_each(|cond| encoder.assert(formula, *cond, Lit::TRUE));
    if !encoder.solver.solve(&[], budget)? {
        return Ok(None);
    }
    let mut search = Search { best: encoder.solver.model(), encoder, formula, budget };
    let mut optimal = goals.iter().all(|goal| search.settle(goal).is_ok());
    if optimal && ties == Ties::Earliest {
        optimal = search.break_ties().is_ok();
    }
    Ok(Some(Solution {
        slots: (0..search.formula.within.len()).map(|index| search.slot(VarId::at(index))).collect(),
        optimal,
    }))
}

/// Whatever is settled becomes a unit clause, which `best` satisfies.
struct Search<'a> {
    formula: &'a mut Formula,
    budget: &'a Budget,
    encoder: Encoder,
    best: Model,
}

impl Search<'_> {
    fn slot(&self, variable: VarId) -> ValueId {
        ValueId(self.encoder.encoding(variable).slots(|lit| self.best.value(lit) == Some(true)).start)
    }

    fn holds(&self, cond: Cond) -> bool {
        self.formula.region(|variable| self.slot(variable).0..self.slot(variable).0 + 1).truth(cond) == Some(true)
    }

    fn value(&self, term: Int) -> i128 {
        self.formula.region(|variable| self.slot(variable).0..self.slot(variable).0 + 1).range(term).0
    }

    fn settle(&mut self, goal: &Goal) -> Result<(), Error> {
        match goal {
            Goal::Prefer(cond) => {
                let lit = self.encoder.lit(self.formula, *cond);
                let holds = self.holds(*cond);
                if holds {
                    self.encoder.solver.add(&[lit])
                } else {
                    _ = self.prefer(lit)?
                }
                Ok(())
            }
            Goal::Least(term) => self.least(*term),
            Goal::Cheapest(addends) => self.cheapest(addends, Lit::TRUE).map(drop),
        }
    }

    /// Settles `lit` as true if that is possible, and returns whether it was.
    fn prefer(&mut self, lit: Lit) -> Result<bool, Error> {
        let mut possible = self.best.value(lit) == Some(true);
        if !possible && self.encoder.solver.solve(&[lit], self.budget)? {
            possible = true;
            self.best = self.encoder.solver.model();
        }
        self.encoder.solver.add(&[if possible { lit } else { !lit }]);
        Ok(possible)
    }
}
