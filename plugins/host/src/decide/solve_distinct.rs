//! Solves inquiries. Those that ask the same are solved, and explained, once.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use mortise_configurator::{Budget, Error, explain, solve_near};
use mortise_model::{Diagnostic, Family, RequirementList, Variant};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Progress;
use crate::decide::merge_requirements::Inquiry;

#[derive(Clone)]
pub(crate) enum Answer {
    Offer {
        variant: Arc<Variant>,
        optimal: bool,
    },
    None,
    /// Time ran out.
    Unknown,
    /// The inquiry has problems, so there is nothing to solve.
    Incomplete,
}

impl Answer {
    pub(crate) fn variant(&self) -> Option<&Variant> {
        if let Self::Offer { variant, .. } = self { Some(variant) } else { None }
    }
}

type Reasons = Arc<OnceLock<Vec<String>>>;

pub(crate) struct Solver<'a> {
    families: &'a [Family],
    time_limit: Duration,
    progress: Progress<'a>,
    explained: Mutex<FxHashMap<(usize, RequirementList), Reasons>>,
}

/// An inquiry without what does not bear on its answer, such as the cell that a value came from.
struct Question<'a>(&'a Inquiry);

impl Question<'_> {
    fn values(&self) -> impl Iterator<Item = impl Hash + Eq + '_> {
        self.0.list.requirements.iter().map(|asked| (asked.variable, &asked.accepts))
    }
}

impl Hash for Question<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.family, &self.0.earlier).hash(state);
        self.values().for_each(|value| value.hash(state));
        self.0.list.conditions.iter().for_each(|condition| condition.text.hash(state));
    }
}

impl PartialEq for Question<'_> {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (self.0, other.0);
        let conditions = [a, b].map(|inquiry| inquiry.list.conditions.iter().map(|condition| condition.holds()));
        let [a_conditions, b_conditions] = conditions;
        a.family == b.family
            && a.earlier == b.earlier
            && self.values().eq(other.values())
            && a_conditions.eq(b_conditions)
    }
}

impl Eq for Question<'_> {}

impl<'a> Solver<'a> {
    pub(crate) fn new(families: &'a [Family], time_limit: Duration, progress: Progress<'a>) -> Self {
        Self { families, time_limit, progress, explained: Mutex::default() }
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::unlimited().within(self.time_limit)
    }

    /// One answer for each inquiry. Equal variants are shared.
    pub(crate) fn answer<'i>(&self, inquiries: impl Iterator<Item = &'i Inquiry>) -> Result<Vec<Answer>, Diagnostic> {
        let (mut known, mut distinct) = (FxHashMap::default(), Vec::new());
        let positions = inquiries.map(|inquiry| {
            inquiry.problems.is_empty().then(|| {
                *known.entry(Question(inquiry)).or_insert_with(|| {
                    distinct.push(inquiry);
                    distinct.len() - 1
                })
            })
        });
        let (positions, done): (Vec<_>, _) = (positions.collect(), AtomicUsize::new(0));
        let solved = distinct.par_iter().map(|inquiry| {
            let offer = solve_near(&self.families[inquiry.family], &inquiry.list, &inquiry.earlier, &self.budget());
            (self.progress)("Solving", done.fetch_add(1, Ordering::Relaxed) + 1, distinct.len());
            offer
        });
        let mut variants = FxHashMap::default();
        let answers = solved.collect::<Vec<_>>().into_iter().zip(&distinct).map(|(offer, inquiry)| match offer {
            Ok(Some(offer)) => {
                let key = (inquiry.family, offer.variant.fingerprint().to_owned());
                Ok(Answer::Offer {
                    variant: Arc::clone(variants.entry(key).or_insert_with(|| Arc::new(offer.variant))),
                    optimal: offer.optimal,
                })
            }
            Ok(None) => Ok(Answer::None),
            Err(Error::Interrupted) => Ok(Answer::Unknown),
            Err(error) => Err(error.blaming(&self.families[inquiry.family])),
        });
        let answers = answers.collect::<Result<Vec<_>, _>>()?;
        Ok(positions
            .into_iter()
            .map(|position| position.map_or(Answer::Incomplete, |at| answers[at].clone()))
            .collect())
    }

    /// Why an inquiry has no offer.
    pub(crate) fn reasons(&self, inquiry: &Inquiry, answer: &Answer) -> Vec<String> {
        let family = &self.families[inquiry.family];
        let explained = || match explain(family, &inquiry.list, &self.budget()) {
            Ok(explanation) => explanation.iter().flat_map(|explanation| explanation.reasons(family)).collect(),
            Err(error) => vec![format!("No variant meets the requirements; the cause was not found, because {error}")],
        };
        match answer {
            Answer::Offer { .. } => Vec::new(),
            Answer::Incomplete => inquiry.problems.clone(),
            Answer::Unknown => {
                vec![format!("Not decided within the time limit of {:?}; a product may still exist", self.time_limit)]
            }
            Answer::None => {
                let key = (inquiry.family, inquiry.list.clone());
                let reasons =
                    Arc::clone(self.explained.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default());
                reasons.get_or_init(explained).clone()
            }
        }
    }
}
