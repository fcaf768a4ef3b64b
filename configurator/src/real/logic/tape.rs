//! Implements HC4-revise, the forward-backward contractor, on an expression that is stored as a list of operations.
//!
//! The forward pass encloses the value of each node. The backward pass projects the wanted result onto the operands,
//! down to the unknowns. Both are linear in the tape, and lose precision where an unknown occurs more than once.

use std::rc::Rc;

use super::Logic;
use crate::real::interval::Interval;

/// Operands are earlier positions on the tape.
pub(in crate::real) enum Node {
    Constant(f64),
    Unknown(usize),
    Add(usize, usize),
    Negate(usize),
    Multiply(usize, usize),
    Divide(usize, usize),
    Power(usize, usize),
    Exp(usize),
    Log(usize),
    Max(usize, usize),
    Abs(usize),
    Floor(usize),
    Curve(usize, Rc<[[f64; 2]]>),
    If(Logic, usize, usize),
}

/// The values of a node where it is defined.
#[derive(Clone, Copy)]
pub(in crate::real) struct Enclosure {
    pub(in crate::real) values: Interval,
    /// Whether it is surely defined throughout.
    pub(in crate::real) is_total: bool,
}

#[derive(Default)]
pub(in crate::real) struct Tape(Vec<Node>);

impl Tape {
    pub(in crate::real) fn push(&mut self, node: Node) -> usize {
        self.0.push(node);
        self.0.len() - 1
    }

    pub(in crate::real) fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|node| if let Node::Unknown(at) = node { Some(*at) } else { None })
    }

    pub(in crate::real) fn forward(&self, cell: &[Interval]) -> Vec<Enclosure> {
        let mut all: Vec<Enclosure> = Vec::with_capacity(self.0.len());
        for node in &self.0 {
            let of = |at: &usize| all[*at].values;
            let total = |at: &usize| all[*at].is_total;
            let (values, is_total) = match node {
                Node::Constant(value) => (Interval::point(*value), true),
                Node::Unknown(at) => (cell[*at], true),
                Node::Add(a, b) => (of(a).plus(of(b)), total(a) && total(b)),
                Node::Negate(a) => (of(a).negated(), total(a)),
                Node::Multiply(a, b) => (of(a).times(of(b)), total(a) && total(b)),
                Node::Divide(a, b) => {
                    (of(a).over(of(b), Interval::WHOLE), total(a) && total(b) && !of(b).contains(0.0))
                }
                Node::Power(a, b) => power(all[*a], all[*b]),
                Node::Exp(a) => (of(a).map(f64::exp), total(a)),
                Node::Log(a) => (of(a).ln(), total(a) && of(a).low > 0.0),
                Node::Max(a, b) => (of(a).zip(of(b), f64::max), total(a) && total(b)),
                Node::Abs(a) => (of(a).abs(), total(a)),
                Node::Floor(a) => (Interval::new(of(a).low.floor(), of(a).high.floor()), total(a)),
                Node::Curve(a, points) => {
                    let is_inside = points[0][0] <= of(a).low && of(a).high <= points[points.len() - 1][0];
                    (
                        points.windows(2).map(|ends| along(ends, 0, of(a))).fold(Interval::EMPTY, Interval::hull),
                        total(a) && is_inside,
                    )
                }
                Node::If(test, a, b) => match test.truth(cell) {
                    Some(truth) => (of(if truth { a } else { b }), total(if truth { a } else { b })),
                    None => (of(a).hull(of(b)), total(a) && total(b)),
                },
            };
            all.push(Enclosure { values, is_total: is_total && values.width().is_finite() });
        }
        all
    }

    /// Narrows `cell` to where the last node can be in `wanted`. False if nothing is left.
    pub(in crate::real) fn backward(&self, enclosures: &[Enclosure], wanted: Interval, cell: &mut [Interval]) -> bool {
        // A node that only a branch not taken uses is not needed, and so may be undefined.
        let mut needed: Vec<Option<Interval>> = vec![None; enclosures.len()];
        needed[enclosures.len() - 1] = Some(wanted);
        for (at, node) in self.0.iter().enumerate().rev() {
            let Some(own) = needed[at].map(|wanted| wanted.meet(enclosures[at].values)) else { continue };
            if own.is_empty() {
                return false;
            }
            let own = own.widened();
            let of = |at: &usize| enclosures[*at].values;
            let mut want =
                |at: &usize, values: Interval| needed[*at] = Some(needed[*at].map_or(values, |it| it.meet(values)));
            match node {
                Node::Constant(_) => {}
                Node::Unknown(at) => cell[*at] = cell[*at].meet(own),
                Node::Add(a, b) => [(a, b), (b, a)].into_iter().for_each(|(it, other)| want(it, own.minus(of(other)))),
                Node::Negate(a) => want(a, own.negated()),
                Node::Multiply(a, b) => {
                    [(a, b), (b, a)].into_iter().for_each(|(it, other)| want(it, factor(own, of(other), of(it))))
                }
                Node::Divide(a, b) => {
                    want(a, own.times(of(b)));
                    want(b, factor(of(a), own, of(b)));
                }
                Node::Power(a, b) if of(b).width() == 0.0 && of(b).low != 0.0 => want(a, own.root(of(b).low, of(a))),
                Node::Power(a, b) if of(a).low > 0.0 => {
                    want(b, factor(own.ln().plus(Interval::new(-1e-14, 1e-14)), of(a).ln(), of(b)))
                }
                Node::Power(..) => {}
                Node::Exp(a) if own.low > 0.0 => want(a, own.ln()),
                Node::Exp(a) => {
                    want(a, Interval::new(f64::NEG_INFINITY, own.high.max(f64::MIN_POSITIVE).ln()).widened())
                }
                Node::Log(a) => want(a, own.map(f64::exp)),
                Node::Max(a, b) => {
                    for (it, other) in [(a, b), (b, a)] {
                        // An operand must reach the maximum only if the other cannot.
                        let low = if of(other).high < own.low { own.low } else { f64::NEG_INFINITY };
                        want(it, Interval::new(low, own.high));
                    }
                }
                Node::Abs(a) => want(a, own.meet(of(a)).hull(own.negated().meet(of(a)))),
                Node::Floor(a) => want(a, Interval::new(own.low.ceil(), own.high.floor() + 1.0)),
                Node::Curve(a, points) => {
                    let on_each_line = points.windows(2).map(|ends| along(ends, 1, own).meet(of(a)));
                    want(a, on_each_line.fold(Interval::EMPTY, Interval::hull));
                }
                Node::If(test, a, b) => {
                    if let Some(truth) = test.truth(cell) {
                        want(if truth { a } else { b }, own);
                    }
                }
            }
        }
        self.unknowns().all(|at| !cell[at].is_empty())
    }
}

/// The values in `within` that, times some of `other`, give some of `product`.
fn factor(product: Interval, other: Interval, within: Interval) -> Interval {
    if product.contains(0.0) && other.contains(0.0) { within } else { product.over(other, within) }
}

fn power(base: Enclosure, exponent: Enclosure) -> (Interval, bool) {
    let is_total = base.is_total && exponent.is_total;
    let base = base.values;
    let exponent = exponent.values;
    if exponent.width() == 0.0 {
        (base.power(exponent.low), is_total && (base.low >= 0.0 || exponent.low.fract() == 0.0))
    } else if base.low > 0.0 || base.is_empty() || exponent.is_empty() {
        (exponent.times(base.ln()).map(f64::exp), is_total)
    } else {
        (Interval::WHOLE, false)
    }
}

/// The other coordinate of the points of a line whose coordinate `axis` is in `given`.
fn along(ends: &[[f64; 2]], axis: usize, given: Interval) -> Interval {
    let ([from, to], other) = ([ends[0], ends[1]], 1 - axis);
    let span = |axis: usize| Interval::point(from[axis]).hull(Interval::point(to[axis]));
    let noise = |axis: usize| 1e-14 * (from[axis].abs() + to[axis].abs());
    let blurred = |values: Interval, axis: usize| values.plus(Interval::new(-noise(axis), noise(axis)));
    let given = if axis == 0 { given } else { blurred(given, axis) }.meet(span(axis));
    if from[axis] == to[axis] && !given.is_empty() {
        return span(other);
    }
    blurred(
        given.map(|at| from[other] + (to[other] - from[other]) * ((at - from[axis]) / (to[axis] - from[axis]))),
        other,
    )
}
