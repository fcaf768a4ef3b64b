//! Makes Tseitin gates with constant folding and structural hashing, so that equal gates share one literal.
//!
//! "At most one" uses the pairwise encoding for a few inputs, and the sequential encoding, which is linear, for more.

use super::Encoder;
use crate::sat::Lit;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Gate {
    And(Vec<Lit>),
    Xor(Lit, Lit),
}

impl Encoder {
    pub(crate) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Vec<_> = inputs.into_iter().filter(|lit| *lit != Lit::TRUE).collect();
        inputs.sort_unstable_by_key(|lit| (lit.variable(), *lit));
        inputs.dedup();
        match inputs[..] {
            [] => Lit::TRUE,
            [only] => only,
            _ if inputs[0] == Lit::FALSE || inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Lit::FALSE,
            _ => *self.gates.entry(Gate::And(inputs.clone())).or_insert_with(|| {
                let output = self.solver.fresh();
                inputs.iter().for_each(|input| self.solver.define(&[!output, *input]));
                self.solver.define(&inputs.iter().map(|input| !*input).chain([output]).collect::<Vec<_>>());
                output
            }),
        }
    }

    pub(crate) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|lit| !lit))
    }

    pub(super) fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        match (a, b) {
            (Lit::FALSE, other) | (other, Lit::FALSE) => other,
            (Lit::TRUE, other) | (other, Lit::TRUE) => !other,
            _ if a.variable() == b.variable() => Lit::constant(a != b),
            _ => *self.gates.entry(Gate::Xor(a.min(b), a.max(b))).or_insert_with(|| {
                let output = self.solver.fresh();
                for clause in [[a, b, !output], [!a, !b, !output], [a, !b, output], [!a, b, output]] {
                    self.solver.define(&clause);
                }
                output
            }),
        }
    }

    /// For each input after the first, that it and an earlier one are true. Of `n` true inputs, `n - 1` clash.
    pub(crate) fn clashes(&mut self, inputs: &[Lit]) -> Vec<Lit> {
        let mut earlier = Lit::FALSE;
        let each = inputs.windows(2).map(|pair| {
            earlier = self.or([earlier, pair[0]]);
            self.and([earlier, pair[1]])
        });
        each.collect()
    }

    pub(super) fn assert_at_most_one(&mut self, inputs: &[Lit], active: Lit) {
        /// Up to here, a clause for each pair is no more than a chain would need.
        const MOST_PAIRWISE: usize = 8;
        if inputs.len() <= MOST_PAIRWISE {
            for (index, a) in inputs.iter().enumerate() {
                inputs[..index].iter().for_each(|b| self.solver.add(&[!active, !*a, !*b]));
            }
            return;
        }
        let mut earlier = Lit::FALSE;
        for pair in inputs.windows(2) {
            earlier = self.or([earlier, pair[0]]);
            self.solver.add(&[!active, !earlier, !pair[1]]);
        }
    }
}
