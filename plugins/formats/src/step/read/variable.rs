//! Reads variables and their domains.

use mortise_model::{Context, Datum, Domain, Expr, Role, Source, Steps, Symbol, Unit, ValueId, VarId, Variable};

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use super::value::number;
use crate::step::entity::Entity;

impl<'a> Reader<'a, '_> {
    /// Adds the next variable, as yet without its default.
    pub(super) fn add_variable(&mut self, field: Field<'a>) -> Read {
        let (node, id) = (field.node()?, VarId::at(self.variables.len()));
        let role = match node.entity() {
            Entity::Requirement => Role::Requirement {
                sources: node.get("sources").each(|source| self.source(source))?,
                limit: node.get("stated_as").optional(Field::word)?,
            },
            Entity::ProductAttribute => Role::Attribute,
            Entity::SpecificationCategory => Role::Module,
            Entity::CountedPart => Role::Part,
            _ => return Err(field.misdirected("a list of variables", node)),
        };
        self.declare(field, node, Expr::Variable(id))?;
        let domain = if role == Role::Module {
            node.get("implicit_exclusive_condition").expect_true()?;
            self.symbols(id, node, "instances", Entity::Specification)?
        } else {
            self.domain(id, node.get("allowed_values"))?
        };
        let (name, title, aliases) = names(node)?;
        let optional = node.get("may_be_absent").truth()?;
        let mut variable = Variable::new(name, role, domain).at(node.place());
        (variable.title, variable.aliases, variable.optional) = (title, aliases, optional);
        self.variables.push(variable);
        self.variable_nodes.push(node);
        Ok(())
    }

    fn source(&mut self, field: Field) -> Read<Source> {
        let node = field.node()?;
        if node.entity() != Entity::ScaledSource {
            return plain_source(field);
        }
        let factor = self.values.quantity(node.get("factor").a(Entity::NumericalValue)?, "value_component")?;
        Ok(Source::Scaled(Box::new(plain_source(node.get("basis"))?), factor))
    }

    pub(super) fn add_defaults(&mut self) -> Read {
        for index in 0..self.variables.len() {
            if let Some(default) = self.variable_nodes[index].optional_link(Entity::DefaultValue)? {
                self.variables[index].default = Some(self.expression(default.get("preferred"))?);
            }
        }
        Ok(())
    }

    fn domain(&mut self, id: VarId, field: Field<'a>) -> Read<Domain> {
        let node = field.node()?;
        match node.entity() {
            Entity::BooleanDomain => Ok(Domain::Bool),
            Entity::SymbolDomain => self.symbols(id, node, "symbols", Entity::Symbol),
            Entity::NumberDomain => {
                let list = node.get("numbers");
                let (ranges, units): (_, Vec<_>) = list.each(|item| self.steps(item))?.into_iter().unzip();
                let unit = units.first().filter(|first| units.iter().all(|unit| unit == *first));
                let unit = unit.ok_or_else(|| list.fault("must be one number or more, all in the same unit"))?;
                Ok(Domain::Numbers { ranges, unit: unit.clone() })
            }
            _ => Err(field.misdirected("a value domain", node)),
        }
    }

    fn symbols(&mut self, id: VarId, owner: Node<'a>, list: &'static str, entity: Entity) -> Read<Domain> {
        let mut symbols = Vec::new();
        owner.get(list).each(|item| {
            let (node, value) = (item.a(entity)?, ValueId::at(symbols.len()));
            self.declare(item, node, Expr::Is(id, value))?;
            self.instances.extend((entity == Entity::Specification).then_some((id, value, node)));
            let (name, title, aliases) = names(node)?;
            let mut symbol = Symbol::new(&name);
            (symbol.title, symbol.aliases) = (title, aliases);
            symbols.push(symbol);
            Ok(())
        })?;
        Ok(Domain::Symbols { symbols, ordered: owner.get("ranked").truth()? })
    }

    fn steps(&mut self, field: Field) -> Read<(Steps, Unit)> {
        let node = field.node()?;
        if node.entity() == Entity::SteppedRange {
            let from = self.values.quantity(node, "lower_limit")?;
            let steps = Steps::new(from.number, number(node.get("upper_limit"))?, number(node.get("step"))?);
            return Ok((steps.map_err(|cause| node.fault(cause))?, from.unit));
        }
        match self.values.datum(field, node, "a list of numbers and stepped ranges")? {
            Datum::Number(single) => Ok((Steps::single(single.number), single.unit)),
            _ => Err(field.misdirected("a list of numbers and stepped ranges", node)),
        }
    }
}

fn names(node: Node) -> Read<(String, Option<String>, Vec<String>)> {
    Ok((node.get("id").text()?, node.get("name").optional(Field::text)?, node.get("aliases").each(Field::text)?))
}

fn plain_source(field: Field) -> Read<Source> {
    let node = field.node()?;
    match node.entity() {
        Entity::ElementFact => node.get("fact").word().map(Source::Element),
        Entity::IfcProperty => {
            Ok(Source::Property { set: node.get("set_name").text()?, name: node.get("property_name").text()? })
        }
        Entity::ContextFact => {
            let (context, fact): (Context, _) = (node.get("about").word()?, node.get("fact").word()?);
            let foreign = || node.get("fact").fault(format!("is not a fact about `{}`", context.name()));
            context.facts().contains(&fact).then_some(Source::Context(context, fact)).ok_or_else(foreign)
        }
        Entity::ContextProperty => {
            let (set, name) = (node.get("set_name").text()?, node.get("property_name").text()?);
            let context = Some(node.get("about").word::<Context>()?).filter(|context| context.has_properties());
            let context = context.ok_or_else(|| node.get("about").fault("must be something that has properties"))?;
            Ok(Source::ContextProperty { context, set, name })
        }
        _ => Err(field.misdirected("a list of requirement sources", node)),
    }
}
