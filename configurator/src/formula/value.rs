//! Defines the symbolic values to which expressions and activities are lowered.
//!
//! Each pairs its content with the condition under which it exists.

use std::sync::Arc;

use super::fraction::Fraction;
use super::{Cond, Int};

/// The value of an expression. Where it is not `defined`, the rest is some value of the right type and range.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) defined: Cond,
    pub(super) content: Content,
}

#[derive(Clone)]
pub(super) enum Content {
    Truth(Cond),
    /// Sorted by text.
    Text(Vec<(Arc<str>, Cond)>),
    Number(Fraction),
}

impl Value {
    pub(super) fn truth(&self) -> Cond {
        if let Content::Truth(truth) = self.content { truth } else { Cond::FALSE }
    }

    pub(super) fn texts(&self) -> &[(Arc<str>, Cond)] {
        if let Content::Text(texts) = &self.content { texts } else { &[] }
    }

    pub(super) fn number(&self) -> Fraction {
        if let Content::Number(number) = self.content { number } else { Fraction::whole(Int::ZERO) }
    }

    pub(super) fn is_text(&self, text: &str) -> Cond {
        self.texts().binary_search_by(|(known, _)| (**known).cmp(text)).map_or(Cond::FALSE, |at| self.texts()[at].1)
    }
}

pub(super) fn always(content: Content) -> Value {
    Value { defined: Cond::TRUE, content }
}

/// When an activity takes place.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) takes_place: Cond,
    pub(super) start: Int,
    pub(super) end: Int,
}
