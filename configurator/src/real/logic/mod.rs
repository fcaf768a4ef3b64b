//! Contracts a box of intervals under a Boolean combination of comparisons, by HC4 propagation.
//!
//! A conjunction applies its parts in turn, and a disjunction takes the hull of what its parts leave (constructive
//! disjunction). Rounds repeat until no interval shrinks by more than 5%, since the fixpoint may be approached very
//! slowly.

pub(super) mod tape;

use std::rc::Rc;

use self::tape::{Enclosure, Tape};
use super::interval::Interval;

/// How the last node of a tape compares with zero.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Test {
    AtMost,
    Below,
    /// Within this share of the largest term.
    Equal(f64),
    Unequal(f64),
}

/// It is false where its number is undefined.
pub(super) struct Comparison {
    pub(super) tape: Tape,
    /// The addends of both sides.
    pub(super) terms: Vec<usize>,
    pub(super) test: Test,
}

/// How many parts of a join must hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Junction {
    All,
    Any,
}

impl Junction {
    /// The truth value of a part that makes no difference. Its opposite decides the join.
    fn neutral(self) -> bool {
        self == Self::All
    }

    fn dual(self) -> Self {
        match self {
            Self::All => Self::Any,
            Self::Any => Self::All,
        }
    }

    /// The junction under which a join of this kind has the truth value `wanted`, by De Morgan's laws.
    pub(super) fn for_truth(self, wanted: bool) -> Self {
        if wanted { self } else { self.dual() }
    }
}

#[derive(Clone)]
pub(super) enum Logic {
    /// A truth value, or `None` for a condition that intervals cannot follow.
    Known(Option<bool>),
    /// That a comparison has this truth value.
    Is(Rc<Comparison>, bool),
    Join(Junction, Rc<[Self]>),
}

impl Comparison {
    /// The size of the largest term.
    pub(super) fn scale(&self, enclosures: &[Enclosure]) -> Interval {
        self.terms.iter().fold(Interval::point(0.0), |scale, term| scale.zip(enclosures[*term].values.abs(), f64::max))
    }

    fn truth(&self, enclosures: &[Enclosure]) -> Option<bool> {
        let Enclosure { values, is_total } = enclosures[enclosures.len() - 1];
        let closeness = |share: f64| {
            (
                values.abs().high <= share * self.scale(enclosures).low,
                values.abs().low > share * self.scale(enclosures).high,
            )
        };
        let (holds, fails) = match self.test {
            _ if values.is_empty() => (false, true),
            Test::AtMost => (values.high <= 0.0, values.low > 0.0),
            Test::Below => (values.high < 0.0, values.low >= 0.0),
            Test::Equal(share) => closeness(share),
            Test::Unequal(share) => (closeness(share).1, closeness(share).0),
        };
        (fails || holds && is_total).then_some(!fails)
    }

    fn narrow(&self, wanted: bool, cell: &mut [Interval]) -> bool {
        let enclosures = self.tape.forward(cell);
        if let Some(truth) = self.truth(&enclosures) {
            return truth == wanted;
        }
        let near = |share: f64| {
            let gap = if share > 0.0 { share * self.scale(&enclosures).high } else { 0.0 };
            Interval::new(-gap, gap).widened()
        };
        let values = match (self.test, wanted) {
            (_, false) if !enclosures[enclosures.len() - 1].is_total => return true,
            (Test::AtMost | Test::Below, true) => Interval::POSITIVE.negated(),
            (Test::AtMost | Test::Below, false) => Interval::POSITIVE,
            (Test::Equal(share), true) | (Test::Unequal(share), false) => near(share),
            _ => return true,
        };
        self.tape.backward(&enclosures, values, cell)
    }
}

impl Logic {
    pub(super) fn join(junction: Junction, parts: impl IntoIterator<Item = Self>) -> Self {
        let neutral = junction.neutral();
        let mut open: Vec<_> =
            parts.into_iter().filter(|part| !matches!(part, Self::Known(Some(it)) if *it == neutral)).collect();
        match open.len() {
            _ if open.iter().any(|part| matches!(part, Self::Known(Some(_)))) => Self::Known(Some(!neutral)),
            0 => Self::Known(Some(neutral)),
            1 => open.remove(0),
            _ => Self::Join(junction, open.into()),
        }
    }

    pub(super) fn negated(&self) -> Self {
        match self {
            Self::Known(truth) => Self::Known(truth.map(|truth| !truth)),
            Self::Is(comparison, wanted) => Self::Is(comparison.clone(), !wanted),
            Self::Join(junction, parts) => Self::Join(junction.dual(), parts.iter().map(Self::negated).collect()),
        }
    }

    /// Its truth value, if that is found to be the same throughout `cell`.
    pub(super) fn truth(&self, cell: &[Interval]) -> Option<bool> {
        match self {
            Self::Known(truth) => *truth,
            Self::Is(comparison, wanted) => {
                comparison.truth(&comparison.tape.forward(cell)).map(|truth| truth == *wanted)
            }
            Self::Join(junction, parts) => {
                let neutral = junction.neutral();
                let truths: Vec<_> = parts.iter().map(|part| part.truth(cell)).collect();
                if truths.contains(&Some(!neutral)) {
                    Some(!neutral)
                } else if truths.contains(&None) {
                    None
                } else {
                    Some(neutral)
                }
            }
        }
    }

    fn narrow(&self, cell: &mut [Interval]) -> bool {
        match self {
            Self::Known(truth) => *truth != Some(false),
            Self::Is(comparison, wanted) => comparison.narrow(*wanted, cell),
            Self::Join(Junction::All, parts) => parts.iter().all(|part| part.narrow(cell)),
            Self::Join(Junction::Any, parts) => {
                let narrowed = parts.iter().filter_map(|part| {
                    let mut own = cell.to_vec();
                    part.narrow(&mut own).then_some(own)
                });
                let hull = narrowed.reduce(|a, b| a.iter().zip(b).map(|(a, b)| a.hull(b)).collect());
                let Some(hull) = hull else { return false };
                cell.copy_from_slice(&hull);
                true
            }
        }
    }

    /// Takes from `cell` what cannot satisfy it, until little more goes. False if nothing is left.
    pub(super) fn propagate(&self, cell: &mut [Interval]) -> bool {
        const MOST_ROUNDS: usize = 40;
        for _ in 0..MOST_ROUNDS {
            let before = cell.to_vec();
            if !self.narrow(cell) {
                return false;
            }
            if cell.iter().zip(before).all(|(now, before)| now.width() >= 0.95 * before.width()) {
                break;
            }
        }
        true
    }
}
