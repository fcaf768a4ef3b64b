//! Tests of the built-in formats.

#![allow(clippy::unwrap_used, reason = "a test's helpers fail the test by panicking")]

mod ap214;
mod conformance;
mod damage;
mod diagrams;
mod import;
mod random;
#[path = "../../../../configurator/tests/engine/random_process.rs"]
mod random_process;
mod round_trip;
mod samples;
mod source;
