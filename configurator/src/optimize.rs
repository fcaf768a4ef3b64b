//! The best solution by a list of goals, each settled before the next.

use mortise_model::{ValueId, VarId};

use crate::encode::{Encoder, Encoding};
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
        let multiples = formula
            .addends(term)
            .1
            .into_iter()
            .map(|multiple| formula.sum(0, [multiple]))
            .collect::<Exact<Vec<_>>>()?;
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
    formula: &Formula,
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
    let optimal = goals
        .iter()
        .try_for_each(|goal| search.settle(goal))
        .and_then(|()| if ties == Ties::Earliest { search.break_ties() } else { Ok(()) })
        .is_ok();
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

    fn holds(&self, cond: Cond) -> bool {
        self.formula.region(|variable| self.slot(variable).0..self.slot(variable).0 + 1).truth(cond) == Some(true)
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
            Goal::Least(term) => {
                let bits = self.encoder.bits(self.formula, *term);
                self.lower(&bits)
            }
            Goal::Cheapest(addends) => self.cheapest(addends),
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

    /// For each value of an addend but the least: that it is reached, and how far it is above the one before.
    /// The highest comes first.
    fn steps(&mut self, values: &[(i128, Cond)]) -> Vec<(Lit, i128)> {
        let mut reached = Lit::FALSE;
        let steps = values.windows(2).rev().map(|pair| {
            let exactly = self.encoder.lit(self.formula, pair[1].1);
            reached = self.encoder.or([reached, exactly]);
            (reached, pair[1].0 - pair[0].0)
        });
        steps.collect()
    }

    /// Whether there is a solution with `assumed`. One that costs no more than `upper` becomes the best.
    fn improve(&mut self, assumed: &[Lit], costs: &[(Lit, i128)], upper: &mut i128) -> Result<bool, Error> {
        let found = self.encoder.solver.solve(assumed, self.budget)?;
        let cost = found
            .then(|| costs.iter().filter(|(lit, _)| self.encoder.solver.value(*lit)).map(|(_, weight)| weight).sum());
        if let Some(cost) = cost.filter(|cost| *cost <= *upper) {
            (*upper, self.best) = (cost, self.encoder.solver.model());
        }
        Ok(found)
    }

    /// Core-guided search by MaxSAT resolution: each core raises the lower bound, and its clashes carry the rest of its
    /// cost. Only the lowest unpaid step of each addend is in play, as avoiding it avoids all above it.
    fn cheapest(&mut self, addends: &[Vec<(i128, Cond)>]) -> Result<(), Error> {
        /// On a longer list, halving finds the steps that cannot be avoided sooner than one core for each.
        const MOST_STEPS_WITHOUT_HALVING: usize = 16;
        let mut ladders: Vec<_> = addends.iter().map(|values| self.steps(values)).collect();
        let (costs, mut upper, mut lower) = (ladders.concat(), i128::MAX, 0);
        for ladder in ladders.iter_mut().filter(|ladder| ladder.len() > MOST_STEPS_WITHOUT_HALVING) {
            let mut open = 0..ladder.len();
            while !open.is_empty() {
                let middle = open.start.midpoint(open.end);
                if self.improve(&[!ladder[middle].0], &costs, &mut upper)? {
                    open.start = middle + 1
                } else {
                    open.end = middle
                }
            }
            lower += ladder.drain(open.start..).map(|(_, weight)| weight).sum::<i128>();
        }
        let mut threshold = costs.iter().map(|(_, weight)| weight / 4).max().unwrap_or(0);
        loop {
            ladders.retain(|ladder| !ladder.is_empty());
            // The heavy steps come first, which gives good solutions early.
            let avoided: Vec<Lit> = ladders
                .iter()
                .filter_map(|ladder| ladder.iter().rfind(|step| step.1 >= threshold))
                .map(|step| !step.0)
                .collect();
            if self.improve(&avoided, &costs, &mut upper)? {
                let Some(next) = ladders
                    .iter()
                    .filter_map(|ladder| ladder.last())
                    .map(|step| step.1)
                    .filter(|weight| *weight < threshold)
                    .max()
                else {
                    break;
                };
                threshold = next / 4;
                ladders.iter_mut().for_each(|ladder| self.rule_out_dear_steps(ladder, upper - lower));
                continue;
            }
            let mut in_core =
                rustc_hash::FxHashSet::from_iter(avoided.into_iter().filter(|lit| self.encoder.solver.failed(*lit)));
            let places = ladders.iter().enumerate().filter_map(|(index, ladder)| {
                ladder
                    .iter()
                    .rposition(|step| step.1 >= threshold)
                    .filter(|at| in_core.remove(&!ladder[*at].0))
                    .map(|at| (index, at))
            });
            let places: Vec<_> = places.collect();
            let (core, weights): (Vec<Lit>, Vec<i128>) = places.iter().map(|(index, at)| ladders[*index][*at]).unzip();
            let Some(least) = weights.into_iter().min() else { break };
            lower += least;
            self.encoder.solver.add(&core);
            for (index, at) in places {
                ladders[index][at].1 -= least;
                ladders[index].retain(|step| step.1 > 0);
            }
            ladders.extend(self.encoder.clashes(&core).into_iter().map(|clash| vec![(clash, least)]));
        }
        ladders.iter().filter_map(|ladder| ladder.last()).for_each(|(lit, _)| self.encoder.solver.add(&[!*lit]));
        Ok(())
    }

    /// A step that, with those below it, costs more than `gap` is in no optimal solution.
    fn rule_out_dear_steps(&mut self, ladder: &mut Vec<(Lit, i128)>, gap: i128) {
        let mut climbed = 0;
        let too_dear = ladder.iter().rposition(|(_, weight)| {
            climbed += weight;
            climbed > gap
        });
        if let Some(at) = too_dear {
            self.encoder.solver.add(&[!ladder[at].0]);
            ladder.drain(..=at);
        }
    }
}
