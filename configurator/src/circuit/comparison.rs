//! Builds the decision diagram of an arithmetic comparison.
//!
//! Addends with few values are expanded by dynamic programming on partial sums, as when a pseudo-Boolean constraint
//! becomes a BDD: equal sums meet in one node. What is left, such as a product of two sizes, is settled by bisecting
//! the ranges of its variables until interval bounds decide the comparison.

use std::ops::Range;

use mortise_model::VarId;
use rustc_hash::FxHashMap;

use super::apply::Connective;
use super::network::Network;
use crate::Error;
use crate::formula::{Int, IntNode, NodeId, Piece, bisect};

/// Each value of an addend, ascending, with the diagram for it.
type Addend = Vec<(i128, NodeId)>;

struct Comparison {
    addends: Vec<Addend>,
    /// For each position, the bounds of the addends from there on, with the rest.
    remaining: Vec<(i128, i128)>,
    by_addend: FxHashMap<(usize, i128), NodeId>,
    rest: Int,
    /// The variables of the rest, by rank, each with the run of slots that it is now in.
    runs: Vec<(VarId, Range<u32>)>,
    /// Where the rest is linear, what the earlier variables leave for the later ones decides their node.
    by_slack: Option<FxHashMap<(usize, i128), NodeId>>,
}

impl Network<'_> {
    pub(super) fn comparison(&mut self, term: Int, bound: i128) -> Result<NodeId, Error> {
        let (constant, multiples) = self.formula.addends(term);
        let mut addends = Vec::new();
        let mut rest = Vec::new();
        for (factor, addend) in multiples {
            let multiple = self.formula.sum(0, [(factor, addend)])?;
            match self.formula.distribution(multiple) {
                Some(values) => {
                    let mut diagrams = Addend::new();
                    for (value, cond) in values {
                        diagrams.push((value, self.diagram(cond)?));
                    }
                    addends.push(diagrams);
                }
                None => rest.push((factor, addend)),
            }
        }
        let is_linear = rest.iter().all(|(_, addend)| matches!(self.formula.int(*addend), IntNode::Slot(_)));
        let rest = self.formula.sum(constant, rest)?;
        let mut variables = Vec::new();
        let diagrams = &self.formula.diagrams;
        addends.sort_by_key(|values| values.iter().map(|(_, root)| diagrams.rank(diagrams.variable(*root))).min());
        self.formula.for_each_use([Piece::Int(rest)], |variable, _| variables.push(diagrams.rank(variable)));
        variables.sort_unstable();
        variables.dedup();
        let mut remaining = vec![self.formula.bounds(rest); addends.len() + 1];
        for (at, values) in addends.iter().enumerate().rev() {
            let [least, most] = [values.first(), values.last()].map(|end| end.map_or(0, |(value, _)| *value));
            remaining[at] = (remaining[at + 1].0 + least, remaining[at + 1].1 + most);
        }
        let runs = variables
            .into_iter()
            .map(|(_, variable)| (variable, self.formula.within[variable.index()].hull()))
            .collect();
        let by_slack = is_linear.then(FxHashMap::default);
        let mut comparison = Comparison { addends, remaining, by_addend: FxHashMap::default(), rest, runs, by_slack };
        self.by_addends(&mut comparison, 0, bound)
    }

    fn by_addends(&mut self, comparison: &mut Comparison, at: usize, bound: i128) -> Result<NodeId, Error> {
        let (low, high) = comparison.remaining[at];
        if high <= bound || bound < low {
            return Ok(NodeId::constant(high <= bound));
        }
        if let Some(known) = comparison.by_addend.get(&(at, bound)) {
            return Ok(*known);
        }
        self.tick()?;
        let root = match comparison.addends.get(at).cloned() {
            None => self.by_halving(comparison, 0, bound)?,
            Some(values) => {
                let cases = values.into_iter().map(|(value, when)| {
                    let others = self.by_addends(comparison, at + 1, bound - value)?;
                    self.join(Connective::And, &[when, others])
                });
                cases.collect::<Result<Vec<_>, _>>().and_then(|cases| self.join(Connective::Or, &cases))?
            }
        };
        comparison.by_addend.insert((at, bound), root);
        Ok(root)
    }

    fn range_of_rest(&self, comparison: &Comparison) -> (i128, i128) {
        let run_of =
            |variable| comparison.runs.iter().find(|(own, _)| *own == variable).map_or(0..1, |(_, run)| run.clone());
        self.formula.region(run_of).range(comparison.rest)
    }

    /// The variables before `level` are each in one slot.
    fn by_halving(&mut self, comparison: &mut Comparison, level: usize, bound: i128) -> Result<NodeId, Error> {
        let slack = (level, bound - self.range_of_rest(comparison).0);
        let Some((variable, whole)) = comparison.runs.get(level).cloned() else {
            return Ok(NodeId::constant(slack.1 >= 0));
        };
        if let Some(known) = comparison.by_slack.as_ref().and_then(|known| known.get(&slack)) {
            return Ok(*known);
        }
        let pieces = bisect(whole.clone(), |run| {
            self.tick()?;
            comparison.runs[level].1 = run.clone();
            match self.range_of_rest(comparison) {
                (low, high) if high <= bound || bound < low => Ok(Some(NodeId::constant(high <= bound))),
                _ if run.len() == 1 => self.by_halving(comparison, level + 1, bound).map(Some),
                _ => Ok(None),
            }
        })?;
        comparison.runs[level].1 = whole;
        let root = self.formula.diagrams.node(variable, pieces);
        if let Some(known) = &mut comparison.by_slack {
            known.insert(slack, root);
        }
        Ok(root)
    }
}
