//! Minimises a term that depends on ranges, such as a price by the square metre.
//!
//! The term's bits are fixed from the highest down, which is a binary search with about one SAT call for each bit. CDCL
//! is poor at proving bounds through a multiplier. So if a bit takes too many conflicts, a best-first branch and bound
//! splits the ranges into boxes, and bounds each box by interval arithmetic and MaxSAT.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use mortise_model::{ValueSet, VarId};

use super::Search;
use crate::Error;
use crate::formula::{Int, Piece};
use crate::sat::Lit;

/// How long the solver may work on one bit before bounds are brought in.
const PATIENCE_IN_CONFLICTS: i32 = 300;
/// How many cells are bounded before the solver is left to do the rest.
const MOST_CELLS: usize = 4000;

/// A run of slots for each range.
type Cell = Vec<(VarId, Range<u32>)>;

impl Search<'_> {
    /// Clears the term's bits from the highest down.
    pub(super) fn least(&mut self, term: Int) -> Result<(), Error> {
        let bits = self.encoder.bits(self.formula, term);
        let mut is_confined = false;
        for &bit in bits.iter().rev() {
            if !is_confined && self.best.value(bit) != Some(false) {
                match self.encoder.solver.try_solve(&[!bit], PATIENCE_IN_CONFLICTS, self.budget)? {
                    Some(true) => self.best = self.encoder.solver.model(),
                    Some(false) => self.encoder.solver.add(&[bit]),
                    None if self.confine(term)? => {
                        for &bit in &bits {
                            let as_in_best = if self.best.value(bit) == Some(true) { bit } else { !bit };
                            self.encoder.solver.add(&[as_in_best]);
                        }
                        break;
                    }
                    None => is_confined = true,
                }
            }
            self.prefer(!bit)?;
        }
        Ok(())
    }

    /// Confines the ranges to the cells in which the optimum can lie, by branch and bound. A solver cannot see from a
    /// multiplier's clauses that a larger size costs more, while bounds show it at once. Returns whether
    /// that has proved the best model optimal.
    fn confine(&mut self, term: Int) -> Result<bool, Error> {
        let mut whole = Cell::new();
        self.formula.for_each_use([Piece::Int(term)], |variable, slots| {
            if slots.is_none() {
                whole.push((variable, self.formula.within[variable.index()].hull()));
            }
        });
        let mut upper = self.value(term);
        let mut incumbent = self.best.clone();
        let mut cells = vec![whole];
        let mut open = BinaryHeap::from([Reverse((i128::MIN, 0))]);
        // The closure lets the incumbent be restored even if the budget runs out.
        let outcome: Result<(), Error> = (|| {
            while let Some(&Reverse((lowest, index))) = open.peek() {
                if lowest >= upper || cells.len() >= MOST_CELLS {
                    break;
                }
                let Some(halves) = halves(&cells[index]) else { break };
                open.pop();
                for half in halves {
                    let Some(bound) = self.bound(term, &half)? else { continue };
                    if self.value(term) < upper {
                        upper = self.value(term);
                        incumbent = self.best.clone();
                    }
                    open.push(Reverse((bound, cells.len())));
                    cells.push(half);
                }
            }
            Ok(())
        })();
        self.best = incumbent;
        outcome?;
        let is_proved = open.peek().is_none_or(|Reverse((bound, _))| *bound >= upper);
        let hopeful: Vec<_> = open
            .into_iter()
            .filter(|Reverse((bound, _))| *bound <= upper)
            .map(|Reverse((_, index))| self.inside(&cells[index]))
            .collect();
        self.encoder.solver.add(&hopeful);
        Ok(is_proved)
    }

    fn inside(&mut self, cell: &Cell) -> Lit {
        let sides: Vec<_> =
            cell.iter().map(|(variable, run)| self.encoder.is_in(*variable, &ValueSet::run(run.clone()))).collect();
        self.encoder.and(sides)
    }

    /// A lower bound on the term in a cell, or `None` if that has no solution. `best` is then one of its solutions.
    fn bound(&mut self, term: Int, cell: &Cell) -> Result<Option<i128>, Error> {
        let scope = self.encoder.solver.fresh();
        let inside = self.inside(cell);
        self.encoder.solver.add(&[!scope, inside]);
        let (mut bound, multiples) = self.formula.addends(term);
        let mut addends = Vec::new();
        for multiple in multiples {
            let addend = self.formula.sum(0, [multiple])?;
            match self.formula.lower_bounds(addend, cell) {
                Some(values) => addends.push(values),
                None => bound += self.formula.bounds(addend).0,
            }
        }
        let least = self.cheapest(&addends, scope)?;
        self.encoder.solver.add(&[!scope]);
        Ok(least.map(|least| bound + least))
    }
}

/// The cell cut across its longest side, unless it is one point.
fn halves(cell: &Cell) -> Option<[Cell; 2]> {
    let (side, (_, run)) = cell.iter().enumerate().max_by_key(|(_, (_, run))| run.len())?;
    if run.len() <= 1 {
        return None;
    }
    let middle = run.start.midpoint(run.end);
    Some([run.start..middle, middle..run.end].map(|half| {
        let mut cell = cell.clone();
        cell[side].1 = half;
        cell
    }))
}
