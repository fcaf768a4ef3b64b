//! Tells the tests and rules that are about whether a module or a part is there.

use crate::{Body, Datum, Expr, Family, Op, Role, Rule, VarId};

impl Family {
    /// Whether the module or part `id` has the same instance, pieces and amount wherever the module `parent` is.
    #[doc(hidden)]
    pub fn is_fixed_in(&self, id: VarId, parent: VarId) -> bool {
        let variable = self.variable(id);
        let can_be_zero = variable.role == Role::Part && variable.domain.find(&Datum::whole(0)).is_some();
        let comes_with_parent = |rule: &Rule| match (&rule.body, self.part_presence(rule)) {
            (Body::Presence { variable, when }, _) => *variable == id && self.tested_by(when) == Some(parent),
            (_, Some((part, when, true))) => part == id && self.tested_by(when) == Some(parent),
            _ => false,
        };
        variable.domain.size() == 1 + u32::from(can_be_zero)
            && self.amounts.iter().all(|amount| amount.owner != id || self.reach([&amount.value]).variables.is_empty())
            && (!variable.optional && !can_be_zero || self.rules.iter().any(comes_with_parent))
    }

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
