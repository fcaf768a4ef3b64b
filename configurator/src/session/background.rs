//! Runs knowledge compilation on another thread, so that a session can answer by SAT in the meantime.
//!
//! A circuit can be exponentially large, so the thread has limits on time and memory. It is cancelled with the session.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use mortise_model::{Family, ValueSet};

use crate::circuit::{Circuit, Passes, STACK_BYTES};
use crate::{Budget, Error};

/// A model that needs more than this is left to SAT.
const MOST_TIME: Duration = Duration::from_secs(60);
const MOST_BYTES: usize = 300 << 20;

#[derive(Default)]
pub(crate) struct Background {
    ready: Option<Passes>,
    underway: Option<Receiver<Passes>>,
    budget: Budget,
}

impl Background {
    pub(crate) fn start(family: &Family, within: Vec<ValueSet>) -> Self {
        let (sender, receiver) = channel();
        let budget = Budget::unlimited().within(MOST_TIME);
        let family = family.clone();
        let own_budget = budget.clone();
        let compile = move || {
            let circuit = Circuit::compile(&family, within, &own_budget, MOST_BYTES);
            circuit.is_ok_and(|circuit| sender.send(Passes::new(circuit, family.variables.len())).is_ok())
        };
        // Without the thread, the sender is gone and SAT does all the work.
        let _detached = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(compile);
        Self { ready: None, underway: Some(receiver), budget }
    }

    /// The circuit, if it is ready now.
    pub(crate) fn ready(&mut self) -> Option<&mut Passes> {
        self.receive(Duration::ZERO);
        self.ready.as_mut()
    }

    /// The circuit, once it is ready. `None` if there will be none.
    pub(crate) fn wait(&mut self, budget: &Budget) -> Result<Option<&mut Passes>, Error> {
        self.receive(Duration::ZERO);
        while self.underway.is_some() {
            budget.check()?;
            budget.report("Counting", 0, 0);
            self.receive(Duration::from_millis(5));
        }
        Ok(self.ready.as_mut())
    }

    fn receive(&mut self, patience: Duration) {
        match self.underway.as_ref().map(|receiver| receiver.recv_timeout(patience)) {
            None | Some(Err(RecvTimeoutError::Timeout)) => {}
            Some(result) => {
                self.ready = result.ok();
                self.underway = None;
            }
        }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}
