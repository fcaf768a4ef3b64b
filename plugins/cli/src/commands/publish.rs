//! `publish`.

use serde_json::json;

use crate::arguments::Publish;
use crate::print::{Done, Printer, Verdict};

pub(crate) fn run(arguments: &Publish, printer: &mut Printer) -> Done {
    let (exporter, family) = (super::exporter(&arguments.format)?, super::family(&arguments.family)?);
    let losses = mortise_host::publish(&family, &*exporter, &arguments.output)?;
    let output = arguments.output.to_string_lossy();
    if printer.wants_json {
        printer.json(
            &json!({"family": family.name, "version": family.version, "format": exporter.name(), "output": output, "losses": losses}),
        );
    } else {
        printer.line(&format!("Published {} as {output}.", family.name));
        losses.iter().for_each(|loss| printer.line(&format!("  Not carried: {loss}")));
    }
    Ok(Verdict::Yes)
}
