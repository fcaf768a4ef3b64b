//! The syntax tree of a family.

use crate::{
    Axis, Datum, Domain, Figure, Form, Goal, Insertion, Limit, Material, ModuleKind, Op, Pattern, Purpose, RuleKind,
    Source, Steps, Target, TestCase, Unit, Wording,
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
    /// The translations that stand beside titles, and those of `language` blocks.
    pub(super) wordings: Vec<Spanned<Wording>>,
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
    Relation(crate::Relation, Name, Name),
    /// `s in storeys: value`, as an argument.
    Each(String, Name, Box<Expr>),
    /// The `*` of `when *`.
    Open,
}

#[derive(Clone)]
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
    Rule {
        kind: RuleKind,
        text: Option<String>,
        condition: Expr,
        when: Option<Expr>,
    },
    Inclusion {
        text: Option<String>,
        condition: Expr,
        excludes: bool,
        target: Expr,
    },
    Table(Table),
    Objective(Goal, Expr),
    Article(Expr),
    Provides {
        target: Target,
        value: Expr,
        when: Option<Expr>,
    },
    Shape(Vec<ShapeItem>),
    Private(Vec<Name>),
    NumberedBy(Name),
    Lookup(Box<Lookup>),
    /// Its place is still to be filled in.
    Test(TestCase),
    Tests(TableFile),
    /// The table of translations, if they are not written out.
    Language(String, Option<TableFile>),
    Include,
    Time {
        step: crate::Quantity,
        until: Option<crate::Quantity>,
    },
    Resource {
        name: Name,
        title: Option<String>,
        initial: Expr,
        most: Option<Expr>,
    },
    Activity(Box<Activity>),
    PlanObjective(Goal, Expr),
    /// Its place is still to be filled in.
    Parameter(crate::Parameter),
    Curve(Curve),
    /// Without a cost they are locked.
    Efforts(Vec<Name>, Option<u32>),
    Tolerance(crate::Number),
    Soft(u32, Box<Item>),
    /// One copy of a rule: the pieces that it is about, and that they are there.
    Instantiated {
        about: Vec<String>,
        given: Vec<Expr>,
        item: Box<Item>,
    },
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) is_requirement: bool,
    pub(super) purpose: Purpose,
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) aliases: Vec<String>,
    pub(super) limit: Option<Limit>,
    pub(super) domain: Spanned<Domain>,
    /// The table that lists the values. The domain then only says whether they are ordered, and may have `none`.
    pub(super) listed_in: Option<TableFile>,
    /// Each symbol of the domain is then a yes or no of its own.
    pub(super) any_of: bool,
    pub(super) sources: Vec<Source>,
    pub(super) when: Option<Expr>,
    pub(super) default: Option<Expr>,
    /// The options of an `any of` that are chosen by default.
    pub(super) default_options: Option<Vec<Name>>,
}

#[derive(Clone)]
pub(super) struct Module {
    pub(super) kind: ModuleKind,
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) when: Option<Expr>,
    pub(super) default: Option<Expr>,
    pub(super) amount: Option<Amount>,
    pub(super) items: Vec<Item>,
}

/// The clause `quantity`.
#[derive(Clone)]
pub(super) struct Amount {
    pub(super) unit: Option<Unit>,
    pub(super) value: Expr,
}

/// A `lookup` or a `grid`.
#[derive(Clone)]
pub(super) struct Lookup {
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) unit: Option<Unit>,
    pub(super) keys: Vec<(Expr, Rounding)>,
    pub(super) when: Option<Expr>,
    pub(super) rows: Rows,
    /// The heading above the values, if it is not the name.
    pub(super) column: Option<Name>,
    /// Whether the first key picks a row and the second a column.
    pub(super) is_grid: bool,
}

/// Which listed value stands for one that is not listed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rounding {
    None,
    Up,
    Down,
}

/// An instance or a component.
#[derive(Clone)]
pub(super) struct Record {
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) aliases: Vec<String>,
    pub(super) properties: Vec<(Name, Expr)>,
    /// The statements of a component whose pieces are configured one by one.
    pub(super) items: Vec<Item>,
}

#[derive(Clone)]
pub(super) struct TableFile {
    pub(super) path: Name,
    pub(super) sheet: Option<String>,
}

#[derive(Clone)]
pub(super) struct Part {
    pub(super) name: Name,
    pub(super) component: Name,
    pub(super) counts: Vec<Steps>,
    /// How often it can occur on one branch of the tree.
    pub(super) depth: Option<usize>,
    pub(super) when: Option<Expr>,
    pub(super) amount: Option<Amount>,
}

#[derive(Clone)]
pub(super) struct Curve {
    pub(super) name: Name,
    pub(super) rows: Rows,
}

#[derive(Clone)]
pub(super) struct Let {
    pub(super) name: Name,
    pub(super) unit: Option<Unit>,
    pub(super) value: Expr,
}

#[derive(Clone)]
pub(super) struct Table {
    pub(super) text: Option<String>,
    pub(super) columns: Vec<Expr>,
    pub(super) when: Option<Expr>,
    pub(super) allowed: bool,
    pub(super) rows: Rows,
}

#[derive(Clone)]
pub(super) enum Rows {
    Inline(Vec<Spanned<Vec<Cell>>>),
    File(TableFile),
}

/// `None` is the wildcard.
pub(super) type Cell = Option<Vec<Spanned<Pattern>>>;

#[derive(Clone)]
pub(super) enum ShapeItem {
    Material(Spanned<Material>),
    Materials(TableFile),
    Let(Let),
    When { condition: Expr, then: Vec<ShapeItem>, otherwise: Vec<ShapeItem> },
    For { name: Name, from: Expr, to: Expr, items: Vec<ShapeItem> },
    Solid(Box<Solid>),
    Annotation(Box<Annotation>),
}

#[derive(Clone)]
pub(super) struct Annotation {
    pub(super) name: Name,
    pub(super) figure: Figure<Expr>,
    pub(super) when: Option<Expr>,
}

#[derive(Clone)]
pub(super) struct Solid {
    pub(super) name: Name,
    pub(super) owner: Option<Name>,
    pub(super) at: [Expr; 3],
    /// For a mesh, the box that it fills. Without that it keeps the size that it has in its file.
    pub(super) form: Option<Form<Expr>>,
    pub(super) mesh: Option<Mesh>,
    pub(super) material: Expr,
    pub(super) when: Option<Expr>,
}

#[derive(Clone)]
pub(super) struct Mesh {
    /// The name of a file, or what an OBJ file would hold.
    pub(super) text: Name,
    pub(super) is_file: bool,
    pub(super) unit: Option<Unit>,
    pub(super) is_mirrored: bool,
}

pub(super) const AXES: [(&str, Axis); 3] = [("x", Axis::X), ("y", Axis::Y), ("z", Axis::Z)];

#[derive(Clone)]
pub(super) struct Activity {
    pub(super) name: Name,
    pub(super) title: Option<String>,
    pub(super) counts: Vec<Steps>,
    pub(super) is_optional: bool,
    pub(super) when: Option<Expr>,
    pub(super) duration: Option<Expr>,
    pub(super) effects: Vec<Effect>,
    pub(super) items: Vec<Item>,
}

#[derive(Clone)]
pub(super) struct Effect {
    pub(super) resource: Name,
    pub(super) produces: bool,
    pub(super) extent: crate::Extent,
    pub(super) amount: Expr,
}

impl Variable {
    /// An attribute that the source only implies.
    pub(super) fn implied(name: Name, domain: Domain) -> Self {
        Self {
            is_requirement: false,
            purpose: Purpose::Product,
            listed_in: None,
            domain: Spanned { value: domain, span: name.span.clone() },
            name,
            title: None,
            aliases: Vec::new(),
            limit: None,
            any_of: false,
            sources: Vec::new(),
            when: None,
            default: None,
            default_options: None,
        }
    }
}

impl ExprKind {
    pub(super) fn at(self, span: &Span) -> Expr {
        Spanned { value: self, span: span.clone() }
    }

    pub(super) fn depth(&self) -> usize {
        let operands = match self {
            Self::Template(all) | Self::Call(_, all) | Self::Apply(_, all) => &all[..],
            Self::In(only, _) | Self::Each(.., only) => std::slice::from_ref(&**only),
            Self::Literal(_) | Self::Path(_) | Self::Is(..) | Self::Relation(..) | Self::Open => &[],
        };
        operands.iter().map(|operand| operand.value.depth()).max().unwrap_or(0) + 1
    }

    /// `function(name)`
    pub(super) fn call_on(function: &str, name: &str, span: &Span) -> Expr {
        Self::Call(function.into(), vec![Self::Path(name.into()).at(span)]).at(span)
    }
}
