//! A building model, in memory.

use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mortise_ifc_bridge::{Building, Edited};
use mortise_model::Diagnostic;
use sha2::{Digest, Sha256};
use step_express::part21::CodePage;

use crate::files::model_file::ModelFile;
use crate::files::stamp::Stamp;
use crate::threads;

/// An IFC model, plain or packed, with where it came from. Cheap to clone.
#[derive(Clone)]
pub struct Model(Arc<Loaded>);

struct Loaded {
    building: Building,
    file: Arc<ModelFile>,
    stamp: Arc<Mutex<Stamp>>,
}

impl Model {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or is not one IFC model.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let stamp = Stamp::of_metadata(path);
        threads::run(|| Self::index(ModelFile::read(path)?, stamp))
    }

    /// A model that is already in memory. Messages call it `name`.
    ///
    /// # Errors
    /// If it is not one IFC model.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let name = name.as_ref();
        threads::run(|| Self::index(ModelFile::unpack(name, bytes)?, Stamp::Missing))
    }

    fn index((file, text): (ModelFile, Vec<u8>), stamp: Stamp) -> Result<Self, Diagnostic> {
        let building = Building::read(text, &file.path().to_string_lossy())?;
        Ok(Self(Arc::new(Loaded { building, file: Arc::new(file), stamp: Arc::new(Mutex::new(stamp)) })))
    }

    /// The same file with its text read in a code page.
    pub(crate) fn in_code_page(&self, page: Option<CodePage>) -> Result<Self, Diagnostic> {
        if page == self.building().code_page() {
            return Ok(self.clone());
        }
        let name = self.path().to_string_lossy();
        let mut text = Vec::new();
        self.building().write_to(&mut text).map_err(|error| Diagnostic::new(error.to_string()).in_file(&name))?;
        let building = Building::read_in(text, &name, page)?;
        Ok(Self(Arc::new(Loaded { building, file: Arc::clone(&self.0.file), stamp: Arc::clone(&self.0.stamp) })))
    }

    /// Its path or name.
    pub fn path(&self) -> &Path {
        self.0.file.path()
    }

    /// Its content.
    pub fn building(&self) -> &Building {
        &self.0.building
    }

    /// What its file was like when it was read, or when Mortise last replaced it.
    pub(crate) fn stamp(&self) -> MutexGuard<'_, Stamp> {
        self.0.stamp.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Of the IFC text, in hexadecimal.
    pub(crate) fn sha256(&self) -> io::Result<String> {
        let mut hash = Sha256::new();
        self.building().write_to(&mut hash)?;
        Ok(format!("{:x}", hash.finalize()))
    }

    /// Sends `edited` to `out`, packed if the name `output` asks for that.
    pub(crate) fn write(&self, edited: &Edited, output: &Path, out: &mut dyn Write) -> io::Result<()> {
        self.0.file.write(output, out, |out| edited.write_to(out))
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Model").field(&self.path()).finish()
    }
}
