//! Where one source of requirements overrules another.

use std::fmt;

use mortise_model::{Condition, Family, Origin, Requirement, VarId};

/// One thing that a source asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Asked {
    /// Some values of a variable.
    Values(Requirement),
    /// Anything else, such as that a module is absent.
    Condition(Condition),
}

impl Asked {
    /// Who asks for it.
    pub fn origin(&self) -> &Origin {
        match self {
            Self::Values(requirement) => &requirement.provenance,
            Self::Condition(condition) => &condition.provenance,
        }
    }

    /// The variable whose value or absence it asks for.
    pub fn variable(&self) -> Option<VarId> {
        match self {
            Self::Values(requirement) => Some(requirement.variable),
            Self::Condition(condition) => condition.absent(),
        }
    }

    /// In words, with its origin: `fire = EI60 (doors.csv C7)`.
    pub fn cite(&self, family: &Family) -> String {
        match self {
            Self::Values(requirement) => format!("{} ({})", requirement.describe(family), requirement.origin),
            Self::Condition(condition) => format!("{} ({})", condition.text, condition.origin),
        }
    }
}

/// Sources that contradict each other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clash {
    /// The family whose variables they speak of.
    pub family: Family,
    /// What the sources of higher precedence ask for.
    pub followed: Vec<Asked>,
    /// What gave way to them.
    pub overruled: Asked,
    /// Whether what gave way was stricter, as a higher fire rating is.
    pub weakens: bool,
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let followed: Vec<_> = self.followed.iter().map(|asked| asked.cite(&self.family)).collect();
        write!(f, "{} overrules {}", followed.join(" and "), self.overruled.cite(&self.family))
    }
}
