//! The quantities and the part numbers of a bill.

use super::{Resolver, Resolving, Term};
use crate::language::ast::{Item, ItemKind, Span};
use crate::typing::validate::shown_in;
use crate::{Amount, Datum, Op, Role, Unit, VarId};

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
            amount.uses.needed.clear();
            share = self.apply(Op::Multiply, vec![share, amount], span)?;
        }
        Ok(share)
    }

    pub(super) fn set_number_property(&mut self, items: &[Item]) {
        for item in items {
            let ItemKind::NumberedBy(name) = &item.value else { continue };
            if self.owners_of(&name.value).is_empty() && self.spoiled.is_empty() {
                let message = format!("no instance or component has a `{}`", name.value);
                self.reject(&name.span, message, "name the property that holds the part numbers");
            } else if self.data.number_property.replace(name.value.clone()).is_some() {
                self.declared_twice("numbered by", &item.span);
            }
        }
    }
}
