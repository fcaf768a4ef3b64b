//! Tests of Part 21, EXPRESS and validation.

#![allow(clippy::unwrap_used, reason = "a test's helpers fail the test by panicking")]

mod evaluation;
mod part21;
mod schemas;
mod validation;
