//! The functions of the language.

use super::{Meaning, Resolver, Resolving, Term, Uses, all};
use crate::language::ast::{self, ExprKind, Span};
use crate::{Datum, Expr, Op, Role, VarId, did_you_mean};

const FUNCTIONS: [&str; 33] = [
    "sum",
    "all",
    "any",
    "different",
    "least",
    "greatest",
    "executed",
    "start",
    "end",
    "duration",
    "suffices",
    "present",
    "absent",
    "count",
    "total",
    "alike",
    "impossible",
    "min",
    "max",
    "abs",
    "floor",
    "ceil",
    "round",
    "only",
    "rank",
    "text",
    "sqrt",
    "root",
    "exp",
    "log",
    "log10",
    "pi",
    "interpolate",
];

impl Resolver<'_> {
    pub(super) fn call(&mut self, function: &str, arguments: &[ast::Expr], span: &Span) -> Resolving<Term> {
        let op = match function {
            _ if self.curves.contains_key(function) => return self.on_curve(function, arguments, span),
            "sqrt" | "root" | "log10" => return self.derived(function, arguments, span),
            "exp" => Op::Exp,
            "log" => Op::Log,
            "pi" => Op::Pi,
            "interpolate" => Op::Interpolate,
            "present" | "absent" => {
                let id = self
                    .only_name(function, arguments, span)
                    .and_then(|name| self.variable_named(name, &arguments[0].span))?;
                let present = self.presence(id, span)?;
                return if function == "present" { Ok(present) } else { self.apply(Op::Not, vec![present], span) };
            }
            "total" => {
                return self.only_name(function, arguments, span).and_then(|property| self.total(property, span));
            }
            "count" => return self.count(arguments, span),
            "sum" | "all" | "any" | "different" | "least" | "greatest" => {
                return self.aggregate(function, arguments, span);
            }
            "executed" | "start" | "end" | "duration" | "suffices" => {
                return self
                    .only_name(function, arguments, span)
                    .and_then(|name| self.of_process(function, name, span));
            }
            "floor" => return self.rounded(Op::Floor, arguments, span),
            "ceil" => return self.rounded(Op::Ceil, arguments, span),
            "round" => return self.rounded(Op::Round, arguments, span),
            "text" => return all(arguments.iter().map(|piece| self.term(piece))).and_then(|it| self.join(it, span)),
            "only" | "rank" => return self.of_two(function, arguments, span),
            "alike" => Op::AllAlike,
            "impossible" => Op::Impossible,
            "min" => Op::Min,
            "max" => Op::Max,
            "abs" => Op::Abs,
            _ => {
                let hint =
                    did_you_mean(function, FUNCTIONS).unwrap_or_else(|| format!("there are {}", FUNCTIONS.join(", ")));
                return Err(self.reject(span, format!("there is no function `{function}`"), hint));
            }
        };
        let terms = all(arguments.iter().map(|argument| self.term(argument)))?;
        self.apply(op, terms, span)
    }

    /// `only(value, condition)` or `rank(scale, value)`
    fn of_two(&mut self, function: &str, arguments: &[ast::Expr], span: &Span) -> Resolving<Term> {
        match (function, arguments) {
            ("only", [value, condition]) => {
                let operands = all([self.condition(condition), self.term(value)])?;
                self.apply(Op::If, operands, span)
            }
            ("rank", [ast::Expr { value: ExprKind::Path(scale), span: named_at }, value]) => {
                let (scale, value) = (self.variable_named(scale, named_at)?, self.term(value)?);
                self.node(vec![value], |mut inner| Expr::Rank(scale, Box::new(inner.remove(0))), span)
            }
            _ => {
                let form = if function == "only" { "value, condition" } else { "ranking, value" };
                Err(self.reject(span, format!("`{function}` takes two things"), format!("write `{function}({form})`")))
            }
        }
    }

    fn only_name<'e>(&mut self, function: &str, arguments: &'e [ast::Expr], span: &Span) -> Resolving<&'e str> {
        match arguments {
            [ast::Expr { value: ExprKind::Path(name), .. }] => Ok(name),
            _ => Err(self.reject(span, format!("`{function}` takes one name"), format!("write `{function}(name)`"))),
        }
    }

    /// A part is present when it has pieces.
    pub(super) fn presence(&mut self, id: VarId, span: &Span) -> Resolving<Term> {
        if self.data.variables[id.index()].role != Role::Part {
            return self.leaf(Expr::Present(id), self.test_of(id), span);
        }
        let operands =
            vec![self.leaf(Expr::Variable(id), self.test_of(id), span)?, self.literal(Datum::whole(0), span)?];
        self.apply(Op::Greater, operands, span)
    }

    /// The pieces of a part, the chosen options of an `any of`, or the true ones among conditions.
    fn count(&mut self, arguments: &[ast::Expr], span: &Span) -> Resolving<Term> {
        let meaning = match arguments {
            [ast::Expr { value: ExprKind::Path(name), .. }] => self.names.get(name).cloned(),
            _ => None,
        };
        let conditions = match meaning {
            Some(Meaning::Variable(id)) if self.data.variables[id.index()].role == Role::Part => {
                return self.term(&arguments[0]);
            }
            Some(Meaning::Options(options)) => {
                all(options.into_iter().map(|id| self.leaf(Expr::Variable(id), self.use_of(id), span)))?
            }
            _ if !arguments.is_empty() && arguments.iter().all(|argument| self.is_part(argument)) => {
                return self.aggregate("sum", arguments, span);
            }
            _ => all(arguments.iter().map(|argument| self.condition(argument)))?,
        };
        self.apply(Op::Count, conditions, span)
    }

    /// The name of a part, or what a path to the part of a piece is unfolded to.
    fn is_part(&self, written: &ast::Expr) -> bool {
        match &written.value {
            ExprKind::Call(function, arguments) if function == "only" => {
                arguments.first().is_some_and(|it| self.is_part(it))
            }
            ExprKind::Path(name) => {
                matches!(self.names.get(name), Some(Meaning::Variable(id)) if self.data.variables[id.index()].role == Role::Part)
            }
            _ => false,
        }
    }

    /// A term that is used twice, named so that nesting does not double the expression at each level.
    pub(super) fn shared(&mut self, term: Term, span: &Span) -> Resolving<Term> {
        match term.expr.operands() {
            [] => Ok(term),
            _ => self.define(format!("step.{}", self.data.definitions.len()), term, None, span),
        }
    }

    /// `round(x)`, or `round(x, step)` for the nearest multiple of a step.
    fn rounded(&mut self, op: Op, arguments: &[ast::Expr], span: &Span) -> Resolving<Term> {
        let terms = all(arguments.iter().map(|argument| self.term(argument)))?;
        let [value, step] = match <[Term; 2]>::try_from(terms) {
            Ok(pair) => pair,
            Err(terms) => return self.apply(op, terms, span),
        };
        self.placed(span, value.typed.ty.expect_alike(&step.typed.ty))?;
        let step = self.shared(step, span)?;
        let steps = self.apply(Op::Divide, vec![value, step.clone()], span)?;
        let whole = self.apply(op, vec![steps], span)?;
        self.apply(Op::Multiply, vec![whole, Term { uses: Uses::default(), ..step }], span)
    }
}
