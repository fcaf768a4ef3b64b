//! The `mortise` program.

use std::process::ExitCode;

/// The main job makes millions of small allocations on several threads, which this does a good deal faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    mortise_cli::main(std::env::args_os().collect()).into()
}
