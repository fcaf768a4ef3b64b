//! Minimises a sum of addends that each have few values, such as the prices of modules, by core-guided MaxSAT.
//!
//! Each addend is order-encoded as a ladder of weighted steps, which are the soft literals. Cores are relaxed by MaxSAT
//! resolution (MaxRes), which takes a number of gates that is linear in the core. Stratification assumes the heavy
//! steps first, and hardening forbids a step that costs more than the gap between the bounds.

use super::Search;
use crate::Error;
use crate::formula::Cond;
use crate::sat::Lit;

/// A soft literal, which costs `weight` if it is true.
#[derive(Clone, Copy)]
struct Step {
    reached: Lit,
    weight: i128,
}

/// The steps of one addend, highest first. Reaching one implies reaching all below it.
type Ladder = Vec<Step>;

impl Search<'_> {
    /// For each value of an addend but the least: that it is reached, and how far it is above the one before.
    fn steps(&mut self, values: &[(i128, Cond)]) -> Ladder {
        let mut reached = Lit::FALSE;
        let steps = values.windows(2).rev().map(|pair| {
            let exactly = self.encoder.lit(self.formula, pair[1].1);
            reached = self.encoder.or([reached, exactly]);
            Step { reached, weight: pair[1].0 - pair[0].0 }
        });
        steps.collect()
    }

    /// Whether there is a solution with `scope` and `assumed`. One that costs no more than `upper` becomes the best.
    fn improve(&mut self, scope: Lit, assumed: &[Lit], costs: &[Step], upper: &mut i128) -> Result<bool, Error> {
        let found = self.encoder.solver.solve(&[&[scope], assumed].concat(), self.budget)?;
        if found {
            let paid = costs.iter().filter(|step| self.encoder.solver.value(step.reached));
            let cost: i128 = paid.map(|step| step.weight).sum();
            if cost <= *upper {
                *upper = cost;
                self.best = self.encoder.solver.model();
            }
        }
        Ok(found)
    }

    /// Settles the least sum for as long as `scope` is true, and returns it. `None` if `scope` cannot be.
    ///
    /// Each core raises the lower bound by its least weight, and new soft literals charge for each further member that
    /// is true. Only one step of each ladder is assumed false, as avoiding it avoids all above it.
    pub(super) fn cheapest(&mut self, addends: &[Vec<(i128, Cond)>], scope: Lit) -> Result<Option<i128>, Error> {
        /// On a longer list, halving finds the steps that cannot be avoided sooner than one core for each.
        const MOST_STEPS_WITHOUT_HALVING: usize = 16;
        let mut ladders: Vec<_> = addends.iter().map(|values| self.steps(values)).collect();
        let costs = ladders.concat();
        let mut upper = i128::MAX;
        let mut lower = 0;
        for ladder in ladders.iter_mut().filter(|ladder| ladder.len() > MOST_STEPS_WITHOUT_HALVING) {
            let mut open = 0..ladder.len();
            while !open.is_empty() {
                let middle = open.start.midpoint(open.end);
                if self.improve(scope, &[!ladder[middle].reached], &costs, &mut upper)? {
                    open.start = middle + 1
                } else {
                    open.end = middle
                }
            }
            lower += ladder.drain(open.start..).map(|step| step.weight).sum::<i128>();
        }
        let mut threshold = costs.iter().map(|step| step.weight / 4).max().unwrap_or(0);
        loop {
            ladders.retain(|ladder| !ladder.is_empty());
            // The heavy steps come first, which gives good solutions early.
            let in_play = ladders.iter().filter_map(|ladder| ladder.iter().rfind(|step| step.weight >= threshold));
            let avoided: Vec<Lit> = in_play.map(|step| !step.reached).collect();
            if self.improve(scope, &avoided, &costs, &mut upper)? {
                let lowest_weights = ladders.iter().filter_map(|ladder| ladder.last()).map(|step| step.weight);
                let Some(next) = lowest_weights.filter(|weight| *weight < threshold).max() else { break };
                threshold = next / 4;
                for ladder in &mut ladders {
                    self.harden(scope, ladder, upper - lower);
                }
                continue;
            }
            let mut failed =
                rustc_hash::FxHashSet::from_iter(avoided.into_iter().filter(|lit| self.encoder.solver.failed(*lit)));
            let mut places = Vec::new();
            for (index, ladder) in ladders.iter().enumerate() {
                if let Some(at) = ladder.iter().rposition(|step| step.weight >= threshold)
                    && failed.remove(&!ladder[at].reached)
                {
                    places.push((index, at));
                }
            }
            let steps = places.iter().map(|(index, at)| ladders[*index][*at]);
            let core: Vec<Lit> = steps.clone().map(|step| step.reached).collect();
            let Some(least) = steps.map(|step| step.weight).min() else { return Ok(None) };
            lower += least;
            self.encoder.solver.add(&[&core[..], &[!scope]].concat());
            for (index, at) in places {
                ladders[index][at].weight -= least;
                ladders[index].retain(|step| step.weight > 0);
            }
            for clash in self.encoder.clashes(&core) {
                ladders.push(vec![Step { reached: clash, weight: least }]);
            }
        }
        for lowest in ladders.iter().filter_map(|ladder| ladder.last()) {
            self.encoder.solver.add(&[!scope, !lowest.reached]);
        }
        Ok(Some(upper + addends.iter().filter_map(|values| values.first()).map(|(least, _)| least).sum::<i128>()))
    }

    /// A step that, with those below it, costs more than `gap` is in no optimal solution.
    fn harden(&mut self, scope: Lit, ladder: &mut Ladder, gap: i128) {
        let mut climbed = 0;
        let too_dear = ladder.iter().rposition(|step| {
            climbed += step.weight;
            climbed > gap
        });
        if let Some(at) = too_dear {
            self.encoder.solver.add(&[!scope, !ladder[at].reached]);
            ladder.drain(..=at);
        }
    }
}
