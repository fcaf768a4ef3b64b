//! What a valid variant must satisfy.

use std::sync::Arc;

use crate::{Expr, Pattern, Place, VarId};

/// A condition on variants. Only a false body breaks it; a body with no value does not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The rule in its author's words, for explanations.
    pub text: String,
    /// What it is about.
    pub kind: RuleKind,
    /// For a soft rule, how much it counts. It holds like any other, but a change may suggest giving it up.
    pub strength: Option<u32>,
    /// The rule holds unless this is true. The language puts the presence of all that the rule mentions here.
    pub applies: Option<Expr>,
    /// What must hold.
    pub body: Body,
    /// Where it was written.
    pub place: Place,
}

impl Rule {
    /// A rule about the product that always applies.
    pub fn new(text: impl Into<String>, body: Body) -> Self {
        Self {
            text: text.into(),
            kind: RuleKind::Product,
            strength: None,
            applies: None,
            body,
            place: Place::default(),
        }
    }

    /// The same, written at `place`.
    #[must_use]
    pub fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// Whether it is about plans. Such a rule excludes the variants that no plan can make.
    pub fn is_timed(&self) -> bool {
        self.expressions().any(Expr::is_timed)
    }

    /// All the expressions of the rule.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let body = match &self.body {
            Body::Condition(expr) | Body::Presence { when: expr, .. } => std::slice::from_ref(expr),
            Body::Table(table) => &table.columns,
        };
        self.applies.iter().chain(body)
    }
}

/// What a rule is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
// A new kind also needs a word in `plugins/formats/src/step/words.rs`.
pub enum RuleKind {
    /// What can be built: `rule` and `table`.
    Product,
    /// How requirements include and exclude each other: `require`.
    Requirement,
    /// How instances include and exclude each other: `includes` and `excludes`. The body is an implication.
    Inclusion,
    /// When a module, a part or an attribute is there.
    Structure,
}

/// The demand of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Body {
    /// A condition that must not be false.
    Condition(Expr),
    /// Combinations that are allowed or forbidden.
    Table(Table),
    /// An optional variable is present exactly when a condition is true.
    Presence {
        /// The variable.
        variable: VarId,
        /// The condition.
        when: Expr,
    },
}

/// Combinations of values. A table holds while any of its columns has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// What the cells are compared with.
    pub columns: Vec<Expr>,
    /// Whether some row must match, or none may.
    pub allowed: bool,
    /// The combinations.
    pub rows: Vec<Row>,
}

impl Table {
    /// Rows of which some must match if they are `allowed`, and otherwise none may.
    pub fn new(columns: Vec<Expr>, allowed: bool, rows: Vec<Row>) -> Self {
        Self { columns, allowed, rows }
    }
}

/// One line of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// One for each column.
    pub cells: Vec<Cell>,
    /// Where it was written.
    pub place: Place,
}

impl Row {
    /// A row with these cells.
    pub fn new(cells: Vec<Cell>, place: Place) -> Self {
        Self { cells, place }
    }
}

/// What a row accepts in one column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// Any value.
    Any,
    /// A value that matches one of these. Large tables should share equal lists.
    Of(Arc<[Pattern]>),
}
