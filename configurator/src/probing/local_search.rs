//! Looks for a model in which a given literal is true, by local search from a known model.
//!
//! A SAT call assigns every variable, which takes milliseconds on a large feature model, yet most literals need only a
//! few others to change with them. The search sets the literal, runs unit propagation, and greedily repairs each clause
//! that this falsifies. Unlike in WalkSAT, a literal that is set stays set, and only the outputs of gates flip back and
//! forth. A failed attempt is restarted with random weights. The search is incomplete: it refutes only what unit
//! propagation refutes (a failed literal), and gives up after a bounded amount of work.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::sat::{Clauses, Lit, Model, Solver};

/// How many literals one search may look at before the solver is asked instead. A large formula allows more.
const MOST_VISITS: usize = 200_000;

pub(crate) enum Outcome {
    /// The known model with these literals, which it lacks, is a model too.
    Found(Vec<Lit>),
    Impossible,
    Unknown,
}

/// How one attempt searches. A search tries them in this order.
enum Strategy {
    /// Propagates only the literals that differ from the known model.
    Quick,
    /// Also propagates those that the known model has. That costs time, and proves more.
    Thorough,
    /// Like `Quick`, with random weights on the literals that could repair a clause.
    Random(fastrand::Rng),
}

impl Strategy {
    /// The factor on the cost of setting a literal.
    fn noise(&mut self) -> usize {
        match self {
            Self::Quick | Self::Thorough => 1,
            Self::Random(rng) => rng.usize(1..8),
        }
    }
}

pub(crate) struct LocalSearch {
    clauses: Clauses,
    /// By literal, the clauses that have it.
    occurrences: Vec<Vec<u32>>,
    /// By literal, whether it is true in the known model.
    in_model: Vec<bool>,
    /// By literal, whether it is on the trail.
    is_set: Vec<bool>,
    trail: Vec<Lit>,
    /// Clauses that the trail, filled up from the known model, may break.
    /// Those of the oldest variables come first, so that a gate's inputs are settled before it.
    repair_queue: BinaryHeap<Reverse<(u32, u32)>>,
    /// By clause, its youngest literal.
    youngest: Vec<Lit>,
    /// Outputs of gates that the search has flipped in the known model, until the attempt ends.
    flipped_gates: Vec<Lit>,
    visits: usize,
    /// Between searches it is `Thorough`, so that assumptions are propagated in full.
    strategy: Strategy,
}

impl LocalSearch {
    /// For the clauses that `solver` has now. Any that it gets later must only define new literals.
    pub(crate) fn new(solver: &Solver) -> Self {
        let clauses = solver.clauses().clone();
        let literal_count = solver.literal_count();
        let mut occurrences = vec![Vec::new(); literal_count];
        for id in 0..clauses.len() {
            for lit in clauses.get(id) {
                occurrences[lit.index()].push(id);
            }
        }
        let youngest = |id| clauses.get(id).iter().copied().max_by_key(|lit| lit.variable()).unwrap_or(Lit::FALSE);
        let youngest = (0..clauses.len()).map(youngest).collect();
        let flags = vec![false; literal_count];
        Self {
            clauses,
            occurrences,
            in_model: flags.clone(),
            is_set: flags,
            trail: Vec::new(),
            repair_queue: BinaryHeap::new(),
            youngest,
            flipped_gates: Vec::new(),
            visits: 0,
            strategy: Strategy::Thorough,
        }
    }

    /// Begins anew with `assumed` true, as they are in the known model.
    pub(crate) fn restart(&mut self, assumed: &[Lit]) {
        self.undo_to(0);
        let units =
            (0..self.clauses.len()).filter_map(|id| if let [unit] = self.clauses.get(id) { Some(*unit) } else { None });
        let known: Vec<_> = [Lit::TRUE].into_iter().chain(units).chain(assumed.iter().copied()).collect();
        known.into_iter().for_each(|lit| self.learn(lit));
    }

    /// `model` must agree with all that is assumed.
    pub(crate) fn start_from(&mut self, model: &Model) {
        for (index, is_true) in self.in_model.iter_mut().enumerate() {
            *is_true = model.value(Lit::at(index)) == Some(true);
        }
    }

    /// Whether the known model has it.
    pub(crate) fn has(&self, lit: Lit) -> bool {
        self.in_model[lit.index()]
    }

    /// Whether it is known to contradict what is assumed.
    pub(crate) fn is_refuted(&self, lit: Lit) -> bool {
        self.is_set[(!lit).index()]
    }

    /// The literals of the clauses that have `lit`.
    pub(crate) fn beside(&self, lit: Lit) -> impl Iterator<Item = Lit> {
        self.occurrences[lit.index()].iter().flat_map(|id| self.clauses.get(*id)).copied()
    }

    pub(crate) fn clause_count(&self) -> usize {
        self.youngest.len()
    }

    /// The clauses that have `lit` or its opposite, with their numbers.
    pub(crate) fn clauses_on(&self, lit: Lit) -> impl Iterator<Item = (u32, &[Lit])> {
        let ids = self.occurrences[lit.index()].iter().chain(&self.occurrences[(!lit).index()]);
        ids.map(|id| (*id, self.clauses.get(*id)))
    }

    /// What another model has and the known one lacks, in groups of which each can be adopted alone.
    pub(crate) fn differences(&self, model: &Model) -> Vec<Vec<Lit>> {
        let is_new = |lit: Lit| !self.has(lit) && model.value(lit) == Some(true);
        let mut is_taken = vec![false; self.in_model.len()];
        let mut take = |lit: Lit| !std::mem::replace(&mut is_taken[lit.index()], true);
        let mut groups = Vec::new();
        for first in (2..self.in_model.len()).map(Lit::at) {
            if !is_new(first) || !take(first) {
                continue;
            }
            let mut group = vec![first];
            let mut next = 0;
            while let Some(&lit) = group.get(next) {
                next += 1;
                for (_, clause) in self.clauses_on(lit) {
                    // A literal that is true in both models satisfies the clause whichever groups are adopted.
                    if clause.iter().any(|it| self.has(*it) && !is_new(!*it)) {
                        continue;
                    }
                    let both_signs = clause.iter().flat_map(|it| [*it, !*it]);
                    group.extend(both_signs.filter(|it| is_new(*it) && take(*it)));
                }
            }
            groups.push(group);
        }
        groups
    }

    /// Moves the known model to one that [`Self::search`] has found.
    pub(crate) fn adopt(&mut self, lits: &[Lit]) {
        for &lit in lits {
            self.in_model[lit.index()] = true;
            self.in_model[(!lit).index()] = false;
        }
    }

    /// Assumes `lit` too, which must be true in the known model.
    pub(crate) fn learn(&mut self, lit: Lit) {
        if !self.is_set[lit.index()] {
            self.set(lit);
        }
    }

    pub(crate) fn search(&mut self, lit: Lit) -> Outcome {
        const ATTEMPTS: u64 = 12;
        self.visits = 0;
        let mut outcome = Outcome::Unknown;
        for attempt in 0..ATTEMPTS {
            self.strategy = match attempt {
                0 => Strategy::Quick,
                1 => Strategy::Thorough,
                _ if self.visits >= MOST_VISITS / 4 => break,
                _ => Strategy::Random(fastrand::Rng::with_seed(attempt)),
            };
            outcome = self.attempt(lit);
            if !matches!(outcome, Outcome::Unknown) {
                break;
            }
        }
        self.strategy = Strategy::Thorough;
        outcome
    }

    fn attempt(&mut self, lit: Lit) -> Outcome {
        let mark = self.trail.len();
        self.repair_queue.clear();
        if self.is_set[(!lit).index()] || !self.is_set[lit.index()] && !self.set(lit) {
            self.undo_to(mark);
            return Outcome::Impossible;
        }
        let is_found = self.repair_clauses();
        let mut found: Vec<Lit> = Vec::new();
        if is_found {
            let flipped_gates = self.flipped_gates.iter().filter(|lit| self.has(**lit) && !self.is_refuted(**lit));
            found.extend(self.trail[mark..].iter().chain(flipped_gates));
        }
        while let Some(lit) = self.flipped_gates.pop() {
            self.adopt(&[!lit]);
        }
        self.undo_to(mark);
        found.retain(|lit| !self.has(*lit));
        if is_found { Outcome::Found(found) } else { Outcome::Unknown }
    }

    fn enqueue(repair_queue: &mut BinaryHeap<Reverse<(u32, u32)>>, youngest: &[Lit], id: u32) {
        repair_queue.push(Reverse((youngest[id as usize].variable() as u32, id)));
    }

    /// Flips the output of a gate to agree with its inputs. Unlike a literal that is set, it can flip again.
    fn flip_gate(&mut self, output: Lit) {
        self.adopt(&[output]);
        self.flipped_gates.push(output);
        for &id in &self.occurrences[(!output).index()] {
            self.visits += 1;
            let is_true = |lit: &Lit| self.is_set[lit.index()] || self.has(*lit) && !self.is_refuted(*lit);
            if !self.clauses.get(id).iter().any(is_true) {
                Self::enqueue(&mut self.repair_queue, &self.youngest, id);
            }
        }
    }

    /// Makes a literal true in each broken clause, taking the next one where that fails at once.
    fn repair_clauses(&mut self) -> bool {
        while let Some(Reverse((_, id))) = self.repair_queue.pop() {
            let is_open = |lit: &&Lit| !self.is_set[(!**lit).index()];
            let open = || self.clauses.get(id).iter().filter(is_open);
            if open().any(|lit| self.is_set[lit.index()] || self.in_model[lit.index()]) {
                continue;
            }
            if self.visits > MOST_VISITS.max(4 * self.youngest.len()) {
                return false;
            }
            if self.clauses.defines(id) && !self.is_refuted(self.youngest[id as usize]) {
                self.flip_gate(self.youngest[id as usize]);
                continue;
            }
            // The fewer clauses have its opposite, the fewer a literal can falsify.
            let cost = |lit: &&Lit| self.occurrences[(!**lit).index()].len() * self.strategy.noise();
            let Some(&lit) = open().min_by_key(cost) else { return false };
            let mark = self.trail.len();
            if !self.set(lit) {
                self.undo_to(mark);
                Self::enqueue(&mut self.repair_queue, &self.youngest, id);
                if !self.set(!lit) {
                    return false;
                }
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
            if !matches!(self.strategy, Strategy::Thorough) && self.in_model[lit.index()] {
                continue;
            }
            'clauses: for &id in &self.occurrences[(!lit).index()] {
                let mut open = 0;
                let mut last = lit;
                let mut holds_in_model = false;
                self.visits += self.clauses.get(id).len();
                for &other in self.clauses.get(id).iter().filter(|other| !self.is_set[(!**other).index()]) {
                    open += 1;
                    last = other;
                    holds_in_model = holds_in_model || self.in_model[other.index()];
                    if self.is_set[other.index()] || open > 1 && holds_in_model {
                        continue 'clauses;
                    }
                }
                match open {
                    0 => return false,
                    1 => {
                        self.is_set[last.index()] = true;
                        self.trail.push(last);
                    }
                    _ => Self::enqueue(&mut self.repair_queue, &self.youngest, id),
                }
            }
        }
        true
    }

    fn undo_to(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|lit| self.is_set[lit.index()] = false);
    }
}
