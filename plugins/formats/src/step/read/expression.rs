//! Reads expressions.

use mortise_model::{Expr, MAX_DEPTH, Op};

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use crate::step::entity::Entity;

impl Reader<'_, '_> {
    pub(super) fn expression(&mut self, field: Field) -> Read<Expr> {
        let node = field.node()?;
        if let Some(meaning) = self.meanings.get(&node.id()) {
            return Ok(meaning.clone());
        }
        if self.path.contains(&node.id()) {
            return Err(field.fault(format!("leads back to {}: an expression cannot contain itself", node.id())));
        }
        if self.path.len() == MAX_DEPTH {
            return Err(node.fault(format!("this expression nests more than {MAX_DEPTH} levels deep")));
        }
        self.path.push(node.id());
        let expr = self.compose(field, node);
        self.path.pop();
        expr
    }

    pub(super) fn expressions(&mut self, field: Field) -> Read<Vec<Expr>> {
        field.each(|item| self.expression(item))
    }

    pub(super) fn optional(&mut self, field: Field) -> Read<Option<Expr>> {
        field.optional(|field| self.expression(field))
    }

    fn compose(&mut self, field: Field, node: Node) -> Read<Expr> {
        match node.entity() {
            Entity::OperatorApplication => self.application(node, "operands"),
            Entity::SpecificationExpression => match node.get("operation").word()? {
                Op::And | Op::Or | Op::Not => self.application(node, "operand"),
                _ => Err(node.get("operation").fault("must be .AND_OPERATOR., .OR_OPERATOR. or .NOT_OPERATOR.")),
            },
            Entity::MembershipTest => {
                let patterns = node.get("accepted").each(|item| self.values.pattern(item))?;
                Ok(Expr::In(self.expression(node.get("operand"))?.into(), patterns))
            }
            Entity::ValueRank => {
                Ok(Expr::Rank(self.variable(node.get("scale"))?, self.expression(node.get("operand"))?.into()))
            }
            Entity::CaseSelection => {
                Ok(Expr::Select(self.variable(node.get("subject"))?, self.expressions(node.get("cases"))?))
            }
            _ => self.leaf(field, node),
        }
    }

    fn application(&mut self, node: Node, operands: &'static str) -> Read<Expr> {
        let (op, operands): (Op, _) = (node.get("operation").word()?, self.expressions(node.get(operands))?);
        if !op.arity().contains(&operands.len()) {
            return Err(node.fault(format!("`{}` cannot take {} operands", op.name(), operands.len())));
        }
        Ok(Expr::Apply(op, operands))
    }

    fn leaf(&mut self, field: Field, node: Node) -> Read<Expr> {
        match node.entity() {
            Entity::PresenceTest => self.variable(node.get("subject")).map(Expr::Present),
            Entity::ValueTest => {
                let (subject, tested) = (self.variable(node.get("subject"))?, node.get("tested"));
                let (datum, variable) =
                    (self.values.datum(tested, tested.node()?, "a single value")?, &self.variables[subject.index()]);
                let stray = || tested.fault(format!("is {datum}, which is no value of `{}`", variable.name));
                let test = Expr::Is(subject, variable.domain.find(&datum).ok_or_else(stray)?);
                Ok(self.meanings.entry(node.id()).or_insert(test).clone())
            }
            Entity::ActivityTime | Entity::Makespan | Entity::TemporalRelation | Entity::ResourceSufficiency => {
                self.timing(node).map(Expr::Timing)
            }
            Entity::Property | Entity::ComputedProperty => {
                Err(field
                    .fault(format!("uses the property {} before the family's list of properties has it", node.id())))
            }
            _ => self.values.datum(field, node, "an expression of this family").map(Expr::Literal),
        }
    }
}
