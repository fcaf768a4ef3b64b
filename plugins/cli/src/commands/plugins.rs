//! `plugins`.

use mortise_suite::registry::{Entry, entries};
use serde_json::{Value, json};

use crate::print::{Done, Printer, Verdict};

pub(crate) fn run(printer: &mut Printer) -> Done {
    let entries = entries();
    let program = |entry: &Entry| entry.program.as_ref().map(|path| path.display().to_string());
    if printer.wants_json {
        let listed = entries.iter().map(|it| json!({"kind": it.kind, "name": it.name, "program": program(it)}));
        printer.json(&json!({"plugins": listed.collect::<Value>()}));
    } else {
        let rows = entries.iter().map(|it| [it.kind.into(), it.name.clone(), program(it).unwrap_or("built in".into())]);
        printer.table(["Kind", "Name", "Program"], &rows.collect::<Vec<_>>());
    }
    Ok(Verdict::Yes)
}
