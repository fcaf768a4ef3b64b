//! The answers of a store, as tables.

use std::fmt;

use mortise_host::{Impact, Price, Product};
use serde::ser::{Serialize, SerializeSeq, Serializer};

/// One value of a listing.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Cell {
    /// No value.
    Null,
    /// A whole number.
    Integer(i64),
    /// Another number.
    Real(f64),
    /// Text.
    Text(String),
}

impl Cell {
    pub(crate) fn integer(&self) -> i64 {
        if let Self::Integer(integer) = self { *integer } else { 0 }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Integer(integer) => integer.fmt(f),
            Self::Real(real) => real.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// Rows under a name. In JSON it is a list with an object for each row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// What the rows are, such as `variants`.
    pub name: &'static str,
    /// What the cells of a row are.
    pub columns: Vec<&'static str>,
    /// The rows.
    pub rows: Vec<Vec<Cell>>,
}

impl Listing {
    /// `columns` has a space between their names.
    pub(crate) fn new(name: &'static str, columns: &'static str, rows: Vec<Vec<Cell>>) -> Self {
        Self { name, columns: columns.split(' ').collect(), rows }
    }
}

impl Serialize for Listing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.rows.len()))?;
        for row in &self.rows {
            list.serialize_element(&self.columns.iter().zip(row).collect::<mortise_host::json::Object<_, _>>())?;
        }
        list.end()
    }
}

impl Listing {
    /// The products that a new family does not leave the same.
    #[doc(hidden)]
    pub fn of_impacts(impacts: &[(Product, Impact)]) -> Self {
        let rows = impacts.iter().filter(|(_, impact)| *impact != Impact::Same).map(|(product, impact)| {
            let (effect, reasons, prices) = match impact {
                Impact::Invalid(reasons) => ("invalid", &reasons[..], [&None; 2]),
                Impact::Revised { changes, old_price, new_price, .. } => {
                    ("revised", &changes[..], [old_price, new_price])
                }
                Impact::Repriced { old_price, new_price, .. } => ("repriced", &[][..], [old_price, new_price]),
                _ => ("changed", &[][..], [&None; 2]),
            };
            let mut row = vec![
                product.number.as_str().into(),
                product.state.name().into(),
                Cell::Integer(product.ordered as i64),
                effect.into(),
                if reasons.is_empty() { Cell::Null } else { Cell::Text(reasons.join("\n")) },
            ];
            row.extend(price_cells(prices));
            row
        });
        Self::new("variants", "part_number state ordered effect reasons old_price new_price currency", rows.collect())
    }
}

/// The old amount, the new amount, and their currency.
fn price_cells([old, new]: [&Option<Price>; 2]) -> [Cell; 3] {
    let amount = |price: &Option<Price>| price.as_ref().map_or(Cell::Null, |price| Cell::Real(price.amount()));
    let currency = match (old, new) {
        (Some(old), Some(new)) if old.currency != new.currency => {
            Cell::Text(format!("{} to {}", old.currency, new.currency))
        }
        (Some(price), _) | (_, Some(price)) => price.currency.as_str().into(),
        (None, None) => Cell::Null,
    };
    [amount(old), amount(new), currency]
}
