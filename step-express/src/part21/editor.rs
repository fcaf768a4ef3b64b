//! Changes to a file, spliced in as it is written.

use std::io::{self, BufWriter, Write};
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::builder::Appendix;
use super::instance::span;
use super::scan::{Cursor, MAX_ID_DIGITS};
use super::{File, Id, Instance, Record, Value};
use crate::Diagnostic;

/// Instances to add to, change in and remove from a [`File`]. All other bytes are written as they were read.
#[derive(Debug)]
pub struct Editor<'a> {
    file: &'a File,
    added: Appendix,
    changed: FxHashMap<Id, Vec<u8>>,
    /// By position, because a large edit removes a good part of the file.
    removed: Vec<bool>,
}

/// All that an edit does to a file, for a program that keeps its own copy of that file in memory.
///
/// Each record is in the syntax of the file, as in `#8=HANDLE(2.);`. Each list is in the order of the names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The new instances, which may refer to each other in any order.
    pub added: Vec<(Id, Vec<u8>)>,
    /// The instances of the file that get another record.
    pub changed: Vec<(Id, Vec<u8>)>,
    /// The instances of the file that go.
    pub removed: Vec<Id>,
}

impl File {
    /// Starts an edit. New instances get names above all that the file defines or, in error, refers to.
    pub fn edit(&self) -> Editor<'_> {
        let line_ending = match memchr::memchr2(b'\r', b'\n', &self.bytes).map(|at| &self.bytes[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let added = Appendix::after(self.uses().highest, line_ending);
        Editor { file: self, added, changed: FxHashMap::default(), removed: vec![false; self.instances().len()] }
    }
}

impl<'a> Editor<'a> {
    /// Adds an instance at the end of the last data section.
    pub fn add(&mut self, record: &Record<'_>) -> Id {
        let id = self.added.reserve();
        self.added.define(id, record)
    }

    /// Gives an instance of the file another record.
    ///
    /// # Errors
    /// If the file has no such instance.
    pub fn replace(&mut self, id: Id, record: &Record<'_>) -> Result<(), Diagnostic> {
        self.existing(id)?;
        self.changed.insert(id, format!("{id}={record};").into_bytes());
        Ok(())
    }

    /// Changes the parameter at `position`, counted from 0, and keeps the bytes of the others.
    ///
    /// # Errors
    /// If the file has no such instance, or it is complex, malformed or too short.
    pub fn set(&mut self, id: Id, position: usize, value: &Value<'_>) -> Result<(), Diagnostic> {
        let instance = self.existing(id)?;
        let source = self.changed.get(&id).map_or_else(|| instance.source(), Vec::as_slice);
        let mut cursor = Cursor::new(source, 0);
        let old = cursor.skip_name().and_then(|()| cursor.parameter_span(position));
        let old = old.map_err(|fault| instance.fault(fault.cause))?;
        let spliced = [&source[..old.start], value.to_string().as_bytes(), &source[old.end..]].concat();
        self.changed.insert(id, spliced);
        Ok(())
    }

    /// Removes an instance of the file, whatever else is done to it. References to it are the caller's concern.
    pub fn remove(&mut self, instance: Instance<'a>) {
        self.removed[instance.position()] = true;
    }

    /// Whether this instance of the file is removed.
    pub fn is_removed(&self, instance: Instance<'a>) -> bool {
        self.removed[instance.position()]
    }

    /// The names that an instance of the file refers to, with the changes made so far.
    pub fn references(&self, instance: Instance<'a>) -> impl Iterator<Item = Id> {
        let mut changed = self.changed.get(&instance.id()).map(|source| Cursor::new(source, 1));
        let mut unchanged = instance.references();
        std::iter::from_fn(move || changed.as_mut().map_or_else(|| unchanged.next(), Cursor::next_reference))
    }

    /// The records that [`Editor::write_to`] adds, changes and removes.
    pub fn changes(&self) -> Changes {
        let lines = self.added.text.split(['\r', '\n']).filter(|line| !line.is_empty());
        let names = (self.file.uses().highest + 1..).map(Id);
        let is_different = |id: Id, source: &[u8]| {
            self.file.get(id).is_some_and(|old| !self.is_removed(old) && old.source() != source)
        };
        let changed = self.changed.iter().filter(|(id, source)| is_different(**id, source));
        let mut changed: Vec<_> = changed.map(|(id, source)| (*id, source.clone())).collect();
        changed.sort_unstable();
        Changes {
            added: names.zip(lines.map(Vec::from)).collect(),
            changed,
            removed: self.file.instances().filter(|old| self.is_removed(*old)).map(|old| old.id()).collect(),
        }
    }

    fn existing(&self, id: Id) -> Result<Instance<'a>, Diagnostic> {
        let missing = || Diagnostic::new(format!("there is no instance {id} to change")).in_file(self.file.name());
        self.file.get(id).ok_or_else(missing)
    }

    /// Writes the edited file, in the encoding and with the line endings of the original.
    ///
    /// # Errors
    /// Those of `out`, or if the file's names are so high that the new ones could not be read.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        if !self.added.text.is_empty() && self.added.last.to_string().len() > MAX_ID_DIGITS {
            return Err(io::Error::other(format!(
                "new instances would need names of more than {MAX_ID_DIGITS} digits"
            )));
        }
        let mut out = BufWriter::with_capacity(1 << 18, out);
        let (File { bytes, storage, .. }, mut copied) = (self.file, 0);
        for (old, new) in self.splices() {
            storage.write(&bytes[copied..old.start.max(copied)], &mut out)?;
            storage.write(new, &mut out)?;
            copied = old.end;
        }
        storage.write(&bytes[copied..], &mut out)?;
        out.flush()
    }

    /// The bytes to replace and what takes their place, in file order.
    fn splices(&self) -> Vec<(Range<usize>, &[u8])> {
        let (file, end) = (self.file, self.file.outline.data_end);
        let gone = |span| (with_its_line(&file.bytes, span), &[][..]);
        let removed = file.par_instances().with_max_len(1 << 15).filter(|instance| self.is_removed(*instance));
        let mut splices: Vec<_> = removed.map(|instance| gone(instance.span())).collect();
        // A hidden namesake would take the place of a removed instance.
        let hidden = file.outline.index.hidden.iter();
        let hidden = hidden.filter(|entry| file.get(entry.id).is_some_and(|instance| self.is_removed(instance)));
        splices.extend(hidden.map(|entry| gone(span(file, *entry))));
        for (id, source) in &self.changed {
            splices.extend(file.get(*id).filter(|old| !self.is_removed(*old)).map(|old| (old.span(), &source[..])));
        }
        splices.push((end..end, self.added.text.as_bytes()));
        // Most are in order already, which the stable sort makes use of.
        splices.sort_by_key(|(old, _)| old.start);
        splices
    }
}

/// `span` with the rest of its line, if it stands alone there.
fn with_its_line(bytes: &[u8], span: Range<usize>) -> Range<usize> {
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
    let start = span.start - bytes[..span.start].iter().rev().take_while(is_blank).count();
    let end = span.end + bytes[span.end..].iter().take_while(is_blank).count();
    match (&bytes[..start], &bytes[end..]) {
        ([.., b'\n'], [b'\r', b'\n', ..]) => start..end + 2,
        ([.., b'\n' | b'\r'], [b'\n' | b'\r', ..]) => start..end + 1,
        _ => span,
    }
}
