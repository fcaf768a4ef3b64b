//! Decides what becomes of each element. Equal requirement lists are solved, and explained, once.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use mortise_configurator::{Budget, Error, explain, solve};
use mortise_ifc_bridge::{Building, Element, Reading};
use mortise_model::{Datum, Diagnostic, ElementFact, Family, Requirement, RequirementList, Source, Unit, Variant};
use rayon::prelude::*;

use crate::offers::{Bid, best_bid};
use crate::{Outcome, Progress, Status};

pub(crate) struct Decider<'a> {
    pub(crate) building: &'a Building,
    pub(crate) families: &'a [Family],
    /// For each family, what overrides the model.
    pub(crate) settings: &'a [Vec<Requirement>],
    pub(crate) time_limit: Duration,
    pub(crate) progress: Progress<'a>,
}

/// What one element asks of one family.
struct Request {
    family: usize,
    reading: Reading,
}

enum Answer {
    Offer {
        variant: Arc<Variant>,
        optimal: bool,
    },
    /// The reasons are worked out only if no other family has an offer.
    None(OnceLock<Vec<String>>),
    Unknown,
}

type Answers<'a> = HashMap<(usize, &'a RequirementList), Answer>;

impl Decider<'_> {
    pub(crate) fn decide(&self, elements: &[Element]) -> Result<Vec<Outcome>, Diagnostic> {
        let requests: Vec<_> = elements.par_iter().map(|element| self.requests(element)).collect();
        let answers = self.answer_all(&requests)?;
        Ok(elements
            .par_iter()
            .zip(&requests)
            .map(|(element, requests)| self.outcome(element, requests, &answers))
            .collect())
    }

    fn requests(&self, element: &Element) -> Vec<Request> {
        let fits = |family: &Family| family.fits.iter().any(|class| self.building.is_a(element, class));
        let fitting = self.families.iter().enumerate().filter(|(_, family)| fits(family));
        let requests = fitting.map(|(index, family)| {
            let mut reading = self.building.requirements(element, family);
            self.settings[index].iter().for_each(|setting| overrule(&mut reading, family, setting));
            Request { family: index, reading }
        });
        requests.collect()
    }

    fn answer_all<'r>(&self, requests: &'r [Vec<Request>]) -> Result<Answers<'r>, Diagnostic> {
        let complete = requests.iter().flatten().filter(|request| request.reading.problems.is_empty());
        let mut seen = std::collections::HashSet::new();
        let distinct: Vec<_> =
            complete.map(|request| (request.family, &request.reading.list)).filter(|key| seen.insert(*key)).collect();
        let done = AtomicUsize::new(0);
        let solved = distinct.par_iter().map(|(family, list)| {
            let offer = solve(&self.families[*family], list, &Budget::unlimited().within(self.time_limit));
            (self.progress)("Solving", done.fetch_add(1, Ordering::Relaxed) + 1, distinct.len());
            offer
        });
        let mut variants = HashMap::new();
        let answers = solved.collect::<Vec<_>>().into_iter().zip(&distinct).map(|(offer, key)| {
            let answer = match offer {
                Ok(Some(offer)) => {
                    let shared = variants
                        .entry((key.0, offer.variant.fingerprint().to_owned()))
                        .or_insert_with(|| Arc::new(offer.variant));
                    Answer::Offer { variant: Arc::clone(shared), optimal: offer.optimal }
                }
                Ok(None) => Answer::None(OnceLock::new()),
                Err(Error::Interrupted) => Answer::Unknown,
                Err(Error::Invalid(fault)) => return Err(self.blame(key.0, fault)),
            };
            Ok((*key, answer))
        });
        answers.collect()
    }

    fn blame(&self, family: usize, fault: Diagnostic) -> Diagnostic {
        self.families[family].files().last().into_iter().fold(fault, |fault, file| fault.in_file(file.display()))
    }

    /// `requests` is not empty, since the elements were found by the classes that the families fit.
    fn outcome<'r>(&self, element: &Element, requests: &'r [Request], answers: &Answers<'r>) -> Outcome {
        let answer = |request: &'r Request| {
            answers.get(&(request.family, &request.reading.list)).filter(|_| request.reading.problems.is_empty())
        };
        let answers: Vec<Option<&Answer>> = requests.iter().map(answer).collect();
        let bids = requests.iter().zip(&answers).map(|(request, answer)| Bid {
            family: &self.families[request.family],
            list: &request.reading.list,
            variant: if let Some(Answer::Offer { variant, .. }) = answer { Some(variant) } else { None },
        });
        let (winner, choice_notes) = best_bid(&bids.collect::<Vec<_>>()).unwrap_or_default();
        let Request { family, reading } = &requests[winner];
        let mut outcome = Outcome {
            global_id: element.global_id.clone(),
            class: element.class.to_owned(),
            name: element.name.clone(),
            storey: element.storey.clone(),
            width_mm: element.width_mm,
            height_mm: element.height_mm,
            family: *family,
            requirements: reading.list.clone(),
            status: Status::Skipped,
            reasons: Vec::from_iter(self.building.obstacle(element)),
            notes: [&element.notes[..], &reading.notes, &choice_notes].concat(),
        };
        let undecided = answers.iter().any(|answer| matches!(answer, Some(Answer::Unknown)));
        match answers[winner] {
            _ if !outcome.reasons.is_empty() => {}
            Some(Answer::Offer { variant, optimal }) => {
                outcome.accept(variant, *optimal && !undecided);
                let doubts =
                    requests.iter().flat_map(|other| other.reading.problems.iter().map(|(_, problem)| problem.clone()));
                outcome.notes.extend(doubts);
            }
            _ => {
                outcome.status = if undecided { Status::Skipped } else { Status::Unmet };
                for (request, answer) in requests.iter().zip(answers) {
                    let prefix = if requests.len() > 1 {
                        format!("{}: ", self.families[request.family].name)
                    } else {
                        String::new()
                    };
                    outcome
                        .reasons
                        .extend(self.reasons(request, answer).into_iter().map(|reason| prefix.clone() + &reason));
                }
            }
        }
        outcome
    }

    fn reasons(&self, request: &Request, answer: Option<&Answer>) -> Vec<String> {
        let family = &self.families[request.family];
        let explained = || match explain(family, &request.reading.list, &Budget::unlimited().within(self.time_limit)) {
            Ok(explanation) => explanation.iter().flat_map(|explanation| explanation.reasons(family)).collect(),
            Err(error) => vec![format!("No variant meets the requirements; the cause was not found, because {error}")],
        };
        match answer {
            Some(Answer::None(reasons)) => reasons.get_or_init(explained).clone(),
            Some(_) => {
                vec![format!("Not decided within the time limit of {:?}; a product may still exist", self.time_limit)]
            }
            None => request.reading.problems.iter().map(|(_, problem)| problem.clone()).collect(),
        }
    }
}

fn overrule(reading: &mut Reading, family: &Family, setting: &Requirement) {
    let replaced = reading.list.replace(setting.clone()).into_iter().filter(|old| old.accepts != setting.accepts);
    let note = |old: Requirement| {
        format!("{} ({}) overrules {} ({})", setting.describe(family), setting.origin, old.describe(family), old.origin)
    };
    reading.notes.extend(replaced.map(note));
    let solved = reading.problems.extract_if(.., |(variable, _)| *variable == setting.variable);
    reading.notes.extend(
        solved.map(|(_, problem)| format!("{} ({}) settles that {problem}", setting.describe(family), setting.origin)),
    );
}

impl Outcome {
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
    static MILLIMETRE: std::sync::LazyLock<Option<Unit>> = std::sync::LazyLock::new(|| Unit::parse("mm"));
    let mut pairs = variant.family().variables.iter().zip(variant.assignment());
    let (variable, value) = pairs.find(|(variable, _)| variable.sources().contains(&Source::Element(side)))?;
    let Datum::Number(length) = variable.domain.value((*value)?)? else { return None };
    Some(length.to(MILLIMETRE.as_ref()?)?.to_f64())
}
