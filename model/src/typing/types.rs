//! The types of expressions: their kind, their unit, and the values that they can reach.

mod real;

use std::collections::BTreeSet;
use std::sync::Arc;

use step_express::Diagnostic;

use crate::data::process::MAX_STEPS;
use crate::{Datum, Dimension, Domain, Expr, Number, Op, Pattern, Unit, VarId, Variable};

/// How deeply expressions may nest, counting through the definitions that they use. A later release may raise it.
pub const MAX_DEPTH: usize = 128;

pub(crate) type Texts = Arc<BTreeSet<Arc<str>>>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Bool,
    /// The possible texts; `None` if they are composed, and so can be shown but not compared.
    Text(Option<Texts>),
    /// Bounds are in base units.
    Number {
        unit: Unit,
        least: Number,
        most: Number,
    },
    /// A number that is not computed exactly, and so has no known bounds.
    Real(Unit),
}

#[derive(Clone, Debug)]
pub(crate) struct Typed {
    pub(crate) ty: Type,
    pub(crate) depth: usize,
}

type Checked<T> = Result<T, Diagnostic>;

/// What an expression can refer to.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) variables: &'a [Variable],
    pub(crate) parameters: &'a [crate::Parameter],
    pub(crate) definitions: &'a [Typed],
}

impl<'a> Scope<'a> {
    pub(crate) fn infer(self, expr: &Expr) -> Checked<Typed> {
        self.infer_within(expr, MAX_DEPTH)
    }

    fn infer_within(self, expr: &Expr, room: usize) -> Checked<Typed> {
        let room = room.checked_sub(1).ok_or_else(too_deep)?;
        let operands = expr.operands().iter().map(|operand| self.infer_within(operand, room));
        self.infer_node(expr, &operands.collect::<Checked<Vec<_>>>()?)
    }

    /// The type of `expr`, given the types of its operands.
    pub(crate) fn infer_node(self, expr: &Expr, operands: &[Typed]) -> Checked<Typed> {
        let types: Vec<&Type> = operands.iter().map(|operand| &operand.ty).collect();
        let mut depth = operands.iter().map(|operand| operand.depth).max().unwrap_or(0) + 1;
        let ty = match expr {
            Expr::Literal(datum) => Type::of_datum(datum)?,
            Expr::Variable(id) => Type::of_domain(&self.variable(*id)?.domain)?,
            Expr::Parameter(id) => {
                let missing = || Diagnostic::new("a parameter is used that the family does not have");
                Type::Real(self.parameters.get(id.index()).ok_or_else(missing)?.unit.clone())
            }
            Expr::Definition(id) => {
                let missing = || Diagnostic::new("a value is used before it is defined");
                let definition = self.definitions.get(id.index()).ok_or_else(missing)?;
                depth += definition.depth;
                definition.ty.clone()
            }
            Expr::Present(id) => self.variable(*id).map(|_| Type::Bool)?,
            Expr::Is(id, value) if value.0 < self.variable(*id)?.domain.size() => Type::Bool,
            Expr::Is(id, _) => {
                return Err(Diagnostic::new(format!("`{}` has no such value", self.variable(*id)?.name)));
            }
            Expr::In(_, patterns) => patterns.iter().try_for_each(|p| types[0].accept(p)).map(|()| Type::Bool)?,
            Expr::Rank(id, _) => rank(self.variable(*id)?, types[0])?,
            Expr::Select(id, cases) if cases.len() == self.variable(*id)?.domain.size() as usize => either(&types)?,
            Expr::Select(..) => return Err(Diagnostic::new("a selection needs one case for each value")),
            Expr::Timing(crate::Timing::Relation(..) | crate::Timing::Suffices(_)) => Type::Bool,
            Expr::Timing(_) => Type::number(Unit::NONE, Some(Number::ZERO), Some((2 * MAX_STEPS).into()))?,
            Expr::Apply(op, _) => apply(*op, &types)?,
        };
        if depth > MAX_DEPTH { Err(too_deep()) } else { Ok(Typed { ty, depth }) }
    }

    pub(crate) fn variable(self, id: VarId) -> Checked<&'a Variable> {
        self.variables
            .get(id.index())
            .ok_or_else(|| Diagnostic::new("a variable is used that the family does not have"))
    }
}

pub(crate) fn too_deep() -> Diagnostic {
    Diagnostic::new(format!("this expression nests more than {MAX_DEPTH} levels deep"))
}

pub(crate) fn ensure(holds: bool, otherwise: &str) -> Result<(), Diagnostic> {
    if holds { Ok(()) } else { Err(Diagnostic::new(otherwise)) }
}

pub(crate) fn too_large() -> Diagnostic {
    Diagnostic::new("the numbers are too large to compute exactly").with_hint("use fewer digits or smaller ranges")
}

impl Type {
    fn number(unit: Unit, least: Option<Number>, most: Option<Number>) -> Checked<Self> {
        Ok(Self::Number { unit, least: least.ok_or_else(too_large)?, most: most.ok_or_else(too_large)? })
    }

    fn of_datum(datum: &Datum) -> Checked<Self> {
        match datum {
            Datum::Bool(_) => Ok(Self::Bool),
            Datum::Text(text) => Ok(Self::Text(Some(Arc::new([text.clone()].into())))),
            Datum::Number(quantity) => Self::number(quantity.unit.clone(), quantity.base(), quantity.base()),
        }
    }

    fn of_domain(domain: &Domain) -> Checked<Self> {
        match domain {
            Domain::Bool => Ok(Self::Bool),
            Domain::Symbols { symbols, .. } => {
                Ok(Self::Text(Some(Arc::new(symbols.iter().map(|symbol| symbol.name.clone()).collect()))))
            }
            Domain::Numbers { ranges, unit } => Self::number(
                unit.clone(),
                ranges.first().and_then(|range| range.first().times(unit.factor())),
                ranges.last().and_then(|range| range.last().times(unit.factor())),
            ),
        }
    }

    pub(crate) fn unit(&self) -> Option<&Unit> {
        if let Self::Number { unit, .. } | Self::Real(unit) = self { Some(unit) } else { None }
    }

    pub(crate) fn texts(&self) -> Option<&Texts> {
        if let Self::Text(texts) = self { texts.as_ref() } else { None }
    }

    /// False if no value of this type matches `pattern`.
    pub(crate) fn can_match(&self, pattern: &Pattern) -> bool {
        let (from, to) = match pattern {
            Pattern::Is(Datum::Text(text)) => return self.texts().is_some_and(|texts| texts.contains(text)),
            Pattern::Is(Datum::Bool(_)) => return true,
            Pattern::Is(Datum::Number(number)) => (Some(number), Some(number)),
            Pattern::Between(from, to) => (from.as_ref(), to.as_ref()),
        };
        let [from, to] = [from, to].map(|end| end.and_then(crate::Quantity::base));
        let Self::Number { least, most, .. } = self else { return self.unit().is_some() };
        from.is_none_or(|from| from <= *most) && to.is_none_or(|to| *least <= to)
    }

    fn describe(&self) -> String {
        match self {
            Self::Bool => "a condition".into(),
            Self::Text(_) => "text".into(),
            Self::Number { unit, .. } | Self::Real(unit) if *unit == Unit::NONE => "a plain number".into(),
            Self::Number { unit, .. } | Self::Real(unit) => format!("a number in {unit}"),
        }
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        Diagnostic::new(format!("expected {wanted}, but this is {}", self.describe()))
    }

    pub(crate) fn expect_bool(&self) -> Checked<()> {
        let hint = "compare it with something, or test a module with `present(...)`";
        if *self == Self::Bool { Ok(()) } else { Err(self.unexpected("a condition").with_hint(hint)) }
    }

    pub(crate) fn expect_text(&self) -> Checked<()> {
        if matches!(self, Self::Text(_)) { Ok(()) } else { Err(self.unexpected("text")) }
    }

    pub(crate) fn expect_number(&self) -> Checked<(&Unit, Number, Number)> {
        match self {
            Self::Number { unit, least, most } => Ok((unit, *least, *most)),
            Self::Real(unit) => Ok((unit, Number::whole(-i64::MAX), Number::whole(i64::MAX))),
            _ => Err(self.unexpected("a number")),
        }
    }

    pub(crate) fn expect_dimension(&self, wanted: &Unit) -> Checked<()> {
        self.expect_alike(&Self::Number { unit: wanted.clone(), least: Number::ZERO, most: Number::ZERO })
    }

    fn expect_comparable(&self) -> Checked<()> {
        let composed =
            || Diagnostic::new("composed text can be shown, but not compared").with_hint("compare its parts");
        if *self == Self::Text(None) { Err(composed()) } else { Ok(()) }
    }

    pub(crate) fn expect_alike(&self, other: &Self) -> Checked<()> {
        let clash = || format!("{} does not go with {}", self.describe(), other.describe());
        match (self, other) {
            (Self::Bool, Self::Bool) | (Self::Text(_), Self::Text(_)) => Ok(()),
            _ if self.unit().zip(other.unit()).is_some_and(|(a, b)| a.dimension() == b.dimension()) => Ok(()),
            _ if self.unit().and(other.unit()).is_some() => Err(Diagnostic::new(format!("unit mismatch: {}", clash()))
                .with_hint("both must measure the same thing; write the unit after each number, as in `40 kg`")),
            _ => Err(Diagnostic::new(clash())),
        }
    }

    /// Checks that a value of this type can be compared with `pattern`.
    pub(crate) fn accept(&self, pattern: &Pattern) -> Checked<()> {
        self.expect_comparable()?;
        match pattern {
            Pattern::Is(Datum::Text(_)) => self.expect_alike(&Self::Text(None)),
            Pattern::Is(datum) => self.expect_alike(&Self::of_datum(datum)?),
            Pattern::Between(from, to) => {
                self.expect_number()?;
                from.iter()
                    .chain(to)
                    .try_for_each(|end| self.expect_alike(&Self::of_datum(&Datum::Number(end.clone()))?))
            }
        }
    }
}

fn rank(scale: &Variable, of: &Type) -> Checked<Type> {
    let Domain::Symbols { symbols, ordered: true } = &scale.domain else {
        return Err(Diagnostic::new(format!("`{}` is not ordered", scale.name)));
    };
    of.expect_text()?;
    of.expect_comparable()?;
    let mut texts = of.texts().into_iter().flat_map(|texts| texts.iter());
    if let Some(stray) = texts.find(|text| symbols.iter().all(|symbol| symbol.name != **text)) {
        let fault = Diagnostic::new(format!("`{stray}` has no rank among the values of `{}`", scale.name));
        return Err(fault.with_hint(format!("the values are {}", scale.domain)));
    }
    Type::number(Unit::NONE, Some(Number::ZERO), Some(scale.domain.size().into()))
}

/// The type of a value that is any one of `cases`.
fn either(cases: &[&Type]) -> Checked<Type> {
    let first = cases.first().ok_or_else(|| Diagnostic::new("a choice needs at least one case"))?;
    cases.iter().try_for_each(|case| first.expect_alike(case))?;
    match first {
        Type::Bool => Ok(Type::Bool),
        Type::Text(_) => {
            let known: Option<Vec<&Texts>> = cases.iter().map(|case| case.texts()).collect();
            Ok(Type::Text(known.map(|sets| Arc::new(sets.into_iter().flat_map(|set| set.iter().cloned()).collect()))))
        }
        Type::Real(unit) => Ok(Type::Real(unit.clone())),
        Type::Number { unit, .. } if cases.iter().any(|case| matches!(case, Type::Real(_))) => {
            Ok(Type::Real(unit.clone()))
        }
        Type::Number { unit, .. } => {
            let bounds = || cases.iter().filter_map(|case| case.expect_number().ok());
            Type::number(unit.clone(), bounds().map(|b| b.1).min(), bounds().map(|b| b.2).max())
        }
    }
}

fn apply(op: Op, operands: &[&Type]) -> Checked<Type> {
    if !op.arity().contains(&operands.len()) {
        return Err(Diagnostic::new(format!("`{}` cannot take {} values", op.name(), operands.len())));
    }
    if let Some(ty) = real::apply(op, operands)? {
        return Ok(ty);
    }
    let all = |check: fn(&Type) -> Checked<()>| operands.iter().try_for_each(|operand| check(operand));
    match op {
        Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies | Op::Iff | Op::Impossible => {
            all(Type::expect_bool).map(|()| Type::Bool)
        }
        Op::Equal | Op::NotEqual | Op::AllAlike | Op::AllDifferent => {
            either(operands)?.expect_comparable().map(|()| Type::Bool)
        }
        Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual => {
            either(operands)?.expect_number().map(|_| Type::Bool)
        }
        Op::Count => {
            all(Type::expect_bool)?;
            Type::number(Unit::NONE, Some(Number::ZERO), Number::fraction(operands.len() as i128, 1))
        }
        Op::If => operands[0].expect_bool().and_then(|()| either(&operands[1..])),
        Op::Otherwise => either(operands),
        Op::Join => {
            all(|operand| operand.unit().map_or(Ok(()), |_| operand.expect_dimension(&Unit::NONE)))?;
            Ok(Type::Text(None))
        }
        Op::Multiply | Op::Divide => product(operands[0], operands[1], op == Op::Divide),
        _ => arithmetic(op, operands),
    }
}

/// The operators whose result has the unit of their operands.
fn arithmetic(op: Op, operands: &[&Type]) -> Checked<Type> {
    let bounds = operands.iter().map(|operand| operand.expect_number()).collect::<Checked<Vec<_>>>()?;
    operands.iter().try_for_each(|operand| operands[0].expect_alike(operand))?;
    let (unit, least, most) = bounds[0];
    let (mut lows, mut highs) = (bounds.iter().map(|b| b.1), bounds.iter().map(|b| b.2));
    let (least, most) = match op {
        Op::Add => (lows.try_fold(Number::ZERO, Number::plus), highs.try_fold(Number::ZERO, Number::plus)),
        Op::Negate => (Some(-most), Some(-least)),
        Op::Min => (lows.min(), highs.min()),
        Op::Max => (lows.max(), highs.max()),
        Op::Abs => (Some(least.max(-most).max(Number::ZERO)), Some(least.abs().max(most.abs()))),
        Op::Modulo => {
            product(operands[0], operands[1], true)?;
            (Some(bounds[1].1.min(Number::ZERO)), Some(bounds[1].2.max(Number::ZERO)))
        }
        _ if unit.dimension() != Dimension::NONE => {
            let hint = format!("give the step too, as in `{}(x, 1 {unit})`", op.name());
            return Err(operands[0].unexpected("a plain number").with_hint(hint));
        }
        _ => return Type::number(Unit::NONE, Some(least.floor()), Some(most.ceil())),
    };
    Type::number(unit.clone(), least, most)
}

fn product(left: &Type, right: &Type, divide: bool) -> Checked<Type> {
    let ((left_unit, a, b), (right_unit, c, d)) = (left.expect_number()?, right.expect_number()?);
    if divide && c <= Number::ZERO && Number::ZERO <= d {
        let hint = "keep it on one side of zero, as in `max(n, 1)`";
        return Err(Diagnostic::new("the divisor's range includes zero").with_hint(hint));
    }
    let unit = product_unit(left_unit, right_unit, divide)?;
    let corners = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| if divide { x.over(y) } else { x.times(y) });
    let corners: Vec<Number> = corners.into_iter().collect::<Option<_>>().ok_or_else(too_large)?;
    Type::number(unit, corners.iter().min().copied(), corners.iter().max().copied())
}

fn product_unit(left: &Unit, right: &Unit, divide: bool) -> Checked<Unit> {
    let dimension = left.dimension().combined(right.dimension(), if divide { -1 } else { 1 });
    let dimension =
        dimension.ok_or_else(|| Diagnostic::new(format!("unit mismatch: {left} cannot be combined with {right}")))?;
    let written = [left, right].into_iter().find(|unit| unit.dimension() == dimension);
    Ok(written.filter(|_| dimension != Dimension::NONE).map_or_else(|| Unit::base(dimension), Unit::clone))
}
