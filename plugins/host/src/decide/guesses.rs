//! What had to be assumed about an element, since neither the model nor the user says it.

use mortise_ifc_bridge::Fitting;
use mortise_model::{Datum, ElementFact, Origin, RequirementList, Source, ValueId, VarId, Variant};

use crate::Guess;
use crate::decide::solve_distinct::Solved;

/// The guesses, and a note if the choice of a double door's active leaf is among them.
pub(crate) fn guesses(fitting: &Fitting<'_>, asked: &RequirementList, solved: &Solved) -> (Vec<Guess>, Option<String>) {
    let (variant, family) = (fitting.variant, fitting.variant.family());
    let reader =
        |fact| family.variable_ids().find(|id| family.variable(*id).sources().contains(&Source::Element(fact)));
    let open = |fact| reader(fact).filter(|id| asked.requirements.iter().all(|asked| asked.variable != *id));
    let has_choice = |id: VarId| family.variable(id).domain.size() > 1;
    let is_from_model =
        |side| asked.requirements.iter().any(|it| it.provenance == Origin::Model(Source::Element(side)));
    let is_door = fitting.element.class.starts_with("IfcDoor");

    let has_open_hand =
        open(ElementFact::Hand).is_some_and(|id| solved.matters(variant, id, || changes_product(variant, id)));
    let has_two_leaves = is_door && is_double(variant, reader(ElementFact::Leaves));
    // A drawing that shows the side also shows that the door swings.
    let has_open_operation = is_door && fitting.assumes_side() && open(ElementFact::Operation).is_some_and(has_choice);
    let has_sides = !variant.solids().is_empty() || !variant.symbol().is_empty();
    let all = [
        (Guess::Hand, has_open_hand && !has_two_leaves),
        (Guess::Side, fitting.assumes_side() && has_sides),
        (Guess::Action, has_open_operation || open(ElementFact::Action).is_some_and(has_choice)),
        (
            Guess::Size,
            fitting.assumes_size() && [ElementFact::Width, ElementFact::Height].into_iter().any(is_from_model),
        ),
    ];
    let note = (has_open_hand && has_two_leaves)
        .then(|| "the model does not say which leaf is the active one, so the family has chosen".into());
    (all.into_iter().filter(|(_, is_guessed)| *is_guessed).map(|(guess, _)| guess).collect(), note)
}

fn is_double(variant: &Variant, leaves: Option<VarId>) -> bool {
    let says_so = variant
        .provided()
        .iter()
        .any(|(_, value)| matches!(value, Datum::Text(text) if text.starts_with("DOUBLE_DOOR")));
    says_so || leaves.is_some_and(|id| variant.get(&variant.family().variable(id).name) == Some(Datum::whole(2)))
}

/// Whether another value of a variable would be another product. A fixed window is the same for either hand.
fn changes_product(variant: &Variant, id: VarId) -> bool {
    const MOST_TRIED: u32 = 4;
    (0..variant.family().variable(id).domain.size().min(MOST_TRIED)).any(|value| {
        let mut assignment = variant.assignment().to_vec();
        assignment[id.index()] = Some(ValueId(value));
        variant.family().check(&assignment).ok().is_none_or(|other| {
            let has_other_article = variant.family().article.is_some() && other.article() != variant.article();
            has_other_article || other.solids() != variant.solids() || other.provided() != variant.provided()
        })
    })
}
