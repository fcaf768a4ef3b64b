//! The last arm of a match on a non-exhaustive enum of another crate of Mortise.

/// The crates ask for exactly the same version of each other, so they know all kinds. The compiler cannot check that
/// any more, so a function that calls this turns on `clippy::wildcard_enum_match_arm`, which does.
#[doc(hidden)]
pub fn unknown_kind() -> ! {
    unreachable!("the crates of Mortise are released together")
}
