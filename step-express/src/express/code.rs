//! Expressions and statements. Resolving replaces the forms that hold names.

use std::sync::Arc;

use super::ids::{AlgorithmId, AttributeId, ConstantId, EntityId, Role, TypeId};
use super::names::{Ident, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Truth {
    False,
    Unknown,
    True,
}

impl From<bool> for Truth {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        [Self::True, Self::Unknown, Self::False][self as usize]
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Expr {
    #[default]
    Indeterminate,
    Truth(Truth),
    Integer(i64),
    Real(f64),
    Text(Arc<str>),
    /// One character for each bit.
    Binary(Arc<str>),
    Itself,
    /// Each element, and how often it is repeated.
    Aggregate(Vec<(Self, Option<Self>)>),
    Negative(Box<Self>),
    Not(Box<Self>),
    /// Operators of one precedence, from left to right.
    Chain(Box<Self>, Vec<(Operator, Self)>),
    /// Three values, and the two comparisons between them.
    Interval(Box<[Self; 3]>, [Operator; 2]),
    /// The variable, the source and the condition.
    Query(Ident, Box<[Self; 2]>),
    Index(Box<[Self; 2]>),
    Slice(Box<[Self; 3]>),

    UnresolvedName(Ident),
    UnresolvedCall(Ident, Vec<Self>),
    UnresolvedAttribute(Box<Self>, Ident),
    UnresolvedGroup(Box<Self>, Ident),

    /// By its place in the current frame.
    Variable(usize),
    /// A variable of an algorithm around this one.
    Outer(AlgorithmId, usize),
    Constant(ConstantId),
    Item(TypeId, Name),
    Population(EntityId),
    /// The attribute that the declared type suggests, if any; else whichever has this name.
    Attribute(Box<Self>, Option<AttributeId>, Name),
    Group(Box<Self>, EntityId),
    Call(AlgorithmId, Vec<Self>),
    Builtin(Builtin, Vec<Self>),
    /// `USEDIN` with a role that is written out.
    Users(Box<Self>, Role),
    Construct(EntityId, Vec<Self>),
    /// A value given a defined type.
    Cast(TypeId, Box<Self>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Same,
    NotSame,
    In,
    Like,
    Add,
    Subtract,
    Or,
    Xor,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
    Combine,
    Power,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Builtin {
    Abs,
    Atan,
    Exists,
    Format,
    HighBound,
    HighIndex,
    Length,
    LowBound,
    LowIndex,
    Nvl,
    Odd,
    RolesOf,
    SizeOf,
    TypeOf,
    UsedIn,
    Value,
    ValueIn,
    ValueUnique,
    Real(fn(f64) -> f64),
    /// The two procedures, as functions that give the changed list.
    Insert,
    Remove,
}

impl Builtin {
    /// A function of clause 15 or a procedure of clause 16, and the number of its parameters.
    pub(crate) fn named(upper_case: &str) -> Option<(Self, usize)> {
        Some(match upper_case {
            "ABS" => (Self::Abs, 1),
            "ACOS" => (Self::Real(f64::acos), 1),
            "ASIN" => (Self::Real(f64::asin), 1),
            "ATAN" => (Self::Atan, 2),
            "BLENGTH" | "LENGTH" => (Self::Length, 1),
            "COS" => (Self::Real(f64::cos), 1),
            "EXISTS" => (Self::Exists, 1),
            "EXP" => (Self::Real(f64::exp), 1),
            "FORMAT" => (Self::Format, 2),
            "HIBOUND" => (Self::HighBound, 1),
            "HIINDEX" => (Self::HighIndex, 1),
            "INSERT" => (Self::Insert, 3),
            "LOBOUND" => (Self::LowBound, 1),
            "LOG" => (Self::Real(f64::ln), 1),
            "LOG2" => (Self::Real(f64::log2), 1),
            "LOG10" => (Self::Real(f64::log10), 1),
            "LOINDEX" => (Self::LowIndex, 1),
            "NVL" => (Self::Nvl, 2),
            "ODD" => (Self::Odd, 1),
            "REMOVE" => (Self::Remove, 2),
            "ROLESOF" => (Self::RolesOf, 1),
            "SIN" => (Self::Real(f64::sin), 1),
            "SIZEOF" => (Self::SizeOf, 1),
            "SQRT" => (Self::Real(f64::sqrt), 1),
            "TAN" => (Self::Real(f64::tan), 1),
            "TYPEOF" => (Self::TypeOf, 1),
            "USEDIN" => (Self::UsedIn, 2),
            "VALUE" => (Self::Value, 1),
            "VALUE_IN" => (Self::ValueIn, 2),
            "VALUE_UNIQUE" => (Self::ValueUnique, 1),
            _ => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Alias(Ident, Expr, Vec<Self>),
    /// The token is where a target that is no variable is reported.
    Assign(Ident, Expr, Expr),
    /// The selector, the labels of each action, and what happens otherwise.
    Case(Expr, Vec<(Vec<Expr>, Self)>, Vec<Self>),
    Block(Vec<Self>),
    Escape,
    If(Expr, Vec<Self>, Vec<Self>),
    Call(Expr),
    Repeat(Box<Repeat>),
    Return(Expr),
    Skip,
}

#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    /// The variable, and its first value, its last and its step.
    pub(crate) counter: Option<(Ident, [Expr; 3])>,
    pub(crate) while_true: Expr,
    pub(crate) until: Expr,
    pub(crate) body: Vec<Statement>,
}

impl Expr {
    /// Whether it is a variable, or a part of one.
    pub(crate) fn is_assignable(&self) -> bool {
        match self {
            Self::Variable(_) | Self::Outer(..) => true,
            Self::Attribute(inner, ..) | Self::Group(inner, _) => inner.is_assignable(),
            Self::Index(parts) => parts[0].is_assignable(),
            Self::Slice(parts) => parts[0].is_assignable(),
            _ => false,
        }
    }
}
