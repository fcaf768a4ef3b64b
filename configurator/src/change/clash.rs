//! Finds small sets of rules that cannot hold together while only some items change.
//!
//! Exact rules get a minimal unsatisfiable subset from SAT. Rules on real numbers are split into connected components,
//! and a refuted one is shrunk by a deletion filter, with one short interval search for each rule. That search is
//! incomplete, so such a conflict may not be minimal.

use mortise_model::{Item, RuleId, Surroundings};
use rustc_hash::FxHashSet;

use super::Clash;
use super::scope::{Scope, slots};
use crate::formula::{Cond, Lowering};
use crate::queries::minimal_conflict::ConflictFinder;
use crate::real::{Problem, Verdict};
use crate::{Budget, Error};

/// A proof that only saves time, or makes a conflict smaller, may look at this many cells.
const FEW_CELLS: usize = 40;

impl Scope<'_> {
    /// Each set of rules that free items tie to a rule on real numbers, with those items.
    pub(super) fn real_groups(&self, free: &[Item]) -> Vec<(Vec<RuleId>, Vec<Item>)> {
        let free = FxHashSet::from_iter(free);
        let mut taken = FxHashSet::default();
        let mut groups = Vec::new();
        for rule in self.rule_ids().filter(|id| !self.is_exact[id.index()]) {
            if !taken.contains(&rule) {
                let mut group = Surroundings::of(&self.map, &[], &[rule]);
                while group.grow(&self.map, |item| free.contains(&item)) {}
                taken.extend(group.rules().iter().copied());
                groups.push((group.rules().to_vec(), group.items().to_vec()));
            }
        }
        groups.sort_by_key(|(_, items)| items.len());
        groups
    }

    fn is_refuted(&self, rules: &[RuleId], free: &[Item], budget: &Budget) -> Result<bool, Error> {
        let used: FxHashSet<_> = rules.iter().flat_map(|id| self.map.items(*id)).collect();
        let free = Vec::from_iter(free.iter().copied().filter(|item| used.contains(item)));
        let problem = Problem { design: &self.excerpt.design, rules, free: &free };
        Ok(matches!(problem.solve(FEW_CELLS, budget)?, Verdict::Impossible))
    }

    /// Refuted `rules` without those that the proof can do without.
    pub(super) fn shrunk(&self, mut rules: Vec<RuleId>, free: &[Item], budget: &Budget) -> Result<Vec<RuleId>, Error> {
        for at in (0..rules.len()).rev() {
            let dropped = rules.remove(at);
            if !self.is_refuted(&rules, free, budget)? {
                rules.insert(at, dropped);
            }
        }
        Ok(rules)
    }

    pub(super) fn real_conflict(&self, free: &[Item], budget: &Budget) -> Result<Option<Vec<RuleId>>, Error> {
        for (rules, free) in self.real_groups(free) {
            if self.is_refuted(&rules, &free, budget)? {
                return self.shrunk(rules, &free, budget).map(Some);
            }
        }
        Ok(None)
    }

    pub(super) fn exact_conflict(&self, free: &[Item], budget: &Budget) -> Result<Option<Vec<RuleId>>, Error> {
        let design = &self.excerpt.design;
        let free = FxHashSet::from_iter(free);
        let mut lowering = Lowering::new(design.family(), slots(design, |item| free.contains(&item)));
        let rules = design.family().rules.iter().zip(&self.is_exact);
        let rules = rules
            .map(|(rule, is_exact)| if *is_exact { lowering.rule(rule) } else { Ok(Cond::TRUE) })
            .collect::<Result<Vec<_>, _>>()?;
        let clash =
            ConflictFinder::new(&lowering.formula, &[], &[], &rules).find(&lowering.formula, Cond::TRUE, budget)?;
        Ok(clash.map(|clash| clash.rules))
    }

    /// Rules that clash although all may change that is not locked. No wider scope can then help.
    pub(super) fn obstacle(&self, budget: &Budget) -> Result<Option<Vec<RuleId>>, Error> {
        let can_change =
            |item: &Item| !self.sources.contains(item) && self.whole.cost(self.excerpt.outer(*item)).is_some();
        let free: Vec<_> = self.excerpt.design.family().items().filter(can_change).collect();
        match self.exact_conflict(&free, budget)? {
            Some(rules) => Ok(Some(rules)),
            None => self.real_conflict(&free, budget),
        }
    }

    /// In the ids of the whole design.
    pub(super) fn clash(&self, rules: &[RuleId]) -> Clash {
        let rules = std::collections::BTreeSet::from_iter(rules);
        let items = rules.iter().flat_map(|id| self.map.items(**id)).filter(|item| !self.sources.contains(item));
        let items: std::collections::BTreeSet<_> = items.map(|item| self.excerpt.outer(*item)).collect();
        Clash {
            rules: rules.into_iter().map(|id| self.rules[id.index()]).collect(),
            locked: items.into_iter().filter(|item| self.whole.cost(*item).is_none()).collect(),
            ..Clash::default()
        }
    }
}
