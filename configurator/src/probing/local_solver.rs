//! Decides one literal with a second SAT solver that is given only the clauses near it.
//!
//! This is large neighbourhood search guided by unsatisfiable cores. Assumptions hold the variables on the border of
//! the neighbourhood at their values in the known model. Those in the core are freed and their clauses added, and an
//! empty core refutes the literal. So the work depends on the size of one piece of a product, not on the number of
//! pieces. The search gives up when the neighbourhood grows past about an eighth of a large formula.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::probing::local_search::{Nearby, Outcome};
use crate::sat::{Lit, Solver};
use crate::{Budget, Error};

/// A variable in more clauses than this ties many pieces together, and is freed last.
const MOST_OWN_CLAUSES: usize = 150;
/// Harder questions are left to the solver of the whole formula, which keeps what it learns.
const MOST_CONFLICTS: i32 = 300;

struct Part<'a> {
    nearby: &'a Nearby,
    solver: Solver,
    /// By the known model's literal, the local solver's literal that says the opposite. It is false at the solver's first guess.
    flips: FxHashMap<Lit, Lit>,
    /// The known model's literals that may change.
    free: FxHashSet<Lit>,
    /// Those that may not, though they share a clause with one that may.
    border: Vec<Lit>,
    loaded: FxHashSet<u32>,
}

/// `lit` must be open and false in the known model.
pub(crate) fn search(nearby: &Nearby, lit: Lit, budget: &Budget) -> Result<Outcome, Error> {
    let mut part = Part {
        nearby,
        solver: Solver::new(),
        flips: FxHashMap::default(),
        free: FxHashSet::default(),
        border: Vec::new(),
        loaded: FxHashSet::default(),
    };
    let wanted = part.translate(lit);
    part.solver.add(&[wanted]);
    let mut in_the_way = vec![!lit];
    while part.loaded.len() <= (nearby.clause_count() / 8).max(100) {
        part.release(in_the_way);
        let held: Vec<_> = part.border.iter().map(|usual| !part.flips[usual]).collect();
        match part.solver.try_solve(&held, MOST_CONFLICTS, budget)? {
            None => break,
            Some(true) => return Ok(Outcome::Found(part.change())),
            Some(false) => {
                let failed = part.border.iter().zip(held).filter(|(_, held)| part.solver.failed(*held));
                let (own, shared): (Vec<_>, _) = failed.map(|(usual, _)| *usual).partition(|it| part.is_own(*it));
                in_the_way = if own.is_empty() { shared } else { own };
            }
        }
        if in_the_way.is_empty() {
            return Ok(Outcome::Impossible);
        }
    }
    Ok(Outcome::Unknown)
}

impl Part<'_> {
    fn is_own(&self, lit: Lit) -> bool {
        self.nearby.clauses_on(lit).nth(MOST_OWN_CLAUSES).is_none()
    }

    /// The local solver's literal for one of the whole formula.
    fn translate(&mut self, lit: Lit) -> Lit {
        if self.nearby.is_refuted(lit) {
            return Lit::FALSE;
        }
        let usual = if self.nearby.has(lit) { lit } else { !lit };
        let flip = *self.flips.entry(usual).or_insert_with(|| {
            self.border.push(usual);
            self.solver.fresh()
        });
        if usual == lit { !flip } else { flip }
    }

    /// Frees these and their neighbours, which saves most of the rounds.
    fn release(&mut self, first: Vec<Lit>) {
        let known = self.border.len();
        first.into_iter().for_each(|usual| self.load(usual));
        let next: Vec<_> = self.border[known..].iter().copied().filter(|usual| self.is_own(*usual)).collect();
        next.into_iter().for_each(|usual| self.load(usual));
        self.border.retain(|usual| !self.free.contains(usual));
    }

    fn load(&mut self, usual: Lit) {
        let nearby = self.nearby;
        let mut translated = Vec::new();
        self.free.insert(usual);
        for (id, clause) in nearby.clauses_on(usual) {
            if self.loaded.insert(id) && !clause.iter().any(|lit| nearby.is_refuted(!*lit)) {
                translated.clear();
                translated.extend(clause.iter().map(|lit| self.translate(*lit)));
                self.solver.add(&translated);
            }
        }
    }

    fn change(&self) -> Vec<Lit> {
        self.free.iter().filter(|usual| self.solver.value(self.flips[usual])).map(|usual| !*usual).collect()
    }
}
