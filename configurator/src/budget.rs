//! Time limits, cancelling and progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Error;

type Watcher = dyn Fn(&str, usize, usize) + Send + Sync;

/// How long work may take. Clones share their cancellation.
#[derive(Clone, Default)]
pub struct Budget {
    watcher: Option<Arc<Watcher>>,
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
}

impl Budget {
    /// No limit, unless it is cancelled.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// This budget, ending no later than `limit` from now.
    #[must_use]
    pub fn within(&self, limit: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline, ..self.clone() }
    }

    /// This budget, telling `watcher` what is being done, how many steps of it are done, and how many there are
    /// (0 if that is unknown).
    #[must_use]
    pub fn watched(self, watcher: impl Fn(&str, usize, usize) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Arc::new(watcher)), ..self }
    }

    /// This budget without its watcher, for the many small searches of a job that reports its own progress.
    #[doc(hidden)]
    #[must_use]
    pub fn unwatched(&self) -> Self {
        Self { watcher: None, ..self.clone() }
    }

    /// Tells the watcher, if there is one.
    #[doc(hidden)]
    pub fn report(&self, work: &str, done: usize, all: usize) {
        self.watcher.iter().for_each(|watcher| watcher(work, done, all));
    }

    /// Stops all work on this budget and its clones. It can be called from any thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the time is up or the work was cancelled.
    pub fn is_spent(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.is_spent() { Err(Error::Interrupted) } else { Ok(()) }
    }
}
