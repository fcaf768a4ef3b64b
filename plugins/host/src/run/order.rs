//! What became of one row of an order list.

use mortise_model::RequirementList;

use crate::run::reason::lines_of;
use crate::{Outcome, Reason, Status, Subject};

/// What became of one order. It has no place in a building.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OrderOutcome {
    /// Its own number, or else the row that it stands in.
    pub id: String,
    /// What it is called.
    pub name: Option<String>,
    /// How many are wanted.
    pub quantity: u32,
    /// What it asks of the family.
    pub requirements: RequirementList,
    /// What it got.
    pub status: Status,
    /// Why it has no product.
    pub causes: Vec<Reason>,
    /// What else the user should know.
    pub notes: Vec<String>,
}

impl OrderOutcome {
    /// The causes as sentences.
    pub fn reasons(&self) -> Vec<String> {
        lines_of(&self.causes, false)
    }

    /// Exporters and stores take a [`Run`](crate::Run), whose format has one kind of entry for elements and orders.
    pub(crate) fn entry_in_run(&self) -> Outcome {
        Outcome {
            subject: Subject::Order,
            name: self.name.clone(),
            quantity: self.quantity,
            requirements: self.requirements.clone(),
            reasons: self.reasons(),
            causes: self.causes.clone(),
            notes: self.notes.clone(),
            ..Outcome::new(self.id.clone(), "Order".into(), self.status.clone())
        }
    }
}
