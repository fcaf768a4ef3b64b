//! Brings a database to the schema version of this release.

use mortise_model::Diagnostic;

use crate::database::{Stored, Transaction};

/// The first has the number 1. A migration that has been released never changes.
const MIGRATIONS: &[&str] = &[include_str!("../migrations/0001_runs.sql")];

/// Applies the migrations that a store lacks. An empty database becomes a store; any other is refused.
pub(crate) fn migrate(database: &mut dyn Transaction) -> Stored {
    let tables = database.tables()?;
    if tables.is_empty() {
        database.run("CREATE TABLE mortise_migrations (version BIGINT PRIMARY KEY, applied_at TEXT NOT NULL)")?;
    } else if !tables.iter().any(|table| table == "mortise_migrations") {
        let fault = Diagnostic::new("this database belongs to another program: it is not a Mortise store");
        return Err(fault.with_hint("name an existing store, or one that does not exist yet"));
    }
    let version = database.integer("SELECT COALESCE(MAX(version), 0) FROM mortise_migrations", &[])?;
    let latest = MIGRATIONS.len() as i64;
    if version > latest {
        let message = format!("this store has schema version {version}, but this release knows only up to {latest}");
        return Err(Diagnostic::new(message).with_hint("a newer release of Mortise wrote it; use that one"));
    }
    let now = database.now()?;
    for (number, script) in (1..).zip(MIGRATIONS).filter(|(number, _)| *number > version) {
        database.run(script)?;
        database.insert("mortise_migrations (version, applied_at)", &[number.into(), (&now).into()])?;
    }
    Ok(())
}
