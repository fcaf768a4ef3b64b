//! The store in one SQLite file.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use mortise_host::{Run, Store};
use mortise_model::Diagnostic;
use rusqlite::types::Assign;
use rusqlite::{Connection, ErrorCode, OpenFlags, Statement, ToSql, TransactionBehavior, params_from_iter};

use crate::database::{Field, Stored, Transaction, insertion};
use crate::migrate::migrate;
use crate::record::record;

/// How long a writer waits for the others.
const PATIENCE: Duration = Duration::from_secs(60);

/// The size of SQLite's file header. SQLite would take a file of one byte for an empty database, and overwrite it.
const HEADER_BYTES: u64 = 100;

/// A store in an SQLite file, to which several processes can write at once.
#[derive(Clone, Debug)]
pub struct Sqlite {
    path: PathBuf,
}

impl Sqlite {
    /// The store at `path`. Nothing is opened or created until a run is recorded.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into() }
    }
}

impl Store for Sqlite {
    fn record(&mut self, run: &Run, model_sha256: &str) -> Result<i64, Diagnostic> {
        let write =
            |database: &mut dyn Transaction| migrate(database).and_then(|()| record(database, run, model_sha256));
        write_to(&self.path, write).map_err(|fault| fault.in_file(self.path.display()))
    }
}

fn write_to<T>(path: &Path, write: impl Fn(&mut dyn Transaction) -> Stored<T>) -> Stored<T> {
    // To SQLite, `:memory:` and `file:...` are no file names, but an absolute path always is.
    let path = std::path::absolute(path).map_err(unwritable)?;
    match path.metadata() {
        Ok(found) if found.is_dir() => return Err(Diagnostic::new("this is a folder, not a Mortise store")),
        Ok(found) if !found.is_file() || (1..HEADER_BYTES).contains(&found.len()) => return Err(no_database()),
        Ok(_) => {}
        Err(error) if error.kind() == ErrorKind::NotFound => {
            if let Some(result) = create(&path, &write)? {
                return Ok(result);
            }
        }
        Err(error) => return Err(unwritable(error)),
    }
    transact(&path, OpenFlags::empty(), write)
}

/// Builds a new store aside and moves it into place, so that a failure leaves no file.
/// `None` if another process made the store first.
fn create<T>(path: &Path, write: impl Fn(&mut dyn Transaction) -> Stored<T>) -> Stored<Option<T>> {
    let folder = path.parent().unwrap_or(path);
    // A temporary folder, because a temporary file would be closed to the rest of the team.
    let aside =
        tempfile::Builder::new().prefix(".mortise-").tempdir_in(folder).map_err(|error| match error.kind() {
            ErrorKind::NotFound => Diagnostic::new("cannot create the store: its folder does not exist"),
            kind => unwritable(kind.into()),
        })?;
    let draft = aside.path().join("store");
    let result = transact(&draft, OpenFlags::SQLITE_OPEN_CREATE, write)?;
    match tempfile::TempPath::try_from_path(draft).map_err(unwritable)?.persist_noclobber(path) {
        Ok(()) => Ok(Some(result)),
        Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => Ok(None),
        Err(refusal) => Err(unwritable(refusal.error)),
    }
}

fn transact<T>(path: &Path, flags: OpenFlags, write: impl Fn(&mut dyn Transaction) -> Stored<T>) -> Stored<T> {
    let flags = flags | OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = Connection::open_with_flags(path, flags).map_err(refused)?;
    connection.busy_timeout(PATIENCE).map_err(refused)?;
    connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA cache_size = -65536").map_err(refused)?;
    // The write lock comes first: a reader that asks for it later is refused without waiting.
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate).map_err(refused)?;
    let result = write(&mut Open { connection: &transaction, insertions: HashMap::new() })?;
    transaction.commit().map_err(refused)?;
    Ok(result)
}

struct Open<'c> {
    connection: &'c Connection,
    insertions: HashMap<&'static str, Statement<'c>>,
}

impl Transaction for Open<'_> {
    fn run(&mut self, script: &str) -> Stored {
        self.connection.execute_batch(script).map_err(refused)
    }

    fn integer(&mut self, query: &str, parameters: &[Field]) -> Stored<i64> {
        self.connection.query_row(query, params_from_iter(parameters), |row| row.get(0)).map_err(refused)
    }

    fn insert(&mut self, into: &'static str, fields: &[Field]) -> Stored {
        let statement = match self.insertions.entry(into) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(self.connection.prepare(&insertion(into, fields)).map_err(refused)?),
        };
        statement.execute(params_from_iter(fields)).map(drop).map_err(refused)
    }

    fn tables(&mut self) -> Stored<Vec<String>> {
        let mut query = self.connection.prepare("SELECT tbl_name FROM sqlite_schema").map_err(refused)?;
        query.query_map([], |row| row.get(0)).and_then(Iterator::collect).map_err(refused)
    }

    fn now(&mut self) -> Stored<String> {
        self.connection.query_row("SELECT strftime('%Y-%m-%dT%H:%M:%SZ')", [], |row| row.get(0)).map_err(refused)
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
    Diagnostic::new(format!("cannot write the store: {error}"))
}

fn refused(error: rusqlite::Error) -> Diagnostic {
    match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase) => no_database(),
        Some(ErrorCode::DatabaseCorrupt) => Diagnostic::new("this database is damaged").with_hint("restore a backup"),
        Some(ErrorCode::DatabaseBusy) => {
            Diagnostic::new(format!("another program has kept the store locked for {} s", PATIENCE.as_secs()))
                .with_hint("close it, or let it finish, and try again")
        }
        _ => Diagnostic::new(format!("cannot write the store: {error}")),
    }
}
