//! The intermediate form from which clauses, circuits and scheduling problems are made: a hash-consed DAG of conditions
//! and whole-number terms over slots.
//!
//! A variable's slots are the positions of its values, and one more after them for "absent" if it is optional. Each
//! variable can be confined to some slots beforehand, and constant folding removes all that this decides. That partial
//! evaluation is why a door of a known size is a small problem, although its family multiplies two ranges of thousands
//! of values.

mod compare;
mod cond;
mod diagram;
mod distribution;
mod fraction;
mod handles;
mod int;
mod lower;
mod maximum;
mod region;
mod sets;
mod table;
mod timing;
mod value;

use std::hash::Hash;

use mortise_model::{Diagnostic, Family, ValueId, ValueSet, VarId};
use rustc_hash::FxHashMap;

pub(crate) use Inexact::TooLarge;
pub(crate) use cond::CondNode;
pub(crate) use diagram::{Diagrams, NodeId};
pub(crate) use handles::{Cond, Int};
pub(crate) use int::{IntNode, corners};
pub(crate) use lower::Lowering;
pub(crate) use region::bisect;
pub(crate) use sets::{SetId, Sets, covered, segments};
pub(crate) use timing::Cumulative;

/// Why something cannot be reasoned on exactly.
#[derive(Debug)]
pub(crate) enum Inexact {
    /// A term left the range of 128-bit numbers.
    TooLarge,
    Real,
    /// The formula would fill the memory.
    TooManyParts,
}

impl From<Inexact> for crate::Error {
    fn from(cause: Inexact) -> Self {
        let (message, hint) = match cause {
            TooLarge => (
                "the numbers of this family are too large to reason on exactly",
                "use fewer decimals or smaller ranges",
            ),
            Inexact::TooManyParts => (
                "the rules of this family come to more than 5 million conditions and terms",
                "use fewer pieces, or compare fewer values with each other",
            ),
            Inexact::Real => (
                "this cannot be exact on real-valued parameters, or on rules with roots, logarithms or curves",
                "`change`, `range` and `map` work on a design of such a family",
            ),
        };
        Self::Invalid(Diagnostic::new(message).with_hint(hint))
    }
}

pub(crate) type Exact<T> = Result<T, Inexact>;

pub(crate) fn all_slots(family: &Family) -> Vec<ValueSet> {
    family.variables.iter().map(|variable| ValueSet::run(0..variable.slot_count())).collect()
}

/// The values behind one slot for each variable.
pub(crate) fn assignment(family: &Family, slots: &[ValueId]) -> Vec<Option<ValueId>> {
    family
        .variables
        .iter()
        .zip(slots)
        .map(|(variable, slot)| (slot.0 < variable.domain.size()).then_some(*slot))
        .collect()
}

/// Keeps each distinct item once, so that equal items have equal ids.
pub(crate) struct Interner<T> {
    items: Vec<T>,
    ids: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub(crate) fn new(first: impl IntoIterator<Item = T>) -> Self {
        let mut interner = Self { items: Vec::new(), ids: FxHashMap::default() };
        first.into_iter().for_each(|item| _ = interner.intern(item));
        interner
    }

    pub(crate) fn intern(&mut self, item: T) -> u32 {
        *self.ids.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn get(&self, id: u32) -> &T {
        &self.items[id as usize]
    }
}

/// The store of conditions and terms. Each refers only to those made before it.
pub(crate) struct Formula {
    /// The slots that each variable is confined to. None is empty.
    pub(crate) within: Vec<ValueSet>,
    /// How many of the variables are the family's. The others are starts of activities, which only have to exist.
    pub(crate) visible: usize,
    /// How many comparisons one split may make before it is given up.
    pub(crate) most_splits: usize,
    pub(crate) diagrams: Diagrams,
    conds: Interner<CondNode>,
    ints: Interner<IntNode>,
    bounds: Vec<(i128, i128)>,
    tree_sizes: Vec<int::TreeSize>,
    comparisons: FxHashMap<(Int, i128), Cond>,
    maxima: FxHashMap<Int, maximum::Candidates>,
}

/// A part of a formula.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    Cond(Cond),
    Int(Int),
    Node(NodeId),
}

impl Formula {
    pub(crate) fn new(within: Vec<ValueSet>) -> Self {
        Self {
            diagrams: Diagrams::new(&within),
            visible: within.len(),
            most_splits: 1500,
            maxima: FxHashMap::default(),
            within,
            conds: Interner::new([CondNode::True]),
            ints: Interner::new([IntNode::Const(0), IntNode::Const(1)]),
            bounds: vec![(0, 0), (1, 1)],
            tree_sizes: vec![int::TreeSize::default(); 2],
            comparisons: FxHashMap::default(),
        }
    }

    /// One more variable, which is not the family's.
    pub(crate) fn add_variable(&mut self, slots: ValueSet) -> VarId {
        self.within.push(slots.clone());
        self.diagrams.add_variable(slots)
    }

    /// Calls `visit` for each use of a variable below `roots`: with the slots tested, or `None` for arithmetic.
    pub(crate) fn for_each_use(
        &self,
        roots: impl IntoIterator<Item = Piece>,
        mut visit: impl FnMut(VarId, Option<&ValueSet>),
    ) {
        let mut open: Vec<Piece> = roots.into_iter().collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(piece) = open.pop() {
            let piece = if let Piece::Cond(cond) = piece { Piece::Cond(cond.positive()) } else { piece };
            if !seen.insert(piece) {
                continue;
            }
            match piece {
                Piece::Cond(cond) => match self.cond(cond) {
                    CondNode::True => {}
                    CondNode::In(variable, slots) => visit(*variable, Some(slots)),
                    CondNode::And(parts) | CondNode::AtMostOne(parts) => {
                        open.extend(parts.iter().copied().map(Piece::Cond))
                    }
                    CondNode::AtMost(term, _) => open.push(Piece::Int(*term)),
                    CondNode::Diagram(root) => open.push(Piece::Node(*root)),
                },
                Piece::Int(term) => match self.int(term) {
                    IntNode::Const(_) => {}
                    IntNode::Slot(variable) => visit(*variable, None),
                    IntNode::Cases(cases) => {
                        open.extend(cases.iter().flat_map(|(c, term)| [Piece::Cond(*c), Piece::Int(*term)]))
                    }
                    IntNode::Sum(_, addends) => open.extend(addends.iter().map(|(_, term)| Piece::Int(*term))),
                    IntNode::Product(a, b) | IntNode::Quotient(a, b) => open.extend([Piece::Int(*a), Piece::Int(*b)]),
                },
                Piece::Node(id) => {
                    for (slots, child) in self.diagrams.edges(id) {
                        visit(self.diagrams.variable(id), Some(slots));
                        open.push(Piece::Node(child));
                    }
                }
            }
        }
    }
}
