//! Feature models in the Universal Variability Language: text to statements, statements to a tree, and the tree,
//! with those that it imports, to a family.

mod arithmetic;
mod ast;
mod catalog;
mod compose;
mod constraint;
mod cursor;
mod formula;
mod imports;
mod lex;
mod line;
mod outline;
mod structure;

use std::path::Path;

use mortise_host::Importer;
use mortise_model::{Diagnostics, Family};

/// The `uvl` format.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uvl;

impl Importer for Uvl {
    fn name(&self) -> &str {
        "uvl"
    }

    fn extensions(&self) -> &[&str] {
        &["uvl"]
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        let family = compose::read(path, bytes).and_then(Family::new);
        family.map(|family| vec![family]).map_err(|faults| faults.in_file(path.display()))
    }
}
