//! Brings a database to the schema version of this release.

use mortise_model::Diagnostic;

use crate::backfill;
use crate::engine::{Access, Dialect, Stored, Transaction};
use crate::families::Codec;

enum Step {
    Sql(&'static str),
    ByDialect { sqlite: &'static str, postgres: &'static str },
    Program(fn(&mut dyn Transaction, &dyn Codec) -> Stored),
}

/// The first has the number 1. A migration that has been released never changes.
const MIGRATIONS: &[&[Step]] = &[
    &[Step::Sql(include_str!("../migrations/0001_products.sql"))],
    &[Step::Sql(include_str!("../migrations/0002_exports.sql"))],
    &[Step::ByDialect {
        sqlite: include_str!("../migrations/0003_guards.sqlite.sql"),
        postgres: include_str!("../migrations/0003_guards.postgres.sql"),
    }],
    &[Step::Sql(include_str!("../migrations/0004_versions.sql"))],
    &[
        Step::Sql(include_str!("../migrations/0005_revisions.sql")),
        Step::ByDialect {
            sqlite: include_str!("../migrations/0005_unguard.sqlite.sql"),
            postgres: include_str!("../migrations/0005_unguard.postgres.sql"),
        },
        Step::Program(backfill::revisions_and_prices),
        Step::ByDialect {
            sqlite: include_str!("../migrations/0005_guards.sqlite.sql"),
            postgres: include_str!("../migrations/0005_guards.postgres.sql"),
        },
    ],
];

const LATEST: i64 = MIGRATIONS.len() as i64;

/// The schema version of a store, or `None` for an empty database, which can become one. Any other is refused.
pub(crate) fn version(database: &mut dyn Transaction) -> Stored<Option<i64>> {
    let tables = match database.dialect() {
        Dialect::Sqlite => database.rows("SELECT tbl_name FROM sqlite_schema", &[])?,
        Dialect::Postgres => {
            database.rows("SELECT tablename::TEXT FROM pg_tables WHERE schemaname = current_schema()", &[])?
        }
    };
    if tables.is_empty() {
        return Ok(None);
    } else if !tables.iter().any(|table| table[0].text() == Some("mortise_migrations")) {
        let fault = Diagnostic::new("this database belongs to another program: it is not a Mortise store");
        return Err(fault.with_hint("name an existing store, or one that does not exist yet"));
    }
    let version = database.integer("SELECT MAX(version) FROM mortise_migrations", &[])?;
    if version > LATEST {
        let message = format!("this store has schema version {version}, but this release knows only up to {LATEST}");
        return Err(Diagnostic::new(message).with_hint("a newer release of Mortise wrote it; use that one"));
    }
    Ok(Some(version))
}

/// Applies the migrations that a store lacks, and returns whether it is now current. A reader applies none.
pub(crate) fn migrate(database: &mut dyn Transaction, codec: &dyn Codec, access: Access) -> Stored<bool> {
    let version = match version(database)? {
        Some(version) if access == Access::Read => return Ok(version == LATEST),
        Some(version) => version,
        None if access != Access::Create => return Err(no_store()),
        None => {
            database.run("CREATE TABLE mortise_migrations (version BIGINT PRIMARY KEY, applied_at TEXT NOT NULL)")?;
            0
        }
    };
    for (number, steps) in (1..).zip(MIGRATIONS).filter(|(number, _)| *number > version) {
        for step in *steps {
            match (step, database.dialect()) {
                (Step::Sql(script), _)
                | (Step::ByDialect { sqlite: script, .. }, Dialect::Sqlite)
                | (Step::ByDialect { postgres: script, .. }, Dialect::Postgres) => database.run(script)?,
                (Step::Program(program), _) => program(database, codec)?,
            }
        }
        let now = database.now()?;
        insert!(database, "mortise_migrations (version, applied_at)", number, &now)?;
    }
    Ok(true)
}

pub(crate) fn no_store() -> Diagnostic {
    Diagnostic::new("there is no store here yet")
        .with_hint("one is made when a run is first recorded in it, or a family is added")
}
