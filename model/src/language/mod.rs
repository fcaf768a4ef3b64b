//! The `.family` language: text to tokens, tokens to a tree, that to a flat one, and that to a [`Family`].

mod ast;
mod lex;
mod parse;
mod print;
mod resolve;
mod sources;
mod unfold;

use std::io;
use std::path::Path;

use step_express::{Diagnostic, Diagnostics};

pub(crate) use self::print::Printer;
use crate::{Family, MOST_FILE_MIB, decode_text, file_beside, read_at_most};

/// Gives the content of a file that a family names.
pub(crate) type Files<'a> = &'a dyn Fn(&str) -> io::Result<Vec<u8>>;

/// Past this many faults, the file is most likely something else, and placing each takes time.
const MOST_FAULTS: usize = 100;

/// How many more terms than its source has bytes a family may come to, once its pieces and loops are unfolded.
const SPARE_TERMS: usize = 2_000_000;

fn too_many_terms() -> Diagnostic {
    Diagnostic::new(format!("the family would unfold to more than {SPARE_TERMS} terms"))
        .with_hint("name what is repeated with `let`, or use fewer pieces or turns")
}

impl Family {
    /// Reads source that names no table file. `file` is what errors call it.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn parse(source: &str, file: &str) -> Result<Self, Diagnostics> {
        Self::parse_with(source, file, &|_| Err(io::ErrorKind::NotFound.into()))
    }

    /// Reads source, and asks `files` for the tables, meshes and included files that it names.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn parse_with(
        source: &str,
        file: &str,
        files: &dyn Fn(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self, Diagnostics> {
        let sources = sources::Sources::load(source, file, files)?;
        let (mut tree, mut faults) = parse::parse(&sources);
        unfold::unfold(&mut tree, &sources.text, &mut faults).map_err(|faults| sources.locate(faults))?;
        let mut data = resolve::resolve(&tree, faults, &sources, files).map_err(|faults| sources.locate(faults))?;
        data.drop_idle_wordings();
        Self::new(data).map(Self::with_exact_curves).map_err(|faults| faults.in_file(file))
    }

    /// Reads `bytes`, the content of the source file at `path`. Its tables must lie in or below its folder.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn from_bytes(bytes: &[u8], path: &Path) -> Result<Self, Diagnostics> {
        let source = decode_text(bytes).map_err(|fault| fault.in_file(path.display()))?;
        let tables = std::cell::RefCell::new(Vec::new());
        let read = |name: &str| {
            let table = file_beside(path, name)?;
            read_at_most(&table, MOST_FILE_MIB).inspect(|_| tables.borrow_mut().push(table))
        };
        Ok(Self::parse_with(&source, &path.to_string_lossy(), &read)?.with_files(tables.take()))
    }

    /// Reads the source file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or all that is wrong with it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let path = path.as_ref();
        let unreadable = |error| Diagnostic::new(format!("cannot be read: {error}")).in_file(path.display());
        Self::from_bytes(&read_at_most(path, MOST_FILE_MIB).map_err(unreadable)?, path)
    }
}
