//! Hides a private cost in a formula with too many cases, by multiplying it out with its markup.
//!
//! `cost * markup * width * height` becomes `rate * width * height`, with one rate for each instance. That rate is what
//! any buyer can work out from two prices, and it gives away neither of its factors.

use std::cell::Cell;

use crate::{Datum, Expr, Family, Number, Op, Unit, ValueId, VarId};

/// How many terms a formula may have once its private definitions are written out.
const MOST_TERMS: usize = 20_000;

/// The most combinations of values that a factor of a rate may depend on.
const MOST_COMBINATIONS: u64 = 1000;

#[derive(Clone, Copy)]
struct Merger<'a> {
    family: &'a Family,
    given: Option<(VarId, ValueId)>,
    /// Within a private definition, the plain numbers are secrets too.
    is_inside: bool,
    room: &'a Cell<usize>,
}

impl Family {
    /// A number that equals `expr` and reads nothing private, if no private value has to stand in it alone.
    pub(super) fn with_merged_rates(&self, expr: &Expr, given: Option<(VarId, ValueId)>) -> Option<Expr> {
        let unit = self.type_of(expr).unit()?.clone();
        let merged =
            Merger { family: self, given, is_inside: false, room: &Cell::new(MOST_TERMS) }.scaled(expr, &[])?;
        // A sum is shown in the unit of its first term.
        let zero = Expr::Literal(Datum::Number(crate::Quantity::new(Number::ZERO, unit.clone())));
        Some(if self.type_of(&merged).unit() == Some(&unit) { merged } else { Expr::apply(Op::Add, [zero, merged]) })
    }
}

impl Merger<'_> {
    /// `expr` times the `factors` that have been taken out of the products around it.
    fn scaled(self, expr: &Expr, factors: &[Expr]) -> Option<Expr> {
        self.room.set(self.room.get().checked_sub(1)?);
        let hides = self.is_inside || factors.iter().any(|factor| self.is_secret(factor));
        if !hides && !self.is_secret(expr) {
            return Some(product(factors.iter().cloned().chain([expr.clone()])));
        }
        if self.has_few_cases(expr) {
            // Alone, a share of the cost would stand there as it is.
            let is_sum = matches!(expr, Expr::Apply(Op::Add, _));
            let is_alone = factors.is_empty() && (self.is_inside || is_sum || self.family.reveals(expr));
            return if is_alone { None } else { self.in_cases(product(factors.iter().cloned().chain([expr.clone()]))) };
        }
        let with = |factor: Expr| [factors, &[factor]].concat();
        let each = |operands: &[Expr]| operands.iter().map(|it| self.scaled(it, factors)).collect::<Option<Vec<_>>>();
        match (expr, expr.operands()) {
            (Expr::Definition(id), _) if self.family.is_secret(*id) => {
                let definition = &self.family.definitions[id.index()];
                let is_inside = self.is_inside || self.family.is_private(&definition.name);
                Self { is_inside, ..self }.scaled(&definition.value, factors)
            }
            (Expr::Select(id, _), cases) if !self.family.is_private(&self.family.variable(*id).name) => {
                Some(Expr::Select(*id, each(cases)?))
            }
            (Expr::Apply(op @ (Op::Add | Op::Negate | Op::Otherwise), _), terms) => {
                Some(Expr::Apply(*op, each(terms)?))
            }
            (Expr::Apply(Op::If, _), [test, results @ ..]) => {
                Some(Expr::apply(Op::If, [self.in_cases(test.clone())?].into_iter().chain(each(results)?)))
            }
            (Expr::Apply(Op::Multiply, _), [a, b]) => {
                let mut sides = [(a, b), (b, a)].into_iter();
                if let Some((rest, factor)) = sides.clone().find(|(_, factor)| self.merges(factor, hides)) {
                    return self.scaled(rest, &with(factor.clone()));
                }
                let (rest, open) = sides.find(|(_, open)| self.is_open(open))?;
                Some(product([self.scaled(rest, factors)?, open.clone()]))
            }
            (Expr::Apply(Op::Divide, _), [rest, divisor]) if self.merges(divisor, hides) => {
                self.scaled(rest, &with(Expr::apply(Op::Divide, [Expr::Literal(Datum::whole(1)), divisor.clone()])))
            }
            (Expr::Apply(Op::Divide, _), [rest, divisor]) if self.is_open(divisor) => {
                Some(Expr::apply(Op::Divide, [self.scaled(rest, factors)?, divisor.clone()]))
            }
            _ => self.unmerged(expr, factors),
        }
    }

    /// What no factor can enter, such as rounding.
    fn unmerged(self, expr: &Expr, factors: &[Expr]) -> Option<Expr> {
        let inner = match expr {
            _ if self.is_open(expr) => expr.clone(),
            Expr::Apply(op @ (Op::Round | Op::Floor | Op::Ceil | Op::Min | Op::Max | Op::Abs), operands) => {
                Expr::Apply(*op, operands.iter().map(|it| self.scaled(it, &[])).collect::<Option<_>>()?)
            }
            _ => return None,
        };
        match factors {
            [] => Some(inner).filter(|_| !self.is_inside),
            _ => Some(product([self.in_cases(product(factors.iter().cloned()))?, inner])),
        }
    }

    fn is_secret(self, expr: &Expr) -> bool {
        self.family.secret_in(expr).is_some()
    }

    /// Whether it can be published as it is written.
    fn is_open(self, expr: &Expr) -> bool {
        let mut has_rate = false;
        expr.walk(&mut |part| {
            has_rate |= matches!(part, Expr::Literal(Datum::Number(it)) if it.unit.dimension().has_money())
        });
        !(self.is_secret(expr) || self.is_inside && has_rate)
    }

    /// A public count, a power of ten or the cent that is rounded to would hide nothing, and so stay out of the rate.
    fn merges(self, factor: &Expr, hides: bool) -> bool {
        let (reach, ty) = (self.family.reach([factor]), self.family.type_of(factor));
        let is_power_of_ten =
            |number: Number| (-9..=9).any(|exponent| Number::whole(10).power(exponent) == Some(number));
        let moves_point =
            ty.expect_number().is_ok_and(|(_, least, most)| least == most && is_power_of_ten(least.abs()));
        let is_plain = ty.unit().is_some_and(|unit| unit.dimension() == Unit::NONE.dimension());
        let is_money = ty.unit().is_some_and(|unit| unit.dimension().has_money());
        let is_constant = reach.variables.is_empty() && (is_plain && !moves_point || hides && is_money);
        self.has_few_cases(factor) && (self.is_secret(factor) || is_constant)
    }

    fn has_few_cases(self, expr: &Expr) -> bool {
        let reach = self.family.reach([expr]);
        let open = reach.variables.into_iter().filter(|id| self.given.is_none_or(|(known, _)| known != *id));
        let variables: Vec<_> = open.map(|id| self.family.variable(id)).collect();
        let combinations = variables.iter().fold(1_u64, |all, it| all.saturating_mul(it.slot_count().into()));
        let is_size = |variable: &&crate::Variable| {
            variable.slot_count() as usize > super::private::MOST_CASES && variable.domain.unit().is_some()
        };
        !reach.is_real && combinations <= MOST_COMBINATIONS && !variables.iter().any(is_size)
    }

    /// With its constants multiplied out, also where all of them are plain numbers of a private formula.
    fn in_cases(self, expr: Expr) -> Option<Expr> {
        if self.is_secret(&expr) || self.is_inside && self.has_few_cases(&expr) {
            return self.family.cases_of(&expr, self.given).ok();
        }
        Some(expr).filter(|expr| self.is_open(expr))
    }
}

fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
    let product = factors.into_iter().reduce(|product, factor| Expr::apply(Op::Multiply, [product, factor]));
    product.unwrap_or(Expr::Literal(Datum::whole(1)))
}
