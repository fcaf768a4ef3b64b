//! Finding and reading the files that a model imports.

use std::path::{Path, PathBuf};

use mortise_model::{decode_text, file_beside};

use super::ast::Source;

const MOST_NESTED: usize = 32;
/// A file counts each time it is imported: a few files that each import the next twice would otherwise never end.
const MOST_IMPORTS: usize = 10_000;
const MOST_MEGABYTES: u64 = 50;

pub(super) struct Imports {
    /// The files being read, outermost first: as the user would name them, and as the system does.
    open: Vec<(PathBuf, Option<PathBuf>)>,
    count: usize,
    bytes: u64,
}

impl Imports {
    pub(super) fn new(model: &Path) -> Self {
        Self { open: vec![(model.into(), model.canonicalize().ok())], count: 0, bytes: 0 }
    }

    /// Reads `folder.name`, as the innermost open file names it. It stays open until [`Self::leave`].
    pub(super) fn enter(&mut self, name: &str) -> Result<Source, String> {
        let (beside, name) =
            (self.open.last().map_or(Path::new(""), |(file, _)| file), name.replace('.', "/") + ".uvl");
        let found = file_beside(beside, &name).and_then(|path| Ok((path.canonicalize()?, path)));
        let (real, path) = found.map_err(|error| format!("{}: {error}", beside.with_file_name(&name).display()))?;
        if let Some(first) = self.open.iter().position(|(_, open)| open.as_ref() == Some(&real)) {
            let files = self.open[first..].iter().map(|(file, _)| file).chain([&path]);
            let names: Vec<_> = files.map(|file| file.file_name().unwrap_or_default().to_string_lossy()).collect();
            return Err(format!("the imports form a cycle: {}", names.join(" imports ")));
        }
        self.count += 1;
        self.bytes += real.metadata().map_or(0, |file| file.len());
        if self.open.len() > MOST_NESTED {
            return Err(format!("imports nest more than {MOST_NESTED} levels deep"));
        }
        if self.count > MOST_IMPORTS || self.bytes > MOST_MEGABYTES * 1_000_000 {
            return Err(format!(
                "the model has more than {MOST_IMPORTS} imports, or more than {MOST_MEGABYTES} MB of them"
            ));
        }
        let bytes = std::fs::read(&real).map_err(|error| format!("{}: {error}", path.display()))?;
        let text = decode_text(&bytes).map_err(|fault| format!("{}: {}", path.display(), fault.message()))?;
        let file = path.to_string_lossy().into();
        self.open.push((path, Some(real)));
        Ok(Source { file, text })
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }
}
