//! Cells that no single variable of a family takes: a column that only a rival has, a word of a vocabulary, or a
//! rating with a suffix.

use mortise_model::{Datum, Demand, Family, Origin, Pattern, Performance, Translation, Translator};

use super::cell::{Asked, Question};

/// One filled cell.
pub(super) struct Statement<'a> {
    pub(super) translator: Translator<'a>,
    /// What its column is about: a variable of some family, a property, or a vocabulary.
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    pub(super) origin: &'a Origin,
}

impl Statement<'_> {
    fn demand(&self) -> Demand {
        let choices: Vec<_> = Demand::alternatives(self.text).collect();
        if choices.len() > 1 && choices.iter().any(|choice| Performance::spelt_by(choice).is_some()) {
            return Demand::any_of(self.name, choices.into_iter().map(|it| Pattern::Is(Datum::text(it))).collect());
        }
        Demand::stated(self.name, &Datum::text(self.text))
    }

    /// Whether it asks for more than this one variable.
    pub(super) fn is_compound(&self, question: &Question) -> bool {
        question.family.is_compound(question.id, &Datum::text(self.text))
            || self.translator.meaning(&self.demand()).is_some()
    }

    /// What it asks of a family. `known` is how a rival has read it, which settles its unit and its alternatives.
    pub(super) fn translate(&self, family: &Family, known: Option<&Question>) -> Translation {
        let as_written = self.translator.translate(&self.demand(), family, self.origin);
        let is_idle = as_written.gaps.is_empty() && as_written.list == Default::default();
        let needs_help = |question: &&Question| {
            let has_alternatives = Demand::alternatives(self.text).count() > 1;
            !is_idle
                && !self.is_compound(question)
                && (has_alternatives || question.family.variable(question.id).domain.unit().is_some())
        };
        match known.filter(needs_help).map(Question::answer) {
            Some(Ok((Asked::Values(asked), _))) => {
                self.translator.translate(&Demand::any_of(self.name, asked.accepts), family, self.origin)
            }
            _ => as_written,
        }
    }
}
