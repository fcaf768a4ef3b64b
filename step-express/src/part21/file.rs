//! An indexed file.

use std::fmt;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::encoding::Storage;
use super::scan::{Cursor, Fault};
use super::sections::{Outline, outline};
use super::{Id, Instance, Record};
use crate::Diagnostic;

/// The instances whose references one thread counts at a time.
const STRETCH: usize = 1 << 17;

/// A Part 21 file in memory. Reading finds the instances; their parameters are decoded, and checked, on demand.
///
/// Instances come in the order of their names. Of several with one name, the last in the file counts.
pub struct File {
    name: String,
    pub(super) bytes: Vec<u8>,
    pub(super) storage: Storage,
    pub(super) outline: Outline,
    uses: OnceLock<Uses>,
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
        Ok(Self { name: name.to_owned(), bytes, storage, outline, uses: OnceLock::new() })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The record of the header with this name, such as `FILE_NAME`.
    ///
    /// # Errors
    /// If that record is malformed.
    pub fn header(&self, name: &str) -> Result<Option<Record<'_>>, Diagnostic> {
        let mut records = self.outline.header.iter().map(|&start| Cursor::new(&self.bytes, start));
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

    /// The instance of this name.
    pub fn get(&self, id: Id) -> Option<Instance<'_>> {
        self.outline.index.position(id).map(|position| Instance::new(self, position))
    }

    /// The instance at this place in [`instances`](Self::instances).
    pub(crate) fn at(&self, position: usize) -> Option<Instance<'_>> {
        (position < self.outline.index.entries.len()).then(|| Instance::new(self, position))
    }

    /// All instances.
    pub fn instances(&self) -> impl ExactSizeIterator<Item = Instance<'_>> + DoubleEndedIterator {
        (0..self.outline.index.entries.len()).map(|position| Instance::new(self, position))
    }

    /// All instances, for work on all cores.
    pub fn par_instances(&self) -> impl IndexedParallelIterator<Item = Instance<'_>> {
        (0..self.outline.index.entries.len()).into_par_iter().map(|position| Instance::new(self, position))
    }

    /// The entities that have instances, sorted and in upper case. The empty name stands for complex instances.
    pub fn type_names(&self) -> &[String] {
        &self.outline.index.names
    }

    /// The instances of exactly this entity, in any letter case. The empty name gives the complex instances.
    pub fn of_type<'a>(&'a self, name: &str) -> impl ExactSizeIterator<Item = Instance<'a>> + use<'a> {
        let index = &self.outline.index;
        let positions = index.names.binary_search(&name.to_ascii_uppercase()).map_or(&[][..], |at| &index.by_kind[at]);
        positions.iter().map(|&position| Instance::new(self, position as usize))
    }

    /// Each name that a later instance takes again, once for each repetition.
    pub fn duplicates(&self) -> impl ExactSizeIterator<Item = Id> {
        self.outline.index.hidden.iter().map(|entry| entry.id)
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
            for id in (first..first + counts.len()).flat_map(|position| Instance::new(self, position).references()) {
                match index.position(id) {
                    Some(at) if at.wrapping_sub(first) < counts.len() => counts[at - first] += 1,
                    Some(at) => elsewhere.push(at as u32),
                    None => highest = id.0.max(highest),
                }
            }
            (highest, elsewhere)
        };
        let stretches: Vec<_> = counts.par_chunks_mut(STRETCH).enumerate().map(count_stretch).collect();
        stretches.iter().flat_map(|(_, elsewhere)| elsewhere).for_each(|at| counts[*at as usize] += 1);
        let highest = stretches.iter().map(|(highest, _)| *highest).chain(index.entries.last().map(|last| last.id.0));
        self.uses.get_or_init(|| Uses { counts, highest: highest.max().unwrap_or(0) })
    }

    pub(super) fn explain(&self, fault: Fault) -> Diagnostic {
        fault.explain(&self.bytes).in_file(&self.name)
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "File({}, {} instances)", self.name, self.instances().len())
    }
}
