//! The faults that show without a schema.

use rayon::prelude::*;

use super::Finding;
use crate::part21::{File, Instance, Record, Value};

pub(super) fn findings(file: &File) -> Vec<Finding> {
    let of_instance = |mut findings: Vec<Finding>, instance| {
        decode(file, instance, &mut findings);
        findings
    };
    let mut findings: Vec<_> = file.par_instances().fold(Vec::new, of_instance).flatten_iter().collect();
    findings.extend(duplicates_and_header(file));
    findings
}

pub(super) fn duplicates_and_header(file: &File) -> Vec<Finding> {
    let twice =
        |id| Finding::new(file.get(id), "duplicate", format!("{id} is defined more than once; the last one counts"));
    let headers = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"].into_iter().filter_map(|name| {
        let fault = file.header(name).err()?;
        Some(Finding { line: fault.line(), ..Finding::new(None, "syntax", format!("in {name}: {}", fault.message())) })
    });
    file.duplicates().map(twice).chain(headers).collect()
}

/// The records of an instance, unless it is malformed.
pub(super) fn decode<'a>(file: &File, instance: Instance<'a>, findings: &mut Vec<Finding>) -> Option<Vec<Record<'a>>> {
    let records = instance
        .records_or_cause()
        .map_err(|cause| findings.push(Finding::new(Some(instance), "syntax", cause)))
        .ok()?;
    records.iter().for_each(|record| references(file, instance, &record.values, findings));
    Some(records)
}

fn references(file: &File, holder: Instance<'_>, values: &[Value<'_>], findings: &mut Vec<Finding>) {
    for value in values {
        match value.untyped() {
            Value::Reference(id) if file.get(*id).is_none() => {
                findings.push(Finding::new(
                    Some(holder),
                    "reference",
                    format!("it refers to {id}, which is not in the file"),
                ));
            }
            Value::List(items) => references(file, holder, items, findings),
            _ => {}
        }
    }
}
