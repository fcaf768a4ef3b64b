//! `configure` and `demo`.

use std::time::Duration;

use mortise_formats::ap214::Ap214;
use mortise_formats::report::Report;
use mortise_host::{Configure, Demo, Exporter, Status, Store};
use mortise_model::Selector;

use crate::print::{Done, Printer, Verdict, tell};
use crate::progress::Progress;
use crate::{arguments, schedule};

pub(crate) fn run(arguments: &arguments::Configure, printer: &mut Printer) -> Done {
    let step = super::open::exporter("step")?;
    let ap214 = Ap214::new(arguments.assembly_style);
    let assemblies = arguments.assemblies.iter().map(|path| (&ap214 as &dyn Exporter, path.as_path()));
    let reports = arguments.reports.iter().map(|path| Report::named(path)).collect::<Result<Vec<_>, _>>()?;
    let reports =
        reports.iter().zip(&arguments.reports).map(|(report, path)| (report as &dyn Exporter, path.as_path()));
    let mut store = arguments.store.as_ref().map(super::open::store).transpose()?;
    let (families, progress) = (super::open::families(&arguments.families)?, Progress::start());
    let (readers, watcher) = (super::plugins::requirement_readers(&arguments.requirements), progress.watcher());
    let mut job = Configure::new(&arguments.model, families, &arguments.model);
    (job.requirements, job.readers, job.settings) = (&arguments.requirements, &readers, &arguments.settings);
    job.select = arguments.select.as_deref().map(|text| Selector::parse(text, "--select")).transpose()?;
    (job.afresh, job.dry_run, job.output) = (arguments.afresh, arguments.dry_run, arguments.output.as_deref());
    let exports = arguments.step.iter().map(|path| (&*step, path.as_path())).chain(assemblies);
    job.exports = exports.filter(|_| !arguments.dry_run).chain(reports).collect();
    (job.store, job.project) = (store.as_mut().map(|store| store as &mut dyn Store), arguments.project.as_deref());
    (job.time_limit, job.progress) = (arguments.time_limit, &watcher);
    let model = Some(job.output.unwrap_or(job.model)).filter(|_| !job.dry_run);
    let written = model.into_iter().chain(job.exports.iter().map(|(_, path)| *path));
    let written: Vec<_> = written.map(|path| path.display().to_string()).collect();
    let done = job.run()?;
    drop(progress);
    done.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    schedule::print(&done, printer);
    if !printer.wants_json {
        if done.run.elements.iter().any(|it| it.change.as_ref().is_some_and(|it| !it.kept)) && !arguments.afresh {
            printer.line("They were changed as little as can be; --afresh chooses the best products anew.");
        }
        if !written.is_empty() {
            printer.line(&format!("Wrote {}.", written.join(", ")));
        }
    }
    if arguments.dry_run {
        printer.finish()?;
        tell("This was a dry run: the model was not written.");
    }
    let is_met = done.run.elements.iter().all(|outcome| !matches!(outcome.status, Status::Unmet | Status::Skipped));
    // The program ends next, and freeing a large run would only delay that.
    std::mem::forget(done);
    Ok(is_met.into())
}

pub(crate) fn demo(arguments: &arguments::Demo, printer: &mut Printer) -> Done {
    let Demo { model, families, .. } = Demo::unpack(&arguments.dir)?;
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
