//! Collecting the faults of a file, so that one run reports them all.

use mortise_model::{Diagnostic, Diagnostics};
use rustc_hash::FxHashSet;

const MOST_FAULTS: usize = 100;

/// The first faults, and how many came after them.
#[derive(Default)]
pub(crate) struct Faults {
    shown: Vec<Diagnostic>,
    hidden: usize,
}

impl Faults {
    /// `fault` is called only if it will be shown, because excerpts and hints take a pass over the whole file.
    pub(crate) fn add(&mut self, fault: impl FnOnce() -> Diagnostic) {
        if self.shown.len() < MOST_FAULTS { self.shown.push(fault()) } else { self.hidden += 1 }
    }

    /// `Ok` if there were none; otherwise the faults by file and line.
    pub(crate) fn check(mut self) -> Result<(), Diagnostics> {
        self.shown.sort_by(|a, b| (a.file(), a.line()).cmp(&(b.file(), b.line())));
        // A file that is imported twice is read twice.
        let mut seen = FxHashSet::default();
        self.shown.retain(|fault| seen.insert(fault.to_string()));
        if self.hidden > 0 {
            self.shown.push(Diagnostic::new(format!("{} more faults are not shown", self.hidden)));
        }
        Diagnostics::check(self.shown)
    }
}
