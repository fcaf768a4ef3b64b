//! Keeps a compilation within its time and memory.
//!
//! Memory is not measured. Callers estimate it from the sizes of their tables.

use crate::{Budget, Error};

pub(super) struct Meter<'a> {
    budget: &'a Budget,
    most_bytes: usize,
    ticks: u32,
}

impl<'a> Meter<'a> {
    pub(super) fn new(budget: &'a Budget, most_bytes: usize) -> Self {
        Self { budget, most_bytes, ticks: 0 }
    }

    /// Counts one step of work, during which about `bytes` are in use.
    pub(super) fn tick(&mut self, bytes: usize) -> Result<(), Error> {
        /// Reading the clock costs more than most steps.
        const TICKS_PER_CHECK: u32 = 64;
        self.ticks = self.ticks.wrapping_add(1);
        match self.ticks % TICKS_PER_CHECK {
            _ if bytes > self.most_bytes => Err(Error::Interrupted),
            1 => self.budget.check(),
            _ => Ok(()),
        }
    }
}
