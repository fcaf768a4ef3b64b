//! Valid domains and counts from a circuit.

use std::ops::Range;

use mortise_model::{ValueId, ValueSet, VarId};
use num_bigint::BigUint;

use super::Circuit;

impl Circuit {
    fn leaves_of(&self, variable: VarId) -> Range<usize> {
        self.leaf_starts[variable.index()]..self.leaf_starts[variable.index() + 1]
    }

    /// Each inner gate's number with its branches, from the bottom up.
    fn gates(&self) -> impl DoubleEndedIterator<Item = (usize, Range<usize>)> {
        let pairs = self.branch_starts.windows(2).enumerate();
        pairs.map(|(index, pair)| (self.leaves.len() + index, pair[0] as usize..pair[1] as usize))
    }

    fn inputs_of(&self, branch: usize) -> impl Iterator<Item = usize> {
        self.inputs[self.input_starts[branch] as usize..self.input_starts[branch + 1] as usize]
            .iter()
            .map(|input| *input as usize)
    }

    /// The number of solutions with each of `chosen` in its slot.
    pub(crate) fn count(&self, chosen: &[(VarId, ValueId)]) -> BigUint {
        let mut sizes: Vec<u32> = self.leaves.iter().map(ValueSet::len).collect();
        for (variable, slot) in chosen {
            self.leaves_of(*variable).for_each(|leaf| sizes[leaf] = self.leaves[leaf].contains(*slot).into());
        }
        let mut counts: Vec<BigUint> = Vec::with_capacity(self.branch_starts.len());
        for (_, branches) in self.gates() {
            let product = |branch| {
                self.inputs_of(branch).fold(BigUint::from(1_u8), |product, input| match sizes.get(input) {
                    Some(1) => product,
                    Some(size) => product * *size,
                    None => product * &counts[input - sizes.len()],
                })
            };
            counts.push(branches.map(product).sum());
        }
        counts.pop().unwrap_or_default()
    }
}

/// A circuit with the buffers for its passes, and the domains of the last ones.
pub(crate) struct Passes {
    pub(crate) circuit: Circuit,
    is_possible: Vec<bool>,
    branch_is_possible: Vec<bool>,
    is_reached: Vec<bool>,
    was_reached: Vec<bool>,
    /// For each of the family's variables, the slots of its reached leaves.
    unions: Vec<ValueSet>,
}

impl Passes {
    pub(crate) fn new(circuit: Circuit, variable_count: usize) -> Self {
        let flags = vec![false; circuit.leaves.len() + circuit.branch_starts.len() - 1];
        Self {
            is_possible: flags.clone(),
            branch_is_possible: vec![false; circuit.input_starts.len()],
            is_reached: flags.clone(),
            was_reached: flags,
            unions: vec![ValueSet::default(); variable_count],
            circuit,
        }
    }

    /// The valid slots of each variable that is not chosen, or `None` if the choices have no solution.
    pub(crate) fn domains(&mut self, chosen: &[(VarId, ValueId)]) -> Option<&[ValueSet]> {
        let Self { circuit, is_possible, branch_is_possible, is_reached, was_reached, unions } = self;
        is_possible[..circuit.leaves.len()].fill(true);
        for (variable, slot) in chosen {
            circuit.leaves_of(*variable).for_each(|leaf| is_possible[leaf] &= circuit.leaves[leaf].contains(*slot));
        }
        for (gate, branches) in circuit.gates() {
            is_possible[gate] = false;
            for branch in branches {
                branch_is_possible[branch] = circuit.inputs_of(branch).all(|input| is_possible[input]);
                is_possible[gate] |= branch_is_possible[branch];
            }
        }
        let root = is_possible.len().checked_sub(1).filter(|root| is_possible[*root])?;
        std::mem::swap(is_reached, was_reached);
        is_reached.fill(false);
        is_reached[root] = true;
        for (gate, branches) in circuit.gates().rev() {
            if is_reached[gate] {
                let inputs =
                    branches.filter(|branch| branch_is_possible[*branch]).flat_map(|branch| circuit.inputs_of(branch));
                inputs.for_each(|input| is_reached[input] = true);
            }
        }
        for (index, union) in unions.iter_mut().enumerate() {
            let leaves = circuit.leaves_of(VarId::at(index));
            if is_reached[leaves.clone()] != was_reached[leaves.clone()] {
                *union = leaves
                    .filter(|leaf| is_reached[*leaf])
                    .flat_map(|leaf| circuit.leaves[leaf].runs())
                    .cloned()
                    .collect();
            }
        }
        Some(unions)
    }
}
