//! The store in one SQLite file.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::Duration;

use mortise_model::Diagnostic;
use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Connection, ErrorCode, OpenFlags, Statement, ToSql, TransactionBehavior, params_from_iter};

use crate::Cell;
use crate::engine::{Access, Dialect, Field, Stored, Transaction};
use crate::migrate::{self, no_store};

/// How long a writer waits for the others.
const PATIENCE: Duration = Duration::from_secs(60);

/// The size of SQLite's file header. SQLite would take a file of one byte for an empty database, and overwrite it.
const HEADER_BYTES: u64 = 100;

pub(crate) fn transact<T>(path: &Path, access: Access, write: impl Fn(&mut dyn Transaction) -> Stored<T>) -> Stored<T> {
    // To SQLite, `:memory:` and `file:...` are no file names, but an absolute path always is.
    let path = std::path::absolute(path).map_err(unwritable)?;
    match path.metadata() {
        Ok(found) if found.is_dir() => return Err(Diagnostic::new("this is a folder, not a Mortise store")),
        Ok(found) if !found.is_file() || (1..HEADER_BYTES).contains(&found.len()) => return Err(no_database()),
        Ok(_) => {}
        Err(error) if error.kind() == ErrorKind::NotFound && access != Access::Create => return Err(no_store()),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            if let Some(result) = create(&path, &write)? {
                return Ok(result);
            }
        }
        Err(error) => return Err(unwritable(error)),
    }
    open(&path, OpenFlags::empty(), access, write)
}

/// Fails unless a run could be recorded. It takes no write lock, so it does not wait for a writer to finish.
pub(crate) fn check(path: &Path) -> Stored {
    let path = std::path::absolute(path).map_err(unwritable)?;
    if path.try_exists().map_err(unwritable)? {
        transact(&path, Access::Read, migrate::version)?;
        let connection = Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_WRITE).map_err(refused)?;
        if connection.is_readonly(rusqlite::MAIN_DB).map_err(refused)? {
            return Err(unwritable(ErrorKind::PermissionDenied.into()));
        }
    }
    // The journal goes into the folder too.
    folder_beside(&path.canonicalize().unwrap_or(path)).map(drop)
}

/// A temporary folder, because a temporary file would be closed to the rest of the team.
fn folder_beside(path: &Path) -> Stored<tempfile::TempDir> {
    let folder = path.parent().unwrap_or(path);
    tempfile::Builder::new().prefix(".mortise-").tempdir_in(folder).map_err(|error| match error.kind() {
        ErrorKind::NotFound => Diagnostic::new("cannot create the store: its folder does not exist"),
        kind => unwritable(kind.into()),
    })
}

/// Builds a new store aside and moves it into place, so that a failure leaves no file.
/// `None` if another process made the store first.
fn create<T>(path: &Path, write: impl Fn(&mut dyn Transaction) -> Stored<T>) -> Stored<Option<T>> {
    let aside = folder_beside(path)?;
    let draft = aside.path().join("store");
    let result = open(&draft, OpenFlags::SQLITE_OPEN_CREATE, Access::Create, write)?;
    match tempfile::TempPath::try_from_path(draft).map_err(unwritable)?.persist_noclobber(path) {
        Ok(()) => Ok(Some(result)),
        Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => Ok(None),
        Err(refusal) => Err(unwritable(refusal.error)),
    }
}

/// A reader opens the file for writing too, where it may, to roll back what a killed writer has left.
fn open<T>(
    path: &Path,
    flags: OpenFlags,
    access: Access,
    write: impl Fn(&mut dyn Transaction) -> Stored<T>,
) -> Stored<T> {
    let flags = flags | OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = Connection::open_with_flags(path, flags).map_err(refused)?;
    connection.busy_timeout(PATIENCE).map_err(refused)?;
    connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA cache_size = -65536").map_err(refused)?;
    // The write lock comes first: a reader that asks for it later is refused without waiting.
    let behaviour = if access == Access::Read { TransactionBehavior::Deferred } else { TransactionBehavior::Immediate };
    let transaction = connection.transaction_with_behavior(behaviour).map_err(refused)?;
    let result = write(&mut Open { connection: &transaction, insertions: HashMap::new() })?;
    transaction.commit().map_err(refused)?;
    Ok(result)
}

struct Open<'c> {
    connection: &'c Connection,
    insertions: HashMap<&'static str, Statement<'c>>,
}

impl Transaction for Open<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Sqlite
    }

    fn run(&mut self, script: &'static str) -> Stored {
        self.connection.execute_batch(script).map_err(refused)
    }

    fn for_each(&mut self, query: &'static str, parameters: &[Field], each: &mut dyn FnMut(Vec<Cell>)) -> Stored {
        let mut statement = self.connection.prepare(&query.replace('$', "?")).map_err(refused)?;
        let columns = statement.column_count();
        let mut rows = statement.query(params_from_iter(parameters)).map_err(refused)?;
        while let Some(row) = rows.next().map_err(refused)? {
            each((0..columns).map(|at| row.get_ref(at).map(cell)).collect::<Result<_, _>>().map_err(refused)?);
        }
        Ok(())
    }

    fn insert(&mut self, into: &'static str, fields: &[Field]) -> Stored {
        let statement = match self.insertions.entry(into) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let insertion = format!("INSERT INTO {into} VALUES ({})", vec!["?"; fields.len()].join(", "));
                new.insert(self.connection.prepare(&insertion).map_err(refused)?)
            }
        };
        statement.execute(params_from_iter(fields)).map(drop).map_err(refused)
    }
}

fn cell(value: ValueRef<'_>) -> Cell {
    match value {
        ValueRef::Integer(integer) => Cell::Integer(integer),
        ValueRef::Real(real) => Cell::Real(real),
        other => other.as_str().map_or(Cell::Null, Cell::from),
    }
}

impl ToSql for Field<'_> {
    fn to_sql(&self, slot: Assign) -> rusqlite::Result<()> {
        match self {
            Self::Integer(integer) => integer.to_sql(slot),
            Self::Real(real) => real.to_sql(slot),
            Self::Truth(truth) => truth.to_sql(slot),
            Self::Text(text) => text.to_sql(slot),
        }
    }
}

fn no_database() -> Diagnostic {
    Diagnostic::new("this file is not an SQLite database, so it is not a Mortise store")
        .with_hint("name an existing store, or a file that does not exist yet")
}

fn unwritable(error: io::Error) -> Diagnostic {
    Diagnostic::new(format!("the store cannot be used: {error}"))
}

fn refused(error: rusqlite::Error) -> Diagnostic {
    match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase) => no_database(),
        Some(ErrorCode::DatabaseCorrupt) => Diagnostic::new("this database is damaged").with_hint("restore a backup"),
        Some(ErrorCode::DatabaseBusy) => {
            Diagnostic::new(format!("another program has kept the store locked for {} s", PATIENCE.as_secs()))
                .with_hint("close it, or let it finish, and try again")
        }
        _ => Diagnostic::new(format!("the store cannot be used: {error}")),
    }
}
