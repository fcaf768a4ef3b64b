//! A variant's values as the tables hold them, and the way back to the variant.

use std::collections::{BTreeMap, HashMap};

use mortise_host::is_in_fingerprint;
use mortise_model::{Datum, Diagnostic, Domain, Family, Number, Quantity, Unit, Variant};

use crate::Cell;
use crate::engine::{Stored, Transaction};

pub(crate) const NO_FAMILY: &str = "its family is missing";
pub(crate) const OTHER_VALUES: &str = "its stored values are not those of its fingerprint";

/// The `value` of each row of `variant_values` with its unit, by its `name`.
pub(crate) type Values = HashMap<String, Cell>;

pub(crate) fn damaged(number: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(format!("the variant {number} is damaged: {cause}"))
}

/// A value as exact text, as the nearest float, and its unit.
pub(crate) fn columns(datum: &Datum) -> (Option<String>, Option<f64>, Option<&str>) {
    match datum {
        Datum::Number(date) if date.unit.is_date() => (Some(date.to_string()), Some(date.number.to_f64()), None),
        Datum::Number(quantity) => (Some(quantity.number.to_exact()), Some(quantity.number.to_f64()), symbol(quantity)),
        other => (Some(other.to_string()), None, None),
    }
}

pub(crate) fn symbol(quantity: &Quantity) -> Option<&str> {
    Some(quantity.unit.symbol()).filter(|symbol| !symbol.is_empty())
}

/// The values that all orders of a product share.
pub(crate) fn of_product(variant: &Variant) -> impl Iterator<Item = (&str, Option<Datum>)> {
    let each = variant.family().variables.iter().zip(variant.values());
    each.filter(|(variable, _)| is_in_fingerprint(variable)).map(|(_, value)| value)
}

/// The other values as a JSON object of exact texts, if there are any.
pub(crate) fn of_order(variant: &Variant) -> Option<String> {
    let variables = &variant.family().variables;
    if variables.iter().all(is_in_fingerprint) {
        return None;
    }
    let own = variables.iter().zip(variant.values()).filter(|(variable, _)| !is_in_fingerprint(variable));
    let texts = own.map(|(_, (name, value))| (name, value.and_then(|value| columns(&value).0)));
    Some(serde_json::json!(texts.collect::<BTreeMap<_, _>>()).to_string())
}

pub(crate) fn read(database: &mut dyn Transaction, variant_id: i64) -> Stored<Values> {
    let query = "SELECT name, value || COALESCE(' ' || unit, '') FROM variant_values WHERE variant_id = $1";
    let mut values = Values::new();
    database.for_each(query, &[variant_id.into()], &mut |row| add(&mut values, row))?;
    Ok(values)
}

/// `row` ends in a name and a value.
pub(crate) fn add(values: &mut Values, mut row: Vec<Cell>) {
    if let (Some(value), Some(name)) = (row.pop(), row.pop()) {
        values.insert(name.to_string(), value);
    }
}

/// The variant that a family makes of these values, if the checker accepts it and it has the stored fingerprint.
pub(crate) fn rebuilt(family: &Family, values: &Values, of_order: Option<&str>, fingerprint: &str) -> Option<Variant> {
    let of_order: BTreeMap<String, Option<String>> = serde_json::from_str(of_order.unwrap_or("{}")).ok()?;
    let mut assignment = Vec::new();
    for variable in &family.variables {
        let text = match of_order.get(&variable.name) {
            Some(text) => text.as_deref(),
            None => values.get(&variable.name)?.text(),
        };
        assignment.push(match text {
            Some(text) => Some(variable.domain.find(&datum(&variable.domain, text)?)?),
            None => None,
        });
    }
    // The fingerprint of a later revision is stored with a suffix.
    family.check(&assignment).ok().filter(|variant| fingerprint.starts_with(variant.fingerprint()))
}

/// Another version of the family may state the same number in another unit.
fn datum(domain: &Domain, text: &str) -> Option<Datum> {
    Some(match domain {
        Domain::Bool => Datum::Bool(text.parse().ok()?),
        Domain::Numbers { unit, .. } if unit.is_date() => {
            Datum::Number(Quantity::new(Number::parse_exact(&text.replace('-', ""))?, unit.clone()))
        }
        Domain::Numbers { unit, .. } => {
            let (number, stated) = text.split_once(' ').unwrap_or((text, unit.symbol()));
            let stated = if stated == unit.symbol() { unit.clone() } else { Unit::parse(stated)? };
            let number = Quantity::new(Number::parse_exact(number)?, stated).to(unit)?;
            Datum::Number(Quantity::new(number, unit.clone()))
        }
        _ => Datum::text(text),
    })
}
