//! Valid domains by SAT: each slot is shown by a solution or refuted.

use std::ops::Range;

use mortise_model::{Family, ValueId, ValueSet, VarId};

use crate::encode::{Encoder, Encoding};
use crate::formula::{Cond, Formula, Lowering, Piece, bisect};
use crate::nearby::{Nearby, Outcome};
use crate::sat::{Lit, Model};
use crate::{Budget, Error};

pub(crate) struct Prober {
    formula: Formula,
    encoder: Encoder,
    nearby: Nearby,
    /// The variables that are in arithmetic, each with the rules on it.
    numbers: Vec<(VarId, Vec<Cond>)>,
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
}

impl Prober {
    pub(crate) fn new(family: &Family, within: Vec<ValueSet>) -> Result<Self, Error> {
        let mut lowering = Lowering::new(family, within);
        let (rules, formula) = (lowering.rules()?, lowering.formula);
        let mut encoder = Encoder::new(&formula, rules.iter().copied().map(Piece::Cond));
        rules.iter().for_each(|rule| encoder.assert(&formula, *rule, Lit::TRUE));
        let in_arithmetic = family.variable_ids().filter(|id| matches!(encoder.encoding(*id), Encoding::Binary(..)));
        let mut numbers: Vec<(VarId, Vec<Cond>)> = in_arithmetic.map(|id| (id, Vec::new())).collect();
        for rule in if numbers.is_empty() { &[] } else { &rules[..] } {
            formula.for_each_use([Piece::Cond(*rule)], |variable, _| {
                let own = numbers.binary_search_by_key(&variable, |(id, _)| *id).map(|at| &mut numbers[at].1);
                own.into_iter().filter(|own| own.last() != Some(rule)).for_each(|own| own.push(*rule));
            });
        }
        Ok(Self { nearby: Nearby::new(&encoder.solver), formula, encoder, numbers })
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
        if !self.encoder.solver.solve(&assumed, budget)? {
            return Ok(None);
        }
        let mut candidates = candidates.to_vec();
        chosen.iter().for_each(|(variable, slot)| candidates[variable.index()] = ValueSet::only(*slot));
        let unsettled = self.numbers.iter().map(|(variable, _)| candidates[variable.index()].clone()).collect();
        let is_seen = vec![false; self.encoder.solver.literal_count()];
        let mut round = Round { prober: self, budget, assumed, is_seen, unsettled, valid: candidates };
        let model = round.witness();
        round.prober.nearby.restart(&model, &round.assumed);
        let count = round.valid.len();
        for index in 0..count {
            budget.report("Finding the valid values", index, count);
            round.settle_segments(VarId::at(index))?;
        }
        (0..round.unsettled.len()).try_for_each(|number| round.settle_number(number))?;
        Ok(Some(round.valid))
    }
}

impl Round<'_> {
    fn is_possible(&mut self, lit: Lit) -> Result<bool, Error> {
        let possible = self.prober.encoder.solver.solve(&[&self.assumed[..], &[lit]].concat(), self.budget)?;
        if possible {
            let model = self.witness();
            self.prober.nearby.start_from(&model);
        }
        Ok(possible)
    }

    /// Takes note of the solver's model, and of all values that one number could take in it.
    fn witness(&mut self) -> Model {
        /// Past this, the values are too scattered to be found by halving.
        const MOST_TRIALS: u32 = 4000;
        let Prober { formula, encoder, numbers, .. } = &*self.prober;
        let model = encoder.solver.model();
        self.is_seen
            .iter_mut()
            .enumerate()
            .for_each(|(index, seen)| *seen |= model.value(Lit::at(index)) == Some(true));
        let slot_of = |variable: VarId| encoder.encoding(variable).slots(|lit| model.value(lit) == Some(true)).start;
        let slots: Vec<_> =
            (0..if numbers.is_empty() { 0 } else { formula.within.len() }).map(VarId::at).map(slot_of).collect();
        for ((variable, rules), unsettled) in
            numbers.iter().zip(&mut self.unsettled).filter(|(_, unsettled)| !unsettled.is_empty())
        {
            let (own, mut trials) = (slots[variable.index()], 0..MOST_TRIALS);
            let Ok(pieces) = bisect::<_, std::convert::Infallible>(unsettled.hull(), |run| {
                let run_of = |other: VarId| {
                    if other == *variable { run.clone() } else { slots[other.index()]..slots[other.index()] + 1 }
                };
                Ok(trials.next().map_or(Some(false), |_| formula.region(run_of).all(rules)))
            });
            let shown = pieces.into_iter().filter(|(_, holds)| *holds).map(|(run, _)| run);
            *unsettled = unsettled.without(&shown.chain(std::iter::once(own..own + 1)).collect());
        }
        model
    }

    fn settle_segments(&mut self, variable: VarId) -> Result<(), Error> {
        let Encoding::Segments(segments, lits) = self.prober.encoder.encoding(variable) else { return Ok(()) };
        let candidates = &self.valid[variable.index()];
        let is_candidate = |run: &Range<u32>| !candidates.intersection(&ValueSet::run(run.clone())).is_empty();
        let unseen = segments.iter().zip(lits).filter(|(run, lit)| !self.is_seen[lit.index()] && is_candidate(run));
        for (run, lit) in unseen.map(|(run, lit)| (run.clone(), *lit)).collect::<Vec<_>>() {
            if !self.is_seen[lit.index()] && !self.try_literal(lit)? {
                self.prober.nearby.learn(!lit);
                self.valid[variable.index()] = self.valid[variable.index()].without(&ValueSet::run(run));
            }
        }
        Ok(())
    }

    fn try_literal(&mut self, lit: Lit) -> Result<bool, Error> {
        self.budget.check()?;
        match self.prober.nearby.search(lit) {
            Outcome::Found(lits) => lits.iter().for_each(|lit| self.is_seen[lit.index()] = true),
            Outcome::Impossible => return Ok(false),
            Outcome::Unknown => return self.is_possible(lit),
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
            if self.is_possible(lit)? {
                let Range { start, end } = self.unsettled[number].intersection(&asked).hull();
                open.extend([start..start.midpoint(end), start.midpoint(end)..end]);
            } else {
                self.valid[variable.index()] = self.valid[variable.index()].without(&asked);
            }
        }
        Ok(())
    }
}
