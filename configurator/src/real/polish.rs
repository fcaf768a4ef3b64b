//! Looks for a solution near a starting point by Gauss-Newton steps of minimum norm.
//!
//! Each step linearises the active constraints by finite differences, holds parameters that press against their bounds,
//! and is halved until the squared residuals fall. It solves a dense system, at a cost cubic in the constraints. The
//! method is local, so a failure proves nothing.

use super::interval::Interval;
use super::logic::{Comparison, Junction, Logic, Test};
use crate::{Budget, Error};

/// How far inside an inequality it aims, as a share of the largest term, so that rounding does no harm.
const MARGIN: f64 = 1e-9;
const MOST_STEPS: usize = 40;
/// A step takes memory by the square of its demands, so it serves only those that are furthest off.
const MOST_ROWS: usize = 2_000;

/// A comparison that must have a truth value.
type Demand<'a> = (&'a Comparison, bool);

fn cell_at(point: &[f64]) -> Vec<Interval> {
    point.iter().copied().map(Interval::point).collect()
}

/// The number of a comparison and the size of its largest term, or NaN.
fn measure(comparison: &Comparison, cell: &[Interval]) -> (f64, f64) {
    let enclosures = comparison.tape.forward(cell);
    let scale = comparison.scale(&enclosures).high;
    (enclosures[enclosures.len() - 1].values.middle(), if scale == 0.0 { 1.0 } else { scale })
}

/// How far the number is from its aim, and in what scale. `None` if it is well inside its bound.
fn residual((comparison, wanted): Demand, cell: &[Interval]) -> Option<(f64, f64)> {
    let (value, scale) = measure(comparison, cell);
    let aim = match (comparison.test, wanted) {
        (_, false) if value.is_nan() => return None,
        (Test::Equal(_), true) | (Test::Unequal(_), false) => return Some((value, scale)),
        (Test::Equal(share) | Test::Unequal(share), _) => (2.0 * share + MARGIN).copysign(value),
        (_, true) => -MARGIN,
        (_, false) => MARGIN,
    };
    (value.is_nan() || value / (aim * scale) < 2.0).then_some((value - aim * scale, scale))
}

/// The demands of `logic`, taking of alternatives the nearest that `bounds` allow, and how far they are from being met.
fn demands<'a>(logic: &'a Logic, cell: &[Interval], bounds: &[Interval]) -> (f64, Vec<Demand<'a>>) {
    match logic {
        Logic::Known(_) => (0.0, Vec::new()),
        Logic::Is(comparison, wanted) => match residual((comparison, *wanted), cell) {
            Some((off, scale)) => (if off.is_nan() { 1e6 } else { (off / scale).powi(2) }, vec![(comparison, *wanted)]),
            None => (0.0, Vec::new()),
        },
        Logic::Join(Junction::All, parts) => {
            let each = parts.iter().map(|part| demands(part, cell, bounds));
            each.fold((0.0, Vec::new()), |(sum, mut all), (distance, own)| {
                all.extend(own);
                (sum + distance, all)
            })
        }
        Logic::Join(Junction::Any, parts) => {
            let open = parts.iter().filter(|part| part.truth(bounds) != Some(false));
            open.map(|part| demands(part, cell, bounds)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((1e6, Vec::new()))
        }
    }
}

/// A point of `bounds` that satisfies `logic`, or else the best that it came to. `sizes` say how large a move counts.
pub(super) fn polish(
    logic: &Logic,
    start: &[f64],
    bounds: &[Interval],
    sizes: &[f64],
    budget: &Budget,
) -> Result<Vec<f64>, Error> {
    let inside = |point: &[f64]| Vec::from_iter(point.iter().zip(bounds).map(|(at, it)| at.max(it.low).min(it.high)));
    let mut point = inside(start);
    for _ in 0..MOST_STEPS {
        let (distance, active) = demands(logic, &cell_at(&point), bounds);
        if distance < 1e-24 {
            break;
        }
        let step = step(&active, &point, bounds, sizes, budget)?;
        let mut trials = (0..8).map(|halvings| {
            inside(&Vec::from_iter(point.iter().zip(&step).map(|(at, by)| at + by / f64::from(1 << halvings))))
        });
        match trials.find(|trial| demands(logic, &cell_at(trial), bounds).0 < 0.999 * distance) {
            Some(better) => point = better,
            None => break,
        }
    }
    Ok(point)
}

fn step(
    active: &[Demand],
    point: &[f64],
    bounds: &[Interval],
    sizes: &[f64],
    budget: &Budget,
) -> Result<Vec<f64>, Error> {
    let mut rows: Vec<_> = active.iter().filter_map(|demand| slopes(*demand, point, bounds, sizes)).collect();
    if rows.len() > MOST_ROWS {
        rows.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        rows.truncate(MOST_ROWS);
    }
    loop {
        let weights = solve(&rows, budget)?;
        let step = (0..point.len())
            .map(|at| -sizes[at] * rows.iter().zip(&weights).map(|(row, weight)| row.0[at] * weight).sum::<f64>());
        let step: Vec<_> = step.collect();
        // What stands at a bound and would leave it stays, and the others do its work.
        let is_stuck = |at: &usize| {
            step[*at] < 0.0 && point[*at] <= bounds[*at].low || step[*at] > 0.0 && point[*at] >= bounds[*at].high
        };
        let stuck: Vec<_> = (0..point.len()).filter(is_stuck).collect();
        if stuck.is_empty() {
            return Ok(step);
        }
        rows.iter_mut().for_each(|row| stuck.iter().for_each(|at| row.0[*at] = 0.0));
    }
}

/// A demand's gradient and residual, scaled so that the gradient has length one.
fn slopes(demand: Demand, point: &[f64], bounds: &[Interval], sizes: &[f64]) -> Option<(Vec<f64>, f64)> {
    let mut cell = cell_at(point);
    let mut row = vec![0.0; point.len()];
    let (value, _) = measure(demand.0, &cell);
    let (off, _) = residual(demand, &cell)?;
    for at in demand.0.tape.unknowns() {
        let nudge = (1e-7 * point[at].abs().max(1e-3 * sizes[at])).copysign(bounds[at].middle() - point[at]);
        cell[at] = Interval::point(point[at] + nudge);
        let slope = (measure(demand.0, &cell).0 - value) / nudge * sizes[at];
        row[at] = if slope.is_finite() { slope } else { 0.0 };
        cell[at] = Interval::point(point[at]);
    }
    let length = row.iter().map(|slope| slope * slope).sum::<f64>().sqrt();
    (length > 0.0 && off.is_finite()).then(|| (row.iter().map(|slope| slope / length).collect(), off / length))
}

/// The weights of the rows in the shortest step. A little damping lets rows repeat each other.
fn solve(rows: &[(Vec<f64>, f64)], budget: &Budget) -> Result<Vec<f64>, Error> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut system: Vec<Vec<f64>> =
        rows.iter().map(|row| rows.iter().map(|other| dot(&row.0, &other.0)).chain([row.1]).collect()).collect();
    (0..rows.len()).for_each(|at| system[at][at] += 1e-11);
    for at in 0..rows.len() {
        budget.check()?;
        let pivot = system[at].clone();
        for (_, row) in system.iter_mut().enumerate().filter(|(other, row)| *other != at && row[at] != 0.0) {
            let factor = row[at] / pivot[at];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    Ok(system.iter().enumerate().map(|(at, row)| row[rows.len()] / row[at]).collect())
}
