//! Builds the maximum of many terms, such as the end of a plan, as a chain or a tournament of pairwise maxima.
//!
//! The operands are remembered, so that `max(a, b) <= c` can be decomposed into `a <= c` and `b <= c`. That propagates
//! far better than comparing the winner.

use std::sync::Arc;

use super::{Cond, Exact, Formula, Int};

/// Terms that take part if their condition is true. The first always does.
pub(super) type Candidates = Arc<[(Cond, Int)]>;

impl Formula {
    /// The greatest of `floor` and of the terms whose condition is true.
    pub(super) fn maximum(&mut self, floor: i128, terms: &[(Cond, Int)]) -> Exact<Int> {
        let floor = self.constant(floor);
        let padded: Vec<_> = terms.iter().map(|(cond, term)| self.choose(*cond, *term, floor)).collect();
        let greatest = padded.iter().try_fold(floor, |greatest, term| self.max(*term, greatest))?;
        Ok(self.with_candidates(greatest, floor, terms))
    }

    /// The greatest of some terms.
    pub(super) fn greatest_of(&mut self, terms: &[Int]) -> Exact<Int> {
        /// Each is compared with all before it, which is the best encoding while they are few.
        const MOST_IN_A_CHAIN: usize = 32;
        if terms.len() <= MOST_IN_A_CHAIN {
            return terms[1..].iter().try_fold(terms[0], |most, term| self.max(most, *term));
        }
        let splits = std::mem::take(&mut self.most_splits);
        let greatest = self.tournament(terms);
        self.most_splits = splits;
        let others: Vec<_> = terms[1..].iter().map(|term| (Cond::TRUE, *term)).collect();
        greatest.map(|it| if terms[0] < it { self.with_candidates(it, terms[0], &others) } else { it })
    }

    fn tournament(&mut self, terms: &[Int]) -> Exact<Int> {
        if terms.len() < 2 {
            return Ok(terms[0]);
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        let (left, right) = (self.tournament(left)?, self.tournament(right)?);
        self.max(left, right)
    }

    fn with_candidates(&mut self, greatest: Int, floor: Int, terms: &[(Cond, Int)]) -> Int {
        // A term that is younger than its candidates is in none of them, so comparing comes to an end.
        if matches!(self.int(greatest), super::IntNode::Cases(_)) && terms.iter().all(|(_, term)| *term < greatest) {
            self.maxima.entry(greatest).or_insert_with(|| [&[(Cond::TRUE, floor)], terms].concat().into());
        }
        greatest
    }

    /// The terms of which this is the greatest, if it is known to be one.
    pub(crate) fn candidates(&mut self, term: Int) -> Option<Vec<Int>> {
        let candidates = self.maxima.get(&term)?.clone();
        let padded: Vec<_> = candidates.iter().map(|(cond, term)| self.choose(*cond, *term, candidates[0].1)).collect();
        if padded.contains(&term) { None } else { Some(padded) }
    }

    pub(super) fn at_most_by_candidates(&mut self, term: Int, bound: i128) -> Exact<Option<Cond>> {
        const MOST_COMBINATIONS: usize = 20_000;
        if self.maxima.is_empty() {
            return Ok(None);
        }
        let addends = self.addends(term).1;
        let maxima = || addends.iter().filter_map(|(factor, it)| Some((*factor, *it, self.maxima.get(it)?.clone())));
        let combinations = maxima().fold(1_usize, |product, it| product.saturating_mul(it.2.len()));
        if combinations > MOST_COMBINATIONS {
            return Ok(None);
        }
        let Some((factor, greatest, candidates)) = maxima().next() else { return Ok(None) };
        let mut decisive = Vec::new();
        for (cond, candidate) in candidates.iter() {
            let replaced = self.sum(0, [(1, term), (-factor, greatest), (factor, *candidate)])?;
            let holds = self.at_most(replaced, bound)?;
            decisive.push(self.and([*cond, if factor > 0 { !holds } else { holds }]));
        }
        let any = self.or(decisive);
        Ok(Some(if factor > 0 { !any } else { any }))
    }
}
