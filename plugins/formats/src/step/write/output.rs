//! The file being written, and the values that all its families share.

use mortise_model::{Datum, Limit, Mesh, Pattern, Quantity, Unit};
use rustc_hash::FxHashMap;
use step_express::part21::{Builder, Header, Id, Record, Value};

use crate::step::entity::{Entity, SCHEMA};
use crate::step::words::Word;

pub(super) type Fields<'a> = Vec<(&'static str, Value<'a>)>;

pub(super) struct Output {
    builder: Builder,
    units: FxHashMap<Unit, Id>,
    values: FxHashMap<Pattern, Id>,
    singletons: FxHashMap<Entity, Id>,
    /// By their digests.
    meshes: FxHashMap<String, Id>,
}

impl Output {
    pub(super) fn new(name: &str, description: &str, version: i64) -> Self {
        // No time and no release number, so that the same family always gives the same bytes.
        let mut header = Header::new(SCHEMA);
        (header.name, header.description, header.system) = (name, description, "Mortise");
        let (units, values, singletons, meshes) = Default::default();
        let mut out = Self { builder: Builder::new(&header), units, values, singletons, meshes };
        add!(out, FormatVersion { version: version });
        out
    }

    pub(super) fn finish(self) -> String {
        self.builder.finish()
    }

    pub(super) fn add<'a>(&mut self, entity: Entity, fields: impl Iterator<Item = (&'static str, Value<'a>)>) -> Id {
        let mut values = vec![Value::Unset; entity.attributes().len()];
        fields.for_each(|(attribute, value)| values[entity.position(attribute)] = value);
        self.builder.add(&Record::new(entity.name(), values))
    }

    /// The one instance of an entity that has no attributes.
    pub(super) fn singleton(&mut self, entity: Entity) -> Id {
        *self.singletons.entry(entity).or_insert_with(|| self.builder.add(&Record::new(entity.name(), [])))
    }

    pub(super) fn unit(&mut self, unit: &Unit) -> Id {
        if let Some(id) = self.units.get(unit) {
            return *id;
        }
        let id = add!(self, Unit { unit_name: unit.symbol() });
        *self.units.entry(unit.clone()).or_insert(id)
    }

    pub(super) fn mesh(&mut self, mesh: &Mesh) -> Id {
        let digest = mesh.digest();
        if let Some(id) = self.meshes.get(&digest) {
            return *id;
        }
        let listed = |triples: &[[u32; 3]], first: i64| {
            Value::list(triples.iter().map(|triple| Value::list(triple.map(|number| i64::from(number) + first))))
        };
        let id = add!(self, TriangleMesh { points: listed(mesh.points(), 0), triangles: listed(mesh.triangles(), 1) });
        *self.meshes.entry(digest).or_insert(id)
    }

    pub(super) fn unit_component(&mut self, unit: &Unit) -> Option<Id> {
        (*unit != Unit::NONE).then(|| self.unit(unit))
    }

    pub(super) fn quantity(&mut self, quantity: Quantity) -> Id {
        self.datum(Datum::Number(quantity))
    }

    pub(super) fn datum(&mut self, datum: Datum) -> Id {
        self.pattern(&Pattern::Is(datum))
    }

    pub(super) fn patterns(&mut self, patterns: &[Pattern]) -> Value<'static> {
        Value::list(patterns.iter().map(|pattern| self.pattern(pattern)))
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Id {
        if let Some(id) = self.values.get(pattern) {
            return *id;
        }
        let id = match pattern {
            Pattern::Is(Datum::Bool(truth)) => add!(self, BooleanValue { truth: *truth }),
            Pattern::Is(Datum::Text(text)) => add!(self, StringValue { value_specification: &**text }),
            Pattern::Is(Datum::Number(Quantity { number, unit })) => {
                let unit = self.unit_component(unit);
                add!(self, NumericalValue { unit_component: unit, value_component: number.to_exact() })
            }
            Pattern::Between(Some(from), Some(to)) if from.unit == to.unit => {
                let (unit, from, to) = (self.unit_component(&from.unit), from.number.to_exact(), to.number.to_exact());
                add!(self, ValueRange { unit_component: unit, lower_limit: from, upper_limit: to })
            }
            Pattern::Between(Some(from), None) => self.limit(from, Limit::AtLeast),
            Pattern::Between(None, Some(to)) => self.limit(to, Limit::AtMost),
            Pattern::Between(from, to) => {
                let [from, to] = [from, to].map(|end| end.clone().map(|end| self.quantity(end)));
                add!(self, ValueInterval { lower_end: from, upper_end: to })
            }
        };
        *self.values.entry(pattern.clone()).or_insert(id)
    }

    fn limit(&mut self, end: &Quantity, limit: Limit) -> Id {
        let unit = self.unit_component(&end.unit);
        add!(self, ValueLimit { unit_component: unit, limit: end.number.to_exact(), limit_qualifier: limit.item() })
    }

    /// A value of a variable, a property, an objective or a provision.
    pub(super) fn representation(&mut self, definition: Id, value: Id, origin: Origin) -> Id {
        let (qualifier, determination) = match origin {
            Origin::Asked => ("SPECIFIED", None),
            Origin::Designed => ("NOMINAL", Some("DESIGNED")),
            Origin::Calculated => ("NOMINAL", Some("CALCULATED")),
        };
        let (qualifier, how) = (Value::enumeration(qualifier), determination.map(Value::enumeration));
        add!(
            self,
            PropertyValueRepresentation {
                definition: definition,
                qualifier: qualifier,
                specified_value: value,
                value_determination: how,
            }
        )
    }

    pub(super) fn describe(&mut self, item: Id, representation: Id) {
        add!(self, ItemPropertyAssociation { describing_property_value: representation, described_element: item });
    }
}

/// Where a property value comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Asked,
    Designed,
    Calculated,
}

pub(super) fn texts(texts: &[String]) -> Value<'_> {
    Value::list(texts.iter().map(String::as_str))
}
