//! The instances of a file, not yet decoded.

use std::fmt;
use std::ops::Range;

use rayon::prelude::*;

use super::file::Uses;
use super::index::Entry;
use super::scan::{Cursor, Fault};
use super::{File, Id, Record};
use crate::Diagnostic;

/// The instances whose references one thread counts at a time.
const STRETCH: usize = 1 << 17;

/// A handle on one instance. Nothing is cached: each call decodes anew.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    file: &'a File,
    position: usize,
}

impl File {
    /// The instance of this name.
    #[inline]
    pub fn get(&self, id: Id) -> Option<Instance<'_>> {
        self.outline.index.position(id).map(|position| Instance::new(self, position))
    }

    /// The instance at this place in [`instances`](Self::instances).
    pub fn at(&self, position: usize) -> Option<Instance<'_>> {
        (position < self.outline.index.entries.len()).then(|| Instance::new(self, position))
    }

    /// All instances.
    pub fn instances(&self) -> impl ExactSizeIterator<Item = Instance<'_>> + DoubleEndedIterator {
        (0..self.outline.index.entries.len()).map(|position| Instance::new(self, position))
    }

    /// All instances, for work on all cores.
    pub(crate) fn par_instances(&self) -> impl IndexedParallelIterator<Item = Instance<'_>> {
        (0..self.outline.index.entries.len()).into_par_iter().map(|position| Instance::new(self, position))
    }

    /// The instances of exactly this entity, in any letter case. The empty name gives the complex instances.
    pub fn of_type<'a>(&'a self, name: &str) -> impl ExactSizeIterator<Item = Instance<'a>> + use<'a> {
        let index = &self.outline.index;
        let positions = index.names.binary_search(&name.to_ascii_uppercase()).map_or(&[][..], |at| &index.by_kind[at]);
        positions.iter().map(|&position| Instance::new(self, position as usize))
    }

    /// The line on which each of these instances starts, found in one pass.
    pub fn lines(&self, instances: &[Instance<'_>]) -> Vec<usize> {
        let mut in_file_order: Vec<_> = instances.iter().map(|instance| instance.start()).zip(0..).collect();
        in_file_order.sort_unstable();
        let (mut lines, mut line, mut counted) = (vec![0; instances.len()], 1, 0);
        for (start, index) in in_file_order {
            line += memchr::memchr_iter(b'\n', &self.bytes[counted..start]).count();
            (lines[index], counted) = (line, start);
        }
        lines
    }

    pub(super) fn uses(&self) -> &Uses {
        if let Some(uses) = self.uses.get() {
            return uses;
        }
        // Counted outside the lock: a pool thread that waits inside it could be handed a task that asks again.
        let index = &self.outline.index;
        let mut counts = vec![0_u32; index.entries.len()];
        // Most references stay within a stretch of the file. The others are counted afterwards, without a lock.
        let count_stretch = |(stretch, counts): (usize, &mut [u32])| {
            let (first, mut highest, mut elsewhere) = (stretch * STRETCH, 0, Vec::new());
            for position in first..first + counts.len() {
                for id in Instance::new(self, position).references() {
                    match index.position(id) {
                        Some(at) if at.wrapping_sub(first) < counts.len() => counts[at - first] += 1,
                        Some(at) => elsewhere.push(at as u32),
                        None => highest = id.0.max(highest),
                    }
                }
            }
            (highest, elsewhere)
        };
        let stretches: Vec<_> = counts.par_chunks_mut(STRETCH).enumerate().map(count_stretch).collect();
        stretches.iter().flat_map(|(_, elsewhere)| elsewhere).for_each(|at| counts[*at as usize] += 1);
        let highest = stretches.iter().map(|(highest, _)| *highest).chain(index.entries.last().map(|last| last.id.0));
        self.uses.get_or_init(|| Uses { counts, highest: highest.max().unwrap_or(0) })
    }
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
    #[doc(hidden)]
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
        let (mut cursor, name) = (self.file.cursor(self.start()), self.type_name());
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
        let mut cursor = self.file.cursor(self.start());
        cursor.skip_name()?;
        let decoded = cursor.records()?;
        cursor.end().map(|()| decoded)
    }

    /// The names that it refers to, in order and with repetitions. Nothing is decoded or allocated.
    #[inline]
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
    #[doc(hidden)]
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
