//! Turns a run into rows.

use std::collections::{BTreeSet, HashMap};

use mortise_host::{Price, Recorded, Run, Status, Subject};
use mortise_model::Diagnostic;

use crate::engine::{Field, Stored, Transaction};
use crate::families::{self, Codec};
use crate::lists::Lists;
use crate::values;
use crate::variants::{self, Revision};

pub(crate) fn record(database: &mut dyn Transaction, codec: &dyn Codec, run: &Run, sha256: &str) -> Stored<Recorded> {
    if let Some(stray) = run.elements.iter().find(|outcome| outcome.family >= run.families.len()) {
        return Err(Diagnostic::new(format!("element {} names a family that its run lacks", stray.global_id)));
    }
    let kept = run.families.iter().map(|family| families::keep(database, codec, family)).collect::<Stored<Vec<_>>>()?;
    let notes = run.families.iter().zip(&kept).filter(|(_, kept)| kept.is_new && kept.revision > 1).filter_map(|(family, kept)| {
        let (name, version) = (&family.name, family.version.as_ref()?);
        Some(format!("version {version} of family {name} is stored with other content, so this one is kept as its revision {}", kept.revision))
    });
    let found = run.elements.iter().filter_map(|outcome| Some((kept[outcome.family].id, &**outcome.status.variant()?)));
    let stored = variants::keep(database, &found.collect::<Vec<_>>())?;

    let notes = notes.chain(stored.notes).chain(obsolete_products(&stored.revisions));
    let notes = notes.chain(other_project(database, run)?).collect();
    let mut revisions = stored.revisions.into_iter();
    let mut parts = Vec::new();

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
        let variant = outcome.status.variant();
        let revision = variant.and_then(|_| revisions.next());
        let price = variant.and_then(|variant| Price::of(variant));
        insert!(
            database,
            "elements (run_id, element_no, global_id, class, name, storey, width_mm, height_mm, quantity, family_id, list_id, \
             status, variant_id, optimal, reasons, notes, from_run_id, from_element_no, order_values, price, currency)",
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
            revision.as_ref().map(|revision| revision.id),
            Field::Truth(optimal),
            &reasons,
            &notes,
            from_run,
            from_element,
            &variant.and_then(|variant| values::of_order(variant)),
            price.as_ref().map(Price::amount),
            price.as_ref().map(|price| price.currency.as_str())
        )?;
        parts.push(revision.map(|revision| revision.part));
    }
    Ok(Recorded { run: run_id, notes, parts })
}

/// Jobs leave such elements unmet, unless the product became obsolete while they worked.
fn obsolete_products(used: &[Revision]) -> impl Iterator<Item = String> {
    let numbers: BTreeSet<_> = used.iter().filter(|it| it.is_obsolete).map(|it| &it.part.number).collect();
    numbers.into_iter().map(|number| format!("this run uses {number}, which is obsolete"))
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
