//! Computed values. Each is resolved when first needed, which puts them in the order that the model asks for.

use super::{Failed, Meaning, Resolver, Resolving, Term, Uses, all};
use crate::language::ast::{self, Span};
use crate::typing::validate::shown_in;
use crate::{Datum, Definition, DefinitionId, Expr, Op, Place, Unit, VarId};

#[derive(Clone)]
pub(super) enum PropertyValue<'a> {
    Written(&'a ast::Expr),
    Tabled(Datum, Place),
}

pub(super) enum Recipe<'a> {
    Let(&'a ast::Let),
    Lookup(&'a ast::Lookup),
    /// One value for each instance.
    OfModule(VarId, Vec<PropertyValue<'a>>),
    OfPart(VarId, &'a ast::Expr),
    /// A property's name on its own stands for its total.
    Total,
}

pub(super) struct Pending<'a> {
    name: String,
    span: Span,
    owner: Option<VarId>,
    state: State<'a>,
}

enum State<'a> {
    Waiting(Recipe<'a>),
    Underway,
    Done(Option<Box<Term>>),
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_computed(&mut self, name: String, span: &Span, recipe: Recipe<'a>) {
        let owner = if let Recipe::OfModule(id, _) | Recipe::OfPart(id, _) = recipe { Some(id) } else { None };
        self.bind(name.clone(), span, Meaning::Computed(self.pending.len()));
        self.pending.push(Pending { name, span: span.clone(), owner, state: State::Waiting(recipe) });
    }

    pub(super) fn define_all(&mut self) {
        for index in 0..self.pending.len() {
            let Pending { span, owner, .. } = &self.pending[index];
            let (span, owner) = (span.clone(), *owner);
            let Ok(Term { expr: Expr::Definition(id), .. }) = self.computed(index, &span) else { continue };
            let modules = self.data.modules.iter_mut().map(|module| (module.variable, &mut module.properties));
            let mut owners =
                modules.chain(self.data.parts.iter_mut().map(|part| (part.variable, &mut part.properties)));
            if let Some((_, properties)) = owners.find(|(variable, _)| Some(*variable) == owner) {
                properties.push(id);
            }
        }
    }

    /// A reference to the computed value at `index` of `pending`, used at `used_at`.
    pub(super) fn computed(&mut self, index: usize, used_at: &Span) -> Resolving<Term> {
        let (name, span) = (self.pending[index].name.clone(), self.pending[index].span.clone());
        let term = match std::mem::replace(&mut self.pending[index].state, State::Underway) {
            State::Done(term) => term,
            State::Underway => {
                return Err(self.reject(
                    used_at,
                    format!("`{name}` is computed from itself"),
                    "break the circle with a rule",
                ));
            }
            State::Waiting(recipe) => {
                let locals = std::mem::take(&mut self.locals);
                let term = self.follow(recipe, name, &span);
                self.locals = locals;
                term.ok().map(Box::new)
            }
        };
        self.pending[index].state = State::Done(term.clone());
        term.map(|term| *term).ok_or(Failed)
    }

    fn follow(&mut self, recipe: Recipe<'a>, name: String, span: &Span) -> Resolving<Term> {
        let (mut term, owner, unit) = match recipe {
            Recipe::Let(written) => (self.term(&written.value)?, None, written.unit.clone()),
            Recipe::Lookup(written) => (self.lookup(written)?, None, written.unit.clone()),
            Recipe::OfPart(part, value) => (self.term(value)?, Some(part), None),
            Recipe::OfModule(module, values) => {
                let values = self.in_terms_of_scale(&name, &values).unwrap_or(values);
                (self.selection(module, &values, span)?, Some(module), None)
            }
            Recipe::Total => (self.total(&name, span)?, None, None),
        };
        if let Some(owner) = owner {
            term.uses.absorb(self.use_of(owner));
        }
        self.define(name, term, unit, span)
    }

    /// Adds a definition to the family, and returns a reference to it.
    pub(super) fn define(&mut self, name: String, term: Term, unit: Option<Unit>, span: &Span) -> Resolving<Term> {
        let typed = self.placed(span, shown_in(term.typed, unit.as_ref()))?;
        let reference = Expr::Definition(DefinitionId::at(self.definition_types.len()));
        self.definition_types.push(typed);
        self.data.definitions.push(Definition { name, value: term.expr, unit, place: self.place(span) });
        let Uses { all, needed, tested } = term.uses;
        // A test inside a definition guards that definition, not the rules that use it.
        self.leaf(reference, Uses { all, needed: &needed - &tested, ..Uses::default() }, span)
    }

    fn selection(&mut self, module: VarId, values: &[PropertyValue], span: &Span) -> Resolving<Term> {
        let mut cases = all(values.iter().map(|value| match value {
            PropertyValue::Written(expr) => self.term(expr),
            PropertyValue::Tabled(datum, _) => self.literal(datum.clone(), span),
        }))?;
        self.give_zeros_a_unit(&mut cases);
        all(cases.iter().zip(values).map(|(case, value)| {
            let Err(fault) = case.typed.ty.expect_alike(&cases[0].typed.ty) else { return Ok(()) };
            Err(match value {
                PropertyValue::Written(expr) => self.fail(&expr.span, fault),
                PropertyValue::Tabled(datum, place) => {
                    self.record(place.fault(format!("at {datum}: {}", fault.message())))
                }
            })
        }))?;
        self.node(cases, |cases| Expr::Select(module, cases), span)
    }

    /// The modules and parts that have a property, each with its position in `pending`.
    pub(super) fn owners_of(&self, property: &str) -> Vec<(VarId, usize)> {
        let named = self.pending.iter().enumerate().filter(|(_, p)| p.name.rsplit('.').next() == Some(property));
        named.filter_map(|(index, pending)| Some((pending.owner?, index))).collect()
    }

    /// The name of the computed value at `index` of `pending`, and where it is declared.
    pub(super) fn declaration_of(&self, index: usize) -> (&str, &Span) {
        (&self.pending[index].name, &self.pending[index].span)
    }

    /// The sum of a property over all that is present.
    pub(super) fn total(&mut self, property: &str, span: &Span) -> Resolving<Term> {
        let shares = all(self.owners_of(property).into_iter().map(|(owner, index)| {
            let each = self.computed(index, span)?;
            let (name, number) = (&self.pending[index].name, each.typed.ty.expect_number().map(drop));
            let hint = format!("`{name}` is not a number for every instance");
            self.placed(span, number.map_err(|fault| fault.with_hint(hint)))?;
            let each = self.times_amounts(owner, each, span)?;
            let mut share = if self.data.variables[owner.index()].role == crate::Role::Part {
                let count = self.leaf(Expr::Variable(owner), Uses::default(), span)?;
                self.apply(Op::Multiply, vec![count, each], span)?
            } else if self.declared[owner.index()].conditional {
                let zero = self.literal(Datum::whole(0), span)?;
                self.apply(Op::Otherwise, vec![each, zero], span)?
            } else {
                each
            };
            share.uses.needed.remove(&self.subject(owner));
            share.uses.tested.clear();
            Ok(share)
        }))?;
        if shares.is_empty() && !self.spoiled.is_empty() {
            return Err(Failed);
        }
        if shares.is_empty() {
            return Err(self.reject(span, format!("no module or part has a `{property}`"), "give it to the instances"));
        }
        self.apply(Op::Add, shares, span)
    }
}
