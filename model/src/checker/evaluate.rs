//! The plain evaluator. It shares no code with the encoder, so that it can check the solver's answers.

mod real;
mod times;

use std::sync::{Arc, LazyLock};

pub(crate) use self::times::{Times, relates};
use crate::typing::types::too_large;
use crate::{
    Body, Cell, Datum, Diagnostic, Domain, Expr, FamilyData, Number, Op, Pattern, Quantity, Rule, Table, Unit, ValueId,
    VarId,
};

/// Numbers are in base units.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Bool(bool),
    Text(Arc<str>),
    Number(Number),
    /// NaN where it is undefined, as the root of a negative number is.
    Real(f64),
}

/// Definitions that each repeat the one before would otherwise fill the memory.
const LONGEST_TEXT: usize = 10_000;

pub(crate) enum Overflow {
    /// It left the range in which arithmetic is exact.
    Number,
    Text,
}

impl From<Overflow> for Diagnostic {
    fn from(overflow: Overflow) -> Self {
        match overflow {
            Overflow::Number => too_large(),
            Overflow::Text => Self::new(format!("a composed text is longer than {LONGEST_TEXT} bytes")),
        }
    }
}

/// `Ok(None)` is "no value".
pub(crate) type Evaluated<T = Value> = Result<Option<T>, Overflow>;

impl Value {
    fn of(datum: &Datum) -> Result<Self, Overflow> {
        Ok(match datum {
            Datum::Bool(value) => Self::Bool(*value),
            Datum::Text(text) => Self::Text(text.clone()),
            Datum::Number(quantity) => Self::Number(quantity.base().ok_or(Overflow::Number)?),
        })
    }

    pub(crate) fn shown_in(self, unit: &Unit) -> Result<Datum, Overflow> {
        Ok(match self {
            Self::Bool(value) => Datum::Bool(value),
            Self::Text(text) => Datum::Text(text),
            Self::Real(real) => Datum::Number(Quantity::new(
                Number::significant(real / unit.factor().to_f64(), 12).ok_or(Overflow::Number)?,
                unit.clone(),
            )),
            Self::Number(number) => Datum::Number(Quantity::from_base(number, unit.clone()).ok_or(Overflow::Number)?),
        })
    }

    fn matches(&self, patterns: &[Pattern], tolerance: f64) -> bool {
        patterns.iter().any(|pattern| match (pattern, self) {
            (_, Self::Real(real)) => real::matches(*real, pattern, tolerance),
            (Pattern::Is(datum), _) => Self::of(datum).is_ok_and(|value| value == *self),
            (Pattern::Between(from, to), Self::Number(number)) => {
                let base = |end: &Option<Quantity>| end.as_ref().and_then(Quantity::base);
                base(from).is_none_or(|from| from <= *number) && base(to).is_none_or(|to| *number <= to)
            }
            (Pattern::Between(..), _) => false,
        })
    }
}

/// Evaluates the expressions of a validated family under one assignment.
pub(crate) struct Evaluator<'a> {
    family: &'a FamilyData,
    assignment: &'a [Option<ValueId>],
    variables: Vec<Option<Value>>,
    /// In base units. Without them, the parameters have no value.
    parameters: Vec<f64>,
    tolerance: f64,
    pub(crate) definitions: Vec<Option<Value>>,
    /// Without them, the rules on time hold.
    pub(crate) times: Option<Times>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(family: &'a FamilyData, assignment: &'a [Option<ValueId>]) -> Result<Self, Overflow> {
        Self::with_parameters(family, assignment, Vec::new())
    }

    pub(crate) fn with_parameters(
        family: &'a FamilyData,
        assignment: &'a [Option<ValueId>],
        parameters: Vec<f64>,
    ) -> Result<Self, Overflow> {
        let data = family.variables.iter().zip(assignment).map(|(variable, id)| variable.domain.value((*id)?));
        let variables = data.map(|datum| datum.as_ref().map(Value::of).transpose()).collect::<Result<_, _>>()?;
        let mut evaluator = Self {
            family,
            assignment,
            variables,
            parameters,
            tolerance: family.relative_tolerance(),
            definitions: Vec::new(),
            times: None,
        };
        for definition in &family.definitions {
            let value = evaluator.value(&definition.value)?;
            evaluator.definitions.push(value);
        }
        Ok(evaluator)
    }

    pub(crate) fn holds(&self, rule: &Rule) -> Result<bool, Overflow> {
        let lacks_plan = self.times.is_none() && !self.family.process.is_empty() && rule.is_timed();
        if lacks_plan || !self.is_true_if_given(rule.applies.as_ref())? {
            return Ok(true);
        }
        Ok(match &rule.body {
            Body::Condition(condition) => self.truth(condition)? != Some(false),
            Body::Table(table) => self.table(table)? != Some(false),
            Body::Presence { variable, when } => self.is_present(*variable) == (self.truth(when)? == Some(true)),
        })
    }

    /// Whether a variable has its default, or no default applies to it.
    pub(crate) fn keeps_default(&self, id: VarId) -> Result<bool, Overflow> {
        let Some(default) = &self.family.variables[id.index()].default else { return Ok(true) };
        Ok(self
            .value(default)?
            .zip(self.variables[id.index()].as_ref())
            .is_none_or(|(wanted, actual)| wanted == *actual))
    }

    pub(crate) fn is_true_if_given(&self, condition: Option<&Expr>) -> Result<bool, Overflow> {
        condition.map_or(Ok(true), |condition| Ok(self.truth(condition)? == Some(true)))
    }

    pub(crate) fn score(&self, objective: &crate::Objective, unit: &Unit) -> Result<crate::Score, Overflow> {
        let base = self.number(&objective.value)?.unwrap_or(Number::ZERO);
        let value = Quantity::from_base(base, unit.clone()).ok_or(Overflow::Number)?;
        Ok(crate::Score { name: objective.name.clone(), goal: objective.goal, value })
    }

    fn is_present(&self, id: VarId) -> bool {
        self.assignment[id.index()].is_some()
    }

    fn table(&self, table: &Table) -> Evaluated<bool> {
        Ok(self.all_values(&table.columns)?.map(|values| {
            let accepts = |(cell, value): (&Cell, &Value)| match cell {
                Cell::Any => true,
                Cell::Of(patterns) => value.matches(patterns, self.tolerance),
            };
            table.allowed == table.rows.iter().any(|row| row.cells.iter().zip(&values).all(accepts))
        }))
    }

    fn truth(&self, expr: &Expr) -> Evaluated<bool> {
        Ok(self.value(expr)?.map(|value| value == Value::Bool(true)))
    }

    pub(crate) fn number(&self, expr: &Expr) -> Evaluated<Number> {
        Ok(match self.value(expr)? {
            Some(Value::Number(number)) => Some(number),
            Some(Value::Real(real)) => Some(Number::significant(real, 12).ok_or(Overflow::Number)?),
            _ => None,
        })
    }

    fn all_values(&self, exprs: &[Expr]) -> Evaluated<Vec<Value>> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(crate) fn value(&self, expr: &Expr) -> Evaluated {
        Ok(match expr {
            Expr::Literal(datum) => Some(Value::of(datum)?),
            Expr::Variable(id) => self.variables[id.index()].clone(),
            Expr::Parameter(id) => self.parameters.get(id.index()).copied().map(Value::Real),
            Expr::Definition(id) => self.definitions[id.index()].clone(),
            Expr::Present(id) => Some(Value::Bool(self.is_present(*id))),
            Expr::Is(id, value) => Some(Value::Bool(self.assignment[id.index()] == Some(*value))),
            Expr::In(inner, patterns) => {
                self.value(inner)?.map(|value| Value::Bool(value.matches(patterns, self.tolerance)))
            }
            Expr::Rank(scale, inner) => self.value(inner)?.and_then(|value| self.rank(*scale, &value)),
            Expr::Select(id, cases) => match self.assignment[id.index()] {
                Some(case) => self.value(&cases[case.index()])?,
                None => None,
            },
            Expr::Timing(timing) => self.times.as_ref().and_then(|times| times.value(*timing)),
            Expr::Apply(op, operands) => self.apply(*op, operands)?,
        })
    }

    fn rank(&self, scale: VarId, value: &Value) -> Option<Value> {
        let (Domain::Symbols { symbols, .. }, Value::Text(text)) =
            (&self.family.variables[scale.index()].domain, value)
        else {
            return None;
        };
        Some(Value::Number(ValueId::at(symbols.iter().position(|symbol| symbol.name == *text)?).0.into()))
    }

    /// The operators that can have a value although an operand has none.
    fn apply(&self, op: Op, operands: &[Expr]) -> Evaluated {
        let truths = || operands.iter().map(|operand| self.truth(operand)).collect::<Result<Vec<_>, _>>();
        let negated = |truth: Option<bool>| truth.map(|truth| !truth);
        let truth = match op {
            Op::And => all(truths()?),
            Op::Impossible => negated(all(truths()?)),
            Op::Or => negated(all(truths()?.into_iter().map(negated))),
            Op::Implies => negated(all([self.truth(&operands[0])?, negated(self.truth(&operands[1])?)])),
            Op::Count => {
                let count = truths()?.into_iter().filter(|truth| *truth == Some(true)).count();
                return Ok(Some(Value::Number(ValueId::at(count).0.into())));
            }
            Op::If => {
                let branch = self.truth(&operands[0])?.and_then(|truth| operands.get(if truth { 1 } else { 2 }));
                return branch.map_or(Ok(None), |branch| self.value(branch));
            }
            Op::Otherwise => {
                return self.value(&operands[0])?.map_or_else(|| self.value(&operands[1]), |v| Ok(Some(v)));
            }
            Op::AllDifferent => {
                let values =
                    operands.iter().filter_map(|it| self.value(it).transpose()).collect::<Result<Vec<_>, _>>()?;
                Some(values.iter().enumerate().all(|(at, value)| !values[..at].contains(value)))
            }
            Op::Join => return self.join(operands),
            Op::Equal | Op::NotEqual if operands.iter().any(|side| side.addends().len() > 1) => {
                return self.equation(op, operands);
            }
            _ => return self.all_values(operands)?.map(|values| self.strict(op, &values)).transpose(),
        };
        Ok(truth.map(Value::Bool))
    }

    fn strict(&self, op: Op, values: &[Value]) -> Result<Value, Overflow> {
        let is_real = op.is_real() || values.iter().any(Value::is_real);
        if is_real { Ok(real::apply(op, values, self.tolerance)) } else { strict(op, values).ok_or(Overflow::Number) }
    }

    /// The tolerance goes by the largest term, so that `a - b == 0` means the same as `a == b`.
    fn equation(&self, op: Op, sides: &[Expr]) -> Evaluated {
        let Some((a, b)) = self.all_values(sides[0].addends())?.zip(self.all_values(sides[1].addends())?) else {
            return Ok(None);
        };
        let sums = [self.strict(Op::Add, &a)?, self.strict(Op::Add, &b)?];
        Ok(Some(match sums.iter().any(Value::is_real) {
            true => real::equation(op, &sums, a.iter().chain(&b), self.tolerance),
            false => self.strict(op, &sums)?,
        }))
    }

    fn join(&self, operands: &[Expr]) -> Evaluated {
        let mut joined = String::new();
        for operand in operands {
            match self.value(operand)? {
                None => {}
                Some(Value::Bool(value)) => joined.push(if value { '1' } else { '0' }),
                Some(Value::Text(text)) => joined += &text,
                Some(number) => joined += &number.shown_in(&Unit::NONE)?.to_string(),
            }
        }
        if joined.len() > LONGEST_TEXT { Err(Overflow::Text) } else { Ok(Some(Value::Text(joined.into()))) }
    }
}

impl Expr {
    /// The value of a well-typed expression that reads nothing of a family. A number is plain, in base units.
    ///
    /// # Errors
    /// If it cannot be computed exactly.
    #[doc(hidden)]
    pub fn constant(&self) -> Result<Option<Datum>, Diagnostic> {
        static EMPTY: LazyLock<FamilyData> = LazyLock::new(FamilyData::default);
        let value = Evaluator::new(&EMPTY, &[]).and_then(|evaluator| evaluator.value(self));
        value.and_then(|value| value.map(|it| it.shown_in(&Unit::NONE)).transpose()).map_err(Diagnostic::from)
    }
}

/// Three-valued "and".
fn all(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for truth in truths {
        match truth {
            Some(false) => return Some(false),
            None => result = None,
            Some(true) => {}
        }
    }
    result
}

/// The operators that need all their operands. `None` is an overflow.
pub(crate) fn strict(op: Op, values: &[Value]) -> Option<Value> {
    match op {
        Op::Not => return Some(Value::Bool(values[0] == Value::Bool(false))),
        Op::Equal | Op::Iff | Op::AllAlike => return Some(Value::Bool(values.iter().all(|value| *value == values[0]))),
        Op::NotEqual | Op::Xor => return Some(Value::Bool(values[0] != values[1])),
        _ => {}
    }
    let mut numbers =
        values.iter().filter_map(|value| if let Value::Number(number) = value { Some(*number) } else { None });
    let first = numbers.next()?;
    Some(match op {
        Op::Less => Value::Bool(first < numbers.next()?),
        Op::LessOrEqual => Value::Bool(first <= numbers.next()?),
        Op::Greater => Value::Bool(first > numbers.next()?),
        Op::GreaterOrEqual => Value::Bool(first >= numbers.next()?),
        _ => Value::Number(match op {
            Op::Add => numbers.try_fold(first, Number::plus)?,
            Op::Negate => -first,
            Op::Multiply => first.times(numbers.next()?)?,
            Op::Divide => first.over(numbers.next()?)?,
            Op::Modulo => {
                numbers.next().and_then(|divisor| first.minus(first.over(divisor)?.floor().times(divisor)?))?
            }
            Op::Min => numbers.fold(first, Number::min),
            Op::Max => numbers.fold(first, Number::max),
            Op::Abs => first.abs(),
            Op::Floor => first.floor(),
            Op::Ceil => first.ceil(),
            Op::Round => first.round(),
            _ => return None,
        }),
    })
}
