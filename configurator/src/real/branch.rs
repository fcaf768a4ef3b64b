//! Searches by branch and prune for values of some items of a design that satisfy some of its rules.
//!
//! Discrete variables are bisected depth first, and then the box (here "cell") of the real parameters breadth first.
//! Interval propagation prunes each box, and Gauss-Newton steps look for a solution from some of them. The number of
//! boxes can be exponential in the free items, so the caller limits it.

use std::ops::Range;

use mortise_model::{Datum, Design, Item, Number, ParameterId, Quantity, RuleId, ValueId, VarId, Variable};
use rustc_hash::FxHashMap;

use super::compile::Compiler;
use super::interval::Interval;
use super::logic::{Junction, Logic};
use super::polish::polish;
use crate::{Budget, Error};

pub(crate) enum Verdict {
    /// The checker has found that it breaks none of the rules.
    Found(Design),
    Impossible,
    Unknown,
}

pub(crate) struct Problem<'a> {
    pub(crate) design: &'a Design,
    pub(crate) rules: &'a [RuleId],
    pub(crate) free: &'a [Item],
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget,
    parameters: Vec<ParameterId>,
    /// How many more cells may be looked at.
    cells: usize,
}

/// The slots that are left to each free variable.
type Runs = Vec<(VarId, Range<u32>)>;

impl Problem<'_> {
    /// Gives up after looking at so many cells.
    pub(crate) fn solve(&self, cells: usize, budget: &Budget) -> Result<Verdict, Error> {
        let family = self.design.family();
        let mut runs = Runs::new();
        let mut parameters = Vec::new();
        for item in self.free {
            match *item {
                Item::Variable(id) => runs.push((id, 0..family.variable(id).slot_count())),
                Item::Parameter(id) => parameters.push(id),
            }
        }
        let cell = parameters.iter().map(|id| bounds(self.design, *id)).collect();
        Search { problem: self, budget, parameters, cells }.discrete(runs, cell)
    }
}

pub(super) fn bounds(design: &Design, id: ParameterId) -> Interval {
    let parameter = &design.family().parameters[id.index()];
    Interval::new(parameter.base(parameter.least), parameter.base(parameter.most))
}

fn base(variable: &Variable, slot: u32) -> Option<f64> {
    if let Datum::Number(number) = variable.domain.value(ValueId(slot))? { Some(number.base()?.to_f64()) } else { None }
}

/// The first slot of `run` for which `is_before` is false.
fn first_beyond(mut run: Range<u32>, is_before: impl Fn(u32) -> bool) -> u32 {
    while !run.is_empty() {
        let middle = run.start.midpoint(run.end - 1);
        if is_before(middle) { run.start = middle + 1 } else { run.end = middle }
    }
    run.start
}

impl Search<'_> {
    fn has_room(&mut self) -> Result<bool, Error> {
        self.budget.check()?;
        if self.cells == 0 {
            return Ok(false);
        }
        self.cells -= 1;
        Ok(true)
    }

    /// Variables are settled first, since what they decide makes the rest smooth.
    fn discrete(&mut self, mut runs: Runs, mut cell: Vec<Interval>) -> Result<Verdict, Error> {
        if !self.has_room()? {
            return Ok(Verdict::Unknown);
        }
        let family = self.problem.design.family();
        let mut design = self.problem.design.clone();
        let mut open: FxHashMap<_, _> =
            self.parameters.iter().zip(0..).map(|(id, at)| (Item::Parameter(*id), Some(at))).collect();
        for (id, run) in &runs {
            let variable = family.variable(*id);
            design.set(Item::Variable(*id), variable.domain.value(ValueId(run.start)).as_ref())?;
            if run.len() > 1 {
                let ends = base(variable, run.start).zip(base(variable, run.end - 1));
                open.insert(Item::Variable(*id), ends.map(|_| cell.len()));
                cell.extend(ends.map(|(low, high)| Interval::new(low, high).widened()));
            }
        }
        let mut compiler = Compiler::new(family, design.valuation()?, &open);
        let logic = Logic::join(Junction::All, self.problem.rules.iter().map(|id| compiler.rule(family.rule(*id))));
        if !logic.propagate(&mut cell) {
            return Ok(Verdict::Impossible);
        }
        if open.len() == self.parameters.len() {
            return self.continuous(&logic, &design, cell);
        }
        for (id, run) in &mut runs {
            let Some(left) = open.get(&Item::Variable(*id)).copied().flatten().map(|at| cell[at].widened()) else {
                continue;
            };
            let value = |slot| base(family.variable(*id), slot).unwrap_or(f64::NAN);
            let start = first_beyond(run.clone(), |slot| value(slot) < left.low);
            let end = first_beyond(run.clone(), |slot| value(slot) <= left.high);
            *run = start..end;
        }
        cell.truncate(self.parameters.len());
        self.split(runs, cell)
    }

    /// Halves the shortest run, and tries the half nearer to the old value first.
    fn split(&mut self, runs: Runs, cell: Vec<Interval>) -> Result<Verdict, Error> {
        let Some(at) = (0..runs.len()).filter(|at| runs[*at].1.len() != 1).min_by_key(|at| runs[*at].1.len()) else {
            return self.discrete(runs, cell);
        };
        let (id, run) = runs[at].clone();
        let mut verdict = Verdict::Impossible;
        let middle = run.start.midpoint(run.end);
        let mut halves = [run.start..middle, middle..run.end];
        if self.problem.design.assignment()[id.index()].is_none_or(|old| old.0 >= middle) {
            halves.reverse();
        }
        for half in halves.into_iter().filter(|half| !half.is_empty()) {
            let mut runs = runs.clone();
            runs[at].1 = half;
            match self.discrete(runs, cell.clone())? {
                Verdict::Impossible => {}
                Verdict::Unknown => verdict = Verdict::Unknown,
                found => return Ok(found),
            }
        }
        Ok(verdict)
    }

    /// Large cells come first, so that one corner that cannot be settled does not take all the time.
    fn continuous(&mut self, logic: &Logic, design: &Design, whole: Vec<Interval>) -> Result<Verdict, Error> {
        let family = design.family();
        let old: Vec<_> =
            self.parameters.iter().map(|id| family.parameters[id.index()].base(design.reals()[id.index()])).collect();
        let sizes = self.parameters.iter().zip(&old).map(|(id, old)| old.abs().max(1e-3 * bounds(design, *id).width()));
        let sizes: Vec<_> = sizes.map(|size| size.max(f64::MIN_POSITIVE)).collect();
        let mut open = std::collections::VecDeque::from([whole.clone()]);
        let mut verdict = Verdict::Impossible;
        let mut visits = 0_u32;
        while let Some(mut cell) = open.pop_front() {
            if !logic.propagate(&mut cell) {
                continue;
            }
            let breadth = |at: usize| cell[at].width() / cell[at].abs().high.max(1e-3 * sizes[at]);
            let widest =
                (0..cell.len()).max_by(|a, b| breadth(*a).total_cmp(&breadth(*b))).filter(|at| breadth(*at) > 1e-10);
            visits += 1;
            if visits < 16 || visits.is_multiple_of(8) || widest.is_none() {
                let middle: Vec<_> = cell.iter().map(|side| side.middle()).collect();
                let starts: &[&Vec<f64>] = if visits == 1 { &[&old, &middle] } else { &[&middle] };
                for start in starts {
                    if let Some(found) = self.checked(design, &polish(logic, start, &whole, &sizes, self.budget)?)? {
                        return Ok(Verdict::Found(found));
                    }
                }
            }
            match widest {
                // With nothing left to vary, the checker's word is final.
                _ if cell.is_empty() => {}
                _ if !self.has_room()? => return Ok(Verdict::Unknown),
                Some(at) => open.extend(cell[at].halves().map(|half| [&cell[..at], &[half], &cell[at + 1..]].concat())),
                None => verdict = Verdict::Unknown,
            }
        }
        Ok(verdict)
    }

    /// The design at `point` with as few digits as the checker accepts.
    fn checked(&self, design: &Design, point: &[f64]) -> Result<Option<Design>, Error> {
        let family = design.family();
        let mut trial = design.clone();
        for digits in [7, 9, 12, 16] {
            for (id, value) in self.parameters.iter().zip(point) {
                let parameter = &family.parameters[id.index()];
                let Some(number) = Number::significant(value / parameter.unit.factor().to_f64(), digits) else {
                    return Ok(None);
                };
                let number = Quantity::new(number.clamp(parameter.least, parameter.most), parameter.unit.clone());
                trial.set(Item::Parameter(*id), Some(&Datum::Number(number)))?;
            }
            let valuation = trial.valuation()?;
            if self.problem.rules.iter().all(|id| valuation.holds(family.rule(*id)) == Ok(true)) {
                return Ok(Some(trial));
            }
        }
        Ok(None)
    }
}
