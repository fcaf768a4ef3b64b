//! Knowledge compilation: all solutions of a family become one smooth decision-DNNF over finite domains.
//!
//! Compiling can take exponential time and memory, but then valid domains and counts under any choices take time linear
//! in the circuit. `network` turns the rules into decision diagrams, `order` picks the branching order, `compile`
//! searches, and `passes` answers the queries.

mod apply;
mod comparison;
mod compile;
mod graph;
mod meter;
mod network;
mod order;
mod passes;
mod residue;

use mortise_model::{Family, ValueSet, VarId};

use crate::formula::Diagrams;
use crate::{Budget, Error};
use graph::{Gate, Graph, Kind};
pub(crate) use passes::Passes;

/// The compiler recurses once for each decision and for each variable of a constraint. Untouched stack costs nothing.
pub(crate) const STACK_BYTES: usize = 1 << 28;

/// Gates are numbered with the leaves first, by variable, and then each gate after those that it uses.
pub(crate) struct Circuit {
    leaves: Vec<ValueSet>,
    /// Where the leaves of each variable begin, and then where they end.
    leaf_starts: Vec<usize>,
    /// Where the branches of each inner gate begin, and then where they end. The last gate is the root.
    branch_starts: Vec<u32>,
    input_starts: Vec<u32>,
    inputs: Vec<u32>,
}

impl Circuit {
    /// The solutions with each variable `within` some slots. It must run on a stack of [`STACK_BYTES`].
    pub(crate) fn compile(
        family: &Family,
        within: Vec<ValueSet>,
        budget: &Budget,
        most_bytes: usize,
    ) -> Result<Self, Error> {
        let (formula, rules) = crate::plan_cover::rules_without_starts(family, within, budget)?;
        let network = network::Network::new(formula, &rules, meter::Meter::new(budget, most_bytes))?;
        let (mut graph, root, diagrams) = compile::compile(network)?;
        let root = root.unwrap_or_else(|| graph.any([]));
        Ok(Self::packed(&graph, root, &diagrams))
    }

    /// Leaves out the gates that the search made and then did not need.
    fn packed(graph: &Graph, root: Gate, diagrams: &Diagrams) -> Self {
        let mut is_used = vec![false; graph.gates.len()];
        is_used[root.0 as usize] = true;
        let mut leaves = Vec::<(VarId, usize, &ValueSet)>::new();
        let mut inner = Vec::new();
        for (gate, kind) in graph.gates.iter().enumerate().rev() {
            match kind {
                _ if !is_used[gate] => {}
                Kind::Leaf(variable, slots) => leaves.push((*variable, gate, diagrams.sets.get(*slots))),
                Kind::Any(branches) => {
                    graph.inputs_of(branches).flatten().for_each(|input| is_used[input.0 as usize] = true);
                    inner.push((gate, branches));
                }
            }
        }
        leaves.sort_unstable_by_key(|(variable, _, slots)| (*variable, slots.hull().start));
        inner.reverse();
        let mut numbers = vec![0; graph.gates.len()];
        let in_order = leaves.iter().map(|leaf| leaf.1).chain(inner.iter().map(|gate| gate.0));
        for (gate, number) in in_order.zip(0..) {
            numbers[gate] = number;
        }
        let mut circuit = Self {
            leaf_starts: (0..=diagrams.within.len())
                .map(|index| leaves.partition_point(|leaf| leaf.0.index() < index))
                .collect(),
            leaves: leaves.into_iter().map(|leaf| leaf.2.clone()).collect(),
            branch_starts: vec![0],
            input_starts: vec![0],
            inputs: Vec::new(),
        };
        for (_, branches) in inner {
            for inputs in graph.inputs_of(branches) {
                circuit.inputs.extend(inputs.iter().map(|input| numbers[input.0 as usize]));
                circuit.input_starts.push(circuit.inputs.len() as u32);
            }
            circuit.branch_starts.push(circuit.input_starts.len() as u32 - 1);
        }
        circuit
    }
}
