//! `options`, `count` and `solve`.

use mortise_configurator::{Budget, Choice, Error, Offer, Reason, best, conflict, repairs};
use mortise_formats::ap214::assemblies;
use mortise_host::json::{self, OffersJson, ReasonJson};
use mortise_model::Family;
use mortise_suite::Solved;
use serde_json::json;

use crate::arguments::{Question, Solve};
use crate::print::{Done, Failure, Printer, Verdict, tell};
use crate::progress::Progress;

const MOST_REPAIRS: usize = 3;

/// An answer, or why the choices have no variant.
pub(super) enum Answer<T> {
    Found(T),
    Refused(Reason, Vec<Vec<Choice>>),
    Unknown,
}

pub(super) fn ask<T>(
    question: &Question,
    work: impl FnOnce(&Family, &[Choice], &Budget) -> Result<Option<T>, Error>,
) -> Result<(Family, Answer<T>), Failure> {
    let family = super::open::family(&question.family)?;
    let (choices, progress) = (Choice::read_all(&family, &question.choices)?, Progress::start());
    let budget = progress.budget(question.time_limit);
    let answer = match work(&family, &choices, &budget) {
        Ok(Some(found)) => Answer::Found(found),
        // The "no" is proved, even if no time is left to explain it.
        Ok(None) => Answer::Refused(
            conflict(&family, &choices, &budget).ok().flatten().unwrap_or_default(),
            repairs(&family, &[], &choices, MOST_REPAIRS, &budget).unwrap_or_default(),
        ),
        Err(Error::Interrupted) => Answer::Unknown,
        Err(error) => return Err(error.blaming(&family).into()),
    };
    Ok((family, answer))
}

/// Prints all but a found answer, which it returns. In JSON, `key` is then null.
pub(super) fn found<T>(family: &Family, answer: Answer<T>, key: &str, printer: &mut Printer) -> Option<T> {
    let heading = "No variant has these choices";
    match answer {
        Answer::Found(found) => return Some(found),
        Answer::Unknown if printer.wants_json => {
            printer.json(&json!({key: null, "unknown": true, "reasons": [Error::Interrupted.to_string()]}))
        }
        Answer::Unknown => tell(&format!("Not known: {}.", Error::Interrupted)),
        Answer::Refused(reason, repairs) if printer.wants_json => {
            let mut object = json!(ReasonJson::new(family, heading.to_owned(), &reason));
            object[key] = json!(null);
            object["repairs"] = json!(repairs.iter().map(|repair| json::choices(family, repair)).collect::<Vec<_>>());
            printer.json(&object);
        }
        Answer::Refused(reason, repairs) => {
            printer.line(&format!("{heading}:"));
            reason.lines(family).iter().for_each(|line| printer.line(&format!("  {line}")));
            for (position, repair) in repairs.iter().enumerate() {
                let withdrawn: Vec<_> = repair.iter().map(|choice| choice.describe(family)).collect();
                printer.line(&format!(
                    "{} {}",
                    if position == 0 { "Withdraw" } else { "      or" },
                    withdrawn.join(" and ")
                ));
            }
        }
    }
    None
}

pub(crate) fn options(question: &Question, printer: &mut Printer) -> Done {
    let (family, answer) = ask(question, mortise_configurator::options)?;
    let Some(options) = found(&family, answer, "domains", printer) else { return Ok(Verdict::No) };
    if printer.wants_json {
        printer.json(&json!({"domains": json::domains(&family, family.variable_ids().zip(options)), "units": json::units(&family)}));
    } else {
        let rows = family
            .variables
            .iter()
            .zip(options)
            .map(|(variable, options)| [variable.name.clone(), options.describe(variable)]);
        printer.table(["Name", "Valid values"], &rows.collect::<Vec<_>>());
    }
    Ok(Verdict::Yes)
}

pub(crate) fn count(question: &Question, printer: &mut Printer) -> Done {
    let (family, answer) =
        ask(question, |family, choices, budget| mortise_configurator::count(family, choices, budget).map(Some))?;
    let Some(digits) = found(&family, answer, "count", printer).map(|count| count.to_string()) else {
        return Ok(Verdict::No);
    };
    if printer.wants_json {
        printer.json(&json!({"count": digits}))
    } else {
        printer.line(&digits)
    }
    Ok((digits != "0").into())
}

pub(crate) fn solve(arguments: &Solve, printer: &mut Printer) -> Done {
    if let Some(orders) = &arguments.batch {
        return super::batch::run(arguments, orders, printer);
    }
    let most = arguments.best.get();
    let (family, answer) = ask(&arguments.question, |family, choices, budget| {
        Ok(Some(best(family, choices, most, budget)?).filter(|offers| !offers.is_empty()))
    })?;
    let solved = match &answer {
        Answer::Found(offers) => Solved::Found(offers),
        Answer::Refused(reason, _) => Solved::Refused(reason),
        Answer::Unknown => Solved::Unknown,
    };
    let mut files = Vec::from_iter(super::quote::file(arguments, &family, solved)?);
    if let (Some(path), Answer::Found(offers)) = (&arguments.assembly, &answer) {
        let numbers: Vec<_> = offers.iter().map(|offer| offer.variant.part_number()).collect();
        let products: Vec<_> = numbers.iter().zip(offers).map(|(number, offer)| (&**number, &offer.variant)).collect();
        files.push((path, assemblies(&products, arguments.assembly_style).into_bytes()));
    }
    mortise_host::write_files(&Vec::from_iter(files.iter().map(|(path, bytes)| (*path, &**bytes))), family.files())?;
    let Some(offers) = found(&family, answer, "values", printer) else { return Ok(Verdict::No) };
    if printer.wants_json {
        printer.json(&OffersJson::new(&offers));
    } else {
        offers.iter().enumerate().for_each(|(position, offer)| print_offer(position, offer, &offers[0], printer));
    }
    Ok(Verdict::Yes)
}

/// The first in full, and the others by how they differ from it.
fn print_offer(position: usize, offer: &Offer, first: &Offer, printer: &mut Printer) {
    let lines = |offer: &Offer| -> Vec<String> {
        let computed = offer.variant.computed().iter().map(|(name, value)| (name.as_str(), Some(value.clone())));
        let all = offer.variant.values().chain(computed);
        all.map(|(name, value)| format!("  {name} = {}", value.map_or("none".to_owned(), |value| value.to_string())))
            .collect()
    };
    let shown: std::collections::HashSet<_> =
        if position == 0 { Vec::new() } else { lines(first) }.into_iter().collect();
    let proof = if offer.optimal { "" } else { " (the search was stopped; a better variant may exist)" };
    printer.line(&format!("{}{}{proof}", if position == 0 { "" } else { "Next: " }, offer.variant.article()));
    lines(offer).iter().filter(|line| !shown.contains(*line)).for_each(|line| printer.line(line));
}
