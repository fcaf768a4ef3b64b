//! Every search that deciding needs. What asks the same is solved and explained once, now or later.

use std::convert::Infallible;
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use mortise_configurator::{
    Budget, Choice, Concession, Conflict, Error, Explanation, Options, concessions, explain, options_meeting,
    solve_near, why_not,
};
use mortise_model::{Expr, Family, Pattern, RequirementList, VarId, Variant};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::decide::memo::{Found, Memo};
use crate::decide::merge_requirements::Inquiry;
use crate::{Failure, Progress, Reason};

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

    /// Whether more time could not change it.
    pub(crate) fn is_proved(&self) -> bool {
        !matches!(self, Self::Unknown | Self::Offer { optimal: false, .. })
    }
}

/// A requirement list without what does not bear on its answer, such as the cell that a value came from.
#[derive(PartialEq, Eq, Hash)]
struct Question<P, E> {
    values: Vec<(VarId, P)>,
    conditions: Vec<E>,
}

type OwnedQuestion = Question<Vec<Pattern>, Expr>;

impl<'a> Question<&'a [Pattern], &'a Expr> {
    fn of(list: &'a RequirementList) -> Self {
        Self {
            values: list.requirements.iter().map(|asked| (asked.variable, &asked.accepts[..])).collect(),
            conditions: list.conditions.iter().map(|condition| condition.holds()).collect(),
        }
    }

    fn into_owned(self) -> OwnedQuestion {
        Question {
            values: self.values.into_iter().map(|(variable, accepts)| (variable, accepts.to_vec())).collect(),
            conditions: self.conditions.into_iter().cloned().collect(),
        }
    }
}

type Obstruction = Option<(Conflict, Vec<Choice>)>;

/// All that has been found out about one family. It outlasts changes to a project's other files.
#[derive(Default)]
pub(crate) struct Solved {
    offers: Memo<(OwnedQuestion, Vec<Choice>), Answer>,
    domains: Memo<OwnedQuestion, Option<Arc<[Options]>>>,
    /// These two quote the origins, so the whole list is their key.
    explanations: Memo<RequirementList, Option<Arc<Explanation>>>,
    obstructions: Memo<(RequirementList, Vec<Choice>), Obstruction>,
    /// So that equal variants are shared. One fingerprint can have a price for each order.
    variants: Memo<Vec<Option<mortise_model::ValueId>>, Arc<Variant>>,
    /// By fingerprint: whether a variable makes a difference to the product.
    telling: Memo<(String, VarId), bool>,
    searches: AtomicUsize,
}

impl Solved {
    pub(crate) fn searches(&self) -> usize {
        self.searches.load(Ordering::Relaxed)
    }

    pub(crate) fn matters(&self, variant: &Variant, variable: VarId, find_out: impl FnOnce() -> bool) -> bool {
        let first = || Ok::<_, Infallible>(Found { value: find_out(), stopped_after: None });
        let Ok(matters) = self.telling.get((variant.fingerprint().to_owned(), variable), Duration::ZERO, first);
        matters
    }

    fn share(&self, variant: Variant) -> Arc<Variant> {
        let assignment = variant.assignment().to_vec();
        let first = || Ok::<_, Infallible>(Found { value: Arc::new(variant), stopped_after: None });
        let Ok(shared) = self.variants.get(assignment, Duration::ZERO, first);
        shared
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Solver<'a> {
    pub(crate) families: &'a [Family],
    /// One for each family.
    pub(crate) solved: &'a [Arc<Solved>],
    /// For each search. One that reaches it leaves its own element undecided.
    pub(crate) time_limit: Duration,
    /// For all the work, which fails as a whole if this is spent.
    pub(crate) budget: &'a Budget,
    pub(crate) progress: Progress<'a>,
}

impl Solver<'_> {
    pub(crate) fn check_budget(&self) -> Result<(), Failure> {
        if self.budget.is_spent() { Err(Failure::Interrupted) } else { Ok(()) }
    }

    pub(crate) fn budget_of_one_search(&self) -> Budget {
        self.budget.unwatched().within(self.time_limit)
    }

    /// What `search` finds, or has found before. It also says whether its result is proved. `unknown` stands for a
    /// search that reaches the time limit with nothing.
    fn remembered<K: Hash + Eq, V: Clone>(
        &self,
        family: usize,
        memo: &Memo<K, V>,
        key: K,
        unknown: Option<V>,
        search: impl FnOnce(&Family, &Budget) -> Result<(V, bool), Error>,
    ) -> Result<V, Failure> {
        memo.get(key, self.time_limit, || {
            self.check_budget()?;
            self.solved[family].searches.fetch_add(1, Ordering::Relaxed);
            let family = &self.families[family];
            let (value, is_proved) = match search(family, &self.budget_of_one_search()) {
                Ok(found) => found,
                Err(Error::Interrupted) => (unknown.ok_or(Failure::Interrupted)?, false),
                Err(error) => return Err(error.blaming(family).into()),
            };
            if is_proved {
                return Ok(Found { value, stopped_after: None });
            }
            self.check_budget().map(|()| Found { value, stopped_after: Some(self.time_limit) })
        })
    }

    /// One answer for each inquiry. The distinct ones are solved in parallel.
    pub(crate) fn answer_all(&self, inquiries: &[&Inquiry]) -> Result<Vec<Answer>, Failure> {
        let mut known = FxHashMap::default();
        let mut distinct = Vec::new();
        let mut positions = Vec::with_capacity(inquiries.len());
        for inquiry in inquiries {
            let key = (inquiry.family, Question::of(&inquiry.list), &inquiry.earlier, inquiry.problems.is_empty());
            positions.push(*known.entry(key).or_insert_with(|| {
                distinct.push(*inquiry);
                distinct.len() - 1
            }));
        }
        let done = AtomicUsize::new(0);
        let answers = distinct.par_iter().map(|inquiry| {
            let answer = self.answer(inquiry);
            (self.progress)("Solving", done.fetch_add(1, Ordering::Relaxed) + 1, distinct.len());
            answer
        });
        // Collected in two steps, so that the error is the same on every run.
        let answers = answers.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok(positions.into_iter().map(|at| answers[at].clone()).collect())
    }

    /// The same for several sets of inquiries, such as those of several elements.
    pub(crate) fn answer_each(&self, sets: &[Vec<Inquiry>]) -> Result<Vec<Vec<Answer>>, Failure> {
        let mut answers = self.answer_all(&sets.iter().flatten().collect::<Vec<_>>())?.into_iter();
        Ok(sets.iter().map(|set| answers.by_ref().take(set.len()).collect()).collect())
    }

    fn answer(&self, inquiry: &Inquiry) -> Result<Answer, Failure> {
        if !inquiry.problems.is_empty() {
            return Ok(Answer::Incomplete);
        }
        let solved = &self.solved[inquiry.family];
        let key = (Question::of(&inquiry.list).into_owned(), inquiry.earlier.clone());
        self.remembered(inquiry.family, &solved.offers, key, Some(Answer::Unknown), |family, budget| {
            let answer = match solve_near(family, &inquiry.list, &inquiry.earlier, budget)? {
                Some(offer) => Answer::Offer { optimal: offer.optimal, variant: solved.share(offer.variant) },
                None => Answer::None,
            };
            Ok((answer.clone(), answer.is_proved()))
        })
    }

    /// Why an inquiry has no offer.
    pub(crate) fn reasons(&self, inquiry: &Inquiry, answer: &Answer) -> Result<Vec<Reason>, Failure> {
        let family = self.families[inquiry.family].clone();
        Ok(match answer {
            Answer::Offer { .. } => Vec::new(),
            Answer::Incomplete => {
                let unreadable = |problem: String| Reason::Unreadable { family: family.clone(), problem };
                inquiry.problems.iter().map(|problem| unreadable(problem.words.clone())).collect()
            }
            Answer::Unknown => vec![Reason::Undecided { family, time_limit: self.time_limit }],
            Answer::None => {
                let memo = &self.solved[inquiry.family].explanations;
                // That there is no product is proved, whatever keeps the cause from being found.
                let search = |family: &Family, budget: &Budget| match explain(family, &inquiry.list, budget) {
                    Ok(explanation) => Ok((explanation.map(Arc::new), true)),
                    Err(_) => Ok((None, false)),
                };
                let explanation = self.remembered(inquiry.family, memo, inquiry.list.clone(), None, search)?;
                vec![Reason::Impossible { family, explanation }]
            }
        })
    }

    /// Why no variant meets an inquiry and has all of `values`. `None` if one does, or if that was not found out.
    pub(crate) fn why_not(&self, inquiry: &Inquiry, values: &[Choice]) -> Result<Obstruction, Failure> {
        let memo = &self.solved[inquiry.family].obstructions;
        self.remembered(inquiry.family, memo, (inquiry.list.clone(), values.to_vec()), None, |family, budget| {
            Ok(why_not(family, &inquiry.list, values, budget).map_or((None, false), |found| (found, true)))
        })
    }

    /// The nearest changes to an inquiry's list that give a variant, and leave alone what it asks of `kept`.
    pub(crate) fn concessions(&self, inquiry: &Inquiry, kept: VarId) -> Result<Vec<Vec<Concession>>, Failure> {
        Ok(concessions(&self.families[inquiry.family], &inquiry.list, kept, &self.budget_of_one_search())?)
    }

    /// The valid domain of each variable under an inquiry's list, or `None` if no variant meets it. A form that is
    /// not exact would mislead, so the time limit is a failure here.
    pub(crate) fn domains(&self, inquiry: &Inquiry) -> Result<Option<Arc<[Options]>>, Failure> {
        let memo = &self.solved[inquiry.family].domains;
        self.remembered(inquiry.family, memo, Question::of(&inquiry.list).into_owned(), None, |family, budget| {
            Ok((options_meeting(family, &inquiry.list, budget)?.map(Arc::from), true))
        })
    }
}
