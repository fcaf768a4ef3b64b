//! Normalises comparisons and, where the result stays small, rewrites them to plain logic.
//!
//! The method is memoised case splitting (Shannon expansion, or if-then-else lifting), cut short wherever bounds decide
//! the comparison. Logic propagates far better than adders do, but splitting can be exponential, so it has a limit.
//! "None" and "at most one" are recognised as cardinality constraints, whatever their length.

use mortise_model::ValueSet;

use super::int::exact;
use super::{Cond, CondNode, Exact, Formula, Int, IntNode};

/// Longer sums are not split.
const MOST_ADDENDS: usize = 48;

impl Formula {
    pub(crate) fn at_most(&mut self, term: Int, bound: i128) -> Exact<Cond> {
        if let Some(cond) = self.at_most_by_candidates(term, bound)? {
            return Ok(cond);
        }
        let mut room = self.most_splits;
        if let Some(cond) = self.split(term, bound, &mut room)? {
            return Ok(cond);
        }
        let (term, bound, negated) = self.normalised(term, bound)?;
        let cond = self.add_cond(CondNode::AtMost(term, bound));
        self.comparisons.insert((term, bound), cond);
        Ok(if negated { !cond } else { cond })
    }

    pub(crate) fn is_zero(&mut self, term: Int) -> Exact<Cond> {
        let sides = [self.at_most(term, 0)?, !self.at_most(term, -1)?];
        Ok(self.and(sides))
    }

    /// The same comparison, or its negation, on a term with no constant and no common factor.
    fn normalised(&mut self, term: Int, bound: i128) -> Exact<(Int, i128, bool)> {
        let (constant, addends) = self.addends(term);
        let bound = exact(bound.checked_sub(constant))?;
        let (factor, term) = self.sum(0, addends).and_then(|term| self.factored(term))?;
        Ok(if factor > 0 {
            (term, bound.div_euclid(factor), false)
        } else {
            (term, (-bound - 1).div_euclid(-factor), true)
        })
    }

    /// `None` once `room` is used up.
    fn split(&mut self, term: Int, bound: i128, room: &mut usize) -> Exact<Option<Cond>> {
        let (low, high) = self.bounds(term);
        if high <= bound || bound < low {
            return Ok(Some(Cond::constant(high <= bound)));
        }
        let (term, bound, negated) = self.normalised(term, bound)?;
        let cond = match self.comparisons.get(&(term, bound)) {
            Some(known) => Some(*known),
            None => self.split_normalised(term, bound, room)?,
        };
        let Some(cond) = cond else { return Ok(None) };
        self.comparisons.insert((term, bound), cond);
        Ok(Some(if negated { !cond } else { cond }))
    }

    fn split_normalised(&mut self, term: Int, bound: i128, room: &mut usize) -> Exact<Option<Cond>> {
        if let IntNode::Slot(variable) = *self.int(term) {
            return Ok(Some(self.is_in(variable, &ValueSet::run(0..(bound + 1).clamp(0, u32::MAX.into()) as u32))));
        }
        if let IntNode::Quotient(dividend, divisor) = *self.int(term) {
            let excess = self.sum(0, [(1, dividend), (-(bound + 1), divisor)])?;
            return self.split(excess, -1, room);
        }
        if let Some(cond) = self.cardinality(term, bound) {
            return Ok(Some(cond));
        }
        let pivot = if self.is_large_tree(term) { None } else { self.first_cases(term) };
        let Some(pivot) = pivot else { return Ok(Some(self.add_cond(CondNode::AtMost(term, bound)))) };
        let IntNode::Cases(cases) = self.int(pivot).clone() else { return Ok(None) };
        // A list of constants, such as a column of a price list, takes no further split however long it is.
        let cost =
            if term == pivot && cases.iter().all(|(_, case)| self.as_const(*case).is_some()) { 0 } else { cases.len() };
        if *room < cost || self.addends(term).1.len() > MOST_ADDENDS {
            return Ok(None);
        }
        *room -= cost;
        let mut broken = Vec::new();
        for (cond, case) in cases.iter() {
            let replaced = self.replace(term, pivot, *case)?;
            let Some(holds) = self.split(replaced, bound, room)? else { return Ok(None) };
            broken.push((*cond, !holds));
        }
        // As a conjunction of implications, which an assertion turns straight into clauses.
        Ok(Some(!self.any_pair(broken)))
    }

    /// "None", "at most one" and their mirror images, for a sum of equal steps of any length.
    fn cardinality(&mut self, term: Int, bound: i128) -> Option<Cond> {
        let IntNode::Sum(_, addends) = self.int(term) else { return None };
        let steps = addends.iter().map(|(factor, addend)| {
            let IntNode::Cases(cases) = self.int(*addend) else { return None };
            let [(a_cond, a), (b_cond, b)] = cases[..] else { return None };
            let rise = (self.as_const(b)? - self.as_const(a)?).checked_mul(*factor)?;
            Some((if rise > 0 { b_cond } else { a_cond }, rise.abs()))
        });
        let (conds, rises): (Vec<Cond>, Vec<i128>) = steps.collect::<Option<_>>()?;
        let rise = *rises.first()?;
        if rises.iter().any(|other| *other != rise) {
            return None;
        }
        let most = usize::try_from((bound - self.bounds(term).0).div_euclid(rise)).ok()?;
        match (most, conds.len().checked_sub(most)?) {
            (0, _) => Some(!self.or(conds)),
            (_, 1) => Some(!self.and(conds)),
            (1, _) => Some(self.add_cond(CondNode::AtMostOne(conds.into()))),
            (_, 2) => Some(!self.add_cond(CondNode::AtMostOne(conds.into_iter().map(|cond| !cond).collect()))),
            _ => None,
        }
    }

    fn first_cases(&self, term: Int) -> Option<Int> {
        match self.int(term) {
            IntNode::Const(_) | IntNode::Slot(_) => None,
            IntNode::Cases(_) => Some(term),
            IntNode::Sum(_, addends) => addends.iter().find_map(|(_, addend)| self.first_cases(*addend)),
            IntNode::Product(a, b) => self.first_cases(*a).or_else(|| self.first_cases(*b)),
            // A divisor's cases may be what keeps it positive, and would come back after each split.
            IntNode::Quotient(dividend, _) => self.first_cases(*dividend),
        }
    }

    /// `term` with `new` in place of `old`, outside any other cases.
    fn replace(&mut self, term: Int, old: Int, new: Int) -> Exact<Int> {
        match self.int(term).clone() {
            _ if term == old => Ok(new),
            IntNode::Const(_) | IntNode::Slot(_) | IntNode::Cases(_) => Ok(term),
            IntNode::Sum(constant, addends) => {
                let replaced = addends.iter().map(|(factor, addend)| Ok((*factor, self.replace(*addend, old, new)?)));
                replaced.collect::<Exact<Vec<_>>>().and_then(|addends| self.sum(constant, addends))
            }
            node @ (IntNode::Product(a, b) | IntNode::Quotient(a, b)) => {
                let (a, b) = (self.replace(a, old, new)?, self.replace(b, old, new)?);
                if matches!(node, IntNode::Product(..)) { self.product(a, b) } else { self.quotient(a, b) }
            }
        }
    }
}
