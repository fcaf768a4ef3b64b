//! Forms: the fields of a family, and how they stand for some elements of a project.

use mortise_configurator::{Choice, Options};
use mortise_host::json::{DomainJson, pairs};
use mortise_host::{Field, Form};
use mortise_model::{Domain, Family, Role, Symbol, ValueSet, Variable, unknown_kind};
use serde_json::{Value, json};

use super::rows;

/// What is needed to draw each field of a family.
pub fn describe(family: &Family) -> Value {
    json!({"fields": family.variables.iter().map(|variable| field(family, variable)).collect::<Vec<_>>()})
}

/// The valid, present and decided values of each field. `families` are the project's.
pub fn of_elements(form: &Form, families: &[Family]) -> Value {
    let family = &form.family;
    let data = |choices: &[Choice]| Vec::from_iter(choices.iter().map(|choice| choice.datum(family)));
    let field = |field: &Field| {
        let variable = family.variable(field.variable);
        json!({
            "name": variable.name,
            "valid": DomainJson(&variable.domain, field.valid.clone()),
            "values": data(&field.values),
            "decided": data(&field.decided),
        })
    };
    json!({
        "family": family.name,
        "elements": form.outcomes.iter().map(|outcome| rows::element(families, outcome)).collect::<Value>(),
        "fields": form.fields.iter().map(field).collect::<Value>(),
        "repairs": form.repairs.iter().map(|repair| pairs(family, repair)).collect::<Value>(),
    })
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
        "purpose": variable.purpose.name(),
        "unit": variable.domain.unit().map(|unit| unit.symbol()),
        "values": DomainJson(&variable.domain, all),
        "labels": symbols.iter().map(label).collect::<Vec<_>>(),
        "counts_pieces": variable.domain.unit().is_some() && family.pieces(&variable.name).is_ok(),
    })
}
