//! Evaluates a formula over a box, in which each variable stays in a run of slots.
//!
//! Terms use interval arithmetic and conditions three-valued logic, so no search is needed. The result is sound but may
//! be "unknown". Where all runs are single slots, it is exact.

use std::ops::Range;

use mortise_model::{ValueSet, VarId};
use rustc_hash::FxHashMap;

use super::int::corners;
use super::{Cond, CondNode, Formula, Int, IntNode, NodeId};

pub(crate) struct Region<'a, F> {
    formula: &'a Formula,
    run_of: F,
    /// Cases, large terms and conjunctions are shared, and would otherwise be visited exponentially often.
    ranges: FxHashMap<Int, (i128, i128)>,
    conjunctions: FxHashMap<Cond, Option<bool>>,
}

impl Formula {
    pub(crate) fn region<F: Fn(VarId) -> Range<u32>>(&self, run_of: F) -> Region<'_, F> {
        Region { formula: self, run_of, ranges: FxHashMap::default(), conjunctions: FxHashMap::default() }
    }
}

/// Whether `run` lies wholly inside or wholly outside `slots`.
fn lies_in(run: &Range<u32>, slots: &ValueSet) -> Option<bool> {
    match slots.runs().get(slots.runs().partition_point(|own| own.end <= run.start)) {
        Some(own) if own.start < run.end => (own.start <= run.start && run.end <= own.end).then_some(true),
        _ => Some(false),
    }
}

impl<F: Fn(VarId) -> Range<u32>> Region<'_, F> {
    /// The truth of `cond`, if it is found to be the same throughout.
    pub(crate) fn truth(&mut self, cond: Cond) -> Option<bool> {
        let positive = match self.formula.cond(cond) {
            CondNode::True => Some(true),
            CondNode::In(variable, slots) => lies_in(&(self.run_of)(*variable), slots),
            CondNode::And(parts) => self.conjunctions.get(&cond.positive()).copied().unwrap_or_else(|| {
                let truth = self.all(parts);
                *self.conjunctions.entry(cond.positive()).or_insert(truth)
            }),
            CondNode::AtMostOne(parts) => {
                let possible: Vec<_> =
                    parts.iter().map(|part| self.truth(*part)).filter(|truth| *truth != Some(false)).collect();
                if possible.iter().flatten().count() > 1 { Some(false) } else { (possible.len() <= 1).then_some(true) }
            }
            CondNode::AtMost(term, bound) => self.at_most(*term, *bound),
            CondNode::Diagram(root) => self.accepts(*root),
        };
        positive.map(|truth| truth != cond.is_negated())
    }

    pub(crate) fn all(&mut self, conds: &[Cond]) -> Option<bool> {
        let mut known = true;
        for cond in conds {
            match self.truth(*cond) {
                Some(false) => return Some(false),
                truth => known &= truth.is_some(),
            }
        }
        known.then_some(true)
    }

    pub(crate) fn at_most(&mut self, term: Int, bound: i128) -> Option<bool> {
        let (low, high) = self.range(term);
        (high <= bound || bound < low).then_some(high <= bound)
    }

    fn accepts(&self, mut node: NodeId) -> Option<bool> {
        while !node.is_constant() {
            let run = (self.run_of)(self.formula.diagrams.variable(node));
            let edge = self.formula.diagrams.edges(node).find(|(slots, _)| lies_in(&run, slots) != Some(false));
            node = edge.map_or(Some(NodeId::FALSE), |(slots, child)| lies_in(&run, slots).map(|_| child))?;
        }
        Some(node == NodeId::TRUE)
    }

    /// Bounds on the value of `term`.
    pub(crate) fn range(&mut self, term: Int) -> (i128, i128) {
        if !matches!(self.formula.int(term), IntNode::Cases(_)) && !self.formula.is_large_tree(term) {
            return self.fresh_range(term);
        }
        self.ranges.get(&term).copied().unwrap_or_else(|| {
            let range = self.fresh_range(term);
            *self.ranges.entry(term).or_insert(range)
        })
    }

    fn fresh_range(&mut self, term: Int) -> (i128, i128) {
        let widest = self.formula.bounds(term);
        let (low, high) = match self.formula.int(term) {
            IntNode::Const(_) => widest,
            IntNode::Slot(variable) => {
                let run = (self.run_of)(*variable);
                (run.start.into(), i128::from(run.end) - 1)
            }
            IntNode::Cases(cases) => {
                let possible = cases.iter().filter_map(|(cond, case)| {
                    if self.truth(*cond) == Some(false) { None } else { Some(self.range(*case)) }
                });
                possible.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or(widest)
            }
            IntNode::Sum(constant, addends) => {
                addends.iter().fold((*constant, *constant), |(low, high), (factor, addend)| {
                    let (a, b) = self.range(*addend);
                    (low + (factor * a).min(factor * b), high + (factor * a).max(factor * b))
                })
            }
            IntNode::Product(a, b) => corners(self.range(*a), self.range(*b), i128::checked_mul).unwrap_or(widest),
            IntNode::Quotient(a, b) => {
                let (low, high) = self.range(*b);
                corners(self.range(*a), (low.max(1), high.max(1)), i128::checked_div_euclid).unwrap_or(widest)
            }
        };
        (low.clamp(widest.0, widest.1), high.clamp(widest.0, widest.1))
    }
}

/// Halves `run` until `judge` has an answer for each piece, and returns the pieces in order. A single slot without an
/// answer is left out.
pub(crate) fn bisect<T, E>(
    run: Range<u32>,
    mut judge: impl FnMut(Range<u32>) -> Result<Option<T>, E>,
) -> Result<Vec<(Range<u32>, T)>, E> {
    let mut open = vec![run];
    let mut pieces = Vec::new();
    while let Some(run) = open.pop() {
        match judge(run.clone())? {
            Some(answer) => pieces.push((run, answer)),
            None if run.len() > 1 => {
                open.extend([run.start.midpoint(run.end)..run.end, run.start..run.start.midpoint(run.end)])
            }
            None => {}
        }
    }
    Ok(pieces)
}
