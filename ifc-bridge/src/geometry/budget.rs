//! The limit on following one body.

use glam::DVec3;

use crate::entity::Ifc;

pub(super) const DEEPEST: usize = 32;

const MOST_STEPS: usize = 4_000_000;

/// Limits the work on one body, whose parts may refer to themselves or multiply without end.
#[derive(Debug)]
pub(super) struct Budget {
    depth: usize,
    steps: usize,
}

impl Budget {
    /// A small file has no need of many points.
    pub(super) fn new(ifc: &Ifc) -> Self {
        Self { depth: DEEPEST, steps: MOST_STEPS.min(250_000 + 4 * ifc.file.size()) }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps = self.steps.checked_sub(steps)?;
        Some(())
    }

    /// Runs `work` one level down, and charges for the points that it finds.
    pub(super) fn nested(&mut self, work: impl FnOnce(&mut Self) -> Option<Vec<DVec3>>) -> Option<Vec<DVec3>> {
        self.depth = self.depth.checked_sub(1)?;
        let points = work(self)?;
        self.depth += 1;
        self.spend(points.len() + 16).map(|()| points)
    }
}
