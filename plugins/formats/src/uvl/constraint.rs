//! Constraints as rules: names are looked up, and conditions are told from numbers.

use mortise_model::{Body, Datum, Diagnostic, Expr, Op, Rule, VarId, did_you_mean};

use super::arithmetic::Term;
use super::ast::{Constraint, Form, Formula, Name, Source, Span, Value};
use super::catalog::Catalog;
use crate::faults::Faults;

/// Each use has its own copy of the sum, so a small file could otherwise fill the memory.
const MOST_ADDENDS: usize = 500_000;

/// What the constraints of one file can name. Each method that gives `None` has reported why.
pub(super) struct Scope<'a> {
    pub(super) source: &'a Source,
    /// What stands before this file's names in the family: nothing, or aliases with their dots.
    pub(super) prefix: &'a str,
    pub(super) root: VarId,
    pub(super) catalog: &'a Catalog,
    pub(super) faults: &'a mut Faults,
}

impl Scope<'_> {
    pub(super) fn rule(&mut self, constraint: Constraint) -> Option<Rule> {
        let condition = self.condition(&constraint.formula)?;
        let text = match self.prefix.strip_suffix('.') {
            Some(alias) => format!("in {alias}: {}", constraint.text),
            None => constraint.text,
        };
        Some(Rule::new(text, Body::Condition(condition)).at(self.source.place(constraint.line)))
    }

    fn fail<T>(&mut self, span: &Span, message: impl Into<String>) -> Option<T> {
        self.faults.add(|| self.source.fault(span, message));
        None
    }

    /// Goes on after a fault, to report the others too.
    fn each<T>(&mut self, all: &[Formula], mut lower: impl FnMut(&mut Self, &Formula) -> Option<T>) -> Option<Vec<T>> {
        let mut lowered = Vec::with_capacity(all.len());
        lowered.extend(all.iter().filter_map(|formula| lower(self, formula)));
        (lowered.len() == all.len()).then_some(lowered)
    }

    fn condition(&mut self, formula: &Formula) -> Option<Expr> {
        use Op::{And, Equal, Greater, GreaterOrEqual, Iff, Implies, Less, LessOrEqual, Not, NotEqual, Or};
        match &formula.form {
            Form::Refused => None,
            Form::Name(name) => self.flag(name, &formula.span),
            Form::Apply(op @ (Not | And | Or | Implies | Iff), operands) => {
                Some(Expr::Apply(*op, self.each(operands, Self::condition)?))
            }
            Form::Apply(op @ (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual), operands) => {
                self.comparison(*op, operands)
            }
            _ => self.fail(&formula.span, "expected a condition, but this is a number"),
        }
    }

    /// A comparison in which something is divided by zero is false.
    fn comparison(&mut self, op: Op, sides: &[Formula]) -> Option<Expr> {
        if sides.iter().any(|side| matches!(side.form, Form::Refused)) {
            return None;
        }
        let mut conditions = Vec::new();
        let sides = self.each(sides, |scope, side| Some(scope.term(side, &mut conditions)?.expr))?;
        conditions.push(Expr::Apply(op, sides));
        if conditions.len() == 1 { conditions.pop() } else { Some(Expr::Apply(Op::And, conditions)) }
    }

    fn flag(&mut self, name: &str, span: &Span) -> Option<Expr> {
        if let Some(feature) = self.feature(name) {
            return Some(Expr::Variable(feature));
        }
        if let Ok(truth) = name.parse() {
            return Some(Expr::Literal(Datum::Bool(truth)));
        }
        match self.attribute(name, span)? {
            (feature, Value::Bool(true)) => Some(Expr::Variable(feature)),
            (_, Value::Bool(false)) => Some(Expr::Literal(Datum::Bool(false))),
            (_, Value::Number(_)) => self.fail(span, format!("expected a condition, but `{name}` is a number")),
            (_, Value::Other(kind)) => self.unsupported(name, kind, span),
        }
    }

    fn term(&mut self, formula: &Formula, defined: &mut Vec<Expr>) -> Option<Term> {
        let (op, operands) = match &formula.form {
            Form::Refused => return None,
            Form::Number(number) => return Some(Term::constant(*number)),
            Form::Name(name) => return self.number(name, &formula.span),
            Form::Aggregate { average, names } => return self.aggregate(*average, names),
            Form::Apply(op @ (Op::Add | Op::Negate | Op::Multiply | Op::Divide | Op::Floor | Op::Ceil), operands) => {
                (*op, operands)
            }
            Form::Apply(..) => return self.fail(&formula.span, "expected a number, but this is a condition"),
        };
        let mut terms = self.each(operands, |scope, operand| scope.term(operand, defined))?;
        if op == Op::Add {
            return Some(Term::sum(terms));
        }
        let last = terms.pop()?;
        match op {
            Op::Negate => Some(last.negated()),
            Op::Multiply => Some(terms.pop()?.times(last)),
            Op::Divide => terms.pop()?.over(last, defined).map_or_else(|cause| self.fail(&formula.span, cause), Some),
            _ => Some(last.rounded(op)),
        }
    }

    fn number(&mut self, name: &str, span: &Span) -> Option<Term> {
        match self.feature(name) {
            Some(feature) if self.catalog.typed.contains(&feature) => None,
            Some(_) => self.fail(span, format!("expected a number, but `{name}` is a feature")),
            None => match self.attribute(name, span)? {
                (feature, Value::Number(number)) => Some(Term::attribute(feature, number)),
                (_, Value::Bool(_)) => self.fail(span, format!("expected a number, but `{name}` is true or false")),
                (_, Value::Other(kind)) => self.unsupported(name, kind, span),
            },
        }
    }

    fn unsupported<T>(&mut self, name: &str, kind: &str, span: &Span) -> Option<T> {
        self.fail(span, format!("`{name}` is {kind}, which is not supported in a constraint"))
    }

    /// The grammar puts the feature before the attribute, but files in use have both orders.
    fn aggregate(&mut self, average: bool, names: &[Name]) -> Option<Term> {
        if self.catalog.addends.get() > MOST_ADDENDS {
            return None;
        }
        let mut features = names.iter().map(|name| self.feature(&name.text));
        if features.any(|feature| feature.is_some_and(|feature| self.catalog.typed.contains(&feature))) {
            return None;
        }
        let readings = match names {
            [a, b] => [(self.feature(&a.text), b), (self.feature(&b.text), a)],
            _ => [(Some(self.root), &names[0]), (None, &names[0])],
        };
        let readings: Vec<_> = readings.into_iter().filter_map(|(root, key)| Some((root?, key))).collect();
        let mut found = readings.iter().map(|(root, key)| self.catalog.numbers_below(*root, &key.text));
        let Some(numbers) = found.find(|numbers| !numbers.is_empty()) else {
            let Some((root, key)) = readings.first() else { return self.no_feature(&names[0].text, &names[0].span) };
            let message = format!("no feature in `{}` has a number named `{}`", self.catalog.name(*root), key.text);
            return self.unknown(&key.span, message, &key.text, self.catalog.keys());
        };
        self.catalog.addends.set(self.catalog.addends.get() + numbers.len());
        if self.catalog.addends.get() > MOST_ADDENDS {
            return self.fail(&names[0].span, format!("`sum` and `avg` have more than {MOST_ADDENDS} addends in all"));
        }
        let sum = Term::sum(numbers.iter().map(|(feature, number)| Term::attribute(*feature, *number)).collect());
        Some(if average { sum.averaged(numbers.iter().map(|(feature, _)| *feature)) } else { sum })
    }

    fn feature(&self, name: &str) -> Option<VarId> {
        match self.prefix {
            "" => self.catalog.feature(name),
            prefix => self.catalog.feature(&format!("{prefix}{name}")),
        }
    }

    /// `feature.key`, where both may have dots of their own.
    fn attribute(&mut self, name: &str, span: &Span) -> Option<(VarId, Value)> {
        let mut splits = name.match_indices('.').map(|(dot, _)| (&name[..dot], &name[dot + 1..]));
        let Some((owner, feature, key)) = splits.find_map(|(owner, key)| Some((owner, self.feature(owner)?, key)))
        else {
            return self.no_feature(name, span);
        };
        match self.catalog.attribute(feature, key) {
            Some(value) => Some((feature, value)),
            None => {
                let catalog = self.catalog;
                let keys = catalog.keys().filter(|key| catalog.attribute(feature, key).is_some());
                self.unknown(span, format!("`{owner}` has no attribute `{key}`"), key, keys)
            }
        }
    }

    fn no_feature<T>(&mut self, name: &str, span: &Span) -> Option<T> {
        let (catalog, prefix) = (self.catalog, self.prefix);
        let names = catalog.variables.iter().filter_map(|variable| variable.name.strip_prefix(prefix));
        self.unknown(span, format!("there is no feature `{name}` in the tree"), name, names)
    }

    fn unknown<'n, T>(
        &mut self,
        span: &Span,
        message: String,
        name: &str,
        known: impl Iterator<Item = &'n str>,
    ) -> Option<T> {
        let fault =
            || did_you_mean(name, known).into_iter().fold(self.source.fault(span, message), Diagnostic::with_hint);
        self.faults.add(fault);
        None
    }
}
