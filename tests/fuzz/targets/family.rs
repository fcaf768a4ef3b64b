//! The family language, with its tables, and the lists and selectors that share its parser.
#![no_main]

use mortise_fuzz::{accepted, is_reasoned_on, survives_publishing};
use mortise_model::{Family, Selector, Templates, decode_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // What follows a line of dashes is the content of every table.
    let Ok(text) = decode_text(bytes) else { return };
    let (source, table) = text.split_once("\n----\n").unwrap_or((&text, ""));
    accepted(Templates::parse(source, "fuzz.requirements"));
    accepted(Selector::parse(source, "--select"));
    if let Some(family) = accepted(Family::parse_with(source, "fuzz.family", &|_| Ok(table.into()))) {
        is_reasoned_on(&family);
        survives_publishing(&family);
        if let Ok(printed) = family.to_source() {
            Family::parse(&printed, "printed.family").unwrap_or_else(|faults| panic!("{faults}"));
        }
    }
});
