//! Finds the values that one item can take with nothing else changing.
//!
//! A real parameter gets an interval paving. A discrete variable gets backbone probing on its exact rules, and the
//! checker then tries each value that is left against its rules on real numbers.

use mortise_model::{Item, Number, ValueId, ValueSet};

use super::Redesign;
use super::scope::slots;
use crate::probing::probe::Prober;
use crate::{Budget, Error, Options};

/// The values that break none of an item's own rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Admissible {
    /// For a variable, exactly these.
    Values(Options),
    /// For a parameter, none outside these intervals of its unit. They ascend, and are rounded outward.
    Intervals(Vec<(Number, Number)>),
}

impl Redesign {
    /// The admissible range of an item.
    ///
    /// # Errors
    /// If the budget is spent first, or the family's numbers are too large.
    pub fn range(&self, item: Item, budget: &Budget) -> Result<Admissible, Error> {
        let family = self.design.family();
        let rules = self.map.rules(item);
        let (exact, real): (Vec<_>, Vec<_>) =
            rules.iter().partition(|id| family.is_exact(family.rule(**id).expressions()));
        let mut on_reals = self.design.excerpt(&real, &[item])?;
        let inner = on_reals.inner(item).unwrap_or(item);
        let on_exact = self.design.excerpt(&exact, &[item])?;
        let id = match on_exact.inner(item).zip(Some(inner)) {
            Some((Item::Variable(id), _)) => id,
            Some((_, Item::Parameter(id))) => {
                return crate::real::admissible(&on_reals.design, id, budget).map(Admissible::Intervals);
            }
            _ => unreachable!("an excerpt has the items that were asked for"),
        };
        let within = slots(&on_exact.design, |it| it == Item::Variable(id));
        let variable = on_exact.design.family().variable(id);
        let valid = Prober::new(on_exact.design.family(), within.clone())?.domains(&[], &within, budget)?;
        let valid = valid.map(|mut all| all.swap_remove(id.index())).unwrap_or_default();
        let mut refused = Vec::<ValueId>::new();
        if !real.is_empty() {
            for slot in valid.iter() {
                budget.check()?;
                on_reals.design.set(inner, variable.domain.value(slot).as_ref())?;
                if !on_reals.design.broken_rules()?.is_empty() {
                    refused.push(slot);
                }
            }
        }
        Ok(Admissible::Values(Options::of(variable, &valid.without(&ValueSet::from_iter(refused)))))
    }
}
