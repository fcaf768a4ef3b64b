//! `check --against`.

use std::path::Path;

use mortise_host::{Surplus, json};
use mortise_model::{Datum, Difference};

use crate::arguments::Check;
use crate::print::{Done, Printer};
use crate::progress::Progress;

/// More differences than this are left to `--json`.
const MOST_SHOWN: usize = 200;

pub(crate) fn run(arguments: &Check, against: &Path, printer: &mut Printer) -> Done {
    let new = super::open::family(&arguments.family)?;
    let progress = Progress::start();
    let comparison = mortise_suite::compare(&new, against, &progress.budget(arguments.time_limit))?;
    drop(progress);
    if printer.wants_json {
        printer.json(&json::comparison(&comparison));
    } else {
        let differences = &comparison.differences;
        differences.iter().take(MOST_SHOWN).for_each(|difference| printer.line(&describe(difference)));
        if differences.len() > MOST_SHOWN {
            printer.line(&format!("{} more differences are listed with --json.", differences.len() - MOST_SHOWN));
        }
        print("gained", &comparison.gained, "old", printer);
        print("lost", &comparison.lost, "new", printer);
    }
    Ok(matches!(comparison.lost, Surplus::None).into())
}

fn describe(Difference { change, subject, name, old, new, .. }: &Difference) -> String {
    match (old, new) {
        (Some(old), Some(new)) => format!("{change} {subject} {name}: {old} -> {new}"),
        (Some(only), None) | (None, Some(only)) => format!("{change} {subject} {name}: {only}"),
        (None, None) => format!("{change} {subject} {name}"),
    }
}

fn print(fate: &str, surplus: &Surplus, other_version: &str, printer: &mut Printer) {
    match surplus {
        Surplus::Unknown => {
            printer.line(&format!("The search was stopped before it was known whether variants are {fate}."))
        }
        Surplus::None => printer.line(&format!("No variant is {fate}.")),
        Surplus::Some(example) => {
            let family = &example.family;
            let had = example.values.iter().filter(|it| it.datum(family).is_some_and(|it| it != Datum::Bool(false)));
            printer.line(&format!("Variants are {fate}, such as {}", example.article.as_deref().unwrap_or("this one")));
            printer.line(&format!("  {}", had.map(|choice| choice.describe(family)).collect::<Vec<_>>().join(", ")));
            example.reasons(other_version).iter().for_each(|line| printer.line(&format!("  {line}")));
        }
    }
}
