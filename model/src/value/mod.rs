//! Numbers, units and the values that variables take.

pub(crate) mod date;
pub(crate) mod datum;
pub(crate) mod domain;
mod feet_and_inches;
pub(crate) mod indices;
pub(crate) mod kinds;
pub(crate) mod named;
pub(crate) mod number;
pub(crate) mod parse_cell;
pub(crate) mod place;
pub(crate) mod temperature;
pub(crate) mod unit;
pub(crate) mod value_set;
pub(crate) mod wording;
