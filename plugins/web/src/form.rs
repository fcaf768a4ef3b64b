//! What the page needs to know of a family to draw its form.

use mortise_configurator::Options;
use mortise_host::json::DomainJson;
use mortise_model::{Domain, Family, Role, Symbol, ValueSet, Variable, unknown_kind};
use serde_json::{Value, json};

pub(crate) fn describe(family: &Family) -> Value {
    json!({"fields": family.variables.iter().map(|variable| field(family, variable)).collect::<Vec<_>>()})
}

#[warn(clippy::wildcard_enum_match_arm)]
fn field(family: &Family, variable: &Variable) -> Value {
    let all = Options { values: ValueSet::run(0..variable.domain.size()), absent: variable.optional };
    let symbols = if let Domain::Symbols { symbols, .. } = &variable.domain { &symbols[..] } else { &[] };
    let label = |symbol: &Symbol| {
        let material = family.materials.iter().find(|material| *material.name == *symbol.name);
        json!({"value": symbol.name, "title": symbol.title, "colour": material.map(|it| it.colour)})
    };
    let role = match variable.role {
        Role::Requirement { .. } => "requirement",
        Role::Attribute => "attribute",
        Role::Module => "module",
        Role::Part => "part",
        _ => unknown_kind(),
    };
    json!({
        "name": variable.name,
        "title": variable.title,
        "role": role,
        "unit": variable.domain.unit().map(|unit| unit.symbol()),
        "values": DomainJson(&variable.domain, all),
        "labels": symbols.iter().map(label).collect::<Vec<_>>(),
        "counts_pieces": variable.domain.unit().is_some() && family.pieces(&variable.name).is_ok(),
    })
}
