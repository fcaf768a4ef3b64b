//! What the fuzz targets ask of every reader.

use std::path::Path;
use std::time::Duration;

use mortise_configurator::{Budget, solve};
use mortise_formats::step::Step;
use mortise_host::{Exporter, Importer};
use mortise_model::{Diagnostic, Diagnostics, Family, RequirementList};

/// What was read, or `None` for a refusal, each of whose faults must name its file and be printable.
pub fn accepted<T>(read: Result<T, impl Into<Diagnostics>>) -> Option<T> {
    let check = |fault: &Diagnostic| assert!(fault.to_string().contains(fault.file().expect("a fault names its file")));
    read.map_err(|faults| faults.into().iter().for_each(check)).ok()
}

/// A family that is accepted must come back whole from a published file.
pub fn survives_publishing(family: &Family) {
    let mut published = Vec::new();
    if Step.publish(family, &mut published).is_ok() {
        let read = Step.import(Path::new("published.stp"), &published).unwrap_or_else(|faults| panic!("{faults}"));
        assert_eq!((read[0].variables.len(), read[0].rules.len()), (family.variables.len(), family.rules.len()));
    }
}

/// The engine must answer, refuse or give up. Its answers pass the checker.
pub fn is_reasoned_on(family: &Family) {
    let budget = Budget::unlimited().within(Duration::from_millis(20));
    if let Err(error) = solve(family, &RequirementList::default(), &budget) {
        assert!(!error.to_string().contains("the checker refused"), "{error}");
    }
}

/// Reads `bytes` as a file in a folder that does not exist, so that no import is found.
pub fn import(importer: &dyn Importer, name: &str, bytes: &[u8]) {
    let families = accepted(importer.import(&Path::new("no-such-folder").join(name), bytes));
    for family in families.iter().flatten() {
        is_reasoned_on(family);
        survives_publishing(family);
    }
}
