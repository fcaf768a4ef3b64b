//! What differs between two runs.

use std::collections::{BTreeMap, HashMap};

use mortise_model::Diagnostic;

use crate::engine::{Access, Stored, Transaction};
use crate::lookup::check_run;
use crate::runs::subjects;
use crate::{Cell, Database, Listing};

impl Database {
    /// The elements that were added, removed or changed from one run to another.
    ///
    /// # Errors
    /// If there is no such run.
    pub fn compare(&self, from: i64, to: i64) -> Result<Listing, Diagnostic> {
        self.transact(Access::Read, |database| {
            let (old, new, mut rows) = (elements(database, from)?, elements(database, to)?, Vec::new());
            for subject in old.keys().chain(new.keys().filter(|subject| !old.contains_key(*subject))) {
                let (before, after) = (old.get(subject), new.get(subject));
                let change = match (before, after) {
                    (Some(before), Some(after)) if before[2..] == after[2..] => continue,
                    (Some(_), Some(_)) => "changed",
                    (None, _) => "added",
                    (_, None) => "removed",
                };
                let cell = |row: Option<&Vec<Cell>>, at: usize| row.map_or(Cell::Null, |row| row[at].clone());
                let values =
                    before.zip(after).map(|(before, after)| differences(database, before, after)).transpose()?;
                let name = cell(after.or(before), 1);
                rows.push(vec![
                    subject.as_str().into(),
                    name,
                    change.into(),
                    cell(before, 2),
                    cell(after, 2),
                    values.map_or(Cell::Null, Cell::Text),
                ]);
            }
            Ok(Listing::new("differences", "global_id name change from to values", rows))
        })
    }
}

/// By subject: the GlobalId, the name, the part number or else the status, the variant and the quantity.
fn elements(database: &mut dyn Transaction, run: i64) -> Stored<BTreeMap<String, Vec<Cell>>> {
    check_run(database, run)?;
    let query = "SELECT own.global_id, own.name, COALESCE(part_number, kept.status), kept.variant_id, kept.quantity FROM elements AS own
                 JOIN elements AS kept ON kept.run_id = own.from_run_id AND kept.element_no = own.from_element_no
                 LEFT JOIN variants ON variants.variant_id = kept.variant_id WHERE own.run_id = $1 ORDER BY own.element_no";
    let rows = database.rows(query, &[run.into()])?;
    Ok(subjects(rows.iter().map(|row| row[0].to_string())).into_iter().zip(rows).collect())
}

fn differences(database: &mut dyn Transaction, before: &[Cell], after: &[Cell]) -> Stored<String> {
    let query = "SELECT name, COALESCE(value || COALESCE(' ' || unit, ''), 'none') FROM variant_values WHERE variant_id = $1 ORDER BY value_no";
    let old = database.rows(query, &[before[3].integer().into()])?;
    let old: HashMap<_, _> = old.iter().map(|row| (row[0].text(), &row[1])).collect();
    let new = database.rows(query, &[after[3].integer().into()])?;
    let changed = new.iter().filter_map(|row| Some((&row[0], *old.get(&row[0].text())?, &row[1])));
    let name = Cell::from("quantity");
    let changed = changed.chain([(&name, &before[4], &after[4])]).filter(|(_, old, new)| old != new);
    Ok(changed.map(|(name, old, new)| format!("{name} from {old} to {new}")).collect::<Vec<_>>().join("; "))
}
