//! What an audit will find once an element has a product, as conditions on the family.

use std::borrow::Cow;

use mortise_model::{Datum, Domain, Expr, Family, Number, Pattern, Quantity, Sieve, Source, Target, Unit, VarId};

use super::blank::blanks;
use super::members::{Member, selected};
use super::restriction::{Restriction, Scalar, allows, real};
use super::specification::{Facet, PropertyFacet};
use super::standing::{plain, size_source};
use crate::file::schema::{Class, Kind};
use crate::file::tables::enumeration;
use crate::file::units::{Units, in_si};
use crate::read::model::Model;
use crate::write::{
    brought_properties, enumeration_item, is_in_kelvin, material_title, type_attribute, type_class, written_value,
};

/// One thing that the product may bring and that a facet looks at.
pub(super) struct Slot {
    pub(super) is_there: Expr,
    /// That it is there and is as the facet describes.
    pub(super) fits: Expr,
}

/// The product has a say, but one that cannot be put as a condition.
pub(super) struct Inexact;

type Slots = Result<Vec<Slot>, Inexact>;

/// A test of a family's values by a restriction.
struct Test<'a, F> {
    wanted: Option<&'a Restriction>,
    accepts: F,
    /// Whether a number of this unit is compared as a number.
    is_numeric: &'a dyn Fn(&Unit) -> bool,
}

impl<F: Fn(&Datum) -> bool> Sieve for Test<'_, F> {
    fn accepts(&self, value: &Datum) -> bool {
        (self.accepts)(value)
    }

    fn turns(&self, unit: &Unit) -> Option<Vec<Number>> {
        let Some(wanted) = self.wanted else { return Some(Vec::new()) };
        let turns = wanted.turns().filter(|_| (self.is_numeric)(unit))?;
        turns.into_iter().map(|turn| from_si(turn, unit)).collect()
    }

    fn could_contain(&self, piece: &str) -> bool {
        self.wanted.is_none_or(|it| it.values.is_empty() || it.values.iter().any(|value| value.contains(piece)))
    }

    fn is_blind_to_text(&self) -> bool {
        self.wanted.is_none()
    }
}

fn from_si(number: f64, unit: &Unit) -> Option<Number> {
    let [zero, one] = [Number::ZERO, Number::ONE].map(|number| in_si(&Quantity::new(number, unit.clone())));
    Number::from_f64((number - zero) / (one - zero))
}

/// The element, or the type that it gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Occurrence,
    Type,
}

pub(super) struct Prospect<'a> {
    pub(super) model: &'a Model,
    pub(super) family: &'a Family,
    pub(super) class: Class,
    pub(super) type_class: Class,
}

impl<'a> Prospect<'a> {
    /// For elements of a class. `known` is what else is known of their type.
    pub(super) fn new(model: &'a Model, family: &'a Family, class: &str, known: Option<&str>) -> Self {
        let schema = model.ifc.schema;
        Self {
            model,
            family,
            class: schema.class(class).unwrap_or_default(),
            type_class: type_class(schema, class, known),
        }
    }

    /// Whether a variant that leaves out the facet's properties could meet it by saying `none`.
    pub(super) fn takes_blank(&self, facet: &PropertyFacet) -> bool {
        let mut named = brought_properties(self.family).filter(|(set, name, _)| facet.names(set, name));
        named.all(|(set, name, _)| !blanks(self.model, facet, set, name).is_empty())
    }

    /// None if no product of the family changes what the facet finds.
    pub(super) fn slots(&self, facet: &Facet, role: Role) -> Slots {
        match (facet, role) {
            (Facet::Property(facet), _) => self.properties(facet),
            (Facet::Material(wanted), _) => self.materials(wanted.as_ref()),
            (Facet::Entity(facet), _) => facet
                .predefined_type
                .as_ref()
                .map_or(Ok(Vec::new()), |wanted| self.type_attributes(&|name| name == "PredefinedType", Some(wanted))),
            (Facet::Attribute { name, value }, Role::Type) => {
                self.type_attributes(&|known| name.accepts_text(known), value.as_ref())
            }
            (Facet::Attribute { name, value }, Role::Occurrence) => self.sizes(name, value.as_ref()),
            (Facet::Classification { .. } | Facet::PartOf { .. }, _) => Ok(Vec::new()),
        }
    }

    fn slot(&self, value: &Expr, sieve: &dyn Sieve) -> Result<Slot, Inexact> {
        let found = self.family.has_value(value).zip(self.family.gives(value, sieve));
        found.map(|(is_there, fits)| Slot { is_there, fits }).ok_or(Inexact)
    }

    /// The value is seen as `read` gives it.
    fn read_slot(
        &self,
        value: &Expr,
        wanted: Option<&Restriction>,
        read: impl Fn(&Datum) -> Scalar,
    ) -> Result<Slot, Inexact> {
        let accepts = |value: &Datum| wanted.is_none_or(|wanted| wanted.accepts(&read(value)));
        self.slot(value, &Test { wanted, accepts, is_numeric: &|unit| matches!(read(&one(unit)), Scalar::Real(_)) })
    }

    fn properties(&self, facet: &PropertyFacet) -> Slots {
        let named = brought_properties(self.family).filter(|(set, name, _)| facet.names(set, name));
        let slot = |(set, name, value): (&str, &str, Option<Cow<'_, Expr>>)| {
            let read = |value: &Datum| {
                // Kelvin is written with a unit of its own.
                let units = if is_in_kelvin(value) { &Units::default() } else { &self.model.units };
                selected(&written_value(self.model, set, name, value), None, units)
            };
            let accepts = |value: &Datum| Member::new(name, read(value)).meets(facet);
            let is_numeric = |unit: &Unit| matches!(read(&one(unit)), Some((_, Scalar::Real(_))));
            self.slot(
                &or_any_text(value.map(Cow::into_owned), facet.value.as_ref())?,
                &Test { wanted: facet.value.as_ref(), accepts, is_numeric: &is_numeric },
            )
        };
        named.map(slot).collect()
    }

    fn sizes(&self, name: &Restriction, wanted: Option<&Restriction>) -> Slots {
        let sources =
            self.class.attributes.iter().filter(|known| name.accepts_text(known)).filter_map(|it| size_source(it));
        let variables = sources.filter_map(|source| self.readers(source).next());
        variables.map(|id| self.read_slot(&Expr::Variable(id), wanted, plain)).collect()
    }

    fn type_attributes(&self, is_named: &dyn Fn(&str) -> bool, wanted: Option<&Restriction>) -> Slots {
        let (family, class, schema) = (self.family, &self.type_class, self.model.ifc.schema);
        let slot = |name: &'static str| {
            let provision = family.provides.iter().find(
                |it| matches!(&it.target, Target::TypeAttribute(given) if type_attribute(class, given) == Some(name)),
            );
            let text = |text: &str| Expr::Literal(Datum::text(text));
            let value = match (provision, name) {
                (Some(provision), _) => Ok(provision.value.clone()),
                (_, "Name") => or_any_text(family.article.clone(), wanted),
                (_, "Description") => Ok(text(family.title.as_ref()?)),
                (_, "ElementType") => Ok(text(&family.name)),
                _ => return None,
            };
            let items = enumeration(schema, class.name, name);
            let read = |value: &Datum| match (schema.kind(class.name, name), enumeration_item(value)) {
                (Some((Kind::Truth, _)), _) => plain(value),
                (Some((Kind::Enumeration, _)), item) if items.contains(&&*item) => Scalar::Text(item),
                (Some((Kind::Enumeration, _)), _) => Scalar::Text("USERDEFINED".into()),
                _ => Scalar::Text(value.to_string()),
            };
            Some(value.and_then(|value| self.read_slot(&value, wanted, read)))
        };
        class.attributes.iter().copied().filter(|name| is_named(name)).filter_map(slot).collect()
    }

    fn materials(&self, wanted: Option<&Restriction>) -> Slots {
        let family = self.family;
        let is_wanted = |name: &Datum| {
            family.materials.iter().any(|it| it.name == name.to_string() && allows(wanted, material_title(it)))
        };
        let sieve = Test { wanted: None, accepts: is_wanted, is_numeric: &|_| false };
        let (mut is_there, mut fits) = (Vec::new(), Vec::new());
        for shape in &family.shapes {
            let (has_solid, material) = (family.has_solid(shape).ok_or(Inexact)?, self.slot(&shape.material, &sieve)?);
            is_there.push(Expr::all([has_solid.clone(), material.is_there]));
            fits.push(Expr::all([has_solid, material.fits]));
        }
        let slot = (!is_there.is_empty()).then(|| Slot { is_there: Expr::any(is_there), fits: Expr::any(fits) });
        // A constituent is named after the first solid of its material, which depends on all the others.
        let names_a_solid = wanted.is_some() && family.shapes.iter().any(|shape| allows(wanted, &shape.name));
        if names_a_solid && slot.as_ref().is_some_and(|it| it.fits.as_truth() == Some(false)) {
            return Err(Inexact);
        }
        Ok(slot.into_iter().collect())
    }

    fn readers(&self, source: Source) -> impl Iterator<Item = VarId> {
        self.family.variable_ids().filter(move |id| self.family.variable(*id).sources().contains(&source))
    }

    /// For each variable that reads a property of the facet, that its value is one that the property may have.
    pub(super) fn read_by(&self, facet: &PropertyFacet) -> Vec<Expr> {
        let Some(wanted) = &facet.value else { return Vec::new() };
        let is_named = |source: &Source| matches!(source, Source::Property { set, name } if facet.names(set, name));
        let variables =
            self.family.variable_ids().filter(|id| self.family.variable(*id).sources().iter().any(is_named));
        variables.filter_map(|id| self.means(id, wanted)).filter(|it| it.as_truth() != Some(false)).collect()
    }

    fn means(&self, id: VarId, wanted: &Restriction) -> Option<Expr> {
        let (domain, variable) = (&self.family.variable(id).domain, Expr::Variable(id));
        let symbols = if let Domain::Symbols { symbols, .. } = domain { &symbols[..] } else { &[] };
        let accepts = |value: &Datum| {
            let aliases = symbols.iter().filter(|it| *it.name == value.to_string()).flat_map(|it| &it.aliases);
            let is_text =
                matches!(value, Datum::Number(it) if it.unit != Unit::NONE) && wanted.accepts_text(&value.to_string());
            wanted.accepts(&plain(value)) || is_text || aliases.into_iter().any(|alias| wanted.accepts_text(alias))
        };
        // A listed value is read as if the model stated it, so that it can be a limit.
        let listed = wanted.values.iter().filter_map(|text| {
            let measured = real(text)
                .zip(domain.unit())
                .and_then(|(it, unit)| Some(Quantity::new(from_si(it, unit)?, unit.clone())));
            self.family.interpret(id, &measured.map_or_else(|| Datum::text(text), Datum::Number), "").ok()
        });
        let patterns: Vec<Pattern> = listed.flat_map(|it| it.requirement.accepts).collect();
        let is_listed = (!patterns.is_empty())
            .then(|| Expr::all([Expr::Present(id), Expr::In(Box::new(variable.clone()), patterns)]));
        let is_accepted =
            self.family.gives(&variable, &Test { wanted: Some(wanted), accepts, is_numeric: &|_| true })?;
        Some(Expr::any(is_listed.into_iter().chain([is_accepted])))
    }
}

fn one(unit: &Unit) -> Datum {
    Datum::Number(Quantity::new(Number::ONE, unit.clone()))
}

/// A family without an article number gets one from a fingerprint, of which only its existence is known.
fn or_any_text(value: Option<Expr>, wanted: Option<&Restriction>) -> Result<Expr, Inexact> {
    value.or_else(|| wanted.is_none().then(|| Expr::Literal(Datum::text("text")))).ok_or(Inexact)
}
