//! The association map: which rules govern which variables and parameters.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Body, Family, Item, Rule, RuleId};

/// The graph of a family's items and rules. Computed values are seen through.
#[derive(Clone, Debug)]
pub struct Map {
    items: Vec<Vec<Item>>,
    rules: FxHashMap<Item, Vec<RuleId>>,
}

/// What lies within some levels of where a walk began. Each list is in the order in which it was reached.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    items: Vec<Item>,
    rules: Vec<RuleId>,
    seen_items: FxHashSet<Item>,
    seen_rules: FxHashSet<RuleId>,
    /// How many of the rules have had their items added.
    opened: usize,
}

impl Family {
    /// A rule on time depends on all that the process does.
    pub(crate) fn items_of(&self, rule: &Rule) -> Vec<Item> {
        let process = (!self.process.is_empty() && rule.is_timed()).then(|| self.process.expressions());
        let mut reach = self.reach(rule.expressions().chain(process.into_iter().flatten()));
        if let Body::Presence { variable, .. } = rule.body {
            reach.variables.insert(variable);
        }
        reach
            .variables
            .into_iter()
            .map(Item::Variable)
            .chain(reach.parameters.into_iter().map(Item::Parameter))
            .collect()
    }
}

impl Map {
    /// The map of a family as it is now.
    pub fn new(family: &Family) -> Self {
        let items: Vec<_> = family.rules.iter().map(|rule| family.items_of(rule)).collect();
        let mut rules = FxHashMap::<_, Vec<_>>::default();
        for (at, items) in items.iter().enumerate() {
            items.iter().for_each(|item| rules.entry(*item).or_default().push(RuleId::at(at)));
        }
        Self { items, rules }
    }

    /// What a rule governs.
    pub fn items(&self, rule: RuleId) -> &[Item] {
        &self.items[rule.index()]
    }

    /// The rules that govern an item.
    pub fn rules(&self, item: Item) -> &[RuleId] {
        self.rules.get(&item).map_or(&[], Vec::as_slice)
    }
}

impl Surroundings {
    /// Level 0: these items with their rules, and these rules.
    pub fn of(map: &Map, items: &[Item], rules: &[RuleId]) -> Self {
        let mut around = Self::default();
        around.add_rules(rules);
        items.iter().for_each(|item| around.add(map, *item));
        around
    }

    fn add_rules(&mut self, rules: &[RuleId]) {
        self.rules.extend(rules.iter().filter(|rule| self.seen_rules.insert(**rule)));
    }

    fn add(&mut self, map: &Map, item: Item) {
        if self.seen_items.insert(item) {
            self.items.push(item);
            self.add_rules(map.rules(item));
        }
    }

    /// One level more: the items of its rules that `passes` accepts, and their rules. False if there are none.
    pub fn grow(&mut self, map: &Map, passes: impl Fn(Item) -> bool) -> bool {
        let before = self.items.len();
        for at in std::mem::replace(&mut self.opened, self.rules.len())..self.rules.len() {
            map.items(self.rules[at]).iter().filter(|item| passes(**item)).for_each(|item| self.add(map, *item));
        }
        self.items.len() > before
    }

    /// Its items.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The rules at which it began, and all that govern its items.
    pub fn rules(&self) -> &[RuleId] {
        &self.rules
    }
}
