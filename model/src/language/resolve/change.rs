//! What changes cost, and how closely equations must hold.

use super::{Meaning, Resolver};
use crate::Effort;
use crate::language::ast::{self, Item, ItemKind};

impl Resolver<'_> {
    pub(super) fn set_efforts(&mut self, items: &[Item]) {
        let mut seen = rustc_hash::FxHashSet::default();
        for item in items {
            match &item.value {
                ItemKind::Tolerance(share) if self.data.tolerance.replace(*share).is_some() => {
                    self.declared_twice("tolerance", &item.span)
                }
                ItemKind::Efforts(names, cost) => {
                    for ast::Name { value: name, span } in names {
                        match self.names.get(name) {
                            Some(Meaning::Variable(_) | Meaning::Parameter(_)) if seen.insert(name) => {
                                self.data.efforts.push(Effort { name: name.clone(), cost: *cost });
                            }
                            Some(_) => {
                                _ = self.reject(
                                    span,
                                    format!("`{name}` cannot get this cost or lock"),
                                    "each variable and parameter can have one",
                                )
                            }
                            None => _ = self.unknown(name, span),
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
