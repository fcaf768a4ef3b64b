//! One file as it is written, before its names are looked up.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use mortise_model::{Diagnostic, Number, Op, Place};

/// Bytes of the source.
pub(super) type Span = Range<usize>;

pub(super) struct Source {
    pub(super) file: Arc<str>,
    pub(super) text: String,
}

impl Source {
    pub(super) fn fault(&self, span: &Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).in_file(&self.file).at(self.text.as_bytes(), span.clone())
    }

    pub(super) fn place(&self, line: usize) -> Place {
        Place::new(&self.file, line)
    }
}

/// The tree is kept flat, in file order, so that its depth needs no limit.
#[derive(Default)]
pub(super) struct Model<'a> {
    pub(super) namespace: Option<Name<'a>>,
    pub(super) imports: Vec<Import<'a>>,
    pub(super) features: Vec<Feature<'a>>,
    pub(super) groups: Vec<Group>,
    pub(super) constraints: Vec<Constraint<'a>>,
}

/// A name without its quotes. Dots stand only between its parts.
#[derive(Clone)]
pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) span: Span,
}

pub(super) struct Import<'a> {
    pub(super) path: Name<'a>,
    pub(super) alias: Name<'a>,
}

pub(super) struct Feature<'a> {
    pub(super) name: Name<'a>,
    pub(super) line: usize,
    /// An index into the groups; the root has none.
    pub(super) group: Option<usize>,
    /// Whether it has a type other than Boolean, which has been reported.
    pub(super) typed: bool,
    /// Nested ones are named `outer.inner`.
    pub(super) attributes: Vec<(Name<'a>, Value)>,
}

#[derive(Clone, Copy)]
pub(super) enum Value {
    Bool(bool),
    Number(Number),
    /// A string, a list or a set of attributes, by the word for it.
    Other(&'static str),
}

pub(super) struct Group {
    pub(super) kind: GroupKind,
    /// An index into the features.
    pub(super) parent: usize,
    pub(super) line: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GroupKind {
    Mandatory,
    /// `optional`, `or`, `alternative` or a cardinality: how many children a selected parent has.
    Between(u32, Option<u32>),
}

pub(super) struct Constraint<'a> {
    pub(super) text: String,
    pub(super) line: usize,
    pub(super) formula: Formula<'a>,
}

pub(super) struct Formula<'a> {
    pub(super) form: Form<'a>,
    pub(super) span: Span,
    pub(super) depth: usize,
}

pub(super) enum Form<'a> {
    Name(Cow<'a, str>),
    Number(Number),
    /// `sum` or `avg`, with one or two names.
    Aggregate {
        average: bool,
        names: Vec<Name<'a>>,
    },
    Apply(Op, Vec<Formula<'a>>),
    /// Something unsupported, which has been reported.
    Refused,
}
