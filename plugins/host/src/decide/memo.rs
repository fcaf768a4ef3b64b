//! Remembers the results of searches.

use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashMap;

/// A server that runs for weeks must not grow without end. Forgetting costs time, and changes no answer.
const MOST_ENTRIES: usize = 200_000;

/// What a search has found.
#[derive(Clone)]
pub(crate) struct Found<V> {
    pub(crate) value: V,
    /// The time limit, if that has ended the search. One with more time may find more.
    pub(crate) stopped_after: Option<Duration>,
}

type Slot<V> = Arc<Mutex<Option<Found<V>>>>;

pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, Slot<V>>>);

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    /// Threads that ask the same wait for the first. A search that fails is not remembered.
    pub(crate) fn get<E>(
        &self,
        key: K,
        time_limit: Duration,
        search: impl FnOnce() -> Result<Found<V>, E>,
    ) -> Result<V, E> {
        let slot = self.slot(key);
        let mut known = locked(&slot);
        match &*known {
            Some(found) if found.stopped_after.is_none_or(|had| had >= time_limit) => Ok(found.value.clone()),
            _ => Ok(known.insert(search()?).value.clone()),
        }
    }

    fn slot(&self, key: K) -> Slot<V> {
        let mut slots = locked(&self.0);
        if slots.len() >= MOST_ENTRIES {
            slots.clear();
        }
        Arc::clone(slots.entry(key).or_default())
    }
}
