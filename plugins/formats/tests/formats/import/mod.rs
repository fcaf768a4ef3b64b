//! Tests of the importers of other tools' models.

mod corpus;
mod uvl;
mod uvl_arithmetic;
mod uvl_faults;
mod uvl_imports;
mod xcsp;

use std::path::Path;

use mortise_formats::importers;
use mortise_model::{Diagnostics, Family, ValueId};

use crate::samples;

fn read(name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<Family, Diagnostics> {
    let (path, bytes) = (name.as_ref(), bytes.as_ref());
    let importer = importers().into_iter().find(|importer| importer.recognises(path, bytes)).unwrap();
    Ok(importer.import(path, bytes)?.remove(0))
}

fn open(path: &Path) -> Result<Family, Diagnostics> {
    read(path, std::fs::read(path).unwrap())
}

fn uvl(text: &str) -> Family {
    read("model.uvl", text).unwrap_or_else(|faults| panic!("{faults}"))
}

/// Every valid assignment, by brute force.
fn variants(family: &Family) -> Vec<Vec<ValueId>> {
    let mut all = vec![Vec::new()];
    for variable in &family.variables {
        let extended = |start: Vec<_>| (0..variable.domain.size()).map(move |id| [&start[..], &[ValueId(id)]].concat());
        all = all.into_iter().flat_map(extended).collect();
    }
    all.retain(|values| family.check(&values.iter().copied().map(Some).collect::<Vec<_>>()).is_ok());
    all
}

/// Each variant as the names of its selected features but the root, sorted.
fn selections(family: &Family) -> Vec<String> {
    let names = |values: Vec<ValueId>| {
        let selected = family.variables.iter().zip(values).skip(1).filter(|(_, value)| *value == ValueId(1));
        selected.map(|(variable, _)| variable.name.as_str()).collect::<Vec<_>>().join(" ")
    };
    let mut all: Vec<_> = variants(family).into_iter().map(names).collect();
    all.sort();
    all
}

fn rule_texts(family: &Family) -> Vec<String> {
    family.rules.iter().map(|rule| format!("{}: {}", rule.place.line, rule.text)).collect()
}

/// Each fault must have its line, and hold its words.
#[track_caller]
fn assert_faults(result: Result<Family, Diagnostics>, expected: &[(usize, &str)]) {
    let faults = result.map(|family| family.name.clone()).unwrap_err();
    let fits = faults.iter().zip(expected).all(|(fault, (line, words))| {
        fault.file().is_some() && fault.line().unwrap_or(0) == *line && fault.message().contains(words)
    });
    assert!(fits && faults.len() == expected.len(), "expected {expected:?}, but got\n{faults}");
}

#[track_caller]
fn assert_survives_step(family: &Family) {
    assert!(samples::import(samples::publish(family)).unwrap() == [family.clone()], "{}", family.name);
}

/// The same text as editors save it.
fn as_saved(text: &str) -> [Vec<u8>; 5] {
    [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ]
}

/// Cuts and splices `text` at random. Each result must be read, or refused with the file's name.
fn assert_survives_damage(name: &str, text: &str) {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(7), 0);
    for _ in 0..2000 {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let (at, from) = (random.usize(..bytes.len() - 8), random.usize(..text.len() - 8));
            bytes.splice(at..at + random.usize(..8), text.bytes().skip(from).take(random.usize(..8)));
        }
        if let Err(faults) = read(name, &bytes) {
            assert!(faults.iter().all(|fault| fault.file() == Some(name)), "{faults}");
            refused += 1;
        }
    }
    assert!((1000..2000).contains(&refused), "{refused}");
}
