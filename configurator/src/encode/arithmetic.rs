//! Bit-blasts whole-number terms. Sums go column by column through full adders, products add their partial products,
//! and a quotient is a fresh number that a multiplication constrains. A product's size is quadratic in its bits.
//!
//! A term's bits, lowest first, hold its distance from its lower bound. That is never negative and fits the bits, so
//! all adding is done modulo their range and needs no signs.

use std::collections::VecDeque;

use super::{Encoder, Encoding};
use crate::formula::{Formula, Int, IntNode};
use crate::sat::Lit;

/// Literals with weights, and a constant, on their way to being added.
struct Addition {
    columns: Vec<VecDeque<Lit>>,
    constant: i128,
}

impl Addition {
    /// A sum that, once `low` is taken off, lies in `0..=high - low`.
    fn new((low, high): (i128, i128)) -> Self {
        Self { columns: vec![VecDeque::new(); width(high - low)], constant: -low }
    }

    fn add(&mut self, lit: Lit, weight: i128) {
        // A negative weight is a positive one on the negation, less a constant.
        let (lit, magnitude) = if weight < 0 { (!lit, weight.wrapping_neg()) } else { (lit, weight) };
        self.add_constant(weight.min(0));
        match lit {
            Lit::TRUE => self.add_constant(magnitude),
            Lit::FALSE => {}
            _ => {
                for (place, column) in self.columns.iter_mut().enumerate() {
                    if magnitude >> place & 1 == 1 {
                        column.push_back(lit);
                    }
                }
            }
        }
    }

    fn add_constant(&mut self, value: i128) {
        self.constant = self.constant.wrapping_add(value);
    }

    fn add_multiple(&mut self, factor: i128, (low, bits): &Binary) {
        self.add_constant(factor.wrapping_mul(*low));
        bits.iter().enumerate().for_each(|(place, bit)| self.add(*bit, factor.wrapping_shl(place as u32)));
    }
}

/// A lower bound, and the bits of the distance from it.
type Binary = (i128, Vec<Lit>);

fn width(span: i128) -> usize {
    (i128::BITS - span.leading_zeros()) as usize
}

impl Encoder {
    pub(crate) fn bits(&mut self, formula: &Formula, term: Int) -> Vec<Lit> {
        if let Some(known) = self.ints.get(&term) {
            return known.clone();
        }
        let bounds = formula.bounds(term);
        let mut addition = Addition::new(bounds);
        let bits = match formula.int(term) {
            IntNode::Const(_) => Vec::new(),
            IntNode::Slot(variable) => match self.encoding(*variable) {
                Encoding::Binary(_, bits) => bits.clone(),
                Encoding::Segments(..) => unreachable!("a variable in arithmetic is encoded in binary"),
            },
            IntNode::Cases(cases) => {
                let mut places = vec![Vec::new(); addition.columns.len()];
                for (cond, case) in cases.iter() {
                    let mut shifted = Addition::new(bounds);
                    shifted.add_multiple(1, &self.binary(formula, *case));
                    let chosen = self.lit(formula, *cond);
                    for (bit, place) in self.total(shifted).into_iter().zip(&mut places) {
                        place.push(self.and([chosen, bit]));
                    }
                }
                places.into_iter().map(|place| self.or(place)).collect()
            }
            IntNode::Sum(constant, addends) => {
                addition.add_constant(*constant);
                for (factor, addend) in addends.iter() {
                    addition.add_multiple(*factor, &self.binary(formula, *addend));
                }
                self.total(addition)
            }
            IntNode::Product(a, b) => {
                let (a, b) = (self.binary(formula, *a), self.binary(formula, *b));
                self.add_product(&mut addition, 1, &a, &b);
                self.total(addition)
            }
            IntNode::Quotient(dividend, divisor) => self.quotient(formula, bounds, *dividend, *divisor),
        };
        self.ints.insert(term, bits.clone());
        bits
    }

    fn binary(&mut self, formula: &Formula, term: Int) -> Binary {
        (formula.bounds(term).0, self.bits(formula, term))
    }

    fn add_product(&mut self, addition: &mut Addition, sign: i128, a: &Binary, b: &Binary) {
        addition.add_multiple(sign * a.0, b);
        addition.add_multiple(sign * b.0, &(0, a.1.clone()));
        for (i, a_bit) in a.1.iter().enumerate() {
            for (j, b_bit) in b.1.iter().enumerate().take(addition.columns.len().saturating_sub(i)) {
                addition.add(self.and([*a_bit, *b_bit]), sign << (i + j));
            }
        }
    }

    /// Free bits, tied down by `dividend = quotient * divisor + remainder` with `0 <= remainder < divisor`.
    fn quotient(&mut self, formula: &Formula, bounds: (i128, i128), dividend: Int, divisor: Int) -> Vec<Lit> {
        let quotient: Binary = (bounds.0, (0..width(bounds.1 - bounds.0)).map(|_| self.solver.fresh()).collect());
        let in_range = self.at_most(&quotient.1, bounds.1 - bounds.0);
        self.solver.add(&[in_range]);
        let (above, below) = (formula.bounds(dividend), formula.divisor_bounds(divisor));
        let products = [bounds.0, bounds.1 + 1].map(|end| [end.saturating_mul(below.0), end.saturating_mul(below.1)]);
        let reach = (above.0 - products[1][0].max(products[1][1]), above.1 - products[0][0].min(products[0][1]));
        let (dividend, divisor) = (self.binary(formula, dividend), self.binary(formula, divisor));
        for extra in [0, 1] {
            let mut left_over = Addition::new(reach);
            left_over.add_multiple(1, &dividend);
            self.add_product(&mut left_over, -1, &(quotient.0 + extra, quotient.1.clone()), &divisor);
            let bits = self.total(left_over);
            let is_negative = self.at_most(&bits, -1 - reach.0);
            self.solver.add(&[if extra == 0 { !is_negative } else { is_negative }]);
        }
        quotient.1
    }

    fn total(&mut self, Addition { columns, constant }: Addition) -> Vec<Lit> {
        let mut carries = Vec::new();
        let bits = columns.into_iter().enumerate().map(|(place, mut column)| {
            if constant >> place & 1 == 1 {
                column.push_back(Lit::TRUE);
            }
            column.extend(carries.drain(..));
            while column.len() > 1 {
                let [a, b, c] = [(); 3].map(|()| column.pop_front().unwrap_or(Lit::FALSE));
                let differ = self.xor(a, b);
                column.push_back(self.xor(differ, c));
                let pairs = [self.and([a, b]), self.and([a, c]), self.and([b, c])];
                carries.push(self.or(pairs));
            }
            column.pop_front().unwrap_or(Lit::FALSE)
        });
        bits.collect()
    }

    /// That the number with these bits is at most `bound`.
    pub(super) fn at_most(&mut self, bits: &[Lit], bound: i128) -> Lit {
        if bound < 0 || width(bound) > bits.len() {
            return Lit::constant(bound >= 0);
        }
        bits.iter().enumerate().fold(Lit::TRUE, |rest, (place, bit)| {
            if bound >> place & 1 == 1 { self.or([!*bit, rest]) } else { self.and([!*bit, rest]) }
        })
    }
}
