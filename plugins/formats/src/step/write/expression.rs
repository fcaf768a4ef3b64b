//! Writes expressions.

use mortise_model::{Expr, Op, Role, VarId, unknown_kind};
use step_express::part21::{Id, Value};

use super::output::Output;
use super::written::Written;
use crate::step::words::Word;

impl Written<'_> {
    pub(super) fn variable(&self, id: VarId) -> Id {
        self.variables[id.index()]
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn expression(&mut self, out: &mut Output, expr: &Expr) -> Id {
        match expr {
            Expr::Literal(datum) => out.datum(datum.clone()),
            Expr::Variable(id) => self.variable(*id),
            Expr::Parameter(id) => self.parameters[id.index()],
            Expr::Definition(id) => self.definitions[id.index()],
            Expr::Present(id) => {
                let subject = self.variable(*id);
                *self.tests.entry(expr.clone()).or_insert_with(|| add!(out, PresenceTest { subject: subject }))
            }
            Expr::Is(id, value) => self.named_values[id.index()].get(value.index()).copied().unwrap_or_else(|| {
                let (subject, domain) = (self.variable(*id), &self.family.variable(*id).domain);
                *self.tests.entry(expr.clone()).or_insert_with(|| {
                    add!(
                        out,
                        ValueTest { subject: subject, tested: domain.value(*value).map(|value| out.datum(value)) }
                    )
                })
            }),
            Expr::In(inner, patterns) => {
                add!(out, MembershipTest { operand: self.expression(out, inner), accepted: out.patterns(patterns) })
            }
            Expr::Rank(scale, inner) => {
                add!(out, ValueRank { scale: self.variable(*scale), operand: self.expression(out, inner) })
            }
            Expr::Select(id, cases) => {
                add!(out, CaseSelection { subject: self.variable(*id), cases: self.expressions(out, cases) })
            }
            Expr::Timing(timing) => self.timing(out, *timing),
            Expr::Apply(op, operands) if self.is_about_instances(expr) => {
                add!(out, SpecificationExpression { operation: op.item(), operand: self.expressions(out, operands) })
            }
            Expr::Apply(op, operands) => {
                add!(out, OperatorApplication { operation: op.item(), operands: self.expressions(out, operands) })
            }
            _ => unknown_kind(),
        }
    }

    pub(super) fn expressions(&mut self, out: &mut Output, exprs: &[Expr]) -> Value<'static> {
        Value::list(exprs.iter().map(|expr| self.expression(out, expr)))
    }

    pub(super) fn optional(&mut self, out: &mut Output, expr: Option<&Expr>) -> Option<Id> {
        expr.map(|expr| self.expression(out, expr))
    }

    fn is_about_instances(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Is(id, _) | Expr::Present(id) => self.family.variable(*id).role == Role::Module,
            Expr::Apply(Op::And | Op::Or | Op::Not, operands) => {
                !operands.is_empty() && operands.iter().all(|operand| self.is_about_instances(operand))
            }
            _ => false,
        }
    }
}
