//! `publish`.

use mortise_configurator::{Choice, Reason, conflict, freeze};
use mortise_formats::ifc_library::IfcLibrary;
use mortise_host::Exporter;
use mortise_host::json::ReasonJson;
use mortise_model::{Diagnostic, Family};
use serde_json::json;

use crate::arguments::Publish;
use crate::print::{Done, Failure, Printer, Verdict};
use crate::progress::Progress;

pub(crate) fn run(arguments: &Publish, printer: &mut Printer) -> Done {
    let exporter = exporter(arguments)?;
    let whole = super::open::family(&arguments.family)?;
    let family = match frozen(&whole, arguments)? {
        Ok(family) => family,
        Err(reason) => {
            let heading = "No variant has these choices, so nothing was published.".to_owned();
            if printer.wants_json {
                printer.json(&ReasonJson::new(&whole, heading, &reason));
            } else {
                printer.line(&heading);
                reason.lines(&whole).iter().for_each(|line| printer.line(&format!("  {line}")));
            }
            return Ok(Verdict::No);
        }
    };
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

fn exporter(arguments: &Publish) -> Result<Box<dyn Exporter>, Diagnostic> {
    let mut library = IfcLibrary::default();
    (library.0.choices, library.0.best) = (arguments.variants.clone(), arguments.best.map(usize::from));
    match arguments.format.as_deref().unwrap_or_else(|| mortise_suite::registry::format_of(&arguments.output)) {
        "ifc" => Ok(Box::new(library)),
        format if arguments.variants.is_empty() && arguments.best.is_none() => {
            mortise_suite::registry::exporter(format)
        }
        _ => Err(Diagnostic::new("--variant and --best are for the format ifc")
            .with_hint("narrow other formats with --freeze")),
    }
}

/// The family under the frozen choices, or why they leave no variant.
fn frozen(family: &Family, arguments: &Publish) -> Result<Result<Family, Reason>, Failure> {
    if arguments.frozen.is_empty() {
        return Ok(Ok(family.clone()));
    }
    let (choices, progress) = (Choice::read_all(family, &arguments.frozen)?, Progress::start());
    let budget = progress.budget(None);
    let answer = freeze(family, &choices, &budget).and_then(|frozen| match frozen {
        Some(frozen) => Ok(Ok(frozen)),
        None => conflict(family, &choices, &budget).map(|reason| Err(reason.unwrap_or_default())),
    });
    Ok(answer.map_err(|error| error.blaming(family))?)
}
