//! `check`.

use mortise_configurator::{Checks, Error, Finding, check};
use mortise_host::json::{self, PlaceJson, RuleJson};
use mortise_ifc_bridge::Building;
use serde::Serialize;
use serde_json::json;

use crate::arguments::Check;
use crate::print::{Done, Printer, tell};
use crate::progress::Progress;

#[derive(Serialize)]
struct FindingJson<'a> {
    kind: &'a str,
    message: &'a str,
    #[serde(flatten)]
    place: PlaceJson<'a>,
    causes: Vec<RuleJson<'a>>,
}

pub(crate) fn run(arguments: &Check, printer: &mut Printer) -> Done {
    if let Some(old) = &arguments.against {
        return super::compare::run(arguments, old, printer);
    }
    let family = mortise_suite::load_family(&arguments.family.path, arguments.family.name.as_deref())?;
    Building::check_family(&family)?;
    mortise_host::advice_for_author(&family).iter().for_each(|advice| tell(&format!("note: {advice}")));
    let mut checks = Checks::default();
    checks.redundancy = arguments.redundant;
    let (progress, mut findings) = (Progress::start(), Vec::<Finding>::new());
    let is_complete =
        match check(&family, checks, &progress.budget(arguments.time_limit), |finding| findings.push(finding)) {
            Ok(()) => true,
            Err(Error::Interrupted) => false,
            Err(error) => return Err(error.blaming(&family).into()),
        };
    drop(progress);
    findings.sort_by_key(|finding| (finding.place.file.clone(), finding.place.line));
    let nonstandard = mortise_host::nonstandard_provisions(&family);
    if printer.wants_json {
        let provisions = nonstandard.iter().map(|(place, message)| FindingJson {
            kind: "nonstandard",
            message,
            place: place.into(),
            causes: Vec::new(),
        });
        let listed = findings.iter().map(|Finding { kind, message, place, causes, .. }| FindingJson {
            kind: kind.name(),
            message,
            place: place.into(),
            causes: json::rules(&family, causes),
        });
        printer.json(&json!({"findings": listed.chain(provisions).collect::<Vec<_>>(), "complete": is_complete}));
    } else {
        for finding in &findings {
            printer.line(&format!("{}: {}", finding.place, finding.message));
            finding
                .causes
                .iter()
                .map(|id| family.rule(*id))
                .for_each(|rule| printer.line(&format!("  {}: {}", rule.place, rule.text)));
        }
        nonstandard.iter().for_each(|(place, message)| printer.line(&format!("{place}: {message}")));
        match (is_complete, findings.len() + nonstandard.len()) {
            (false, _) => tell("The check was stopped; there may be more to find."),
            (true, 0) if !family.tests.is_empty() => {
                printer.line(&format!(
                    "Nothing was found in family {}. Tests passed: {}.",
                    family.name,
                    family.tests.len()
                ));
            }
            (true, 0) => printer.line(&format!("Nothing was found in family {}.", family.name)),
            _ => {}
        }
    }
    Ok((is_complete && findings.is_empty() && nonstandard.is_empty()).into())
}
