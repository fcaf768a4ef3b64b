//! Encodes multi-valued decision diagrams (MDDs) as clauses.
//!
//! A diagram inside a larger condition gets a Tseitin gate for each node and edge. An asserted one gets a path encoding
//! with a support clause for each value, which is larger but lets unit propagation remove values that have no path.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Encoder, Encoding};
use crate::formula::{Diagrams, NodeId, covered};
use crate::sat::Lit;

impl Encoder {
    pub(super) fn diagram_lit(&mut self, diagrams: &Diagrams, root: NodeId) -> Lit {
        let mut accepts = FxHashMap::from_iter([(NodeId::TRUE, Lit::TRUE)]);
        for node in diagrams.reachable(root) {
            let edges = diagrams.edges(node).map(|(slots, child)| {
                let taken = self.is_in(diagrams.variable(node), slots);
                self.and([taken, accepts[&child]])
            });
            let edges: Vec<_> = edges.collect();
            accepts.insert(node, self.or(edges));
        }
        accepts[&root]
    }

    /// Literals mark the path that is taken, and each value needs an edge on it. Unit propagation then removes every
    /// value that has no row left.
    pub(super) fn assert_diagram(&mut self, diagrams: &Diagrams, root: NodeId, active: Lit) {
        let nodes = diagrams.reachable(root);
        let mut supports: BTreeMap<_, Vec<Vec<Lit>>> = BTreeMap::new();
        for variable in nodes.iter().map(|node| diagrams.variable(*node)) {
            let count = if let Encoding::Segments(_, lits) = self.encoding(variable) { lits.len() } else { 0 };
            supports.entry(diagrams.rank(variable)).or_insert_with(|| vec![Vec::new(); count]);
        }
        let mut incoming = FxHashMap::from_iter([(root, vec![active])]);
        for node in nodes.into_iter().rev() {
            let variable = diagrams.variable(node);
            let reached = self.or(incoming.remove(&node).unwrap_or_default());
            let mut outgoing = vec![!reached];
            for (slots, child) in diagrams.edges(node) {
                let matches = self.is_in(variable, slots);
                let taken = self.and([reached, matches]);
                outgoing.push(taken);
                incoming.entry(child).or_default().push(taken);
                // The edge supports its own values, and all values of the variables that it passes over.
                for ((_, other), by_segment) in
                    supports.range_mut(diagrams.rank(variable)..diagrams.rank(diagrams.variable(child)))
                {
                    match self.encoding(*other) {
                        Encoding::Segments(segments, _) if *other == variable => {
                            covered(segments, slots).for_each(|position| by_segment[position].push(taken));
                        }
                        _ => by_segment.iter_mut().for_each(|edges| edges.push(taken)),
                    }
                }
            }
            self.solver.add(&outgoing);
        }
        for ((_, variable), by_segment) in supports {
            let Encoding::Segments(_, lits) = &self.variables[variable.index()] else { continue };
            for (lit, mut edges) in lits.iter().zip(by_segment) {
                edges.extend([!active, !*lit]);
                self.solver.add(&edges);
            }
        }
    }
}
