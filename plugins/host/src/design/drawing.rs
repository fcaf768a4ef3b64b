//! What a picture of the association map shows.

use mortise_configurator::Proposal;
use mortise_model::{Design, Diagnostic, Family, Item, Map, RuleId, Surroundings, unknown_kind};
use rustc_hash::FxHashMap;
use serde::Serialize;

/// Items and rules in columns, by their distance from where the picture begins.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Drawing {
    /// The family's name.
    pub family: String,
    /// Column by column.
    pub nodes: Vec<MapNode>,
    /// The positions of an item and of a rule that governs it.
    pub edges: Vec<[usize; 2]>,
}

/// An item or a rule.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MapNode {
    /// Its name or its words.
    pub name: String,
    /// Whether it is a rule.
    pub is_rule: bool,
    /// Its value, its change, or its strength.
    pub detail: Option<String>,
    /// Items are in the even ones.
    pub column: usize,
    /// Its part in a change.
    pub mark: Option<Mark>,
}

/// The part that something has in a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mark {
    /// It was changed, or was broken before.
    Source,
    /// It changes in turn, or passes the change on.
    Effect,
    /// It stands against any repair.
    Clash,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Item(Item),
    Rule(RuleId),
}

struct Draft<'a> {
    family: &'a Family,
    design: Option<&'a Design>,
    drawing: Drawing,
    positions: FxHashMap<Key, usize>,
}

impl Drawing {
    /// The map within `levels` of some items and rules. Without `levels` it is whole, and begins at them.
    pub fn new(
        family: &Family,
        map: &Map,
        design: Option<&Design>,
        around: (&[Item], &[RuleId]),
        levels: Option<usize>,
    ) -> Self {
        Draft::new(family, map, design, around, levels).drawing
    }

    /// The map around the sources of a change, with its effects marked. It has the first repair's levels by default.
    #[warn(clippy::wildcard_enum_match_arm)]
    pub fn of_change(
        redesign: &mortise_configurator::Redesign,
        asked: &[Item],
        proposal: &Proposal,
        levels: Option<usize>,
    ) -> Self {
        let (design, broken) = (redesign.design(), redesign.broken_rules());
        let usual = if let Proposal::Repaired { level, .. } = proposal { Some(level + 1) } else { None };
        let mut draft = Draft::new(design.family(), redesign.map(), Some(design), (asked, broken), levels.or(usual));
        match proposal {
            Proposal::Repaired { repairs, .. } => {
                for change in repairs.iter().take(1).flat_map(|repair| &repair.changes) {
                    let [from, to] =
                        [&change.from, &change.to].map(|it| it.as_ref().map_or("none".to_owned(), ToString::to_string));
                    draft.mark(Key::Item(change.item), Mark::Effect, Some(format!("{from} → {to}")));
                    change.chain.iter().for_each(|rule| draft.mark(Key::Rule(*rule), Mark::Effect, None));
                }
            }
            Proposal::Impossible(clash) | Proposal::NotFound { clash, .. } => {
                clash.rules.iter().for_each(|rule| draft.mark(Key::Rule(*rule), Mark::Clash, None));
            }
            _ => unknown_kind(),
        }
        let sources = asked.iter().copied().map(Key::Item).chain(broken.iter().copied().map(Key::Rule));
        sources.for_each(|key| draft.mark(key, Mark::Source, None));
        draft.drawing
    }

    /// The item with this name, or else the rules with these words.
    ///
    /// # Errors
    /// If there is neither.
    pub fn centre(family: &Family, name: &str) -> Result<(Vec<Item>, Vec<RuleId>), Diagnostic> {
        let rules: Vec<_> =
            (0..family.rules.len()).map(RuleId::at).filter(|id| family.rule(*id).text == name).collect();
        family
            .item(name)
            .map(|item| (vec![item], Vec::new()))
            .or_else(|fault| if rules.is_empty() { Err(fault) } else { Ok((Vec::new(), rules)) })
    }
}

impl<'a> Draft<'a> {
    fn new(
        family: &'a Family,
        map: &Map,
        design: Option<&'a Design>,
        around: (&[Item], &[RuleId]),
        levels: Option<usize>,
    ) -> Self {
        let drawing = Drawing { family: family.name.clone(), ..Drawing::default() };
        let mut draft = Self { family, design, drawing, positions: FxHashMap::default() };
        draft.walk(map, Surroundings::of(map, around.0, around.1), levels);
        if levels.is_none() {
            for item in family.items().filter(|item| !map.rules(*item).is_empty()) {
                if !draft.positions.contains_key(&Key::Item(item)) {
                    draft.walk(map, Surroundings::of(map, &[item], &[]), None);
                }
            }
            (0..family.rules.len()).for_each(|at| draft.add(Key::Rule(RuleId::at(at)), 1));
        }
        let rules = draft
            .positions
            .iter()
            .filter_map(|(key, at)| if let Key::Rule(id) = key { Some((*id, *at)) } else { None });
        let edges = rules.flat_map(|(id, rule)| map.items(id).iter().map(move |item| (Key::Item(*item), rule)));
        draft.drawing.edges = edges.filter_map(|(item, rule)| Some([*draft.positions.get(&item)?, rule])).collect();
        draft.drawing.edges.sort_unstable();
        draft
    }

    fn walk(&mut self, map: &Map, mut around: Surroundings, levels: Option<usize>) {
        let (mut items, mut rules) = (0, 0);
        for level in 0.. {
            around.items()[items..].iter().for_each(|item| self.add(Key::Item(*item), 2 * level));
            if levels == Some(level) && level > 0 {
                break;
            }
            around.rules()[rules..].iter().for_each(|rule| self.add(Key::Rule(*rule), 2 * level + 1));
            (items, rules) = (around.items().len(), around.rules().len());
            if levels == Some(0) || !around.grow(map, |_| true) {
                break;
            }
        }
    }

    fn add(&mut self, key: Key, column: usize) {
        let (name, detail) = match key {
            Key::Item(item) => (
                self.family.name_of(item),
                self.design.map(|it| it.get(item).map_or("none".to_owned(), |it| it.to_string())),
            ),
            Key::Rule(id) => {
                (&*self.family.rule(id).text, self.family.rule(id).strength.map(|it| format!("soft, strength {it}")))
            }
        };
        self.positions.entry(key).or_insert_with(|| {
            self.drawing.nodes.push(MapNode {
                name: name.to_owned(),
                is_rule: matches!(key, Key::Rule(_)),
                detail,
                column,
                mark: None,
            });
            self.drawing.nodes.len() - 1
        });
    }

    fn mark(&mut self, key: Key, mark: Mark, detail: Option<String>) {
        if let Some(node) = self.positions.get(&key).map(|at| &mut self.drawing.nodes[*at]) {
            (node.mark, node.detail) = (Some(mark), detail.or(node.detail.take()));
        }
    }
}
