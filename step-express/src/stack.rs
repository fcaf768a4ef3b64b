//! Threads whose stack holds the deepest nesting that the limits allow, whatever stack the caller has.

use std::sync::Mutex;
use std::thread::{Builder, scope};

const BYTES: usize = 128 << 20;

pub(crate) fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    on_large_stacks(1, work).swap_remove(0)
}

/// Runs `work` on up to `count` threads, and at least once.
pub(crate) fn on_large_stacks<T: Send>(count: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    let results = Mutex::new(Vec::new());
    let run = || {
        let result = work();
        results.lock().unwrap_or_else(std::sync::PoisonError::into_inner).push(result);
    };
    scope(|scope| {
        let started = (0..count).filter(|_| Builder::new().stack_size(BYTES).spawn_scoped(scope, run).is_ok());
        if started.count() == 0 {
            run();
        }
    });
    results.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner)
}
