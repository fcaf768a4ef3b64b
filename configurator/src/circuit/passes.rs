//! Answers queries on a smooth decision-DNNF, each in a number of steps that is linear in the circuit.
//!
//! Model counting is one pass up, which adds at an OR and multiplies at an AND. For valid domains, a pass up marks the
//! gates that the choices leave satisfiable, and a pass down collects the leaves that lie in a solution. Another pass
//! down, the Boolean form of taking partial derivatives, gives the alternatives to all choices at once.

use std::ops::Range;

use mortise_model::{ValueId, ValueSet, VarId};
use num_bigint::BigUint;
use num_traits::{CheckedAdd, CheckedMul};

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
        // Most counts fit, and machine numbers are several times faster.
        self.count_as::<u128>(&sizes).map(BigUint::from).or_else(|| self.count_as(&sizes)).unwrap_or_default()
    }

    /// The count with so many values in each leaf, or `None` if a number on the way is too large for `N`.
    fn count_as<N: From<u32> + CheckedAdd + CheckedMul>(&self, sizes: &[u32]) -> Option<N> {
        let mut counts: Vec<N> = Vec::with_capacity(self.branch_starts.len());
        for (_, mut branches) in self.gates() {
            let product = |branch| {
                self.inputs_of(branch).try_fold(N::from(1), |product, input| match sizes.get(input) {
                    Some(1) => Some(product),
                    Some(size) => product.checked_mul(&N::from(*size)),
                    None => product.checked_mul(&counts[input - sizes.len()]),
                })
            };
            counts.push(branches.try_fold(N::from(0), |sum, branch| sum.checked_add(&product(branch)?))?);
        }
        counts.pop()
    }

    /// The slots of those leaves of `variable` that are marked.
    fn union(&self, variable: VarId, is_marked: &[bool]) -> ValueSet {
        let marked = self.leaves_of(variable).filter(|leaf| is_marked[*leaf]);
        marked.flat_map(|leaf| self.leaves[leaf].runs()).cloned().collect()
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

    /// The pass up. It returns the root, unless the choices have no solution.
    fn mark_possible(&mut self, chosen: &[(VarId, ValueId)]) -> Option<usize> {
        let Self { circuit, is_possible, branch_is_possible, .. } = self;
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
        is_possible.len().checked_sub(1).filter(|root| is_possible[*root])
    }

    /// The valid slots of each variable that is not chosen, or `None` if the choices have no solution.
    pub(crate) fn domains(&mut self, chosen: &[(VarId, ValueId)]) -> Option<&[ValueSet]> {
        let root = self.mark_possible(chosen)?;
        let Self { circuit, branch_is_possible, is_reached, was_reached, unions, .. } = self;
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
            if is_reached[leaves.clone()] != was_reached[leaves] {
                *union = circuit.union(VarId::at(index), is_reached);
            }
        }
        Some(unions)
    }

    /// For each of `chosen`, the slots that are valid under all the others. `None` if the choices have no solution.
    ///
    /// A solution has one leaf of each variable, so these are the leaves that complete one in which all else is possible.
    pub(crate) fn alternatives(&mut self, chosen: &[(VarId, ValueId)]) -> Option<Vec<ValueSet>> {
        let root = self.mark_possible(chosen)?;
        let Self { circuit, is_possible, .. } = self;
        let mut completes = vec![false; is_possible.len()];
        completes[root] = true;
        for (gate, branches) in circuit.gates().rev() {
            if completes[gate] {
                for branch in branches {
                    let mut obstacles = circuit.inputs_of(branch).filter(|input| !is_possible[*input]);
                    match (obstacles.next(), obstacles.next()) {
                        (None, _) => circuit.inputs_of(branch).for_each(|input| completes[input] = true),
                        (Some(only), None) => completes[only] = true,
                        (Some(_), Some(_)) => {}
                    }
                }
            }
        }
        Some(chosen.iter().map(|(variable, _)| circuit.union(*variable, &completes)).collect())
    }
}
