//! `audit`.

use mortise_host::{open_model, read_file};
use mortise_ifc_bridge::{Audited, Failing, Ids};
use mortise_model::Diagnostics;
use serde::Serialize;

use crate::arguments::Audit;
use crate::print::{Done, Printer, tell};

#[derive(Serialize)]
struct AuditJson<'a> {
    passed: bool,
    specifications: Vec<SpecificationJson<'a>>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct SpecificationJson<'a> {
    file: &'a str,
    name: &'a str,
    passed: bool,
    applicable: usize,
    reason: Option<&'a str>,
    note: Option<&'a str>,
    failing: Vec<FailingJson<'a>>,
}

#[derive(Serialize)]
struct FailingJson<'a> {
    instance: u64,
    global_id: Option<&'a str>,
    class: &'a str,
    name: Option<&'a str>,
    reasons: &'a [String],
}

pub(crate) fn run(arguments: &Audit, printer: &mut Printer) -> Done {
    let (mut files, mut faults) = (Vec::new(), Vec::new());
    for path in &arguments.requirements {
        let name = path.to_string_lossy().into_owned();
        match read_file(path).map_err(Diagnostics::from).and_then(|bytes| Ids::read(&bytes, &name)) {
            Ok(ids) => files.push((name, ids)),
            Err(found) => faults.extend_from_slice(&found),
        }
    }
    Diagnostics::check(faults)?;
    let building = open_model(&arguments.model)?;
    let (mut notes, mut results) = (Vec::new(), Vec::new());
    for (file, ids) in &files {
        notes.extend_from_slice(ids.notes());
        results.extend(ids.audit(&building)?.into_iter().map(|audited| (file.as_str(), audited)));
    }
    notes.extend(building.notes().iter().map(|note| format!("{}: {note}", arguments.model.display())));
    let passing = results.iter().filter(|(_, audited)| audited.passes()).count();
    let passed = passing == results.len();
    if printer.wants_json {
        printer.json(&AuditJson { passed, specifications: results.iter().map(json).collect(), notes: &notes });
    } else {
        notes.iter().for_each(|note| tell(&format!("note: {note}")));
        results.iter().for_each(|(file, audited)| print(file, audited, printer));
        printer.line(&format!("Specifications passed: {passing} of {}.", results.len()));
    }
    Ok(passed.into())
}

fn json<'a>((file, audited): &'a (&'a str, Audited)) -> SpecificationJson<'a> {
    let failing = |it: &'a Failing| FailingJson {
        instance: it.instance,
        global_id: it.global_id.as_deref(),
        class: it.class,
        name: it.name.as_deref(),
        reasons: &it.reasons,
    };
    SpecificationJson {
        file,
        name: &audited.name,
        passed: audited.passes(),
        applicable: audited.applicable,
        reason: audited.reason.as_deref(),
        note: audited.note.as_deref(),
        failing: audited.failing.iter().map(failing).collect(),
    }
}

fn print(file: &str, audited: &Audited, printer: &mut Printer) {
    let Audited { name, applicable, failing, reason, note, .. } = audited;
    let summary = match reason {
        Some(reason) => reason.clone(),
        None if *applicable == 0 => "it applies to nothing".into(),
        None => format!("{} of {applicable} passed", applicable - failing.len()),
    };
    printer.line(&format!("{}  {file}, \"{name}\": {summary}", if audited.passes() { "pass" } else { "FAIL" }));
    note.iter().for_each(|note| printer.line(&format!("  note: {note}")));
    for it in failing {
        let id = it.global_id.clone().unwrap_or_else(|| format!("#{}", it.instance));
        printer.line(&format!("  {id}  {}  {}", it.class, it.name.as_deref().unwrap_or_default()));
        it.reasons.iter().for_each(|reason| printer.line(&format!("    {reason}")));
    }
}
