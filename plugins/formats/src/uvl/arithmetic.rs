//! Numbers in constraints, as expressions that always have a value.

use mortise_model::{Datum, Expr, Number, Op, Quantity, VarId};

/// An expression, with what must be known of it to divide by it.
pub(super) struct Term {
    pub(super) expr: Expr,
    /// A whole number that makes every value whole, if one is known. No value but zero is then nearer to zero than
    /// its reciprocal.
    scale: Option<Number>,
    /// Whether it may be negative.
    signed: bool,
}

fn literal(number: Number) -> Expr {
    Expr::Literal(Datum::Number(Quantity::plain(number)))
}

fn least_common_multiple(a: Option<Number>, b: Option<Number>) -> Option<Number> {
    a?.times(Number::fraction(a?.over(b?)?.denominator(), 1)?)
}

impl Term {
    pub(super) fn constant(number: Number) -> Self {
        Self { expr: literal(number), scale: Number::fraction(number.denominator(), 1), signed: number < Number::ZERO }
    }

    /// An attribute counts as zero while its feature is not selected.
    pub(super) fn attribute(feature: VarId, number: Number) -> Self {
        let expr = Expr::apply(Op::If, [Expr::Variable(feature), literal(number), literal(Number::ZERO)]);
        Self { expr, ..Self::constant(number) }
    }

    /// `terms` must not be empty.
    pub(super) fn sum(terms: Vec<Self>) -> Self {
        let scale = terms.iter().map(|term| term.scale).fold(Some(Number::ONE), least_common_multiple);
        let signed = terms.iter().any(|term| term.signed);
        Self { expr: Expr::apply(Op::Add, terms.into_iter().map(|term| term.expr)), scale, signed }
    }

    /// This sum shared among those of `features` that are selected; zero if none is.
    pub(super) fn averaged(self, features: impl Iterator<Item = VarId>) -> Self {
        let count = Expr::apply(Op::Count, features.map(Expr::Variable));
        let divisor = Expr::apply(Op::Max, [count, literal(Number::ONE)]);
        Self { expr: Expr::apply(Op::Divide, [self.expr, divisor]), scale: None, ..self }
    }

    pub(super) fn negated(self) -> Self {
        match self.as_constant() {
            Some(number) => Self::constant(-number),
            None => Self { expr: Expr::apply(Op::Negate, [self.expr]), signed: true, ..self },
        }
    }

    /// `op` is `Floor` or `Ceil`. An unknown scale stays unknown: a divisor is written out three times, so quotients
    /// within divisors would grow exponentially.
    pub(super) fn rounded(self, op: Op) -> Self {
        Self { expr: Expr::apply(op, [self.expr]), scale: self.scale.and(Some(Number::ONE)), ..self }
    }

    pub(super) fn times(self, other: Self) -> Self {
        let scale = self.scale.zip(other.scale).and_then(|(a, b)| a.times(b));
        Self { expr: Expr::apply(Op::Multiply, [self.expr, other.expr]), scale, signed: self.signed || other.signed }
    }

    /// The quotient, which means something only under the condition that is added to `defined`.
    ///
    /// A family's divisor must keep to one side of zero, so the sign moves to the dividend, and zero is replaced.
    pub(super) fn over(self, divisor: Self, defined: &mut Vec<Expr>) -> Result<Self, &'static str> {
        if let Some(number) = divisor.as_constant() {
            return Ok(self.times(Self::constant(Number::ONE.over(number).ok_or("this divides by zero")?)));
        }
        let least = divisor.scale.and_then(|scale| Number::ONE.over(scale));
        let least = least.ok_or("a divisor that holds `avg` or divides by an attribute is not supported")?;
        let against_zero = |op| Expr::apply(op, [divisor.expr.clone(), literal(Number::ZERO)]);
        defined.push(against_zero(Op::NotEqual));
        let (dividend, size) = if divisor.signed {
            let sign = Expr::apply(Op::If, [against_zero(Op::Less), literal(-Number::ONE), literal(Number::ONE)]);
            (Expr::apply(Op::Multiply, [self.expr, sign]), Expr::apply(Op::Abs, [divisor.expr]))
        } else {
            (self.expr, divisor.expr)
        };
        let expr = Expr::apply(Op::Divide, [dividend, Expr::apply(Op::Max, [size, literal(least)])]);
        Ok(Self { expr, scale: None, signed: self.signed || divisor.signed })
    }

    fn as_constant(&self) -> Option<Number> {
        if let Expr::Literal(Datum::Number(quantity)) = &self.expr { Some(quantity.number) } else { None }
    }
}
