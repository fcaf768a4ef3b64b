//! Two-valued conditions on the values of variables, each stored once.

use std::collections::BTreeMap;
use std::rc::Rc;

use mortise_model::{Family, ValueSet, VarId};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cond(usize);

pub(crate) const ALWAYS: Cond = Cond(0);
pub(crate) const NEVER: Cond = Cond(1);

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The variable is in one of these slots: some, but not all.
    Among(VarId, ValueSet),
    Not(Cond),
    And(Vec<Cond>),
    Or(Vec<Cond>),
}

pub(crate) struct Logic<'a> {
    pub(crate) family: &'a Family,
    nodes: Vec<(Rc<Node>, usize)>,
    known: FxHashMap<Rc<Node>, Cond>,
}

impl<'a> Logic<'a> {
    pub(crate) fn new(family: &'a Family) -> Self {
        let mut logic = Self { family, nodes: Vec::new(), known: FxHashMap::default() };
        logic.store(Node::And(Vec::new()));
        logic.store(Node::Or(Vec::new()));
        logic
    }

    pub(crate) fn node(&self, cond: Cond) -> &Node {
        &self.nodes[cond.0].0
    }

    pub(crate) fn depth(&self, cond: Cond) -> usize {
        self.nodes[cond.0].1
    }

    pub(crate) fn among(&mut self, variable: VarId, set: ValueSet) -> Cond {
        match set.len() {
            0 => NEVER,
            all if all == self.family.variable(variable).slot_count() => ALWAYS,
            _ => self.store(Node::Among(variable, set)),
        }
    }

    pub(crate) fn present(&mut self, variable: VarId) -> Cond {
        self.among(variable, ValueSet::run(0..self.family.variable(variable).domain.size()))
    }

    pub(crate) fn not(&mut self, cond: Cond) -> Cond {
        match self.node(cond) {
            _ if cond == ALWAYS => NEVER,
            _ if cond == NEVER => ALWAYS,
            Node::Not(inner) => *inner,
            Node::Among(id, set) => self.among(*id, set.complement(self.family.variable(*id).slot_count())),
            _ => self.store(Node::Not(cond)),
        }
    }

    pub(crate) fn and(&mut self, operands: impl IntoIterator<Item = Cond>) -> Cond {
        self.join(operands, [ALWAYS, NEVER], ValueSet::intersection, Node::And)
    }

    pub(crate) fn or(&mut self, operands: impl IntoIterator<Item = Cond>) -> Cond {
        self.join(operands, [NEVER, ALWAYS], ValueSet::union, Node::Or)
    }

    /// Some pair has both of its conditions true.
    pub(crate) fn any_pair(&mut self, pairs: impl IntoIterator<Item = [Cond; 2]>) -> Cond {
        let terms: Vec<_> = pairs.into_iter().map(|pair| self.and(pair)).collect();
        self.or(terms)
    }

    /// For each number from 0 to `most`, whether at least that many operands are true: a balanced totalizer.
    pub(crate) fn at_least(&mut self, operands: &[Cond], most: usize) -> Vec<Cond> {
        if operands.len() <= 1 {
            return [ALWAYS].iter().chain(operands).copied().collect();
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let (left, right) = (self.at_least(left, most), self.at_least(right, most));
        let splits = |sum: usize| {
            let right = &right;
            left.iter().enumerate().filter_map(move |(count, cond)| Some([*cond, *right.get(sum.checked_sub(count)?)?]))
        };
        (0..=most.min(operands.len())).map(|sum| self.any_pair(splits(sum))).collect()
    }

    fn join(
        &mut self,
        operands: impl IntoIterator<Item = Cond>,
        [neutral, decisive]: [Cond; 2],
        merge: fn(&ValueSet, &ValueSet) -> ValueSet,
        make: fn(Vec<Cond>) -> Node,
    ) -> Cond {
        let (mut sets, mut kept) = (BTreeMap::new(), Vec::new());
        for operand in operands {
            if let Node::Among(id, set) = self.node(operand) {
                sets.entry(*id).and_modify(|known| *known = merge(known, set)).or_insert_with(|| set.clone());
            } else {
                kept.push(operand);
            }
        }
        kept.extend(sets.into_iter().map(|(id, set)| self.among(id, set)));
        kept.retain(|operand| *operand != neutral);
        kept.sort_unstable();
        kept.dedup();
        match kept[..] {
            _ if kept.contains(&decisive) => decisive,
            [only] => only,
            _ => self.store(make(kept)),
        }
    }

    fn store(&mut self, node: Node) -> Cond {
        if let Some(known) = self.known.get(&node) {
            return *known;
        }
        let depth = node.operands().iter().map(|operand| self.depth(*operand) + 1).max().unwrap_or(0);
        let (node, cond) = (Rc::new(node), Cond(self.nodes.len()));
        self.nodes.push((node.clone(), depth));
        self.known.insert(node, cond);
        cond
    }
}

impl Node {
    pub(crate) fn operands(&self) -> &[Cond] {
        match self {
            Self::Among(..) => &[],
            Self::Not(operand) => std::slice::from_ref(operand),
            Self::And(operands) | Self::Or(operands) => operands,
        }
    }
}
