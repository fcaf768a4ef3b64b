//! `examples`.

use mortise_host::unpack_examples;
use serde_json::json;

use crate::arguments::Examples;
use crate::print::{Done, Printer, Verdict};

pub(crate) fn run(arguments: &Examples, printer: &mut Printer) -> Done {
    let files: Vec<_> = unpack_examples(&arguments.dir)?.iter().map(|path| path.display().to_string()).collect();
    if printer.wants_json {
        printer.json(&json!({"files": files}));
    } else {
        files.iter().for_each(|file| printer.line(file));
    }
    Ok(Verdict::Yes)
}
