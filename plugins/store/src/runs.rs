//! Turns a run into rows.

use std::collections::HashMap;

use mortise_host::{Run, Status, Subject};
use mortise_model::Diagnostic;

use crate::engine::{Field, Stored, Transaction};
use crate::families::{self, Codec};
use crate::lists::Lists;
use crate::variants;

/// Returns the run's number, and notes.
pub(crate) fn record(
    database: &mut dyn Transaction,
    codec: &dyn Codec,
    run: &Run,
    sha256: &str,
) -> Stored<(i64, Vec<String>)> {
    if let Some(stray) = run.elements.iter().find(|outcome| outcome.family >= run.families.len()) {
        return Err(Diagnostic::new(format!("element {} names a family that its run lacks", stray.global_id)));
    }
    let kept = run.families.iter().map(|family| families::keep(database, codec, family)).collect::<Stored<Vec<_>>>()?;
    let notes = run.families.iter().zip(&kept).filter(|(_, kept)| kept.is_new && kept.revision > 1).filter_map(|(family, kept)| {
        let (name, version) = (&family.name, family.version.as_ref()?);
        Some(format!("version {version} of family {name} is stored with other content, so this one is kept as its revision {}", kept.revision))
    });
    let found = run.elements.iter().filter_map(|outcome| Some((kept[outcome.family].id, &**outcome.status.variant()?)));
    let variant_ids = variants::keep(database, &found.collect::<Vec<_>>())?;

    let notes = notes.chain(obsolete_products(database, &variant_ids)?).chain(other_project(database, run)?).collect();

    let (subjects, mut lists) =
        (subjects(run.elements.iter().map(|outcome| outcome.global_id.clone())), Lists::of(database, &run.project)?);
    let current = database.rows(
        "SELECT global_id, run_id, element_no FROM current_elements WHERE project = $1 ORDER BY element_no",
        &[(&run.project).into()],
    )?;
    let current: HashMap<_, _> =
        self::subjects(current.iter().map(|row| row[0].to_string())).into_iter().zip(&current).collect();
    let each = run.elements.iter().zip(&subjects);
    let list_ids =
        each.map(|(it, subject)| lists.keep(database, subject, (kept[it.family].id, &run.families[it.family]), it));
    let list_ids = list_ids.collect::<Stored<Vec<_>>>()?;

    let (run_id, now) = (database.last_number("SELECT MAX(run_id) FROM runs", &[])? + 1, database.now()?);
    insert!(
        database,
        "runs (run_id, project, recorded_at, model_name, model_sha256)",
        run_id,
        &run.project,
        &now,
        &run.model_name,
        sha256
    )?;
    for (family_no, family) in (1..).zip(&kept) {
        insert!(database, "run_families (run_id, family_no, family_id)", run_id, family_no, family.id)?;
    }
    for (element_no, ((outcome, subject), list_id)) in (1..).zip(run.elements.iter().zip(&subjects).zip(list_ids)) {
        let optimal = if let Status::Configured { optimal, .. } = outcome.status { Some(optimal) } else { None };
        let [reasons, notes] = [&outcome.reasons, &outcome.notes].map(|lines| lines.first().map(|_| lines.join("\n")));
        let earlier = current.get(subject).filter(|_| matches!(outcome.status, Status::Skipped | Status::Unselected));
        let (from_run, from_element) = earlier.map_or((run_id, element_no), |row| (row[1].integer(), row[2].integer()));
        insert!(
            database,
            "elements (run_id, element_no, global_id, class, name, storey, width_mm, height_mm, quantity, family_id, list_id, \
             status, variant_id, optimal, reasons, notes, from_run_id, from_element_no)",
            run_id,
            element_no,
            &outcome.global_id,
            &outcome.class,
            &outcome.name,
            &outcome.storey,
            outcome.width_mm,
            outcome.height_mm,
            i64::from(outcome.quantity),
            kept[outcome.family].id,
            list_id,
            outcome.status.name(),
            outcome.status.variant().map(|variant| variant_ids[variant.fingerprint()]),
            Field::Truth(optimal),
            &reasons,
            &notes,
            from_run,
            from_element
        )?;
    }
    Ok((run_id, notes))
}

/// The family still offers what the store has withdrawn.
fn obsolete_products(database: &mut dyn Transaction, used: &HashMap<&str, i64>) -> Stored<Vec<String>> {
    let rows =
        database.rows("SELECT fingerprint, part_number FROM variants WHERE state = 'obsolete' ORDER BY 2", &[])?;
    let rows = rows.iter().filter(|row| row[0].text().is_some_and(|fingerprint| used.contains_key(fingerprint)));
    Ok(rows
        .map(|row| format!("this run uses {}, which is obsolete; exclude it with a rule of its family", row[1]))
        .collect())
}

/// A model under a new name starts a new project, in which its elements would be ordered a second time.
fn other_project(database: &mut dyn Transaction, run: &Run) -> Stored<Option<String>> {
    let Some(element) = run.elements.first().filter(|it| it.subject == Subject::Element) else { return Ok(None) };
    let query = "SELECT project FROM current_elements WHERE global_id = $1
                 AND NOT EXISTS (SELECT 1 FROM runs WHERE project = $2) ORDER BY 1 LIMIT 1";
    let rows = database.rows(query, &[(&element.global_id).into(), (&run.project).into()])?;
    Ok(rows.first().map(|row| {
        let (new, old) = (&run.project, &row[0]);
        format!(
            "this run starts the project {new}, but project {old} has elements of it; name that project to continue it"
        )
    }))
}

/// What tells the elements of a run apart: the GlobalId, with a number where real buildings repeat one.
pub(crate) fn subjects(global_ids: impl Iterator<Item = String>) -> Vec<String> {
    let mut counts = HashMap::new();
    let subject = |id: String| match *counts.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1) {
        1 => id,
        count => format!("{id} ({count})"),
    };
    global_ids.map(subject).collect()
}
