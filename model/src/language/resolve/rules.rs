//! Rules, inclusions, defaults, and what a variant states about itself.

use super::{Meaning, Resolver, Resolving, Term, Uses, all};
use crate::language::ast::{self, ExprKind, Item, ItemKind, Span};
use crate::{Body, Expr, Objective, Op, Pattern, Provision, Role, Rule, RuleKind, Target, VarId};

impl Resolver<'_> {
    pub(super) fn set_defaults(&mut self) {
        for id in (0..self.declared.len()).map(VarId::at) {
            if let Some(written) = self.declared[id.index()].default {
                self.data.variables[id.index()].default = self.default(id, written).ok();
            }
        }
    }

    fn default(&mut self, id: VarId, written: &ast::Expr) -> Resolving<Expr> {
        let variable = self.leaf(Expr::Variable(id), Uses::default(), &written.span)?;
        let mut default = self.term_like(written, Some(&variable.typed.ty))?;
        variable.typed.ty.unit().into_iter().for_each(|unit| default.give_zero(unit));
        self.apply(Op::Equal, vec![default.clone(), variable], &written.span)?;
        if let Expr::Literal(datum) = &default.expr {
            self.expect_value(id, &Pattern::Is(datum.clone()), &written.span)?;
        }
        Ok(default.expr)
    }

    /// `module` is the one in which the items stand.
    pub(super) fn add_rules(&mut self, items: &[Item], module: Option<VarId>) {
        for item in items {
            let _recorded = self.add_statement(item, module);
        }
    }

    fn add_statement(&mut self, item: &Item, module: Option<VarId>) -> Resolving<()> {
        let span = &item.span;
        match &item.value {
            ItemKind::Module(inner) => {
                let id = self.variable_named(&inner.name.value, &inner.name.span)?;
                self.add_rules(&inner.items, Some(id));
            }
            ItemKind::Rule { kind, text, condition, when } => {
                let term = self.condition(condition)?;
                let text = text.clone().unwrap_or_else(|| self.words(&condition.span));
                let applies = self.guard_or(when.as_ref(), &term.uses, module, span)?;
                self.add_rule(text, *kind, applies, Body::Condition(term.expr), span);
            }
            ItemKind::Inclusion { text, condition, excludes, target } => {
                let text = text.clone().unwrap_or_else(|| self.words(&(condition.span.start..target.span.end)));
                self.add_inclusion(text, [condition, target], *excludes, module, span)?;
            }
            ItemKind::Table(table) => self.add_table(table, module, span)?,
            ItemKind::Instantiated { about, given, item } => {
                (self.given, self.about) = (all(given.iter().map(|it| self.condition(it)))?, about.clone());
                let added = self.add_statement(item, module);
                (self.given, self.about) = Default::default();
                added?;
            }
            ItemKind::Soft(strength, item) => {
                self.strength = Some(*strength);
                let added = self.add_statement(item, module);
                self.strength = None;
                added?;
            }
            _ if module.is_some() => {}
            ItemKind::Objective(goal, written) => {
                let term = self.term(written)?;
                self.placed(&written.span, term.typed.ty.expect_number())?;
                let absent = (&term.uses.needed - &term.uses.tested)
                    .into_iter()
                    .map(|id| &self.data.variables[id.index()])
                    .find(|v| v.optional);
                if let Some(absent) = absent.filter(|_| term.uses.all.len() > 1) {
                    let message =
                        format!("without `{}` this has no value, and would count as zero as a whole", absent.name);
                    return Err(self.reject(
                        &written.span,
                        message,
                        "use `total(...)`, or put `(... otherwise 0)` around what can be absent",
                    ));
                }
                self.data.objectives.push(Objective { name: self.words(&written.span), goal: *goal, value: term.expr });
            }
            ItemKind::Article(written) => {
                let term = self.term(written)?;
                let text = if term.typed.ty.expect_text().is_ok() { term } else { self.join(vec![term], span)? };
                if self.data.article.replace(text.expr).is_some() {
                    self.declared_twice("article", span);
                }
            }
            ItemKind::Provides { target, value, when } => self.add_provision(target, value, when.as_ref(), span)?,
            ItemKind::Shape(items) => self.add_shape(items),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn add_rule(&mut self, text: String, kind: RuleKind, applies: Option<Term>, body: Body, span: &Span) {
        self.data.rules.push(Rule {
            text: if self.about.is_empty() { text } else { format!("{text} ({})", self.about.join(", ")) },
            kind,
            strength: self.strength,
            applies: applies.map(|term| term.expr),
            body,
            place: self.place(span),
        });
    }

    /// That all is present which a rule needs without testing for it, and the module in which it stands.
    pub(super) fn guard(&mut self, uses: &Uses, module: Option<VarId>, span: &Span) -> Resolving<Option<Term>> {
        let mut needed = &uses.needed - &uses.tested;
        needed.extend(module.iter().flat_map(|module| self.use_of(*module).needed));
        let mut tests = all(needed.into_iter().map(|id| self.presence(id, span)))?;
        for given in &self.given {
            tests.extend(tests.iter().all(|test| test.expr != given.expr).then(|| given.clone()));
        }
        self.conjunction(tests, span)
    }

    /// A rule's own `when` takes the place of the tests for what it mentions.
    pub(super) fn guard_or(
        &mut self,
        when: Option<&ast::Expr>,
        uses: &Uses,
        module: Option<VarId>,
        span: &Span,
    ) -> Resolving<Option<Term>> {
        let Some(when) = when else { return self.guard(uses, module, span) };
        let (around, own) = (self.guard(&Uses::default(), module, span)?, self.condition(when)?);
        let own = Some(own).filter(|own| own.expr != Expr::truth(true));
        self.conjunction(around.into_iter().chain(own).collect(), span)
    }

    pub(super) fn conjunction(&mut self, mut terms: Vec<Term>, span: &Span) -> Resolving<Option<Term>> {
        if terms.len() < 2 { Ok(terms.pop()) } else { self.apply(Op::And, terms, span).map(Some) }
    }

    fn add_inclusion(
        &mut self,
        text: String,
        sides: [&ast::Expr; 2],
        excludes: bool,
        module: Option<VarId>,
        span: &Span,
    ) -> Resolving<()> {
        let [condition, target] = sides.map(|side| self.inclusion_side(side));
        let (condition, mut target) = (condition?, target?);
        if excludes {
            target = self.apply(Op::Not, vec![target], span)?;
        } else {
            let mut cause = Vec::from_iter(self.guard(&condition.uses, module, span)?);
            cause.push(condition.clone());
            let cause = self.conjunction(cause, span)?;
            let demanded = demanded(&target.expr);
            let left_open = target
                .uses
                .tested
                .iter()
                .find(|id| self.declared[id.index()].causes.is_some() && !demanded.contains(id));
            if left_open.is_some() && matches!(target.expr, Expr::Apply(Op::Or, _)) {
                let hint = "make them instances of one secondary module, and include that";
                return Err(self.reject(&sides[1].span, "this does not say which secondary module is included", hint));
            }
            for id in demanded {
                self.declared[id.index()].causes.iter_mut().for_each(|causes| causes.extend(cause.clone()));
            }
        }
        let rule = self.apply(Op::Implies, vec![condition, target], span)?;
        let is_requirement = |id: &VarId| matches!(self.data.variables[id.index()].role, Role::Requirement { .. });
        let kind = if rule.uses.all.iter().all(is_requirement) { RuleKind::Requirement } else { RuleKind::Inclusion };
        let applies = self.guard(&rule.uses, module, span)?;
        self.add_rule(text, kind, applies, Body::Condition(rule.expr), span);
        Ok(())
    }

    /// A condition in which the bare name of a module or part stands for its presence.
    fn inclusion_side(&mut self, written: &ast::Expr) -> Resolving<Term> {
        match &written.value {
            ExprKind::Path(name) => match self.names.get(name) {
                Some(&Meaning::Variable(id))
                    if matches!(self.data.variables[id.index()].role, Role::Module | Role::Part) =>
                {
                    self.presence(id, &written.span)
                }
                _ => self.condition(written),
            },
            ExprKind::Apply(op @ (Op::And | Op::Or), operands) => {
                let sides = all(operands.iter().map(|operand| self.inclusion_side(operand)))?;
                self.apply(*op, sides, &written.span)
            }
            _ => self.condition(written),
        }
    }

    fn add_provision(
        &mut self,
        target: &Target,
        value: &ast::Expr,
        when: Option<&ast::Expr>,
        span: &Span,
    ) -> Resolving<()> {
        let (value, when) = (self.term(value), when.map(|when| self.condition(when)).transpose());
        let value = match when? {
            Some(when) => self.apply(Op::If, vec![when, value?], span)?,
            None => value?,
        };
        if self.data.provides.iter().any(|provision| provision.target == *target) {
            return Err(self.reject(
                span,
                format!("`{target}` is provided twice"),
                "join both with `if ... then ... else`",
            ));
        }
        self.data.provides.push(Provision { target: target.clone(), value: value.expr });
        Ok(())
    }
}

/// The variables that must be present for `target` to be true.
fn demanded(target: &Expr) -> Vec<VarId> {
    match target {
        Expr::Present(id) | Expr::Is(id, _) => vec![*id],
        Expr::Apply(Op::And, operands) => operands.iter().flat_map(demanded).collect(),
        Expr::Apply(Op::Or, operands) => {
            let each = operands.iter().map(demanded);
            each.reduce(|common, next| common.into_iter().filter(|id| next.contains(id)).collect()).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}
