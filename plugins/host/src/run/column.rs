//! A column of the schedule, as an office chooses it.

/// What a column shows, and what it is called.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// The name of one of Mortise's columns, a variable, a property, or a column of the architect's.
    pub key: String,
    /// `None` for the usual one.
    pub heading: Option<String>,
}

impl Column {
    /// Reads `key` or `key as Heading`.
    pub(crate) fn read(text: &str) -> Self {
        let (key, heading) = text.split_once(" as ").map_or((text, None), |(key, heading)| (key, Some(heading)));
        Self { key: key.trim().to_owned(), heading: heading.map(|it| it.trim().to_owned()) }
    }
}
