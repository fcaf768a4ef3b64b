//! buildingSMART's Information Delivery Specification 1.0: read one, audit a model, or ask it of products.

mod audit;
mod blank;
mod demand;
mod judge;
mod members;
mod parse;
mod pattern;
mod prospect;
mod restriction;
mod specification;
mod standing;
mod unexpressed;
mod upkeep;
mod xml;

use step_express::Diagnostics;

pub use self::audit::{Audited, Failing};
use self::specification::Specification;

/// An IDS file.
#[derive(Debug)]
pub struct Ids {
    file_name: String,
    specifications: Vec<Specification>,
    notes: Vec<String>,
}

impl Ids {
    /// Reads IDS 1.0 or one of its 0.9 drafts. Messages call it `file_name`.
    ///
    /// # Errors
    /// If it is not an IDS, or the meaning of a specification is not clear.
    pub fn read(bytes: &[u8], file_name: &str) -> Result<Self, Diagnostics> {
        let (specifications, notes) = parse::parse(bytes).map_err(|faults| faults.in_file(file_name))?;
        let notes = notes.into_iter().map(|note| note.in_file(file_name).to_string()).collect();
        Ok(Self { file_name: file_name.to_owned(), specifications, notes })
    }

    /// Whether a file's root element is that of an IDS.
    pub fn recognises(bytes: &[u8]) -> bool {
        xml::root_is(bytes, "ids")
    }

    /// What its author most likely did not mean, each with its place.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
