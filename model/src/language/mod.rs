//! The `.family` language: text to tokens, tokens to a tree, that to a flat one, and that to a [`Family`].

mod ast;
mod lex;
mod parse;
mod print;
mod resolve;
mod unfold;

use std::io;
use std::path::{Component, Path};

use step_express::{Diagnostic, Diagnostics};

pub(crate) use self::print::Printer;
use crate::{Family, decode_text};

/// Gives the content of a table file that a family names.
pub(crate) type Files<'a> = &'a dyn Fn(&str) -> io::Result<Vec<u8>>;

impl Family {
    /// Reads source that names no table file. `file` is what errors call it.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn parse(source: &str, file: &str) -> Result<Self, Diagnostics> {
        Self::parse_with(source, file, &|_| Err(io::ErrorKind::NotFound.into()))
    }

    /// Reads source, and asks `files` for the tables that it names.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn parse_with(
        source: &str,
        file: &str,
        files: &dyn Fn(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self, Diagnostics> {
        let (mut tree, mut faults) = parse::parse(source);
        unfold::unfold(&mut tree, source, &mut faults).map_err(|faults| faults.in_file(file))?;
        let data = resolve::resolve(&tree, faults, source, file, files).map_err(|faults| faults.in_file(file))?;
        Self::new(data).map_err(|faults| faults.in_file(file))
    }

    /// Reads `bytes`, the content of the source file at `path`. Its tables must lie in or below its folder.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn from_bytes(bytes: &[u8], path: &Path) -> Result<Self, Diagnostics> {
        let source = decode_text(bytes).map_err(|fault| fault.in_file(path.display()))?;
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let tables = std::cell::RefCell::new(Vec::new());
        let read = |name: &str| {
            let table = path_within(folder, name)?;
            std::fs::read(&table).inspect(|_| tables.borrow_mut().push(table))
        };
        Ok(Self::parse_with(&source, &path.to_string_lossy(), &read)?.read_from(tables.take()))
    }

    /// Reads the source file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or all that is wrong with it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let path = path.as_ref();
        let unreadable = |error| Diagnostic::new(format!("cannot be read: {error}")).in_file(path.display());
        Self::from_bytes(&std::fs::read(path).map_err(unreadable)?, path)
    }
}

/// A family comes from someone else, so it must not be able to read, and then publish, the user's other files.
fn path_within(folder: &Path, name: &str) -> io::Result<std::path::PathBuf> {
    let outside = || io::Error::other("a table must lie in or below the family's folder");
    let name = name.replace('\\', "/");
    if !Path::new(&name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        return Err(outside());
    }
    let path = folder.join(name).canonicalize()?;
    if path.starts_with(folder.canonicalize()?) { Ok(path) } else { Err(outside()) }
}
