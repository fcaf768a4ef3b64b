//! Decides what becomes of each element.

use std::sync::{Arc, LazyLock};

use mortise_ifc_bridge::{EarlierProduct, Element};
use mortise_model::{Datum, Diagnostics, ElementFact, RequirementList, Unit, Variant};
use rayon::prelude::*;

use crate::decide::choose_family::{best_bid, bids};
use crate::decide::merge_requirements::{Inquiry, inquiries};
use crate::decide::second_run::change;
use crate::decide::shared_values::{Member, agree};
use crate::decide::solve_distinct::{Answer, Solver};
use crate::decide::sources::Sources;
use crate::{Outcome, Scene, Status};

pub(crate) struct Decider<'a> {
    pub(crate) scene: Scene<'a>,
    pub(crate) sources: &'a Sources,
    /// For each element, whether the run is about it.
    pub(crate) selected: &'a [bool],
    /// Whether to choose as if no element had a product yet.
    pub(crate) afresh: bool,
    pub(crate) solver: Solver<'a>,
}

impl Decider<'_> {
    pub(crate) fn decide(&self) -> Result<Vec<Outcome>, Diagnostics> {
        let Scene { building, elements, families, .. } = self.scene;
        let earlier: Vec<_> = elements.par_iter().map(|element| building.earlier_product(element)).collect();
        let gathered = earlier.par_iter().zip(self.selected).enumerate().map(|(index, (earlier, selected))| {
            let earlier = earlier.as_deref().filter(|_| !self.afresh);
            if *selected { inquiries(self.scene, index, &self.sources.layers(index), earlier) } else { Vec::new() }
        });
        let mut asked: Vec<_> = gathered.collect();
        if !self.sources.groups.is_empty() {
            let members = asked
                .iter_mut()
                .zip(&earlier)
                .map(|(inquiries, earlier)| Member { inquiries, earlier: earlier.as_deref() });
            agree(&self.sources.groups, &mut members.collect::<Vec<_>>(), families, &self.solver)?;
        }
        let mut answers = self.solver.answer(asked.iter().flatten())?.into_iter();
        let answers: Vec<Vec<_>> =
            asked.iter().map(|inquiries| answers.by_ref().take(inquiries.len()).collect()).collect();
        let each = asked.into_par_iter().zip(answers).zip(&earlier).enumerate();
        Ok(each
            .map(|(index, ((inquiries, answers), earlier))| {
                self.outcome(index, inquiries, &answers, earlier.as_deref())
            })
            .collect())
    }

    fn outcome(
        &self,
        index: usize,
        mut inquiries: Vec<Inquiry>,
        answers: &[Answer],
        earlier: Option<&EarlierProduct>,
    ) -> Outcome {
        let (element, families) = (&self.scene.elements[index], self.scene.families);
        let mut outcome = Outcome::unselected(element, self.scene.fitting[index][0]);
        if inquiries.is_empty() {
            return outcome;
        }
        let (winner, choice_notes) = best_bid(&bids(families, &inquiries, answers)).unwrap_or_default();
        let undecided = answers.iter().any(|answer| matches!(answer, Answer::Unknown));
        (outcome.status, outcome.reasons) = (Status::Skipped, Vec::from_iter(self.scene.building.obstacle(element)));
        outcome.notes = [&element.notes[..], &inquiries[winner].notes, &choice_notes].concat();
        match &answers[winner] {
            _ if !outcome.reasons.is_empty() => {}
            Answer::Offer { variant, optimal } => {
                outcome.accept(variant, *optimal && !undecided);
                outcome.notes.extend(inquiries.iter().flat_map(|other| other.problems.iter().cloned()));
            }
            _ => {
                outcome.status = if undecided { Status::Skipped } else { Status::Unmet };
                for (inquiry, answer) in inquiries.iter().zip(answers) {
                    let prefix =
                        if answers.len() > 1 { format!("{}: ", families[inquiry.family].name) } else { String::new() };
                    outcome.reasons.extend(
                        self.solver.reasons(inquiry, answer).into_iter().map(|reason| prefix.clone() + &reason),
                    );
                }
            }
        }
        if let Some(earlier) = earlier {
            let own = inquiries
                .iter()
                .map(|inquiry| (&families[inquiry.family], inquiry))
                .find(|(family, _)| family.name == earlier.family);
            let now = outcome.status.variant().map(|variant| &**variant);
            outcome.change = Some(change(earlier, own, now, &self.solver.budget()));
            outcome
                .notes
                .extend(now.is_none().then(|| format!("it still has its earlier product, {}", earlier.article)));
        }
        let Inquiry { family, list, clashes, .. } = inquiries.swap_remove(winner);
        Outcome { family, requirements: list, clashes, ..outcome }
    }
}

impl Outcome {
    fn unselected(element: &Element, family: usize) -> Self {
        Self {
            global_id: element.global_id.clone(),
            class: element.class.to_owned(),
            name: element.name.clone(),
            storey: element.storey.clone(),
            width_mm: element.width_mm,
            height_mm: element.height_mm,
            quantity: 1,
            family,
            requirements: RequirementList::default(),
            status: Status::Unselected,
            reasons: vec!["It is not selected".to_owned()],
            notes: Vec::new(),
            clashes: Vec::new(),
            change: None,
        }
    }

    fn accept(&mut self, variant: &Arc<Variant>, optimal: bool) {
        self.width_mm = millimetres(variant, ElementFact::Width).or(self.width_mm);
        self.height_mm = millimetres(variant, ElementFact::Height).or(self.height_mm);
        self.notes
            .extend((!optimal).then(|| "the time limit came before this product was proved to be the best".to_owned()));
        self.status = Status::Configured { variant: Arc::clone(variant), optimal };
    }
}

/// The product's own size, which is the element's after rounding.
fn millimetres(variant: &Variant, side: ElementFact) -> Option<f64> {
    static MILLIMETRE: LazyLock<Option<Unit>> = LazyLock::new(|| Unit::parse("mm"));
    let id = variant.family().size_variable(side)?;
    let Datum::Number(length) = variant.family().variable(id).domain.value(variant.assignment()[id.index()]?)? else {
        return None;
    };
    Some(length.to(MILLIMETRE.as_ref()?)?.to_f64())
}
