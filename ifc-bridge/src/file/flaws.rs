//! What readers have met in a file that they could not follow. They go on without it, and it is reported once.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use step_express::part21::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Flaw {
    Malformed,
    TooManyPairs,
    TooManyProperties,
    TooManyEndlessBodies,
    Dangling,
    EndlessBody,
    EndlessProperty,
    UnusableUnit,
    AbsurdSize,
}

impl Flaw {
    /// Whether no result can be trusted, or had in good time.
    pub(crate) fn is_fatal(self) -> bool {
        self < Self::Dangling
    }

    /// What follows the name of the instance.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Malformed => "is malformed",
            Self::TooManyPairs => "relates more pairs of objects than the file has bytes",
            Self::TooManyProperties => "unfolds to more than 16 MiB of properties",
            Self::TooManyEndlessBodies => {
                "is one of too many bodies that contain themselves or multiply past the limit"
            }
            Self::Dangling => "refers to an instance that is not in the file, and was read without it",
            Self::EndlessBody => {
                "has a body that contains itself or multiplies past the limit, and was read without it"
            }
            Self::EndlessProperty => "is a complex property inside more than three others, and was not read",
            Self::UnusableUnit => "is a unit whose size cannot be worked out",
            Self::AbsurdSize => "states a size of more than 1000 km, and was read without it",
        }
    }
}

/// The lowest instance with each flaw, which does not depend on the order in which threads meet them.
#[derive(Debug, Default)]
pub(crate) struct Flaws(Mutex<BTreeMap<Flaw, Id>>);

impl Flaws {
    fn table(&self) -> MutexGuard<'_, BTreeMap<Flaw, Id>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[cold]
    pub(crate) fn add(&self, flaw: Flaw, id: Id) {
        self.table().entry(flaw).and_modify(|lowest| *lowest = id.min(*lowest)).or_insert(id);
    }

    /// The gravest first.
    pub(crate) fn all(&self) -> Vec<(Flaw, Id)> {
        self.table().clone().into_iter().collect()
    }
}
