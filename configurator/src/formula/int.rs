//! Builds hash-consed whole-number terms, with sums in a linear normal form.
//!
//! Interval arithmetic gives each term bounds that hold for every assignment. They fold constants, decide comparisons
//! early, and set the number of bits in the encoding.

use std::sync::Arc;

use mortise_model::VarId;

use super::{Cond, Exact, Formula, Inexact, Int, TooLarge};

/// Bounds stay below this, so that the difference of two never overflows.
const LIMIT: i128 = 1 << 125;
const MOST_PARTS: usize = 5_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum IntNode {
    Const(i128),
    /// The number of a variable's slot.
    Slot(VarId),
    /// Exactly one condition is true.
    Cases(Arc<[(Cond, Int)]>),
    /// A constant plus multiples of terms that are neither constants nor sums.
    Sum(i128, Arc<[(i128, Int)]>),
    Product(Int, Int),
    /// Rounded down. The divisor is always at least 1, although its bounds may not show it.
    Quotient(Int, Int),
}

/// The size of a term as a tree, with a shared node counted at each use. Squares of squares double it.
#[derive(Clone, Copy, Default)]
pub(super) struct TreeSize {
    outside_cases: u32,
    whole: u32,
}

pub(crate) fn exact(value: Option<i128>) -> Exact<i128> {
    value.filter(|value| (-LIMIT..LIMIT).contains(value)).ok_or(TooLarge)
}

/// The least and the greatest of `operation` on the corners of two ranges.
pub(crate) fn corners(
    a: (i128, i128),
    b: (i128, i128),
    operation: fn(i128, i128) -> Option<i128>,
) -> Exact<(i128, i128)> {
    let mut corners = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)].into_iter().map(|(x, y)| exact(operation(x, y)));
    corners
        .try_fold((i128::MAX, i128::MIN), |(low, high), corner| corner.map(|value| (low.min(value), high.max(value))))
}

impl Formula {
    pub(crate) fn int(&self, term: Int) -> &IntNode {
        self.ints.get(term.0)
    }

    pub(crate) fn bounds(&self, term: Int) -> (i128, i128) {
        self.bounds[term.0 as usize]
    }

    pub(crate) fn as_const(&self, term: Int) -> Option<i128> {
        if let IntNode::Const(value) = self.int(term) { Some(*value) } else { None }
    }

    fn add_int(&mut self, node: IntNode, (low, high): (i128, i128)) -> Int {
        let id = self.ints.intern(if low == high { IntNode::Const(low) } else { node });
        if id as usize == self.bounds.len() {
            self.bounds.push((low, high));
            self.tree_sizes.push(self.tree_size(Int(id)));
        }
        Int(id)
    }

    fn tree_size(&self, term: Int) -> TreeSize {
        let add = |sum: TreeSize, operand: Int| TreeSize {
            outside_cases: sum.outside_cases.saturating_add(self.tree_sizes[operand.0 as usize].outside_cases),
            whole: sum.whole.saturating_add(self.tree_sizes[operand.0 as usize].whole),
        };
        let one = TreeSize { outside_cases: 1, whole: 1 };
        match self.int(term) {
            IntNode::Const(_) | IntNode::Slot(_) => one,
            IntNode::Cases(cases) => TreeSize { whole: cases.iter().map(|it| it.1).fold(one, add).whole, ..one },
            IntNode::Sum(_, addends) => addends.iter().map(|it| it.1).fold(one, add),
            IntNode::Product(a, b) | IntNode::Quotient(a, b) => add(add(one, *a), *b),
        }
    }

    /// Whether walking it up to its cases would take too long.
    pub(super) fn is_large_tree(&self, term: Int) -> bool {
        self.tree_sizes[term.0 as usize].outside_cases > 2_000
    }

    /// The same for a walk that enters the cases.
    pub(super) fn is_large_tree_with_cases(&self, term: Int) -> bool {
        self.tree_sizes[term.0 as usize].whole > 1_000_000
    }

    pub(crate) fn constant(&mut self, value: i128) -> Int {
        self.add_int(IntNode::Const(value), (value, value))
    }

    pub(crate) fn slot(&mut self, variable: VarId) -> Int {
        let slots = self.within[variable.index()].hull();
        self.add_int(IntNode::Slot(variable), (slots.start.into(), i128::from(slots.end) - 1))
    }

    /// The term whose condition is true. Exactly one must be.
    pub(crate) fn cases(&mut self, cases: impl IntoIterator<Item = (Cond, Int)>) -> Int {
        self.cases_within(cases, (i128::MIN, i128::MAX))
    }

    /// Like [`Self::cases`], for a caller who knows bounds that the conditions imply.
    pub(crate) fn cases_within(&mut self, cases: impl IntoIterator<Item = (Cond, Int)>, known: (i128, i128)) -> Int {
        let mut cases: Vec<_> = cases.into_iter().filter(|(cond, _)| *cond != Cond::FALSE).collect();
        cases.sort_by_key(|(_, term)| *term);
        let merged =
            cases.chunk_by(|a, b| a.1 == b.1).map(|same| (self.or(same.iter().map(|(cond, _)| *cond)), same[0].1));
        let cases: Vec<_> = merged.collect();
        if let Some((_, term)) = cases.iter().find(|(cond, _)| *cond == Cond::TRUE || cases.len() == 1) {
            return *term;
        }
        let low = cases.iter().map(|(_, term)| self.bounds(*term).0).min().unwrap_or(0);
        let high = cases.iter().map(|(_, term)| self.bounds(*term).1).max().unwrap_or(0);
        self.add_int(IntNode::Cases(cases.into()), (low.max(known.0), high.min(known.1)))
    }

    pub(crate) fn choose(&mut self, cond: Cond, then: Int, otherwise: Int) -> Int {
        self.cases([(cond, then), (!cond, otherwise)])
    }

    /// How many of `conds` are true.
    pub(crate) fn count(&mut self, conds: impl IntoIterator<Item = Cond>) -> Exact<Int> {
        let ones: Vec<_> = conds.into_iter().map(|cond| (1, self.choose(cond, Int::ONE, Int::ZERO))).collect();
        self.sum(0, ones)
    }

    /// `term` as a constant and multiples of other terms.
    pub(crate) fn addends(&self, term: Int) -> (i128, Vec<(i128, Int)>) {
        match self.int(term) {
            IntNode::Const(value) => (*value, Vec::new()),
            IntNode::Sum(constant, addends) => (*constant, addends.to_vec()),
            _ => (0, vec![(1, term)]),
        }
    }

    pub(crate) fn sum(&mut self, mut constant: i128, multiples: impl IntoIterator<Item = (i128, Int)>) -> Exact<Int> {
        if self.ints.len() + self.conds.len() > MOST_PARTS {
            return Err(Inexact::TooManyParts);
        }
        let mut flat = Vec::new();
        for (factor, term) in multiples {
            let (offset, inner) = self.addends(term);
            constant = exact(offset.checked_mul(factor).and_then(|offset| offset.checked_add(constant)))?;
            for (inner_factor, term) in inner {
                flat.push((exact(inner_factor.checked_mul(factor))?, term));
            }
        }
        flat.sort_unstable_by_key(|(_, term)| *term);
        let mut addends = Vec::new();
        let mut bounds = (constant, constant);
        for same in flat.chunk_by(|a, b| a.1 == b.1) {
            let factor = exact(same.iter().try_fold(0_i128, |total, (factor, _)| total.checked_add(*factor)))?;
            let (low, high) = corners((factor, factor), self.bounds(same[0].1), i128::checked_mul)?;
            bounds = (exact(bounds.0.checked_add(low))?, exact(bounds.1.checked_add(high))?);
            if factor != 0 {
                addends.push((factor, same[0].1));
            }
        }
        Ok(match (constant, &addends[..]) {
            (0, [(1, only)]) => *only,
            _ => self.add_int(IntNode::Sum(constant, addends.into()), bounds),
        })
    }

    /// `term` as a factor times a term whose own factors have no common divisor, the first being positive.
    pub(super) fn factored(&mut self, term: Int) -> Exact<(i128, Int)> {
        let (constant, addends) = self.addends(term);
        let Some((first, _)) = addends.first() else { return Ok((constant, Int::ONE)) };
        let common =
            addends.iter().fold(constant, |common, (factor, _)| num_integer::gcd(common, *factor)) * first.signum();
        Ok((common, self.sum(constant / common, addends.iter().map(|(factor, term)| (factor / common, *term)))?))
    }

    /// Constant factors are pulled out, so that all multiples of one product share its multiplier.
    pub(crate) fn product(&mut self, a: Int, b: Int) -> Exact<Int> {
        if a == Int::ONE || b == Int::ONE {
            return Ok(if a == Int::ONE { b } else { a });
        }
        let ((a_factor, a), (b_factor, b)) = (self.factored(a)?, self.factored(b)?);
        let product = match (a.min(b), a.max(b)) {
            (Int::ONE, other) => other,
            (a, b) => self.add_int(IntNode::Product(a, b), corners(self.bounds(a), self.bounds(b), i128::checked_mul)?),
        };
        self.sum(0, [(exact(a_factor.checked_mul(b_factor))?, product)])
    }

    /// Rounded down. Where the divisor is not positive, the value must not matter.
    pub(crate) fn quotient(&mut self, dividend: Int, divisor: Int) -> Exact<Int> {
        let divisor = self.max(divisor, Int::ONE)?;
        if divisor == Int::ONE {
            return Ok(dividend);
        }
        let bounds = corners(self.bounds(dividend), self.divisor_bounds(divisor), i128::checked_div_euclid)?;
        // The encoder multiplies the two again.
        corners(bounds, self.bounds(divisor), i128::checked_mul)?;
        Ok(self.add_int(IntNode::Quotient(dividend, divisor), bounds))
    }

    pub(crate) fn divisor_bounds(&self, divisor: Int) -> (i128, i128) {
        let (low, high) = self.bounds(divisor);
        (low.max(1), high)
    }

    pub(crate) fn max(&mut self, a: Int, b: Int) -> Exact<Int> {
        let difference = self.sum(0, [(1, a), (-1, b)])?;
        let b_wins = self.at_most(difference, 0)?;
        let (a_bounds, b_bounds) = (self.bounds(a), self.bounds(b));
        if a_bounds.0 >= b_bounds.1 {
            return Ok(a);
        }
        Ok(self.cases_within([(b_wins, b), (!b_wins, a)], (a_bounds.0.max(b_bounds.0), i128::MAX)))
    }
}
