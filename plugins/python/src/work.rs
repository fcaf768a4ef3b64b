//! Does work on a thread of its own, while the caller's thread waits without the GIL and listens for Ctrl-C.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use mortise_suite::{Budget, Failure, threads};
use pyo3::prelude::*;

use crate::errors;

const POLL: Duration = Duration::from_millis(25);

/// Work that changes nothing. After an interruption nobody waits for it, since reading a file cannot be stopped.
pub(crate) fn ask<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Budget) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    run(py, false, work)
}

/// Work that changes something. After an interruption it is waited for, so that nothing changes behind the caller's
/// back. A second Ctrl-C ends the wait.
pub(crate) fn write<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Budget) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    run(py, true, work)
}

fn run<T: Send + 'static>(
    py: Python<'_>,
    is_awaited: bool,
    work: impl FnOnce(&Budget) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let budgets = py.import("mortise._budget")?;
    let seconds: Option<f64> = budgets.call_method0("remaining")?.extract()?;
    let progress = Arc::new(Mutex::new((String::new(), 0, 0)));
    let told = Arc::clone(&progress);
    let budget = Budget::unlimited().watched(move |work, done, all| *lock(&told) = (work.to_owned(), done, all));
    let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let budget = limit.map_or_else(|| budget.clone(), |limit| budget.within(limit));

    let (sender, receiver) = channel();
    let shared = budget.clone();
    let thread = std::thread::Builder::new().stack_size(threads::STACK_BYTES).spawn(move || {
        // Nobody listens after an interruption.
        let _ = sender.send(work(&shared));
    })?;
    let receiver = Mutex::new(receiver);
    let mut interruption = None;
    let result = loop {
        match py.detach(|| lock(&receiver).recv_timeout(POLL)) {
            Ok(result) => break result,
            Err(RecvTimeoutError::Disconnected) => return Err(errors::of_panic(py, thread.join().err())),
            Err(RecvTimeoutError::Timeout) if interruption.is_some() => py.check_signals()?,
            Err(RecvTimeoutError::Timeout) => {
                let now = lock(&progress).clone();
                if let Err(error) = py.check_signals().and_then(|()| budgets.call_method1("report", now)) {
                    budget.cancel();
                    if !is_awaited {
                        return Err(error);
                    }
                    interruption = Some(error);
                }
            }
        }
    };
    match (result, interruption) {
        // `Interrupted` promises that nothing has changed, so it came too late.
        (Ok(done), Some(error)) if errors::is_interruption(py, &error) => Ok(done),
        (_, Some(error)) => Err(error),
        (result, None) => result.map_err(|failure| errors::of_failure(py, &failure)),
    }
}

/// What the locks guard stays usable after a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
