//! `check --against`.

use std::path::Path;

use mortise_configurator::{Choice, Error, Missing, missing_variant};
use mortise_host::json::{self, Object, RuleJson};
use mortise_host::{has_extension, load_family};
use mortise_model::{Datum, Difference, Family};
use serde::Serialize;
use serde_json::json;

use crate::arguments::Check;
use crate::print::{Done, Printer};
use crate::progress::Progress;

/// More differences than this are left to `--json`.
const MOST_SHOWN: usize = 200;

/// A variant of one version that the other lacks.
#[derive(Serialize)]
struct Example<'a> {
    article: Option<String>,
    values: Object<&'a str, Option<Datum>>,
    reasons: Vec<String>,
    rules: Vec<RuleJson<'a>>,
    #[serde(skip)]
    words: String,
}

pub(crate) fn run(arguments: &Check, against: &Path, printer: &mut Printer) -> Done {
    let new = super::open::family(&arguments.family)?;
    let importers = mortise_formats::importers();
    let old = load_family(against, Some(&new.name), &importers).or_else(|_| load_family(against, None, &importers))?;
    // A published version has no private values, so it is compared with what would be published now.
    let is_published = old.private.is_empty() && !has_extension(against, &["family"]);
    let new = if is_published && !new.private.is_empty() { new.public()?.family } else { new };
    let progress = Progress::start();
    let budget = progress.budget(arguments.time_limit);
    // The outer `None` is "not known".
    let [lost, gained] =
        [(&old, &new, "new"), (&new, &old, "old")].map(|(family, other, version)| {
            match missing_variant(family, other, &budget) {
                Ok(missing) => Ok(Some(missing.map(|missing| Example::new(family, other, version, &missing)))),
                Err(Error::Interrupted) => Ok(None),
                Err(error) => Err(error.blaming(family)),
            }
        });
    drop(progress);
    let (lost, gained, differences) = (lost?, gained?, new.differences_from(&old));
    if printer.wants_json {
        let is_any = |found: &Option<Option<Example>>| found.as_ref().map(Option::is_some);
        printer.json(&json!({
            "differences": differences, "lost": is_any(&lost), "gained": is_any(&gained),
            "lost_example": lost, "gained_example": gained,
        }));
    } else {
        differences.iter().take(MOST_SHOWN).for_each(|difference| printer.line(&describe(difference)));
        if differences.len() > MOST_SHOWN {
            printer.line(&format!("{} more differences are listed with --json.", differences.len() - MOST_SHOWN));
        }
        print("gained", &gained, printer);
        print("lost", &lost, printer);
    }
    Ok(matches!(lost, Some(None)).into())
}

impl<'a> Example<'a> {
    fn new(family: &'a Family, other: &'a Family, version: &str, missing: &Missing) -> Self {
        let choices = family.variable_ids().zip(&missing.assignment);
        let choices: Vec<_> = choices.map(|(variable, value)| Choice { variable, value: *value }).collect();
        let unknown =
            missing.unknown.iter().map(|it| format!("The {version} version does not offer {}", it.describe(family)));
        let rules = missing.rules.iter().map(|id| other.rule(*id));
        let rules = rules.map(|rule| format!("Rule of the {version} version: {} ({})", rule.text, rule.place));
        let had = choices.iter().filter(|choice| choice.datum(family).is_some_and(|it| it != Datum::Bool(false)));
        Self {
            article: family.check(&missing.assignment).ok().map(|variant| variant.article().to_owned()),
            values: json::choices(family, &choices),
            reasons: unknown.chain(rules).collect(),
            rules: json::rules(other, &missing.rules),
            words: had.map(|choice| choice.describe(family)).collect::<Vec<_>>().join(", "),
        }
    }
}

fn describe(Difference { change, subject, name, old, new, .. }: &Difference) -> String {
    match (old, new) {
        (Some(old), Some(new)) => format!("{change} {subject} {name}: {old} -> {new}"),
        (Some(only), None) | (None, Some(only)) => format!("{change} {subject} {name}: {only}"),
        (None, None) => format!("{change} {subject} {name}"),
    }
}

fn print(fate: &str, found: &Option<Option<Example>>, printer: &mut Printer) {
    match found {
        None => printer.line(&format!("The search was stopped before it was known whether variants are {fate}.")),
        Some(None) => printer.line(&format!("No variant is {fate}.")),
        Some(Some(example)) => {
            printer.line(&format!("Variants are {fate}, such as {}", example.article.as_deref().unwrap_or("this one")));
            std::iter::once(&example.words).chain(&example.reasons).for_each(|line| printer.line(&format!("  {line}")));
        }
    }
}
