//! Finds the valid domains by backbone probing with model filtering: each value is either seen in a model or refuted.
//!
//! Every model settles all the values that it has, and a refuted literal is fixed for the later probes. At worst that
//! takes one SAT call for each value, so the prober keeps one known model and looks near it first. A number in binary
//! has too many values to probe one by one. Interval evaluation widens each model to whole runs of its values, and the
//! runs that are left are bisected with the solver.

use std::ops::Range;

use mortise_model::{Condition, Family, ValueId, ValueSet, VarId};
use rustc_hash::FxHashSet;

use crate::encode::{Encoder, Encoding};
use crate::formula::{Cond, Formula, Lowering, Piece, bisect};
use crate::probing::local_search::{LocalSearch, Outcome};
use crate::probing::local_solver;
use crate::probing::witnesses::Witnesses;
use crate::sat::Lit;
use crate::{Budget, Error};

/// A change of more literals than this to the known model is far.
const MOST_NEAR: usize = 100;
/// So few numbers of pieces are shown one by one, which leaves witnesses for later steps.
const MOST_UNSWEPT: usize = 10;

pub(crate) struct Prober {
    formula: Formula,
    encoder: Encoder,
    local_search: LocalSearch,
    witnesses: Witnesses,
    /// How many more calls of the local solver may fail. Each success earns one, since it helps on some families only.
    failures_left: u32,
    /// The assumptions that the local search has propagated. `None` until it knows a model.
    assumptions: Option<Vec<Lit>>,
    /// The variables that are in arithmetic, each with the rules on it.
    numbers: Vec<(VarId, Vec<Cond>)>,
    /// The variables that count pieces, each with its number of values.
    parts: Vec<(VarId, u32)>,
}

/// What found a model.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FoundBy {
    /// Local search, or the solver on the nearby clauses.
    LocalMeans,
    WholeSolver,
}

/// One search for valid domains.
struct Round<'a> {
    prober: &'a mut Prober,
    budget: &'a Budget,
    assumed: Vec<Lit>,
    /// By literal, whether some solution has it.
    is_seen: Vec<bool>,
    /// For each of the prober's numbers, the slots that are neither seen nor refuted.
    unsettled: Vec<ValueSet>,
    valid: Vec<ValueSet>,
    /// The variable for which the last solution was found, if that was far.
    last_far: Option<VarId>,
    /// What would take pieces away from the known model.
    shrinking: FxHashSet<Lit>,
}

impl Prober {
    pub(crate) fn new(family: &Family, within: Vec<ValueSet>) -> Result<Self, Error> {
        Self::with_conditions(family, within, &[])
    }

    /// The conditions count as further rules.
    pub(crate) fn with_conditions(
        family: &Family,
        within: Vec<ValueSet>,
        conditions: &[Condition],
    ) -> Result<Self, Error> {
        let mut lowering = Lowering::new(family, within);
        let rules = [lowering.rules()?, lowering.conditions(conditions)?].concat();
        let formula = lowering.formula;
        let mut encoder = Encoder::new(&formula, rules.iter().copied().map(Piece::Cond));
        rules.iter().for_each(|rule| encoder.assert(&formula, *rule, Lit::TRUE));
        let in_arithmetic = family.variable_ids().filter(|id| matches!(encoder.encoding(*id), Encoding::Binary(..)));
        let mut numbers: Vec<(VarId, Vec<Cond>)> = in_arithmetic.map(|id| (id, Vec::new())).collect();
        if !numbers.is_empty() {
            for rule in &rules {
                formula.for_each_use([Piece::Cond(*rule)], |variable, _| {
                    if let Ok(at) = numbers.binary_search_by_key(&variable, |(id, _)| *id) {
                        let (_, rules_on_it) = &mut numbers[at];
                        if rules_on_it.last() != Some(rule) {
                            rules_on_it.push(*rule);
                        }
                    }
                });
            }
        }
        let local_search = LocalSearch::new(&encoder.solver);
        let witnesses = Witnesses::new(encoder.solver.literal_count());
        let parts = family.variable_ids().map(|id| (id, family.variable(id))).filter(|(_, it)| {
            it.domain.unit().is_some() && family.pieces(&it.name).is_ok_and(|it| !it.modules.is_empty())
        });
        let parts = parts.map(|(id, part)| (id, part.domain.size())).collect();
        Ok(Self { parts, local_search, witnesses, failures_left: 10, assumptions: None, formula, encoder, numbers })
    }

    /// Looks for a model with `lit` without the solver of the whole formula.
    fn search(&mut self, lit: Lit, budget: &Budget) -> Result<Outcome, Error> {
        let outcome = self.local_search.search(lit);
        if !matches!(outcome, Outcome::Unknown) || self.failures_left == 0 || self.local_search.has(lit) {
            return Ok(outcome);
        }
        let outcome = local_solver::search(&self.local_search, lit, budget)?;
        self.failures_left = if matches!(outcome, Outcome::Unknown) {
            self.failures_left - 1
        } else {
            self.failures_left.saturating_add(1)
        };
        Ok(outcome)
    }

    /// Moves the known model, as little as need be, to one that has `assumed`. False if there is none.
    fn assume(&mut self, assumed: &[Lit], budget: &Budget) -> Result<bool, Error> {
        budget.check()?;
        if let Some(assumptions) = &mut self.assumptions {
            if !assumed.starts_with(assumptions) {
                *assumptions = assumed.iter().copied().take_while(|lit| self.local_search.has(*lit)).collect();
                self.local_search.restart(assumptions);
            }
            let mut count = assumptions.len();
            while let Some(&lit) = assumed.get(count) {
                let Outcome::Found(change) = self.search(lit, budget)? else { break };
                self.witnesses.adopt(&change, &mut self.local_search);
                self.local_search.learn(lit);
                self.assumptions.get_or_insert_default().push(lit);
                count += 1;
            }
            if count == assumed.len() {
                return Ok(true);
            }
        }
        if !self.encoder.solver.solve(assumed, budget)? {
            return Ok(false);
        }
        let model = self.encoder.solver.model();
        if self.assumptions.is_none() {
            self.local_search.start_from(&model);
        }
        for change in self.local_search.differences(&model) {
            if change.iter().any(|lit| assumed.contains(lit)) {
                self.witnesses.adopt(&change, &mut self.local_search);
            }
        }
        self.local_search.restart(self.assumptions.insert(assumed.to_vec()));
        Ok(true)
    }

    /// The valid slots of each variable with each of `chosen` in its slot, or `None` if there is no solution. Only
    /// `candidates` are tried, so they must include all valid slots.
    pub(crate) fn domains(
        &mut self,
        chosen: &[(VarId, ValueId)],
        candidates: &[ValueSet],
        budget: &Budget,
    ) -> Result<Option<Vec<ValueSet>>, Error> {
        let assumed: Vec<_> =
            chosen.iter().flat_map(|(variable, slot)| self.encoder.encoding(*variable).lits_for(*slot)).collect();
        if !self.assume(&assumed, budget)? {
            return Ok(None);
        }
        let mut candidates = candidates.to_vec();
        chosen.iter().for_each(|(variable, slot)| candidates[variable.index()] = ValueSet::only(*slot));
        let unsettled = self.numbers.iter().map(|(variable, _)| candidates[variable.index()].clone()).collect();
        let mut is_seen = vec![false; self.encoder.solver.literal_count()];
        self.witnesses.literals(&self.local_search).for_each(|lit| is_seen[lit.index()] = true);
        let mut round = Round {
            prober: self,
            budget,
            assumed,
            is_seen,
            unsettled,
            valid: candidates,
            last_far: None,
            shrinking: FxHashSet::default(),
        };
        round.see_known_model();
        let parts = round.prober.parts.clone();
        parts.iter().try_for_each(|(part, values)| round.move_to_most_pieces(*part, *values))?;
        let count = round.valid.len();
        (0..count).try_for_each(|index| round.move_to_first_value(VarId::at(index)))?;
        parts.iter().try_for_each(|(part, _)| round.sweep(*part))?;
        for index in 0..count {
            budget.report("Finding the valid values", index, count);
            round.settle_segments(VarId::at(index))?;
        }
        (0..round.unsettled.len()).try_for_each(|number| round.settle_number(number))?;
        Ok(Some(round.valid))
    }
}

impl Round<'_> {
    fn see(&mut self, change: &[Lit]) {
        change.iter().for_each(|lit| self.is_seen[lit.index()] = true);
    }

    fn see_known_model(&mut self) {
        let Prober { formula, encoder, local_search, .. } = &*self.prober;
        let mut slots = Vec::new();
        for encoding in (0..formula.within.len()).map(|index| encoder.encoding(VarId::at(index))) {
            if let Encoding::Segments(_, lits) = encoding {
                lits.iter().filter(|lit| local_search.has(**lit)).for_each(|lit| self.is_seen[lit.index()] = true);
            }
            slots.push(encoding.slots(|lit| local_search.has(lit)).start);
        }
        self.widen(&slots);
    }

    fn is_possible(&mut self, variable: VarId, lit: Lit) -> Result<bool, Error> {
        let Prober { formula, encoder, local_search, .. } = &mut *self.prober;
        if !encoder.solver.solve(&[&self.assumed[..], &[lit]].concat(), self.budget)? {
            return Ok(false);
        }
        let model = encoder.solver.model();
        let slot_of = |index| encoder.encoding(VarId::at(index)).slots(|lit| model.value(lit) == Some(true)).start;
        // Only widening reads the slots, and it has work only if there are numbers.
        let mut slots = Vec::new();
        if !self.unsettled.is_empty() {
            slots.extend((0..formula.within.len()).map(slot_of));
        }
        for change in local_search.differences(&model) {
            if change.contains(&lit) {
                self.record_witness(variable, change, FoundBy::WholeSolver);
            } else {
                self.see(&change);
            }
        }
        self.widen(&slots);
        Ok(true)
    }

    /// If variable after variable needs a far solution, the known model is in the wrong place, and moves there.
    fn record_witness(&mut self, variable: VarId, change: Vec<Lit>, found_by: FoundBy) {
        self.see(&change);
        let is_far = found_by == FoundBy::WholeSolver || change.len() > MOST_NEAR;
        let far = (is_far && !self.shrinks(&change)).then_some(variable);
        let Prober { witnesses, local_search, .. } = &mut *self.prober;
        match std::mem::replace(&mut self.last_far, far).zip(far) {
            Some((before, now)) if before != now => witnesses.adopt(&change, local_search),
            _ => witnesses.keep(change),
        }
    }

    fn shrinks(&self, change: &[Lit]) -> bool {
        !self.shrinking.is_empty() && change.iter().any(|lit| self.shrinking.contains(lit))
    }

    /// Gives a part the most pieces in the known model, since the values of a piece that is there are all near.
    fn move_to_most_pieces(&mut self, part: VarId, values: u32) -> Result<(), Error> {
        for (_, lit) in self.candidates(part).into_iter().rev().filter(|(run, _)| run.start < values) {
            match self.prober.search(lit, self.budget)? {
                Outcome::Found(change) if !self.shrinks(&change) => {
                    self.see(&change);
                    self.prober.witnesses.adopt(&change, &mut self.prober.local_search);
                    self.shrinking.insert(!lit);
                    break;
                }
                Outcome::Impossible => {}
                _ => break,
            }
        }
        Ok(())
    }

    /// Takes the pieces of a large part away one by one, and puts them back. Each number is near the one before.
    fn sweep(&mut self, part: VarId) -> Result<(), Error> {
        let mut open = self.candidates(part);
        open.retain(|(_, lit)| !self.is_seen[lit.index()]);
        if open.len() <= MOST_UNSWEPT {
            return self.budget.check();
        }
        let mut taken = Vec::new();
        for (_, lit) in open.iter().rev() {
            if self.budget.is_spent() {
                break;
            }
            if let Outcome::Found(change) = self.prober.local_search.search(*lit) {
                change.iter().for_each(|lit| self.is_seen[lit.index()] = true);
                self.prober.local_search.adopt(&change);
                taken.extend(change);
            }
        }
        taken.into_iter().rev().for_each(|lit| self.prober.local_search.adopt(&[!lit]));
        self.budget.check()
    }

    /// Gives a variable that has values to show its first one in the known model. That leaves sums the most room.
    fn move_to_first_value(&mut self, variable: VarId) -> Result<(), Error> {
        let candidates = self.candidates(variable);
        let is_open = candidates.iter().any(|(_, lit)| !self.is_seen[lit.index()]);
        let is_part = self.prober.parts.binary_search_by_key(&variable, |(id, _)| *id).is_ok();
        if is_open
            && !is_part
            && let Some((_, first)) = candidates.first()
            && !self.prober.local_search.has(*first)
            && let Outcome::Found(change) = self.prober.search(*first, self.budget)?
        {
            if change.len() > MOST_NEAR || self.shrinks(&change) {
                self.record_witness(variable, change, FoundBy::LocalMeans);
            } else {
                self.see(&change);
                self.prober.witnesses.adopt(&change, &mut self.prober.local_search);
            }
        }
        self.budget.check()
    }

    fn candidates(&self, variable: VarId) -> Vec<(Range<u32>, Lit)> {
        let Encoding::Segments(segments, lits) = self.prober.encoder.encoding(variable) else { return Vec::new() };
        let is_candidate =
            |run: &Range<u32>| !self.valid[variable.index()].intersection(&ValueSet::run(run.clone())).is_empty();
        segments.iter().cloned().zip(lits.iter().copied()).filter(|(run, _)| is_candidate(run)).collect()
    }

    /// Takes note of all values that one number could take in the solution with these slots.
    fn widen(&mut self, slots: &[u32]) {
        /// Past this, the values are too scattered to be found by halving.
        const MOST_TRIALS: u32 = 4000;
        let Prober { formula, numbers, .. } = &*self.prober;
        for ((variable, rules), unsettled) in numbers.iter().zip(&mut self.unsettled) {
            if unsettled.is_empty() {
                continue;
            }
            let own = slots[variable.index()];
            let mut trials_left = MOST_TRIALS;
            let Ok(pieces) = bisect::<_, std::convert::Infallible>(unsettled.hull(), |run| {
                let run_of = |other: VarId| {
                    if other == *variable { run.clone() } else { slots[other.index()]..slots[other.index()] + 1 }
                };
                if trials_left == 0 {
                    return Ok(Some(false));
                }
                trials_left -= 1;
                Ok(formula.region(run_of).all(rules))
            });
            let shown = pieces.into_iter().filter(|(_, holds)| *holds).map(|(run, _)| run);
            *unsettled = unsettled.without(&shown.chain(std::iter::once(own..own + 1)).collect());
        }
    }

    fn settle_segments(&mut self, variable: VarId) -> Result<(), Error> {
        for (run, lit) in self.candidates(variable) {
            if !self.is_seen[lit.index()] && !self.try_literal(variable, lit)? {
                self.prober.local_search.learn(!lit);
                self.valid[variable.index()] = self.valid[variable.index()].without(&ValueSet::run(run));
            }
        }
        Ok(())
    }

    fn try_literal(&mut self, variable: VarId, lit: Lit) -> Result<bool, Error> {
        self.budget.check()?;
        match self.prober.search(lit, self.budget)? {
            Outcome::Found(change) => self.record_witness(variable, change, FoundBy::LocalMeans),
            Outcome::Impossible => return Ok(false),
            Outcome::Unknown => return self.is_possible(variable, lit),
        }
        Ok(true)
    }

    /// Asks for a solution in a run of unsettled slots, and halves what that leaves, so that a solver that creeps
    /// along the range still needs few calls.
    fn settle_number(&mut self, number: usize) -> Result<(), Error> {
        let variable = self.prober.numbers[number].0;
        let mut open = vec![self.unsettled[number].hull()];
        while let Some(run) = open.pop() {
            let asked = self.unsettled[number].intersection(&ValueSet::run(run));
            if asked.is_empty() {
                continue;
            }
            let lit = self.prober.encoder.is_in(variable, &asked);
            if self.is_possible(variable, lit)? {
                let Range { start, end } = self.unsettled[number].intersection(&asked).hull();
                open.extend([start..start.midpoint(end), start.midpoint(end)..end]);
            } else {
                self.valid[variable.index()] = self.valid[variable.index()].without(&asked);
            }
        }
        Ok(())
    }
}
