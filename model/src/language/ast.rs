//! The syntax tree of a family.

use crate::{
    Axis, Datum, Domain, Form, Goal, Insertion, Limit, Material, ModuleKind, Op, Pattern, RuleKind, Source, Steps,
    Target, Unit,
};

/// Bytes of the source.
pub(super) type Span = std::ops::Range<usize>;

#[derive(Clone, Debug)]
pub(super) struct Spanned<T> {
    pub(super) value: T,
    pub(super) span: Span,
}

pub(super) type Name = Spanned<String>;
pub(super) type Expr = Spanned<ExprKind>;
pub(super) type Item = Spanned<ItemKind>;

#[derive(Default)]
pub(super) struct Tree {
    pub(super) name: String,
    pub(super) title: Option<String>,
    pub(super) version: Option<String>,
    pub(super) items: Vec<Item>,
    /// The words of statements that could not be parsed. Using one is no further error.
    pub(super) spoiled: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum ExprKind {
    Literal(Datum),
    /// A name, perhaps with dots.
    Path(String),
    /// Text with expressions in it.
    Template(Vec<Expr>),
    Call(String, Vec<Expr>),
    Apply(Op, Vec<Expr>),
    In(Box<Expr>, Vec<Spanned<Pattern>>),
    Is(Name, Vec<Spanned<Pattern>>),
    /// The `*` of `when *`.
    Open,
}

pub(super) enum ItemKind {
    Manufacturer(String),
    Fits(Vec<Name>),
    Inserts(Insertion),
    Variable(Box<Variable>),
    Module(Module),
    Instance(Record),
    Instances(TableFile),
    Component(Record),
    Part(Part),
    Let(Let),
    Rule { kind: RuleKind, text: Option<String>, condition: Expr, when: Option<Expr> },
    Inclusion { text: Option<String>, condition: Expr, excludes: bool, target: Expr },
    Table(Table),
    Objective(Goal, Expr),
    Article(Expr),
    Provides { target: Target, value: Expr, when: Option<Expr> },
    Shape(Vec<ShapeItem>),
    Private(Vec<Name>),
}

pub(super) struct Variable {
    pub(super) is_requirement: bool,
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) aliases: Vec<String>,
    pub(super) limit: Option<Limit>,
    pub(super) domain: Spanned<Domain>,
    /// Each symbol of the domain is then a yes or no of its own.
    pub(super) any_of: bool,
    pub(super) sources: Vec<Source>,
    pub(super) when: Option<Expr>,
    pub(super) default: Option<Expr>,
    /// The options of an `any of` that are chosen by default.
    pub(super) default_options: Option<Vec<Name>>,
}

pub(super) struct Module {
    pub(super) kind: ModuleKind,
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) when: Option<Expr>,
    pub(super) default: Option<Expr>,
    pub(super) items: Vec<Item>,
}

/// An instance or a component.
pub(super) struct Record {
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) aliases: Vec<String>,
    pub(super) properties: Vec<(Name, Expr)>,
}

pub(super) struct TableFile {
    pub(super) path: Name,
    pub(super) sheet: Option<String>,
}

pub(super) struct Part {
    pub(super) name: Name,
    pub(super) component: Name,
    pub(super) counts: Vec<Steps>,
    pub(super) when: Option<Expr>,
}

pub(super) struct Let {
    pub(super) name: Name,
    pub(super) unit: Option<Unit>,
    pub(super) value: Expr,
}

pub(super) struct Table {
    pub(super) text: Option<String>,
    pub(super) columns: Vec<Expr>,
    pub(super) when: Option<Expr>,
    pub(super) allowed: bool,
    pub(super) rows: Rows,
}

pub(super) enum Rows {
    Inline(Vec<Spanned<Vec<Cell>>>),
    File(TableFile),
}

/// `None` is the wildcard.
pub(super) type Cell = Option<Vec<Spanned<Pattern>>>;

pub(super) enum ShapeItem {
    Material(Spanned<Material>),
    Let(Let),
    When { condition: Expr, then: Vec<ShapeItem>, otherwise: Vec<ShapeItem> },
    For { name: Name, from: Expr, to: Expr, items: Vec<ShapeItem> },
    Solid(Box<Solid>),
}

pub(super) struct Solid {
    pub(super) name: Name,
    pub(super) owner: Option<Name>,
    pub(super) at: [Expr; 3],
    pub(super) form: Form<Expr>,
    pub(super) material: Expr,
    pub(super) when: Option<Expr>,
}

pub(super) const AXES: [(&str, Axis); 3] = [("x", Axis::X), ("y", Axis::Y), ("z", Axis::Z)];
