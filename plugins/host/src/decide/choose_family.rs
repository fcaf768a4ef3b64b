//! Which of several families' offers an element gets.

use std::cmp::Ordering;

use mortise_model::{ElementFact, Family, Goal, Origin, Source, Variant};

use crate::Issue;
use crate::decide::merge_requirements::Inquiry;
use crate::decide::solve_distinct::Answer;

/// The offer that an element gets.
#[derive(Default)]
pub(crate) struct Winner {
    /// Among the element's inquiries.
    pub(crate) position: usize,
    pub(crate) notes: Vec<String>,
    pub(crate) issues: Vec<Issue>,
}

struct Bid<'a> {
    position: usize,
    variant: &'a Variant,
    overlooked: Vec<&'a Source>,
    is_earlier_family: bool,
}

/// `None` if no family has an offer.
///
/// A family that overlooks a size would often be the cheapest, so overlooking fewer comes first. Then
/// come the family of the element's earlier product, the objectives as far as they measure the same thing, and the
/// order of the families.
pub(crate) fn winner(families: &[Family], inquiries: &[Inquiry], answers: &[Answer]) -> Option<Winner> {
    let mut bids = inquiries.iter().zip(answers).enumerate().filter_map(|(position, (inquiry, answer))| {
        Some(Bid {
            position,
            variant: answer.variant()?,
            overlooked: overlooked(families, inquiry.family, inquiries),
            is_earlier_family: !inquiry.earlier.is_empty(),
        })
    });
    let mut best = bids.next()?;
    let mut notes = Vec::new();
    let standing = |bid: &Bid| (bid.overlooked.len(), !bid.is_earlier_family);
    for other in bids {
        let order = match standing(&other).cmp(&standing(&best)) {
            Ordering::Equal => compare(other.variant, best.variant),
            order => Some(order),
        };
        match order {
            Some(Ordering::Less) => best = other,
            Some(_) => {}
            None => {
                let name = &other.variant.family().name;
                notes.push(format!("the offer of family {name} has no objective in common with this one"));
            }
        }
    }
    let unverified =
        |source: &Source| Issue::Unverified { family: best.variant.family().name.clone(), source: source.clone() };
    let issues = best.overlooked.iter().copied().map(unverified).chain(inquiries[best.position].issues.iter().cloned());
    Some(Winner { position: best.position, notes, issues: issues.collect() })
}

/// The sizes that other families read and this one does not, and likewise a way of opening that they have refused.
fn overlooked<'a>(families: &'a [Family], own: usize, inquiries: &'a [Inquiry]) -> Vec<&'a Source> {
    let reads = |source: &Source| families[own].variables.iter().any(|variable| variable.sources().contains(source));
    let mut sources = Vec::new();
    for inquiry in inquiries.iter().filter(|inquiry| inquiry.family != own) {
        let sizes = inquiry.list.requirements.iter().filter_map(|asked| match &asked.provenance {
            Origin::Model(size @ Source::Element(ElementFact::Width | ElementFact::Height)) => Some(size),
            _ => None,
        });
        let refused = inquiry.problems.iter().filter_map(|problem| problem.variable);
        let refused = refused.flat_map(|id| families[inquiry.family].variable(id).sources());
        for source in sizes.chain(refused.filter(|source| **source == Source::Element(ElementFact::Operation))) {
            if !reads(source) && !sources.contains(&source) {
                sources.push(source);
            }
        }
    }
    sources
}

/// Less is better. `None` if they have no objective in common.
fn compare(a: &Variant, b: &Variant) -> Option<Ordering> {
    let orders = a.scores().iter().filter_map(|a| {
        let mut same = b
            .scores()
            .iter()
            .filter(|b| a.goal == b.goal && (a.name == b.name || a.value.unit.dimension().currency().is_some()));
        let order = a.value.number.cmp(&same.find_map(|b| b.value.to(&a.value.unit))?);
        Some(if a.goal == Goal::Minimize { order } else { order.reverse() })
    });
    orders.reduce(Ordering::then)
}
