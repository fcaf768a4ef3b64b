//! Holds the residual constraint network of the compiler's search, with a trail for backtracking.
//!
//! Propagation is generalised arc consistency on decision diagrams, driven by a queue as in AC-3. Each diagram is
//! restricted to the current domains, and values without a path are removed. The restricted diagrams are hash-consed,
//! so their ids can key the component cache. Large ranges are not restricted until one is branched on.

use std::rc::Rc;

use mortise_model::VarId;
use rustc_hash::FxHashMap;

use crate::formula::{Diagrams, NodeId, SetId};

/// What one diagram says about each of its variables.
pub(super) struct Profile {
    pub(super) variables: Vec<VarId>,
    /// For each of them, the sets on its edges.
    pub(super) tests: Vec<Vec<SetId>>,
    /// The slots that can still be taken, for the variables that every path tests.
    supported: Vec<(VarId, SetId)>,
}

enum Change {
    Domain(VarId, SetId),
    Constraint(usize, NodeId),
}

pub(super) struct Residue {
    pub(super) diagrams: Diagrams,
    pub(super) domains: Vec<SetId>,
    pub(super) constraints: Vec<NodeId>,
    /// Whether diagrams are cut down to the domains of ranges too. That is costly, so it waits until one is branched on.
    pub(super) narrows_ranges: bool,
    constraints_on: Vec<Vec<usize>>,
    profiles: FxHashMap<NodeId, Rc<Profile>>,
    profile_bytes: usize,
    trail: Vec<Change>,
    queue: std::collections::VecDeque<usize>,
    is_queued: Vec<bool>,
    /// For each node, the number of the last restriction that met it, and its result.
    restricted: Vec<(u64, NodeId)>,
    restriction: u64,
}

impl Residue {
    /// All constraints are waiting for [`Self::propagate`].
    pub(super) fn new(diagrams: Diagrams, constraints: Vec<NodeId>) -> Self {
        let mut residue = Self {
            domains: diagrams.within.clone(),
            constraints_on: vec![Vec::new(); diagrams.within.len()],
            queue: (0..constraints.len()).collect(),
            is_queued: vec![true; constraints.len()],
            diagrams,
            constraints,
            narrows_ranges: false,
            profiles: FxHashMap::default(),
            profile_bytes: 0,
            trail: Vec::new(),
            restricted: Vec::new(),
            restriction: 0,
        };
        for index in 0..residue.constraints.len() {
            let profile = residue.profile(index);
            for variable in &profile.variables {
                residue.constraints_on[variable.index()].push(index);
            }
        }
        residue
    }

    pub(super) fn memory(&self) -> usize {
        self.diagrams.memory() + self.profile_bytes
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        for change in self.trail.drain(mark..).rev() {
            match change {
                Change::Domain(variable, slots) => self.domains[variable.index()] = slots,
                Change::Constraint(index, root) => self.constraints[index] = root,
            }
        }
    }

    /// Confines a variable to some of its open slots.
    pub(super) fn narrow(&mut self, variable: VarId, slots: SetId) {
        self.trail.push(Change::Domain(variable, std::mem::replace(&mut self.domains[variable.index()], slots)));
        for index in &self.constraints_on[variable.index()] {
            if self.constraints[*index] != NodeId::TRUE && !std::mem::replace(&mut self.is_queued[*index], true) {
                self.queue.push_back(*index);
            }
        }
    }

    /// Removes every slot that some constraint has no path for. False if a constraint fails.
    pub(super) fn propagate(&mut self) -> bool {
        let mut holds = true;
        while let Some(index) = self.queue.pop_front() {
            self.is_queued[index] = false;
            holds = holds && self.revise(index);
        }
        holds
    }

    fn revise(&mut self, index: usize) -> bool {
        self.restriction += 1;
        self.restricted.resize(self.diagrams.node_count(), (0, NodeId::FALSE));
        let old = self.constraints[index];
        let root = self.restrict(self.constraints[index]);
        if root != old {
            self.trail.push(Change::Constraint(index, old));
            self.constraints[index] = root;
        }
        if root.is_constant() {
            return root == NodeId::TRUE;
        }
        let profile = self.profile(index);
        if profile.variables.len() == 1 {
            // The domain is about to say all that the constraint does.
            self.trail.push(Change::Constraint(index, std::mem::replace(&mut self.constraints[index], NodeId::TRUE)));
        }
        profile.supported.iter().all(|&(variable, supported)| {
            let open = self.domains[variable.index()];
            let slots = self.diagrams.sets.intersection(open, supported);
            if slots != open && slots != SetId::EMPTY {
                self.narrow(variable, slots);
            }
            slots != SetId::EMPTY
        })
    }

    /// The diagram without the edges that the domains rule out, and without the tests that they decide.
    fn restrict(&mut self, node: NodeId) -> NodeId {
        let variable = self.diagrams.variable(node);
        if node.is_constant() || !self.narrows_ranges && self.diagrams.is_range(variable) {
            return node;
        }
        if self.restricted[node.0 as usize].0 == self.restriction {
            return self.restricted[node.0 as usize].1;
        }
        let open = self.domains[variable.index()];
        let old = self.diagrams.edge_ids(node).clone();
        let is_narrowed = open != self.diagrams.within[variable.index()];
        let mut edges = Vec::with_capacity(old.len());
        for &(slots, child) in old.iter() {
            let slots = if is_narrowed { self.diagrams.sets.intersection(slots, open) } else { slots };
            let child = if slots == SetId::EMPTY { NodeId::FALSE } else { self.restrict(child) };
            if child != NodeId::FALSE {
                edges.push((slots, child));
            }
        }
        let result = if edges[..] == old[..] && edges[0].0 != open {
            node
        } else {
            edges.sort_unstable_by_key(|(_, child)| *child);
            let merged = edges
                .chunk_by(|a, b| a.1 == b.1)
                .map(|same| (self.diagrams.sets.union(same.iter().map(|edge| edge.0)), same[0].1));
            let merged = merged.collect();
            self.diagrams.reduced(variable, merged, open)
        };
        self.restricted[node.0 as usize] = (self.restriction, result);
        result
    }

    pub(super) fn profile(&mut self, constraint: usize) -> Rc<Profile> {
        let root = self.constraints[constraint];
        let profile = self.profiles.entry(root).or_insert_with(|| {
            let profile = Profile::of(&mut self.diagrams, root);
            self.profile_bytes += 150 + profile.tests.iter().map(|tests| 50 + 4 * tests.len()).sum::<usize>();
            Rc::new(profile)
        });
        Rc::clone(profile)
    }
}

impl Profile {
    fn of(diagrams: &mut Diagrams, root: NodeId) -> Self {
        let rank = |node: NodeId| diagrams.rank(diagrams.variable(node));
        let mut nodes = diagrams.reachable(root);
        nodes.sort_by_cached_key(|node| rank(*node));
        let mut profile = Self { variables: Vec::new(), tests: Vec::new(), supported: Vec::new() };
        let mut deepest = rank(root);
        let mut is_passed_over = Vec::new();
        for level in nodes.chunk_by(|a, b| rank(*a) == rank(*b)) {
            let edges = || level.iter().flat_map(|node| diagrams.edge_ids(*node).iter());
            let mut tests: Vec<_> = edges().map(|(slots, _)| *slots).collect();
            tests.sort_unstable();
            tests.dedup();
            profile.variables.push(diagrams.variable(level[0]));
            profile.tests.push(tests);
            is_passed_over.push(deepest > rank(level[0]));
            deepest = edges().map(|(_, child)| rank(*child)).fold(deepest, Ord::max);
        }
        for ((variable, tests), is_passed_over) in profile.variables.iter().zip(&profile.tests).zip(is_passed_over) {
            if !is_passed_over {
                profile.supported.push((*variable, diagrams.sets.union(tests.iter().copied())));
            }
        }
        profile
    }
}
