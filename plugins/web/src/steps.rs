//! The operations of a session, on the choices that a request brings.

use mortise_configurator::{Budget, Choice};
use mortise_host::{Request, json};
use mortise_model::Diagnostic;
use serde_json::{Value, json};

use crate::engines::Engines;
use crate::refusal::Answer;

/// The reply of `mortise session`, and under `chosen` the choices after it.
pub(crate) fn step(engines: &Engines, choices: &[Choice], request: &Value, budget: &Budget) -> Answer {
    let request = Request::parse(request.to_string().as_bytes())?;
    engines.with(choices, budget, |dialogue| {
        let reply = serde_json::from_str(&dialogue.answer(&request, budget));
        let mut reply: Value = reply.map_err(|error| Diagnostic::new(error.to_string()))?;
        reply["chosen"] = engines.pairs(dialogue.session(budget)?.choices());
        Ok(reply)
    })
}

/// For each choice, the values that it could be changed to while all the others stay.
pub(crate) fn alternatives(engines: &Engines, choices: &[Choice], budget: &Budget) -> Answer {
    engines.with(choices, budget, |dialogue| {
        let open = dialogue.session(budget)?.alternatives(budget)?;
        Ok(json!({"domains": json::domains(&engines.family, open)}))
    })
}
