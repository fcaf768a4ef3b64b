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
        let (bits, mut is_confined) = (self.encoder.bits(self.formula, term), false);
        for &bit in bits.iter().rev() {
            if !is_confined && self.best.value(bit) != Some(false) {
                match self.encoder.solver.try_solve(&[!bit], PATIENCE_IN_CONFLICTS, self.budget)? {
                    Some(true) => self.best = self.encoder.solver.model(),
                    Some(false) => self.encoder.solver.add(&[bit]),
                    None if self.confine(term)? => {
                        bits.iter().for_each(|bit| {
                            self.encoder.solver.add(&[if self.best.value(*bit) == Some(true) { *bit } else { !*bit }])
                        });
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
            whole.extend(slots.is_none().then(|| (variable, self.formula.within[variable.index()].hull())));
        });
        let (mut upper, mut incumbent) = (self.value(term), self.best.clone());
        let (mut cells, mut open) = (vec![whole], BinaryHeap::from([Reverse((i128::MIN, 0))]));
        let outcome = (|| {
            while let Some(&Reverse((_, index))) =
                open.peek().filter(|Reverse((bound, _))| *bound < upper && cells.len() < MOST_CELLS)
            {
                let Some(halves) = halves(&cells[index]) else { break };
                open.pop();
                for half in halves {
                    let Some(bound) = self.bound(term, &half)? else { continue };
                    if self.value(term) < upper {
                        (upper, incumbent) = (self.value(term), self.best.clone());
                    }
                    open.push(Reverse((bound, cells.len())));
                    cells.push(half);
                }
            }
            Ok(())
        })();
        self.best = incumbent;
        outcome.map(|()| {
            let is_proved = open.peek().is_none_or(|Reverse((bound, _))| *bound >= upper);
            let hopeful: Vec<_> = open
                .into_iter()
                .filter(|Reverse((bound, _))| *bound <= upper)
                .map(|Reverse((_, index))| self.inside(&cells[index]))
                .collect();
            self.encoder.solver.add(&hopeful);
            is_proved
        })
    }

    fn inside(&mut self, cell: &Cell) -> Lit {
        let sides: Vec<_> =
            cell.iter().map(|(variable, run)| self.encoder.is_in(*variable, &ValueSet::run(run.clone()))).collect();
        self.encoder.and(sides)
    }

    /// A lower bound on the term in a cell, or `None` if that has no solution. `best` is then one of its solutions.
    fn bound(&mut self, term: Int, cell: &Cell) -> Result<Option<i128>, Error> {
        let (scope, inside) = (self.encoder.solver.fresh(), self.inside(cell));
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
    let (side, (_, run)) =
        cell.iter().enumerate().max_by_key(|(_, (_, run))| run.len()).filter(|(_, (_, run))| run.len() > 1)?;
    let middle = run.start.midpoint(run.end);
    Some([run.start..middle, middle..run.end].map(|half| {
        let mut cell = cell.clone();
        cell[side].1 = half;
        cell
    }))
}
