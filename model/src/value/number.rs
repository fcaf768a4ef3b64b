//! Exact numbers.

use std::fmt;

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, Signed};

/// Numerators and denominators stay below this, so negating or rounding one cannot overflow.
const LIMIT: u128 = 1 << 120;

/// An exact rational number. Arithmetic gives `None` where it would overflow; it never rounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(Ratio<i128>);

impl Number {
    /// 0
    pub const ZERO: Self = Self::whole(0);
    /// 1
    pub const ONE: Self = Self::whole(1);

    /// A whole number.
    pub const fn whole(value: i64) -> Self {
        Self(Ratio::new_raw(value as i128, 1))
    }

    /// `numerator / denominator`, unless that divides by zero or is too large.
    pub fn fraction(numerator: i128, denominator: i128) -> Option<Self> {
        let usable = denominator != 0 && numerator != i128::MIN && denominator != i128::MIN;
        Self::bounded(usable.then(|| Ratio::new(numerator, denominator)))
    }

    fn bounded(ratio: Option<Ratio<i128>>) -> Option<Self> {
        ratio.filter(|r| r.numer().unsigned_abs() < LIMIT && r.denom().unsigned_abs() < LIMIT).map(Self)
    }

    /// Numerator and denominator, if their products fit in 64 bits, where dividing is many times quicker.
    fn small(self) -> Option<(i64, i64)> {
        Some((i32::try_from(self.numerator()).ok()?.into(), i32::try_from(self.denominator()).ok()?.into()))
    }

    fn reduced(numerator: i64, denominator: i64) -> Self {
        if denominator == 1 {
            return Self::whole(numerator);
        }
        let common = num_integer::gcd(numerator % denominator, denominator);
        Self(Ratio::new_raw((numerator / common).into(), (denominator / common).into()))
    }

    /// Reads a plain decimal such as `-12.5` or `1e-3`.
    pub fn parse(text: &str) -> Option<Self> {
        let (digits, exponent) = match text.split_once(['e', 'E']) {
            Some((digits, exponent)) => (digits, exponent.parse::<i16>().ok()?),
            None => (text, 0),
        };
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        if !decimals.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let mantissa = Self::fraction(format!("{whole}{decimals}").parse().ok()?, 1)?;
        let shift = i32::from(exponent).checked_sub(i32::try_from(decimals.len()).ok()?)?;
        mantissa.times(Self::whole(10).power(shift)?)
    }

    /// The decimal that a float was meant to be: twelve significant digits, and no more than twelve decimals.
    pub fn from_f64(value: f64) -> Option<Self> {
        // Most are short decimals, which need not go through text.
        let millionths = (value * 1e6).round();
        if millionths.abs() < 1e12 && millionths / 1e6 == value {
            return Some(Self::reduced(millionths as i64, 1_000_000));
        }
        if value.abs() < 1.0 { Self::parse(&format!("{value:.12}")) } else { Self::parse(&format!("{value:.11e}")) }
    }

    /// A float to so many significant digits. What is too small to be held becomes zero.
    pub fn significant(value: f64, digits: usize) -> Option<Self> {
        Self::parse(&format!("{value:.*e}", digits.saturating_sub(1))).or((value.abs() < 1.0).then_some(Self::ZERO))
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(self) -> i128 {
        *self.0.numer()
    }

    /// The denominator in lowest terms, always positive.
    pub fn denominator(self) -> i128 {
        *self.0.denom()
    }

    /// The value, if it is a whole number.
    pub fn to_whole(self) -> Option<i128> {
        self.0.is_integer().then(|| self.numerator())
    }

    /// `self + other`
    pub fn plus(self, other: Self) -> Option<Self> {
        match self.small().zip(other.small()) {
            Some(((a, b), (c, d))) => Some(Self::reduced(a * d + c * b, b * d)),
            None => Self::bounded(self.0.checked_add(&other.0)),
        }
    }

    /// `self - other`
    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(-other)
    }

    /// `self * other`
    pub fn times(self, other: Self) -> Option<Self> {
        match self.small().zip(other.small()) {
            Some(((a, b), (c, d))) => Some(Self::reduced(a * c, b * d)),
            None => Self::bounded(self.0.checked_mul(&other.0)),
        }
    }

    /// `self / other`
    pub fn over(self, other: Self) -> Option<Self> {
        let (above, below) = (other.numerator(), other.denominator());
        self.times(Self(Ratio::new_raw(below * above.signum(), Some(above.abs()).filter(|above| *above != 0)?)))
    }

    /// `self` to a whole power.
    pub fn power(self, exponent: i32) -> Option<Self> {
        let raise = |base: i128| base.checked_pow(exponent.unsigned_abs());
        let (up, down) = (raise(self.numerator())?, raise(self.denominator())?);
        if exponent < 0 { Self::fraction(down, up) } else { Self::fraction(up, down) }
    }

    /// The distance from zero.
    #[must_use]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// The whole number at or below.
    #[must_use]
    pub fn floor(self) -> Self {
        Self(self.0.floor())
    }

    /// The whole number at or above.
    #[must_use]
    pub fn ceil(self) -> Self {
        Self(self.0.ceil())
    }

    /// The nearest whole number; halves go up.
    #[must_use]
    pub fn round(self) -> Self {
        Self(Ratio::from((2 * self.numerator() + self.denominator()).div_euclid(2 * self.denominator())))
    }

    /// The exact decimal text, if there is a finite one.
    pub fn to_decimal(self) -> Option<String> {
        let places = (0..=36).find(|&places| 10_i128.pow(places) % self.denominator() == 0)?;
        let scaled = self.numerator().checked_mul(10_i128.pow(places) / self.denominator())?;
        let digits = format!("{:0>width$}", scaled.unsigned_abs(), width = places as usize + 1);
        let (whole, decimals) = digits.split_at(digits.len() - places as usize);
        let (sign, point) = (if scaled < 0 { "-" } else { "" }, if places > 0 { "." } else { "" });
        Some(format!("{sign}{whole}{point}{decimals}"))
    }

    /// Text that loses nothing: a decimal such as `-12.5`, or else a fraction such as `1/3`.
    pub fn to_exact(self) -> String {
        let decimal = self.to_decimal().filter(|text| Self::parse(text).is_some());
        decimal.unwrap_or_else(|| format!("{}/{}", self.numerator(), self.denominator()))
    }

    /// Whether the shortest decimal of its float, which is what JSON and TOML have, is this very number.
    pub fn fits_float(self) -> bool {
        // Most are short decimals, which need not go through text.
        let is_short = self.small().is_some_and(|(_, denominator)| 100_000 % denominator == 0);
        is_short || Self::parse(&self.to_f64().to_string()) == Some(self)
    }

    /// Reads what [`Number::to_exact`] writes.
    pub fn parse_exact(text: &str) -> Option<Self> {
        let Some((numerator, denominator)) = text.split_once('/') else { return Self::parse(text) };
        Self::fraction(numerator.parse().ok()?, denominator.parse().ok()?)
    }
}

impl std::ops::Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl From<u32> for Number {
    fn from(value: u32) -> Self {
        Self::whole(value.into())
    }
}

/// Exact where a decimal can be; a fraction such as a third is shown to nine places.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_decimal() {
            Some(text) => f.write_str(&text),
            None => f.write_str(format!("{:.9}", self.to_f64()).trim_end_matches('0').trim_end_matches('.')),
        }
    }
}

impl serde::Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_whole().and_then(|whole| i64::try_from(whole).ok()) {
            Some(whole) => serializer.serialize_i64(whole),
            None => serializer.serialize_f64(self.to_f64()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_exact() {
        let number = |text| Number::parse(text).unwrap();
        assert_eq!(number("0.1").plus(number("0.2")), Some(number("0.3")));
        assert_eq!(number("-1.50e-2").to_string(), "-0.015");
        assert_eq!(Number::fraction(1, 3).unwrap().to_string(), "0.333333333");
        assert_eq!([number("2.5").round(), number("-2.5").round()], [number("3"), number("-2")]);
        assert_eq!(Number::from_f64(0.1 + 0.2), Some(number("0.3")));
    }

    #[test]
    fn exact_text_reads_back() {
        for text in ["-12.5", "1/3", "0.000000000000000000000000000001", "1329227995784915872903807060280344575/2"] {
            assert_eq!(Number::parse_exact(text).unwrap().to_exact(), text);
        }
        assert_eq!(Number::parse_exact("1/0"), None);
    }

    #[test]
    fn what_is_not_a_number_or_too_large_is_refused() {
        for text in ["", ".", "1.2.3", "1.-2", "1e99", "nan", "1e-99", "99999999999999999999999999999999999999"] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
        let large = Number::parse("1e30").unwrap();
        assert_eq!([large.times(large), large.over(Number::ZERO), Number::from_f64(f64::NAN)], [None; 3]);
    }
}
