//! Identifiers, in which letter case does not count.

use std::ops::Range;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

/// Bytes of the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A name where it stands.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ident {
    pub(crate) name: Name,
    pub(crate) span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    by_spelling: FxHashMap<Box<str>, Name>,
    upper_case: Vec<Box<str>>,
}

impl Names {
    pub(crate) fn intern(&mut self, spelling: &str) -> Name {
        if let Some(name) = self.by_spelling.get(spelling) {
            return *name;
        }
        let upper: Box<str> = spelling.to_ascii_uppercase().into();
        let name = *self.by_spelling.entry(upper.clone()).or_insert_with(|| {
            self.upper_case.push(upper);
            Name(self.upper_case.len() as u32 - 1)
        });
        *self.by_spelling.entry(spelling.into()).or_insert(name)
    }

    pub(crate) fn find(&self, spelling: &str) -> Option<Name> {
        self.by_spelling.get(spelling).or_else(|| self.by_spelling.get(&*spelling.to_ascii_uppercase())).copied()
    }

    pub(crate) fn upper_case(&self, name: Name) -> &str {
        &self.upper_case[name.0 as usize]
    }
}
