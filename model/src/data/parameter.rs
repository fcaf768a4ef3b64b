//! Real-valued parameters.

use crate::{Number, Place, Unit};

/// A decision that can take any real value between two bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Unique among the family's variables, parameters and definitions.
    pub name: String,
    /// A description for people.
    pub title: Option<String>,
    /// The lower bound.
    pub least: Number,
    /// The upper bound.
    pub most: Number,
    /// The unit of the bounds and of its values.
    pub unit: Unit,
    /// Where it was declared.
    pub place: Place,
}

impl Parameter {
    /// One without a title.
    pub fn new(name: String, [least, most]: [Number; 2], unit: Unit, place: Place) -> Self {
        Self { name, title: None, least, most, unit, place }
    }

    /// A value of its own in base units.
    pub fn base(&self, value: Number) -> f64 {
        value.times(self.unit.factor()).map_or(value.to_f64() * self.unit.factor().to_f64(), Number::to_f64)
    }
}
