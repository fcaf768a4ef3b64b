//! `configure` and `demo`.

use std::path::PathBuf;
use std::time::Duration;

use mortise_formats::ap214::Ap214;
use mortise_formats::report::Report;
use mortise_host::{Configure, Demo, Exporter, Status, Store, load_families};
use mortise_model::{Diagnostics, Family, Selector};

use crate::print::{Done, Printer, Verdict, tell};
use crate::progress::Progress;
use crate::{arguments, schedule};

pub(crate) fn run(arguments: &arguments::Configure, printer: &mut Printer) -> Done {
    let step = super::exporter("step")?;
    let ap214 = Ap214 { style: arguments.assembly_style };
    let assemblies = arguments.assemblies.iter().map(|path| (&ap214 as &dyn Exporter, path.as_path()));
    let reports = arguments.reports.iter().map(|path| Report::named(path)).collect::<Result<Vec<_>, _>>()?;
    let reports =
        reports.iter().zip(&arguments.reports).map(|(report, path)| (report as &dyn Exporter, path.as_path()));
    let mut store = arguments.store.as_ref().map(super::store::open).transpose()?;
    let store_file = store.as_ref().and_then(|store| store.file().map(PathBuf::from));
    let families = families(&arguments.families)?;
    let progress = Progress::start();
    let job = Configure {
        model: &arguments.model,
        families,
        only: None,
        requirements: &arguments.requirements,
        readers: &super::plugins::requirement_readers(&arguments.requirements),
        select: arguments.select.as_deref().map(|text| Selector::parse(text, "--select")).transpose()?,
        afresh: arguments.afresh,
        dry_run: arguments.dry_run,
        settings: &arguments.settings,
        output: arguments.output.as_deref(),
        exports: arguments
            .step
            .iter()
            .map(|path| (&*step, path.as_path()))
            .chain(assemblies)
            .filter(|_| !arguments.dry_run)
            .chain(reports)
            .collect(),
        store: store.as_mut().map(|store| (store as &mut dyn Store, store_file.as_deref())),
        project: arguments.project.as_deref(),
        time_limit: arguments.time_limit,
        progress: &progress.watcher(),
    };
    let done = job.run()?;
    drop(progress);
    done.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    schedule::print(&done, printer);
    if arguments.dry_run {
        printer.finish()?;
        tell("This was a dry run: the model was not written.");
    }
    let is_met = done.run.elements.iter().all(|outcome| !matches!(outcome.status, Status::Unmet | Status::Skipped));
    // The program ends next, and freeing a large run would only delay that.
    std::mem::forget(done);
    Ok(is_met.into())
}

/// The faults of all the files are shown in one run.
pub(super) fn families(paths: &[PathBuf]) -> Result<Vec<Family>, Diagnostics> {
    let (mut families, mut faults) = (Vec::new(), Vec::new());
    for path in paths {
        match load_families(path, &super::plugins::importers(path)) {
            Ok(loaded) => families.extend(loaded.into_iter().inspect(super::warn_of_stray_cells)),
            Err(found) => faults.extend_from_slice(&found),
        }
    }
    Diagnostics::check(faults).map(|()| families)
}

pub(crate) fn demo(arguments: &arguments::Demo, printer: &mut Printer) -> Done {
    let Demo { model, families } = Demo::unpack(&arguments.dir)?;
    let [output, step, store] =
        ["configured.ifc", "configured.step", "products.db"].map(|name| Some(arguments.dir.join(name)));
    let (store, time_limit) = (store.map(Into::into), Duration::from_secs(60));
    run(&arguments::Configure { model, families, output, step, store, time_limit, ..Default::default() }, printer)?;
    printer.finish()?;
    tell(&format!(
        "\nThe building, the families, configured.ifc, configured.step and products.db are in {}",
        arguments.dir.display()
    ));
    // One door is impossible on purpose, to show an explanation.
    Ok(Verdict::Yes)
}
