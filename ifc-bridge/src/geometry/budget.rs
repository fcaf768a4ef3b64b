//! The limits on following bodies.

use std::sync::{Mutex, PoisonError};

use glam::DVec3;
use rustc_hash::FxHashSet;
use step_express::part21::Id;

use crate::file::entity::Entity;
use crate::file::flaws::Flaw;

pub(super) const DEEPEST: usize = 32;

const MOST_STEPS: usize = 4_000_000;

/// Limits the work on one body, whose parts may refer to themselves or multiply without end.
#[derive(Debug)]
pub(super) struct Budget {
    depth: usize,
    steps: usize,
}

impl Budget {
    pub(super) fn new() -> Self {
        Self { depth: DEEPEST, steps: MOST_STEPS }
    }

    /// For something shared, whose cost must not fall on whichever body happens to meet it first.
    pub(super) fn renewed(&self) -> Self {
        Self { steps: MOST_STEPS, ..*self }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps = self.steps.saturating_sub(steps);
        (self.steps > 0).then_some(())
    }

    /// Runs `work` one level down, and charges for the points that it finds.
    pub(super) fn nested(&mut self, work: impl FnOnce(&mut Self) -> Option<Vec<DVec3>>) -> Option<Vec<DVec3>> {
        self.depth = self.depth.checked_sub(1)?;
        let points = work(self)?;
        self.depth += 1;
        self.spend(points.len() + 16).map(|()| points)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sought {
    Points,
    Faces,
}

/// The shapes that were given up after much work. None is tried again, and a file may have only a few for its size.
#[derive(Debug, Default)]
pub(super) struct GivenUp(Mutex<FxHashSet<(Id, Sought)>>);

impl GivenUp {
    pub(super) fn attempt<T>(
        &self,
        shape: &Entity<'_>,
        sought: Sought,
        mut budget: Budget,
        follow: impl FnOnce(&mut Budget) -> Option<T>,
    ) -> Option<T> {
        let (key, most) = ((shape.id(), sought), 8 + (shape.ifc.file.size() >> 20));
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock();
        if known.len() > most || known.contains(&key) {
            return None;
        }
        drop(known);
        let found = follow(&mut budget);
        if found.is_none() && budget.steps < MOST_STEPS - MOST_STEPS / 100 {
            let mut known = lock();
            known.insert(key);
            if known.len() > most {
                shape.flawed(Flaw::TooManyEndlessBodies);
            }
        }
        found
    }
}
