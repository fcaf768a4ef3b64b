//! `insert`.

use mortise_host::json::RunJson;
use mortise_model::{Diagnostic, Family};
use mortise_suite::{Budget, Decision, NewOpening, ProjectFile};

use crate::print::{Done, Printer, tell};
use crate::{arguments, print_run};

pub(crate) fn run(arguments: &arguments::Insert, printer: &mut Printer) -> Done {
    let family = mortise_suite::load_family(&arguments.family, None)?;
    let mut job = super::configure::job(&arguments::Configure {
        model: arguments.model.clone(),
        families: vec![arguments.family.clone()],
        output: arguments.output.clone(),
        in_place: arguments.in_place,
        ..Default::default()
    })?;
    let is_project = ProjectFile::recognises(&arguments.model);
    let is_new_family =
        is_project && ProjectFile::open(&arguments.model)?.description().families != job.description.families;
    let decision = decision(arguments, &family, job.description.families.len() > 1)?;
    let global_id = job.insert(decision).unwrap_or_default();
    let written: Vec<_> = job.written_files().iter().map(|path| path.display().to_string()).collect();
    let mut done = job.run(&Budget::unlimited())?;

    let revision = done.run.revision.take().unwrap_or_default();
    let others = revision.differences.iter().filter(|it| it.global_id != global_id).count();
    let with_product = done
        .run
        .elements
        .iter()
        .filter(|it| it.global_id != global_id && it.status.variant().is_some_and(|it| it.family().name == family.name))
        .count();
    if is_new_family && with_product > 0 {
        done.notes.push(format!(
            "family {} is new to the project, and also configures {with_product} other elements",
            family.name
        ));
    } else if others > 0 && is_project {
        done.notes.push(format!("other elements that have changed since the project's last run: {others}"));
    }
    done.run.elements.retain(|outcome| outcome.global_id == global_id);
    let is_inserted = done.run.elements.iter().any(|outcome| outcome.status.variant().is_some());
    done.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    if printer.wants_json {
        printer.json(&RunJson::new(&done));
    } else {
        print_run::print(&done.run, printer);
        printer.line(&if is_inserted {
            format!("Wrote {}.", written.join(", "))
        } else {
            "Nothing was written.".into()
        });
    }
    Ok(is_inserted.into())
}

fn decision(arguments: &arguments::Insert, family: &Family, has_rivals: bool) -> Result<Decision, Diagnostic> {
    let class = mortise_suite::inserted_class(family)?;
    let mut decision = mortise_suite::inserted_values(family, &arguments.values, has_rivals)?;
    let mut opening = NewOpening::new(class, &arguments.into, arguments.at.clone());
    (opening.sill, opening.mark) = (arguments.sill.clone(), arguments.mark.clone());
    decision.insertion = Some(opening);
    decision.reversed = arguments.reverse;
    Ok(decision)
}
