//! Tells the tests and rules that are about whether a module or a part is there.

use crate::{Body, Datum, Expr, Family, Op, Role, Rule, VarId};

impl Family {
    /// The module or part whose presence `test` is.
    pub(crate) fn tested_by(&self, test: &Expr) -> Option<VarId> {
        match (test, test.operands()) {
            (Expr::Present(id), _) if self.variable(*id).role != Role::Part => Some(*id),
            (Expr::Apply(Op::Greater, _), [Expr::Variable(id), Expr::Literal(zero)]) => {
                Some(*id).filter(|id| self.variable(*id).role == Role::Part && *zero == Datum::whole(0))
            }
            _ => None,
        }
    }

    /// If `rule` says when a part has pieces: the part, the condition, and whether that is also sufficient.
    pub(crate) fn part_presence<'r>(&self, rule: &'r Rule) -> Option<(VarId, &'r Expr, bool)> {
        let Body::Condition(Expr::Apply(op @ (Op::Iff | Op::Implies), sides)) = &rule.body else { return None };
        let part = self.tested_by(&sides[0]).filter(|id| self.variable(*id).role == Role::Part)?;
        let Expr::Apply(Op::Otherwise, cases) = &sides[1] else { return None };
        (cases[1] == Expr::truth(false)).then_some((part, &cases[0], *op == Op::Iff))
    }
}
