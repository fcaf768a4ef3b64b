//! Threads whose stacks hold the deepest nesting that the limits allow.
//!
//! A family's expressions are walked recursively. The thread of a host application may have as little as 512 KiB of
//! stack, and an overflow would end its user's whole session.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The stack that a thread needs to work on any family.
pub const STACK_BYTES: usize = 16 << 20;

/// Whether the program's own threads are large enough.
static IS_OWN_PROGRAM: AtomicBool = AtomicBool::new(false);

/// With the process that has started it. A forked process has none of its parent's threads, and would wait for ever.
static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);

fn pool() -> Option<&'static ThreadPool> {
    if IS_OWN_PROGRAM.load(Ordering::Relaxed) {
        return None;
    }
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if known.is_none_or(|(process, _)| process != std::process::id()) {
        *known = Some((std::process::id(), Box::leak(Box::new(builder().build().ok()?))));
    }
    known.map(|(_, pool)| pool)
}

fn builder() -> ThreadPoolBuilder {
    ThreadPoolBuilder::new().stack_size(STACK_BYTES)
}

/// Does `work` on Mortise's own threads, and waits for it. All that it does in parallel stays on them.
///
/// A [`Project`](crate::Project) does this by itself. Use it around other work on a family that somebody else wrote.
pub fn run<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match pool() {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Runs a program that belongs to Mortise alone. Any thread that it starts must have [`STACK_BYTES`].
///
/// # Errors
/// If threads cannot be started, or the program has used rayon before.
#[doc(hidden)]
pub fn run_program<T: Send + 'static>(main: impl FnOnce() -> T + Send + 'static) -> io::Result<T> {
    builder().build_global().map_err(io::Error::other)?;
    IS_OWN_PROGRAM.store(true, Ordering::Relaxed);
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(main)?;
    Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
