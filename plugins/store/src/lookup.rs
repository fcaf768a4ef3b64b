//! Projects, runs and variants, as users name them.

use mortise_host::Obsolete;
use mortise_model::Diagnostic;

use crate::engine::{Stored, Transaction};

pub(crate) fn check_project(database: &mut dyn Transaction, project: Option<&str>) -> Stored {
    let known: Vec<_> = database
        .rows("SELECT DISTINCT project FROM runs ORDER BY 1", &[])?
        .iter()
        .map(|row| row[0].to_string())
        .collect();
    match project.filter(|project| known.iter().all(|known| known != project)) {
        Some(project) => {
            Err(Diagnostic::new(format!("there is no project `{project}`")).with_hint(if known.is_empty() {
                "the store has no run yet".to_owned()
            } else {
                format!("there are: {}", known.join(", "))
            }))
        }
        None => Ok(()),
    }
}

pub(crate) fn check_run(database: &mut dyn Transaction, run: i64) -> Stored {
    let is_there = database.integer("SELECT COUNT(*) FROM runs WHERE run_id = $1", &[run.into()])? > 0;
    is_there.then_some(()).ok_or_else(|| {
        Diagnostic::new(format!("there is no run {run}")).with_hint("`mortise store list runs` shows them")
    })
}

pub(crate) fn variant_named(database: &mut dyn Transaction, number: &str) -> Stored<i64> {
    let query = "SELECT variant_id, part_number FROM variants WHERE part_number = $1 OR article = $1 OR fingerprint = $1 ORDER BY 2";
    match &database.rows(query, &[number.into()])?[..] {
        [only] => Ok(only[0].integer()),
        [] => Err(Diagnostic::new(format!("there is no variant `{number}`"))
            .with_hint("`mortise store list variants` shows them")),
        [first, second, ..] => {
            Err(Diagnostic::new(format!("several variants or revisions have the article number {number}"))
                .with_hint(format!("name one by its part number, such as {} or {}", first[1], second[1])))
        }
    }
}

pub(crate) fn obsolete(database: &mut dyn Transaction) -> Stored<Obsolete> {
    let query = "SELECT SUBSTR(fingerprint, 1, 64), content_sha256, part_number FROM variants WHERE state = 'obsolete'";
    let mut obsolete = Obsolete::default();
    database.for_each(query, &[], &mut |row| {
        obsolete.add(row[0].to_string(), row[1].text().map(str::to_owned), row[2].to_string());
    })?;
    Ok(obsolete)
}
