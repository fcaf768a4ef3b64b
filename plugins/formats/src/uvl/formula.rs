//! The syntax of a constraint.

use mortise_model::Op;

use super::ast::{Constraint, Form, Formula};
use super::cursor::{Cursor, MAX_NESTING};
use super::lex::Kind;

/// How tightly a comparison binds. `!` takes in a whole comparison, but nothing looser.
const COMPARISON: u8 = 5;
const TIGHTEST: u8 = 8;

/// A sign's operator and how tightly it binds. All group to the left.
fn binary(sign: &str) -> Option<(Op, u8)> {
    Some(match sign {
        "<=>" => (Op::Iff, 1),
        "=>" => (Op::Implies, 2),
        "|" => (Op::Or, 3),
        "&" => (Op::And, 4),
        "==" => (Op::Equal, COMPARISON),
        "!=" => (Op::NotEqual, COMPARISON),
        "<" => (Op::Less, COMPARISON),
        "<=" => (Op::LessOrEqual, COMPARISON),
        ">" => (Op::Greater, COMPARISON),
        ">=" => (Op::GreaterOrEqual, COMPARISON),
        "+" | "-" => (Op::Add, 6),
        "*" => (Op::Multiply, 7),
        "/" => (Op::Divide, 7),
        _ => return None,
    })
}

impl<'a> Cursor<'a, '_> {
    pub(super) fn constraint(&mut self) -> Option<Constraint<'a>> {
        let first = self.peek();
        let formula = self.formula(0)?;
        Some(Constraint { text: self.quote_from(first.start), line: first.line, formula })
    }

    fn formula(&mut self, loosest: u8) -> Option<Formula<'a>> {
        let start = self.peek().start;
        let mut left = self.operand()?;
        while let Some((op, binding)) = binary(self.peek().text).filter(|(_, binding)| *binding >= loosest) {
            let sign = self.take();
            let mut right = self.formula(binding + 1)?;
            if sign.text == "-" {
                right = self.apply(sign.start, Op::Negate, [right])?;
            }
            left = self.apply(start, op, [left, right])?;
        }
        Some(left)
    }

    /// A chain of `&`, `|` or `+` becomes one node, however long it is.
    fn apply<const N: usize>(&mut self, start: usize, op: Op, given: [Formula<'a>; N]) -> Option<Formula<'a>> {
        let (mut operands, mut depth) = (Vec::new(), 0);
        for operand in given {
            match operand.form {
                Form::Apply(inner, parts) if inner == op && matches!(op, Op::And | Op::Or | Op::Add) => {
                    depth = depth.max(operand.depth);
                    if operands.is_empty() { operands = parts } else { operands.extend(parts) }
                }
                _ => {
                    depth = depth.max(operand.depth + 1);
                    operands.push(operand);
                }
            }
        }
        if depth > MAX_NESTING {
            return self.too_deep();
        }
        Some(Formula { form: Form::Apply(op, operands), span: self.span_from(start), depth })
    }

    fn operand(&mut self) -> Option<Formula<'a>> {
        let first = self.peek();
        let form = match (first.kind, first.text) {
            (_, "(") => return self.bracketed(),
            (_, "!") => return self.prefixed(Op::Not, |cursor| cursor.formula(COMPARISON)),
            (_, "-") => return self.prefixed(Op::Negate, |cursor| cursor.formula(TIGHTEST)),
            (Kind::Word, "floor") if self.ahead(1).text == "(" => return self.prefixed(Op::Floor, Self::bracketed),
            (Kind::Word, "ceil") if self.ahead(1).text == "(" => return self.prefixed(Op::Ceil, Self::bracketed),
            (Kind::Word, _) if self.ahead(1).text == "(" => self.call()?,
            (Kind::Word | Kind::Quoted, _) => Form::Name(self.name()?.text),
            (Kind::Number, _) => Form::Number(self.number()?),
            (Kind::String, _) => {
                self.take();
                self.report(&first.span(), "strings in constraints are not supported");
                Form::Refused
            }
            _ => return self.unexpected("a feature, a number or `(`"),
        };
        Some(Formula { form, span: self.span_from(first.start), depth: 0 })
    }

    fn bracketed(&mut self) -> Option<Formula<'a>> {
        self.take();
        let inner = self.nested(|cursor| cursor.formula(0))?;
        self.expect(")").map(|()| inner)
    }

    fn prefixed(&mut self, op: Op, operand: fn(&mut Self) -> Option<Formula<'a>>) -> Option<Formula<'a>> {
        let start = self.take().start;
        let operand = self.nested(operand)?;
        self.apply(start, op, [operand])
    }

    fn call(&mut self) -> Option<Form<'a>> {
        let (function, mut names) = (self.take(), Vec::new());
        if !["sum", "avg", "len"].contains(&function.text) {
            return self.fail(&function.span(), format!("UVL has no function `{}`", function.text));
        }
        self.list(["(", ")"], |cursor| cursor.name().map(|name| names.push(name)))?;
        let cause = match (function.text, names.len()) {
            ("len", _) => "is not supported",
            (_, 1 | 2) => return Some(Form::Aggregate { average: function.text == "avg", names }),
            _ => "takes an attribute, or a feature and an attribute",
        };
        self.report(&function.span(), format!("the function `{}` {cause}", function.text));
        Some(Form::Refused)
    }
}
