//! Gives every name its meaning (clause 10).

mod entities;
mod expression;
mod interfaces;
mod statement;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Ident, Name, Span};
use super::parse::MOST_FAULTS;
use super::tree::{AlgorithmId, Declared, EntityId, ScopeId, Tree, Type, TypeId};
use crate::{Diagnostic, Diagnostics};

/// How many names schemas and types may take over from each other.
const MOST_TAKEN_NAMES: usize = 10_000_000;

struct Resolver<'a> {
    tree: &'a mut Tree,
    faults: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// The enumerations that list each item.
    items: FxHashMap<Name, Vec<TypeId>>,
    attribute_names: FxHashSet<Name>,
    context: Context,
    names_left: usize,
}

/// Where the code that is being resolved stands.
#[derive(Default)]
struct Context {
    scope: ScopeId,
    /// The type of `SELF`.
    itself: Option<Type>,
    algorithm: Option<AlgorithmId>,
    /// The frame, with the declared type of each variable.
    variables: Vec<(Name, Type)>,
}

/// Returns the warnings.
pub(super) fn resolve(tree: &mut Tree) -> Result<Vec<Diagnostic>, Diagnostics> {
    let attribute_names = tree.attributes.iter().map(|attribute| attribute.name.name).collect();
    let (faults, warnings, items, context) = Default::default();
    let mut resolver =
        Resolver { tree, faults, warnings, items, attribute_names, context, names_left: MOST_TAKEN_NAMES };
    resolver.interfaces();
    // Without what a missing schema declares, most names would be reported.
    resolver.check()?;
    resolver.declared_types();
    if resolver.names_left == 0 {
        resolver.check()?;
    }
    resolver.entities();
    resolver.code();
    resolver.check().map(|()| resolver.warnings)
}

impl Resolver<'_> {
    fn check(&mut self) -> Result<(), Diagnostics> {
        self.faults.sort_by_key(Diagnostic::line);
        self.faults.dedup();
        Diagnostics::check(std::mem::take(&mut self.faults))
    }

    fn fail(&mut self, span: Span, message: impl Into<String>) {
        if self.faults.len() < MOST_FAULTS {
            self.faults.push(self.tree.fault(span, message));
        }
    }

    /// Whether `taker` may still take over that many names.
    fn takes_over(&mut self, names: usize, taker: Ident) -> bool {
        if (1..=names).contains(&self.names_left) {
            self.reject(
                taker,
                &format!("brings the names that are taken over from others to more than {MOST_TAKEN_NAMES}"),
            );
        }
        self.names_left = self.names_left.saturating_sub(names);
        self.names_left > 0
    }

    /// `problem` continues a sentence that begins with the name.
    fn reject(&mut self, name: Ident, problem: &str) {
        self.fail(name.span, format!("`{}` {problem}", self.tree.spelling(name)));
    }

    fn warn(&mut self, name: Ident, problem: &str) {
        if self.warnings.len() < MOST_FAULTS {
            self.warnings.push(self.tree.fault(name.span, format!("`{}` {problem}", self.tree.spelling(name))));
        }
    }

    fn entity(&mut self, scope: ScopeId, name: Ident) -> Option<EntityId> {
        match self.tree.lookup(scope, name.name) {
            Some(Declared::Entity(entity)) => return Some(entity),
            Some(_) => self.reject(name, "is not an entity"),
            None => self.reject(name, "is not declared"),
        }
        None
    }
}
