//! Finds the values that one parameter can take while all else stays, as a paving in one dimension.
//!
//! The method is set inversion by contraction and bisection (SIVIA). Pieces that stay undecided are kept, so the result
//! is an outer approximation: no value outside it is admissible.

use mortise_model::{Design, Item, Number, ParameterId};
use rustc_hash::FxHashMap;

use super::branch::bounds;
use super::compile::Compiler;
use super::logic::{Junction, Logic};
use crate::{Budget, Error};

/// Past this many pieces, those still in doubt count as admissible.
const MOST_PIECES: usize = 20_000;
const DIGITS: usize = 7;

/// Ascending intervals in the parameter's unit, outside of which some rule of the design is broken.
pub(crate) fn admissible(design: &Design, id: ParameterId, budget: &Budget) -> Result<Vec<(Number, Number)>, Error> {
    let family = design.family();
    let open = FxHashMap::from_iter([(Item::Parameter(id), Some(0))]);
    let mut compiler = Compiler::new(family, design.valuation()?, &open);
    let logic = Logic::join(Junction::All, family.rules.iter().map(|rule| compiler.rule(rule)));
    let whole = bounds(design, id);
    let mut doubtful = std::collections::VecDeque::from([whole]);
    let mut kept = Vec::new();
    let mut pieces = 0..MOST_PIECES;
    while let Some(piece) = doubtful.pop_front() {
        budget.check()?;
        let mut cell = [piece];
        if logic.propagate(&mut cell) {
            let is_tiny = cell[0].width() <= 1e-9 * cell[0].abs().high.max(1e-6 * whole.width());
            let is_settled = is_tiny || logic.truth(&cell) == Some(true) || pieces.next().is_none();
            if is_settled { kept.push(cell[0]) } else { doubtful.extend(cell[0].halves()) }
        }
    }
    kept.sort_by(|a, b| a.low.total_cmp(&b.low));
    let parameter = &family.parameters[id.index()];
    let mut joined = Vec::<(Number, Number)>::new();
    for piece in kept {
        let [low, high] = [piece.low, piece.high].map(|end| end / parameter.unit.factor().to_f64());
        let low = round_down(low).unwrap_or(parameter.least);
        let high = round_down(-high).map_or(parameter.most, |it| -it);
        let [low, high] = [low, high].map(|end| end.clamp(parameter.least, parameter.most));
        match joined.last_mut() {
            Some(last) if low <= last.1 => last.1 = last.1.max(high),
            _ => joined.push((low, high)),
        }
    }
    Ok(joined)
}

/// What only the intervals' own slack has taken below a round number still counts as that number.
fn round_down(value: f64) -> Option<Number> {
    let near = Number::significant(value, DIGITS)?;
    if near.to_f64() <= value + 1e-11 * value.abs() {
        return Some(near);
    }
    near.minus(Number::whole(10).power((value.abs().log10().floor() as i32 + 1 - DIGITS as i32).max(-30))?)
}
