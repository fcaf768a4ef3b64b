//! The quantities and the part numbers of a bill.

use super::{Resolver, Resolving, Term};
use crate::language::ast::{ExprKind, Item, ItemKind, Span};
use crate::typing::validate::shown_in;
use crate::{Amount, Datum, Dimension, Op, Role, Unit, VarId};

impl Resolver<'_> {
    pub(super) fn add_amounts(&mut self) {
        for owner in (0..self.declared.len()).map(VarId::at) {
            if let Some(Ok(term)) = self.amount(owner) {
                let unit = term.typed.ty.unit().cloned().unwrap_or(Unit::NONE);
                self.data.amounts.push(Amount { owner, value: term.expr, unit });
            }
        }
    }

    /// The quantity of a module or part, if it states one.
    fn amount(&mut self, owner: VarId) -> Option<Resolving<Term>> {
        let written = self.declared[owner.index()].amount?;
        let span = &written.value.span;
        let term = match self.amounts.insert(owner, None) {
            Some(Some(term)) => term,
            Some(None) => {
                Err(self.reject(span, "this quantity is computed from itself", "leave its own total out of it"))
            }
            None => self.term(&written.value).and_then(|term| {
                self.placed(span, term.typed.ty.expect_number().map(drop))?;
                Ok(Term { typed: self.placed(span, shown_in(term.typed, written.unit.as_ref()))?, ..term })
            }),
        };
        self.amounts.insert(owner, Some(term.clone()));
        Some(term)
    }

    /// A property of one piece or one metre of `owner`, times its quantity and those of the modules around it.
    pub(super) fn times_amounts(&mut self, owner: VarId, mut share: Term, span: &Span) -> Resolving<Term> {
        let around: Vec<_> = std::iter::successors(Some(owner), |id| self.declared[id.index()].parent).collect();
        for id in around {
            let Some(mut amount) = self.amount(id).transpose()? else { continue };
            // A part without pieces counts for nothing, even where its quantity has no value.
            if self.data.variables[owner.index()].role == Role::Part && !amount.uses.needed.is_empty() {
                let zero = self.literal(Datum::whole(0), span)?;
                amount = self.apply(Op::Otherwise, vec![amount, zero], span)?;
            }
            let is_for_a_piece = share.typed.ty.unit().is_some_and(|unit| unit.dimension().currency().is_some());
            if let Some(unit) =
                amount.typed.ty.unit().filter(|unit| is_for_a_piece && unit.dimension() != Dimension::NONE)
            {
                let message = format!(
                    "`{}` is measured in {unit}, but has a price for a piece",
                    self.data.variables[id.index()].name
                );
                return Err(self.reject(span, message, format!("give it one for each {unit}")));
            }
            amount.uses.needed.clear();
            share = self.apply(Op::Multiply, vec![share, amount], span)?;
        }
        Ok(share)
    }

    pub(super) fn set_number_property(&mut self, items: &[Item]) {
        for item in items {
            let ItemKind::NumberedBy(name) = &item.value else { continue };
            self.refuse_computed_numbers(items, &name.value);
            if self.owners_of(&name.value).is_empty() && self.spoiled.is_empty() {
                let message = format!("no instance or component has a `{}`", name.value);
                self.reject(&name.span, message, "name the property that holds the part numbers");
            } else if self.data.number_property.replace(name.value.clone()).is_some() {
                self.declared_twice("numbered by", &item.span);
            }
        }
    }

    /// Without quotes, `500-0200` would be 300, and `0042` would lose its zeros.
    fn refuse_computed_numbers(&mut self, items: &[Item], property: &str) {
        for item in items {
            match &item.value {
                ItemKind::Module(module) => self.refuse_computed_numbers(&module.items, property),
                ItemKind::Instance(record) | ItemKind::Component(record) => {
                    for (_, value) in record.properties.iter().filter(|(name, _)| name.value == property) {
                        if matches!(
                            value.value,
                            ExprKind::Literal(Datum::Number(_)) | ExprKind::Apply(Op::Add | Op::Divide, _)
                        ) {
                            self.reject(&value.span, "a part number is text", "put it in quotes");
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
