//! The statement `private`.

use super::{Meaning, Resolver};
use crate::Role;
use crate::language::ast::{Item, ItemKind, Name};

impl Resolver<'_> {
    pub(super) fn mark_private(&mut self, items: &[Item]) {
        for item in items {
            if let ItemKind::Private(names) = &item.value {
                names.iter().for_each(|name| self.mark(name));
            }
        }
        self.data.private.sort();
        self.data.private.dedup();
    }

    pub(super) fn is_marked_private(&self, name: &str) -> bool {
        self.items
            .iter()
            .any(|item| matches!(&item.value, ItemKind::Private(names) if names.iter().any(|it| it.value == name)))
    }

    /// A property's bare name marks it in every module and part.
    fn mark(&mut self, Name { value: name, span }: &Name) {
        let owners = self.owners_of(name);
        let variables = match self.names.get(name).cloned() {
            Some(Meaning::Variable(id)) => vec![id],
            Some(Meaning::Options(options)) => options,
            Some(Meaning::Parameter(_)) => {
                self.reject(span, format!("`{name}` cannot be private"), "only properties, `let`s and attributes can");
                return;
            }
            None if self.curves.contains_key(name) => {
                self.reject(span, "a curve cannot be private", "name its value with `let`, and make that private");
                return;
            }
            None if owners.is_empty() => {
                self.unknown(name, span);
                return;
            }
            Some(Meaning::Computed(_)) | None => Vec::new(),
        };
        if variables.iter().any(|id| self.data.variables[id.index()].role != Role::Attribute) {
            self.reject(span, format!("`{name}` cannot be private"), "only properties, `let`s and attributes can");
        }
        let name_of = |id: &crate::VarId| self.data.variables[id.index()].name.clone();
        let properties = owners.iter().map(|(owner, _)| format!("{}.{name}", name_of(owner)));
        self.data.private.extend(variables.iter().map(name_of).chain(properties).chain([name.clone()]));
    }
}
