//! The titles of a family in its other languages.

use rustc_hash::FxHashSet;

use crate::{Domain, FamilyData};

impl FamilyData {
    /// A title or the words of a rule in `language`, or as they are if the family does not have them in it.
    pub fn translated<'a>(&'a self, text: &'a str, language: &str) -> &'a str {
        self.wordings.iter().find(|it| it.language == language && it.original == text).map_or(text, |it| &it.text)
    }

    /// The languages that it has titles in beside its own, in alphabetical order.
    pub fn languages(&self) -> Vec<&str> {
        let languages: std::collections::BTreeSet<_> = self.wordings.iter().map(|it| it.language.as_str()).collect();
        languages.into_iter().collect()
    }

    /// A title, and then what it is in each other language.
    pub fn in_all_languages<'a>(&'a self, title: &'a str) -> impl Iterator<Item = &'a str> {
        let others = self.wordings.iter().filter(move |it| it.original == title);
        std::iter::once(title).chain(others.map(|it| it.text.as_str()))
    }

    /// Drops the translations of what is no longer there, which may have been private.
    pub(crate) fn drop_idle_wordings(&mut self) {
        let wordings = std::mem::take(&mut self.wordings);
        let symbols = self.variables.iter().flat_map(|variable| match &variable.domain {
            Domain::Symbols { symbols, .. } => &symbols[..],
            _ => &[],
        });
        let titles = (self.variables.iter().map(|it| &it.title))
            .chain(symbols.map(|it| &it.title))
            .chain(self.parts.iter().map(|it| &it.title))
            .chain(self.parameters.iter().map(|it| &it.title))
            .chain(self.process.resources.iter().map(|it| &it.title))
            .chain(self.process.activities.iter().map(|it| &it.title))
            .chain([&self.title]);
        let others = self.rules.iter().map(|it| &it.text).chain(self.materials.iter().map(|it| &it.title));
        let used: FxHashSet<_> = titles.flatten().chain(others).collect();
        self.wordings = wordings.into_iter().filter(|wording| used.contains(&wording.original)).collect();
    }
}
