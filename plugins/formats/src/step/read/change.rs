//! Reads real-valued parameters, and what changes cost.

use mortise_model::{Effort, Expr, Number, Parameter, ParameterId};

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use super::value::number;
use crate::step::entity::Entity;

#[derive(Default)]
pub(super) struct ChangeModel {
    pub(super) parameters: Vec<Parameter>,
    pub(super) efforts: Vec<Effort>,
    pub(super) tolerance: Option<Number>,
}

impl Reader<'_, '_> {
    pub(super) fn change_model(&mut self, general_variant: Node) -> Read<ChangeModel> {
        let Some(node) = general_variant.optional_link(Entity::ChangeModel)? else { return Ok(ChangeModel::default()) };
        let mut ids = (0..).map(ParameterId).map(Expr::Parameter);
        let parameters = node.get("parameters").each(|field| {
            let node = field.a(Entity::RealParameter)?;
            ids.next().into_iter().try_for_each(|meaning| self.declare(field, node, meaning))?;
            self.parameter(node)
        })?;
        let efforts = node.get("efforts").each(|field| self.effort(field.a(Entity::ChangeEffort)?))?;
        Ok(ChangeModel { parameters, efforts, tolerance: node.get("tolerance").optional(number)? })
    }

    fn parameter(&mut self, node: Node) -> Read<Parameter> {
        let bounds = node.get("bounds").a(Entity::ValueRange)?;
        let (least, most) = (self.values.quantity(bounds, "lower_limit")?, number(bounds.get("upper_limit"))?);
        let (name, title) = (node.get("id").text()?, node.get("name").optional(Field::text)?);
        let mut parameter = Parameter::new(name, [least.number, most], least.unit, node.place());
        parameter.title = title;
        Ok(parameter)
    }

    fn effort(&self, node: Node) -> Read<Effort> {
        let subject = node.get("subject").node()?;
        if !matches!(self.meanings.get(&subject.id()), Some(Expr::Variable(_) | Expr::Parameter(_))) {
            return Err(node.get("subject").misdirected("a variable or parameter of this family", subject));
        }
        Ok(Effort::new(subject.get("id").text()?, node.get("cost").optional(Field::weight)?))
    }
}
