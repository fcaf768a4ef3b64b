//! `solve --batch`.

use std::path::Path;

use mortise_formats::ap214::Ap214;
use mortise_formats::schedule::{OrderResults, read_orders};
use mortise_host::json::BatchJson;
use mortise_host::{Batch, Exporter, OrderOutcome, Price, Store};

use crate::arguments::Solve;
use crate::print::{Done, Printer, tell};
use crate::progress::Progress;

pub(super) fn run(arguments: &Solve, orders: &Path, printer: &mut Printer) -> Done {
    let family = super::open::family(&arguments.question.family)?;
    let results = arguments.output.as_deref().map(OrderResults::named).transpose()?;
    let assemblies = Ap214::new(arguments.assembly_style);
    let quote = super::quote::open(arguments, &family)?;
    let mut store = arguments.store.as_ref().map(mortise_suite::open_store).transpose()?;
    let progress = Progress::start();
    let watcher = progress.watcher();

    let mut job = Batch::new(&family, orders, read_orders);
    job.exports.extend(results.as_ref().map(|it| it as &dyn Exporter).zip(arguments.output.as_deref()));
    job.exports.extend(arguments.assembly.as_deref().map(|path| (&assemblies as &dyn Exporter, path)));
    job.exports.extend(quote.as_ref().map(|(path, quote)| (quote.exporter(), *path)));
    job.settings = &arguments.question.choices;
    job.store = store.as_mut().map(|it| it as &mut dyn Store);
    job.project = arguments.project.as_deref();
    job.time_limit = arguments.question.time_limit.unwrap_or(job.time_limit);
    job.progress = &watcher;
    let done = job.run()?;
    drop(progress);

    done.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    let configured = done.orders.iter().filter(|order| order.status.variant().is_some()).count();
    if printer.wants_json {
        printer.json(&BatchJson::new(&done));
    } else {
        print(&done.orders, printer);
        printer.line(&format!("{configured} of {} orders configured.", done.orders.len()));
    }
    Ok((configured == done.orders.len()).into())
}

fn print(orders: &[OrderOutcome], printer: &mut Printer) {
    let rows = orders.iter().map(|order| {
        let variant = order.status.variant();
        let article =
            variant.map_or_else(|| format!("({})", order.status.name()), |variant| variant.article().to_owned());
        let price = variant.and_then(|variant| Price::of(variant)).map(|price| price.to_string());
        [order.id.clone(), order.quantity.to_string(), article, price.unwrap_or_default()]
    });
    printer.table(["Order", ">Quantity", "Article", ">Price of one"], &rows.collect::<Vec<_>>());
    for order in orders.iter().filter(|order| !order.causes.is_empty() || !order.notes.is_empty()) {
        printer.line("");
        printer.line(&format!("{} is {}:", order.id, order.status.name()));
        order.reasons().iter().chain(&order.notes).for_each(|line| printer.line(&format!("  {line}")));
    }
    printer.line("");
}
