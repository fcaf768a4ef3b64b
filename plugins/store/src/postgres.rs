//! The store in a PostgreSQL database.

use mortise_model::Diagnostic;
use sqlx::postgres::{PgArguments, PgRow};
use sqlx::query::Query;
use sqlx::{AssertSqlSafe, Postgres, Row};

use crate::Cell;
use crate::connection::{Connection, refused};
use crate::engine::{Access, Dialect, Field, Stored, Transaction};
use crate::migrate;

/// The rows that wait before they are sent.
const MOST_WAITING: usize = 50_000;

pub(crate) fn transact<T>(
    address: &str,
    access: Access,
    work: impl Fn(&mut dyn Transaction) -> Stored<T>,
) -> Stored<T> {
    let mut open = Open { connection: Connection::open(address)?, waiting: Vec::new(), waiting_rows: 0 };
    let begun = open.run(match access {
        Access::Read => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        // The lock's key is "Mortise" in ASCII. The server releases it, and rolls back, when a writer dies.
        _ => "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '60s'; SELECT pg_advisory_xact_lock(21796110719087461)",
    });
    let result = begun.and_then(|()| work(&mut open)).and_then(|result| open.commit(access).map(|()| result));
    open.connection.close();
    result
}

/// Fails unless a run could be recorded.
pub(crate) fn check(address: &str) -> Stored {
    transact(address, Access::Read, |database| {
        let may_write = match migrate::version(database)? {
            Some(_) => "SELECT COUNT(*) WHERE has_table_privilege('runs', 'INSERT')",
            None => "SELECT COUNT(*) WHERE has_schema_privilege(current_schema(), 'CREATE')",
        };
        let is_read_only =
            "SELECT COUNT(*) WHERE pg_is_in_recovery() OR current_setting('default_transaction_read_only') = 'on'";
        if database.integer(is_read_only, &[])? > 0 {
            Err(refused("this database can only be read"))
        } else if database.integer(may_write, &[])? == 0 {
            Err(refused("this user may not write to it"))
        } else {
            Ok(())
        }
    })
}

struct Open {
    connection: Connection,
    /// A round trip for each row would take most of the time.
    waiting: Vec<(&'static str, Vec<Column>)>,
    waiting_rows: usize,
}

enum Column {
    Integer(Vec<Option<i64>>),
    Real(Vec<Option<f64>>),
    Truth(Vec<Option<bool>>),
    Text(Vec<Option<String>>),
}

/// PostgreSQL's text cannot hold this one character.
fn storable(text: &str) -> String {
    text.replace('\0', "\u{fffd}")
}

impl Column {
    fn like(field: &Field) -> Self {
        match field {
            Field::Integer(_) => Self::Integer(Vec::new()),
            Field::Real(_) => Self::Real(Vec::new()),
            Field::Truth(_) => Self::Truth(Vec::new()),
            Field::Text(_) => Self::Text(Vec::new()),
        }
    }

    fn push(&mut self, field: Field) -> Stored {
        match (self, field) {
            (Self::Integer(column), Field::Integer(value)) => column.push(value),
            (Self::Real(column), Field::Real(value)) => column.push(value),
            (Self::Truth(column), Field::Truth(value)) => column.push(value),
            (Self::Text(column), Field::Text(value)) => column.push(value.map(storable)),
            _ => return Err(refused("a column was given values of two types")),
        }
        Ok(())
    }

    fn bind(self, query: Query<'_, Postgres, PgArguments>) -> Query<'_, Postgres, PgArguments> {
        match self {
            Self::Integer(column) => query.bind(column),
            Self::Real(column) => query.bind(column),
            Self::Truth(column) => query.bind(column),
            Self::Text(column) => query.bind(column),
        }
    }
}

impl Open {
    fn commit(&mut self, access: Access) -> Stored {
        self.send_waiting()?;
        self.run("COMMIT").map_err(|fault| {
            if self.connection.is_frozen() && access != Access::Read {
                let doubt = Diagnostic::new(format!("{}, so it may or may not have kept the change", fault.message()));
                doubt.with_hint("look with `mortise store list` once it answers again")
            } else {
                fault
            }
        })
    }

    fn send_waiting(&mut self) -> Stored {
        self.waiting_rows = 0;
        for (into, columns) in std::mem::take(&mut self.waiting) {
            let arrays: Vec<_> = (1..=columns.len()).map(|number| format!("${number}")).collect();
            let insertion =
                sqlx::query(AssertSqlSafe(format!("INSERT INTO {into} SELECT * FROM UNNEST({})", arrays.join(", "))));
            let insertion = columns.into_iter().fold(insertion, |query, column| column.bind(query));
            self.connection.ask(async |server| insertion.execute(server).await)?;
        }
        Ok(())
    }
}

impl Transaction for Open {
    fn dialect(&self) -> Dialect {
        Dialect::Postgres
    }

    fn run(&mut self, script: &'static str) -> Stored {
        self.send_waiting()?;
        self.connection.ask(async |server| sqlx::raw_sql(script).execute(server).await).map(drop)
    }

    fn for_each(&mut self, query: &'static str, parameters: &[Field], each: &mut dyn FnMut(Vec<Cell>)) -> Stored {
        self.send_waiting()?;
        let query = parameters.iter().fold(sqlx::query(query), |query, field| match *field {
            Field::Integer(value) => query.bind(value),
            Field::Real(value) => query.bind(value),
            Field::Truth(value) => query.bind(value),
            Field::Text(value) => query.bind(value.map(storable)),
        });
        let rows = self.connection.ask(async |server| query.fetch_all(server).await)?;
        rows.iter().try_for_each(|row| (0..row.len()).map(|at| cell(row, at)).collect::<Stored<_>>().map(&mut *each))
    }

    fn insert(&mut self, into: &'static str, fields: &[Field]) -> Stored {
        let at = self.waiting.iter().position(|(table, _)| *table == into).unwrap_or_else(|| {
            self.waiting.push((into, fields.iter().map(Column::like).collect()));
            self.waiting.len() - 1
        });
        self.waiting[at].1.iter_mut().zip(fields).try_for_each(|(column, field)| column.push(*field))?;
        self.waiting_rows += 1;
        // Starting anew with the first table keeps each table behind those that it refers to.
        if self.waiting_rows >= MOST_WAITING {
            let order: Vec<_> = self
                .waiting
                .iter()
                .map(|(table, columns)| (*table, columns.iter().map(Column::emptied).collect()))
                .collect();
            self.send_waiting()?;
            self.waiting = order;
        }
        Ok(())
    }
}

impl Column {
    fn emptied(&self) -> Self {
        Self::like(&match self {
            Self::Integer(_) => Field::Integer(None),
            Self::Real(_) => Field::Real(None),
            Self::Truth(_) => Field::Truth(None),
            Self::Text(_) => Field::Text(None),
        })
    }
}

fn cell(row: &PgRow, at: usize) -> Stored<Cell> {
    use sqlx::{Column, TypeInfo};
    let cell = match row.column(at).type_info().name() {
        "INT8" => row.try_get(at).map(|value: Option<_>| value.map(Cell::Integer)),
        "FLOAT8" => row.try_get(at).map(|value: Option<_>| value.map(Cell::Real)),
        _ => row.try_get(at).map(|value: Option<_>| value.map(Cell::Text)),
    };
    Ok(cell.map_err(refused)?.unwrap_or(Cell::Null))
}
