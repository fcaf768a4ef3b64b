//! The JSON forms of variants, domains and reasons that the commands and the session share.

mod audit;
mod comparison;
mod errors;
mod plan;
mod proposal;
mod run;

pub use audit::audit;
pub use comparison::comparison;
pub use errors::errors;
use mortise_configurator::{Choice, Offer, Options, Reason};
use mortise_model::{
    Datum, Diagnostic, Domain, Family, Number, Place, Quantity, RuleId, Unit, ValueId, VarId, Variant,
};
pub use plan::PlanJson;
pub use proposal::{admissible, proposal, verdict};
pub use run::{BatchJson, RunJson, issues};
use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use crate::run::order_dependence::OrderDependence;

/// A JSON object that keeps the order of its pairs.
pub struct Object<K, V>(pub Vec<(K, V)>);

impl<K, V> Object<K, V> {
    /// Whether it has no pair.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K, V> FromIterator<(K, V)> for Object<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        Self(pairs.into_iter().collect())
    }
}

impl<K: Serialize, V: Serialize> Serialize for Object<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// `article`, `optimal`, `values`, `computed` and `units`, which are null or empty where there is no variant, and
/// `exact` for the numbers among them that JSON rounds.
#[derive(Serialize)]
pub struct VariantJson<'a> {
    article: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    optimal: Option<Option<bool>>,
    values: Object<&'a str, Option<Datum>>,
    computed: Object<&'a str, &'a Datum>,
    units: Object<&'a str, &'a str>,
    #[serde(skip_serializing_if = "Object::is_empty")]
    exact: Object<&'a str, String>,
}

impl<'a> VariantJson<'a> {
    /// A variant that did not come from a search, so without `optimal`.
    pub fn of(variant: &'a Variant) -> Self {
        Self { optimal: None, ..Self::new(Some((variant, false))) }
    }

    /// As [`VariantJson::of`], without the values that can differ between two orders of the product.
    pub fn of_product(variant: &'a Variant) -> Self {
        let (family, mut json) = (variant.family(), Self::of(variant));
        let of_order = family.variables.iter().filter(|variable| !crate::is_in_fingerprint(variable));
        let mut left_out: Vec<_> = of_order.map(|variable| &*variable.name).collect();
        if !left_out.is_empty() {
            left_out.extend(OrderDependence::of(family).iter().flat_map(OrderDependence::names));
            json.values.0.retain(|(name, _)| !left_out.contains(name));
            json.computed.0.retain(|(name, _)| !left_out.contains(name));
            json.units.0.retain(|(name, _)| !left_out.contains(name));
            json.exact.0.retain(|(name, _)| !left_out.contains(name));
        }
        json
    }

    /// A variant, with whether it is proved to be the best.
    pub fn new(found: Option<(&'a Variant, bool)>) -> Self {
        let (variant, optimal) = found.unzip();
        let computed = || variant.into_iter().flat_map(Variant::computed).map(|(name, value)| (name.as_str(), value));
        let computed_units = computed().filter_map(|(name, value)| Some((name, unit_of(value)?)));
        let values: Object<_, _> = variant.into_iter().flat_map(Variant::values).collect();
        let present = values.0.iter().filter_map(|(name, value)| Some((*name, value.as_ref()?)));
        let mut fractions = exact(present);
        fractions.0.extend(exact(computed()).0);
        Self {
            exact: fractions,
            article: variant.map(Variant::article),
            optimal: Some(optimal),
            values,
            computed: computed().collect(),
            units: variant.into_iter().flat_map(|variant| units(variant.family()).0).chain(computed_units).collect(),
        }
    }
}

/// The best variant, and under `alternatives` the next best ones.
#[derive(Serialize)]
pub struct OffersJson<'a> {
    #[serde(flatten)]
    best: VariantJson<'a>,
    alternatives: Vec<VariantJson<'a>>,
}

impl<'a> OffersJson<'a> {
    /// The offers, best first.
    pub fn new(offers: &'a [Offer]) -> Self {
        let mut each = offers.iter().map(|offer| (&offer.variant, offer.optimal));
        Self { best: VariantJson::new(each.next()), alternatives: each.map(Some).map(VariantJson::new).collect() }
    }
}

/// As text such as `2/3`, the numbers that JSON can only round.
pub fn exact<'n, 'v>(values: impl IntoIterator<Item = (&'n str, &'v Datum)>) -> Object<&'n str, String> {
    let rounded = values.into_iter().filter_map(|(name, value)| match value {
        Datum::Number(Quantity { number, .. }) if !number.fits_float() => Some((name, number.to_exact())),
        _ => None,
    });
    rounded.collect()
}

/// The unit of a number that has one.
pub fn unit_of(value: &Datum) -> Option<&str> {
    if let Datum::Number(quantity) = value {
        Some(quantity.unit.symbol()).filter(|unit| !unit.is_empty())
    } else {
        None
    }
}

/// The units of the variables that have one.
pub fn units(family: &Family) -> Object<&str, &str> {
    let numeric =
        family.variables.iter().filter_map(|variable| Some((variable.name.as_str(), variable.domain.unit()?)));
    numeric.filter(|(_, unit)| **unit != Unit::NONE).map(|(name, unit)| (name, unit.symbol())).collect()
}

/// A list of null for absent, single values, and `{"from", "to", "step"}` for long runs of numbers.
pub struct DomainJson<'a>(pub &'a Domain, pub Options);

/// The valid domains of some variables by their names.
pub fn domains(family: &Family, options: impl IntoIterator<Item = (VarId, Options)>) -> Object<&str, DomainJson<'_>> {
    let variables = options.into_iter().map(|(id, options)| (family.variable(id), options));
    variables.map(|(variable, options)| (variable.name.as_str(), DomainJson(&variable.domain, options))).collect()
}

impl Serialize for DomainJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        const MOST_SPELLED_OUT: u32 = 10;
        #[derive(Serialize)]
        struct Run {
            from: Number,
            to: Number,
            step: Number,
        }
        let (Self(domain, options), mut list) = (self, serializer.serialize_seq(None)?);
        if options.absent {
            list.serialize_element(&())?;
        }
        let is_listed = domain.unit().is_none_or(mortise_model::Unit::is_date);
        if is_listed {
            options.values.iter().try_for_each(|value: ValueId| list.serialize_element(&domain.value(value)))?;
        }
        for steps in domain.steps_of(&options.values).filter(|_| !is_listed) {
            match steps.count() {
                ..=MOST_SPELLED_OUT => steps.numbers().try_for_each(|number| list.serialize_element(&number))?,
                _ => list.serialize_element(&Run { from: steps.first(), to: steps.last(), step: steps.step() })?,
            }
        }
        list.end()
    }
}

/// Choices as `{name: value}`.
pub fn choices<'a>(family: &'a Family, choices: &[Choice]) -> Object<&'a str, Option<Datum>> {
    choices.iter().map(|choice| (family.variable(choice.variable).name.as_str(), choice.datum(family))).collect()
}

/// Choices as `[[name, value]...]`, which keeps their order in a browser.
pub fn pairs(family: &Family, choices: &[Choice]) -> serde_json::Value {
    choices.iter().map(|it| serde_json::json!([family.variable(it.variable).name, it.datum(family)])).collect()
}

/// `file` and `line`, null where unknown.
#[derive(Serialize)]
pub struct PlaceJson<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
}

impl<'a> From<&'a Place> for PlaceJson<'a> {
    fn from(place: &'a Place) -> Self {
        Self {
            file: Some(&*place.file).filter(|file| !file.is_empty()),
            line: Some(place.line).filter(|line| *line > 0),
        }
    }
}

/// A rule's `index` in its family, its `text` and its place.
#[derive(Serialize)]
pub struct RuleJson<'a> {
    index: u32,
    text: &'a str,
    #[serde(flatten)]
    place: PlaceJson<'a>,
}

/// Each of these rules.
pub fn rules<'a>(family: &'a Family, ids: &[RuleId]) -> Vec<RuleJson<'a>> {
    ids.iter()
        .map(|id| RuleJson { index: id.0, text: &family.rule(*id).text, place: (&family.rule(*id).place).into() })
        .collect()
}

/// `reasons` as lines for people, and the same as `choices` and `rules` for programs.
#[derive(Serialize)]
pub struct ReasonJson<'a> {
    reasons: Vec<String>,
    choices: Object<&'a str, Option<Datum>>,
    rules: Vec<RuleJson<'a>>,
}

impl<'a> ReasonJson<'a> {
    /// `reason`, under a first line that says what it explains.
    pub fn new(family: &'a Family, heading: String, reason: &Reason) -> Self {
        let reasons = std::iter::once(heading).chain(reason.lines(family)).collect();
        Self { reasons, choices: choices(family, &reason.choices), rules: rules(family, &reason.rules) }
    }
}

/// The value that JSON states, with null for absent.
///
/// # Errors
/// If it is a list, an object or too large a number.
pub fn datum(value: &serde_json::Value) -> Result<Option<Datum>, Diagnostic> {
    use serde_json::Value;
    Ok(Some(match value {
        Value::Null => return Ok(None),
        Value::Bool(truth) => Datum::Bool(*truth),
        Value::String(text) => Datum::text(text),
        Value::Number(number) => {
            let exact = Number::parse(&number.to_string())
                .ok_or_else(|| Diagnostic::new(format!("{number} has too many digits")))?;
            Datum::Number(Quantity::plain(exact))
        }
        _ => return Err(Diagnostic::new("a value is a string, a number, true, false or null")),
    }))
}
