//! Reads property values and units.

use std::sync::Arc;

use mortise_model::{Cell, Datum, Limit, Mesh, Number, Pattern, Quantity, Unit};
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use super::Read;
use super::node::{Field, Node};
use crate::step::entity::Entity;

/// The values of a file, each read once however often it is used.
#[derive(Default)]
pub(super) struct Values {
    units: FxHashMap<Id, Unit>,
    patterns: FxHashMap<Id, Arc<[Pattern]>>,
    meshes: FxHashMap<Id, Arc<Mesh>>,
}

impl Values {
    pub(super) fn unit(&mut self, field: Field) -> Read<Unit> {
        let node = field.a(Entity::Unit)?;
        if let Some(unit) = self.units.get(&node.id()) {
            return Ok(unit.clone());
        }
        let name = node.get("unit_name");
        let unit = Unit::parse(name.str()?).ok_or_else(|| name.fault("is no unit that Mortise knows"))?;
        Ok(self.units.entry(node.id()).or_insert(unit).clone())
    }

    pub(super) fn mesh(&mut self, field: Field) -> Read<Arc<Mesh>> {
        let node = field.a(Entity::TriangleMesh)?;
        if let Some(mesh) = self.meshes.get(&node.id()) {
            // Each use is gone through for every variant.
            return field.spend(mesh.triangles().len() / 2).map(|()| mesh.clone());
        }
        let points = node.get("points").each(|point| point.array(Field::whole))?;
        let triangles = node.get("triangles").each(|corners| corners.array(|corner| Ok(corner.weight()? - 1)))?;
        let mesh = Mesh::new(points, triangles).map_err(|fault| node.fault(fault.message()))?;
        Ok(self.meshes.entry(node.id()).or_insert(Arc::new(mesh)).clone())
    }

    /// A number of a `value_with_unit`.
    pub(super) fn quantity(&mut self, node: Node, attribute: &'static str) -> Read<Quantity> {
        let unit = node.get("unit_component").optional(|unit| self.unit(unit))?;
        Ok(Quantity::new(number(node.get(attribute))?, unit.unwrap_or(Unit::NONE)))
    }

    /// A single value; `wanted` says what else would have done.
    pub(super) fn datum(&mut self, field: Field, node: Node, wanted: &str) -> Read<Datum> {
        match self.single(field, node, wanted)? {
            Pattern::Is(datum) => Ok(datum),
            Pattern::Between(..) => Err(field.misdirected(wanted, node)),
        }
    }

    pub(super) fn pattern(&mut self, field: Field) -> Read<Pattern> {
        self.single(field, field.node()?, "a property value")
    }

    pub(super) fn cell(&mut self, field: Field) -> Read<Cell> {
        let node = field.node()?;
        if node.entity() == Entity::AnyValue {
            return Ok(Cell::Any);
        }
        self.alternatives(field, node, "a table cell").map(Cell::Of)
    }

    fn single(&mut self, field: Field, node: Node, wanted: &str) -> Read<Pattern> {
        if node.entity() == Entity::ValueAlternatives {
            return Err(field.misdirected(wanted, node));
        }
        Ok(self.alternatives(field, node, wanted)?[0].clone())
    }

    /// One pattern, except for a `value_alternatives`.
    fn alternatives(&mut self, field: Field, node: Node, wanted: &str) -> Read<Arc<[Pattern]>> {
        if let Some(patterns) = self.patterns.get(&node.id()) {
            // Sharing costs no memory, but each use is gone through when the family is checked or printed.
            return field.spend(patterns.len() / 16).map(|()| patterns.clone());
        }
        let patterns: Arc<[_]> = match node.entity() {
            Entity::ValueAlternatives => node.get("accepted").each(|item| self.pattern(item))?.into(),
            _ => [self.decode(node)?.ok_or_else(|| field.misdirected(wanted, node))?].into(),
        };
        Ok(self.patterns.entry(node.id()).or_insert(patterns).clone())
    }

    fn decode(&mut self, node: Node) -> Read<Option<Pattern>> {
        Ok(Some(match node.entity() {
            Entity::BooleanValue => Pattern::Is(Datum::Bool(node.get("truth").truth()?)),
            Entity::StringValue => Pattern::Is(Datum::text(node.get("value_specification").str()?)),
            Entity::NumericalValue => Pattern::Is(Datum::Number(self.quantity(node, "value_component")?)),
            Entity::ValueRange => {
                Pattern::Between(Some(self.quantity(node, "lower_limit")?), Some(self.quantity(node, "upper_limit")?))
            }
            Entity::ValueLimit => match (node.get("limit_qualifier").word()?, self.quantity(node, "limit")?) {
                (Limit::AtLeast, from) => Pattern::Between(Some(from), None),
                (Limit::AtMost, to) => Pattern::Between(None, Some(to)),
            },
            Entity::ValueInterval => {
                let mut end = |end: Field| self.quantity(end.a(Entity::NumericalValue)?, "value_component");
                Pattern::Between(node.get("lower_end").optional(&mut end)?, node.get("upper_end").optional(end)?)
            }
            _ => return Ok(None),
        }))
    }
}

pub(super) fn number(field: Field) -> Read<Number> {
    let wrong = || field.fault("must be a decimal such as '12.5' or a fraction such as '1/3', of up to 36 digits");
    Number::parse_exact(field.str()?).ok_or_else(wrong)
}
