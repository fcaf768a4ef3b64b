//! Expressions without what a narrowing has decided. Variables keep their ids.

use rustc_hash::FxHashMap;

use super::nothing;
use crate::checker::evaluate::{Value, strict};
use crate::{
    Datum, DefinitionId, Domain, Expr, Family, Number, Op, Pattern, Quantity, Role, RuleId, ValueId, ValueSet, VarId,
};

/// The values that each variable keeps, and what follows from those alone, without the rules.
#[doc(hidden)]
pub trait Narrowing {
    /// The values that the variable keeps. Without any, it must be able to be absent.
    fn values(&self, variable: VarId) -> &ValueSet;
    /// Whether it can still be absent.
    fn can_be_absent(&self, variable: VarId) -> bool;
    /// The truth value that `expr` always has, if it is a condition and that is known.
    fn truth(&mut self, expr: &Expr) -> Option<bool>;
    /// Whether the rule is known to hold always.
    fn holds(&self, rule: RuleId) -> bool;
}

pub(super) struct Folder<'a> {
    pub(super) family: &'a Family,
    pub(super) narrowing: &'a mut dyn Narrowing,
    /// The attributes that have become definitions.
    pub(super) constants: FxHashMap<VarId, DefinitionId>,
    /// The folded value of each definition so far, and whether it always has one.
    pub(super) definitions: Vec<(Option<Expr>, bool)>,
}

impl Folder<'_> {
    /// The one value of a variable that is always present.
    pub(super) fn fixed(&self, id: VarId) -> Option<ValueId> {
        self.narrowing.values(id).single().filter(|_| !self.narrowing.can_be_absent(id))
    }

    pub(super) fn has_no_pieces(&self, id: VarId) -> bool {
        let variable = self.family.variable(id);
        variable.role == Role::Part
            && self.fixed(id).and_then(|value| variable.domain.value(value)) == Some(Datum::whole(0))
    }

    /// `None` if it never has a value.
    pub(super) fn fold(&mut self, expr: &Expr) -> Option<Expr> {
        if let Some(truth) = self.narrowing.truth(expr) {
            return Some(Expr::truth(truth));
        }
        match expr {
            Expr::Literal(_) | Expr::Parameter(_) | Expr::Timing(_) => Some(expr.clone()),
            Expr::Variable(id) | Expr::Select(id, _) if self.narrowing.values(*id).is_empty() => None,
            Expr::Variable(id) if self.has_no_pieces(*id) => Some(Expr::Literal(Datum::whole(0))),
            Expr::Variable(id) => Some(self.constants.get(id).map_or(expr.clone(), |id| Expr::Definition(*id))),
            Expr::Definition(id) => self.definitions[id.index()].0.as_ref().map(|_| expr.clone()),
            Expr::Present(id) | Expr::Is(id, _) if self.narrowing.values(*id).is_empty() => Some(Expr::truth(false)),
            Expr::Present(id) if !self.narrowing.can_be_absent(*id) => Some(Expr::truth(true)),
            Expr::Is(id, value) => Some(self.fixed(*id).map_or(expr.clone(), |fixed| Expr::truth(fixed == *value))),
            Expr::Present(_) => Some(expr.clone()),
            Expr::In(inner, patterns) => Some(Expr::In(Box::new(self.fold(inner)?), patterns.clone())),
            Expr::Rank(scale, inner) => Some(Expr::Rank(*scale, Box::new(self.fold(inner)?))),
            Expr::Select(id, cases) => match self.fixed(*id) {
                Some(value) => self.fold(&cases[value.index()]),
                None => Some(self.selection(*id, cases)),
            },
            Expr::Apply(op, operands) => self.apply(*op, operands, expr),
        }
    }

    pub(super) fn or_nothing(&mut self, expr: &Expr) -> Expr {
        self.fold(expr).unwrap_or_else(|| nothing(&self.family.type_of(expr)))
    }

    /// The cases of dead values become a live one, so that they depend on nothing of their own.
    pub(super) fn selection(&mut self, id: VarId, cases: &[Expr]) -> Expr {
        let live = self.narrowing.values(id).clone();
        let case = |index| if live.contains(ValueId::at(index)) { index } else { live.hull().start as usize };
        Expr::Select(id, (0..cases.len()).map(|index| self.or_nothing(&cases[case(index)])).collect())
    }

    /// Whether a folded expression surely has a value.
    pub(super) fn is_total(&self, expr: &Expr) -> bool {
        let all = || expr.operands().iter().all(|operand| self.is_total(operand));
        match expr {
            Expr::Variable(id) | Expr::Select(id, _) => !self.narrowing.can_be_absent(*id) && all(),
            Expr::Definition(id) => self.definitions.get(id.index()).is_none_or(|(_, is_total)| *is_total),
            Expr::Apply(Op::Count | Op::Join | Op::AllDifferent, _) => true,
            Expr::Timing(_) => false,
            Expr::Apply(Op::Otherwise, cases) => cases.iter().any(|case| self.is_total(case)),
            Expr::Apply(Op::If, operands) => operands.len() == 3 && all(),
            _ => all(),
        }
    }

    fn apply(&mut self, op: Op, operands: &[Expr], whole: &Expr) -> Option<Expr> {
        match (op, operands) {
            (Op::And | Op::Or | Op::Impossible, _) => {
                let neutral = Expr::truth(op != Op::Or);
                let mut open: Vec<_> =
                    operands.iter().map(|it| self.or_nothing(it)).filter(|it| *it != neutral).collect();
                Some(match (op, open.len()) {
                    (_, 0) => Expr::truth(op == Op::And),
                    (Op::Impossible, 1) => Expr::Apply(Op::Not, open),
                    (_, 1) => open.remove(0),
                    _ => Expr::Apply(op, open),
                })
            }
            (Op::Implies, [premise, conclusion]) => Some(match [premise, conclusion].map(|it| self.or_nothing(it)) {
                [Expr::Literal(Datum::Bool(true)), conclusion] => conclusion,
                [premise, Expr::Literal(Datum::Bool(false))] => Expr::apply(Op::Not, [premise]),
                sides => Expr::apply(op, sides),
            }),
            (Op::Count, _) => Some(Expr::apply(
                op,
                operands.iter().filter_map(|it| self.fold(it)).filter(|it| *it != Expr::truth(false)),
            )),
            (Op::Join, _) => Some(Expr::apply(op, operands.iter().filter_map(|piece| self.fold(piece)))),
            (Op::AllDifferent, _) => {
                let valued: Vec<_> = operands.iter().filter_map(|it| self.fold(it)).collect();
                Some(if valued.len() < 2 { Expr::truth(true) } else { Expr::Apply(op, valued) })
            }
            (Op::Otherwise, [first, second]) => match (self.fold(first), self.fold(second)) {
                (Some(first), Some(second)) if !self.is_total(&first) => Some(Expr::apply(op, [first, second])),
                (first, second) => first.or(second),
            },
            (Op::If, _) => {
                match (self.fold(&operands[0])?, self.fold(&operands[1]), operands.get(2).and_then(|it| self.fold(it)))
                {
                    (Expr::Literal(Datum::Bool(truth)), then, otherwise) => {
                        if truth {
                            then
                        } else {
                            otherwise
                        }
                    }
                    (test, Some(then), otherwise) => Some(Expr::apply(op, [test, then].into_iter().chain(otherwise))),
                    (test, None, otherwise) => Some(Expr::apply(op, [Expr::apply(Op::Not, [test]), otherwise?])),
                }
            }
            _ => {
                let folded = operands.iter().map(|operand| self.fold(operand)).collect::<Option<Vec<_>>>()?;
                Some(self.shortened(op, &folded, whole).unwrap_or(Expr::Apply(op, folded)))
            }
        }
    }

    fn shortened(&self, op: Op, operands: &[Expr], whole: &Expr) -> Option<Expr> {
        let is_zero = |datum: &Datum| matches!(datum, Datum::Number(it) if it.number == Number::ZERO);
        match (op, operands) {
            (Op::Add, _) => {
                let terms = operands.iter().filter(|term| !matches!(term, Expr::Literal(datum) if is_zero(datum)));
                Some(Expr::apply(op, terms.cloned())).filter(|sum| !sum.operands().is_empty())
            }
            // The share of a part that has no pieces.
            (Op::Multiply, [Expr::Literal(count), each]) if is_zero(count) && self.is_total(each) => {
                let unit = self.family.type_of(whole).unit()?.clone();
                Some(Expr::Literal(Datum::Number(Quantity::new(Number::ZERO, unit))))
            }
            (
                Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual,
                [Expr::Rank(scale, a), Expr::Rank(other, b)],
            ) if scale == other => {
                self.without_scale(op, &self.family.variable(*scale).domain, whole.operands(), [a, b])
            }
            _ => None,
        }
    }

    /// A comparison with a known rank as a list, so that the ranking can lose its dead values.
    fn without_scale(&self, op: Op, scale: &Domain, written: &[Expr], folded: [&Expr; 2]) -> Option<Expr> {
        let (side, known) =
            (0..2).find_map(|side| Some((side, scale.find(&self.text(written[side].operands().first()?)?)?)))?;
        let holds = |rank: &u32| {
            let ranks = if side == 0 { [known.0, *rank] } else { [*rank, known.0] };
            strict(op, &ranks.map(|rank| Value::Number(rank.into()))) == Some(Value::Bool(true))
        };
        let patterns = (0..scale.size()).filter(holds).filter_map(|rank| scale.value(ValueId(rank))).map(Pattern::Is);
        Some(Expr::In(Box::new(folded[1 - side].clone()), patterns.collect()))
    }

    /// The value of an unfolded expression that plainly has only one.
    fn text(&self, expr: &Expr) -> Option<Datum> {
        match expr {
            Expr::Literal(datum) => Some(datum.clone()),
            Expr::Variable(id) => self.family.variable(*id).domain.value(self.fixed(*id)?),
            Expr::Select(id, cases) => self.text(&cases[self.fixed(*id)?.index()]),
            Expr::Definition(id) => self.text(&self.family.definitions[id.index()].value),
            _ => None,
        }
    }
}
