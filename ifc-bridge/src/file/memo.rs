//! What many elements share is worked out once.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use step_express::part21::Id;

/// With one lock, the threads would mostly wait for each other.
const SHARDS: usize = 31;

#[derive(Debug)]
pub(crate) struct Memo<T>([Mutex<FxHashMap<Id, Arc<T>>>; SHARDS]);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T> Memo<T> {
    /// No lock is held while `compute` runs, so it may ask again. Failures are not kept.
    pub(crate) fn get(&self, id: Id, compute: impl FnOnce() -> Option<T>) -> Option<Arc<T>> {
        let table = || self.0[id.0 as usize % SHARDS].lock().unwrap_or_else(PoisonError::into_inner);
        let known = table().get(&id).cloned();
        known.or_else(|| {
            let value = Arc::new(compute()?);
            Some(table().entry(id).or_insert(value).clone())
        })
    }
}
