//! Moves variants from draft to released to obsolete.

use mortise_host::State;
use mortise_model::Diagnostic;

use crate::engine::{Access, Stored};
use crate::lookup::{check_run, variant_named};
use crate::{Cell, Database, Listing};

impl Database {
    /// Moves the variants with these part or article numbers, and all of a run, to a later state. Those of the run
    /// that are past that state stay as they are.
    ///
    /// # Errors
    /// If a named one is unknown, or is in a later state already. None is then moved.
    pub fn advance(&mut self, numbers: &[String], run: Option<i64>, state: State) -> Result<Listing, Diagnostic> {
        self.transact(Access::Write, |database| {
            let mut ids = numbers.iter().map(|number| variant_named(database, number)).collect::<Stored<Vec<_>>>()?;
            let named = ids.len();
            if let Some(run) = run {
                check_run(database, run)?;
                let query =
                    "SELECT DISTINCT variant_id FROM elements WHERE run_id = $1 AND variant_id IS NOT NULL ORDER BY 1";
                ids.extend(database.rows(query, &[run.into()])?.iter().map(|row| row[0].integer()));
            }
            let (now, mut rows) = (database.now()?, Vec::new());
            for (position, id) in ids.into_iter().enumerate() {
                let mut row = database
                    .rows("SELECT part_number, state FROM variants WHERE variant_id = $1", &[id.into()])?
                    .concat();
                if row[1].to_string().parse().is_ok_and(|was: State| was > state) {
                    if position >= named {
                        row.push(row[1].clone());
                        rows.push(row);
                        continue;
                    }
                    return Err(Diagnostic::new(format!("{} is {}, and cannot become {state} again", row[0], row[1])));
                }
                let update = "UPDATE variants SET state = $2, state_since = $3 WHERE variant_id = $1 AND state <> $2";
                database.rows(update, &[id.into(), state.name().into(), (&now).into()])?;
                row.push(Cell::from(state.name()));
                rows.push(row);
            }
            Ok(Listing::new("variants", "part_number was state", rows))
        })
    }
}
