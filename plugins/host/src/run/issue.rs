//! What the architect must look at, although nothing has failed.

use std::fmt;

use mortise_ifc_bridge::{Misfit, PortMismatch};
use mortise_model::{Datum, Place, Source};

use crate::Clash;

/// An open issue of one element, or of a file of requirements.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Issue {
    /// The model states something that the product's family does not read.
    Unverified {
        /// The name of the family.
        family: String,
        /// Where the model states it.
        source: Source,
    },
    /// The product has a rating that was asked for, but its family does not write that into the model.
    Unstated {
        /// The name of the family.
        family: String,
        /// Where the model should state it.
        source: Source,
        /// The rating.
        value: Datum,
    },
    /// A stricter requirement gave way to a source of higher precedence.
    Overruled(Clash),
    /// A performance that the family does not offer or know gave way to a source of higher precedence.
    Replaced {
        /// What was followed, with its origin.
        followed: String,
        /// Why the family could not take the other.
        problem: String,
    },
    /// The product states less than was asked, or than the earlier product of another family did.
    Lowered {
        /// The property.
        source: Source,
        /// What was asked, or what the earlier product had.
        from: Datum,
        /// What the new one has, if it states anything.
        to: Option<Datum>,
    },
    /// The product does not fit the opening as it is.
    Opening(Misfit),
    /// Its ports do not meet the element's.
    Ports(PortMismatch),
    /// These were guessed.
    Assumed(Vec<Guess>),
    /// Rows of a schedule match no element that a family fits.
    UnmatchedRows {
        /// The schedule's name.
        file: String,
        /// The label and the address of each.
        rows: Vec<String>,
    },
    /// A schedule mentions ratings where they are not read: in a title, a remark, or a sheet that is not used.
    UnreadRatings {
        /// The schedule's name.
        file: String,
        /// The text and the place of each cell.
        cells: Vec<String>,
    },
    /// Cells of an issued schedule were edited that no decision can change.
    IdleEdits {
        /// The schedule's name.
        file: String,
        /// The text and the address of each.
        cells: Vec<String>,
    },
    /// The user has chosen a rating for an element that the model no longer has, perhaps under another number.
    OrphanedRating {
        /// The element's mark or GlobalId.
        element: String,
        /// The name of the rating.
        name: String,
        /// What was chosen.
        value: Datum,
    },
    /// The selector of a requirement list picks no element.
    IdleList {
        /// The list's name.
        name: String,
        /// Where it was written.
        place: Place,
    },
}

/// Something about an element that neither the model nor the user says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guess {
    /// The side of its hinges.
    Hand,
    /// The side to which a door opens, or on which a window has its room.
    Side,
    /// Whether it swings, slides, tilts or is fixed.
    Action,
    /// Its width and height.
    Size,
    /// That it is the element which had its mark, on another storey, in the last run.
    Identity,
}

impl Guess {
    fn words(self) -> &'static str {
        match self {
            Self::Hand => "its hand",
            Self::Side => "the side that it faces",
            Self::Action => "its way of opening",
            Self::Size => "its size",
            Self::Identity => "that it is the element which had its mark on another storey",
        }
    }
}

impl Issue {
    /// `opening`, `ports`, `assumed`, `unverified`, `overruled` or `unmatched`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Opening(_) => "opening",
            Self::Ports(_) => "ports",
            Self::Assumed(_) => "assumed",
            Self::Unverified { .. } | Self::Unstated { .. } | Self::UnreadRatings { .. } => "unverified",
            Self::Overruled(_) | Self::Replaced { .. } | Self::Lowered { .. } => "overruled",
            Self::UnmatchedRows { .. }
            | Self::IdleEdits { .. }
            | Self::OrphanedRating { .. }
            | Self::IdleList { .. } => "unmatched",
        }
    }
}

impl fmt::Display for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unverified { family, source } => write!(f, "family {family} takes no account of {source}"),
            Self::Unstated { family, source, value } => {
                write!(f, "family {family} does not provide {source}, so the model will not show {value}")
            }
            Self::Replaced { followed, problem } => write!(f, "{followed} replaces what may be stricter: {problem}"),
            Self::Lowered { source, from, to: Some(to) } => write!(f, "{source} goes down from {from} to {to}"),
            Self::Lowered { source, from, to: None } => write!(f, "{source} was {from}, and the new product has none"),
            Self::Opening(misfit) => misfit.fmt(f),
            Self::Ports(mismatch) => mismatch.fmt(f),
            Self::Assumed(guesses) => {
                let mut words: Vec<_> = guesses.iter().map(|guess| guess.words()).collect();
                let last = words.pop().unwrap_or_default();
                let others = if words.is_empty() { String::new() } else { format!("{} and ", words.join(", ")) };
                write!(f, "{others}{last} had to be assumed")
            }
            Self::UnmatchedRows { file, rows } => {
                let count = if rows.len() == 1 { "1 row matches".into() } else { format!("{} rows match", rows.len()) };
                write!(f, "{file}: {count} no element that the families fit: {}", rows.join(", "))
            }
            Self::UnreadRatings { file, cells } => {
                write!(
                    f,
                    "{file}: these ratings are not read, and belong in a column such as FireRating: {}",
                    cells.join(", ")
                )
            }
            Self::IdleEdits { file, cells } => {
                write!(f, "{file}: these edits change nothing: {}", cells.join(", "))
            }
            Self::OrphanedRating { element, name, value } => {
                write!(f, "you chose {name} = {value} for {element}, which the model no longer has")
            }
            Self::IdleList { name, place } => write!(f, "{place}: list \"{name}\" applies to no element"),
            Self::Overruled(clash) => {
                write!(f, "the stricter {} has given way", clash.overruled.cite(&clash.family))
            }
        }
    }
}
