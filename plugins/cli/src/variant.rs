//! A variant as JSON and in words.

use mortise_model::{Datum, Family, Quantity, Unit, Variant};
use serde::Serialize;

use crate::print::Object;

#[derive(Serialize)]
pub(crate) struct VariantJson<'a> {
    article: Option<&'a str>,
    values: Object<&'a str, Option<Datum>>,
    computed: Object<&'a str, &'a Datum>,
    /// Of the numbers in `values` and `computed` that have one.
    units: Object<&'a str, &'a str>,
}

impl<'a> VariantJson<'a> {
    pub(crate) fn new(variant: Option<&'a Variant>) -> Self {
        let computed = || variant.into_iter().flat_map(Variant::computed).map(|(name, value)| (name.as_str(), value));
        let computed_units = computed().filter_map(|(name, value)| Some((name, unit_of(value)?)));
        Self {
            article: variant.map(Variant::article),
            values: variant.into_iter().flat_map(Variant::values).collect(),
            computed: computed().collect(),
            units: variant.into_iter().flat_map(|variant| units(variant.family())).chain(computed_units).collect(),
        }
    }
}

pub(crate) fn unit_of(value: &Datum) -> Option<&str> {
    if let Datum::Number(quantity) = value {
        Some(quantity.unit.symbol()).filter(|unit| !unit.is_empty())
    } else {
        None
    }
}

/// The variables that have a unit.
pub(crate) fn units(family: &Family) -> impl Iterator<Item = (&str, &str)> {
    let numeric =
        family.variables.iter().filter_map(|variable| Some((variable.name.as_str(), variable.domain.unit()?)));
    numeric.filter(|(_, unit)| **unit != Unit::NONE).map(|(name, unit)| (name, unit.symbol()))
}

/// The computed value named `price`, or else the first objective that is money.
pub(crate) fn price(variant: &Variant) -> Option<&Quantity> {
    let named = variant.computed().iter().filter_map(|(name, value)| match value {
        Datum::Number(quantity) if name == "price" => Some(quantity),
        _ => None,
    });
    named
        .chain(variant.scores().iter().map(|score| &score.value))
        .find(|amount| amount.unit.dimension().currency().is_some())
}
