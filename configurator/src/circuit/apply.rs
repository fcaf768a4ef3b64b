//! Combines decision diagrams by the memoised `apply` algorithm of BDDs, extended to edges that carry sets of values.
//!
//! One operation can cost the product of the sizes of its operands, so the caller limits the number of steps.

use std::ops::Range;

use mortise_model::VarId;
use rustc_hash::FxHashMap;

use crate::formula::{Diagrams, NodeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Connective {
    And,
    Or,
    Xor,
}

/// Remembers every result, and gives up where one grows too large.
#[derive(Default)]
pub(super) struct Applier {
    known: FxHashMap<(Connective, NodeId, NodeId), NodeId>,
    room: usize,
}

impl Applier {
    /// All `parts` joined, or `None` if that takes more than `room` steps.
    pub(super) fn join(
        &mut self,
        diagrams: &mut Diagrams,
        connective: Connective,
        parts: &[NodeId],
        room: usize,
    ) -> Option<NodeId> {
        self.room = room;
        // From the deepest up, a clause or a chain costs one step for each part.
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| std::cmp::Reverse((diagrams.rank(diagrams.variable(*part)), *part)));
        parts.into_iter().try_fold(NodeId::constant(connective == Connective::And), |all, part| {
            self.apply(diagrams, connective, all, part)
        })
    }

    pub(super) fn memory(&self) -> usize {
        32 * self.known.len()
    }

    fn apply(&mut self, diagrams: &mut Diagrams, connective: Connective, a: NodeId, b: NodeId) -> Option<NodeId> {
        let (a, b) = (a.min(b), a.max(b));
        match (connective, a) {
            (Connective::Xor, _) if a == b => return Some(NodeId::FALSE),
            (Connective::And, NodeId::FALSE) | (Connective::Or, NodeId::TRUE) => return Some(a),
            (Connective::And, NodeId::TRUE) | (_, NodeId::FALSE) => return Some(b),
            _ if a == b => return Some(a),
            _ => {}
        }
        if let Some(known) = self.known.get(&(connective, a, b)) {
            return Some(*known);
        }
        self.room = self.room.checked_sub(1)?;
        let (_, top) = diagrams.rank(diagrams.variable(a)).min(diagrams.rank(diagrams.variable(b)));
        let (left, right) = (runs(diagrams, a, top), runs(diagrams, b, top));
        let mut i = 0;
        let mut j = 0;
        let mut joined = Vec::new();
        while let (Some((x, x_child)), Some((y, y_child))) = (left.get(i), right.get(j)) {
            let run = x.start.max(y.start)..x.end.min(y.end);
            joined.push((run, self.apply(diagrams, connective, *x_child, *y_child)?));
            (i, j) = (i + usize::from(x.end <= y.end), j + usize::from(y.end <= x.end));
        }
        let node = diagrams.node(top, joined);
        self.known.insert((connective, a, b), node);
        Some(node)
    }
}

/// Where each slot of `variable` leads from `node`, as adjoining runs from its first slot to its last.
fn runs(diagrams: &Diagrams, node: NodeId, variable: VarId) -> Vec<(Range<u32>, NodeId)> {
    let all = diagrams.sets.get(diagrams.within[variable.index()]).hull();
    if diagrams.variable(node) != variable {
        return vec![(all, node)];
    }
    let listed =
        diagrams.edges(node).flat_map(|(slots, child)| slots.runs().iter().map(move |run| (run.clone(), child)));
    let mut listed: Vec<_> = listed.collect();
    listed.sort_unstable_by_key(|(run, _)| run.start);
    let mut runs = Vec::with_capacity(listed.len() + 2);
    let mut next = all.start;
    for (run, child) in listed.into_iter().chain([(all.end..all.end, NodeId::FALSE)]) {
        runs.extend(
            [(next..run.start, NodeId::FALSE), (run.clone(), child)].into_iter().filter(|(run, _)| !run.is_empty()),
        );
        next = run.end;
    }
    runs
}
