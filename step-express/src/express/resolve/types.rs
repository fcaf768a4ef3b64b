//! The names in data types, and what enumerations and selects hold in the end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Resolver;
use crate::express::tree::{
    AlgorithmId, AttributeId, ConstantId, Constructed, Declared, ScopeId, Type, TypeId, Underlying,
};

/// How many types may rename or extend each other in a row.
const LONGEST_CHAIN: usize = 100;

impl Resolver<'_> {
    pub(super) fn declared_types(&mut self) {
        for id in TypeId::all(self.tree) {
            if let Underlying::Plain(ty) = self.tree[id].underlying.clone() {
                self.tree[id].underlying = Underlying::Plain(self.named_type(self.tree[id].scope, ty));
            }
            if self.tree.renamed(id).nth(LONGEST_CHAIN).is_some() {
                self.reject(
                    self.tree[id].name,
                    &format!("is defined by itself, or through more than {LONGEST_CHAIN} other types"),
                );
                self.tree[id].underlying = Underlying::default();
            }
        }
        for id in AttributeId::all(self.tree) {
            self.tree[id].ty = self.named_type(self.tree[self.tree[id].owner].scope, self.tree[id].ty.clone());
        }
        for id in ConstantId::all(self.tree) {
            self.tree[id].ty = self.named_type(self.tree[id].scope, self.tree[id].ty.clone());
        }
        for id in AlgorithmId::all(self.tree) {
            let mut algorithm = std::mem::take(&mut self.tree[id]);
            let variables = algorithm.variables.iter_mut().map(|variable| &mut variable.ty);
            for ty in variables.chain([&mut algorithm.result]).chain(&mut algorithm.populations) {
                *ty = self.named_type(algorithm.scope, std::mem::take(ty));
            }
            self.tree[id] = algorithm;
        }
        self.extend_constructed_types();
        TypeId::all(self.tree).for_each(|id| self.close_select(id));
    }

    fn named_type(&mut self, scope: ScopeId, ty: Type) -> Type {
        match ty {
            Type::Aggregate(mut aggregation) => {
                aggregation.element = self.named_type(scope, aggregation.element);
                Type::Aggregate(aggregation)
            }
            Type::Unresolved(name) => match self.tree.lookup(scope, name.name) {
                Some(Declared::Entity(entity)) => Type::Entity(entity),
                Some(Declared::Type(defined)) => Type::Defined(defined),
                other => {
                    self.reject(name, if other.is_some() { "is not a type or an entity" } else { "is not declared" });
                    Type::Generic
                }
            },
            simple => simple,
        }
    }

    /// A type has what it lists, what the types that it is based on list, and what its extensions list.
    fn extend_constructed_types(&mut self) {
        let bases: FxHashMap<_, _> = TypeId::all(self.tree).filter_map(|id| Some((id, self.base(id)?))).collect();
        let own: Vec<_> = TypeId::all(self.tree).map(|id| self.listed(id)).collect();
        for id in TypeId::all(self.tree) {
            let mut line: Vec<_> =
                std::iter::successors(Some(id), |id| bases.get(id).copied()).take(LONGEST_CHAIN).collect();
            if line.len() == LONGEST_CHAIN {
                self.reject(self.tree[id].name, &format!("is based on itself, or on {LONGEST_CHAIN} types in a row"));
                line.truncate(1);
            }
            let pairs = line.iter().rev().map(|base| (id, *base)).chain(line[1..].iter().map(|base| (*base, id)));
            for (holder, source) in pairs {
                let (items, members) = &own[source.0 as usize];
                if self.takes_over(items.len() + members.len(), self.tree[id].name) {
                    self.tree[holder].items.extend_from_slice(items);
                    self.tree[holder].members.extend_from_slice(members);
                }
            }
        }
    }

    fn base(&mut self, id: TypeId) -> Option<TypeId> {
        let (name, is_select) = match &self.tree[id].underlying {
            Underlying::Plain(_) => return None,
            Underlying::Enumeration(it) => (it.based_on?, false),
            Underlying::Select(it) => (it.based_on?, true),
        };
        if let Some(Declared::Type(base)) = self.tree.lookup(self.tree[id].scope, name.name) {
            match (&self.tree[base].underlying, is_select) {
                (Underlying::Enumeration(it), false) | (Underlying::Select(it), true) if it.is_extensible => {
                    return Some(base);
                }
                _ => {}
            }
        }
        self.reject(name, "is not an extensible type of the same kind");
        None
    }

    fn listed(&mut self, id: TypeId) -> (Vec<crate::express::names::Name>, Vec<Declared>) {
        match self.tree[id].underlying.clone() {
            Underlying::Plain(_) => Default::default(),
            Underlying::Enumeration(Constructed { listed, .. }) => {
                listed.iter().for_each(|item| self.items.entry(item.name).or_default().push(id));
                (listed.iter().map(|item| item.name).collect(), Vec::new())
            }
            Underlying::Select(Constructed { listed, .. }) => {
                let members = listed.into_iter().filter_map(|name| {
                    match self.named_type(self.tree[id].scope, Type::Unresolved(name)) {
                        Type::Entity(entity) => Some(Declared::Entity(entity)),
                        Type::Defined(defined) => Some(Declared::Type(defined)),
                        _ => None,
                    }
                });
                (Vec::new(), members.collect())
            }
        }
    }

    fn close_select(&mut self, id: TypeId) {
        let (mut entities, mut types, mut open) =
            (FxHashSet::default(), FxHashSet::default(), self.tree[id].members.clone());
        while let Some(member) = open.pop().filter(|_| self.takes_over(1, self.tree[id].name)) {
            match member {
                Declared::Entity(entity) => _ = entities.insert(entity),
                Declared::Type(defined) if types.insert(defined) => {
                    let root = self.tree.root(defined);
                    open.extend(&root.members);
                    if let Underlying::Plain(Type::Entity(entity)) = root.underlying {
                        entities.insert(entity);
                    }
                }
                _ => {}
            }
        }
        (self.tree[id].entities, self.tree[id].types) = (entities, types);
    }
}
