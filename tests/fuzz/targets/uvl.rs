//! Feature models in UVL.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mortise_fuzz::import(&mortise_formats::uvl::Uvl, "fuzz.uvl", bytes));
