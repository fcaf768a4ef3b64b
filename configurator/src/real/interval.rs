//! Implements interval arithmetic on floats, with extended division for divisors that contain zero.
//!
//! In place of directed rounding, each result is widened by a few units in the last place. It then holds both the true
//! value and the one that floats give.

/// Several units in the last place, which also covers the library's `exp`, `ln` and `powf`.
const SLACK: f64 = 2e-15;

/// The reals from `low` to `high`. It is empty unless `low <= high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Interval {
    pub(super) const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);
    pub(super) const WHOLE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub(super) const POSITIVE: Self = Self::new(0.0, f64::INFINITY);

    pub(super) const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub(super) fn point(value: f64) -> Self {
        if value.is_finite() { Self::new(value, value) } else { Self::EMPTY }
    }

    pub(super) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(super) fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub(super) fn width(self) -> f64 {
        self.high - self.low
    }

    pub(super) fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    pub(super) fn halves(self) -> [Self; 2] {
        [Self::new(self.low, self.middle()), Self::new(self.middle(), self.high)]
    }

    pub(super) fn meet(self, other: Self) -> Self {
        let common = Self::new(self.low.max(other.low), self.high.min(other.high));
        if common.is_empty() { Self::EMPTY } else { common }
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub(super) fn widened(self) -> Self {
        self.widened_by(SLACK)
    }

    /// An end that has overflowed comes back to the finite numbers, so that infinities never cancel.
    pub(super) fn widened_by(self, share: f64) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let (low, high) = (self.low.min(f64::MAX), self.high.max(f64::MIN));
        Self::new(low - low.abs() * share, high + high.abs() * share)
    }

    /// The image under a function that rises or falls throughout.
    pub(super) fn map(self, function: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (function(self.low), function(self.high));
        if self.is_empty() { Self::EMPTY } else { Self::new(a.min(b), a.max(b)).widened() }
    }

    /// For a function that rises with both operands.
    pub(super) fn zip(self, other: Self, function: fn(f64, f64) -> f64) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self::new(function(self.low, other.low), function(self.high, other.high)).widened()
    }

    pub(super) fn negated(self) -> Self {
        Self::new(-self.high, -self.low)
    }

    pub(super) fn plus(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub(super) fn times(self, other: Self) -> Self {
        let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        if other.is_empty() {
            Self::EMPTY
        } else {
            self.map(|it| product(it, other.low)).hull(self.map(|it| product(it, other.high)))
        }
    }

    /// The quotients that lie in `within`. Taking each sign of the divisor apart keeps the gap between them.
    pub(super) fn over(self, divisor: Self, within: Self) -> Self {
        let part = |divisor: Self| match divisor.meet(Self::POSITIVE) {
            positive if positive.high > 0.0 => self.times(positive.map(|it| 1.0 / it.abs())),
            _ => Self::EMPTY,
        };
        part(divisor).meet(within).hull(part(divisor.negated()).negated().meet(within))
    }

    pub(super) fn abs(self) -> Self {
        self.meet(Self::POSITIVE).hull(self.negated().meet(Self::POSITIVE))
    }

    pub(super) fn ln(self) -> Self {
        if self.high > 0.0 { self.meet(Self::POSITIVE).map(f64::ln) } else { Self::EMPTY }
    }

    /// A negative base has only whole powers.
    pub(super) fn power(self, exponent: f64) -> Self {
        let raise = |base: Self| base.meet(Self::POSITIVE).map(|it| it.abs().powf(exponent));
        raise(self).hull(Self::signed(raise(self.negated()), exponent))
    }

    /// The bases in `within` whose power is in this interval.
    pub(super) fn root(self, exponent: f64, within: Self) -> Self {
        // The rounding of the reciprocal is multiplied by the logarithm of the base.
        let lower = |power: Self| power.meet(Self::POSITIVE).map(|it| it.abs().powf(1.0 / exponent)).widened_by(1e-12);
        lower(self).meet(within).hull(lower(Self::signed(self, exponent)).negated().meet(within))
    }

    fn signed(magnitude: Self, exponent: f64) -> Self {
        match exponent.rem_euclid(2.0) {
            0.0 => magnitude,
            1.0 => magnitude.negated(),
            _ => Self::EMPTY,
        }
    }
}
