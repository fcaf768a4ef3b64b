//! Functions of many values, which pass over those that are absent.

use super::{Resolver, Resolving, Term, all};
use crate::language::ast::{self, Span};
use crate::typing::types::too_large;
use crate::{Datum, Expr, Op, Quantity};

impl Term {
    /// False only if it surely has a value.
    fn may_lack_value(&self) -> bool {
        let mut may = !self.uses.needed.is_empty() || !self.uses.tested.is_empty() || self.expr.is_timed();
        self.expr.walk(&mut |part| may |= matches!(part, Expr::Definition(_) | Expr::Apply(Op::If, _)));
        may
    }
}

impl Resolver<'_> {
    pub(super) fn aggregate(&mut self, function: &str, arguments: &[ast::Expr], span: &Span) -> Resolving<Term> {
        let terms = all(arguments.iter().map(|argument| self.term(argument)))?;
        let (op, neutral) = match function {
            "sum" => (Op::Add, Datum::whole(0)),
            "all" => (Op::And, Datum::Bool(true)),
            "any" => (Op::Or, Datum::Bool(false)),
            "different" => (Op::AllDifferent, Datum::Bool(true)),
            _ => return self.extreme(if function == "least" { Op::Min } else { Op::Max }, terms, span),
        };
        if terms.is_empty() {
            return self.literal(neutral, span);
        }
        let terms = all(terms.into_iter().map(|term| match op {
            Op::AllDifferent => Ok(term),
            _ => self.or_else(term, neutral.clone(), span),
        }))?;
        let mut whole = self.apply(op, terms, span)?;
        // It has a value whatever is absent, and tests for nothing on behalf of the rule around it.
        (whole.uses.needed, whole.uses.tested) = Default::default();
        Ok(whole)
    }

    fn or_else(&mut self, term: Term, neutral: Datum, span: &Span) -> Resolving<Term> {
        if !term.may_lack_value() {
            return Ok(term);
        }
        let neutral = self.literal(neutral, span)?;
        self.apply(Op::Otherwise, vec![term, neutral], span)
    }

    /// It has no value if none of `terms` has.
    fn extreme(&mut self, op: Op, terms: Vec<Term>, span: &Span) -> Resolving<Term> {
        self.spend_on_copies(&terms, 2, span)?;
        let strict = self.apply(op, terms.clone(), span)?;
        if terms.len() == 1 {
            return Ok(strict);
        }
        let bounds = terms.iter().filter_map(|term| term.typed.ty.expect_number().ok());
        let neutral = if op == Op::Min { bounds.map(|it| it.2).max() } else { bounds.map(|it| it.1).min() };
        let neutral =
            neutral.zip(strict.typed.ty.unit()).and_then(|(base, unit)| Quantity::from_base(base, unit.clone()));
        let neutral = Datum::Number(self.placed(span, neutral.ok_or_else(too_large))?);
        let padded = all(terms.iter().map(|term| self.or_else(term.clone(), neutral.clone(), span)))?;
        let mut whole = self.apply(op, padded, span)?;
        if terms.iter().all(Term::may_lack_value) {
            let valued = all(terms.into_iter().map(|term| self.apply(Op::Equal, vec![term.clone(), term], span)))?;
            whole = self.apply(Op::Or, valued, span).and_then(|any| self.apply(Op::If, vec![any, whole], span))?;
        }
        (whole.uses.needed, whole.uses.tested) = Default::default();
        Ok(whole)
    }
}
