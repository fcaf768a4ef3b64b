//! Constraint networks in XCSP.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mortise_fuzz::import(&mortise_formats::xcsp::Xcsp, "fuzz.xml", bytes));
