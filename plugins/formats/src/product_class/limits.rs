//! How large a rule may grow when it is spelled out.

use std::fmt;

/// A numeric variable with more values gets a feature for each interval, not for each value.
pub(super) const MOST_LISTED: u32 = 64;
pub(super) const MOST_INTERVALS: usize = 500;
pub(super) const MOST_STEPS: usize = 200_000;
pub(super) const MOST_OPERANDS: usize = 100_000;
/// Read back, a level that is shared takes two of the model's 128.
pub(super) const MOST_LEVELS: usize = 56;

/// Why a rule is not carried.
#[derive(Clone, Debug)]
pub(super) enum Excess {
    Steps,
    Operands,
    Levels,
    Intervals(String),
    Inexact,
    NoFeature,
    Timed,
}

pub(super) type Spelled<T> = Result<T, Excess>;

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps => write!(f, "its arithmetic has more than {MOST_STEPS} cases"),
            Self::Operands => write!(f, "its condition would have more than {MOST_OPERANDS} operands"),
            Self::Levels => write!(f, "its condition would nest more than {MOST_LEVELS} levels deep"),
            Self::Intervals(name) => write!(f, "it would cut `{name}` into more than {MOST_INTERVALS} intervals"),
            Self::Inexact => f.write_str("some of its values cannot be computed exactly"),
            Self::Timed => f.write_str("it is about the times of activities"),
            Self::NoFeature => f.write_str("the family has no feature to state it with"),
        }
    }
}
