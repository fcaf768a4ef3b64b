//! A combination of entities, and where its instances have their attributes.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Data, Val};
use crate::express::names::Name;
use crate::express::tree::{AttributeId, AttributeKind, EntityId, Tree};

#[derive(Debug, Default)]
pub(in crate::validate) struct Shape {
    /// Each after its supertypes, in the order of a simple record.
    pub(in crate::validate) entities: Vec<EntityId>,
    /// The attributes that have a value in a record.
    pub(in crate::validate) places: Vec<AttributeId>,
    /// By the attribute's first declaration.
    pub(in crate::validate) members: FxHashMap<AttributeId, Member>,
    by_name: FxHashMap<Name, AttributeId>,
    type_names: OnceLock<(Val, FxHashSet<Arc<str>>)>,
}

#[derive(Debug, Default)]
pub(in crate::validate) struct Member {
    pub(in crate::validate) place: Option<usize>,
    /// The declaration that derives it or makes it an inverse.
    pub(in crate::validate) computed_by: Option<AttributeId>,
    /// The first, and those that narrow it.
    pub(in crate::validate) declarations: Vec<AttributeId>,
}

impl Shape {
    /// Of these entities with all their supertypes.
    pub(in crate::validate) fn new(tree: &Tree, listed: &[EntityId]) -> Self {
        let mut shape = Self::default();
        for entity in listed.iter().flat_map(|entity| &tree[*entity].lineage) {
            if !shape.is_a(*entity) {
                shape.add(tree, *entity);
            }
        }
        shape
    }

    fn add(&mut self, tree: &Tree, entity: EntityId) {
        self.entities.push(entity);
        for &id in &tree[entity].attributes {
            let (attribute, member) = (&tree[id], self.members.entry(tree[id].origin).or_default());
            member.declarations.push(id);
            match attribute.kind {
                AttributeKind::Explicit { .. } if attribute.redeclares.is_some() => {}
                AttributeKind::Explicit { .. } => {
                    member.place = Some(self.places.len());
                    self.places.push(id);
                }
                _ => member.computed_by = Some(id),
            }
            self.by_name.entry(attribute.name.name).or_insert(attribute.origin);
        }
    }

    pub(in crate::validate) fn is_a(&self, entity: EntityId) -> bool {
        self.entities.contains(&entity)
    }

    pub(in crate::validate) fn member(&self, suggested: Option<AttributeId>, name: Name) -> Option<&Member> {
        suggested.and_then(|id| self.members.get(&id)).or_else(|| self.members.get(self.by_name.get(&name)?))
    }

    /// The entities that are no supertype of another one.
    pub(in crate::validate) fn leaves<'a>(&'a self, tree: &'a Tree) -> impl Iterator<Item = EntityId> + 'a {
        let is_above =
            move |entity: EntityId, other: &EntityId| *other != entity && tree[*other].lineage.contains(&entity);
        self.entities.iter().copied().filter(move |entity| !self.entities.iter().any(|other| is_above(*entity, other)))
    }

    pub(in crate::validate) fn describe(&self, tree: &Tree) -> String {
        self.leaves(tree).map(|entity| tree.spelling(tree[entity].name)).collect::<Vec<_>>().join(" and ")
    }

    /// What `TYPEOF` gives, as a value and for looking up.
    pub(in crate::validate) fn type_names(&self, tree: &Tree) -> &(Val, FxHashSet<Arc<str>>) {
        self.type_names.get_or_init(|| {
            let entities = self.entities.iter().map(|id| tree.qualified(tree[*id].scope, tree[*id].name));
            let selects =
                tree.types.iter().filter(|ty| self.entities.iter().any(|entity| ty.entities.contains(entity)));
            let names = Val::texts(entities.chain(selects.map(|ty| tree.qualified(ty.scope, ty.name))));
            let items = names.as_aggregate().into_iter().flat_map(|names| &names.items);
            let set = items
                .filter_map(|item| if let Data::Text(text) = &item.data { Some(text.clone()) } else { None })
                .collect();
            (names, set)
        })
    }
}
