//! Threads whose stacks hold the deepest nesting that the limits allow.
//!
//! A family's expressions are walked recursively. The thread of a host application may have as little as 512 KiB of
//! stack, and an overflow would end its user's whole session.

use std::io;
use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The stack that a thread needs to work on any family.
pub const STACK_BYTES: usize = 16 << 20;

/// `None` where the program's own threads are large enough.
static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();

fn builder() -> ThreadPoolBuilder {
    ThreadPoolBuilder::new().stack_size(STACK_BYTES)
}

/// Does `work` on Mortise's own threads, and waits for it. All that it does in parallel stays on them.
///
/// A [`Project`](crate::Project) does this by itself. Use it around other work on a family that somebody else wrote.
pub fn run<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match POOL.get_or_init(|| builder().build().ok()) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Runs a program that belongs to Mortise alone. Any thread that it starts must have [`STACK_BYTES`].
///
/// # Errors
/// If threads cannot be started, or the program has used rayon before.
#[doc(hidden)]
pub fn run_program<T: Send + 'static>(main: fn() -> T) -> io::Result<T> {
    builder().build_global().map_err(io::Error::other)?;
    POOL.get_or_init(|| None);
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(main)?;
    Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
