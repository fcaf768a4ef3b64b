//! `change` and `range`.

use std::path::Path;

use mortise_configurator::{Admissible, Budget, Error, Proposal, Redesign, Repair, Wish};
use mortise_host::json::{self, Object};
use mortise_host::{DesignFile, Finished, Holder};
use mortise_model::{Datum, Diagnostic, Family, Item, Quantity};
use mortise_store::Database;
use serde_json::json;

use crate::arguments::{Change, DesignSource, Edits, Range};
use crate::print::{Done, Failure, Printer, Verdict, tell};
use crate::progress::Progress;

/// `store` is where an opened store stays.
pub(super) fn finished<'a>(
    source: &'a DesignSource,
    edits: &Edits,
    output: Option<&'a Path>,
    store: &'a mut Option<Database>,
) -> Result<Finished<'a>, Failure> {
    let family = super::open::family(&source.family)?;
    let holder = if let Some(path) = &source.design {
        let mut content = DesignFile::open(path)?;
        edits.removed.iter().for_each(|words| content.remove_rule(words));
        edits.edited.chunks(2).for_each(|edit| content.edit_rule(&edit[0], &edit[1]));
        edits.added.iter().for_each(|rule| content.add_rule(rule));
        Holder::File { path, content: Box::new(content), output }
    } else if let Some((location, number)) = source.store.as_ref().zip(source.part.as_ref()) {
        Holder::Stored { store: store.insert(mortise_suite::open_store(location)?), number }
    } else if let Some((model, element)) = source.model.as_ref().zip(source.element.clone()) {
        Holder::Element { model, element, output }
    } else {
        return Err(Diagnostic::new("no design is named")
            .with_hint("add --design FILE, --store DB --part NUMBER, or --model FILE --element ID")
            .into());
    };
    Ok(Finished::open(holder, &family)?)
}

fn refusal(family: &Family, error: Error) -> Failure {
    let hint = (error == Error::Interrupted).then_some("raise --time-limit");
    hint.into_iter().fold(error.blaming(family), Diagnostic::with_hint).into()
}

/// Adds the new values to `wish`.
pub(super) fn propose(
    finished: &Finished,
    edits: &Edits,
    wish: &mut Wish,
    budget: &Budget,
) -> Result<(Redesign, Proposal), Failure> {
    let family = finished.design().family();
    let mut redesign = Redesign::new(finished.design().clone(), budget).map_err(|error| refusal(family, error))?;
    let locks = edits.locked.iter().map(|name| (name, None));
    for (name, cost) in edits.costs.iter().map(|(name, cost)| (name, Some(*cost))).chain(locks) {
        redesign.set_cost(family.item(name)?, cost);
    }
    for (name, value) in &edits.values {
        wish.values.push((family.item(name)?, Some(Datum::text(value))));
    }
    let proposal = redesign.propose(wish, budget).map_err(|error| refusal(family, error))?;
    Ok((redesign, proposal))
}

pub(crate) fn run(arguments: &Change, printer: &mut Printer) -> Done {
    let (mut store, mut wish) = (None, Wish::default());
    let finished = finished(&arguments.source, &arguments.edits, arguments.output.as_deref(), &mut store)?;
    (wish.alternatives, wish.most_levels) =
        ((arguments.best.max(arguments.apply.unwrap_or(0)) - 1).into(), arguments.levels);
    let progress = Progress::start();
    let (redesign, proposal) =
        propose(&finished, &arguments.edits, &mut wish, &progress.budget(Some(arguments.source.time_limit)))?;
    drop(progress);
    let (family, repairs) = (
        redesign.design().family(),
        if let Proposal::Repaired { repairs, .. } = &proposal { &repairs[..] } else { &[] },
    );
    let applied = arguments.apply.filter(|_| !repairs.is_empty()).map(|number| {
        let missing = || Diagnostic::new(format!("there is no repair {number}, only {}", repairs.len()));
        finished.apply(&redesign.repaired(repairs.get(usize::from(number) - 1).ok_or_else(missing)?)?)
    });
    let applied = applied.transpose()?;
    if printer.wants_json {
        let mut object = json::proposal(family, &proposal);
        object["applied"] = json!(applied);
        printer.json(&object);
    } else {
        for (at, line) in json::verdict(family, &proposal).iter().enumerate() {
            printer.line(&format!("{}{line}", if at == 0 { "" } else { "  " }));
        }
        repairs.iter().zip(1..).for_each(|(repair, number)| print(family, repair, number, printer));
        printer.finish()?;
        if !repairs.is_empty() {
            tell(&applied.map_or("Nothing was changed; --apply keeps the first repair.".to_owned(), |done| {
                format!("Applied: {done}.")
            }));
        }
    }
    Ok((!repairs.is_empty()).into())
}

fn words(value: Option<&Datum>) -> String {
    value.map_or("none".to_owned(), Datum::to_string)
}

fn print(family: &Family, repair: &Repair, number: usize, printer: &mut Printer) {
    let rows = repair.changes.iter().map(|change| {
        let chain: Vec<_> = change.chain.iter().map(|id| &*family.rule(*id).text).collect();
        let cause = if chain.is_empty() { "(asked for)".to_owned() } else { chain.join(" -> ") };
        [family.name_of(change.item).to_owned(), words(change.from.as_ref()), words(change.to.as_ref()), cause]
    });
    if !repair.changes.is_empty() {
        printer.line("");
        printer.line(&format!("Repair {number}, at a cost of {}:", repair.cost));
        printer.table(["Name", ">Old", ">New", "Because of"], &rows.collect::<Vec<_>>());
    }
}

pub(crate) fn range(arguments: &Range, printer: &mut Printer) -> Done {
    let design = finished(&arguments.source, &Edits::default(), None, &mut None)?.design().clone();
    let (family, progress) = (&design.family().clone(), Progress::start());
    let named = arguments.names.iter().map(|name| family.item(name)).collect::<Result<Vec<_>, _>>()?;
    let (items, budget) = (
        if named.is_empty() { family.items().collect() } else { named },
        progress.budget(Some(arguments.source.time_limit)),
    );
    let redesign = Redesign::new(design, &budget).map_err(|error| refusal(family, error))?;
    let ranges =
        items.iter().map(|item| Ok((*item, redesign.range(*item, &budget)?))).collect::<Result<Vec<_>, Error>>();
    let ranges = ranges.map_err(|error| refusal(family, error))?;
    drop(progress);
    redesign
        .broken_rules()
        .iter()
        .for_each(|id| tell(&format!("warning: the design breaks the rule \"{}\"", family.rule(*id).text)));
    if printer.wants_json {
        let units = items.iter().filter_map(|item| {
            Some((family.name_of(*item), json::unit_of(&redesign.design().get(*item)?)?.to_owned()))
        });
        let ranges = ranges.iter().map(|(item, range)| (family.name_of(*item), json::admissible(family, *item, range)));
        printer.json(&json!({"ranges": ranges.collect::<Object<_, _>>(), "units": units.collect::<Object<_, _>>()}));
    } else {
        let row = |(item, range): &(Item, Admissible)| {
            [
                family.name_of(*item).to_owned(),
                words(redesign.design().get(*item).as_ref()),
                describe(family, *item, range),
            ]
        };
        printer.table(["Name", ">Value", "Admissible"], &ranges.iter().map(row).collect::<Vec<_>>());
    }
    Ok(Verdict::Yes)
}

fn describe(family: &Family, item: Item, range: &Admissible) -> String {
    let words = match (item, range) {
        (Item::Variable(id), Admissible::Values(options)) => options.describe(family.variable(id)),
        (Item::Parameter(id), Admissible::Intervals(all)) => {
            let unit = &family.parameters[id.index()].unit;
            all.iter()
                .map(|(from, to)| format!("{from}..{}", Quantity::new(*to, unit.clone())))
                .collect::<Vec<_>>()
                .join(", ")
        }
        _ => String::new(),
    };
    if words.is_empty() { "(no value)".to_owned() } else { words }
}
