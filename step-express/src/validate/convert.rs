//! From the parameters of a record to values, with the faults of their encoding (ISO 10303-21, clause 12).
//!
//! A value that cannot be read becomes indeterminate, so that it causes no second finding.

use super::Finding;
use super::kind::Kind;
use super::value::{Data, Member, Val};
use crate::express::code::{Expr, Truth};
use crate::express::tree::{
    AggregateKind, AttributeId, AttributeKind, Declared, ScopeId, Tree, Type, TypeId, Underlying,
};
use crate::part21::{File, Instance, Record, Value};

pub(super) struct Converter<'a> {
    pub(super) file: &'a File,
    pub(super) tree: &'a Tree,
    pub(super) scope: ScopeId,
    pub(super) instance: Instance<'a>,
    pub(super) findings: &'a mut Vec<Finding>,
}

/// `entity.attribute`
pub(super) fn attribute_name(tree: &Tree, id: AttributeId) -> String {
    format!("{}.{}", tree.spelling(tree[tree[id].owner].name), tree.spelling(tree[id].name))
}

impl Converter<'_> {
    pub(super) fn records(&mut self, kind: &Kind, records: &[Record<'_>]) -> Option<Box<[Val]>> {
        let shape = &kind.shape;
        let mut values = vec![Val::default(); shape.places.len()];
        for (at, record) in records.iter().enumerate() {
            let own: Option<Vec<_>> = kind.listed.get(at).map(|entity| self.tree.own_places(*entity).collect());
            let places = own.as_ref().unwrap_or(&shape.places);
            if places.len() != record.values.len() {
                let message = format!("{} has {} attributes, not {}", record.name, places.len(), record.values.len());
                self.findings.push(Finding::new(Some(self.instance), "entity", message));
                return None;
            }
            for (id, written) in places.iter().zip(&record.values) {
                let member = &shape.members[id];
                values[member.place?] = self.attribute(*id, member, written);
            }
        }
        Some(values.into())
    }

    fn attribute(&mut self, id: AttributeId, member: &Member, written: &Value<'_>) -> Val {
        let is_required =
            |id: &AttributeId| matches!(self.tree[*id].kind, AttributeKind::Explicit { is_optional: false });
        let mut fault = None;
        let value = match (written, member.computed_by) {
            (Value::Derived, Some(_)) => Ok(Val::default()),
            (_, Some(_)) => Err("is derived in this entity, so it must be `*`".into()),
            (Value::Unset, _) if member.declarations.iter().any(is_required) => Err("is not optional".into()),
            (Value::Unset, _) => Ok(Val::default()),
            _ => self.value(written, &self.tree[id].ty, &mut fault),
        };
        if let Some(fault) = value.as_ref().err().or(fault.as_ref()) {
            let message = format!("{} {fault}", self.tree.spelling(self.tree[id].name));
            self.findings.push(Finding::new(Some(self.instance), attribute_name(self.tree, id), message));
        }
        value.unwrap_or_default()
    }

    /// `slip` takes a fault after which the value is still clear.
    fn value(&self, written: &Value<'_>, ty: &Type, slip: &mut Option<String>) -> Result<Val, String> {
        let data = match (written, ty) {
            (Value::Reference(id), _) => {
                self.file.get(*id).map_or(Data::Indeterminate, |it| Data::Instance(it.position() as u32))
            }
            (_, Type::Defined(defined)) => return self.defined(written, *defined, slip),
            (Value::Typed(name, inner), Type::Generic) => return self.typed(name, inner, slip),
            (Value::Typed(name, inner), _) => {
                *slip = Some(format!("is no select, so its value must not be wrapped in {name}(...)"));
                return self.value(inner, ty, &mut None);
            }
            (Value::List(items), _) => return self.list(items, ty, slip),
            (Value::Integer(number), Type::Real) => {
                *slip = Some(format!("is a REAL, which is written with a point: `{number}.`"));
                Data::Real(*number as f64)
            }
            (Value::Integer(number), _) => Data::Integer(*number),
            (Value::Real(number), _) => Data::Real(*number),
            (Value::Text(text), _) => Data::Text((**text).into()),
            (Value::Binary(digits), _) => Data::Binary(bits(digits).ok_or("is not a well-formed binary")?.into()),
            (Value::Enumeration(item), _) => match &**item {
                "T" => Data::Truth(Truth::True),
                "F" => Data::Truth(Truth::False),
                "U" => Data::Truth(Truth::Unknown),
                _ => return Err(format!("cannot be .{item}.")),
            },
            (Value::Unset, _) => return Err("cannot hold `$` there".into()),
            (Value::Derived, _) => return Err("is not derived, so it cannot be `*`".into()),
        };
        Ok(data.into())
    }

    fn list(&self, items: &[Value<'_>], ty: &Type, slip: &mut Option<String>) -> Result<Val, String> {
        let aggregation = self.tree.aggregation(ty);
        let items = items.iter().map(|item| match aggregation {
            Some(it) if it.is_optional && *item == Value::Unset => Ok(Val::default()),
            _ => self.value(item, aggregation.map_or(&Type::Generic, |it| &it.element), slip),
        });
        let kind = aggregation.map_or(AggregateKind::List, |it| it.kind);
        let bounds = aggregation.and_then(|it| it.bounds.as_ref()).map_or([None; 2], |bounds| {
            bounds.each_ref().map(|bound| if let Expr::Integer(bound) = bound { Some(*bound) } else { None })
        });
        let least = bounds[0].unwrap_or((kind == AggregateKind::Array).into());
        Ok(Val::bounded(kind, (least, bounds[1]), items.collect::<Result<_, _>>()?))
    }

    fn defined(&self, written: &Value<'_>, id: TypeId, slip: &mut Option<String>) -> Result<Val, String> {
        let (root, name) = (self.tree.root(id), self.tree.spelling(self.tree[id].name));
        let data = match (&root.underlying, written) {
            (Underlying::Plain(ty), _) => self.value(written, ty, slip)?.data,
            (Underlying::Select(_), Value::Typed(name, inner)) => return self.typed(name, inner, slip),
            (Underlying::Select(_), _) => {
                return Err(format!("is the select {name}, so {written} needs the name of its type"));
            }
            (Underlying::Enumeration(_), Value::Enumeration(item)) => {
                let item = self.tree.names.find(item).filter(|item| root.items.contains(item));
                Data::Item(item.ok_or_else(|| format!("is {written}, which is not an item of {name}"))?)
            }
            (Underlying::Enumeration(_), _) => return Err(format!("must be an item of {name}")),
        };
        Ok(Val { named: Some(id), ..data.into() })
    }

    fn typed(&self, name: &str, inner: &Value<'_>, slip: &mut Option<String>) -> Result<Val, String> {
        match self.tree.names.find(name).and_then(|name| self.tree.lookup(self.scope, name)) {
            Some(Declared::Type(id)) if matches!(inner, Value::Reference(_)) => {
                Ok(Val { named: Some(id), ..self.value(inner, &Type::Generic, slip)? })
            }
            Some(Declared::Type(id)) => Ok(Val { is_tagged: true, ..self.defined(inner, id, slip)? }),
            _ => Err(format!("is a {name}, but the schema has no such type")),
        }
    }
}

/// The first digit counts the unused bits that follow it.
fn bits(digits: &str) -> Option<String> {
    let mut digits = digits.chars().map(|digit| digit.to_digit(16));
    let unused = digits.next()?.filter(|unused| *unused < 4)?;
    let bits: String = digits.map(|digit| Some(format!("{:04b}", digit?))).collect::<Option<_>>()?;
    bits.get(unused as usize..).map(str::to_owned)
}
