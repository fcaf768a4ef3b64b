//! One instance of a file, not yet decoded.

use std::fmt;
use std::ops::Range;

use super::index::Entry;
use super::scan::{Cursor, Fault};
use super::{File, Id, Record};
use crate::Diagnostic;

/// A handle on one instance. Nothing is cached: each call decodes anew.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    file: &'a File,
    position: usize,
}

impl<'a> Instance<'a> {
    pub(super) fn new(file: &'a File, position: usize) -> Self {
        Self { file, position }
    }

    fn entry(self) -> Entry {
        self.file.outline.index.entries[self.position]
    }

    /// Its name.
    pub fn id(self) -> Id {
        self.entry().id
    }

    /// Its place in [`File::instances`], for tables with a row for each instance.
    pub fn position(self) -> usize {
        self.position
    }

    /// Its entity in upper case; empty for a complex instance.
    pub fn type_name(self) -> &'a str {
        &self.file.type_names()[self.type_position()]
    }

    /// The place of its entity in [`File::type_names`].
    pub fn type_position(self) -> usize {
        self.entry().kind()
    }

    /// Its record.
    ///
    /// # Errors
    /// If it is malformed, or is a complex instance.
    pub fn record(self) -> Result<Record<'a>, Diagnostic> {
        self.try_record().ok_or_else(|| match self.records() {
            Ok(_) => self.fault(format!("{} is a complex instance where a simple one is expected", self.id())),
            Err(fault) => fault,
        })
    }

    /// Its record, without the cost of finding the line of an error.
    pub fn try_record(self) -> Option<Record<'a>> {
        let (mut cursor, name) = (Cursor::new(&self.file.bytes, self.start()), self.type_name());
        let record = (!name.is_empty()).then(|| cursor.known_record(name).ok())??;
        cursor.end().ok().map(|()| record)
    }

    /// Its one record, or those of a complex instance.
    ///
    /// # Errors
    /// If it is malformed.
    pub fn records(self) -> Result<Vec<Record<'a>>, Diagnostic> {
        self.decode().map_err(|fault| self.file.explain(fault))
    }

    /// The same, without the cost of finding the line of an error.
    pub(crate) fn records_or_cause(self) -> Result<Vec<Record<'a>>, &'static str> {
        self.try_record().map_or_else(|| self.decode().map_err(|fault| fault.cause), |record| Ok(vec![record]))
    }

    fn decode(self) -> Result<Vec<Record<'a>>, Fault> {
        let mut cursor = Cursor::new(&self.file.bytes, self.start());
        cursor.skip_name()?;
        let decoded = cursor.records()?;
        cursor.end().map(|()| decoded)
    }

    /// The names that it refers to, in order and with repetitions. Nothing is decoded or allocated.
    pub fn references(self) -> impl Iterator<Item = Id> + use<'a> {
        let mut cursor = self.entry().may_refer().then(|| Cursor::new(&self.file.bytes, self.start() + 1));
        std::iter::from_fn(move || cursor.as_mut()?.next_reference())
    }

    /// How many references to it the file holds. The first call scans the whole file.
    pub fn uses(self) -> u32 {
        self.file.uses().counts[self.position]
    }

    /// Its bytes, from the `#` to the `;`.
    pub fn source(self) -> &'a [u8] {
        &self.file.bytes[self.span()]
    }

    /// The bytes from its `#` to the end of the file. Unlike [`source`](Self::source), this scans nothing.
    pub fn source_onwards(self) -> &'a [u8] {
        &self.file.bytes[self.start()..]
    }

    /// A diagnostic that shows this instance. Finding its line reads the file up to it.
    pub fn fault(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(&self.file.bytes, self.span()).in_file(self.file.name())
    }

    pub(super) fn start(self) -> usize {
        self.entry().start()
    }

    pub(super) fn span(self) -> Range<usize> {
        span(self.file, self.entry())
    }
}

pub(super) fn span(file: &File, entry: Entry) -> Range<usize> {
    let mut cursor = Cursor::new(&file.bytes, entry.start());
    let found = cursor.skip_name().and_then(|()| cursor.finish_record());
    debug_assert!(found.is_ok(), "indexing has found the end of this record before");
    entry.start()..cursor.at
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(self.source()))
    }
}
