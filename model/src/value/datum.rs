//! Single values as people see them: truth values, text, and numbers with a unit.

use std::fmt;
use std::sync::Arc;

use crate::{Number, Unit};

/// A number of some unit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quantity {
    /// How many of `unit`.
    pub number: Number,
    /// The unit in which it was stated or is to be shown.
    pub unit: Unit,
}

impl Quantity {
    /// `number` of `unit`.
    pub fn new(number: Number, unit: Unit) -> Self {
        Self { number, unit }
    }

    /// A number with no unit.
    pub fn plain(number: Number) -> Self {
        Self::new(number, Unit::NONE)
    }

    /// The quantity that is `base` base units large, shown in `unit`.
    pub fn from_base(base: Number, unit: Unit) -> Option<Self> {
        Some(Self::new(base.over(unit.factor())?, unit))
    }

    /// Its size in base units: metres, kilograms, seconds.
    pub fn base(&self) -> Option<Number> {
        self.number.times(self.unit.factor())
    }

    /// The product of two quantities, in base units.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let unit = Unit::base(self.unit.dimension().combined(other.unit.dimension(), 1)?);
        Some(Self::new(self.base()?.times(other.base()?)?, unit))
    }

    /// As `2027-06-30`, if it is a date.
    pub fn as_date(&self) -> Option<String> {
        self.unit.is_date().then(|| super::date::written(self.number))?
    }

    /// Its size in `unit`, if that measures the same thing.
    pub fn to(&self, unit: &Unit) -> Option<Number> {
        if self.unit == *unit {
            return Some(self.number);
        }
        self.base()?.over(unit.factor()).filter(|_| self.unit.dimension() == unit.dimension())
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_date() {
            Some(date) => date.fmt(f),
            None if self.unit == Unit::NONE => self.number.fmt(f),
            None => write!(f, "{} {}", self.number, self.unit),
        }
    }
}

/// One value. In JSON it is a boolean, a string, or the number without its unit. A date is a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    /// Yes or no.
    Bool(bool),
    /// A symbol or free text.
    Text(Arc<str>),
    /// A number, with or without a unit.
    Number(Quantity),
}

impl Datum {
    /// Text.
    pub fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    /// A whole number with no unit.
    pub fn whole(number: i64) -> Self {
        Self::Number(Quantity::plain(Number::whole(number)))
    }

    /// As it is shown, but with a number that no decimal can hold as a fraction: `100/3 mm`.
    pub fn to_exact(&self) -> String {
        match self {
            Self::Number(date) if date.unit.is_date() => date.to_string(),
            Self::Number(Quantity { number, unit }) if *unit == Unit::NONE => number.to_exact(),
            Self::Number(Quantity { number, unit }) => format!("{} {unit}", number.to_exact()),
            Self::Bool(_) | Self::Text(_) => self.to_string(),
        }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Number(quantity) => quantity.fmt(f),
        }
    }
}

impl serde::Serialize for Datum {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(value) => value.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Number(date) if date.unit.is_date() => date.to_string().serialize(serializer),
            Self::Number(quantity) => quantity.number.serialize(serializer),
        }
    }
}

/// A value or a range of them, as in a table cell or a requirement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// This value.
    Is(Datum),
    /// The numbers from the first to the second, both included. A missing end is open.
    Between(Option<Quantity>, Option<Quantity>),
}

impl Pattern {
    /// `600..900 mm`, where the unit at the end also counts for the start.
    pub fn range(mut from: Quantity, to: Quantity) -> Self {
        if from.unit == Unit::NONE {
            from.unit = to.unit.clone();
        }
        Self::Between(Some(from), Some(to))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Is(datum) => datum.fmt(f),
            Self::Between(Some(from), Some(to)) if from.unit == to.unit && !to.unit.is_date() => {
                write!(f, "{}..{to}", from.number)
            }
            Self::Between(Some(from), Some(to)) => write!(f, "{from}..{to}"),
            Self::Between(Some(from), None) => write!(f, "at least {from}"),
            Self::Between(None, Some(to)) => write!(f, "at most {to}"),
            Self::Between(None, None) => f.write_str("any number"),
        }
    }
}

/// The side from which a stated number limits a requirement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The stated number or more.
    AtLeast,
    /// The stated number or less.
    AtMost,
}
