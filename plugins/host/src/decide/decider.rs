//! Decides what becomes of each element.

use std::sync::{Arc, LazyLock};

use mortise_model::{Datum, Diagnostic, ElementFact, Unit, Variant};
use rayon::prelude::*;

use crate::decide::brief::Brief;
use crate::decide::choose_family::winner;
use crate::decide::guesses::guesses;
use crate::decide::merge_requirements::Inquiry;
use crate::decide::ratings::fallen;
use crate::decide::second_run::{change, lowered};
use crate::decide::shared_values::Agreement;
use crate::decide::shortfalls::{shortfalls, unstated, unverified};
use crate::decide::solve_distinct::{Answer, Solver};
use crate::run::reason::lines_of;
use crate::{Decision, Decisions, Failure, Guess, Issue, Offer, Outcome, Reason, Status};

pub(crate) struct Decider<'a> {
    pub(crate) brief: &'a Brief,
    pub(crate) decisions: &'a Decisions,
    pub(crate) agreement: &'a Agreement,
    pub(crate) solver: Solver<'a>,
}

impl Decider<'_> {
    /// Of the elements at these positions.
    pub(crate) fn outcomes(&self, elements: &[usize]) -> Result<Vec<Arc<Outcome>>, Failure> {
        let asked = elements.par_iter().map(|element| {
            self.solver.check_budget()?;
            Ok(self.inquiries(*element)?)
        });
        let asked = asked.collect::<Result<Vec<_>, Failure>>()?;
        self.brief.model.building().check()?;
        let answers = self.solver.answer_each(&asked)?;
        let each = elements.par_iter().zip(asked).zip(answers);
        each.map(|((element, inquiries), answers)| self.outcome(*element, inquiries, &answers).map(Arc::new)).collect()
    }

    fn decision(&self, element: usize) -> Option<&Decision> {
        self.decisions.get(&self.brief.elements[element].global_id)
    }

    fn inquiries(&self, element: usize) -> Result<Vec<Inquiry>, Diagnostic> {
        let mut inquiries = self.brief.inquiries(element, self.decision(element));
        inquiries.iter_mut().try_for_each(|inquiry| self.agreement.bind(self.brief, element, inquiry, None))?;
        Ok(inquiries)
    }

    fn outcome(&self, position: usize, mut inquiries: Vec<Inquiry>, answers: &[Answer]) -> Result<Outcome, Failure> {
        let element = &self.brief.elements[position];
        let mut outcome = Outcome {
            name: element.name.clone(),
            mark: element.mark.clone(),
            storey: element.storey.clone(),
            width_mm: element.width_mm,
            height_mm: element.height_mm,
            family: self.brief.fitting[position][0],
            ..Outcome::new(element.global_id.clone(), element.class.to_owned(), Status::Unselected)
        };
        if let Some(reason) = self.brief.left_alone(position, self.decision(position)) {
            // Whoever supplies it must still meet them.
            if reason == Reason::ByOthers {
                outcome.requirements = self.brief.inquiry(position, outcome.family, self.decision(position)).list;
            }
            return Ok(Outcome { reasons: reason.lines(), causes: vec![reason], ..outcome });
        }

        let winner = winner(&self.brief.families, &inquiries, answers).unwrap_or_default();
        let won = &inquiries[winner.position];
        outcome.notes = [&element.notes[..], &won.notes, &winner.notes].concat();
        let obstacle = self.brief.model.building().obstacle(element);
        for (inquiry, answer) in inquiries.iter().zip(answers).filter(|_| obstacle.is_none()) {
            let variant = if let Answer::Offer { variant, .. } = answer { Some(Arc::clone(variant)) } else { None };
            outcome.offers.push(Offer {
                family: inquiry.family,
                variant,
                causes: self.solver.reasons(inquiry, answer)?,
            });
        }
        match (obstacle, &answers[winner.position]) {
            (Some(obstacle), _) => {
                outcome.status = Status::Skipped;
                outcome.causes.push(Reason::Obstacle(obstacle));
            }
            (None, Answer::Offer { variant, optimal }) => {
                let is_in_doubt = self.agreement.is_unproved(position) || !answers.iter().all(Answer::is_proved);
                let weakened = won.clashes.iter().filter(|clash| clash.weakens).cloned().map(Issue::Overruled);
                outcome.issues =
                    winner.issues.into_iter().chain(weakened).chain(shortfalls(&won.list, variant)).collect();
                outcome.issues.extend(unstated(&won.list, variant, element.class));
                outcome.issues.extend(unverified(&won.unread, variant));
                if self.brief.earlier[position].as_ref().is_some_and(|earlier| earlier.family != variant.family().name)
                {
                    outcome.issues.extend(lowered(self.brief.model.building(), element, variant)?);
                }
                let was = self.brief.past.entry(position).and_then(|entry| entry.product.as_ref());
                // A product that the model itself has is kept unless something rules it out.
                let is_afresh = self.brief.options.afresh || self.decision(position).is_some_and(|it| it.afresh);
                let is_chosen_anew = self.brief.earlier[position]
                    .as_ref()
                    .is_none_or(|it| is_afresh && it.family == variant.family().name);
                if let Some(was) = was.filter(|_| is_chosen_anew) {
                    outcome.issues.extend(fallen(was, (variant, &won.list), element.class, &self.brief.families));
                }
                self.place(position, won, variant, &mut outcome);
                outcome.notes.extend(outcome.issues.iter().map(Issue::to_string));
                outcome.accept(variant, *optimal && !is_in_doubt);
                // The architect should know why a rival has made no offer.
                for rival in &inquiries {
                    let name = &self.brief.families[rival.family].name;
                    let problems = rival.problems.iter().filter(|it| !it.is_meant);
                    outcome
                        .notes
                        .extend(problems.map(|it| format!("the rival {name} has made no offer: {}", it.words)));
                }
            }
            (None, _) => (outcome.status, outcome.causes) = self.refusal(position, &outcome.offers, answers),
        }
        if outcome.status == Status::Unmet && self.decision(position).is_some() {
            outcome.notes.extend(self.opposing_decisions(position));
        }
        outcome.reasons = lines_of(&outcome.causes, inquiries.len() > 1);

        if let Some(earlier) = &self.brief.earlier[position] {
            let now = outcome.status.variant().map(|variant| &**variant);
            outcome.change = Some(change(earlier, &inquiries, now, &self.solver)?);
            if now.is_none() {
                outcome.notes.push(format!("it still has its earlier product, {}", earlier.article));
            }
        }
        let Inquiry { family, list, clashes, .. } = inquiries.swap_remove(winner.position);
        outcome.clashes = clashes.iter().map(ToString::to_string).collect();
        Ok(Outcome { family, requirements: list, overruled: clashes, ..outcome })
    }

    /// Adds the product's own size, and what is open about how it stands.
    fn place(&self, position: usize, inquiry: &Inquiry, variant: &Variant, outcome: &mut Outcome) {
        let (building, fitting) = (self.brief.model.building(), self.brief.place(position, variant, self.decisions));
        let [width, height] = fitting.size_mm();
        outcome.width_mm = width.or_else(|| millimetres(variant, ElementFact::Width)).or(outcome.width_mm);
        outcome.height_mm = height.or_else(|| millimetres(variant, ElementFact::Height)).or(outcome.height_mm);
        let (mut guesses, note) = guesses(&fitting, &inquiry.list, &self.solver.solved[inquiry.family]);
        let is_doubtful = self.decision(position).is_some() && self.brief.past.is_doubtful(position, fitting.element);
        guesses.extend(is_doubtful.then_some(Guess::Identity));
        outcome.notes.extend(note);
        outcome.issues.extend(building.misfit(&fitting).map(Issue::Opening));
        outcome.issues.extend(building.port_mismatch(&fitting).map(Issue::Ports));
        outcome.issues.extend((!guesses.is_empty()).then_some(Issue::Assumed(guesses)));
    }

    /// For each of an element's groups, the first decision on another member that has fixed the group's value.
    fn opposing_decisions(&self, element: usize) -> Vec<String> {
        if self.agreement.is_hopeless(element) {
            return Vec::new();
        }
        let each = self.agreement.groups_of(element).iter().filter_map(|&at| {
            let (group, value) = (&self.brief.sources.groups[at], self.agreement.value(at)?);
            let has_fixed_it = |other: &&usize| {
                let Some(decision) = self.decision(**other).filter(|it| !it.excluded) else { return false };
                self.brief.fitting[**other].iter().map(|family| &self.brief.families[*family]).any(|family| {
                    let mut own = decision.choices(family).filter(|it| family.lookup(&group.name) == Ok(it.variable));
                    own.any(|choice| choice.datum(family).as_ref() == Some(value))
                })
            };
            let other = &self.brief.elements[*group.elements.iter().filter(|it| **it != element).find(has_fixed_it)?];
            let label =
                other.name.as_ref().map_or(other.global_id.clone(), |name| format!("{name} ({})", other.global_id));
            Some(format!("it shares its {} with {label}, for which you have chosen {value}", group.name))
        });
        each.collect()
    }

    /// An element without an offer is unmet only where that is proved.
    fn refusal(&self, element: usize, offers: &[Offer], answers: &[Answer]) -> (Status, Vec<Reason>) {
        let mut reasons: Vec<_> = offers.iter().flat_map(|offer| offer.causes.clone()).collect();
        if !answers.iter().all(Answer::is_proved) {
            return (Status::Skipped, reasons);
        }
        if self.agreement.is_unproved(element) && !self.agreement.is_hopeless(element) {
            reasons.insert(0, Reason::GroupUndecided);
            return (Status::Skipped, reasons);
        }
        (Status::Unmet, reasons)
    }
}

impl Outcome {
    fn accept(&mut self, variant: &Arc<Variant>, optimal: bool) {
        if !optimal {
            self.notes.push("the time limit came before this product was proved to be the best".to_owned());
        }
        self.status = Status::Configured { variant: Arc::clone(variant), optimal };
    }
}

/// The size of a product that is inserted into a space, and so reads none.
fn millimetres(variant: &Variant, side: ElementFact) -> Option<f64> {
    static MILLIMETRE: LazyLock<Option<Unit>> = LazyLock::new(|| Unit::parse("mm"));
    let id = variant.family().size_variable(side)?;
    let Datum::Number(length) = variant.family().variable(id).domain.value(variant.assignment()[id.index()]?)? else {
        return None;
    };
    Some(length.to(MILLIMETRE.as_ref()?)?.to_f64())
}
