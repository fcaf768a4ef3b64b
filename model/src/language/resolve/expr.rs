//! Expressions: names, comparisons and patterns.

use super::definitions::Recipe;
use super::{Failed, Meaning, Resolver, Resolving, Term, Uses, all};
use crate::language::ast::{self, ExprKind, Name, Span, Spanned};
use crate::typing::types::{MAX_DEPTH, Type, too_deep};
use crate::{Datum, Diagnostic, Domain, Expr, Number, Op, Pattern, Quantity, Role, Unit, VarId, did_you_mean};

impl Uses {
    pub(super) fn absorb(&mut self, other: Self) {
        self.all.extend(other.all);
        self.needed.extend(other.needed);
        self.tested.extend(other.tested);
    }
}

impl Resolver<'_> {
    pub(super) fn term(&mut self, written: &ast::Expr) -> Resolving<Term> {
        self.term_like(written, None)
    }

    pub(super) fn condition(&mut self, written: &ast::Expr) -> Resolving<Term> {
        let term = self.term(written)?;
        self.placed(&written.span, term.typed.ty.expect_bool()).map(|()| term)
    }

    /// Where `written` is a bare word that `like` can be, it is that symbol, even if something has the same name.
    pub(super) fn term_like(&mut self, written: &ast::Expr, like: Option<&Type>) -> Resolving<Term> {
        let span = &written.span;
        if self.depth >= MAX_DEPTH {
            return Err(self.fail(span, too_deep()));
        }
        self.spend(1, span)?;
        self.depth += 1;
        let term = match &written.value {
            ExprKind::Literal(datum) => self.literal(datum.clone(), span),
            ExprKind::Open => {
                let message = "`when *` cannot stand in a module that can be absent";
                Err(self.reject(span, message, "give a condition, or move it out of the module"))
            }
            ExprKind::Path(word)
                if like.and_then(Type::texts).is_some_and(|texts| texts.contains(word.as_str()))
                    && !self.source[span.clone()].contains('`') =>
            {
                self.literal(Datum::text(word), span)
            }
            ExprKind::Path(path) => self.path(path, like, span),
            ExprKind::Template(pieces) => {
                all(pieces.iter().map(|piece| self.term(piece))).and_then(|p| self.join(p, span))
            }
            ExprKind::Call(function, arguments) => self.call(function, arguments, span),
            ExprKind::Apply(op, operands) => self.operation(*op, operands, like, span),
            ExprKind::In(value, patterns) => self.membership(value, patterns, span),
            ExprKind::Is(name, patterns) => self.is(name, patterns, span),
            ExprKind::Relation(relation, a, b) => self.relation(*relation, [a, b], span),
            // Unfolding has replaced or refused it.
            ExprKind::Each(..) => Err(Failed),
        };
        self.depth -= 1;
        term
    }

    pub(super) fn node(
        &mut self,
        operands: Vec<Term>,
        make: impl FnOnce(Vec<Expr>) -> Expr,
        span: &Span,
    ) -> Resolving<Term> {
        let (mut exprs, mut types, mut uses) = (Vec::new(), Vec::new(), Uses::default());
        for operand in operands {
            exprs.push(operand.expr);
            types.push(operand.typed);
            uses.absorb(operand.uses);
        }
        let expr = make(exprs);
        let typed = self.placed(span, self.scope().infer_node(&expr, &types))?;
        Ok(Term { expr, typed, uses })
    }

    pub(super) fn leaf(&mut self, expr: Expr, uses: Uses, span: &Span) -> Resolving<Term> {
        self.node(Vec::new(), |_| expr, span).map(|term| Term { uses, ..term })
    }

    pub(super) fn literal(&mut self, datum: Datum, span: &Span) -> Resolving<Term> {
        self.leaf(Expr::Literal(datum), Uses::default(), span)
    }

    pub(super) fn apply(&mut self, op: Op, mut operands: Vec<Term>, span: &Span) -> Resolving<Term> {
        if !matches!(op, Op::Multiply | Op::Divide | Op::Join | Op::Power | Op::Interpolate) {
            self.give_zeros_a_unit(&mut operands);
        }
        if op == Op::Otherwise {
            let guarded = &mut operands[0].uses;
            guarded.tested.extend(guarded.needed.clone());
        }
        self.node(operands, |operands| Expr::Apply(op, operands), span)
    }

    /// Zero is the same in every unit, so it needs none.
    pub(super) fn give_zeros_a_unit(&self, terms: &mut [Term]) {
        if let Some(unit) =
            terms.iter().filter_map(|term| term.typed.ty.unit()).find(|unit| **unit != Unit::NONE).cloned()
        {
            terms.iter_mut().for_each(|term| term.give_zero(&unit));
        }
    }

    /// Numbers go into text in the unit in which they are shown.
    pub(super) fn join(&mut self, pieces: Vec<Term>, span: &Span) -> Resolving<Term> {
        let plain =
            all(pieces.into_iter().map(|piece| match piece.typed.ty.unit().filter(|unit| **unit != Unit::NONE) {
                Some(unit) => {
                    let one = self.literal(Datum::Number(Quantity::new(Number::ONE, unit.clone())), span)?;
                    self.apply(Op::Divide, vec![piece, one], span)
                }
                None => Ok(piece),
            }))?;
        self.apply(Op::Join, plain, span)
    }

    /// What reading a variable, or a property of it, needs.
    pub(super) fn use_of(&self, id: VarId) -> Uses {
        let variable = &self.data.variables[id.index()];
        let can_be_absent =
            variable.optional || variable.role == Role::Part && variable.domain.find(&Datum::whole(0)).is_some();
        Uses {
            all: [id].into(),
            needed: can_be_absent.then(|| self.subject(id)).into_iter().collect(),
            ..Uses::default()
        }
    }

    /// The thing whose presence decides that of `id`: a module stands for its own attributes.
    pub(super) fn subject(&self, id: VarId) -> VarId {
        let declared = &self.declared[id.index()];
        let follows = declared.when.is_none() && declared.causes.is_none() && self.data.variables[id.index()].optional;
        declared.parent.filter(|_| follows).map_or(id, |parent| self.subject(parent))
    }

    pub(super) fn test_of(&self, id: VarId) -> Uses {
        Uses { all: [id].into(), tested: [self.subject(id)].into(), ..Uses::default() }
    }

    fn path(&mut self, path: &str, like: Option<&Type>, span: &Span) -> Resolving<Term> {
        if let Some((_, local)) = self.locals.iter().rfind(|(name, _)| name == path) {
            return local.clone().ok_or(Failed);
        }
        match self.names.get(path).cloned() {
            Some(Meaning::Variable(id)) if self.data.variables[id.index()].role == Role::Part => {
                self.leaf(Expr::Variable(id), self.test_of(id), span)
            }
            Some(Meaning::Variable(id)) => self.leaf(Expr::Variable(id), self.use_of(id), span),
            Some(Meaning::Parameter(id)) => self.leaf(Expr::Parameter(id), Uses::default(), span),
            Some(Meaning::Computed(index)) => self.computed(index, span),
            Some(Meaning::Options(options)) => {
                let first = options.first().map_or("", |id| &self.data.variables[id.index()].name);
                let hint = format!("name one, as in `{first}`, or use `count({path})`");
                Err(self.reject(span, format!("`{path}` is a set of options"), hint))
            }
            None if path == "makespan" && !self.activities.is_empty() => self.time(crate::Timing::Makespan, span),
            None if self.symbols.contains(path) => self.literal(Datum::text(path), span),
            None if path == "pi" => self.apply(Op::Pi, Vec::new(), span),
            None if !self.owners_of(path).is_empty() => {
                self.declare_computed(path.to_owned(), span, Recipe::Total);
                self.path(path, like, span)
            }
            None => {
                Err(match like.and_then(Type::texts).filter(|_| !path.contains('.') && !self.spoiled.contains(path)) {
                    Some(texts) => {
                        let values: Vec<&str> = texts.iter().map(|text| &**text).collect();
                        self.reject(
                            span,
                            format!("nothing is named `{path}`"),
                            format!("the values here are {}", values.join(", ")),
                        )
                    }
                    None => self.unknown(path, span),
                })
            }
        }
    }

    pub(super) fn unknown(&mut self, path: &str, span: &Span) -> Failed {
        if self.has_given_up() || self.spoiled.contains(path) || path.split('.').any(|word| self.spoiled.contains(word))
        {
            return Failed;
        }
        let locals = self.locals.iter().map(|(name, _)| name.as_str());
        let known =
            self.names.keys().map(String::as_str).chain(self.symbols.iter().map(|symbol| &**symbol)).chain(locals);
        let hint = did_you_mean(path, known).unwrap_or_else(|| "declare it, or put it in quotes if it is text".into());
        self.reject(span, format!("nothing is named `{path}`"), hint)
    }

    pub(super) fn variable_named(&mut self, name: &str, span: &Span) -> Resolving<VarId> {
        match self.names.get(name) {
            Some(Meaning::Variable(id)) => Ok(*id),
            Some(_) => Err(self.reject(
                span,
                format!("`{name}` is not a module, a part or an attribute"),
                "compare it with `==`",
            )),
            None => Err(self.unknown(name, span)),
        }
    }

    fn operation(&mut self, op: Op, operands: &[ast::Expr], like: Option<&Type>, span: &Span) -> Resolving<Term> {
        let terms = match op {
            Op::Equal | Op::NotEqual => self.compared(operands)?,
            Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual => {
                self.compared(operands).and_then(|terms| self.ranked(terms, span))?
            }
            Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies | Op::Iff => {
                all(operands.iter().map(|o| self.condition(o)))?
            }
            Op::Power => return all(operands.iter().map(|it| self.term(it))).and_then(|terms| self.power(terms, span)),
            Op::If => all([
                self.condition(&operands[0]),
                self.term_like(&operands[1], like),
                self.term_like(&operands[2], like),
            ])?,
            _ => all(operands.iter().map(|operand| self.term_like(operand, like)))?,
        };
        let is_arithmetic = matches!(op, Op::Add | Op::Negate | Op::Multiply | Op::Modulo);
        if is_arithmetic && terms.iter().any(|term| term.typed.ty.unit().is_some_and(Unit::is_date)) {
            return Err(self.reject(span, "dates can be compared, but not computed with", "write the date itself"));
        }
        self.apply(op, terms, span)
    }

    /// Two sides of a comparison. The side that cannot be a symbol tells what the other may be.
    fn compared(&mut self, sides: &[ast::Expr]) -> Resolving<Vec<Term>> {
        let is_symbol =
            |side: &ast::Expr| matches!(&side.value, ExprKind::Path(word) if !self.names.contains_key(word));
        let lead = usize::from(is_symbol(&sides[0]));
        let first = self.term(&sides[lead]);
        let second = self.term_like(&sides[1 - lead], first.as_ref().ok().map(|term| &term.typed.ty));
        let (first, second) = (first?, second?);
        if let (Expr::Variable(id), Expr::Literal(datum @ Datum::Text(_))) = (&first.expr, &second.expr) {
            self.expect_value(*id, &Pattern::Is(datum.clone()), &sides[1 - lead].span)?;
        }
        Ok(if lead == 0 { vec![first, second] } else { vec![second, first] })
    }

    pub(super) fn expect_value(&mut self, id: VarId, pattern: &Pattern, span: &Span) -> Resolving<()> {
        let variable = &self.data.variables[id.index()];
        if !variable.domain.matching(std::slice::from_ref(pattern)).is_empty() {
            return Ok(());
        }
        let (message, hint) = (
            format!("`{pattern}` is not a value of `{}`", variable.name),
            format!("its values are {}", variable.domain),
        );
        Err(if self.spoiled.contains(&pattern.to_string()) { Failed } else { self.reject(span, message, hint) })
    }

    /// Replaces texts by their ranks on the scale that they share.
    fn ranked(&mut self, sides: Vec<Term>, span: &Span) -> Resolving<Vec<Term>> {
        let Some(texts) = sides.iter().map(|side| side.typed.ty.texts()).collect::<Option<Vec<_>>>() else {
            return Ok(sides);
        };
        let texts: Vec<_> = texts.into_iter().flat_map(|texts| texts.iter()).collect();
        let scales = (0..self.data.variables.len()).map(VarId::at).filter_map(|id| {
            match &self.data.variables[id.index()].domain {
                Domain::Symbols { symbols, ordered: true } => Some((
                    id,
                    symbols.iter().map(|symbol| &symbol.name).filter(|name| texts.contains(name)).collect::<Vec<_>>(),
                )),
                _ => None,
            }
        });
        let (named, others): (Vec<_>, Vec<_>) =
            scales.partition(|(id, _)| sides.iter().any(|side| side.expr == Expr::Variable(*id)));
        let covering = others.into_iter().filter(|(_, order)| texts.iter().all(|text| order.contains(text)));
        let scales = if named.is_empty() { covering.collect() } else { named };
        let scale =
            scales.first().filter(|(_, first)| scales.iter().all(|(_, order)| order == first)).map(|(id, _)| *id);
        let hint = "declare one `ordered { ... }` requirement or attribute that lists all of them";
        let scale = scale.ok_or_else(|| self.reject(span, "these values have no common order", hint))?;
        all(sides
            .into_iter()
            .map(|side| self.node(vec![side], |mut inner| Expr::Rank(scale, Box::new(inner.remove(0))), span)))
    }

    /// `pattern` in the terms of `value`: an alias becomes its symbol, and a number among symbols their text.
    pub(super) fn fitted(&self, value: &Term, pattern: &Pattern) -> Result<Pattern, Diagnostic> {
        let zero = |end: &Quantity| match value.typed.ty.unit() {
            Some(unit) if *end == Quantity::plain(Number::ZERO) => Quantity::new(Number::ZERO, unit.clone()),
            _ => end.clone(),
        };
        let fitted = match (pattern, &value.typed.ty) {
            (Pattern::Is(datum), Type::Text(texts)) => {
                let (text, variable) = (
                    Datum::text(&datum.to_string()),
                    if let Expr::Variable(id) = value.expr { Some(id) } else { None },
                );
                let by_variable = variable.and_then(|id| self.data.variables[id.index()].read(&text).ok());
                let mut alike = texts
                    .iter()
                    .flat_map(|texts| texts.iter())
                    .filter(|known| known.eq_ignore_ascii_case(&text.to_string()));
                let by_case = alike.next().filter(|_| alike.next().is_none()).cloned().map(Datum::Text);
                Pattern::Is(by_variable.or(by_case).unwrap_or(text))
            }
            (Pattern::Is(Datum::Text(text)), Type::Bool) => crate::value::parse_cell::truth(text)
                .map_or_else(|| pattern.clone(), |truth| Pattern::Is(Datum::Bool(truth))),
            (Pattern::Is(Datum::Number(number)), _) => Pattern::Is(Datum::Number(zero(number))),
            (Pattern::Between(from, to), _) => Pattern::Between(from.as_ref().map(zero), to.as_ref().map(zero)),
            _ => pattern.clone(),
        };
        value.typed.ty.accept(&fitted).map(|()| fitted)
    }

    fn membership(&mut self, value: &ast::Expr, patterns: &[Spanned<Pattern>], span: &Span) -> Resolving<Term> {
        let value = self.term(value)?;
        let patterns = all(patterns.iter().map(|written| {
            let pattern = self.placed(&written.span, self.fitted(&value, &written.value))?;
            match (&pattern, &value.expr) {
                (Pattern::Is(Datum::Text(_)), Expr::Variable(id)) => self.expect_value(*id, &pattern, &written.span)?,
                (Pattern::Is(Datum::Text(text)), _)
                    if !self.symbols.contains(text) && !value.typed.ty.can_match(&pattern) =>
                {
                    Err(self.unknown(text, &written.span))?
                }
                _ => {}
            }
            Ok(pattern)
        }))?;
        self.node(vec![value], |mut inner| Expr::In(Box::new(inner.remove(0)), patterns), span)
    }

    fn is(&mut self, name: &Name, patterns: &[Spanned<Pattern>], span: &Span) -> Resolving<Term> {
        let id = self.variable_named(&name.value, &name.span)?;
        let value = self.leaf(Expr::Variable(id), Uses::default(), span)?;
        let mut tests = all(patterns.iter().map(|written| {
            let pattern = self.placed(&written.span, self.fitted(&value, &written.value))?;
            self.expect_value(id, &pattern, &written.span)?;
            let single = self.data.variables[id.index()].domain.matching(&[pattern]).single();
            let single =
                single.ok_or_else(|| self.reject(&written.span, "`is` takes single values", "use `in` for a range"))?;
            self.leaf(Expr::Is(id, single), self.test_of(id), span)
        }))?;
        if tests.len() == 1 { Ok(tests.remove(0)) } else { self.apply(Op::Or, tests, span) }
    }
}

impl Term {
    pub(super) fn give_zero(&mut self, unit: &Unit) {
        if self.expr == Expr::Literal(Datum::whole(0)) {
            self.expr = Expr::Literal(Datum::Number(Quantity::new(Number::ZERO, unit.clone())));
            self.typed.ty = Type::Number { unit: unit.clone(), least: Number::ZERO, most: Number::ZERO };
        }
    }
}
