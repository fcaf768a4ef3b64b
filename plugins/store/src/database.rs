//! What the tables need of a database engine.

use mortise_model::Diagnostic;

pub(crate) type Stored<T = ()> = Result<T, Diagnostic>;

/// An open transaction that no other writer can enter. All SQL given to it suits SQLite and PostgreSQL alike.
pub(crate) trait Transaction {
    /// Runs statements that take no parameters.
    fn run(&mut self, script: &str) -> Stored;

    /// The one integer that a query gives. Its parameters are `$1`, `$2` and so on, in that order.
    fn integer(&mut self, query: &str, parameters: &[Field]) -> Stored<i64>;

    /// Adds a row to `table (column, ...)`.
    fn insert(&mut self, into: &'static str, fields: &[Field]) -> Stored;

    /// The names of the tables and views.
    fn tables(&mut self) -> Stored<Vec<String>>;

    /// The time in UTC, as in `2026-01-31T09:30:00Z`.
    fn now(&mut self) -> Stored<String>;
}

/// The statement for [`Transaction::insert`].
pub(crate) fn insertion(into: &str, fields: &[Field]) -> String {
    let parameters: Vec<_> = (1..=fields.len()).map(|number| format!("${number}")).collect();
    format!("INSERT INTO {into} VALUES ({})", parameters.join(", "))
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
