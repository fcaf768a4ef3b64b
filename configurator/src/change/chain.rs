//! Explains each new value of a repair by a chain of rules that leads to it from the source of the change.
//!
//! The causes of a value are the rules that break when it alone is undone. Values are then linked to the sources
//! through their causes greedily, shortest chain first, as in a breadth-first search.

use mortise_model::{Design, Item, RuleId};

use super::scope::Scope;
use super::{Changed, Repair};
use crate::Error;
use crate::error::refused_by_checker;

impl Scope<'_> {
    /// `new` as a repair of the whole design, once the checker has accepted it.
    pub(super) fn explained(&self, new: &Design) -> Result<Repair, Error> {
        let old = &self.excerpt.design;
        let family = new.family();
        if let Some(rule) = new.broken_rules()?.first().map(|id| family.rule(*id)) {
            return Err(refused_by_checker("a repair", rule).into());
        }
        let mut waiting = Vec::new();
        for item in family.items().filter(|item| old.get(*item) != new.get(*item)) {
            let mut undone = new.clone();
            undone.set(item, old.get(item).as_ref())?;
            let valuation = undone.valuation()?;
            let rules = self.map.rules(item).iter().copied();
            let causes: Vec<_> = rules
                .filter(|id| valuation.holds(family.rule(*id)) == Ok(false) || family.rule(*id).is_timed())
                .collect();
            waiting.push((item, if causes.is_empty() { self.map.rules(item).to_vec() } else { causes }));
        }
        let cost =
            waiting.iter().filter_map(|(item, _)| self.whole.cost(self.excerpt.outer(*item))).map(u64::from).sum();
        let mut chains: Vec<(Item, Vec<RuleId>)> = self.sources.iter().map(|item| (*item, Vec::new())).collect();
        let link = |causes: &[RuleId], chains: &[(Item, Vec<RuleId>)]| {
            let first =
                causes.iter().find(|id| self.whole.broken.contains(&self.rules[id.index()])).map(|id| vec![*id]);
            let from = |(item, chain): &(Item, Vec<RuleId>)| {
                causes.iter().find(|id| self.map.items(**id).contains(item)).map(|id| [chain, &[*id][..]].concat())
            };
            first.or_else(|| chains.iter().find_map(from))
        };
        while !waiting.is_empty() {
            let links = waiting.iter().enumerate().filter_map(|(at, (_, causes))| Some((at, link(causes, &chains)?)));
            let (at, chain) = links.min_by_key(|(_, chain)| chain.len()).unwrap_or_else(|| (0, waiting[0].1.clone()));
            chains.push((waiting.remove(at).0, chain));
        }
        let changes = chains.into_iter().map(|(inner, chain)| {
            let item = self.excerpt.outer(inner);
            let chain = chain.iter().map(|id| self.rules[id.index()]).collect();
            Changed { item, from: self.whole.design.get(item), to: new.get(inner), chain }
        });
        Ok(Repair { cost, changes: changes.filter(|change| change.from != change.to).collect() })
    }
}
