//! Expressions, with no more brackets than they need.

use super::names::Written;
use super::{Printer, words};
use crate::language::parse::is_plain_name;
use crate::typing::types::Type;
use crate::{Datum, Domain, Expr, Number, Op, Pattern, Quantity, Role, Unit, ValueId, VarId};

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    If,
    Iff,
    Implies,
    Or,
    Xor,
    And,
    Not,
    Comparison,
    Otherwise,
    Sum,
    Product,
    Sign,
    Atom,
}

type Printed = (Level, String);

impl Printer<'_> {
    pub(crate) fn expr(&self, expr: &Expr) -> String {
        self.printed(expr).1
    }

    /// In brackets if it is looser than `least`.
    pub(super) fn operand(&self, expr: &Expr, least: Level) -> String {
        let (level, text) = self.printed(expr);
        if level < least { format!("({text})") } else { text }
    }

    pub(super) fn name(&self, id: VarId) -> String {
        words::path(&self.family.variable(id).name)
    }

    /// Those of `patterns` that can be written for `value`. The resolver would read a stray text as a similar one.
    pub(super) fn patterns(&self, value: &Type, patterns: &[Pattern]) -> Vec<String> {
        let zero = || Some(Quantity::new(Number::ZERO, value.unit().cloned().unwrap_or(Unit::NONE)));
        let written = patterns.iter().flat_map(|pattern| match pattern {
            Pattern::Is(Datum::Text(_)) if !value.can_match(pattern) => Vec::new(),
            Pattern::Between(None, None) => vec![Pattern::Between(None, zero()), Pattern::Between(zero(), None)],
            _ => vec![pattern.clone()],
        });
        written.map(|pattern| self.pattern(&pattern)).collect()
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Is(Datum::Text(text)) if !is_plain_name(text) || self.is_in_text.get() && &**text == "aka" => {
                self.text(text)
            }
            _ => words::pattern(pattern),
        }
    }

    fn printed(&self, expr: &Expr) -> Printed {
        if let Some(id) = self.family.tested_by(expr) {
            return (Level::Atom, format!("present({})", self.name(id)));
        }
        if let Some(test) = self.membership(expr, "") {
            return test;
        }
        match expr {
            Expr::Literal(datum) => self.literal(datum),
            Expr::Variable(id) if self.family.variable(*id).role == Role::Part => {
                (Level::Atom, format!("count({})", self.name(*id)))
            }
            Expr::Variable(id) => self.reference(&self.family.variable(*id).name, expr),
            Expr::Parameter(id) => (Level::Atom, words::path(&self.family.parameters[id.index()].name)),
            Expr::Definition(id) => match (&self.names.definitions[id.index()], &self.family.definitions[id.index()]) {
                (Written::Inline, definition) => self.printed(&definition.value),
                (Written::Local(name), _) => self.reference(name, expr),
                (_, definition) => self.reference(&definition.name, expr),
            },
            Expr::Rank(scale, inner) => (Level::Atom, format!("rank({}, {})", self.name(*scale), self.expr(inner))),
            Expr::Select(id, cases) => self.printed(&self.as_ifs(*id, 0, cases)),
            Expr::Apply(op, operands) => self.idiom(*op, operands).unwrap_or_else(|| self.operation(*op, operands)),
            Expr::Timing(timing) => match (self.timing(*timing), &self.family.process.step) {
                ((_, time), step)
                    if *step != Quantity::plain(Number::ONE) && self.family.type_of(expr) != Type::Bool =>
                {
                    (Level::Product, format!("{time} / ({})", self.literal(&Datum::Number(step.clone())).1))
                }
                (printed, _) => printed,
            },
            // What is left is the presence of a part's count, which is never absent.
            Expr::Present(_) | Expr::Is(..) | Expr::In(..) => self.literal(&Datum::Bool(true)),
        }
    }

    /// In backticks if it could be taken for a value.
    fn reference(&self, name: &str, expr: &Expr) -> Printed {
        let is_ambiguous = self.names.texts.contains(name) && self.family.type_of(expr).expect_text().is_ok();
        (Level::Atom, if is_ambiguous { words::backticked(name) } else { words::path(name) })
    }

    fn literal(&self, datum: &Datum) -> Printed {
        match datum {
            Datum::Bool(truth) => (Level::Atom, truth.to_string()),
            Datum::Text(text) => {
                let is_bare =
                    is_plain_name(text) && self.names.symbols.contains(text) && !self.names.declared.contains(&**text);
                (Level::Atom, if is_bare { text.to_string() } else { self.text(text) })
            }
            Datum::Number(Quantity { number, unit }) if number.to_decimal().is_none() => {
                (Level::Product, format!("{}{} / {}", number.numerator(), words::unit(unit), number.denominator()))
            }
            // Only a family with a variable for a date reads one in its usual form.
            Datum::Number(Quantity { number, unit })
                if unit.is_date() && self.family.variables.iter().all(|it| it.domain.unit() != Some(unit)) =>
            {
                (Level::Sign, format!("{number} {unit}"))
            }
            Datum::Number(quantity) => (Level::Sign, words::quantity(quantity)),
        }
    }

    fn text(&self, text: &str) -> String {
        match self.is_in_text.get() {
            true => format!("'{}'", words::escaped(text, "'\"{}")),
            false => format!("\"{}\"", words::escaped(text, "\"{}")),
        }
    }

    /// `cases` are for the values from the position `first` on. A long list is halved, or it would nest too deeply.
    fn as_ifs(&self, id: VarId, first: usize, cases: &[Expr]) -> Expr {
        const LONGEST_CHAIN: usize = 16;
        let domain = &self.family.variable(id).domain;
        if cases.len() > LONGEST_CHAIN {
            let (half, start) = (cases.len() / 2, ValueId::at(first).0);
            let values = domain.patterns_of(&crate::ValueSet::run(start..ValueId::at(first + half).0));
            let halves = [self.as_ifs(id, first, &cases[..half]), self.as_ifs(id, first + half, &cases[half..])];
            return Expr::apply(Op::If, [Expr::In(Box::new(Expr::Variable(id)), values)].into_iter().chain(halves));
        }
        let tested = cases.iter().enumerate().take((cases.len() - 1).max(1)).rev();
        tested.fold(cases[cases.len() - 1].clone(), |rest, (index, case)| {
            let sides =
                [Expr::Variable(id)].into_iter().chain(domain.value(ValueId::at(first + index)).map(Expr::Literal));
            Expr::apply(Op::If, [Expr::apply(Op::Equal, sides), case.clone(), rest])
        })
    }

    /// `x in { a, b }` or `x is a | b`, where `not` is empty or that word.
    fn membership(&self, expr: &Expr, not: &str) -> Option<Printed> {
        if let Expr::In(inner, patterns) = expr {
            let list = words::list(self.patterns(&self.family.type_of(inner), patterns));
            return Some((Level::Comparison, format!("{} {not}in {list}", self.operand(inner, Level::Otherwise))));
        }
        let tests = if let Expr::Apply(Op::Or, tests) = expr { tests } else { std::slice::from_ref(expr) };
        let Some(&Expr::Is(id, _)) = tests.first() else { return None };
        let values = tests.iter().map(|test| match test {
            Expr::Is(of, value) if *of == id => {
                Some(self.pattern(&Pattern::Is(self.family.variable(id).domain.value(*value)?)))
            }
            _ => None,
        });
        let values = values.collect::<Option<Vec<_>>>()?.join(" | ");
        Some((Level::Comparison, format!("{} is {not}{values}", self.name(id))))
    }

    fn call<'e>(&self, function: &str, arguments: impl IntoIterator<Item = &'e Expr>) -> Printed {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.expr(argument)).collect();
        (Level::Atom, format!("{function}({})", arguments.join(", ")))
    }

    /// The forms that the resolver lowers onto several operators, and those that it would refuse as they are.
    fn idiom(&self, op: Op, operands: &[Expr]) -> Option<Printed> {
        let atom = |function: &str, name: &str| (Level::Atom, format!("{function}({})", words::path(name)));
        match (op, operands) {
            (Op::Not, [test]) => match self.family.tested_by(test) {
                Some(id) => Some(atom("absent", &self.family.variable(id).name)),
                None => self.membership(test, "not "),
            },
            (Op::Multiply, [Expr::Timing(timing), Expr::Literal(Datum::Number(step))])
                if *step == self.family.process.step =>
            {
                Some(self.timing(*timing))
            }
            (Op::Add, _) => {
                self.names.totals.iter().find(|(_, shares)| shares == operands).map(|it| atom("total", &it.0))
            }
            (Op::Count, [Expr::Variable(first), ..]) => {
                let (name, options) = self.layout.options.get(first)?;
                options.iter().map(|id| Expr::Variable(*id)).eq(operands.iter().cloned()).then(|| atom("count", name))
            }
            (Op::Multiply, [Expr::Apply(op @ (Op::Floor | Op::Ceil | Op::Round), inner), step]) => match &inner[0] {
                Expr::Apply(Op::Divide, sides) if sides[1] == *step && !self.spelling.is_literal => {
                    Some(self.call(op.name(), sides))
                }
                _ => None,
            },
            (
                Op::Equal | Op::NotEqual,
                [value @ Expr::Variable(id), Expr::Literal(text @ Datum::Text(_))]
                | [Expr::Literal(text @ Datum::Text(_)), value @ Expr::Variable(id)],
            ) if self.family.variable(*id).domain.find(text).is_none() => self
                .membership(&Expr::In(Box::new(value.clone()), Vec::new()), if op == Op::Equal { "" } else { "not " }),
            (
                Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual,
                [Expr::Rank(scale, a), Expr::Rank(other, b)],
            ) => {
                let is_ranking = |side: &Expr| matches!(side, Expr::Variable(id) if matches!(self.family.variable(*id).domain, Domain::Symbols { ordered: true, .. }));
                let sides = [(**a).clone(), (**b).clone()];
                let finds_scale = sides.contains(&Expr::Variable(*scale)) || !sides.iter().any(is_ranking);
                (scale == other && finds_scale && !self.spelling.is_literal).then(|| self.operation(op, &sides))
            }
            _ => None,
        }
    }

    fn operation(&self, op: Op, operands: &[Expr]) -> Printed {
        let infix = |mark: &str, level: Level, first: Level, others: Level| {
            let each =
                operands.iter().enumerate().map(|(at, it)| self.operand(it, if at == 0 { first } else { others }));
            (level, each.collect::<Vec<_>>().join(&format!(" {mark} ")))
        };
        let comparison = |mark| infix(mark, Level::Comparison, Level::Otherwise, Level::Otherwise);
        match (op, operands) {
            (Op::And | Op::Or, []) => self.literal(&Datum::Bool(op == Op::And)),
            (Op::And | Op::Or | Op::Add, [only]) => self.printed(only),
            (Op::Iff, _) => infix("<=>", Level::Iff, Level::Or, Level::Or),
            (Op::Implies, _) => infix("=>", Level::Implies, Level::Or, Level::Implies),
            (Op::Or, _) => infix("or", Level::Or, Level::Xor, Level::Xor),
            (Op::Xor, _) => infix("xor", Level::Xor, Level::Xor, Level::And),
            (Op::And, _) => infix("and", Level::And, Level::Not, Level::Not),
            (Op::Not, _) => (Level::Not, format!("not {}", self.operand(&operands[0], Level::Atom))),
            (Op::Equal, _) => comparison("=="),
            (Op::NotEqual, _) => comparison("!="),
            (Op::Less, _) => comparison("<"),
            (Op::LessOrEqual, _) => comparison("<="),
            (Op::Greater, _) => comparison(">"),
            (Op::GreaterOrEqual, _) => comparison(">="),
            (Op::Otherwise, _) => infix("otherwise", Level::Otherwise, Level::Otherwise, Level::Sum),
            (Op::Add, _) => (Level::Sum, self.sum(operands)),
            (Op::Multiply, _) => infix("*", Level::Product, Level::Product, Level::Sign),
            (Op::Divide, _) => infix("/", Level::Product, Level::Product, Level::Sign),
            (Op::Modulo, _) => infix("mod", Level::Product, Level::Product, Level::Sign),
            (Op::Negate, _) => (Level::Sign, format!("-{}", self.operand(&operands[0], Level::Atom))),
            (Op::If, [test, then, otherwise]) => {
                let [test, then] = [test, then].map(|operand| self.operand(operand, Level::Iff));
                (Level::If, format!("if {test} then {then} else {}", self.expr(otherwise)))
            }
            (Op::If, _) => self.call("only", operands.iter().rev()),
            (Op::Power, _) => infix("^", Level::Sign, Level::Atom, Level::Sign),
            (Op::Exp | Op::Log | Op::Pi | Op::Interpolate, _) => self.call(op.name(), operands),
            (Op::Join, _) => self.join(operands),
            (Op::AllAlike, _) => self.call("alike", operands),
            (Op::AllDifferent, _) => self.call("different", operands),
            (Op::Impossible | Op::Min | Op::Max | Op::Abs | Op::Floor | Op::Ceil | Op::Round | Op::Count, _) => {
                self.call(op.name(), operands)
            }
        }
    }

    fn sum(&self, terms: &[Expr]) -> String {
        terms[1..].iter().fold(self.operand(&terms[0], Level::Product), |sum, term| match term {
            Expr::Apply(Op::Negate, inner) => sum + " - " + &self.operand(&inner[0], Level::Product),
            _ => sum + " + " + &self.operand(term, Level::Product),
        })
    }

    /// `"D-{leaf}-{width}"`, or `text(...)` where braces would nest.
    fn join(&self, pieces: &[Expr]) -> Printed {
        let pieces: Vec<_> = pieces.iter().map(|piece| self.as_shown(piece)).collect();
        let was_in_text = self.is_in_text.replace(true);
        let written = pieces.iter().map(|piece| match piece {
            Expr::Literal(Datum::Text(text)) => Some(words::escaped(text, "\"{}")),
            Expr::Variable(id) => Some(format!("{{{}}}", self.name(*id))),
            _ => {
                Some(self.expr(piece)).filter(|inner| !inner.contains(['{', '\n'])).map(|inner| format!("{{{inner}}}"))
            }
        });
        let template = (!was_in_text).then(|| written.collect::<Option<String>>()).flatten();
        self.is_in_text.set(was_in_text);
        template.map_or_else(|| self.call("text", &pieces), |template| (Level::Atom, format!("\"{template}\"")))
    }

    /// A piece of a text, without the division by its own unit that the resolver adds.
    fn as_shown(&self, piece: &Expr) -> Expr {
        let unit = |expr: &Expr| self.family.type_of(expr).unit().filter(|unit| **unit != Unit::NONE).cloned();
        let one = |unit| Expr::Literal(Datum::Number(Quantity::new(Number::ONE, unit)));
        match piece {
            Expr::Apply(Op::Divide, sides) if unit(&sides[0]).is_some_and(|unit| one(unit) == sides[1]) => {
                sides[0].clone()
            }
            _ if unit(piece).is_some() => Expr::apply(Op::Multiply, [piece.clone(), one(Unit::NONE)]),
            _ => piece.clone(),
        }
    }
}
