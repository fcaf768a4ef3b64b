//! Compiles rules to negation normal form over comparisons, each with an expression tape for interval propagation.
//!
//! Partial evaluation turns what reads no free item into a constant. What intervals cannot follow becomes "unknown",
//! which prunes nothing and is left to the checker.

use std::rc::Rc;

use mortise_model::{
    Body, Cell, Datum, DefinitionId, Expr, Family, Item, Op, Pattern, Quantity, Rule, Table, Valuation, unknown_kind,
};
use rustc_hash::FxHashMap;

use super::logic::tape::{Node, Tape};
use super::logic::{Comparison, Junction, Logic, Test};

/// Definitions that each test the one before twice would double the work at each level.
const MOST_STEPS: usize = 50_000;

/// Why a number has no place on a tape.
#[derive(Clone, Copy)]
enum Gap {
    NoValue,
    Opaque,
}

pub(super) struct Compiler<'a> {
    family: &'a Family,
    valuation: Valuation<'a>,
    /// The items that can still vary, each with its position in a cell if it is a number.
    open: &'a FxHashMap<Item, Option<usize>>,
    are_open: FxHashMap<DefinitionId, bool>,
    steps: usize,
}

#[derive(Default)]
struct Draft {
    tape: Tape,
    definitions: FxHashMap<DefinitionId, Result<usize, Gap>>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(family: &'a Family, valuation: Valuation<'a>, open: &'a FxHashMap<Item, Option<usize>>) -> Self {
        Self { family, valuation, open, are_open: FxHashMap::default(), steps: 0 }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn rule(&mut self, rule: &Rule) -> Logic {
        self.steps = 0;
        let is_subject_open =
            matches!(rule.body, Body::Presence { variable, .. } if self.open.contains_key(&Item::Variable(variable)));
        if !is_subject_open && !rule.expressions().any(|expr| self.is_open(expr)) {
            return Logic::Known(self.valuation.holds(rule).ok());
        }
        let fails = match &rule.body {
            _ if is_subject_open || rule.is_timed() => Logic::Known(None),
            Body::Condition(condition) => self.is(condition, false),
            Body::Table(table) => self.table_fails(table),
            Body::Presence { variable, when } => {
                match (self.valuation.truth(&Expr::Present(*variable)), self.is(when, true)) {
                    (Ok(Some(true)), wanted) => wanted.negated(),
                    (_, wanted) => wanted,
                }
            }
            _ => unknown_kind(),
        };
        let applies = rule.applies.as_ref().map(|applies| self.is(applies, true));
        Logic::join(Junction::All, applies.into_iter().chain([fails])).negated()
    }

    fn is_open(&mut self, expr: &Expr) -> bool {
        let is_own_open = match expr {
            Expr::Variable(id) | Expr::Present(id) | Expr::Is(id, _) | Expr::Select(id, _) => {
                self.open.contains_key(&Item::Variable(*id))
            }
            Expr::Parameter(id) => self.open.contains_key(&Item::Parameter(*id)),
            Expr::Definition(id) => self.are_open.get(id).copied().unwrap_or_else(|| {
                let is_open = self.is_open(&self.family.definitions[id.index()].value);
                *self.are_open.entry(*id).or_insert(is_open)
            }),
            _ => false,
        };
        is_own_open || expr.operands().iter().any(|operand| self.is_open(operand))
    }

    fn table_fails(&mut self, table: &Table) -> Logic {
        let rows = table.rows.iter().map(|row| {
            let cells = row.cells.iter().zip(&table.columns).filter_map(|(cell, column)| match cell {
                Cell::Any => None,
                Cell::Of(patterns) => Some(self.is(&Expr::In(column.clone().into(), patterns.to_vec()), true)),
            });
            Logic::join(Junction::All, cells.collect::<Vec<_>>())
        });
        let listed = Logic::join(Junction::Any, rows.collect::<Vec<_>>());
        let valued = table.columns.iter().map(|column| self.is(&Expr::In(column.clone().into(), Vec::new()), false));
        Logic::join(Junction::All, valued.chain([if table.allowed { listed.negated() } else { listed }]))
    }

    /// That a condition has a value, and that is `wanted`.
    fn is(&mut self, expr: &Expr, wanted: bool) -> Logic {
        self.steps += 1;
        if !self.is_open(expr) {
            return Logic::Known(self.valuation.truth(expr).ok().map(|truth| truth == Some(wanted)));
        }
        let mut each = |junction: Junction, parts: &[(&Expr, bool)]| {
            Logic::join(junction, parts.iter().map(|(it, truth)| self.is(it, *truth)))
        };
        let alike = |truth: bool| Vec::from_iter(expr.operands().iter().map(|operand| (operand, truth)));
        match (expr, expr.operands()) {
            (Expr::Apply(Op::Not | Op::Impossible, _), _) => each(Junction::Any.for_truth(wanted), &alike(!wanted)),
            (Expr::Apply(Op::And, _), _) => each(Junction::All.for_truth(wanted), &alike(wanted)),
            (Expr::Apply(Op::Or, _), _) => each(Junction::Any.for_truth(wanted), &alike(wanted)),
            (Expr::Apply(Op::Implies, _), [a, b]) => {
                each(Junction::Any.for_truth(wanted), &[(a, !wanted), (b, wanted)])
            }
            _ if self.steps > MOST_STEPS => Logic::Known(None),
            (Expr::Apply(op @ (Op::Iff | Op::Xor), _), [a, b]) => {
                let agree = wanted == (*op == Op::Iff);
                let case = |first| Logic::join(Junction::All, [self.is(a, first), self.is(b, first == agree)]);
                Logic::join(Junction::Any, [true, false].map(case))
            }
            (Expr::Apply(Op::If, _), [test, branches @ ..]) => {
                let each = branches
                    .iter()
                    .zip([true, false])
                    .map(|(it, truth)| Logic::join(Junction::All, [self.is(test, truth), self.is(it, wanted)]));
                Logic::join(Junction::Any, each)
            }
            (Expr::Apply(Op::Otherwise, _), [a, b]) => {
                let fallback = Logic::join(Junction::All, [self.is(a, !wanted).negated(), self.is(b, wanted)]);
                Logic::join(Junction::Any, [self.is(a, wanted), fallback])
            }
            (Expr::Apply(op, _), [a, b]) => self.comparison(*op, [a, b], wanted),
            (Expr::Definition(id), _) => self.is(&self.family.definitions[id.index()].value, wanted),
            (Expr::In(inner, patterns), _) => self.membership(inner, patterns, wanted),
            _ => Logic::Known(None),
        }
    }

    fn membership(&mut self, inner: &Expr, patterns: &[Pattern], wanted: bool) -> Logic {
        if let Err(gap) = self.number(inner, &mut Draft::default()) {
            return Logic::Known(matches!(gap, Gap::NoValue).then_some(false));
        }
        let test = |op, end: &Quantity| Expr::apply(op, [inner.clone(), Expr::Literal(Datum::Number(end.clone()))]);
        let each = patterns.iter().map(|pattern| match pattern {
            // As one term, a sum gets the tolerance that the checker gives it here.
            Pattern::Is(value) => {
                Expr::apply(Op::Equal, [Expr::apply(Op::Max, [inner.clone()]), Expr::Literal(value.clone())])
            }
            Pattern::Between(from, to) => Expr::apply(
                Op::And,
                from.iter().map(|it| test(Op::GreaterOrEqual, it)).chain(to.iter().map(|it| test(Op::LessOrEqual, it))),
            ),
        });
        self.is(&Expr::apply(Op::Or, each), wanted)
    }

    fn comparison(&mut self, op: Op, [a, b]: [&Expr; 2], wanted: bool) -> Logic {
        let share = if self.family.is_exact([a, b]) { 0.0 } else { self.family.relative_tolerance() };
        let (test, sides) = match op {
            Op::LessOrEqual => (Test::AtMost, [a, b]),
            Op::Less => (Test::Below, [a, b]),
            Op::GreaterOrEqual => (Test::AtMost, [b, a]),
            Op::Greater => (Test::Below, [b, a]),
            Op::Equal => (Test::Equal(share), [a, b]),
            Op::NotEqual => (Test::Unequal(share), [a, b]),
            _ => return Logic::Known(None),
        };
        let mut draft = Draft::default();
        let mut terms = Vec::new();
        let mut sum = |side: &Expr| {
            let own = self.numbers(side.addends(), &mut draft)?;
            terms.extend(&own);
            Ok(draft.fold(&own, Node::Add))
        };
        match sum(sides[0]).and_then(|left| Ok((left, sum(sides[1])?))) {
            Ok((left, right)) => {
                let right = draft.tape.push(Node::Negate(right));
                draft.tape.push(Node::Add(left, right));
                Logic::Is(Rc::new(Comparison { tape: draft.tape, terms, test }), wanted)
            }
            Err(gap) => Logic::Known(matches!(gap, Gap::NoValue).then_some(false)),
        }
    }

    fn numbers(&mut self, exprs: &[Expr], draft: &mut Draft) -> Result<Vec<usize>, Gap> {
        exprs.iter().map(|expr| self.number(expr, draft)).collect()
    }

    fn constant(&self, expr: &Expr) -> Result<f64, Gap> {
        self.valuation.real(expr).map_err(|_| Gap::Opaque)?.ok_or(Gap::NoValue)
    }

    fn number(&mut self, expr: &Expr, draft: &mut Draft) -> Result<usize, Gap> {
        let unknown = |item| self.open.get(&item).copied().flatten().map(Node::Unknown).ok_or(Gap::Opaque);
        let node = match expr {
            Expr::Variable(id) if self.open.contains_key(&Item::Variable(*id)) => unknown(Item::Variable(*id))?,
            Expr::Parameter(id) if self.open.contains_key(&Item::Parameter(*id)) => unknown(Item::Parameter(*id))?,
            _ if !self.is_open(expr) => Node::Constant(self.constant(expr)?),
            Expr::Definition(id) => {
                let known = draft.definitions.get(id).copied();
                let at = known.unwrap_or_else(|| self.number(&self.family.definitions[id.index()].value, draft));
                return *draft.definitions.entry(*id).or_insert(at);
            }
            Expr::Select(id, cases) if !self.open.contains_key(&Item::Variable(*id)) => {
                let is_chosen = |at: &usize| {
                    self.valuation.truth(&Expr::Is(*id, mortise_model::ValueId::at(*at))) == Ok(Some(true))
                };
                return self.number(&cases[(0..cases.len()).find(is_chosen).ok_or(Gap::NoValue)?], draft);
            }
            Expr::Apply(op, operands) => return self.apply(*op, operands, draft),
            _ => return Err(Gap::Opaque),
        };
        Ok(draft.tape.push(node))
    }

    fn apply(&mut self, op: Op, operands: &[Expr], draft: &mut Draft) -> Result<usize, Gap> {
        match op {
            Op::If => return self.choice(operands, draft),
            Op::Otherwise => {
                return match self.number(&operands[0], draft) {
                    Err(Gap::NoValue) => self.number(&operands[1], draft),
                    first => first,
                };
            }
            Op::Interpolate if !operands[1..].iter().any(|it| self.is_open(it)) => {
                let points = operands[1..].chunks(2).map(|it| Ok([self.constant(&it[0])?, self.constant(&it[1])?]));
                let points = points.collect::<Result<_, _>>()?;
                let x = self.number(&operands[0], draft)?;
                return Ok(draft.tape.push(Node::Curve(x, points)));
            }
            Op::Count | Op::Join | Op::Modulo | Op::Interpolate => return Err(Gap::Opaque),
            _ => {}
        }
        let mut all = self.numbers(operands, draft)?;
        // The least is minus the greatest of the negatives, and likewise for rounding up.
        let is_mirrored = matches!(op, Op::Min | Op::Ceil);
        if is_mirrored {
            for at in &mut all {
                *at = draft.tape.push(Node::Negate(*at));
            }
        }
        let at = match op {
            Op::Add => draft.fold(&all, Node::Add),
            Op::Min | Op::Max => draft.fold(&all, Node::Max),
            Op::Multiply if all[0] == all[1] || operands[0] == operands[1] => {
                let two = draft.tape.push(Node::Constant(2.0));
                draft.tape.push(Node::Power(all[0], two))
            }
            Op::Multiply => draft.fold(&all, Node::Multiply),
            Op::Divide => draft.fold(&all, Node::Divide),
            Op::Power => draft.fold(&all, Node::Power),
            Op::Negate => draft.tape.push(Node::Negate(all[0])),
            Op::Abs => draft.tape.push(Node::Abs(all[0])),
            Op::Exp => draft.tape.push(Node::Exp(all[0])),
            Op::Log => draft.tape.push(Node::Log(all[0])),
            Op::Floor | Op::Ceil => draft.tape.push(Node::Floor(all[0])),
            Op::Round => {
                let half = draft.tape.push(Node::Constant(0.5));
                let raised = draft.tape.push(Node::Add(all[0], half));
                draft.tape.push(Node::Floor(raised))
            }
            _ => return Err(Gap::Opaque),
        };
        Ok(if is_mirrored { draft.tape.push(Node::Negate(at)) } else { at })
    }

    fn choice(&mut self, operands: &[Expr], draft: &mut Draft) -> Result<usize, Gap> {
        let (yes, no) = (self.is(&operands[0], true), self.is(&operands[0], false));
        match (&yes, &no, &operands[1..]) {
            (Logic::Known(Some(true)), _, [then, ..]) | (_, Logic::Known(Some(true)), [_, then]) => {
                self.number(then, draft)
            }
            (Logic::Known(Some(false)), Logic::Known(Some(_)), _) => Err(Gap::NoValue),
            // A test that is one comparison always has a value.
            (Logic::Is(..), Logic::Is(..), branches @ [_, _]) => {
                let branches = self.numbers(branches, draft).map_err(|_| Gap::Opaque)?;
                Ok(draft.tape.push(Node::If(yes, branches[0], branches[1])))
            }
            _ => Err(Gap::Opaque),
        }
    }
}

impl Draft {
    fn fold(&mut self, operands: &[usize], node: fn(usize, usize) -> Node) -> usize {
        operands[1..].iter().fold(operands[0], |left, right| self.tape.push(node(left, *right)))
    }
}
