//! The best solution by a list of goals, each settled before the next.

use std::collections::BTreeMap;

use mortise_model::{ValueId, VarId};

use crate::encode::{Encoder, Encoding};
use crate::formula::{Cond, Exact, Formula, Int, IntNode, Piece};
use crate::sat::{Lit, Model};
use crate::{Budget, Error};

pub(crate) enum Goal {
    /// Make it true if that can be done.
    Prefer(Cond),
    /// The least total weight of true conditions.
    Cheapest(Vec<(Cond, i128)>),
    /// The least value of a term that cannot be written as such weights.
    Least(Int),
}

impl Goal {
    pub(crate) fn minimize(formula: &mut Formula, term: Int) -> Exact<Self> {
        let mut weights = Vec::new();
        for (factor, addend) in formula.addends(term).1 {
            let multiple = formula.sum(0, [(factor, addend)])?;
            let Some(values) = distribution(formula, multiple) else { return Ok(Self::Least(term)) };
            // Each step up to the next value costs the difference.
            let mut reached = Cond::FALSE;
            for pair in values.windows(2).rev() {
                reached = formula.or([reached, pair[1].1]);
                weights.push((reached, pair[1].0 - pair[0].0));
            }
        }
        Ok(Self::Cheapest(weights))
    }

    fn pieces(&self) -> Vec<Piece> {
        match self {
            Self::Prefer(cond) => vec![Piece::Cond(*cond)],
            Self::Cheapest(weights) => weights.iter().map(|(cond, _)| Piece::Cond(*cond)).collect(),
            Self::Least(term) => vec![Piece::Int(*term)],
        }
    }
}

/// Each value of a term, ascending, with the condition for it. `None` if they are too many.
fn distribution(formula: &mut Formula, term: Int) -> Option<Vec<(i128, Cond)>> {
    const MOST_PAIRS: usize = 2000;
    let combine = |formula: &mut Formula, a: Vec<(i128, Cond)>, b: Int, operation: &dyn Fn(i128, i128) -> i128| {
        let b = distribution(formula, b).filter(|b| a.len() == 1 || a.len() * b.len() <= MOST_PAIRS)?;
        let pairs = a.iter().flat_map(|(x, first)| b.iter().map(|(y, second)| (operation(*x, *y), (*first, *second))));
        Some(by_value(formula, pairs.collect()))
    };
    match formula.int(term).clone() {
        IntNode::Const(value) => Some(vec![(value, Cond::TRUE)]),
        IntNode::Slot(_) => None,
        IntNode::Cases(cases) => {
            let mut pairs = Vec::new();
            for (cond, case) in cases.iter() {
                pairs.extend(distribution(formula, *case)?.into_iter().map(|(value, inner)| (value, (*cond, inner))));
            }
            // A case can reach values outside the bounds, but only while it is not the chosen one.
            let (low, high) = formula.bounds(term);
            pairs.retain(|(value, _)| (low..=high).contains(value));
            Some(by_value(formula, pairs))
        }
        IntNode::Sum(constant, addends) => {
            addends.iter().try_fold(vec![(constant, Cond::TRUE)], |total, (factor, addend)| {
                combine(formula, total, *addend, &|x, y| x + factor * y)
            })
        }
        IntNode::Product(a, b) => distribution(formula, a).and_then(|a| combine(formula, a, b, &|x, y| x * y)),
        IntNode::Quotient(a, b) => {
            distribution(formula, a).and_then(|a| combine(formula, a, b, &|x, y| x.div_euclid(y.max(1))))
        }
    }
}

fn by_value(formula: &mut Formula, mut pairs: Vec<(i128, (Cond, Cond))>) -> Vec<(i128, Cond)> {
    pairs.sort_unstable();
    let values =
        pairs.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, formula.any_pair(same.iter().map(|pair| pair.1))));
    values.filter(|(_, cond)| *cond != Cond::FALSE).collect()
}

/// A slot for each variable.
pub(crate) struct Solution {
    pub(crate) slots: Vec<ValueId>,
    /// False if the budget ran out before it was proved best.
    pub(crate) optimal: bool,
}

/// The best solution of `constraints`, or `None` if there is none. Ties go to the earliest slots in the earliest
/// variables, so the answer does not depend on the solver's path.
pub(crate) fn optimize(
    formula: &Formula,
    constraints: &[Cond],
    goals: &[Goal],
    budget: &Budget,
) -> Result<Option<Solution>, Error> {
    let mut encoder =
        Encoder::new(formula, constraints.iter().copied().map(Piece::Cond).chain(goals.iter().flat_map(Goal::pieces)));
    constraints.iter().for_each(|cond| encoder.assert(formula, *cond, Lit::TRUE));
    if !encoder.solver.solve(&[], budget)? {
        return Ok(None);
    }
    let mut search = Search { best: encoder.solver.model(), encoder, formula, budget };
    let optimal = goals.iter().try_for_each(|goal| search.settle(goal)).and_then(|()| search.break_ties()).is_ok();
    Ok(Some(Solution {
        slots: (0..formula.within.len()).map(|index| search.slot(VarId::at(index))).collect(),
        optimal,
    }))
}

/// Whatever is settled becomes a unit clause, which `best` satisfies.
struct Search<'a> {
    formula: &'a Formula,
    budget: &'a Budget,
    encoder: Encoder,
    best: Model,
}

impl Search<'_> {
    fn slot(&self, variable: VarId) -> ValueId {
        ValueId(self.encoder.encoding(variable).slots(|lit| self.best.value(lit) == Some(true)).start)
    }

    fn settle(&mut self, goal: &Goal) -> Result<(), Error> {
        match goal {
            Goal::Prefer(cond) => {
                let lit = self.encoder.lit(self.formula, *cond);
                let holds = self.formula.holds(*cond, &|variable| self.slot(variable));
                if holds {
                    self.encoder.solver.add(&[lit])
                } else {
                    _ = self.prefer(lit)?
                }
                Ok(())
            }
            Goal::Least(term) => {
                let bits = self.encoder.bits(self.formula, *term);
                self.lower(&bits)
            }
            Goal::Cheapest(weights) => self.cheapest(weights),
        }
    }

    /// Settles `lit` as true if that is possible, and returns whether it was.
    fn prefer(&mut self, lit: Lit) -> Result<bool, Error> {
        let mut possible = self.best.value(lit) == Some(true);
        if !possible && self.encoder.solver.solve(&[lit], self.budget)? {
            (possible, self.best) = (true, self.encoder.solver.model());
        }
        self.encoder.solver.add(&[if possible { lit } else { !lit }]);
        Ok(possible)
    }

    fn lower(&mut self, bits: &[Lit]) -> Result<(), Error> {
        bits.iter().rev().try_for_each(|bit| self.prefer(!*bit).map(drop))
    }

    fn break_ties(&mut self) -> Result<(), Error> {
        for variable in (0..self.formula.within.len()).map(VarId::at) {
            match self.encoder.encoding(variable) {
                Encoding::Binary(_, bits) => self.lower(&bits.clone())?,
                Encoding::Segments(_, lits) => {
                    for lit in lits.clone() {
                        if self.prefer(lit)? {
                            break;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Core-guided search with the heavy weights first, by MaxSAT resolution: each core raises the lower bound, and
    /// its clashes carry the rest of its cost.
    fn cheapest(&mut self, weights: &[(Cond, i128)]) -> Result<(), Error> {
        let costs: Vec<_> =
            weights.iter().map(|(cond, weight)| (self.encoder.lit(self.formula, *cond), *weight)).collect();
        let mut open = BTreeMap::new();
        costs.iter().for_each(|(lit, weight)| *open.entry(*lit).or_insert(0) += weight);
        let holds = |cond: Cond| self.formula.holds(cond, &|variable| self.slot(variable));
        let mut upper: i128 = weights.iter().filter(|(cond, _)| holds(*cond)).map(|(_, weight)| weight).sum();
        let (mut lower, mut threshold) = (0, open.values().max().map_or(0, |heaviest| heaviest / 4));
        loop {
            let free: Vec<Lit> =
                open.iter().filter(|(_, weight)| **weight >= threshold).map(|(lit, _)| !*lit).collect();
            if self.encoder.solver.solve(&free, self.budget)? {
                let cost =
                    costs.iter().filter(|(lit, _)| self.encoder.solver.value(*lit)).map(|(_, weight)| weight).sum();
                if cost <= upper {
                    (upper, self.best) = (cost, self.encoder.solver.model());
                }
                let Some(next) = open.values().filter(|weight| **weight < threshold).max() else { break };
                threshold = next / 4;
                // Anything that costs more than the gap is in no optimal solution.
                open.extract_if(.., |_, weight| *weight > upper - lower)
                    .for_each(|(lit, _)| self.encoder.solver.add(&[!lit]));
                continue;
            }
            let core: Vec<Lit> =
                free.into_iter().filter(|lit| self.encoder.solver.failed(*lit)).map(|lit| !lit).collect();
            let Some(least) = core.iter().map(|lit| open[lit]).min() else { break };
            lower += least;
            self.encoder.solver.add(&core);
            core.iter().for_each(|lit| *open.entry(*lit).or_insert(0) -= least);
            self.encoder.clashes(&core).into_iter().for_each(|clash| *open.entry(clash).or_insert(0) += least);
            open.retain(|_, weight| *weight > 0);
        }
        open.keys().for_each(|lit| self.encoder.solver.add(&[!*lit]));
        Ok(())
    }
}
