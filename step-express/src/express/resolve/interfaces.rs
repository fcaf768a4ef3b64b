//! `USE FROM` and `REFERENCE FROM` (clause 11).

use super::Resolver;
use crate::express::names::Name;
use crate::express::tree::{Declared, Interface, ScopeId};

impl Resolver<'_> {
    pub(super) fn interfaces(&mut self) {
        let mut links = Vec::new();
        for schema in self.tree.schemas().collect::<Vec<_>>() {
            for interface in std::mem::take(&mut self.tree[schema].interfaces) {
                let source = self.tree.schemas().find(|other| self.tree[*other].name.name == interface.schema.name);
                match source {
                    Some(source) => links.push((schema, source, interface)),
                    None => self.reject(interface.schema, "is not in this file; append it, or use the long form"),
                }
            }
        }
        // Schemas pass on what they use, also in circles.
        while links.iter().map(|(schema, source, interface)| self.import(*schema, *source, interface)).sum::<usize>()
            > 0
        {}
        for (schema, source, interface) in &links {
            for (name, alias) in &interface.items {
                match self.tree.lookup(*source, name.name) {
                    None => self.reject(*name, "is not declared in that schema"),
                    meaning if meaning != self.tree.lookup(*schema, alias.name) => {
                        self.reject(*alias, "already means something else here");
                    }
                    Some(_) => {}
                }
            }
        }
    }

    /// Returns how many names were new.
    fn import(&mut self, schema: ScopeId, source: ScopeId, interface: &Interface) -> usize {
        // Each round looks at all names again, which takes time but no memory.
        if !self.takes_over(1 + self.tree[source].declared.len() / 32, interface.schema) {
            return 0;
        }
        let offered = &self.tree[source].declared;
        let imported: Vec<(Name, Declared)> = if interface.items.is_empty() {
            let can_be_used = |meaning: &Declared| matches!(meaning, Declared::Entity(_) | Declared::Type(_));
            offered
                .iter()
                .filter(|(_, it)| !interface.is_use || can_be_used(it))
                .map(|(name, it)| (*name, *it))
                .collect()
        } else {
            interface.items.iter().filter_map(|(name, alias)| Some((alias.name, *offered.get(&name.name)?))).collect()
        };
        let declared = &mut self.tree[schema].declared;
        let before = declared.len();
        imported.into_iter().for_each(|(name, meaning)| _ = declared.entry(name).or_insert(meaning));
        let new = declared.len() - before;
        if self.takes_over(new, interface.schema) { new } else { 0 }
    }
}
