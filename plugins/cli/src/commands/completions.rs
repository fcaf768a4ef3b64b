//! `completions`.

use clap::CommandFactory;
use serde_json::json;

use crate::arguments::{Arguments, Completions};
use crate::print::{Done, Printer, Verdict};

pub(crate) fn run(arguments: &Completions, printer: &mut Printer) -> Done {
    // The generator panics if it cannot write, so it does not get standard output.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Arguments::command(), "mortise", &mut script);
    let script = String::from_utf8_lossy(&script);
    if printer.wants_json {
        printer.json(&json!({"script": script}));
    } else {
        script.lines().for_each(|line| printer.line(line));
    }
    Ok(Verdict::Yes)
}
