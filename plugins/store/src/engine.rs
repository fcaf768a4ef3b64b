//! What the tables need of a database engine.

use mortise_model::Diagnostic;

use crate::Cell;

pub(crate) type Stored<T = ()> = Result<T, Diagnostic>;

/// Inserts one row whose fields are given in the order of the named columns.
macro_rules! insert {
    ($database:expr, $into:expr, $($field:expr),+) => {
        $database.insert($into, &[$(crate::engine::Field::from($field)),+])
    };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// Sees the store as it was at the start.
    Read,
    /// No other writer can enter.
    Write,
    /// The same, in a store that need not exist yet.
    Create,
}

#[derive(Clone, Copy)]
pub(crate) enum Dialect {
    Sqlite,
    Postgres,
}

/// An open transaction. Queries suit SQLite and PostgreSQL alike, and their parameters are `$1`, `$2` and so on.
pub(crate) trait Transaction {
    fn dialect(&self) -> Dialect;

    /// Runs statements that take no parameters.
    fn run(&mut self, script: &'static str) -> Stored;

    /// Runs one statement, and hands `each` its rows in turn.
    fn for_each(&mut self, query: &'static str, parameters: &[Field], each: &mut dyn FnMut(Vec<Cell>)) -> Stored;

    /// Adds a row to `table (column, ...)`. Rows may be sent table by table, in the order of each table's first row.
    fn insert(&mut self, into: &'static str, fields: &[Field]) -> Stored;

    fn rows(&mut self, query: &'static str, parameters: &[Field]) -> Stored<Vec<Vec<Cell>>> {
        let mut rows = Vec::new();
        self.for_each(query, parameters, &mut |row| rows.push(row)).map(|()| rows)
    }

    /// The first cell of the first row.
    fn cell(&mut self, query: &'static str, parameters: &[Field]) -> Stored<Cell> {
        Ok(self.rows(query, parameters)?.into_iter().flatten().next().unwrap_or(Cell::Null))
    }

    /// The same as a number, which is 0 where there is none.
    fn integer(&mut self, query: &'static str, parameters: &[Field]) -> Stored<i64> {
        Ok(self.cell(query, parameters)?.integer())
    }

    /// The greatest number in use, which must leave room to count on.
    fn last_number(&mut self, query: &'static str, parameters: &[Field]) -> Stored<i64> {
        match self.integer(query, parameters)? {
            last if last < i64::MAX / 2 => Ok(last),
            last => Err(Diagnostic::new(format!("the store is damaged: a row has the number {last}"))),
        }
    }

    /// The time in UTC, as in `2026-01-31T09:30:00Z`.
    fn now(&mut self) -> Stored<String> {
        let query = match self.dialect() {
            Dialect::Sqlite => "SELECT strftime('%Y-%m-%dT%H:%M:%SZ')",
            Dialect::Postgres => {
                r#"SELECT to_char(clock_timestamp() AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')"#
            }
        };
        Ok(self.cell(query, &[])?.to_string())
    }
}

/// A parameter. A null keeps its type, which PostgreSQL wants to know.
#[derive(Clone, Copy)]
pub(crate) enum Field<'a> {
    Integer(Option<i64>),
    Real(Option<f64>),
    Truth(Option<bool>),
    Text(Option<&'a str>),
}

impl From<i64> for Field<'_> {
    fn from(integer: i64) -> Self {
        Self::Integer(Some(integer))
    }
}

impl<'a> From<&'a str> for Field<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(Some(text))
    }
}

impl<'a> From<&'a String> for Field<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(Some(text))
    }
}

impl<'a> From<&'a Option<String>> for Field<'a> {
    fn from(text: &'a Option<String>) -> Self {
        Self::Text(text.as_deref())
    }
}

impl<'a> From<Option<&'a str>> for Field<'a> {
    fn from(text: Option<&'a str>) -> Self {
        Self::Text(text)
    }
}

impl From<Option<f64>> for Field<'_> {
    fn from(real: Option<f64>) -> Self {
        Self::Real(real)
    }
}

impl From<Option<i64>> for Field<'_> {
    fn from(integer: Option<i64>) -> Self {
        Self::Integer(integer)
    }
}
