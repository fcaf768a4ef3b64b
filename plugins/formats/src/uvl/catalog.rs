//! The features of a model and its imports, with their attributes.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;

use mortise_model::{Domain, Number, Place, Role, VarId, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::Value;

#[derive(Default)]
pub(super) struct Catalog {
    /// In file order, so that a feature and those below it are one run.
    pub(super) variables: Vec<Variable>,
    /// The features whose type has been refused.
    pub(super) typed: FxHashSet<VarId>,
    /// How many addends all uses of `sum` and `avg` have had so far.
    pub(super) addends: Cell<usize>,
    depths: Vec<usize>,
    by_name: FxHashMap<String, VarId>,
    attributes: FxHashMap<String, BTreeMap<usize, Value>>,
}

impl Catalog {
    /// Also gives the feature that had this name before.
    pub(super) fn declare(&mut self, name: String, parent: Option<VarId>, place: Place) -> (VarId, Option<VarId>) {
        let id = VarId::at(self.variables.len());
        self.depths.push(parent.map_or(0, |parent| self.depths[parent.index()] + 1));
        let earlier = self.by_name.insert(name.clone(), id);
        self.variables.push(Variable::new(name, Role::Attribute, Domain::Bool).at(place));
        (id, earlier)
    }

    pub(super) fn set(&mut self, feature: VarId, key: &str, value: Value) {
        self.attributes.entry(key.to_owned()).or_default().insert(feature.index(), value);
    }

    pub(super) fn name(&self, feature: VarId) -> &str {
        &self.variables[feature.index()].name
    }

    pub(super) fn feature(&self, name: &str) -> Option<VarId> {
        self.by_name.get(name).copied()
    }

    pub(super) fn attribute(&self, feature: VarId, key: &str) -> Option<Value> {
        self.attributes.get(key)?.get(&feature.index()).copied()
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &str> {
        self.attributes.keys().map(String::as_str)
    }

    /// The features from `root` down that have a number for `key`.
    pub(super) fn numbers_below(&self, root: VarId, key: &str) -> Vec<(VarId, Number)> {
        let values = self.attributes.get(key).into_iter().flat_map(|values| values.range(self.subtree(root)));
        let number = |(at, value): (&usize, &Value)| match value {
            Value::Number(number) => Some((VarId::at(*at), *number)),
            _ => None,
        };
        values.filter_map(number).collect()
    }

    fn subtree(&self, root: VarId) -> Range<usize> {
        let at = root.index();
        at..at + 1 + self.depths[at + 1..].iter().take_while(|depth| **depth > self.depths[at]).count()
    }
}
