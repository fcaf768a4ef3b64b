//! Holds a run against the last one.

use mortise_model::{Datum, Variant};

use crate::decide::second_run::is_recorded_as;
use crate::history::type_marks::TypeMarks;
use crate::history::{Entry, PastProduct};
use crate::{Basis, ChangedValue, Difference, DifferenceKind, Outcome, Price, Project, Reason, Revision, Supplied};

impl Project {
    /// `None` if no last run is known.
    pub(super) fn revision(&self, marks: &TypeMarks) -> Option<Revision> {
        let past = Some(&self.brief.past).filter(|past| past.is_known)?;
        let selected = self.outcomes.iter().enumerate().filter(|(_, it)| !it.causes.contains(&Reason::NotSelected));
        let present = selected.filter_map(|(position, outcome)| self.difference(position, outcome, marks));
        let gone = past.unpaired().filter(|entry| self.looks_for(entry)).map(|entry| Difference {
            kind: DifferenceKind::Gone,
            element: None,
            global_id: entry.global_id.clone(),
            label: entry.mark.clone().or(entry.name.clone()).unwrap_or_else(|| entry.global_id.clone()),
            was: entry.product.as_ref().map(|product| self.supplied(product, marks)),
            now: None,
            asked: Vec::new(),
            remarks: Vec::new(),
        });
        Some(Revision { differences: present.chain(gone).collect() })
    }

    fn difference(&self, position: usize, outcome: &Outcome, marks: &TypeMarks) -> Option<Difference> {
        let (entry, variant) = (self.brief.past.entry(position), outcome.status.variant());
        // The model itself does not tell whether an element without a product was there before.
        if variant.is_none() && self.brief.past.is_in_model {
            return None;
        }
        let product = entry.and_then(|entry| entry.product.as_ref());
        let (asked, remarks) = entry.map(|entry| self.causes(entry, outcome)).unwrap_or_default();
        if entry.is_some() && asked.is_empty() && remarks.is_empty() {
            return None;
        }
        Some(Difference {
            kind: if entry.is_some() { DifferenceKind::Changed } else { DifferenceKind::New },
            element: Some(position),
            global_id: outcome.global_id.clone(),
            label: outcome.label().to_owned(),
            was: product.map(|product| self.supplied(product, marks)),
            now: variant.map(|variant| Supplied {
                type_mark: marks.of(variant.fingerprint()).map(str::to_owned),
                article: variant.article().to_owned(),
                price: Price::of(variant),
            }),
            asked,
            remarks,
        })
    }

    fn supplied(&self, product: &PastProduct, marks: &TypeMarks) -> Supplied {
        let recorded = product.price.clone().map(|(cents, currency)| Price { cents, currency });
        Supplied {
            type_mark: marks.of(&product.fingerprint).map(str::to_owned),
            article: product.article.clone(),
            price: recorded.or_else(|| Price::of(&self.rebuilt(product)?)),
        }
    }

    /// The same product in its family as that is now.
    fn rebuilt(&self, product: &PastProduct) -> Option<Variant> {
        let family = self.families().iter().find(|family| family.name == product.family)?;
        let each = family
            .variables
            .iter()
            .map(|it| it.choose(product.values.get(&it.name).map(|it| Datum::text(it)).as_ref()).ok());
        family.check(&each.collect::<Option<Vec<_>>>()?).ok()
    }

    /// The changes in what is asked, and the other causes. Both are empty if nothing differs.
    fn causes(&self, entry: &Entry, outcome: &Outcome) -> (Vec<(ChangedValue, String)>, Vec<String>) {
        let (mut asked, mut remarks) = (Vec::new(), Vec::new());
        match (&entry.product, outcome.status.variant()) {
            (None, None) => {}
            (None, Some(_)) => remarks.push("it had no product".to_owned()),
            (Some(_), None) if outcome.is_by_others() => remarks.push("it is now supplied by others".to_owned()),
            (Some(_), None) => remarks.push(format!("it has no product now: {}", outcome.reasons.join("; "))),
            (Some(was), Some(now)) if was.fingerprint == now.fingerprint() => {
                let price = Price::of(now).map(|price| (price.cents, price.currency));
                remarks.extend((was.price.is_some() && was.price != price).then(|| "its price has changed".to_owned()));
            }
            (Some(was), Some(now)) if was.family == now.family().name => {
                let (direct, following): (Vec<_>, Vec<_>) =
                    changed_values(was, now, outcome).partition(|it| it.1.is_some());
                asked.extend(direct.into_iter().filter_map(|(change, origin)| Some((change, origin?))));
                if asked.is_empty() {
                    remarks.extend(outcome.change.iter().flat_map(|change| change.reasons.clone()));
                    remarks.extend(unasked(&Vec::from_iter(following.into_iter().map(|it| it.0.to_string())), outcome));
                }
                remarks.extend(
                    (asked.is_empty() && remarks.is_empty()).then(|| format!("family {} has changed", was.family)),
                );
            }
            (Some(was), Some(now)) => {
                let old = outcome.offers.iter().find(|offer| self.families()[offer.family].name == was.family);
                let cause = match old {
                    Some(offer) if offer.variant.is_some() => "whose offer is no longer the best".to_owned(),
                    Some(offer) => format!("which has no offer: {}", offer.reasons().join("; ")),
                    None => "which is not on offer".to_owned(),
                };
                remarks.push(format!("family {} replaces {}, {cause}", now.family().name, was.family));
            }
        }
        if let Some((was, now)) = entry.mark.as_ref().zip(outcome.mark.as_ref()).filter(|(was, now)| was != now) {
            asked.push((
                ChangedValue { name: "mark".into(), from: Some(was.clone()), to: Some(now.clone()) },
                "the model".to_owned(),
            ));
        }
        (asked, remarks)
    }
}

/// The cause of changes to values that nothing asks for by name.
fn unasked(changes: &[String], outcome: &Outcome) -> Option<String> {
    let mut origins: Vec<_> = outcome.requirements.conditions.iter().map(|it| it.origin.as_str()).collect();
    origins.dedup();
    let under = if origins.is_empty() { String::new() } else { format!(" under {}", origins.join(" and ")) };
    (!changes.is_empty()).then(|| format!("the best product{under} now has {}", changes.join(", ")))
}

/// Each with its origin, unless it only follows from others.
fn changed_values<'a>(
    was: &'a PastProduct,
    now: &'a Variant,
    outcome: &'a Outcome,
) -> impl Iterator<Item = (ChangedValue, Option<String>)> + 'a {
    let recorded = now.family().variable_ids().filter(|id| now.family().is_for_the_model(now.family().variable(*id)));
    recorded.zip(now.values_for_the_model()).filter_map(|(id, (name, value))| {
        let old = was.values.get(name);
        if value.as_ref().zip(old).map_or(value.is_none() && old.is_none(), |(value, old)| is_recorded_as(value, old)) {
            return None;
        }
        // A limit that the old value meets too is not why that has changed.
        let had = now.family().variable(id).choose(old.map(|it| Datum::text(it)).as_ref()).ok().flatten();
        let mut limits = outcome.requirements.requirements.iter().filter(|asked| asked.variable == id).peekable();
        let is_still_met =
            limits.peek().is_some() && had.is_some_and(|had| limits.all(|it| it.values(now.family()).contains(had)));
        let is_cause = !is_still_met && matches!(outcome.basis(id), Some(Basis::Asked | Basis::Default));
        let origin = outcome.origin(id).filter(|_| is_cause);
        Some((ChangedValue { name: name.to_owned(), from: old.cloned(), to: value.map(|it| it.to_string()) }, origin))
    })
}
