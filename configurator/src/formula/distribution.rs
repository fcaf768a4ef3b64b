//! The values of a term that has few.

use super::{Cond, Formula, Int, IntNode};

impl Formula {
    /// Each value of a term, ascending, with the condition for it. `None` if they are too many.
    pub(crate) fn distribution(&mut self, term: Int) -> Option<Vec<(i128, Cond)>> {
        const MOST_PAIRS: usize = 2000;
        let combine = |formula: &mut Formula, a: Vec<(i128, Cond)>, b: Int, operation: &dyn Fn(i128, i128) -> i128| {
            let b = formula.distribution(b).filter(|b| a.len() == 1 || a.len() * b.len() <= MOST_PAIRS)?;
            let pairs =
                a.iter().flat_map(|(x, first)| b.iter().map(|(y, second)| (operation(*x, *y), (*first, *second))));
            Some(formula.by_value(pairs.collect()))
        };
        match self.int(term).clone() {
            IntNode::Const(value) => Some(vec![(value, Cond::TRUE)]),
            IntNode::Slot(_) => None,
            IntNode::Cases(cases) => {
                let mut pairs = Vec::new();
                for (cond, case) in cases.iter() {
                    pairs.extend(self.distribution(*case)?.into_iter().map(|(value, inner)| (value, (*cond, inner))));
                }
                // A case can reach values outside the bounds, but only while it is not the chosen one.
                let (low, high) = self.bounds(term);
                pairs.retain(|(value, _)| (low..=high).contains(value));
                Some(self.by_value(pairs))
            }
            IntNode::Sum(constant, addends) => {
                addends.iter().try_fold(vec![(constant, Cond::TRUE)], |total, (factor, addend)| {
                    combine(self, total, *addend, &|x, y| x + factor * y)
                })
            }
            IntNode::Product(a, b) => self.distribution(a).and_then(|a| combine(self, a, b, &|x, y| x * y)),
            IntNode::Quotient(a, b) => {
                self.distribution(a).and_then(|a| combine(self, a, b, &|x, y| x.div_euclid(y.max(1))))
            }
        }
    }

    fn by_value(&mut self, mut pairs: Vec<(i128, (Cond, Cond))>) -> Vec<(i128, Cond)> {
        pairs.sort_unstable();
        let values =
            pairs.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, self.any_pair(same.iter().map(|pair| pair.1))));
        values.filter(|(_, cond)| *cond != Cond::FALSE).collect()
    }
}
