//! What products cost.

use std::collections::BTreeMap;
use std::fmt;

use mortise_model::{Number, Variant};

/// An amount of money. Each product's price is rounded before it is added, so a total is the sum of what is shown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Price {
    /// In hundredths of the currency.
    pub cents: i128,
    /// A code such as `EUR`.
    pub currency: String,
}

impl Price {
    /// [That of a variant](Variant::price), which is never a cost.
    pub fn of(variant: &Variant) -> Option<Self> {
        let amount = variant.price()?;
        let currency = amount.unit.dimension().currency()?.to_owned();
        Some(Self { cents: amount.base()?.times(Number::whole(100))?.round().to_whole()?, currency })
    }

    /// One sum for each currency, in the order of their codes.
    pub fn totals(prices: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut sums = BTreeMap::<String, i128>::new();
        for Self { cents, currency } in prices {
            let sum = sums.entry(currency).or_default();
            *sum = sum.saturating_add(cents);
        }
        sums.into_iter().map(|(currency, cents)| Self { cents, currency }).collect()
    }

    /// The price of so many pieces.
    #[must_use]
    pub fn times(&self, pieces: usize) -> Self {
        Self { cents: self.cents.saturating_mul(pieces as i128), currency: self.currency.clone() }
    }

    /// As a difference, such as `+12.50 EUR`.
    pub fn signed(&self) -> String {
        format!("{}{self}", if self.cents < 0 { "" } else { "+" })
    }

    /// In whole units of the currency.
    pub fn amount(&self) -> f64 {
        self.cents as f64 / 100.0
    }
}

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, cents) = (if self.cents < 0 { "-" } else { "" }, self.cents.unsigned_abs());
        write!(f, "{sign}{}.{:02} {}", cents / 100, cents % 100, self.currency)
    }
}
