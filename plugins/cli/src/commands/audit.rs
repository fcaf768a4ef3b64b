//! `audit`.

use mortise_host::json;
use mortise_ifc_bridge::Audited;

use crate::arguments::Audit;
use crate::print::{Done, Printer, tell};

pub(crate) fn run(arguments: &Audit, printer: &mut Printer) -> Done {
    let audit = mortise_host::audit_in(&arguments.model, &arguments.requirements, arguments.code_page.as_deref())?;
    if printer.wants_json {
        printer.json(&json::audit(&audit));
    } else {
        audit.notes.iter().for_each(|note| tell(&format!("note: {note}")));
        audit.specifications.iter().for_each(|(file, audited)| print(file, audited, printer));
        let passing = audit.specifications.iter().filter(|(_, audited)| audited.passes()).count();
        printer.line(&format!("Specifications passed: {passing} of {}.", audit.specifications.len()));
    }
    Ok(audit.passes().into())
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
