//! Reduced decision diagrams whose edges carry sets of slots.

use std::sync::Arc;

use mortise_model::{ValueId, ValueSet, VarId};

use super::Interner;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);
}

/// A set of slots that a [`Diagrams`] keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SetId(pub(crate) u32);

/// Each child stands once, and edges to false are left out.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    variable: VarId,
    edges: Arc<[(SetId, NodeId)]>,
}

/// Diagrams that share their nodes and one order of the variables. A node's children have smaller ids than it.
pub(crate) struct Diagrams {
    within: Vec<ValueSet>,
    nodes: Interner<Node>,
    sets: Interner<ValueSet>,
}

impl Diagrams {
    pub(crate) fn new(within: Vec<ValueSet>) -> Self {
        let terminal = |id| Node { variable: VarId(u32::MAX - id), edges: Arc::new([]) };
        Self { within, nodes: Interner::new([terminal(0), terminal(1)]), sets: Interner::new([]) }
    }

    /// Variables with lower ranks are nearer the root. Large ranges come last, where an edge is often a whole run.
    pub(crate) fn rank(&self, variable: VarId) -> (bool, VarId) {
        (self.within.get(variable.index()).is_none_or(|slots| slots.len() > 100), variable)
    }

    pub(crate) fn variable(&self, node: NodeId) -> VarId {
        self.nodes.get(node.0).variable
    }

    pub(crate) fn edges(&self, node: NodeId) -> impl Iterator<Item = (&ValueSet, NodeId)> {
        self.nodes.get(node.0).edges.iter().map(|(set, child)| (self.sets.get(set.0), *child))
    }

    /// The node with these edges, whose sets must be apart and within the variable's slots.
    pub(crate) fn node(&mut self, variable: VarId, mut edges: Vec<(ValueSet, NodeId)>) -> NodeId {
        edges.retain(|(slots, child)| *child != NodeId::FALSE && !slots.is_empty());
        edges.sort_unstable_by_key(|(_, child)| *child);
        let merged = edges.chunk_by_mut(|a, b| a.1 == b.1).map(|same| {
            let slots = match same {
                [(only, _)] => std::mem::take(only),
                _ => same.iter().flat_map(|(slots, _)| slots.runs().iter().cloned()).collect(),
            };
            (SetId(self.sets.intern(slots)), same[0].1)
        });
        let edges: Vec<_> = merged.collect();
        match edges[..] {
            [] => NodeId::FALSE,
            [(set, child)] if *self.sets.get(set.0) == self.within[variable.index()] => child,
            _ => NodeId(self.nodes.intern(Node { variable, edges: edges.into() })),
        }
    }

    /// The inner nodes below `root`, children first.
    pub(crate) fn reachable(&self, root: NodeId) -> Vec<NodeId> {
        let (mut seen, mut open) = (rustc_hash::FxHashSet::default(), vec![root]);
        while let Some(node) = open.pop() {
            if node > NodeId::TRUE && seen.insert(node) {
                open.extend(self.edges(node).map(|(_, child)| child));
            }
        }
        let mut nodes = Vec::from_iter(seen);
        nodes.sort_unstable();
        nodes
    }

    pub(crate) fn accepts(&self, mut node: NodeId, slot: &impl Fn(VarId) -> ValueId) -> bool {
        while node > NodeId::TRUE {
            let slot = slot(self.variable(node));
            node = self.edges(node).find(|(slots, _)| slots.contains(slot)).map_or(NodeId::FALSE, |(_, child)| child);
        }
        node == NodeId::TRUE
    }
}

/// The runs into which the ends of `sets` cut `within`. No set tells two slots of one run apart.
pub(crate) fn segments<'a>(
    within: &ValueSet,
    sets: impl IntoIterator<Item = &'a ValueSet>,
) -> Vec<std::ops::Range<u32>> {
    let ends = |set: &ValueSet| set.runs().iter().flat_map(|run| [run.start, run.end]).collect::<Vec<_>>();
    let mut cuts: Vec<u32> = sets.into_iter().flat_map(ends).chain(ends(within)).collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2).filter(|pair| within.contains(ValueId(pair[0]))).map(|pair| pair[0]..pair[1]).collect()
}

/// The positions of the `segments` that begin in `set`.
pub(crate) fn covered<'a>(segments: &'a [std::ops::Range<u32>], set: &'a ValueSet) -> impl Iterator<Item = usize> + 'a {
    let position = |slot: u32| segments.partition_point(|segment| segment.start < slot);
    set.runs().iter().flat_map(move |run| position(run.start)..position(run.end))
}
