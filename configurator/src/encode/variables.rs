//! Encodes finite-domain variables as literals.
//!
//! Most get the direct (one-hot) encoding, with one literal for each run of values that no rule tells apart. So its
//! size depends on the rules, not on the domain. A variable in arithmetic gets the binary (log) encoding that adders
//! need.

use std::ops::Range;

use mortise_model::{ValueId, ValueSet, VarId};
use rustc_hash::FxHashSet;

use super::Encoder;
use crate::formula::{Formula, Piece, covered, segments};
use crate::sat::Lit;

pub(crate) enum Encoding {
    /// Runs of slots that nothing tells apart, each with a literal. Exactly one is true.
    Segments(Vec<Range<u32>>, Vec<Lit>),
    /// For a variable in arithmetic: its first slot, and the bits of its distance from that, lowest first.
    Binary(u32, Vec<Lit>),
}

impl Encoding {
    /// The literals that put the variable in one of its slots, or in that slot's segment.
    pub(crate) fn lits_for(&self, slot: ValueId) -> Vec<Lit> {
        match self {
            Self::Segments(segments, lits) => vec![lits[segments.partition_point(|segment| segment.end <= slot.0)]],
            Self::Binary(first, bits) => bits
                .iter()
                .enumerate()
                .map(|(place, bit)| if (slot.0 - first) >> place & 1 == 1 { *bit } else { !*bit })
                .collect(),
        }
    }

    /// The slots that a model leaves the variable. Each of them gives a solution.
    pub(crate) fn slots(&self, value: impl Fn(Lit) -> bool) -> Range<u32> {
        match self {
            Self::Segments(segments, lits) => segments[lits.iter().position(|lit| value(*lit)).unwrap_or(0)].clone(),
            Self::Binary(first, bits) => {
                let slot = first + bits.iter().rev().fold(0, |distance, bit| distance << 1 | u32::from(value(*bit)));
                slot..slot + 1
            }
        }
    }
}

impl Encoder {
    pub(super) fn encode_variables(&mut self, formula: &Formula, roots: impl IntoIterator<Item = Piece>) {
        let mut tests = vec![Some(FxHashSet::default()); formula.within.len()];
        formula.for_each_use(roots, |variable, slots| match (slots, &mut tests[variable.index()]) {
            (Some(slots), Some(known)) if !known.contains(slots) => known.extend([slots.clone()]),
            (Some(_), _) => {}
            (None, known) => *known = None,
        });
        for (index, (within, tests)) in formula.within.iter().zip(tests).enumerate() {
            let encoding = match tests {
                Some(tests) => self.one_of(segments(within, &tests)),
                None => {
                    let (first, last) = (within.hull().start, within.hull().end - 1);
                    Encoding::Binary(
                        first,
                        (0..u32::BITS - (last - first).leading_zeros()).map(|_| self.solver.fresh()).collect(),
                    )
                }
            };
            self.variables.push(encoding);
            let is_within = self.is_in(VarId::at(index), within);
            self.solver.add(&[is_within]);
        }
    }

    fn one_of(&mut self, segments: Vec<Range<u32>>) -> Encoding {
        let lits = match segments.len() {
            1 => vec![Lit::TRUE],
            2 => [self.solver.fresh()].into_iter().flat_map(|second| [!second, second]).collect(),
            count => {
                let lits: Vec<_> = (0..count).map(|_| self.solver.fresh()).collect();
                self.solver.add(&lits);
                self.assert_at_most_one(&lits, Lit::TRUE);
                lits
            }
        };
        Encoding::Segments(segments, lits)
    }

    /// That the variable is in `slots`, which must be one of the tests that the encoder was made for, or else made of
    /// whole segments.
    pub(crate) fn is_in(&mut self, variable: VarId, slots: &ValueSet) -> Lit {
        match &self.variables[variable.index()] {
            Encoding::Segments(segments, lits) => {
                let inside: Vec<_> = covered(segments, slots).map(|position| lits[position]).collect();
                if 2 * inside.len() <= lits.len() {
                    return self.or(inside);
                }
                let outside = segments.iter().zip(lits).filter(|(segment, _)| !slots.contains(ValueId(segment.start)));
                self.and(outside.map(|(_, lit)| !*lit).collect::<Vec<_>>())
            }
            Encoding::Binary(first, bits) => {
                let first = i128::from(*first);
                let bits = bits.clone();
                let runs = slots.runs().iter().map(|run| {
                    let [before, inside] =
                        [run.start, run.end].map(|end| self.at_most(&bits, i128::from(end) - 1 - first));
                    self.and([!before, inside])
                });
                let runs: Vec<_> = runs.collect();
                self.or(runs)
            }
        }
    }
}
