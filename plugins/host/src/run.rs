//! The record of configuring one building.

use std::sync::Arc;

use mortise_model::{Family, RequirementList, Variant};

/// What became of each element of one building.
#[derive(Clone, Debug)]
pub struct Run {
    /// The model's file name, without its folder.
    pub model_name: String,
    /// The families that were offered.
    pub families: Vec<Family>,
    /// One entry for each element that a family fits.
    pub elements: Vec<Outcome>,
}

/// What became of one element.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Its GlobalId, which real files sometimes repeat.
    pub global_id: String,
    /// Its IFC class.
    pub class: String,
    /// Its name.
    pub name: Option<String>,
    /// The name of its storey.
    pub storey: Option<String>,
    /// Its width in millimetres.
    pub width_mm: Option<f64>,
    /// Its height in millimetres.
    pub height_mm: Option<f64>,
    /// The position in [`Run::families`] of the family that made the offer, or else of the first that fits.
    pub family: usize,
    /// What it asks of that family.
    pub requirements: RequirementList,
    /// What it got.
    pub status: Status,
    /// Why it is not configured.
    pub reasons: Vec<String>,
    /// What else the architect should know.
    pub notes: Vec<String>,
}

/// What an element got.
#[derive(Clone, Debug)]
pub enum Status {
    /// A product. Elements with the same variant share it.
    Configured {
        /// The product.
        variant: Arc<Variant>,
        /// Whether it is proved to be the best.
        optimal: bool,
    },
    /// No product meets its requirements, and it is untouched.
    Unmet,
    /// It could not be decided or written, and it is untouched.
    Skipped,
}

impl Status {
    /// `configured`, `unmet` or `skipped`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Configured { .. } => "configured",
            Self::Unmet => "unmet",
            Self::Skipped => "skipped",
        }
    }

    /// The product, if there is one.
    pub fn variant(&self) -> Option<&Arc<Variant>> {
        if let Self::Configured { variant, .. } = self { Some(variant) } else { None }
    }
}
