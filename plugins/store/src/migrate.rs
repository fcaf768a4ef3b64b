//! Brings a database to the schema version of this release.

use mortise_model::Diagnostic;

use crate::engine::{Access, Dialect, Stored, Transaction};

/// For SQLite and for PostgreSQL. The first has the number 1. A migration that has been released never changes.
const MIGRATIONS: &[[&str; 2]] = &[
    [include_str!("../migrations/0001_products.sql"); 2],
    [include_str!("../migrations/0002_exports.sql"); 2],
    [include_str!("../migrations/0003_guards.sqlite.sql"), include_str!("../migrations/0003_guards.postgres.sql")],
    [include_str!("../migrations/0004_versions.sql"); 2],
];

/// Applies the migrations that a store lacks, and returns whether it is now current. A reader applies none.
/// An empty database can become a store; any other is refused.
pub(crate) fn migrate(database: &mut dyn Transaction, access: Access) -> Stored<bool> {
    let tables = match database.dialect() {
        Dialect::Sqlite => database.rows("SELECT tbl_name FROM sqlite_schema", &[])?,
        Dialect::Postgres => {
            database.rows("SELECT tablename::TEXT FROM pg_tables WHERE schemaname = current_schema()", &[])?
        }
    };
    if tables.is_empty() && access != Access::Create {
        return Err(no_store());
    } else if tables.is_empty() {
        database.run("CREATE TABLE mortise_migrations (version BIGINT PRIMARY KEY, applied_at TEXT NOT NULL)")?;
    } else if !tables.iter().any(|table| table[0].text() == Some("mortise_migrations")) {
        let fault = Diagnostic::new("this database belongs to another program: it is not a Mortise store");
        return Err(fault.with_hint("name an existing store, or one that does not exist yet"));
    }
    let (version, latest) =
        (database.integer("SELECT MAX(version) FROM mortise_migrations", &[])?, MIGRATIONS.len() as i64);
    if version > latest {
        let message = format!("this store has schema version {version}, but this release knows only up to {latest}");
        return Err(Diagnostic::new(message).with_hint("a newer release of Mortise wrote it; use that one"));
    }
    for (number, scripts) in (1..).zip(MIGRATIONS).filter(|(number, _)| *number > version && access != Access::Read) {
        database.run(scripts[database.dialect() as usize])?;
        let now = database.now()?;
        insert!(database, "mortise_migrations (version, applied_at)", number, &now)?;
    }
    Ok(version == latest || access != Access::Read)
}

pub(crate) fn no_store() -> Diagnostic {
    Diagnostic::new("there is no store here yet")
        .with_hint("one is made when a run is first recorded in it, or a family is added")
}
