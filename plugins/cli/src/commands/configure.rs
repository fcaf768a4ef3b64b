//! `configure` and `demo`.

use std::path::PathBuf;

use mortise_host::json::RunJson;
use mortise_model::{Diagnostic, Diagnostics, Selector};
use mortise_suite::{Budget, Demo, Description, Job, ProjectFile, Status};

use crate::print::{Done, Printer, Verdict, tell};
use crate::progress::Progress;
use crate::{arguments, print_run};

pub(crate) fn run(arguments: &arguments::Configure, printer: &mut Printer) -> Done {
    let job = job(arguments)?;
    let afresh = job.description.options.afresh;
    let written: Vec<_> = job.written_files().iter().map(|path| path.display().to_string()).collect();
    let progress = Progress::start();
    let done = job.run(&Budget::unlimited().watched(progress.watcher()))?;
    drop(progress);

    done.run.families.iter().for_each(super::open::warn_of_stray_cells);
    done.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    if printer.wants_json {
        printer.json(&RunJson::new(&done));
    } else {
        print_run::print(&done.run, printer);
        if done.run.elements.iter().any(|it| it.change.as_ref().is_some_and(|it| !it.kept)) && !afresh {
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
    let is_met = is_met && !done.run.findings.iter().any(|finding| finding.regression);
    let is_too_open = arguments.strict && done.run.open_issues().next().is_some();
    // The program ends next, and freeing a large run would only delay that.
    std::mem::forget(done);
    Ok((is_met && !is_too_open).into())
}

pub(super) fn job(arguments: &arguments::Configure) -> Result<Job, Diagnostics> {
    let mut job = if ProjectFile::recognises(&arguments.model) {
        Job::open(&arguments.model)?
    } else {
        let mut description = Description::default();
        description.model = arguments.model.clone();
        Job::new(description)
    };
    job.dry_run = arguments.dry_run;
    job.save = arguments.save.clone();
    job.previous = arguments.previous.clone();
    add_inputs(arguments, &mut job.description)?;
    add_outputs(arguments, &mut job.description);
    let missing =
        |cause: &str, hint: &str| Err(Diagnostic::new(cause).in_file(arguments.model.display()).with_hint(hint).into());
    if job.description.families.is_empty() {
        return missing("no family is named to configure it with", "add --family FAMILY");
    }
    if job.description.output.is_none() && !job.description.in_place && !job.dry_run {
        return missing("the configured model has no name", "add --output OUT, --in-place or --dry-run");
    }
    Ok(job)
}

/// Arguments add to the lists of a project file, and replace its single values.
fn add_inputs(arguments: &arguments::Configure, description: &mut Description) -> Result<(), Diagnostics> {
    add_files(&mut description.families, &arguments.families);
    add_files(&mut description.requirements, &arguments.requirements);
    let options = &mut description.options;
    if let Some(text) = &arguments.select {
        options.select = Some(Selector::parse(text, "--select")?);
    }
    replace(&mut options.code_page, &arguments.code_page);
    replace(&mut options.mark, &arguments.mark);
    if !arguments.columns.is_empty() {
        options.columns.clone_from(&arguments.columns);
    }
    options.afresh |= arguments.afresh;
    options.resize_openings |= arguments.resize_openings;
    options.time_limit = arguments.time_limit.unwrap_or(options.time_limit);
    options.settings.retain(|(name, _)| arguments.settings.iter().all(|(given, _)| given != name));
    if options.settings.is_empty() {
        options.settings_name = "--set".to_owned();
    }
    options.settings.extend_from_slice(&arguments.settings);
    Ok(())
}

fn add_outputs(arguments: &arguments::Configure, description: &mut Description) {
    if arguments.in_place || arguments.output.is_some() {
        description.output = arguments.output.clone();
        description.in_place = arguments.in_place;
    }
    add_files(&mut description.reports, &arguments.reports);
    add_files(&mut description.tenders, &arguments.tenders);
    replace(&mut description.issues, &arguments.issues);
    replace(&mut description.step, &arguments.step);
    replace(&mut description.assemblies, &arguments.assemblies);
    replace(&mut description.assembly_style, &arguments.assembly_style);
    replace(&mut description.store, &arguments.store);
    replace(&mut description.project, &arguments.project);
}

fn replace<T: Clone>(own: &mut Option<T>, given: &Option<T>) {
    if given.is_some() {
        own.clone_from(given);
    }
}

fn add_files(own: &mut Vec<PathBuf>, given: &[PathBuf]) {
    let known: Vec<_> = own.iter().filter_map(|path| path.canonicalize().ok()).collect();
    own.extend(given.iter().filter(|path| !path.canonicalize().is_ok_and(|real| known.contains(&real))).cloned());
}

pub(crate) fn demo(arguments: &arguments::Demo, printer: &mut Printer) -> Done {
    let Demo { model, families, .. } = Demo::unpack(&arguments.dir)?;
    let [output, step, store] =
        ["configured.ifc", "configured.step", "products.db"].map(|name| Some(arguments.dir.join(name)));
    run(&arguments::Configure { model, families, output, step, store, ..Default::default() }, printer)?;
    printer.finish()?;
    tell(&format!(
        "\nThe building, the families, configured.ifc, configured.step and products.db are in {}",
        arguments.dir.display()
    ));
    // One door is impossible on purpose, to show an explanation.
    Ok(Verdict::Yes)
}
