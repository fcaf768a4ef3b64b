//! Minimises a sum of addends that each have few values, such as the prices of modules, by core-guided MaxSAT.
//!
//! Each addend is order-encoded as a ladder of weighted steps, which are the soft literals. Cores are relaxed by MaxSAT
//! resolution (MaxRes), which takes a number of gates that is linear in the core. Stratification assumes the heavy
//! steps first, and hardening forbids a step that costs more than the gap between the bounds.

use super::Search;
use crate::Error;
use crate::formula::Cond;
use crate::sat::Lit;

impl Search<'_> {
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

    /// Whether there is a solution with `scope` and `assumed`. One that costs no more than `upper` becomes the best.
    fn improve(&mut self, scope: Lit, assumed: &[Lit], costs: &[(Lit, i128)], upper: &mut i128) -> Result<bool, Error> {
        let found = self.encoder.solver.solve(&[&[scope], assumed].concat(), self.budget)?;
        let cost = found
            .then(|| costs.iter().filter(|(lit, _)| self.encoder.solver.value(*lit)).map(|(_, weight)| weight).sum());
        if let Some(cost) = cost.filter(|cost| *cost <= *upper) {
            (*upper, self.best) = (cost, self.encoder.solver.model());
        }
        Ok(found)
    }

    /// Settles the least sum for as long as `scope` is true, and returns it. `None` if `scope` cannot be.
    ///
    /// Core-guided search by MaxSAT resolution: each core raises the lower bound, and its clashes carry the rest of its
    /// cost. Only the lowest unpaid step of each addend is in play, as avoiding it avoids all above it.
    pub(super) fn cheapest(&mut self, addends: &[Vec<(i128, Cond)>], scope: Lit) -> Result<Option<i128>, Error> {
        /// On a longer list, halving finds the steps that cannot be avoided sooner than one core for each.
        const MOST_STEPS_WITHOUT_HALVING: usize = 16;
        let mut ladders: Vec<_> = addends.iter().map(|values| self.steps(values)).collect();
        let (costs, mut upper, mut lower) = (ladders.concat(), i128::MAX, 0);
        for ladder in ladders.iter_mut().filter(|ladder| ladder.len() > MOST_STEPS_WITHOUT_HALVING) {
            let mut open = 0..ladder.len();
            while !open.is_empty() {
                let middle = open.start.midpoint(open.end);
                if self.improve(scope, &[!ladder[middle].0], &costs, &mut upper)? {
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
            if self.improve(scope, &avoided, &costs, &mut upper)? {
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
                ladders.iter_mut().for_each(|ladder| self.rule_out_dear_steps(scope, ladder, upper - lower));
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
            let Some(least) = weights.into_iter().min() else { return Ok(None) };
            lower += least;
            self.encoder.solver.add(&[&core[..], &[!scope]].concat());
            for (index, at) in places {
                ladders[index][at].1 -= least;
                ladders[index].retain(|step| step.1 > 0);
            }
            ladders.extend(self.encoder.clashes(&core).into_iter().map(|clash| vec![(clash, least)]));
        }
        ladders
            .iter()
            .filter_map(|ladder| ladder.last())
            .for_each(|(lit, _)| self.encoder.solver.add(&[!scope, !*lit]));
        Ok(Some(upper + addends.iter().filter_map(|values| values.first()).map(|(least, _)| least).sum::<i128>()))
    }

    /// A step that, with those below it, costs more than `gap` is in no optimal solution.
    fn rule_out_dear_steps(&mut self, scope: Lit, ladder: &mut Vec<(Lit, i128)>, gap: i128) {
        let mut climbed = 0;
        let too_dear = ladder.iter().rposition(|(_, weight)| {
            climbed += weight;
            climbed > gap
        });
        if let Some(at) = too_dear {
            self.encoder.solver.add(&[!scope, !ladder[at].0]);
            ladder.drain(..=at);
        }
    }
}
