//! Decides one literal with a second SAT solver that is given only the clauses near it.
//!
//! This is large neighbourhood search guided by unsatisfiable cores. Assumptions hold the variables on the border of
//! the neighbourhood at their values in the known model. Those in the core are freed and their clauses added, and an
//! empty core refutes the literal. So the work depends on the size of one piece of a product, not on the number of
//! pieces. The search gives up when the neighbourhood grows past about an eighth of a large formula.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::probing::local_search::{LocalSearch, Outcome};
use crate::sat::{Lit, Solver};
use crate::{Budget, Error};

/// A variable in more clauses than this ties many pieces together, and is freed last.
const MOST_OWN_CLAUSES: usize = 150;
/// Harder questions are left to the solver of the whole formula, which keeps what it learns.
const MOST_CONFLICTS: i32 = 300;

struct Neighbourhood<'a> {
    local_search: &'a LocalSearch,
    solver: Solver,
    /// By the known model's literal, the local literal that says the opposite. The solver first guesses it false.
    flips: FxHashMap<Lit, Lit>,
    /// The known model's literals that may change.
    free: FxHashSet<Lit>,
    /// Those that may not, though they share a clause with one that may.
    border: Vec<Lit>,
    loaded: FxHashSet<u32>,
}

/// `lit` must be open and false in the known model.
pub(crate) fn search(local_search: &LocalSearch, lit: Lit, budget: &Budget) -> Result<Outcome, Error> {
    let mut neighbourhood = Neighbourhood {
        local_search,
        solver: Solver::new(),
        flips: FxHashMap::default(),
        free: FxHashSet::default(),
        border: Vec::new(),
        loaded: FxHashSet::default(),
    };
    let wanted = neighbourhood.translate(lit);
    neighbourhood.solver.add(&[wanted]);
    let mut to_free = vec![!lit];
    while neighbourhood.loaded.len() <= (local_search.clause_count() / 8).max(100) {
        neighbourhood.release(to_free);
        let held: Vec<_> = neighbourhood.border.iter().map(|known| !neighbourhood.flips[known]).collect();
        match neighbourhood.solver.try_solve(&held, MOST_CONFLICTS, budget)? {
            None => break,
            Some(true) => return Ok(Outcome::Found(neighbourhood.change())),
            Some(false) => {
                let failed =
                    neighbourhood.border.iter().zip(held).filter(|(_, held)| neighbourhood.solver.failed(*held));
                let (own, shared): (Vec<_>, _) =
                    failed.map(|(known, _)| *known).partition(|it| neighbourhood.is_own(*it));
                to_free = if own.is_empty() { shared } else { own };
            }
        }
        if to_free.is_empty() {
            return Ok(Outcome::Impossible);
        }
    }
    Ok(Outcome::Unknown)
}

impl Neighbourhood<'_> {
    fn is_own(&self, lit: Lit) -> bool {
        self.local_search.clauses_on(lit).nth(MOST_OWN_CLAUSES).is_none()
    }

    /// The local solver's literal for one of the whole formula.
    fn translate(&mut self, lit: Lit) -> Lit {
        if self.local_search.is_refuted(lit) {
            return Lit::FALSE;
        }
        let known = if self.local_search.has(lit) { lit } else { !lit };
        let flip = *self.flips.entry(known).or_insert_with(|| {
            self.border.push(known);
            self.solver.fresh()
        });
        if known == lit { !flip } else { flip }
    }

    /// Frees these and their neighbours, which saves most of the rounds.
    fn release(&mut self, first: Vec<Lit>) {
        let old_len = self.border.len();
        first.into_iter().for_each(|known| self.load(known));
        let next: Vec<_> = self.border[old_len..].iter().copied().filter(|known| self.is_own(*known)).collect();
        next.into_iter().for_each(|known| self.load(known));
        self.border.retain(|known| !self.free.contains(known));
    }

    fn load(&mut self, known: Lit) {
        let local_search = self.local_search;
        let mut translated = Vec::new();
        self.free.insert(known);
        for (id, clause) in local_search.clauses_on(known) {
            if self.loaded.insert(id) && !clause.iter().any(|lit| local_search.is_refuted(!*lit)) {
                translated.clear();
                translated.extend(clause.iter().map(|lit| self.translate(*lit)));
                self.solver.add(&translated);
            }
        }
    }

    fn change(&self) -> Vec<Lit> {
        self.free.iter().filter(|known| self.solver.value(self.flips[known])).map(|known| !*known).collect()
    }
}
