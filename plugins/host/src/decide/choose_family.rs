//! Which of several families' offers an element gets.

use std::cmp::Ordering;

use mortise_model::{ElementFact, Expr, Family, Goal, RequirementList, Source, Variant};

use crate::decide::merge_requirements::Inquiry;
use crate::decide::solve_distinct::Answer;

/// One family's answer to an element.
pub(crate) struct Bid<'a> {
    family: &'a Family,
    list: &'a RequirementList,
    variant: Option<&'a Variant>,
    is_earlier: bool,
}

pub(crate) fn bids<'a>(families: &'a [Family], inquiries: &'a [Inquiry], answers: &'a [Answer]) -> Vec<Bid<'a>> {
    let bid = |(inquiry, answer): (&'a Inquiry, &'a Answer)| Bid {
        family: &families[inquiry.family],
        list: &inquiry.list,
        variant: answer.variant(),
        is_earlier: !inquiry.earlier.is_empty(),
    };
    inquiries.iter().zip(answers).map(bid).collect()
}

/// The position of the best bid that has a variant, and what the architect should know about that choice.
///
/// A family that overlooks a stated requirement would often be the cheapest, so overlooking fewer comes first. Then
/// come the family of the element's earlier product, the objectives as far as they measure the same thing, and the
/// order of the families.
pub(crate) fn best_bid(bids: &[Bid]) -> Option<(usize, Vec<String>)> {
    let mut offers =
        bids.iter().enumerate().filter_map(|(at, bid)| Some((at, overlooked(bid.family, bids), bid.variant?)));
    let (mut best, mut notes) = (offers.next()?, Vec::new());
    for other in offers {
        let order = match (other.1.len(), !bids[other.0].is_earlier).cmp(&(best.1.len(), !bids[best.0].is_earlier)) {
            Ordering::Equal => compare(other.2, best.2),
            order => Some(order),
        };
        match order {
            Some(Ordering::Less) => best = other,
            Some(_) => {}
            None => notes.push(format!(
                "the offer of family {} has no objective in common with this one",
                other.2.family().name
            )),
        }
    }
    notes.extend(best.1.iter().map(|source| format!("family {} takes no account of {source}", best.2.family().name)));
    Some((best.0, notes))
}

/// The sizes and properties from which other families read more than their default, and which `family` does not read.
fn overlooked<'a>(family: &Family, bids: &[Bid<'a>]) -> Vec<&'a Source> {
    let reads = |source: &Source| family.variables.iter().any(|variable| variable.sources().contains(source));
    let mut sources = Vec::new();
    for (other, asked) in bids
        .iter()
        .filter(|_| bids.len() > 1)
        .flat_map(|bid| bid.list.requirements.iter().map(|asked| (bid.family, asked)))
    {
        let variable = other.variable(asked.variable);
        let default =
            if let Some(Expr::Literal(default)) = &variable.default { variable.domain.find(default) } else { None };
        let source = variable.sources().iter().find(|source| {
            matches!(source, Source::Property { .. } | Source::Element(ElementFact::Width | ElementFact::Height))
                && source.to_string() == asked.origin
        });
        let matters = default.is_none_or(|default| !asked.values(other).contains(default));
        sources.extend(source.filter(|source| matters && !reads(source) && !sources.contains(source)));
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
