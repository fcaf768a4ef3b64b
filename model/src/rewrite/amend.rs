//! A family with some rules more or less.

use crate::{Diagnostic, Family, FamilyData, Place, RuleKind, did_you_mean};

impl Family {
    /// The family without the rules that have these words.
    ///
    /// # Errors
    /// If it has none, or one says what the product consists of.
    pub fn without_rule(&self, words: &str) -> Result<Self, Diagnostic> {
        let mut data = FamilyData::clone(self);
        data.rules.retain(|rule| rule.text != words || rule.kind == RuleKind::Structure);
        if data.rules.len() == self.rules.len() {
            let fault = Diagnostic::new(format!("family {} has no rule \"{words}\" that can be removed", self.name));
            let hint = did_you_mean(words, self.rules.iter().map(|rule| &*rule.text).filter(|text| *text != words));
            return Err(hint.into_iter().fold(fault, Diagnostic::with_hint));
        }
        self.derive(data)
    }

    /// The family with one more rule, written as after the word `rule`. `origin` is what errors call it.
    ///
    /// # Errors
    /// The first thing that is wrong with it.
    pub fn with_rule(&self, source: &str, origin: &str) -> Result<Self, Diagnostic> {
        let fault = |cause: &str| Diagnostic::new(format!("in the rule `{source}`: {cause}")).in_file(origin);
        let own = self.to_source()?;
        let body = own.trim_end().strip_suffix('}').unwrap_or(&own);
        let read = Self::parse(&format!("{body}rule {source}\n}}"), origin).map_err(|faults| {
            faults.first().hint().into_iter().fold(fault(faults.first().message()), Diagnostic::with_hint)
        })?;
        if read.rules.len() != self.rules.len() + 1 || read.items().count() != self.items().count() {
            return Err(fault("this must be exactly one rule"));
        }
        let places: rustc_hash::FxHashMap<_, _> = self.rules.iter().map(|rule| (&rule.text, &rule.place)).collect();
        let mut data = FamilyData::clone(&read);
        for rule in &mut data.rules {
            rule.place = places.get(&rule.text).map_or_else(|| Place::new(&origin.into(), 0), |place| (*place).clone());
        }
        self.derive(data)
    }
}
