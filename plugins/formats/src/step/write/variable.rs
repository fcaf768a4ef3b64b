//! Writes variables and their domains.

use mortise_model::{
    Diagnostic, Domain, Quantity, Role, Source, Steps, Symbol, Unit, ValueId, VarId, Variable, unknown_kind,
};
use step_express::part21::{Id, Value};

use super::output::{Fields, Output, texts};
use super::written::Written;
use crate::step::entity::Entity;
use crate::step::implied;
use crate::step::words::Word;

impl Written<'_> {
    pub(super) fn write_variables(&mut self, out: &mut Output) -> Result<(), Diagnostic> {
        let packages = implied::packages(self.family);
        for id in self.family.variable_ids() {
            let variable = self.family.variable(id);
            let named = named_values(out, variable, |value| packages.contains(&(id, value)));
            self.variables.push(write_variable(out, variable, &named)?);
            self.named_values.push(named);
        }
        Ok(())
    }

    pub(super) fn write_defaults(&mut self, out: &mut Output) {
        for (index, variable) in self.family.variables.iter().enumerate() {
            if let Some(preferred) = self.optional(out, variable.default.as_ref()) {
                add!(out, DefaultValue { subject: self.variable(VarId::at(index)), preferred: preferred });
            }
        }
    }
}

fn named_values(out: &mut Output, variable: &Variable, is_package: impl Fn(ValueId) -> bool) -> Vec<Id> {
    let Domain::Symbols { symbols, .. } = &variable.domain else { return Vec::new() };
    let write = |(index, Symbol { name, title, aliases, .. }): (usize, &Symbol)| {
        let package = (variable.role == Role::Module).then(|| ("package", is_package(ValueId::at(index)).into()));
        let entity = if package.is_some() { Entity::Specification } else { Entity::Symbol };
        add!(out, (entity) { id: &**name, name: title.as_deref(), aliases: texts(aliases) } with package)
    };
    symbols.iter().enumerate().map(write).collect()
}

#[warn(clippy::wildcard_enum_match_arm)]
fn write_variable(out: &mut Output, variable: &Variable, named: &[Id]) -> Result<Id, Diagnostic> {
    let Variable { name, title, aliases, role, domain, optional, place, .. } = variable;
    let named = Value::list(named.iter().copied());
    let (entity, own): (_, Fields) = match (role, domain) {
        (Role::Module, Domain::Symbols { ordered, .. }) => {
            let exclusive = ("implicit_exclusive_condition", true.into());
            (Entity::SpecificationCategory, vec![exclusive, ("instances", named), ("ranked", (*ordered).into())])
        }
        (Role::Module, _) => return Err(place.fault(format!("module `{name}` has no named instances to publish"))),
        (Role::Requirement { sources, limit }, _) => {
            let sources = ("sources", Value::list(sources.iter().map(|source| write_source(out, source))));
            let limit = ("stated_as", limit.map(Word::item).into());
            (Entity::Requirement, vec![allowed_values(out, domain, named), sources, limit])
        }
        (Role::Attribute, _) => (Entity::ProductAttribute, vec![allowed_values(out, domain, named)]),
        (Role::Part, _) => (Entity::CountedPart, vec![allowed_values(out, domain, named)]),
        _ => unknown_kind(),
    };
    let (name, title, aliases) = (name.as_str(), title.as_deref(), texts(aliases));
    Ok(add!(out, (entity) { id: name, name: title, aliases: aliases, may_be_absent: *optional } with own))
}

#[warn(clippy::wildcard_enum_match_arm)]
fn write_source(out: &mut Output, source: &Source) -> Id {
    match source {
        Source::Element(fact) => add!(out, ElementFact { fact: fact.item() }),
        Source::Property { set, name } => add!(out, IfcProperty { set_name: &**set, property_name: &**name }),
        Source::Scaled(basis, factor) => {
            add!(out, ScaledSource { basis: write_source(out, basis), factor: out.quantity(factor.clone()) })
        }
        Source::Context(context, fact) => add!(out, ContextFact { about: context.item(), fact: fact.item() }),
        Source::ContextProperty { context, set, name } => {
            add!(out, ContextProperty { about: context.item(), set_name: &**set, property_name: &**name })
        }
        _ => unknown_kind(),
    }
}

fn allowed_values(out: &mut Output, domain: &Domain, named: Value) -> (&'static str, Value<'static>) {
    let id = match domain {
        Domain::Bool => out.singleton(Entity::BooleanDomain),
        Domain::Symbols { ordered, .. } => add!(out, SymbolDomain { symbols: named, ranked: *ordered }),
        Domain::Numbers { ranges, unit } => {
            add!(out, NumberDomain { numbers: Value::list(ranges.iter().map(|steps| write_steps(out, steps, unit))) })
        }
    };
    ("allowed_values", id.into())
}

fn write_steps(out: &mut Output, steps: &Steps, unit: &Unit) -> Id {
    if steps.count() == 1 {
        return out.quantity(Quantity::new(steps.first(), unit.clone()));
    }
    let (from, to, step) = (steps.first().to_exact(), steps.last().to_exact(), steps.step().to_exact());
    add!(out, SteppedRange { unit_component: out.unit_component(unit), lower_limit: from, upper_limit: to, step: step })
}
