//! What a run leaves for the next: its type marks, its history, and the choices that its model keeps.

use std::collections::BTreeMap;

use mortise_ifc_bridge::Ledger;
use mortise_model::{Datum, Origin, Performance, Target, Variant};
use rayon::prelude::*;

use crate::decide::past::{named_value, stated};
use crate::history::choices::{self, Choices, Chosen, Insertion};
use crate::history::type_marks::TypeMarks;
use crate::history::{Entry, PastProduct, kind_of};
use crate::{Decision, History, Outcome, Price, Project, Reason};

impl Project {
    /// This run as the next one should know it. Give it to that one as [`Inputs::history`](crate::Inputs::history).
    pub fn history(&self) -> History {
        let each = self.outcomes.iter().enumerate().filter_map(|(position, outcome)| {
            if outcome.causes.contains(&Reason::NotSelected) {
                return self.brief.past.entry(position).cloned();
            }
            let product = outcome.status.variant().map(|variant| past_product(variant));
            Some(Entry::new(&self.elements()[position], self.first_id(position), product))
        });
        let others = self.brief.past.unpaired().filter(|entry| !self.looks_for(entry));
        History { type_marks: self.type_marks(), elements: each.chain(others.cloned()).collect() }
    }

    /// Whether the run would have found the element of an entry, had it been in the model.
    pub(super) fn looks_for(&self, entry: &Entry) -> bool {
        let kind = kind_of(&entry.class);
        let mut classes = self.families().iter().flat_map(|family| &family.fits);
        classes.any(|class| class.eq_ignore_ascii_case(kind))
            || entry.product.as_ref().is_some_and(|it| self.families().iter().any(|family| family.name == it.family))
    }

    /// Those of the past, and one for each variant that is new.
    pub(super) fn type_marks(&self) -> TypeMarks {
        let mut marks = self.brief.past.history.type_marks.clone();
        marks.give(self.outcomes.iter().filter_map(|it| Some((&*it.class, it.status.variant()?.fingerprint()))));
        marks
    }

    pub(super) fn first_id(&self, element: usize) -> Option<String> {
        let identity = self.brief.past.entry(element)?.identity();
        (identity != self.elements()[element].global_id).then(|| identity.to_owned())
    }

    /// What the configured model is to remember.
    pub(super) fn ledger(&self, marks: &TypeMarks) -> Ledger {
        let mut all = choices::read(&self.brief.model.building().ledger());
        let selected = self.outcomes.par_iter().enumerate().filter(|(_, it)| !it.causes.contains(&Reason::NotSelected));
        let new =
            selected.map(|(at, outcome)| (outcome.global_id.clone(), self.choices(at, all.get(&outcome.global_id))));
        all.extend(new.collect::<Vec<_>>());
        choices::as_ledger(all).into_iter().chain(marks.ledger()).collect()
    }

    /// Those of this run, and the `earlier` ones that still hold.
    fn choices(&self, position: usize, earlier: Option<&Choices>) -> Choices {
        let (outcome, element) = (&self.outcomes[position], &self.elements()[position]);
        let (decision, mut choices) =
            (self.inputs().decisions.get(&outcome.global_id), earlier.cloned().unwrap_or_default());
        if let Some(variant) = outcome.status.variant() {
            choices.values.retain(|name, chosen| has(variant, name, chosen.value.as_deref()));
        }
        let families = || self.brief.fitting[position].iter().map(|at| &self.families()[*at]);
        for (name, value) in chosen_values(outcome, &self.families()[outcome.family], decision) {
            if choices.values.get(&name).is_none_or(|known| known.value != value) {
                let over =
                    stated(self.brief.model.building(), element, families(), &name).map(|(.., it)| it.to_exact());
                choices.values.insert(name, Chosen { value, over });
            }
        }
        let may_reach_model = |name: &str| {
            families().all(|family| {
                family.lookup_qualified(name).ok().is_none_or(|id| family.is_for_the_model(family.variable(id)))
            })
        };
        choices.values.retain(|name, _| may_reach_model(name));
        let supplier = outcome.status.variant().map(|variant| &variant.family().name);
        choices.family.take_if(|earlier| supplier.is_some_and(|name| name != earlier));
        choices.family = decision.and_then(|it| it.family.clone()).or(choices.family);
        choices.by_others = decision.filter(|it| it.excluded).map(|it| it.by_others);
        choices.reverse = decision.and_then(|it| it.reversed).or(choices.reverse);
        choices.resize_opening = decision.and_then(|it| it.resizes_opening).or(choices.resize_opening);
        choices.insert = decision.and_then(|it| it.insertion.as_ref().map(Insertion::of)).or(choices.insert);
        choices.first_id = self.first_id(position).or(choices.first_id);
        choices
    }
}

pub(super) fn past_product(variant: &Variant) -> PastProduct {
    PastProduct {
        family: variant.family().name.clone(),
        article: variant.article().to_owned(),
        fingerprint: variant.fingerprint().to_owned(),
        price: Price::of(variant).map(|price| (price.cents, price.currency)),
        values: variant
            .values_for_the_model()
            .filter_map(|(name, value)| Some((name.to_owned(), value?.to_exact())))
            .collect(),
    }
}

/// Whether a variant has a value. A name that is not one of its variables, such as a property's, cannot be judged.
fn has(variant: &Variant, name: &str, value: Option<&str>) -> bool {
    let family = variant.family();
    let Ok(id) = family.lookup_qualified(name) else { return true };
    let spelt = crate::decide::settings::spelt(family.variable(id), value.map(Datum::text).as_ref());
    family.variable(id).choose(Some(&spelt)).ok().is_none_or(|value| value == variant.assignment()[id.index()])
}

/// Those of a decision, a schedule or a setting. Lists and specifications are rules, and are given to each run.
fn chosen_values(
    outcome: &Outcome,
    family: &mortise_model::Family,
    decision: Option<&Decision>,
) -> BTreeMap<String, Option<String>> {
    let is_chosen = |origin: &Origin| matches!(origin, Origin::Schedule { .. } | Origin::Setting(_));
    let (variant, mut values) = (outcome.status.variant(), BTreeMap::new());
    for asked in outcome.requirements.requirements.iter().filter(|asked| is_chosen(&asked.provenance)) {
        let name = &family.variable(asked.variable).name;
        let value = variant.map_or_else(|| named_value(asked), |variant| variant.get(name));
        values.extend(value.map(|value| (name.clone(), Some(value.to_exact()))));
    }
    for condition in outcome.requirements.conditions.iter().filter(|condition| is_chosen(&condition.provenance)) {
        match condition.absent() {
            Some(id) => drop(values.insert(family.variable(id).name.clone(), None)),
            // It may be how a family without a variable for a rating was asked for one.
            None => values.extend(variant.into_iter().flat_map(|variant| ratings(variant))),
        }
    }
    values.extend(
        decision
            .iter()
            .flat_map(|it| &it.values)
            .map(|(name, value)| (name.clone(), value.as_ref().map(Datum::to_exact))),
    );
    values
}

/// Those that a variant provides, and for which its family has no variable.
fn ratings(variant: &Variant) -> impl Iterator<Item = (String, Option<String>)> {
    variant.provided().iter().filter_map(|(target, value)| {
        let Target::Property { set, name } = target else { return None };
        let performance = Performance::at(name).filter(|it| !it.asks_nothing(value))?;
        let is_read = variant.family().variables.iter().any(|it| it.performance() == Some(performance));
        (!is_read).then(|| (format!("{set}.{name}"), Some(value.to_exact())))
    })
}
