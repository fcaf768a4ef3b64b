//! Inheritance: supertypes, redeclared and inverse attributes, and constraints on subtypes.

use super::Resolver;
use crate::express::names::Ident;
use crate::express::tree::{AttributeId, AttributeKind, EntityId, Role, ScopeId, Subtypes, Type};

/// The most supertypes of one entity, direct or not.
const MOST_SUPERTYPES: usize = 500;

impl Resolver<'_> {
    pub(super) fn entities(&mut self) {
        EntityId::all(self.tree).for_each(|id| self.inherit(id, &mut Vec::new()));
        let mut downwards: Vec<_> = EntityId::all(self.tree).collect();
        downwards.sort_by_key(|id| self.tree[*id].lineage.len());
        for attributes in downwards.into_iter().map(|id| self.tree[id].attributes.clone()).collect::<Vec<_>>() {
            let mut seen = rustc_hash::FxHashSet::default();
            for id in attributes {
                self.redeclare(id);
                if self.tree[id].redeclares.is_none() && !seen.insert(self.tree[id].name.name) {
                    self.reject(self.tree[id].name, "is declared twice");
                }
            }
        }
        AttributeId::all(self.tree).for_each(|id| self.invert(id));
        let mut constraints = std::mem::take(&mut self.tree.constraints);
        for (position, constraint) in constraints.iter_mut().enumerate() {
            let Some(entity) = self.entity(constraint.scope, constraint.entity) else { continue };
            self.tree[entity].constraints.push(position);
            for subtypes in constraint.total_over.iter_mut().chain(&mut constraint.expression) {
                self.subtypes(constraint.scope, entity, subtypes);
            }
        }
        self.tree.constraints = constraints;
    }

    /// `below` are the subtypes that wait for this one.
    fn inherit(&mut self, id: EntityId, below: &mut Vec<EntityId>) {
        if !self.tree[id].lineage.is_empty() {
            return;
        }
        let mut lineage = Vec::new();
        below.push(id);
        for name in self.tree[id].supertypes.clone() {
            match self.entity(self.tree[id].scope, name) {
                Some(supertype) if below.contains(&supertype) => self.reject(name, "would be its own supertype"),
                Some(_) if below.len().max(lineage.len()) > MOST_SUPERTYPES => {
                    self.reject(name, &format!("gives an entity more than {MOST_SUPERTYPES} supertypes"));
                }
                Some(supertype) => {
                    self.inherit(supertype, below);
                    let new: Vec<_> = self.tree[supertype].lineage.iter().filter(|it| !lineage.contains(*it)).collect();
                    lineage.extend(new);
                }
                None => {}
            }
        }
        below.pop();
        if lineage.len() > MOST_SUPERTYPES {
            self.reject(self.tree[id].name, &format!("has more than {MOST_SUPERTYPES} supertypes"));
            lineage.clear();
        }
        lineage.push(id);
        self.tree[id].lineage = lineage;
    }

    fn attribute_of(&mut self, entity: EntityId, name: Ident) -> Option<AttributeId> {
        let found = self.tree.attribute(entity, name.name);
        if found.is_none() {
            self.reject(name, &format!("is not an attribute of `{}`", self.tree.spelling(self.tree[entity].name)));
        }
        Some(self.tree[found?].origin)
    }

    fn redeclare(&mut self, id: AttributeId) {
        let (owner, Some((group, name))) = (self.tree[id].owner, self.tree[id].redeclares) else { return };
        let Some(supertype) = self.entity(self.tree[owner].scope, group) else { return };
        if supertype == owner || !self.tree[owner].lineage.contains(&supertype) {
            return self.reject(group, "is not a supertype of this entity");
        }
        self.tree[id].origin = self.attribute_of(supertype, name).unwrap_or(id);
    }

    fn invert(&mut self, id: AttributeId) {
        let AttributeKind::Inverse { entity: group, attribute, .. } = self.tree[id].kind else { return };
        let ty = &self.tree[id].ty;
        let entity = match self.tree.aggregation(ty).map_or(ty, |aggregation| &aggregation.element) {
            Type::Entity(entity) => *entity,
            // An unknown name has been reported.
            Type::Generic => return,
            _ => return self.reject(self.tree[id].name, "must be the inverse of an entity's attribute"),
        };
        let holder = group.map_or(Some(entity), |group| self.entity(self.tree[self.tree[id].owner].scope, group));
        let role =
            holder.and_then(|holder| self.attribute_of(holder, attribute)).map(|attribute| Role { entity, attribute });
        self.tree[id].kind = AttributeKind::Inverse { entity: group, attribute, role };
    }

    fn subtypes(&mut self, scope: ScopeId, supertype: EntityId, subtypes: &mut Subtypes) {
        match subtypes {
            Subtypes::Unresolved(name) => {
                let Some(entity) = self.entity(scope, *name) else { return };
                if !self.tree[entity].lineage.contains(&supertype) {
                    self.warn(*name, "is not a subtype of the entity that constrains it");
                }
                *subtypes = Subtypes::Entity(entity);
            }
            Subtypes::Entity(_) => {}
            Subtypes::OneOf(parts) | Subtypes::And(parts) | Subtypes::AndOr(parts) => {
                parts.iter_mut().for_each(|part| self.subtypes(scope, supertype, part));
            }
        }
    }
}
