//! A run as a schedule for people.

use std::collections::{BTreeMap, HashSet};

use mortise_host::{Finding, Outcome, Price, Revision, Run, Status};
use mortise_model::Variant;

use crate::print::{Printer, size};

fn variant(outcome: &Outcome) -> Option<&Variant> {
    outcome.status.variant().map(|variant| &**variant)
}

pub(crate) fn print(run: &Run, printer: &mut Printer) {
    if selected(run).next().is_none() {
        let which = if run.elements.is_empty() { "" } else { "selected " };
        return printer.line(&format!("The model has no {which}element that these families fit."));
    }
    let mut storeys = std::collections::HashMap::new();
    let mut elements: Vec<_> = selected(run).collect();
    elements.sort_by_cached_key(|outcome| {
        let next = storeys.len();
        (*storeys.entry(&outcome.storey).or_insert(next), outcome.family)
    });
    let rows = elements.iter().map(|outcome| {
        let amount = variant(outcome).and_then(Price::of).map(|price| price.to_string());
        let product = variant(outcome)
            .map_or_else(|| format!("({})", outcome.status.name()), |variant| variant.article().to_owned());
        [
            outcome.storey.clone().unwrap_or_default(),
            label(outcome),
            outcome.type_mark.clone().unwrap_or_default(),
            size(outcome.width_mm, outcome.height_mm),
            product,
            amount.unwrap_or_default(),
        ]
    });
    printer.table(["Storey", "Element", "Type", ">Size (mm)", "Article", ">Price"], &rows.collect::<Vec<_>>());
    print_remarks(&elements, printer);
    let (regressions, others): (Vec<_>, Vec<_>) = run.findings.iter().partition(|finding| finding.regression);
    for (title, findings) in
        [("No product can mend these:", others), ("These fail only since configuring:", regressions)]
    {
        if !findings.is_empty() {
            printer.line("");
            printer.line(title);
        }
        for Finding { origin, global_id, name, message, .. } in findings {
            let object: Vec<_> = name.iter().chain(global_id).map(|word| format!("{word}: ")).take(1).collect();
            printer.line(&format!("  {origin}: {}{message}", object.concat()));
        }
    }
    print_totals(run, printer);
    run.revision.iter().for_each(|revision| print_revision(run, revision, printer));
    printer.line("");
    printer.line(&summary(run));
}

fn print_totals(run: &Run, printer: &mut Printer) {
    if run.elements.iter().any(|outcome| outcome.offers.len() > 1) {
        let rows = run.totals().into_iter().filter(|total| total.asked > 0).map(|total| {
            let unpriced = (total.unpriced > 0).then(|| format!("{} without a price", total.unpriced));
            let sums = Vec::from_iter(total.prices.iter().map(Price::to_string).chain(unpriced)).join(", ");
            [total.maker.unwrap_or_else(|| "Best mix".into()), format!("{} of {}", total.offered, total.asked), sums]
        });
        printer.line("");
        printer.table(["Maker", ">Offers", ">Total"], &rows.collect::<Vec<_>>());
    }
}

fn print_revision(run: &Run, revision: &Revision, printer: &mut Printer) {
    printer.line("");
    printer.line(&format!("Since the last run: {}.", revision.summary()));
    for difference in &revision.differences {
        let [was, now] = [&difference.was, &difference.now]
            .map(|it| it.as_ref().map(|it| it.type_mark.as_deref().unwrap_or(&it.article)));
        let products =
            Vec::from_iter(was.map(|it| format!("was {it}")).into_iter().chain(now.map(|it| format!("now {it}"))));
        let cost = difference
            .extra_cost()
            .map_or(vec!["price not known".to_owned()], |it| it.iter().map(Price::signed).collect());
        let words = [vec![format!("{} is {}", difference.label, difference.kind.name())], products, cost].concat();
        printer.line(&format!("  {}", words.join(", ")));
        // Those of a product that the model itself had stand above.
        if difference.element.is_none_or(|at| run.elements[at].change.is_none()) {
            difference.causes().iter().for_each(|cause| printer.line(&format!("    Because: {cause}")));
        }
    }
}

fn label(outcome: &Outcome) -> String {
    let name = outcome.name.clone().filter(|name| !name.is_empty()).unwrap_or_else(|| outcome.global_id.clone());
    outcome.mark.iter().filter(|mark| **mark != name).fold(name.clone(), |name, mark| format!("{mark}: {name}"))
}

/// A note that several elements have is printed once, after all the others.
fn print_remarks(elements: &[&Outcome], printer: &mut Printer) {
    const MOST_NAMED: usize = 3;
    let mut holders = BTreeMap::<_, Vec<_>>::new();
    for outcome in elements {
        notes(outcome).for_each(|note| holders.entry(note).or_default().push(outcome));
    }
    for outcome in elements {
        let own = notes(outcome).filter(|note| holders[note].len() == 1).map(|(kind, note)| format!("{kind}: {note}"));
        let remarks: Vec<_> = remarks(outcome).into_iter().chain(own).collect();
        if !remarks.is_empty() {
            printer.line("");
            printer.line(&format!("{} ({}) is {}:", label(outcome), outcome.global_id, outcome.status.name()));
            remarks.iter().for_each(|remark| printer.line(&format!("  {remark}")));
        }
    }
    for ((kind, note), holders) in holders.iter().filter(|(_, holders)| holders.len() > 1) {
        let named: Vec<_> = holders.iter().take(MOST_NAMED).map(|outcome| label(outcome)).collect();
        let rest = if holders.len() > MOST_NAMED { ", ..." } else { "" };
        printer.line("");
        printer.line(&format!("{} elements ({}{rest}):", holders.len(), named.join(", ")));
        printer.line(&format!("  {kind}: {note}"));
    }
}

/// Each of an element's notes once, with the word for its kind.
fn notes(outcome: &Outcome) -> impl Iterator<Item = (&'static str, &str)> {
    let issues: Vec<_> = outcome.issues.iter().map(ToString::to_string).collect();
    let distinct = outcome.notes.iter().enumerate().filter(|(at, note)| !outcome.notes[..*at].contains(note));
    distinct.map(move |(_, note)| (if issues.contains(note) { "Issue" } else { "Note" }, note.as_str()))
}

fn selected(run: &Run) -> impl Iterator<Item = &Outcome> {
    run.elements.iter().filter(|outcome| !matches!(outcome.status, Status::Unselected))
}

fn remarks(outcome: &Outcome) -> Vec<String> {
    let mut remarks = outcome.reasons.clone();
    if let Some(change) = outcome.change.as_ref().filter(|change| !change.kept) {
        let values = change.values.iter().map(|value| format!("; {value}"));
        remarks.push(format!("Changed: it was {}{}", change.article, values.collect::<String>()));
        remarks.extend(change.reasons.iter().map(|reason| format!("Because: {reason}")));
    }
    remarks.extend(outcome.clashes.iter().map(|clash| format!("Clash: {clash}")));
    remarks
}

fn summary(run: &Run) -> String {
    let variants: Vec<_> = run.elements.iter().filter_map(variant).collect();
    let distinct: HashSet<_> = variants.iter().map(|variant| variant.fingerprint()).collect();
    let totals = Price::totals(variants.iter().filter_map(|variant| Price::of(variant)));
    let totals: String = totals.iter().map(|total| format!(", {total}")).collect();
    let noun = if distinct.len() == 1 { "variant" } else { "variants" };
    let changes: Vec<_> = run.elements.iter().filter_map(|outcome| outcome.change.as_ref()).collect();
    let changed = changes.iter().filter(|change| !change.kept).count();
    let since = if changes.is_empty() {
        String::new()
    } else {
        format!(" {changed} of {} earlier products changed.", changes.len())
    };
    let open = match run.open_issues().count() {
        0 => String::new(),
        1 => " 1 issue is open.".to_owned(),
        count => format!(" {count} issues are open."),
    };
    format!(
        "{} of {} elements configured: {} {noun}{totals}.{since}{open}",
        variants.len(),
        selected(run).count(),
        distinct.len()
    )
}
