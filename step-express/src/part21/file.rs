//! An indexed file.

use std::fmt;
use std::sync::OnceLock;

use super::encoding::Storage;
use super::scan::{Cursor, Fault};
use super::sections::{Outline, outline};
use super::{CodePage, Id, Record};
use crate::Diagnostic;

/// A Part 21 file in memory. Reading finds the instances; their parameters are decoded, and checked, on demand.
///
/// Instances come in the order of their names. Of several with one name, the last in the file counts.
pub struct File {
    name: String,
    pub(super) bytes: Vec<u8>,
    pub(super) storage: Storage,
    pub(super) code_page: Option<CodePage>,
    pub(super) outline: Outline,
    pub(super) uses: OnceLock<Uses>,
}

pub(super) struct Uses {
    /// For each instance, the references to it.
    pub(super) counts: Vec<u32>,
    /// The highest name that is defined or referred to.
    pub(super) highest: u64,
}

impl File {
    /// Indexes `bytes`. Messages call the file `name`.
    ///
    /// # Errors
    /// If it is not Part 21, is cut short, or has a record whose end cannot be found.
    pub fn read(bytes: Vec<u8>, name: &str) -> Result<Self, Diagnostic> {
        let (storage, bytes) = Storage::unpack(bytes).map_err(|fault| fault.in_file(name))?;
        let outline = outline(&bytes).map_err(|fault| fault.in_file(name))?;
        Ok(Self { name: name.to_owned(), bytes, storage, code_page: None, outline, uses: OnceLock::new() })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many bytes it has, in UTF-8 if it was in UTF-16.
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// The record of the header with this name, such as `FILE_NAME`.
    ///
    /// # Errors
    /// If that record is malformed.
    pub fn header(&self, name: &str) -> Result<Option<Record<'_>>, Diagnostic> {
        let mut records = self.outline.header.iter().map(|&start| self.cursor(start));
        let found = records.find(|&(mut cursor)| cursor.keyword().eq_ignore_ascii_case(name.as_bytes()));
        found.map(|mut cursor| cursor.record().map_err(|fault| self.explain(fault))).transpose()
    }

    /// The names in `FILE_SCHEMA`, in upper case and without object identifiers.
    ///
    /// # Errors
    /// If that record is malformed.
    pub fn schemas(&self) -> Result<Vec<String>, Diagnostic> {
        let Some(record) = self.header("FILE_SCHEMA")? else { return Ok(Vec::new()) };
        let names = record.get(0).items().iter().filter_map(|name| name.as_text()?.split('{').next());
        Ok(names.map(|name| name.trim().to_ascii_uppercase()).collect())
    }

    /// The entities that have instances, sorted and in upper case. The empty name stands for complex instances.
    pub fn type_names(&self) -> &[String] {
        &self.outline.index.names
    }

    /// Each name that a later instance takes again, once for each repetition.
    pub fn duplicates(&self) -> impl ExactSizeIterator<Item = Id> {
        self.outline.index.hidden.iter().map(|entry| entry.id)
    }

    /// A cursor that decodes strings in the file's code page.
    pub(super) fn cursor(&self, at: usize) -> Cursor<'_> {
        Cursor { bytes: &self.bytes, at, code_page: self.code_page }
    }

    pub(super) fn explain(&self, fault: Fault) -> Diagnostic {
        fault.explain(&self.bytes).in_file(&self.name)
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "File({}, {} instances)", self.name, self.outline.index.entries.len())
    }
}
