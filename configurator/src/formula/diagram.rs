//! Stores reduced, ordered multi-valued decision diagrams (MDDs) in one unique table.
//!
//! An edge carries a set of slots, so a range of thousands of values needs only one edge for each distinct child.

use std::sync::Arc;

use mortise_model::{ValueSet, VarId};

use super::{Interner, SetId, Sets};

/// A variable with more slots than this is a range, such as a size in millimetres.
const MOST_SLOTS_OF_A_CHOICE: u32 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);

    pub(crate) fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub(crate) fn is_constant(self) -> bool {
        self <= Self::TRUE
    }
}

/// Variables with lower ranks are nearer the root.
pub(crate) type Rank = (u32, VarId);

/// Each child stands once, and edges to false are left out.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    variable: VarId,
    edges: Arc<[(SetId, NodeId)]>,
}

/// Diagrams that share their nodes and one order of the variables. A node's children have smaller ids than it.
pub(crate) struct Diagrams {
    pub(crate) sets: Sets,
    /// The slots of each variable.
    pub(crate) within: Vec<SetId>,
    /// For a range the number of its slots, and 0 for any other variable.
    breadths: Vec<u32>,
    nodes: Interner<Node>,
    edge_count: usize,
}

impl Diagrams {
    pub(crate) fn new(within: &[ValueSet]) -> Self {
        let nodes = Interner::new([0, 1].map(|id| Node { variable: VarId(u32::MAX - id), edges: Arc::new([]) }));
        let mut diagrams = Self { sets: Sets::new(), within: Vec::new(), breadths: Vec::new(), nodes, edge_count: 0 };
        within.iter().for_each(|slots| _ = diagrams.add_variable(slots.clone()));
        diagrams
    }

    pub(crate) fn add_variable(&mut self, slots: ValueSet) -> VarId {
        self.breadths.push(if slots.len() > MOST_SLOTS_OF_A_CHOICE { slots.len() } else { 0 });
        self.within.push(self.sets.id(slots));
        VarId::at(self.within.len() - 1)
    }

    /// Ranges come last, and the broadest of them at the very end, where an edge is often one whole run.
    pub(crate) fn rank(&self, variable: VarId) -> Rank {
        (self.breadths.get(variable.index()).copied().unwrap_or(u32::MAX), variable)
    }

    pub(crate) fn is_range(&self, variable: VarId) -> bool {
        self.rank(variable).0 > 0
    }

    pub(crate) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// About how many bytes they take, with their share of the tables that operations on them keep.
    pub(crate) fn memory(&self) -> usize {
        200 * self.nodes.len() + 8 * self.edge_count
    }

    pub(crate) fn variable(&self, node: NodeId) -> VarId {
        self.nodes.get(node.0).variable
    }

    pub(crate) fn edge_ids(&self, node: NodeId) -> &Arc<[(SetId, NodeId)]> {
        &self.nodes.get(node.0).edges
    }

    pub(crate) fn edges(&self, node: NodeId) -> impl Iterator<Item = (&ValueSet, NodeId)> {
        self.edge_ids(node).iter().map(|(set, child)| (self.sets.get(*set), *child))
    }

    /// The node that leads from each run of slots to a child. The runs must be apart.
    pub(crate) fn node(&mut self, variable: VarId, mut runs: Vec<(std::ops::Range<u32>, NodeId)>) -> NodeId {
        let within = self.within[variable.index()];
        runs.retain(|(_, child)| *child != NodeId::FALSE);
        runs.sort_unstable_by_key(|(_, child)| *child);
        let edges = runs.chunk_by(|a, b| a.1 == b.1).map(|same| {
            let slots: ValueSet = same.iter().map(|(run, _)| run.clone()).collect();
            (self.sets.id(slots.intersection(self.sets.get(within))), same[0].1)
        });
        let edges = edges.filter(|(slots, _)| *slots != SetId::EMPTY).collect();
        self.reduced(variable, edges, within)
    }

    /// The diagram that accepts `slots` of a variable.
    pub(crate) fn test(&mut self, variable: VarId, slots: &ValueSet) -> NodeId {
        self.node(variable, slots.runs().iter().map(|run| (run.clone(), NodeId::TRUE)).collect())
    }

    /// The node with these edges, which are in the order of their children, or its only child if that gets all of `open`.
    pub(crate) fn reduced(&mut self, variable: VarId, edges: Vec<(SetId, NodeId)>, open: SetId) -> NodeId {
        match edges[..] {
            [] => NodeId::FALSE,
            [(slots, child)] if slots == open => child,
            _ => {
                let known = self.nodes.len();
                let edge_count = edges.len();
                let id = self.nodes.intern(Node { variable, edges: edges.into() });
                self.edge_count += (self.nodes.len() - known) * edge_count;
                NodeId(id)
            }
        }
    }

    /// The inner nodes below `root`, children first.
    pub(crate) fn reachable(&self, root: NodeId) -> Vec<NodeId> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut open = vec![root];
        while let Some(node) = open.pop() {
            if !node.is_constant() && seen.insert(node) {
                open.extend(self.edge_ids(node).iter().map(|(_, child)| child));
            }
        }
        let mut nodes = Vec::from_iter(seen);
        nodes.sort_unstable();
        nodes
    }
}
