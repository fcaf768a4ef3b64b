//! Entity values: their attributes, their users, and those that code builds.

use std::sync::Arc;

use super::call::Question;
use super::{Evaluated, Evaluator, unexpected};
use crate::express::names::Name;
use crate::express::tree::{AggregateKind, AttributeId, AttributeKind, EntityId, Role, Type};
use crate::validate::value::{Built, Bulk, Data, Shape, Val};

impl Evaluator<'_> {
    /// Indeterminate if the value has no such attribute.
    pub(super) fn attribute(&mut self, holder: &Val, suggested: Option<AttributeId>, name: Name) -> Evaluated {
        let found =
            self.population.entity(holder).and_then(|(shape, values)| Some((shape.member(suggested, name)?, values)));
        let Some((member, values)) = found else { return Ok(Val::default()) };
        match member.computed_by {
            Some(id) => self.computed(holder, id),
            None => Ok(member.place.and_then(|place| values.get(place)).cloned().unwrap_or_default()),
        }
    }

    /// A derived or an inverse attribute.
    pub(in crate::validate) fn computed(&mut self, holder: &Val, id: AttributeId) -> Evaluated {
        let attribute = &self.tree[id];
        match &attribute.kind {
            AttributeKind::Derived(formula) => {
                let question =
                    if let Data::Instance(at) = holder.data { Some(Question::Derived(id, at)) } else { None };
                self.remembered(question, |evaluator| {
                    let outer = std::mem::replace(&mut evaluator.itself, holder.clone());
                    let value =
                        evaluator.in_frame(|it| it.value(formula).and_then(|value| it.conform(value, &attribute.ty)));
                    evaluator.itself = outer;
                    value
                })
            }
            AttributeKind::Inverse { role: Some(role), .. } => {
                self.spend(self.population.uses(holder).len() / 4)?;
                let mut users = self.inverse(holder, &attribute.ty, *role);
                Ok(match self.tree.aggregation(&attribute.ty) {
                    Some(aggregation) => Val::aggregate(aggregation.kind, users),
                    None => users.pop().filter(|_| users.is_empty()).unwrap_or_default(),
                })
            }
            _ => Ok(Val::default()),
        }
    }

    /// Only a bag has a user once for each of its references.
    pub(in crate::validate) fn inverse(&self, used: &Val, ty: &Type, role: Role) -> Vec<Val> {
        let plays = |(user, attribute): &&(u32, AttributeId)| {
            *attribute == role.attribute && self.population.shape(*user).is_a(role.entity)
        };
        let mut users: Vec<Val> =
            self.population.uses(used).iter().filter(plays).map(|(user, _)| Data::Instance(*user).into()).collect();
        if self.tree.aggregation(ty).is_none_or(|aggregation| aggregation.kind != AggregateKind::Bag) {
            users.dedup();
        }
        users
    }

    /// `USEDIN`, in one role or in any.
    pub(super) fn users(&mut self, used: &Val, role: Option<Role>) -> Evaluated {
        let uses = self.population.uses(used);
        self.spend(uses.len() / 4)?;
        let users = match role {
            _ if !used.exists() => return Ok(Val::default()),
            Some(role) => self.inverse(used, &Type::Generic, role),
            None => uses.chunk_by(|a, b| a == b).map(|same| Data::Instance(same[0].0).into()).collect(),
        };
        Ok(Val::aggregate(AggregateKind::Bag, users))
    }

    fn shape_of(&mut self, entities: Vec<EntityId>) -> Arc<Shape> {
        self.shapes.entry(entities).or_insert_with_key(|entities| Arc::new(Shape::new(self.tree, entities))).clone()
    }

    /// The arguments are the entity's own attributes, which come last, or all of them.
    pub(super) fn construct(&mut self, entity: EntityId, arguments: Vec<Val>) -> Evaluated {
        let (tree, shape) = (self.tree, self.shape_of(vec![entity]));
        let mut values = vec![Val::default(); shape.places.len()];
        for ((value, place), argument) in values.iter_mut().zip(&shape.places).rev().zip(arguments.into_iter().rev()) {
            *value = match (tree.aggregation(&tree[*place].ty), argument.as_aggregate()) {
                // The bounds of the declared type may speak of the entity that is not there yet.
                (Some(declared), Some(given)) if given.kind == AggregateKind::Any => {
                    Val::aggregate(declared.kind, given.items.clone())
                }
                _ => argument,
            };
        }
        self.made(Data::Built(Arc::new(Built { shape, bulk: Bulk::of(&values), values })).into())
    }

    /// `left || right`
    pub(super) fn combine(&mut self, left: &Val, right: &Val) -> Evaluated {
        let population = self.population;
        let part = |value| population.entity(value).ok_or_else(|| unexpected("an entity to combine", value));
        let parts = [part(left)?, part(right)?];
        let mut entities: Vec<_> = parts.iter().flat_map(|(shape, _)| shape.entities.iter().copied()).collect();
        entities.sort_unstable();
        entities.dedup();
        let shape = self.shape_of(entities);
        let value = |place: &AttributeId| {
            let mut given = parts.iter().filter_map(|(shape, values)| values.get(shape.members.get(place)?.place?));
            given.find(|value| value.exists()).cloned().unwrap_or_default()
        };
        let values: Vec<_> = shape.places.iter().map(value).collect();
        self.made(Data::Built(Arc::new(Built { shape, bulk: Bulk::of(&values), values })).into())
    }
}
