//! Writes rules and tables.

use mortise_model::{Body, Cell, Expr, Op, Pattern, Rule, RuleKind, Table, unknown_kind};
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use super::output::{Fields, Output};
use super::written::Written;
use crate::step::entity::Entity;
use crate::step::implied::implication;
use crate::step::words::{Influence, Word};

impl Written<'_> {
    pub(super) fn rule(&mut self, out: &mut Output, rule: &Rule) -> Id {
        let applies = self.optional(out, rule.applies.as_ref());
        let (entity, own) = match (rule.kind, implication(rule)) {
            (RuleKind::Inclusion, Some((condition, included))) => {
                let [condition, included] = [condition, included].map(|side| self.expression(out, side).into());
                (
                    Entity::SpecificationInclusion,
                    vec![("if_condition", condition), ("included_specification", included)],
                )
            }
            (RuleKind::Requirement, Some((relating, related))) => {
                (Entity::RequirementInclusion, self.requirement_inclusion(out, relating, related))
            }
            (kind, _) => {
                let (entity, mut own) = self.body(out, &rule.body);
                own.push(("topic", kind.item()));
                (entity, own)
            }
        };
        let id = add!(out, (entity) { description: rule.text.as_str(), applies_when: applies } with own);
        if let Some(strength) = rule.strength {
            add!(out, SoftRule { subject: id, strength: i64::from(strength) });
        }
        id
    }

    fn requirement_inclusion(&mut self, out: &mut Output, relating: &Expr, related: &Expr) -> Fields<'static> {
        let (influence, related) = match related {
            Expr::Apply(Op::Not, excluded) => (Influence::Not, &excluded[0]),
            included => (Influence::And, included),
        };
        vec![
            ("id_requirement_relating", self.expression(out, relating).into()),
            ("id_requirement_related", self.expression(out, related).into()),
            ("id_requirement_expression", influence.item()),
        ]
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn body(&mut self, out: &mut Output, body: &Body) -> (Entity, Fields<'static>) {
        match body {
            Body::Condition(expr) => (Entity::ConditionRule, vec![("condition", self.expression(out, expr).into())]),
            Body::Presence { variable, when } => {
                let (subject, condition) = (self.variable(*variable), self.expression(out, when));
                (Entity::PresenceRule, vec![("subject", subject.into()), ("condition", condition.into())])
            }
            Body::Table(table) => {
                let columns = ("columns", self.expressions(out, &table.columns));
                (Entity::TableRule, vec![("allowed", table.allowed.into()), columns, ("rows", rows(out, table))])
            }
            _ => unknown_kind(),
        }
    }
}

fn rows(out: &mut Output, table: &Table) -> Value<'static> {
    let mut alternatives: FxHashMap<&[Pattern], Id> = FxHashMap::default();
    Value::list(table.rows.iter().map(|row| {
        let cells = Value::list(row.cells.iter().map(|cell| match cell {
            Cell::Any => out.singleton(Entity::AnyValue),
            Cell::Of(patterns) => *alternatives.entry(patterns).or_insert_with(|| match &**patterns {
                [only] => out.pattern(only),
                several => add!(out, ValueAlternatives { accepted: out.patterns(several) }),
            }),
        }));
        add!(out, TableRow { cells: cells })
    }))
}
