//! The engines of one family, which all visitors share.
//!
//! A request brings its choices along, so the server keeps nothing for a visitor's form, and a family is compiled a few
//! times at most, however many people use it.

use std::sync::{Arc, Mutex};

use mortise_configurator::{Budget, Choice, Error, Step};
use mortise_model::{Diagnostic, Diagnostics, Family};
use serde_json::{Value, json};

use crate::decide::memo::locked;
use crate::{Dialogue, Failure, Request, json};

/// Names and values, oldest first. A JSON object would not keep that order in a browser.
pub type Pairs = Vec<(String, Value)>;

/// Sessions on one family, which are lent to one request at a time.
pub struct Engines {
    /// The family.
    pub family: Family,
    /// No more are made than there are workers.
    idle: Mutex<Vec<(Vec<Choice>, Dialogue)>>,
}

impl Engines {
    /// No session is made until one is needed.
    pub fn new(family: Family) -> Arc<Self> {
        Arc::new(Self { family, idle: Mutex::default() })
    }

    /// The choices that `pairs` name.
    pub fn read(&self, pairs: &Pairs) -> Result<Vec<Choice>, Diagnostic> {
        let each = pairs.iter().map(|(name, value)| Choice::read(&self.family, name, json::datum(value)?.as_ref()));
        each.collect()
    }

    /// Lends `work` an engine in which just these choices are made.
    pub fn with<T>(
        &self,
        choices: &[Choice],
        budget: &Budget,
        work: impl FnOnce(&mut Dialogue) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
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

    /// The reply of a session with these choices to `request`, and under `chosen` the choices after it.
    pub fn step(&self, choices: &[Choice], request: &Value, budget: &Budget) -> Result<Value, Failure> {
        let request = Request::parse(request.to_string().as_bytes())?;
        self.with(choices, budget, |dialogue| {
            let reply = serde_json::from_str(&dialogue.answer(&request, budget));
            let mut reply: Value = reply.map_err(|error| Diagnostic::new(error.to_string()))?;
            reply["chosen"] = json::pairs(&self.family, dialogue.session(budget)?.choices());
            Ok(reply)
        })
    }

    /// For each choice, the values that it could be changed to while all the others stay.
    pub fn alternatives(&self, choices: &[Choice], budget: &Budget) -> Result<Value, Failure> {
        self.with(choices, budget, |dialogue| {
            let open = dialogue.session(budget)?.alternatives(budget)?;
            Ok(json!({"domains": json::domains(&self.family, open)}))
        })
    }

    /// Without a circuit, a step costs least from choices that begin alike.
    fn take(&self, choices: &[Choice]) -> Dialogue {
        let mut idle = locked(&self.idle);
        let shared = |own: &[Choice]| own.iter().zip(choices).take_while(|(a, b)| a == b).count();
        let nearest = (0..idle.len()).max_by_key(|at| shared(&idle[*at].0));
        nearest.map_or_else(|| Dialogue::new(self.family.clone()), |at| idle.remove(at).1)
    }

    fn resume(&self, dialogue: &mut Dialogue, choices: &[Choice], budget: &Budget) -> Result<(), Failure> {
        let session = dialogue.session(budget).map_err(|error| match error {
            Error::Invalid(fault) => self.family.blame(fault).into(),
            other => Failure::from(other),
        })?;
        if session.choices() != choices
            && let Step::Refused(reason) = session.replace(choices, budget)?
        {
            let lines =
                std::iter::once("These choices do not go together".to_owned()).chain(reason.lines(&self.family));
            Diagnostics::check(lines.map(Diagnostic::new).collect())?;
        }
        Ok(())
    }
}
