//! Wraps CaDiCaL, an incremental CDCL solver, for solving under assumptions. No other module calls it directly.
//!
//! The wrapper keeps a copy of every clause and marks those that define a gate, because local search needs both.

use crate::{Budget, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(i32);

impl Lit {
    pub(crate) const TRUE: Self = Self(1);
    pub(crate) const FALSE: Self = Self(-1);

    pub(crate) fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    /// A position for tables that have an entry for each literal.
    pub(crate) fn index(self) -> usize {
        2 * self.variable() + usize::from(self.0 < 0)
    }

    pub(crate) fn at(index: usize) -> Self {
        Self((index / 2) as i32 * if index % 2 == 1 { -1 } else { 1 })
    }

    pub(crate) fn variable(self) -> usize {
        self.0.unsigned_abs() as usize
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// Its own type, so that the solver is no part of the public interface.
struct Terminator(Budget);

impl cadical::Callbacks for Terminator {
    fn terminate(&mut self) -> bool {
        self.0.is_spent()
    }
}

/// Clauses in one allocation.
#[derive(Clone, Default)]
pub(crate) struct Clauses {
    lits: Vec<Lit>,
    ends: Vec<u32>,
    /// By clause, whether it is one of those that make its youngest variable a function of the others.
    defines: Vec<bool>,
}

impl Clauses {
    pub(crate) fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    pub(crate) fn defines(&self, id: u32) -> bool {
        self.defines[id as usize]
    }

    pub(crate) fn get(&self, id: u32) -> &[Lit] {
        let start = id.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.lits[start as usize..self.ends[id as usize] as usize]
    }
}

pub(crate) struct Solver {
    clauses: Clauses,
    cadical: cadical::Solver<Terminator>,
    variables: i32,
}

impl Solver {
    pub(crate) fn new() -> Self {
        // Variable elimination and the like cost more than they gain over many small calls.
        let mut cadical = cadical::Solver::with_config("plain").unwrap_or_default();
        cadical.add_clause([Lit::TRUE.0]);
        Self { clauses: Clauses::default(), cadical, variables: 1 }
    }

    /// All that were added.
    pub(crate) fn clauses(&self) -> &Clauses {
        &self.clauses
    }

    /// More than the index of any literal.
    pub(crate) fn literal_count(&self) -> usize {
        2 * (self.variables as usize + 1)
    }

    /// CaDiCaL tries a variable as true first. Handing out its negation makes "not chosen" the first guess.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit(-self.variables)
    }

    pub(crate) fn add(&mut self, clause: &[Lit]) {
        self.push(clause, false);
    }

    /// Adds a clause of the gate whose output is the newest variable.
    pub(crate) fn define(&mut self, clause: &[Lit]) {
        self.push(clause, true);
    }

    fn push(&mut self, clause: &[Lit], defines: bool) {
        if !clause.contains(&Lit::TRUE) {
            let lits = clause.iter().filter(|lit| **lit != Lit::FALSE);
            self.cadical.add_clause(lits.clone().map(|lit| lit.0));
            self.clauses.lits.extend(lits);
            self.clauses.defines.push(defines);
            self.clauses.ends.push(self.clauses.lits.len() as u32);
        }
    }

    /// Whether there is a model in which all `assumed` are true.
    pub(crate) fn solve(&mut self, assumed: &[Lit], budget: &Budget) -> Result<bool, Error> {
        self.try_solve(assumed, -1, budget)?.ok_or(Error::Interrupted)
    }

    /// Like [`Self::solve`], but `None` after this many conflicts. A negative number is no limit.
    pub(crate) fn try_solve(
        &mut self,
        assumed: &[Lit],
        conflicts: i32,
        budget: &Budget,
    ) -> Result<Option<bool>, Error> {
        budget.check()?;
        self.cadical.set_callbacks(Some(Terminator(budget.clone())));
        if conflicts >= 0 {
            self.cadical.set_limit("conflicts", conflicts).expect("CaDiCaL has this limit");
        }
        Ok(self.cadical.solve_with(assumed.iter().map(|lit| lit.0)))
    }

    /// The value in the model of the last call. It must be read before another clause is added.
    pub(crate) fn value(&self, lit: Lit) -> bool {
        // A variable that no clause mentions is free, so it keeps the first guess.
        let is_known = lit.0.abs() <= self.cadical.max_variable();
        is_known.then(|| self.cadical.value(lit.0.abs())).flatten().unwrap_or(true) == (lit.0 > 0)
    }

    /// The whole model of the last call.
    pub(crate) fn model(&self) -> Model {
        Model((0..=self.variables).map(|variable| variable > 0 && self.value(Lit(variable))).collect())
    }

    /// Whether an assumption took part in refuting the last call.
    pub(crate) fn failed(&self, lit: Lit) -> bool {
        self.cadical.failed(lit.0)
    }
}

/// A model that outlives the call that found it.
#[derive(Clone)]
pub(crate) struct Model(Vec<bool>);

impl Model {
    pub(crate) fn set(&mut self, lit: Lit) {
        self.0[lit.variable()] = lit.0 > 0;
    }

    /// `None` for a literal that was made later.
    pub(crate) fn value(&self, lit: Lit) -> Option<bool> {
        self.0.get(lit.variable()).map(|value| *value == (lit.0 > 0))
    }
}
