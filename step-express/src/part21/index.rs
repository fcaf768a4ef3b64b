//! Where each instance starts, and ways to find it by name and by entity: about 24 bytes an instance.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Id;
use super::scan::{Cursor, Fault};

/// The bytes that one thread scans at a time.
const CHUNK: usize = 1 << 19;
/// Chunks are scanned so many at a time. Their results then stay in memory that is already in use, and fresh pages
/// cost more than the scan does.
const WAVE: usize = 16;
const KIND_BITS: u32 = 24;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) id: Id,
    /// The offset of the `#`, above a bit for having references, above the kind.
    packed: u64,
}

impl Entry {
    fn new(id: Id, start: usize, refers: bool, kind: usize) -> Self {
        Self { id, packed: ((start as u64) << 1 | u64::from(refers)) << KIND_BITS | kind as u64 }
    }

    fn renumbered(self, kinds: &[usize]) -> Self {
        Self::new(self.id, self.start(), self.may_refer(), kinds[self.kind()])
    }

    pub(super) fn may_refer(self) -> bool {
        self.packed >> KIND_BITS & 1 == 1
    }

    pub(super) fn start(self) -> usize {
        (self.packed >> KIND_BITS >> 1) as usize
    }

    pub(super) fn kind(self) -> usize {
        (self.packed & ((1 << KIND_BITS) - 1)) as usize
    }
}

/// Instances in file order, with each spelling of an entity's name numbered.
#[derive(Default)]
pub(super) struct Scanned<'a> {
    entries: Vec<Entry>,
    spellings: Vec<&'a [u8]>,
    kinds: FxHashMap<&'a [u8], usize>,
}

impl<'a> Scanned<'a> {
    /// Scans the instances of one data section, and leaves the cursor behind them.
    ///
    /// A chunk begins at a line that starts with `#`. That may lie in a text or a comment, so its result counts only if
    /// the scan before it ended exactly there.
    pub(super) fn section(&mut self, cursor: &mut Cursor<'a>, in_parallel: bool) -> Result<(), Fault> {
        let bytes = cursor.bytes;
        let guess = |from: usize| {
            let window = &bytes[from..bytes.len().min(from + CHUNK)];
            memchr::memmem::find(window, b"\n#").map(|at| from + at + 1)
        };
        let ahead = if in_parallel { cursor.at + CHUNK..bytes.len() } else { 0..0 };
        cursor.peek();
        let starts: Vec<usize> = std::iter::once(cursor.at).chain(ahead.step_by(CHUNK).filter_map(guess)).collect();
        let limit = |chunk: usize| starts.get(chunk + 1).copied().unwrap_or(bytes.len());
        let scan_wave = |first: usize| -> Vec<_> {
            let scan = |chunk: usize| {
                let (mut part, mut cursor) = (Self::default(), Cursor::new(bytes, starts[chunk]));
                part.entries.reserve(CHUNK / 48);
                (chunk, part.scan(&mut cursor, limit(chunk)).map(|()| (part, cursor)))
            };
            (first..starts.len().min(first + WAVE)).into_par_iter().map(scan).collect()
        };
        // Room that is never written costs nothing, and growing would copy.
        let _best_effort = self.entries.try_reserve(if in_parallel { bytes.len() / 32 } else { 0 });
        let mut wave = scan_wave(0);
        for next in (WAVE..starts.len() + WAVE).step_by(WAVE) {
            let gather = || {
                wave.drain(..).try_for_each(|(chunk, part)| {
                    if cursor.at != starts[chunk] {
                        return self.scan(cursor, limit(chunk));
                    }
                    let (part, end) = part?;
                    self.append(&part);
                    *cursor = end;
                    Ok(())
                })
            };
            let gathered;
            (gathered, wave) = rayon::join(gather, || scan_wave(next));
            gathered?;
        }
        let fits = u32::try_from(self.entries.len()).is_ok() && self.spellings.len() < 1 << KIND_BITS;
        if fits { Ok(()) } else { Err(cursor.fault("the file has over 4 billion instances or 16 million entities")) }
    }

    fn scan(&mut self, cursor: &mut Cursor<'a>, limit: usize) -> Result<(), Fault> {
        while cursor.peek() == Some(b'#') && cursor.at < limit {
            let start = cursor.at;
            let id = cursor.id()?;
            cursor.expect(b'=', "expected `=` after the instance name")?;
            let kind = self.kind(cursor.keyword());
            if cursor.peek() != Some(b'(') {
                return Err(cursor.fault("expected an entity's name and `(`"));
            }
            self.entries.push(Entry::new(id, start, cursor.finish_record()?, kind));
        }
        Ok(())
    }

    fn kind(&mut self, spelling: &'a [u8]) -> usize {
        self.kinds.get(spelling).copied().unwrap_or_else(|| {
            self.kinds.insert(spelling, self.spellings.len());
            self.spellings.push(spelling);
            self.spellings.len() - 1
        })
    }

    fn append(&mut self, part: &Self) {
        let kinds: Vec<_> = part.spellings.iter().map(|spelling| self.kind(spelling)).collect();
        self.entries.extend(part.entries.iter().map(|entry| entry.renumbered(&kinds)));
    }
}

#[derive(Debug)]
pub(super) struct Index {
    /// Sorted by name, without those that a later instance of the same name hides.
    pub(super) entries: Vec<Entry>,
    pub(super) hidden: Vec<Entry>,
    /// Entity names in upper case, sorted. That of complex instances is empty.
    pub(super) names: Vec<String>,
    /// For each of `names`, positions in `entries`.
    pub(super) by_kind: Vec<Vec<u32>>,
    /// For each value of `id >> shift`, where its entries begin. Dense and sparse names are both found in a few steps.
    buckets: Vec<u32>,
    shift: u32,
}

impl Index {
    pub(super) fn new(scanned: Scanned<'_>) -> Self {
        let Scanned { mut entries, spellings, .. } = scanned;
        let upper: Vec<_> = spellings.iter().map(|name| String::from_utf8_lossy(name).to_ascii_uppercase()).collect();
        let mut names = upper.clone();
        names.sort_unstable();
        names.dedup();
        let kinds: Vec<_> = upper.iter().map(|name| names.partition_point(|other| other < name)).collect();

        entries.par_sort_unstable_by_key(|entry| (entry.id, entry.packed));
        let mut hidden = Vec::new();
        entries.dedup_by(|later, kept| {
            let same = later.id == kept.id;
            if same {
                hidden.push(std::mem::replace(kept, *later));
            }
            same
        });

        let highest = entries.last().map_or(0, |entry| entry.id.0);
        let shift = (highest / (entries.len() as u64 + 1)).checked_ilog2().map_or(0, |bits| bits + 1);
        let renumber = |entry: &mut Entry| *entry = entry.renumbered(&kinds);
        entries.par_iter_mut().chain(&mut hidden).for_each(renumber);
        let (buckets, by_kind) = rayon::join(|| buckets(&entries, shift), || by_kind(&entries, names.len()));
        Self { entries, hidden, names, by_kind, buckets, shift }
    }

    #[inline]
    pub(super) fn position(&self, id: Id) -> Option<usize> {
        let bucket = usize::try_from(id.0 >> self.shift).ok()?;
        let (first, end) = (*self.buckets.get(bucket)? as usize, *self.buckets.get(bucket + 1)? as usize);
        self.entries[first..end].binary_search_by_key(&id, |entry| entry.id).ok().map(|at| first + at)
    }
}

fn buckets(entries: &[Entry], shift: u32) -> Vec<u32> {
    let mut buckets = Vec::with_capacity(entries.last().map_or(0, |entry| entry.id.0 >> shift) as usize + 2);
    for (position, entry) in (0..).zip(entries) {
        buckets.resize((entry.id.0 >> shift) as usize + 1, position);
    }
    buckets.push(entries.len() as u32);
    buckets
}

fn by_kind(entries: &[Entry], kinds: usize) -> Vec<Vec<u32>> {
    let mut sizes = vec![0; kinds];
    entries.iter().for_each(|entry| sizes[entry.kind()] += 1);
    let mut by_kind: Vec<_> = sizes.into_iter().map(Vec::with_capacity).collect();
    (0..).zip(entries).for_each(|(position, entry)| by_kind[entry.kind()].push(position));
    by_kind
}
