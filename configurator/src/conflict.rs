//! Minimal sets of demands and rules that cannot hold together.

use mortise_model::RuleId;

use crate::encode::Encoder;
use crate::formula::{Cond, Formula, Piece};
use crate::sat::{Lit, Solver};
use crate::{Budget, Error};

/// The positions in `selectors` of a subset that cannot hold with `given`, though each smaller one can.
/// `None` if all can hold. Of several such subsets, it favours one with later selectors.
pub(crate) fn minimal_core(
    solver: &mut Solver,
    given: &[Lit],
    selectors: &[Lit],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Error> {
    let mut refute = |positions: &[usize]| {
        let assumed: Vec<_> = given.iter().copied().chain(positions.iter().map(|at| selectors[*at])).collect();
        let refuted = !solver.solve(&assumed, budget)?;
        Ok::<_, Error>(
            refuted.then(|| positions.iter().copied().filter(|at| solver.failed(selectors[*at])).collect::<Vec<_>>()),
        )
    };
    let Some(mut core) = refute(&Vec::from_iter(0..selectors.len()))? else { return Ok(None) };
    let mut needed = 0;
    while needed < core.len() {
        // What is needed stays needed in every smaller core, so it keeps its place at the front.
        match refute(&[&core[..needed], &core[needed + 1..]].concat())? {
            Some(smaller) => core = smaller,
            None => needed += 1,
        }
    }
    Ok(Some(core))
}

/// A minimal clash among `demands` and `rules`, as positions in each.
pub(crate) fn clash(
    formula: &Formula,
    demands: &[Cond],
    rules: &[Cond],
    budget: &Budget,
) -> Result<Option<(Vec<usize>, Vec<RuleId>)>, Error> {
    let conds = [demands, rules].concat();
    let mut encoder = Encoder::new(formula, conds.iter().copied().map(Piece::Cond));
    let selectors: Vec<_> = conds.iter().map(|cond| encoder.selector(formula, *cond)).collect();
    Ok(minimal_core(&mut encoder.solver, &[], &selectors, budget)?.map(|core| {
        let (of_demands, of_rules) = core.split_at(core.partition_point(|at| *at < demands.len()));
        (of_demands.to_vec(), of_rules.iter().map(|at| RuleId::at(at - demands.len())).collect())
    }))
}
