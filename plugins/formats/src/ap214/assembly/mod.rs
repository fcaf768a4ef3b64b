//! Configured products as assemblies that follow the bill of materials.

mod amounts;
mod brep;
mod colours;
mod facets;
mod parts;
mod specification;
mod topology;

use std::str::FromStr;

use mortise_model::Variant;
use rustc_hash::FxHashSet;

use super::output::Output;
use parts::Parts;
use specification::Specifications;

/// How an assembly states its components.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// One placed occurrence for each piece.
    #[default]
    Cad,
    /// One usage with a quantity for each line of the bill of materials.
    Pdm,
}

impl FromStr for Style {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "cad" => Ok(Self::Cad),
            "pdm" => Ok(Self::Pdm),
            _ => Err("write cad or pdm"),
        }
    }
}

/// One AP214 file with an assembly for each part number and its variant.
///
/// A repeated product or part is written once. A number that another variant has taken gets the fingerprint added.
pub fn assemblies(products: &[(&str, &Variant)], style: Style) -> String {
    let name = if let [(only, _)] = products { only } else { "assemblies" };
    let mut out = Output::new(name, "Configured products");
    let (mut parts, mut specifications) = (Parts::new(style), Specifications::default());
    let (mut seen, mut numbers) = (FxHashSet::default(), FxHashSet::default());
    for &(number, variant) in products.iter().filter(|(number, variant)| seen.insert((*number, variant.fingerprint())))
    {
        let number = if numbers.insert(number) { number.into() } else { format!("{number}-{}", variant.fingerprint()) };
        let written = parts.write_product(&mut out, &number, variant);
        specifications.write(&mut out, &number, variant, written.version);
    }
    parts.finish(&mut out);
    specifications.finish(&mut out);
    out.builder.finish()
}
