//! Caches the witnesses that showed values to be valid, much as arc consistency algorithms keep residual supports.
//!
//! A witness is stored as the literals that turn the known model into another model. It stays valid when the known
//! model changes in variables with which it shares no clause, and timestamps on the variables detect that. So a choice
//! in one piece of a large product needs no new search in the others.

use crate::probing::local_search::LocalSearch;
use crate::sat::Lit;

/// Larger changes seldom outlast a step.
const MOST_LITERALS: usize = 3000;

pub(crate) struct Witnesses {
    /// Each with the number of moves before it was found.
    changes: Vec<(u64, Vec<Lit>)>,
    /// By variable, the last move that changed it or a variable beside it.
    disturbed: Vec<u64>,
    moves: u64,
}

impl Witnesses {
    pub(crate) fn new(literal_count: usize) -> Self {
        Self { changes: Vec::new(), disturbed: vec![0; literal_count / 2], moves: 0 }
    }

    pub(crate) fn keep(&mut self, change: Vec<Lit>) {
        if change.len() <= MOST_LITERALS {
            self.changes.push((self.moves, change));
        }
    }

    /// Makes a change to the known model.
    pub(crate) fn adopt(&mut self, change: &[Lit], local_search: &mut LocalSearch) {
        self.moves += 1;
        for lit in change {
            self.disturbed[lit.variable()] = self.moves;
            // A witness can only fail in a clause that loses a true literal, by flipping the others in it.
            local_search.beside(!*lit).for_each(|other| self.disturbed[other.variable()] = self.moves);
        }
        local_search.adopt(change);
    }

    /// The literals that still have a witness.
    pub(crate) fn literals(&mut self, local_search: &LocalSearch) -> impl Iterator<Item = Lit> {
        let stands = |born: u64, lit: Lit| self.disturbed[lit.variable()] <= born && !local_search.is_refuted(lit);
        self.changes.retain(|(born, change)| change.iter().all(|lit| stands(*born, *lit)));
        self.changes.iter().flat_map(|(_, change)| change).copied()
    }
}
