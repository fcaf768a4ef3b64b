//! The one expression type.

use crate::{Datum, DefinitionId, Pattern, ValueId, VarId};

/// An expression over a family's variables.
///
/// An expression has no value where it depends on something absent. Logic is three-valued, as in EXPRESS:
/// `false and x` is false and `true or x` is true, whatever `x` is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// A constant.
    Literal(Datum),
    /// A variable's value.
    Variable(VarId),
    /// A real-valued parameter's value.
    Parameter(crate::ParameterId),
    /// A definition's value.
    Definition(DefinitionId),
    /// Whether a variable is present.
    Present(VarId),
    /// Whether a variable is present and has this value.
    Is(VarId, ValueId),
    /// Whether a value matches any of the patterns.
    In(Box<Expr>, Vec<Pattern>),
    /// The position of a text, from 0, among the values of an ordered variable.
    Rank(VarId, Box<Expr>),
    /// One expression for each value of a variable; the one for its actual value counts.
    Select(VarId, Vec<Expr>),
    /// A fact about a plan.
    Timing(crate::Timing),
    /// An operator and its operands.
    Apply(Op, Vec<Expr>),
}

macro_rules! operators {
    ($($(#[$doc:meta])* $op:ident $name:literal $least:literal $most:expr;)*) => {
        /// An operator.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op {
            $($(#[$doc])* $op,)*
        }

        impl Op {
            /// Every operator.
            pub const ALL: &[Self] = &[$(Self::$op),*];

            /// A lasting name in lower case, fit for a file format.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$op => $name,)*
                }
            }

            /// How many operands it takes.
            pub fn arity(self) -> std::ops::RangeInclusive<usize> {
                match self {
                    $(Self::$op => $least..=$most,)*
                }
            }
        }
    };
}

const MANY: usize = usize::MAX;

operators! {
    /// The operand is false.
    Not "not" 1 1;
    /// All operands are true.
    And "and" 0 MANY;
    /// Some operand is true.
    Or "or" 0 MANY;
    /// One of two is true.
    Xor "xor" 2 2;
    /// The first is false or the second true.
    Implies "implies" 2 2;
    /// Both are true or both false.
    Iff "iff" 2 2;
    /// Not all operands are true.
    Impossible "impossible" 1 MANY;
    /// All operands are equal.
    AllAlike "all_alike" 2 MANY;
    /// No two of the operands that have a value are equal. It always has a value.
    AllDifferent "all_different" 1 MANY;
    /// `==`
    Equal "equal" 2 2;
    /// `!=`
    NotEqual "not_equal" 2 2;
    /// `<`
    Less "less" 2 2;
    /// `<=`
    LessOrEqual "less_or_equal" 2 2;
    /// `>`
    Greater "greater" 2 2;
    /// `>=`
    GreaterOrEqual "greater_or_equal" 2 2;
    /// The sum.
    Add "add" 1 MANY;
    /// Minus the operand.
    Negate "negate" 1 1;
    /// The product.
    Multiply "multiply" 2 2;
    /// The exact quotient. The divisor must keep to one side of zero.
    Divide "divide" 2 2;
    /// `a - b * floor(a / b)`
    Modulo "modulo" 2 2;
    /// The least.
    Min "min" 1 MANY;
    /// The greatest.
    Max "max" 1 MANY;
    /// The distance from zero.
    Abs "abs" 1 1;
    /// The whole number at or below a plain number.
    Floor "floor" 1 1;
    /// The whole number at or above a plain number.
    Ceil "ceil" 1 1;
    /// The whole number nearest to a plain number; halves go up.
    Round "round" 1 1;
    /// How many operands are true. It always has a value.
    Count "count" 0 MANY;
    /// The second if the first is true; if it is false the third, or without a third no value.
    If "if" 2 3;
    /// The first if it has a value, else the second.
    Otherwise "otherwise" 2 2;
    /// Text made of the operands that have a value. Numbers must be plain; truth values become `1` and `0`.
    Join "join" 0 MANY;
    /// The first to the power of the second, which is a constant unless the first is a plain number.
    Power "power" 2 2;
    /// Euler's number to the power of a plain number.
    Exp "exp" 1 1;
    /// The natural logarithm of a plain number.
    Log "log" 1 1;
    /// The number π.
    Pi "pi" 0 0;
    /// The value at the first operand of the straight lines through the points that follow, each as a constant x and
    /// y, with x ascending. It is undefined outside them.
    Interpolate "interpolate" 5 MANY;
}

impl Op {
    /// Whether its result is a real number that cannot be computed exactly.
    pub fn is_real(self) -> bool {
        matches!(self, Self::Power | Self::Exp | Self::Log | Self::Pi | Self::Interpolate)
    }
}

impl Expr {
    /// The operands of a sum, or else this expression alone.
    pub fn addends(&self) -> &[Self] {
        if let Self::Apply(Op::Add, operands) = self { operands } else { std::slice::from_ref(self) }
    }

    /// `op` applied to `operands`.
    pub fn apply(op: Op, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply(op, operands.into_iter().collect())
    }

    /// `true` or `false`.
    pub fn truth(value: bool) -> Self {
        Self::Literal(Datum::Bool(value))
    }

    /// The truth value, if it is a constant.
    pub fn as_truth(&self) -> Option<bool> {
        if let Self::Literal(Datum::Bool(value)) = self { Some(*value) } else { None }
    }

    /// That all are true, with constants folded.
    pub fn all(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::folded(Op::And, true, operands)
    }

    /// That some is true, with constants folded.
    pub fn any(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::folded(Op::Or, false, operands)
    }

    /// The opposite, with a constant folded.
    #[must_use]
    pub fn negated(self) -> Self {
        self.as_truth().map_or_else(|| Self::apply(Op::Not, [self]), |value| Self::truth(!value))
    }

    fn folded(op: Op, neutral: bool, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut operands: Vec<_> = operands.into_iter().filter(|it| it.as_truth() != Some(neutral)).collect();
        match operands.len() {
            _ if operands.iter().any(|operand| operand.as_truth().is_some()) => Self::truth(!neutral),
            0 => Self::truth(neutral),
            1 => operands.remove(0),
            _ => Self::Apply(op, operands),
        }
    }

    /// How many terms it has. Definitions are not entered.
    pub(crate) fn size(&self) -> usize {
        self.operands().iter().map(Self::size).sum::<usize>() + 1
    }

    /// A condition that is false where this one has no value.
    pub(crate) fn or_false(self) -> Self {
        Self::apply(Op::Otherwise, [self, Self::truth(false)])
    }

    /// The operands of an `and`, or else this condition alone.
    pub(crate) fn conjuncts(&self) -> &[Self] {
        if let Self::Apply(Op::And, operands) = self { operands } else { std::slice::from_ref(self) }
    }

    /// That all of `conditions` are true, if there are any.
    pub(crate) fn all_of(conditions: &[Self]) -> Option<Self> {
        if conditions.len() < 2 { conditions.first().cloned() } else { Some(Self::Apply(Op::And, conditions.to_vec())) }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Literal(_)
            | Self::Variable(_)
            | Self::Definition(_)
            | Self::Present(_)
            | Self::Is(..)
            | Self::Parameter(_)
            | Self::Timing(_) => &mut [],
            Self::In(inner, _) | Self::Rank(_, inner) => std::slice::from_mut(inner),
            Self::Select(_, operands) | Self::Apply(_, operands) => operands,
        }
    }

    /// The expressions directly inside this one.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Literal(_)
            | Self::Variable(_)
            | Self::Definition(_)
            | Self::Present(_)
            | Self::Is(..)
            | Self::Parameter(_)
            | Self::Timing(_) => &[],
            Self::In(inner, _) | Self::Rank(_, inner) => std::slice::from_ref(inner),
            Self::Select(_, operands) | Self::Apply(_, operands) => operands,
        }
    }

    /// Whether it depends on a plan.
    pub fn is_timed(&self) -> bool {
        matches!(self, Self::Timing(_)) || self.operands().iter().any(Self::is_timed)
    }

    /// Calls `visit` on this expression and on all inside it. Definitions are not entered.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }
}
