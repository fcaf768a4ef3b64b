//! Values that are looked up in a list or a grid. Each becomes a tree of `if`s, with rules against what is not listed.

mod entries;
mod tree;

use super::{Resolver, Resolving, Term, Uses, all};
use crate::language::ast::{Lookup, Rounding, Span};
use crate::typing::types::Type;
use crate::{Body, Datum, Expr, Op, Place, RuleKind};

/// Something by which a value is looked up.
#[derive(Clone)]
struct Key {
    term: Term,
    rounding: Rounding,
    /// As it is written.
    words: String,
}

/// One row of a list, or one cell of a grid.
struct Entry {
    keys: Vec<Datum>,
    offer: Offer,
    place: Place,
}

#[derive(Clone, PartialEq)]
enum Offer {
    Value(Datum),
    OnRequest,
    NotMade,
}

impl Resolver<'_> {
    pub(super) fn lookup(&mut self, written: &Lookup) -> Resolving<Term> {
        let span = &written.name.span;
        let mut keys = all(written.keys.iter().map(|(key, rounding)| {
            let term = self.term(key)?;
            if matches!(term.typed.ty, Type::Real(_) | Type::Text(None)) {
                return Err(self.reject(
                    &key.span,
                    "a key must be exact, and no composed text",
                    "use a `curve`, or a key for each part",
                ));
            }
            if *rounding != Rounding::None && term.typed.ty.unit().is_none() {
                return Err(self.reject(
                    &key.span,
                    "only a number or a date has a next one up or down",
                    "list each value",
                ));
            }
            Ok(Key { words: self.words(&key.span), term: self.shared(term, &key.span)?, rounding: *rounding })
        }))?;
        let entries = self.entries(written, &mut keys)?;
        self.spend(entries.len() * (keys.len() + 3), span)?;
        self.check_entries(&entries, span)?;
        let mut uses = Uses::default();
        keys.iter().for_each(|key| uses.absorb(key.term.uses.clone()));
        self.exclude_gaps(written, &keys, &entries, &uses)?;

        let valued = entries.iter().filter_map(|entry| match &entry.offer {
            Offer::Value(value) => Some((&entry.keys[..], value.clone())),
            _ => None,
        });
        let value = self.typed(tree::of(&keys, valued.collect(), None), uses, span)?;
        match written.when.as_ref().map(|when| self.condition(when)).transpose()? {
            Some(when) => self.apply(Op::If, vec![when, value], span),
            None => Ok(value),
        }
    }

    fn typed(&mut self, expr: Expr, uses: Uses, span: &Span) -> Resolving<Term> {
        let typed = self.placed(span, self.scope().infer(&expr))?;
        Ok(Term { expr, typed, uses })
    }

    fn check_entries(&mut self, entries: &[Entry], span: &Span) -> Resolving<()> {
        let mut seen = rustc_hash::FxHashMap::default();
        for entry in entries {
            if let Some(first) = seen.insert(&entry.keys, entry).filter(|first| first.offer != entry.offer) {
                let keys: Vec<_> = entry.keys.iter().map(Datum::to_string).collect();
                let fault = entry.place.fault(format!("{} is listed twice, with different values", keys.join(", ")));
                return Err(self.record(fault.with_hint(format!("the other is at {}", first.place))));
            }
        }
        let mut values = entries
            .iter()
            .filter_map(|it| if let Offer::Value(value) = &it.offer { Some((value, &it.place)) } else { None });
        let Some((first, _)) = values.next() else {
            return Err(self.reject(span, "the table has no value for any choice", "check its keys"));
        };
        let kind = |value: &Datum| {
            (
                std::mem::discriminant(value),
                if let Datum::Number(it) = value { Some(it.unit.dimension()) } else { None },
            )
        };
        match values.find(|(value, _)| kind(value) != kind(first)) {
            Some((value, place)) => {
                Err(self.record(place.fault(format!("\"{value}\" is not of the same kind as \"{first}\""))))
            }
            None => Ok(()),
        }
    }

    /// The tree of values has one for every choice, so it is these rules that keep a neighbour's price from a gap.
    fn exclude_gaps(&mut self, written: &Lookup, keys: &[Key], entries: &[Entry], uses: &Uses) -> Resolving<()> {
        let (span, subject) = (&written.name.span, written.title.as_ref().unwrap_or(&written.name.value));
        let named = keys.iter().map(|key| key.words.as_str()).collect::<Vec<_>>().join(", ");
        let rules = [
            (Offer::NotMade, format!("{subject} is not listed for this {named}")),
            (Offer::OnRequest, format!("{subject} is on request for this {named}")),
        ];
        for (gap, text) in rules {
            let cases = entries.iter().map(|entry| (&entry.keys[..], Datum::Bool(entry.offer != gap)));
            let holds = tree::of(keys, cases.collect(), Some(Datum::Bool(gap != Offer::NotMade)));
            if holds != Expr::truth(true) {
                let applies = self.guard_or(written.when.as_ref(), uses, None, span)?;
                self.add_rule(text, RuleKind::Product, applies, Body::Condition(holds), span);
            }
        }
        Ok(())
    }
}
