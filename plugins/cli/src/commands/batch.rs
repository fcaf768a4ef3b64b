//! `solve --batch`.

use std::path::Path;

use mortise_formats::ap214::Ap214;
use mortise_formats::schedule::{OrderResults, read_orders};
use mortise_host::json::VariantJson;
use mortise_host::{Batch, Exporter, Outcome, Price, Status, Store};
use serde::Serialize;

use crate::arguments::Solve;
use crate::print::{Done, Printer, tell};
use crate::progress::Progress;

#[derive(Serialize)]
struct BatchJson<'a> {
    orders: Vec<OrderJson<'a>>,
    run: Option<i64>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct OrderJson<'a> {
    id: &'a str,
    name: Option<&'a str>,
    quantity: u32,
    status: &'a str,
    #[serde(flatten)]
    variant: VariantJson<'a>,
    reasons: &'a [String],
    notes: &'a [String],
}

pub(super) fn run(arguments: &Solve, orders: &Path, printer: &mut Printer) -> Done {
    let (family, progress) = (super::open::family(&arguments.question.family)?, Progress::start());
    let (results, assemblies) =
        (arguments.output.as_deref().map(OrderResults::named).transpose()?, Ap214::new(arguments.assembly_style));
    let (mut store, watcher) = (arguments.store.as_ref().map(super::open::store).transpose()?, progress.watcher());
    let mut job = Batch::new(&family, orders, read_orders);
    job.exports.extend(results.as_ref().map(|it| it as &dyn Exporter).zip(arguments.output.as_deref()));
    job.exports.extend(arguments.assembly.as_deref().map(|path| (&assemblies as &dyn Exporter, path)));
    (job.settings, job.project, job.progress) = (&arguments.question.choices, arguments.project.as_deref(), &watcher);
    (job.store, job.time_limit) =
        (store.as_mut().map(|it| it as &mut dyn Store), arguments.question.time_limit.unwrap_or(job.time_limit));
    let done = job.run()?;
    drop(progress);
    done.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    let outcomes = &done.run.elements;
    let configured = outcomes.iter().filter(|outcome| outcome.status.variant().is_some()).count();
    if printer.wants_json {
        printer.json(&BatchJson {
            orders: outcomes.iter().map(json).collect(),
            run: done.stored_as,
            notes: &done.notes,
        });
    } else {
        print(outcomes, printer);
        printer.line(&format!("{configured} of {} orders configured.", outcomes.len()));
    }
    Ok((configured == outcomes.len()).into())
}

fn json(outcome: &Outcome) -> OrderJson<'_> {
    let found =
        if let Status::Configured { variant, optimal } = &outcome.status { Some((&**variant, *optimal)) } else { None };
    let Outcome { global_id: id, name, quantity, status, reasons, notes, .. } = outcome;
    OrderJson {
        id,
        name: name.as_deref(),
        quantity: *quantity,
        status: status.name(),
        variant: VariantJson::new(found),
        reasons,
        notes,
    }
}

fn print(outcomes: &[Outcome], printer: &mut Printer) {
    let rows = outcomes.iter().map(|outcome| {
        let variant = outcome.status.variant();
        let article =
            variant.map_or_else(|| format!("({})", outcome.status.name()), |variant| variant.article().to_owned());
        let price = variant.and_then(|variant| Price::of(variant)).map(|price| price.to_string());
        [outcome.global_id.clone(), outcome.quantity.to_string(), article, price.unwrap_or_default()]
    });
    printer.table(["Order", ">Quantity", "Article", ">Price of one"], &rows.collect::<Vec<_>>());
    for outcome in outcomes.iter().filter(|outcome| !outcome.reasons.is_empty() || !outcome.notes.is_empty()) {
        printer.line("");
        printer.line(&format!("{} is {}:", outcome.global_id, outcome.status.name()));
        outcome.reasons.iter().chain(&outcome.notes).for_each(|line| printer.line(&format!("  {line}")));
    }
    printer.line("");
}
