//! Lists the values of a term that has few, each with the condition under which the term takes it.
//!
//! This is a direct (one-hot) encoding of the term, made by combining the values of its operands pair by pair and
//! merging equal results. The pairs multiply, so it gives up past a limit. MaxSAT and the circuit need their addends in
//! this form.

use std::ops::Range;

use mortise_model::VarId;

use super::int::corners;
use super::{Cond, Formula, Int, IntNode};

/// Bounds on a value, with the condition under which they hold.
type Outcomes = Vec<((i128, i128), Cond)>;
type Operation<'a> = &'a dyn Fn((i128, i128), (i128, i128)) -> Option<(i128, i128)>;

impl Formula {
    /// Each value of a term, ascending, with the condition for it. `None` if they are too many.
    pub(crate) fn distribution(&mut self, term: Int) -> Option<Vec<(i128, Cond)>> {
        self.lower_bounds(term, &[])
    }

    /// Like [`Self::distribution`], with a lower bound for each value that depends on where in `runs` a variable is.
    pub(crate) fn lower_bounds(&mut self, term: Int, runs: &[(VarId, Range<u32>)]) -> Option<Vec<(i128, Cond)>> {
        if self.is_large_tree_with_cases(term) {
            return None;
        }
        let lows = self.outcomes(term, runs)?.into_iter().map(|((low, _), cond)| (low, (cond, Cond::TRUE))).collect();
        Some(self.by_value(lows))
    }

    fn outcomes(&mut self, term: Int, runs: &[(VarId, Range<u32>)]) -> Option<Outcomes> {
        const MOST_PAIRS: usize = 2000;
        let combine = |formula: &mut Self, a: Outcomes, b: Int, operation: Operation| {
            let b = formula.outcomes(b, runs).filter(|b| a.len() == 1 || a.len() * b.len() <= MOST_PAIRS)?;
            let pairs = a
                .iter()
                .flat_map(|(x, first)| b.iter().map(|(y, second)| Some((operation(*x, *y)?, (*first, *second)))));
            pairs.collect::<Option<_>>().map(|pairs| formula.by_value(pairs))
        };
        match self.int(term).clone() {
            IntNode::Const(value) => Some(vec![((value, value), Cond::TRUE)]),
            IntNode::Slot(variable) => {
                let (_, run) = runs.iter().find(|(own, _)| *own == variable)?;
                Some(vec![((run.start.into(), i128::from(run.end) - 1), Cond::TRUE)])
            }
            IntNode::Cases(cases) => {
                // A case can reach values outside the bounds, but only while it is not the chosen one.
                let ((least, most), mut pairs) = (self.bounds(term), Vec::new());
                for (cond, case) in cases.iter() {
                    let inside = self
                        .outcomes(*case, runs)?
                        .into_iter()
                        .map(|((low, high), inner)| ((low.max(least), high.min(most)), (*cond, inner)));
                    pairs.extend(inside.filter(|((low, high), _)| low <= high));
                }
                Some(self.by_value(pairs))
            }
            IntNode::Sum(constant, addends) => {
                addends.iter().try_fold(vec![((constant, constant), Cond::TRUE)], |total, (factor, addend)| {
                    let add = |x: (i128, i128), y| {
                        corners((*factor, *factor), y, i128::checked_mul).ok().map(|y| (x.0 + y.0, x.1 + y.1))
                    };
                    combine(self, total, *addend, &add)
                })
            }
            IntNode::Product(a, b) => {
                self.outcomes(a, runs).and_then(|a| combine(self, a, b, &|x, y| corners(x, y, i128::checked_mul).ok()))
            }
            IntNode::Quotient(a, b) => {
                let divide = |x, y: (i128, i128)| corners(x, (y.0.max(1), y.1.max(1)), i128::checked_div_euclid).ok();
                self.outcomes(a, runs).and_then(|a| combine(self, a, b, &divide))
            }
        }
    }

    fn by_value<T: Copy + Ord>(&mut self, mut pairs: Vec<(T, (Cond, Cond))>) -> Vec<(T, Cond)> {
        pairs.sort_unstable();
        let values =
            pairs.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, self.any_pair(same.iter().map(|pair| pair.1))));
        values.filter(|(_, cond)| *cond != Cond::FALSE).collect()
    }
}
