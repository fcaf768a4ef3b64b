//! Reads rules and tables.

use mortise_model::{Body, Expr, Op, Row, Rule, RuleKind, Table};

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use crate::step::entity::Entity;
use crate::step::words::Influence;

impl Reader<'_, '_> {
    pub(super) fn rule(&mut self, field: Field) -> Read<Rule> {
        let node = field.node()?;
        let implies = |condition, consequence| Body::Condition(Expr::apply(Op::Implies, [condition, consequence]));
        let topic = || node.get("topic").word();
        let (kind, body) = match node.entity() {
            Entity::SpecificationInclusion => {
                let condition = self.expression(node.get("if_condition"))?;
                (RuleKind::Inclusion, implies(condition, self.expression(node.get("included_specification"))?))
            }
            Entity::RequirementInclusion => {
                let relating = self.expression(node.get("id_requirement_relating"))?;
                let related = self.expression(node.get("id_requirement_related"))?;
                match node.get("id_requirement_expression").word()? {
                    Influence::And => (RuleKind::Requirement, implies(relating, related)),
                    Influence::Not => (RuleKind::Requirement, implies(relating, Expr::apply(Op::Not, [related]))),
                }
            }
            Entity::ConditionRule => (topic()?, Body::Condition(self.expression(node.get("condition"))?)),
            Entity::PresenceRule => {
                let variable = self.variable(node.get("subject"))?;
                (topic()?, Body::Presence { variable, when: self.expression(node.get("condition"))? })
            }
            Entity::TableRule => (topic()?, Body::Table(self.table(node)?)),
            _ => return Err(field.misdirected("a list of rules", node)),
        };
        let (text, applies) = (node.get("description").text()?, self.optional(node.get("applies_when"))?);
        let strength = node.optional_link(Entity::SoftRule)?.map(|soft| soft.get("strength").weight()).transpose()?;
        let mut rule = Rule::new(text, body).at(node.place());
        (rule.kind, rule.strength, rule.applies) = (kind, strength, applies);
        Ok(rule)
    }

    fn table(&mut self, node: Node) -> Read<Table> {
        let columns = self.expressions(node.get("columns"))?;
        let rows = node.get("rows").each(|row| {
            let row = row.a(Entity::TableRow)?;
            let cells = row.get("cells").each(|cell| self.values.cell(cell))?;
            if cells.len() != columns.len() {
                return Err(row.get("cells").fault(format!("must be {}, one for each column", columns.len())));
            }
            Ok(Row::new(cells, row.place()))
        })?;
        Ok(Table::new(columns, node.get("allowed").truth()?, rows))
    }
}
