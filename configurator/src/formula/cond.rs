//! Builds conditions as a hash-consed graph of ANDs with complemented edges, like an and-inverter graph with n-ary
//! nodes.
//!
//! Constructors fold constants, flatten small conjunctions and merge the tests of one variable. Equal handles therefore
//! mean equivalent conditions, but equivalent conditions may have different handles.

use std::sync::Arc;

use mortise_model::{ValueId, ValueSet, VarId};

use super::{Cond, Formula, Int, NodeId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CondNode {
    True,
    /// The set never has the variable's first slot, so that a test and its opposite share a node.
    In(VarId, ValueSet),
    And(Arc<[Cond]>),
    AtMostOne(Arc<[Cond]>),
    /// The term is at most the number.
    AtMost(Int, i128),
    Diagram(NodeId),
}

impl Formula {
    /// The node of `cond`, whatever its sign.
    pub(crate) fn cond(&self, cond: Cond) -> &CondNode {
        self.conds.get(cond.0 >> 1)
    }

    pub(super) fn add_cond(&mut self, node: CondNode) -> Cond {
        Cond(self.conds.intern(node) << 1)
    }

    pub(crate) fn is_in(&mut self, variable: VarId, slots: &ValueSet) -> Cond {
        let within = &self.within[variable.index()];
        let negated = within.iter().next().is_some_and(|first| slots.contains(first));
        let slots = if negated { within.without(slots) } else { within.intersection(slots) };
        let cond = if slots.is_empty() { Cond::FALSE } else { self.add_cond(CondNode::In(variable, slots)) };
        if negated { !cond } else { cond }
    }

    pub(crate) fn is(&mut self, variable: VarId, slot: ValueId) -> Cond {
        self.is_in(variable, &ValueSet::only(slot))
    }

    /// The variable and the slots that make `cond` true, if it tests one variable.
    pub(crate) fn as_test(&self, cond: Cond) -> Option<(VarId, ValueSet)> {
        let CondNode::In(variable, slots) = self.cond(cond) else { return None };
        Some((*variable, if cond.is_negated() { self.within[variable.index()].without(slots) } else { slots.clone() }))
    }

    pub(crate) fn and(&mut self, conds: impl IntoIterator<Item = Cond>) -> Cond {
        /// Larger conjunctions stay shared nodes of their own.
        const MOST_FLATTENED: usize = 16;
        let mut parts = Vec::new();
        for cond in conds {
            match self.cond(cond) {
                _ if cond == Cond::FALSE => return Cond::FALSE,
                CondNode::True => {}
                CondNode::And(inner) if !cond.is_negated() && inner.len() <= MOST_FLATTENED => {
                    parts.extend(inner.iter())
                }
                _ => parts.push(cond),
            }
        }
        self.merge_tests(&mut parts);
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => Cond::TRUE,
            [only] => only,
            _ if parts[0] == Cond::FALSE || parts.windows(2).any(|pair| pair[0] == !pair[1]) => Cond::FALSE,
            _ => self.add_cond(CondNode::And(parts.into())),
        }
    }

    /// Replaces the tests of one variable by a single one.
    fn merge_tests(&mut self, parts: &mut Vec<Cond>) {
        let tested =
            |formula: &Self, cond: Cond| if let CondNode::In(id, _) = formula.cond(cond) { Some(*id) } else { None };
        parts.sort_unstable_by_key(|cond| tested(self, *cond));
        let groups: Vec<Vec<Cond>> = parts
            .chunk_by(|a, b| tested(self, *a).is_some() && tested(self, *a) == tested(self, *b))
            .filter(|same| same.len() > 1)
            .map(<[_]>::to_vec)
            .collect();
        for same in groups {
            let refusals: Vec<_> = same.iter().filter_map(|cond| self.as_test(!*cond)).collect();
            let refused = refusals.iter().flat_map(|(_, slots)| slots.runs()).cloned().collect();
            parts.retain(|cond| tested(self, *cond) != Some(refusals[0].0));
            parts.push(!self.is_in(refusals[0].0, &refused));
        }
    }

    pub(crate) fn or(&mut self, conds: impl IntoIterator<Item = Cond>) -> Cond {
        !self.and(conds.into_iter().map(|cond| !cond))
    }

    pub(crate) fn iff(&mut self, a: Cond, b: Cond) -> Cond {
        let directions = [self.or([!a, b]), self.or([a, !b])];
        self.and(directions)
    }

    /// That for some pair, both are true.
    pub(crate) fn any_pair(&mut self, pairs: impl IntoIterator<Item = (Cond, Cond)>) -> Cond {
        let mut pairs: Vec<_> = pairs.into_iter().collect();
        pairs.sort_unstable_by_key(|(_, second)| *second);
        let groups = pairs.chunk_by(|a, b| a.1 == b.1).map(|group| {
            let first = self.or(group.iter().map(|(first, _)| *first));
            self.and([first, group[0].1])
        });
        let groups: Vec<_> = groups.collect();
        self.or(groups)
    }

    pub(crate) fn diagram(&mut self, root: NodeId) -> Cond {
        match root {
            NodeId::TRUE | NodeId::FALSE => Cond::constant(root == NodeId::TRUE),
            _ => self.add_cond(CondNode::Diagram(root)),
        }
    }
}
