//! `store` and `export`.

use std::ffi::OsString;

use mortise_host::json::Object;
use mortise_host::{ExportOptions, Impact, Scope, State};
use mortise_model::Diagnostic;
use mortise_store::{Database, Listing};
use serde_json::json;

use crate::arguments::{Export, FamilyFile, Store, StoreCommand};
use crate::print::{Done, Failure, Printer, Verdict, tell};
use crate::progress::Progress;

fn named(location: Option<&OsString>) -> Result<Database, Diagnostic> {
    let location = location.cloned().or_else(|| std::env::var_os("MORTISE_STORE"));
    mortise_suite::open_store(location.ok_or_else(|| {
        Diagnostic::new("no store is named").with_hint("add --store products.db, or set MORTISE_STORE")
    })?)
}

pub(crate) fn run(arguments: &Store, printer: &mut Printer) -> Done {
    let (mut store, mut is_yes) = (named(arguments.store.as_ref())?, true);
    let listings = match &arguments.command {
        StoreCommand::Add { families } => vec![store.add_families(&super::open::families(families)?)?],
        StoreCommand::List { what, project } => vec![store.list(what, project.as_deref())?],
        StoreCommand::Show { what, key } => store.show(what, key)?,
        StoreCommand::Release(it) => vec![store.advance(&it.numbers, it.run, State::Released)?],
        StoreCommand::Obsolete(it) => vec![store.advance(&it.numbers, it.run, State::Obsolete)?],
        StoreCommand::Compare { from, to } => vec![store.compare(*from, *to)?],
        StoreCommand::WhereUsed { wanted, history } => {
            let (name, value) =
                wanted.split_once('=').map_or((None, &**wanted), |(name, value)| (Some(name.trim()), value));
            vec![mortise_suite::where_used(&store, name, value.trim(), *history)?]
        }
        StoreCommand::Impact(file) => vec![impacts(&store, file, &mut is_yes)?],
    };
    if printer.wants_json {
        printer.json(&listings.iter().map(|listing| (listing.name, listing)).collect::<Object<_, _>>());
    } else {
        let nothing = matches!(arguments.command, StoreCommand::Impact(_)).then_some("No stored variant is affected.");
        match (&listings[..], nothing) {
            ([only], Some(nothing)) if only.rows.is_empty() => printer.line(nothing),
            _ => listings.iter().enumerate().for_each(|(position, listing)| print(position, listing, printer)),
        }
    }
    Ok(is_yes.into())
}

fn print(position: usize, listing: &Listing, printer: &mut Printer) {
    match (position, listing.rows.is_empty()) {
        (0, true) => return printer.line(&format!("No {}.", listing.name)),
        (0, false) => {}
        (_, true) => return,
        (_, false) => printer.line(""),
    }
    let rows = listing.rows.iter().map(|row| row.iter().map(|cell| cell.to_string().replace('\n', "; ")).collect());
    printer.table_of(&listing.columns, &rows.collect::<Vec<Vec<_>>>());
}

fn impacts(store: &Database, file: &FamilyFile, all_stay_valid: &mut bool) -> Result<Listing, Failure> {
    let (family, progress) = (super::open::family(file)?, Progress::start());
    let impacts =
        mortise_host::impacts(store, &family, &progress.budget(None)).map_err(|error| error.blaming(&family))?;
    drop(progress);
    tell(&format!("{} stored variants of family {} were checked.", impacts.len(), family.name));
    *all_stay_valid = !impacts.iter().any(|(_, impact)| matches!(impact, Impact::Invalid(_)));
    Ok(Listing::of_impacts(&impacts))
}

pub(crate) fn export(arguments: &Export, printer: &mut Printer) -> Done {
    let exporter = mortise_suite::registry::catalogue_exporter(&arguments.to)?;
    let (mut store, mut scope, progress) = (named(arguments.store.as_ref())?, Scope::default(), Progress::start());
    (scope.project, scope.state) = (arguments.project.clone(), arguments.state);
    scope.changed_since_export_to = arguments.changed.then(|| arguments.to.clone());
    let options = ExportOptions(arguments.options.iter().cloned().collect());
    let done = mortise_host::export(&mut store, &scope, &*exporter, &options, &arguments.output)?;
    drop(progress);
    done.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    if printer.wants_json {
        printer.json(&json!({"products": done.products, "files": done.files, "notes": done.notes}));
    } else {
        let noun = if done.products == 1 { "variant" } else { "variants" };
        printer.line(&format!("Exported {} {noun} to {}.", done.products, arguments.output.display()));
    }
    Ok(Verdict::Yes)
}
