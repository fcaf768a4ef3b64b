//! Who has asked for something.

use std::fmt;

use crate::Source;

/// Where a requirement was stated. Programs match on it, and people read its [`Display`](fmt::Display).
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// The building model.
    Model(Source),
    /// The requirement list of this name.
    List(String),
    /// The list of this name, in a line that no other source overrules.
    BindingList(String),
    /// A cell of a schedule.
    Schedule {
        /// The schedule's file.
        file: String,
        /// An address such as `C7`.
        cell: String,
    },
    /// The cell of an order list that has this address.
    Order(String),
    /// A specification of an IDS.
    Specification {
        /// The IDS file.
        file: String,
        /// The specification's name.
        name: String,
    },
    /// A value that is set for every element. The text is what the front end calls such values.
    Setting(String),
    /// The user's decision for this one element.
    Decision,
    /// The value that a group of elements shares. The text says which group.
    Group(String),
    /// A source that has only said in words what it is, as a plugin may.
    #[default]
    Other,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Model(source) => source.fmt(f),
            Self::List(name) => write!(f, "list \"{name}\""),
            Self::BindingList(name) => write!(f, "binding list \"{name}\""),
            Self::Schedule { file, cell } => write!(f, "{file} {cell}"),
            Self::Order(cell) => write!(f, "cell {cell}"),
            Self::Specification { file, name } => write!(f, "{file}, \"{name}\""),
            Self::Setting(words) | Self::Group(words) => f.write_str(words),
            Self::Decision => f.write_str("your choice"),
            Self::Other => f.write_str("another source"),
        }
    }
}
