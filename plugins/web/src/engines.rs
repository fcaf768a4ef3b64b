//! The engines of one family, which all visitors share.
//!
//! A request brings its choices along, so the server keeps nothing for a visitor's form, and a family is compiled a few
//! times at most, however many people use it.

use std::sync::{Arc, Mutex};

use mortise_configurator::{Budget, Choice, Error, Step};
use mortise_host::{Dialogue, json};
use mortise_model::Family;
use serde_json::{Value, json};

use crate::lock::locked;
use crate::refusal::{Answer, Refusal};

/// Names and values, oldest first. A JSON object would not keep that order in a browser.
pub(crate) type Pairs = Vec<(String, Value)>;

pub(crate) struct Engines {
    pub(crate) family: Family,
    /// No more are made than there are workers.
    idle: Mutex<Vec<(Vec<Choice>, Dialogue)>>,
}

impl Engines {
    pub(crate) fn new(family: Family) -> Arc<Self> {
        Arc::new(Self { family, idle: Mutex::default() })
    }

    pub(crate) fn read(&self, pairs: &Pairs) -> Answer<Vec<Choice>> {
        let each = pairs.iter().map(|(name, value)| Choice::read(&self.family, name, json::datum(value)?.as_ref()));
        Ok(each.collect::<Result<_, _>>()?)
    }

    pub(crate) fn pairs(&self, choices: &[Choice]) -> Value {
        choices.iter().map(|it| json!([self.family.variable(it.variable).name, it.datum(&self.family)])).collect()
    }

    /// Lends `work` an engine in which just these choices are made.
    pub(crate) fn with<T>(
        &self,
        choices: &[Choice],
        budget: &Budget,
        work: impl FnOnce(&mut Dialogue) -> Answer<T>,
    ) -> Answer<T> {
        let mut dialogue = self.take(choices);
        let answer = self.resume(&mut dialogue, choices, budget).and_then(|()| work(&mut dialogue));
        // After an interruption there may be no session yet, and it is not to be made here.
        let spent = Budget::unlimited();
        spent.cancel();
        if let Ok(now) = dialogue.session(&spent).map(|session| session.choices().to_vec()) {
            locked(&self.idle).push((now, dialogue));
        }
        answer
    }

    /// Without a circuit, a step costs least from choices that begin alike.
    fn take(&self, choices: &[Choice]) -> Dialogue {
        let mut idle = locked(&self.idle);
        let shared = |own: &[Choice]| own.iter().zip(choices).take_while(|(a, b)| a == b).count();
        let nearest = (0..idle.len()).max_by_key(|at| shared(&idle[*at].0));
        nearest.map_or_else(|| Dialogue::new(self.family.clone()), |at| idle.remove(at).1)
    }

    fn resume(&self, dialogue: &mut Dialogue, choices: &[Choice], budget: &Budget) -> Answer<()> {
        let session = dialogue.session(budget).map_err(|error| match error {
            Error::Invalid(fault) => self.family.blame(fault).into(),
            other => Refusal::from(other),
        })?;
        if session.choices() != choices
            && let Step::Refused(reason) = session.replace(choices, budget)?
        {
            let mut refusal = Refusal::invalid("These choices do not go together");
            refusal.reasons.extend(reason.lines(&self.family));
            return Err(refusal);
        }
        Ok(())
    }
}
