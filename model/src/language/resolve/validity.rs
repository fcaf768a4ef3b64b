//! The properties `validFrom` and `validTo`, which say when something can be ordered.

use super::{Resolver, Resolving};
use crate::value::date;
use crate::{Body, Datum, Expr, Op, Purpose, Rule, RuleKind, Unit, VarId};

/// The names of the properties, each with whether it is the first day or the last.
const ENDS: [(&str, bool); 5] =
    [("validFrom", true), ("gültigAb", true), ("validTo", false), ("validUntil", false), ("gültigBis", false)];

impl Resolver<'_> {
    /// What such a property is where it is left empty.
    pub(super) fn open_end(&self, property: &str) -> Option<Datum> {
        let (_, is_first) = ENDS.iter().find(|(name, _)| *name == property).filter(|_| self.sources.has_dates)?;
        Some(Datum::Number(date::quantity(if *is_first { date::EARLIEST } else { date::LATEST })))
    }

    pub(super) fn add_validity_rules(&mut self) {
        for (name, is_first) in ENDS.into_iter().filter(|_| self.sources.has_dates) {
            for (owner, index) in self.owners_of(name) {
                let _recorded = self.add_validity_rule(owner, index, is_first);
            }
        }
    }

    /// A family that has a rule of its own on the property gets none.
    fn add_validity_rule(&mut self, owner: VarId, index: usize, is_first: bool) -> Resolving<()> {
        let (name, span) = self.declaration_of(index);
        let (name, span) = (name.to_owned(), span.clone());
        let end = self.computed(index, &span)?;
        let used = self.data.reach(self.data.rules.iter().flat_map(Rule::expressions)).definitions;
        if matches!(end.expr, Expr::Definition(id) if used.contains(&id)) {
            return Ok(());
        }
        let is_date = |id: &VarId| {
            let variable = &self.data.variables[id.index()];
            variable.purpose == Purpose::Order && variable.domain.unit().is_some_and(Unit::is_date)
        };
        let [date] = (0..self.declared.len()).map(VarId::at).filter(is_date).collect::<Vec<_>>()[..] else {
            let hint = format!("declare one `order NAME : date ...`, or write a rule on `{name}`");
            return Err(self.reject(&span, format!("it is not known which date `{name}` is about"), hint));
        };
        let day = self.leaf(Expr::Variable(date), self.use_of(date), &span)?;
        let holds = self.apply(Op::LessOrEqual, if is_first { vec![end, day] } else { vec![day, end] }, &span)?;
        let applies = self.guard(&holds.uses, None, &span)?;
        let [owner, date] = [owner, date].map(|id| &self.data.variables[id.index()].name);
        let text = format!("The {owner} must {} be on sale on the {date}", if is_first { "already" } else { "still" });
        self.add_rule(text, RuleKind::Product, applies, Body::Condition(holds.expr), &span);
        Ok(())
    }
}
