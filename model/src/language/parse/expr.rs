//! Expressions, quantities and patterns.

use super::{Parsed, Parser};
use crate::language::ast::{Expr, ExprKind, Name, Span, Spanned};
use crate::language::lex::{Kind, unescape};
use crate::typing::types::{MAX_DEPTH, too_deep};
use crate::{Datum, Number, Op, Pattern, Quantity, Unit};

pub(super) const RESERVED: [&str; 16] = [
    "and",
    "or",
    "xor",
    "not",
    "if",
    "then",
    "else",
    "is",
    "in",
    "true",
    "false",
    "otherwise",
    "mod",
    "when",
    "includes",
    "excludes",
];

/// Words that may follow a number without being taken for a mistyped unit.
const CLAUSES: [&str; 14] = [
    "up", "down", "quantity", "at", "until", "under", "step", "from", "default", "length", "material", "profile",
    "along", "diameter",
];

pub(super) const COMPARISONS: [(&str, Op); 7] = [
    ("==", Op::Equal),
    ("=", Op::Equal),
    ("!=", Op::NotEqual),
    ("<", Op::Less),
    ("<=", Op::LessOrEqual),
    (">", Op::Greater),
    (">=", Op::GreaterOrEqual),
];

type Level<'a> = fn(&mut Parser<'a>) -> Parsed<Expr>;

/// Enough for a name and a number at each level of the deepest tree.
const MOST_PATH_STEPS: usize = 400;

impl<'a> Parser<'a> {
    /// From loosest to tightest: `if`, `<=>`, `=>`, `or`, `xor`, `and`, `not`, comparisons, `otherwise`, `+ -`,
    /// `* / mod`, unary minus, `^`.
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.chain(&[("<=>", Op::Iff)], Self::implication))
    }

    pub(super) fn clause(&mut self, keyword: &str) -> Parsed<Option<Expr>> {
        self.eat(keyword).then(|| self.expr()).transpose()
    }

    /// `when condition`, or `when *` for something whose presence is left to the rules.
    pub(super) fn presence_clause(&mut self) -> Parsed<Option<Expr>> {
        let start = self.peek().start;
        if self.eat_all(&["when", "*"]) { Ok(Some(self.since(start, ExprKind::Open))) } else { self.clause("when") }
    }

    fn applied(&self, start: usize, op: Op, operands: Vec<Expr>) -> Expr {
        self.since(start, ExprKind::Apply(op, operands))
    }

    /// Operators that group to the left.
    fn chain(&mut self, operators: &[(&str, Op)], operand: Level<'a>) -> Parsed<Expr> {
        let start = self.peek().start;
        let mut left = operand(self)?;
        let mut depth = None;
        while let Some(op) = self.eat_one_of(operators) {
            let right = operand(self)?;
            if *depth.insert(depth.unwrap_or_else(|| left.value.depth()).max(right.value.depth()) + 1) > MAX_DEPTH {
                return Err(too_deep().at(self.source.as_bytes(), left.span));
            }
            left = self.applied(start, op, vec![left, right]);
        }
        Ok(left)
    }

    /// An operator that takes any number of operands.
    fn flat(&mut self, word: &str, op: Op, operand: Level<'a>) -> Parsed<Expr> {
        let start = self.peek().start;
        let mut operands = vec![operand(self)?];
        while self.eat(word) {
            operands.push(operand(self)?);
        }
        Ok(self.joined(start, op, operands))
    }

    fn joined(&self, start: usize, op: Op, mut operands: Vec<Expr>) -> Expr {
        if operands.len() == 1 { operands.remove(0) } else { self.applied(start, op, operands) }
    }

    fn implication(&mut self) -> Parsed<Expr> {
        let start = self.peek().start;
        let mut operands =
            vec![self.flat("or", Op::Or, |parser| parser.chain(&[("xor", Op::Xor)], Self::conjunction))?];
        if self.eat("=>") {
            operands.push(self.nested(Self::implication)?);
        }
        Ok(self.joined(start, Op::Implies, operands))
    }

    fn conjunction(&mut self) -> Parsed<Expr> {
        self.flat("and", Op::And, Self::negation)
    }

    fn negation(&mut self) -> Parsed<Expr> {
        let start = self.peek().start;
        if !self.eat("not") {
            return self.comparison();
        }
        let operand = self.nested(Self::negation)?;
        Ok(self.applied(start, Op::Not, vec![operand]))
    }

    /// `a < b <= c`, `x [not] in {a, b}`, `x in 1..5`, `module is [not] A | B`
    fn comparison(&mut self) -> Parsed<Expr> {
        let operand: Level<'a> = |parser| parser.chain(&[("otherwise", Op::Otherwise)], Self::sum);
        let start = self.peek().start;
        let mut left = operand(self)?;
        if let Some(relation) = self.relation(&left)? {
            return Ok(relation);
        }
        let (negated, test) = if self.sees("in") || self.sees("not") && self.ahead(1).text == "in" {
            let negated = self.eat("not");
            self.advance();
            (negated, ExprKind::In(Box::new(left), self.patterns()?))
        } else if self.eat("is") {
            let ExprKind::Path(value) = left.value else {
                return Err(
                    self.fault(left.span, "only the name of a module or attribute can stand before `is`".into())
                );
            };
            (self.eat("not"), ExprKind::Is(Name { value, span: left.span }, self.alternatives()?))
        } else {
            let mut links = Vec::new();
            while let Some(op) = self.eat_one_of(&COMPARISONS) {
                // The middle of a chain is used twice, so chains within it would double at each level.
                if !links.is_empty() && self.source[left.span.clone()].contains(['<', '>', '=']) {
                    let fault = self.fault(left.span, "a comparison cannot stand in the middle of a chain".into());
                    return Err(fault.with_hint("name it with `let`"));
                }
                let right = operand(self)?;
                links.push(self.applied(left.span.start, op, vec![left, right.clone()]));
                left = right;
            }
            return Ok(if links.is_empty() { left } else { self.joined(start, Op::And, links) });
        };
        let test = self.since(start, test);
        Ok(if negated { self.applied(start, Op::Not, vec![test]) } else { test })
    }

    pub(super) fn sum(&mut self) -> Parsed<Expr> {
        let product = |parser: &mut Self| {
            parser.chain(&[("*", Op::Multiply), ("/", Op::Divide), ("mod", Op::Modulo)], Self::unary)
        };
        let start = self.peek().start;
        let mut terms = vec![product(self)?];
        while let Some(subtracts) = self.eat_one_of(&[("+", false), ("-", true)]) {
            let term = product(self)?;
            terms.push(if subtracts { self.applied(term.span.start, Op::Negate, vec![term]) } else { term });
        }
        Ok(self.joined(start, Op::Add, terms))
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let start = self.peek().start;
        // The minus of `-2 ^ n` belongs to the power.
        let is_number = self.sees_number() && !(self.sees("-") && self.ahead(2).text == "^");
        if !is_number && self.eat("-") {
            let operand = self.nested(Self::unary)?;
            return Ok(self.applied(start, Op::Negate, vec![operand]));
        }
        let base = match is_number {
            true => self.quantity().map(|quantity| self.since(start, ExprKind::Literal(Datum::Number(quantity))))?,
            false => self.primary()?,
        };
        if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.nested(Self::unary)?;
        Ok(self.applied(start, Op::Power, vec![base, exponent]))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.peek().start;
        let kind = if let Some(truth) = self.truth() {
            ExprKind::Literal(Datum::Bool(truth))
        } else if self.eat("(") {
            let inner = self.expr()?;
            self.expect(")")?;
            inner.value
        } else if self.eat("if") {
            let condition = self.expr()?;
            self.expect("then")?;
            let then = self.expr()?;
            self.expect("else")?;
            ExprKind::Apply(Op::If, vec![condition, then, self.expr()?])
        } else if self.peek().kind == Kind::Text {
            let inside = self.text_span()?;
            self.template(inside)?
        } else {
            let path = self.path()?;
            if self.sees("(") && !self.peek().starts_line {
                ExprKind::Call(path, self.list(["(", ")"], Self::argument)?)
            } else {
                ExprKind::Path(path)
            }
        };
        Ok(self.since(start, kind))
    }

    /// An expression, or `s in storeys: expression`.
    fn argument(&mut self) -> Parsed<Expr> {
        let (before, start) = (self.at, self.peek().start);
        if self.ahead(1).text == "in"
            && let Ok(name) = self.name()
        {
            self.advance();
            if let Ok(over) = self.placed_path()
                && self.eat(":")
            {
                let each = ExprKind::Each(name.value, over, Box::new(self.expr()?));
                return Ok(self.since(start, each));
            }
            self.at = before;
        }
        self.expr()
    }

    pub(super) fn placed_path(&mut self) -> Parsed<Name> {
        let (start, path) = (self.peek().start, self.path()?);
        Ok(self.since(start, path))
    }

    /// `leaf.rating`, `storeys[2].*.area` or `Storey[via upper.*].floor`. Within brackets, `/` stands for the dot.
    pub(super) fn path(&mut self) -> Parsed<String> {
        let is_wild = self.sees("*") && self.ahead(1).text == ".";
        let mut path =
            if is_wild { self.advance().text.into() } else { self.name().map_err(|_| self.expected("a value"))?.value };
        for _ in 0..MOST_PATH_STEPS {
            if self.eat(".") {
                path = format!("{path}.{}", self.segment()?);
            } else if self.eat_all(&["[", "via"]) {
                let mut labels = vec![self.segment()?];
                while self.eat(".") {
                    labels.push(self.segment()?);
                }
                path = self.expect("]").map(|()| format!("{path}[via {}]", labels.join("/")))?;
            } else if self.sees("[") && self.ahead(1).kind == Kind::Number && self.ahead(2).text == "]" {
                path.extend([self.advance().text, self.advance().text, self.advance().text]);
            } else {
                return Ok(path);
            }
        }
        Err(self.fault(self.peek().span(), format!("a path has at most {MOST_PATH_STEPS} steps")))
    }

    fn segment(&mut self) -> Parsed<String> {
        if self.eat("*") { Ok("*".into()) } else { Ok(self.word()?.value) }
    }

    /// `{ a, b }`, or one pattern without braces.
    pub(super) fn patterns(&mut self) -> Parsed<Vec<Spanned<Pattern>>> {
        if self.sees("{") { self.list(["{", "}"], Self::pattern) } else { Ok(vec![self.pattern()?]) }
    }

    fn truth(&mut self) -> Option<bool> {
        self.eat_one_of(&[("true", true), ("false", false)])
    }

    /// `"D-{leaf}-{width}"`
    fn template(&self, inside: Span) -> Parsed<ExprKind> {
        let literal = |span: Span| ExprKind::Literal(Datum::text(&unescape(&self.source[span])));
        let find = |brace: char, from: usize| {
            let mut braces = self.source[from..inside.end].match_indices(brace).map(|(at, _)| from + at);
            braces.find(|at| self.source[..*at].bytes().rev().take_while(|byte| *byte == b'\\').count() % 2 == 0)
        };
        let (mut pieces, mut from) = (Vec::new(), inside.start);
        while let Some(open) = find('{', from) {
            let unclosed =
                || self.fault(open..open + 1, "this `{` is never closed".into()).with_hint("write `\\{` for a brace");
            let close = find('}', open).ok_or_else(unclosed)?;
            pieces.extend((from < open).then(|| Expr { value: literal(from..open), span: from..open }));
            let mut inner =
                Parser { has_dates: self.has_dates, ..Parser::new(self.source, open + 1..close, self.nesting) };
            pieces.push(inner.expr()?);
            if inner.peek().kind != Kind::End {
                return Err(inner.expected("`}`"));
            }
            from = close + 1;
        }
        if pieces.is_empty() {
            return Ok(literal(inside));
        }
        pieces.extend((from < inside.end).then(|| Expr { value: literal(from..inside.end), span: from..inside.end }));
        Ok(ExprKind::Template(pieces))
    }

    pub(super) fn sees_number(&self) -> bool {
        self.ahead(usize::from(self.sees("-"))).kind == Kind::Number
    }

    /// A number, and how many decimals were written.
    pub(super) fn number(&mut self) -> Parsed<(Number, i32)> {
        let negative = self.eat("-");
        let token = self.peek();
        if token.kind != Kind::Number {
            return Err(self.expected("a number"));
        }
        let number = Number::parse(token.text)
            .ok_or_else(|| self.fault(token.span(), "this number has too many digits".into()))?;
        self.advance();
        let decimals = token.text.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        Ok((if negative { -number } else { number }, decimals))
    }

    /// Like [`Self::number`], or a fraction such as `1/3`. It is for places where `/` cannot be an operator.
    pub(super) fn fraction(&mut self) -> Parsed<(Number, i32)> {
        let (start, above) = (self.peek().start, self.number()?);
        if !self.eat("/") {
            return Ok(above);
        }
        let quotient = above.0.over(self.number()?.0).map(|quotient| (quotient, 0));
        quotient.ok_or_else(|| self.fault(self.since(start, ()).span, "this fraction has no exact value".into()))
    }

    pub(super) fn exact_quantity(&mut self) -> Parsed<Quantity> {
        self.date().unwrap_or_else(|| Ok(Quantity::new(self.fraction()?.0, self.unit()?)))
    }

    pub(super) fn quantity(&mut self) -> Parsed<Quantity> {
        self.date().unwrap_or_else(|| Ok(Quantity::new(self.number()?.0, self.unit()?)))
    }

    /// `2027-06-30`, if the next tokens have that form.
    pub(super) fn date(&mut self) -> Option<Parsed<Quantity>> {
        let span = self.peek().start..self.ahead(4).span().end;
        let is_date = self.has_dates
            && self.peek().text.len() == 4
            && (0..5)
                .all(|at| if at % 2 == 0 { self.ahead(at).kind == Kind::Number } else { self.ahead(at).text == "-" })
            && !self.source[span.clone()].contains(char::is_whitespace);
        is_date.then(|| {
            self.at += 5;
            crate::value::date::read(&self.source[span.clone()])
                .ok_or_else(|| self.fault(span, "there is no such date".into()))
        })
    }

    /// The longest run of tokens without a space that is a unit. [`Unit::NONE`] if none follows on this line.
    pub(super) fn unit(&mut self) -> Parsed<Unit> {
        let first = self.peek();
        if first.kind == Kind::QuotedName && !first.starts_line {
            let symbol = self.name()?.value;
            return Unit::parse(&symbol).ok_or_else(|| self.fault(first.span(), format!("`{symbol}` is not a unit")));
        }
        let next = self.ahead(1);
        let is_operator = first.text == "in" && !next.starts_line && (next.text == "{" || next.kind == Kind::Number);
        if first.kind != Kind::Name || first.starts_line || is_operator {
            return Ok(Unit::NONE);
        }
        let adjacent = (1..12)
            .take_while(|&n| self.ahead(n).kind != Kind::End && self.ahead(n).start == self.ahead(n - 1).span().end);
        for last in (0..=adjacent.count()).rev() {
            let text = &self.source[first.start..self.ahead(last).span().end];
            if let Some(unit) = Unit::parse(text).filter(|_| text.matches('(').count() == text.matches(')').count()) {
                self.at += last + 1;
                return Ok(unit);
            }
        }
        if RESERVED.contains(&first.text) || CLAUSES.contains(&first.text) {
            return Ok(Unit::NONE);
        }
        let fault = self.fault(first.span(), format!("`{}` is not a unit", first.text));
        Err(fault.with_hint("units are written like mm, kg/m2, W/m2K, dB or EUR"))
    }

    /// `a | b | 1..5 mm`
    pub(super) fn alternatives(&mut self) -> Parsed<Vec<Spanned<Pattern>>> {
        let mut patterns = vec![self.pattern()?];
        while self.eat("|") {
            patterns.push(self.pattern()?);
        }
        Ok(patterns)
    }

    /// `oak`, `"46/36"`, `true`, `900 mm`, `600..900 mm`, `>= 900 mm`
    pub(super) fn pattern(&mut self) -> Parsed<Spanned<Pattern>> {
        let start = self.peek().start;
        let pattern = if let Some(truth) = self.truth() {
            Pattern::Is(Datum::Bool(truth))
        } else if self.eat(">=") {
            Pattern::Between(Some(self.exact_quantity()?), None)
        } else if self.eat("<=") {
            Pattern::Between(None, Some(self.exact_quantity()?))
        } else if self.sees_number() {
            let from = self.exact_quantity()?;
            if self.eat("..") { Pattern::range(from, self.exact_quantity()?) } else { Pattern::Is(Datum::Number(from)) }
        } else {
            Pattern::Is(Datum::text(&self.word().map_err(|_| self.expected("a value"))?.value))
        };
        Ok(self.since(start, pattern))
    }
}
