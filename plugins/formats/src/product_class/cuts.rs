//! Where each domain is cut into features, so that the carried rules tell no two values of a feature apart.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use mortise_model::{Family, VarId, Variable};
use rustc_hash::FxHashSet;

use super::limits::{Excess, MOST_INTERVALS, MOST_LEVELS, MOST_LISTED, MOST_OPERANDS, Spelled};
use super::logic::{Logic, Node};
use super::spell::Demand;

/// For each variable, the positions at which features start, and the end of the last.
pub(super) struct Cuts(Vec<BTreeSet<u32>>);

impl Cuts {
    pub(super) fn new(family: &Family) -> Self {
        let cuts = |Variable { domain, .. }: &Variable| match domain.unit() {
            Some(_) if domain.size() > MOST_LISTED => {
                domain.numbered_ranges().flat_map(|(ids, _)| [ids.start, ids.end]).collect()
            }
            _ => (0..=domain.size()).collect(),
        };
        Self(family.variables.iter().map(cuts).collect())
    }

    /// Makes the cuts that a rule needs, unless it is over a limit.
    pub(super) fn admit(&mut self, logic: &Logic, demand: Demand) -> Spelled<()> {
        let mut open = vec![demand.given, demand.then];
        if open.iter().any(|cond| logic.depth(*cond) > MOST_LEVELS) {
            return Err(Excess::Levels);
        }
        let (mut seen, mut sets, mut operands) = (FxHashSet::default(), Vec::new(), 0);
        let mut added = BTreeMap::<VarId, BTreeSet<u32>>::new();
        while let Some(cond) = open.pop() {
            let node = logic.node(cond);
            operands += node.operands().len();
            open.extend(node.operands().iter().filter(|operand| seen.insert(**operand)));
            if let Node::Among(id, set) = node {
                let size = logic.family.variable(*id).domain.size();
                let ends = set.runs().iter().flat_map(|run| [run.start, run.end.min(size)]);
                added.entry(*id).or_default().extend(ends.filter(|end| !self.0[id.index()].contains(end)));
                sets.push((*id, set.len().min(size - set.len()) as usize));
            }
        }
        let features = |id: VarId| self.0[id.index()].len() + added[&id].len() - 1;
        if let Some((id, _)) = added.iter().find(|(id, new)| !new.is_empty() && features(**id) > MOST_INTERVALS) {
            return Err(Excess::Intervals(logic.family.variable(*id).name.clone()));
        }
        if operands + sets.iter().map(|(id, values)| features(*id).min(*values)).sum::<usize>() > MOST_OPERANDS {
            return Err(Excess::Operands);
        }
        added.into_iter().for_each(|(id, new)| self.0[id.index()].extend(new));
        Ok(())
    }

    pub(super) fn features(&self, id: VarId) -> impl Iterator<Item = Range<u32>> {
        let cuts = &self.0[id.index()];
        cuts.iter().zip(cuts.iter().skip(1)).map(|(start, end)| *start..*end)
    }
}
