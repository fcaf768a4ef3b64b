//! A project's own words, each of which stands for some requirements.

use crate::requirement::interpret::fold;
use crate::{Datum, Demand, Performance, Place};

/// What the words in one variable, property or column mean.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vocabulary {
    /// The variable, the property or the heading.
    pub name: String,
    /// Each word with all that it asks for.
    pub words: Vec<(String, Vec<Demand>)>,
    /// Where it was written.
    pub place: Place,
}

impl Vocabulary {
    /// Whether it is for the variable, property or heading of this name.
    pub fn is_for(&self, name: &str) -> bool {
        fold(&self.name) == fold(name)
            || Performance::at(name).is_some_and(|it| Some(it) == Performance::at(&self.name))
    }

    /// What a word asks for. Letter case, spaces and hyphens do not matter.
    pub fn meaning(&self, word: &Datum) -> Option<&[Demand]> {
        let word = fold(&word.to_string());
        self.words.iter().find(|(own, _)| fold(own) == word).map(|(_, demands)| &demands[..])
    }
}
