//! Looks for a model with one more literal true, close to a known model.
//!
//! A call to the solver assigns every variable, which on a large feature model takes milliseconds. Most literals need
//! only a few others to change with them, and most impossible ones fail by unit propagation alone.

use crate::sat::{Clauses, Lit, Model, Solver};

/// How many literals one search may look at before the solver is asked instead.
const MOST_VISITS: usize = 200_000;

pub(crate) enum Outcome {
    /// These literals can be true together.
    Found(Vec<Lit>),
    Impossible,
    Unknown,
}

pub(crate) struct Nearby {
    clauses: Clauses,
    /// By literal, the clauses that have it.
    occurrences: Vec<Vec<u32>>,
    /// By literal, whether it is true in the known model.
    usual: Vec<bool>,
    /// By literal, whether it is on the trail.
    is_set: Vec<bool>,
    trail: Vec<Lit>,
    /// Clauses that the trail, filled up from the known model, may break.
    doubtful: Vec<u32>,
    visits: usize,
}

impl Nearby {
    /// For the clauses that `solver` has now. Any that it gets later must only define new literals.
    pub(crate) fn new(solver: &Solver) -> Self {
        let (clauses, literal_count) = (solver.clauses().clone(), solver.literal_count());
        let mut occurrences = vec![Vec::new(); literal_count];
        (0..clauses.len()).for_each(|id| clauses.get(id).iter().for_each(|lit| occurrences[lit.index()].push(id)));
        let flags = vec![false; literal_count];
        Self {
            clauses,
            occurrences,
            usual: flags.clone(),
            is_set: flags,
            trail: Vec::new(),
            doubtful: Vec::new(),
            visits: 0,
        }
    }

    /// Begins anew with `assumed` true, as they are in `model`.
    pub(crate) fn restart(&mut self, model: &Model, assumed: &[Lit]) {
        self.undo_to(0);
        self.start_from(model);
        let units =
            (0..self.clauses.len()).filter_map(|id| if let [unit] = self.clauses.get(id) { Some(*unit) } else { None });
        let known: Vec<_> = [Lit::TRUE].into_iter().chain(units).chain(assumed.iter().copied()).collect();
        known.into_iter().for_each(|lit| self.learn(lit));
    }

    /// `model` must agree with all that is assumed.
    pub(crate) fn start_from(&mut self, model: &Model) {
        self.usual.iter_mut().enumerate().for_each(|(index, usual)| *usual = model.value(Lit::at(index)) == Some(true));
    }

    /// Moves the known model to one that [`Self::search`] has found.
    pub(crate) fn adopt(&mut self, lits: &[Lit]) {
        lits.iter().for_each(|lit| (self.usual[lit.index()], self.usual[(!*lit).index()]) = (true, false));
    }

    /// Assumes `lit` too, which must be true in the known model.
    pub(crate) fn learn(&mut self, lit: Lit) {
        if !self.is_set[lit.index()] {
            self.set(lit);
        }
    }

    pub(crate) fn search(&mut self, lit: Lit) -> Outcome {
        let mark = self.trail.len();
        self.doubtful.clear();
        self.visits = 0;
        if self.is_set[(!lit).index()] || !self.is_set[lit.index()] && !self.set(lit) {
            self.undo_to(mark);
            return Outcome::Impossible;
        }
        let outcome = if self.mend() { Outcome::Found(self.trail[mark..].to_vec()) } else { Outcome::Unknown };
        self.undo_to(mark);
        outcome
    }

    /// Makes a literal true in each broken clause, taking the next one where that fails at once.
    fn mend(&mut self) -> bool {
        while let Some(id) = self.doubtful.pop() {
            let is_open = |lit: &&Lit| !self.is_set[(!**lit).index()];
            let open = || self.clauses.get(id).iter().filter(is_open);
            if open().any(|lit| self.is_set[lit.index()] || self.usual[lit.index()]) {
                continue;
            }
            let Some(&lit) = open().min_by_key(|lit| self.occurrences[(!**lit).index()].len()) else { return false };
            let mark = self.trail.len();
            if !self.set(lit) {
                self.undo_to(mark);
                if !self.set(!lit) {
                    return false;
                }
            }
            if self.visits > MOST_VISITS {
                return false;
            }
        }
        true
    }

    /// Sets an open literal and all that follows by unit propagation. False on a conflict.
    fn set(&mut self, lit: Lit) -> bool {
        let mut next = self.trail.len();
        self.is_set[lit.index()] = true;
        self.trail.push(lit);
        while let Some(&lit) = self.trail.get(next) {
            next += 1;

            'clauses: for &id in &self.occurrences[(!lit).index()] {
                let (mut open, mut last, mut is_usually_true) = (0, lit, false);
                self.visits += self.clauses.get(id).len();
                for &other in self.clauses.get(id).iter().filter(|other| !self.is_set[(!**other).index()]) {
                    (open, last, is_usually_true) = (open + 1, other, is_usually_true || self.usual[other.index()]);
                    if self.is_set[other.index()] || open > 1 && is_usually_true {
                        continue 'clauses;
                    }
                }
                match open {
                    0 => return false,
                    1 => {
                        self.is_set[last.index()] = true;
                        self.trail.push(last);
                    }
                    _ => self.doubtful.push(id),
                }
            }
        }
        true
    }

    fn undo_to(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|lit| self.is_set[lit.index()] = false);
    }
}
