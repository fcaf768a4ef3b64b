//! Why an element or an order has no product.

use std::sync::Arc;
use std::time::Duration;

use mortise_configurator::{Concession, Error, Explanation};
use mortise_model::Family;

/// One reason why there is no product. Where several families fit, each has its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reason {
    /// The run was limited to other elements.
    NotSelected,
    /// The user has decided to leave the element as it is.
    Excluded,
    /// Likewise, because somebody else supplies it.
    ByOthers,
    /// No product could be written in the element's place, for this cause.
    Obstacle(String),
    /// Something was asked that the family does not understand.
    Unreadable {
        /// The family.
        family: Family,
        /// What was asked, and where.
        problem: String,
    },
    /// It is proved that no variant meets the requirements.
    Impossible {
        /// The family.
        family: Family,
        /// The conflict and its repairs, or `None` if time ran out before they were found.
        explanation: Option<Arc<Explanation>>,
    },
    /// Time ran out, so a product may still exist.
    Undecided {
        /// The family.
        family: Family,
        /// How long the search had.
        time_limit: Duration,
    },
    /// Time ran out in a group that shares a value. With another value the element may have a product.
    GroupUndecided,
    /// The store has marked its product, which has this part number, as obsolete.
    Obsolete(String),
}

impl Reason {
    /// The family that it is about.
    pub fn family(&self) -> Option<&Family> {
        match self {
            Self::Unreadable { family, .. } | Self::Impossible { family, .. } | Self::Undecided { family, .. } => {
                Some(family)
            }
            Self::NotSelected
            | Self::Excluded
            | Self::ByOthers
            | Self::Obstacle(_)
            | Self::GroupUndecided
            | Self::Obsolete(_) => None,
        }
    }

    /// The nearest changes to the requirements. Each of them alone gives a product of that family.
    pub fn repairs(&self) -> &[Vec<Concession>] {
        if let Self::Impossible { explanation: Some(explanation), .. } = self { &explanation.nearest } else { &[] }
    }

    /// As sentences for people.
    pub fn lines(&self) -> Vec<String> {
        let line = match self {
            Self::Impossible { family, explanation: Some(explanation) } => return explanation.reasons(family),
            Self::Impossible { explanation: None, .. } => {
                format!("No variant meets the requirements; the cause was not found, because {}", Error::Interrupted)
            }
            Self::Obsolete(number) => {
                format!("Its product {number} is obsolete; choose other values, or a newer version of the family")
            }
            Self::NotSelected => "It is not selected".to_owned(),
            Self::Excluded => "You have excluded it".to_owned(),
            Self::ByOthers => "It is supplied by others".to_owned(),
            Self::Obstacle(words) | Self::Unreadable { problem: words, .. } => words.clone(),
            Self::Undecided { time_limit, .. } => {
                format!("Not decided within the time limit of {time_limit:?}; a product may still exist")
            }
            Self::GroupUndecided => {
                "The value that its group shares was not decided within the time limit; a product may still exist"
                    .into()
            }
        };
        vec![line]
    }
}

/// Where families compete, each line begins with the name of the one that it is about.
pub(crate) fn lines_of(reasons: &[Reason], has_rivals: bool) -> Vec<String> {
    let lines = reasons.iter().flat_map(|reason| {
        let prefix = match reason.family() {
            Some(family) if has_rivals => format!("{}: ", family.name),
            _ => String::new(),
        };
        reason.lines().into_iter().map(move |line| format!("{prefix}{line}"))
    });
    lines.collect()
}
