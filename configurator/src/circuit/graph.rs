//! Stores the AND/OR graph of a circuit while it is being built.
//!
//! An inner gate is a deterministic OR of decomposable ANDs: its branches exclude each other, and the inputs of a
//! branch share no variable. That is what lets a count be taken by adding and multiplying.

use std::ops::Range;

use mortise_model::VarId;
use rustc_hash::FxHashMap;

use crate::formula::SetId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Gate(pub(super) u32);

pub(super) enum Kind {
    /// The variable is in these slots.
    Leaf(VarId, SetId),
    /// Exactly one of these branches holds.
    Any(Range<usize>),
}

/// Each gate comes after those that it uses.
#[derive(Default)]
pub(super) struct Graph {
    pub(super) gates: Vec<Kind>,
    /// All of these `inputs` hold. They share no variable, and between them have all those of their gate.
    pub(super) branches: Vec<Range<usize>>,
    pub(super) inputs: Vec<Gate>,
    leaves: FxHashMap<(VarId, SetId), Gate>,
}

impl Graph {
    pub(super) fn leaf(&mut self, variable: VarId, slots: SetId) -> Gate {
        *self.leaves.entry((variable, slots)).or_insert_with(|| {
            self.gates.push(Kind::Leaf(variable, slots));
            Gate(self.gates.len() as u32 - 1)
        })
    }

    pub(super) fn any(&mut self, branches: impl IntoIterator<Item = Vec<Gate>>) -> Gate {
        let first = self.branches.len();
        for inputs in branches {
            self.branches.push(self.inputs.len()..self.inputs.len() + inputs.len());
            self.inputs.extend(inputs);
        }
        self.gates.push(Kind::Any(first..self.branches.len()));
        Gate(self.gates.len() as u32 - 1)
    }

    pub(super) fn inputs_of(&self, branches: &Range<usize>) -> impl Iterator<Item = &[Gate]> {
        self.branches[branches.clone()].iter().map(|inputs| &self.inputs[inputs.clone()])
    }

    pub(super) fn memory(&self) -> usize {
        2 * (24 * self.gates.len() + 16 * self.branches.len() + 4 * self.inputs.len())
    }
}
