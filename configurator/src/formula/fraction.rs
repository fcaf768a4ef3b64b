//! Reduces exact rational arithmetic to whole-number terms by clearing denominators.
//!
//! Constant factors stay outside the terms, in a rational scale, so units and decimals cost no multiplier.

use mortise_model::{Number, VarId};

use super::int::exact;
use super::{Cond, Exact, Formula, Int, IntNode, TooLarge};

/// `scale * above / below`, where `scale` and `below` are positive. Nearly always, `below` is one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fraction {
    pub(super) scale: Number,
    pub(super) above: Int,
    pub(super) below: Int,
}

impl Fraction {
    pub(super) fn whole(term: Int) -> Self {
        Self { scale: Number::ONE, above: term, below: Int::ONE }
    }
}

/// The largest number of which all `numbers` are whole multiples, and those multiples.
pub(super) fn common_scale(numbers: &[Number]) -> Exact<(Number, Vec<i128>)> {
    let above = numbers.iter().fold(0, |common, number| num_integer::gcd(common, number.numerator()));
    let below = numbers.iter().try_fold(1_i128, |common, number| {
        (common / num_integer::gcd(common, number.denominator())).checked_mul(number.denominator())
    });
    let (above, below) = (above.max(1), exact(below)?);
    let multiples =
        numbers.iter().map(|number| exact((number.numerator() / above).checked_mul(below / number.denominator())));
    Ok((Number::fraction(above, below).ok_or(TooLarge)?, multiples.collect::<Exact<_>>()?))
}

impl Formula {
    pub(super) fn number(&mut self, number: Number) -> Fraction {
        let scale = if number == Number::ZERO { Number::ONE } else { number.abs() };
        Fraction { scale, above: self.constant(number.numerator().signum()), below: Int::ONE }
    }

    /// The fractions with one scale and one `below`, so that their `above` can be added and compared.
    pub(super) fn aligned(&mut self, fractions: &[Fraction]) -> Exact<(Fraction, Vec<Int>)> {
        let scales: Vec<_> =
            fractions.iter().map(|f| if f.above == Int::ZERO { Number::ZERO } else { f.scale }).collect();
        let (scale, multiples) = common_scale(&scales)?;
        let mut belows: Vec<Int> = fractions.iter().map(|fraction| fraction.below).collect();
        belows.sort_unstable();
        belows.dedup();
        let mut aboves = Vec::new();
        for (fraction, multiple) in fractions.iter().zip(multiples) {
            let scaled = self.sum(0, [(multiple, fraction.above)])?;
            aboves.push(
                belows.iter().filter(|b| **b != fraction.below).try_fold(scaled, |term, b| self.product(term, *b))?,
            );
        }
        let below = belows.iter().try_fold(Int::ONE, |term, below| self.product(term, *below))?;
        Ok((Fraction { scale, above: Int::ONE, below }, aboves))
    }

    pub(super) fn plus(&mut self, fractions: &[Fraction]) -> Exact<Fraction> {
        let (common, aboves) = self.aligned(fractions)?;
        Ok(Fraction { above: self.sum(0, aboves.into_iter().map(|above| (1, above)))?, ..common })
    }

    pub(super) fn negative(&mut self, fraction: Fraction) -> Exact<Fraction> {
        Ok(Fraction { above: self.sum(0, [(-1, fraction.above)])?, ..fraction })
    }

    /// A term with the sign of `a - b`.
    pub(super) fn difference(&mut self, a: Fraction, b: Fraction) -> Exact<Int> {
        let (_, aboves) = self.aligned(&[a, b])?;
        self.sum(0, [(1, aboves[0]), (-1, aboves[1])])
    }

    pub(super) fn times(&mut self, a: Fraction, b: Fraction) -> Exact<Fraction> {
        let scale = a.scale.times(b.scale).ok_or(TooLarge)?;
        Ok(Fraction { scale, above: self.product(a.above, b.above)?, below: self.product(a.below, b.below)? })
    }

    /// `a / b`. The model guarantees that `b` keeps to one side of zero.
    pub(super) fn over(&mut self, a: Fraction, b: Fraction) -> Exact<Fraction> {
        let inverse = self.inverse(b.above)?;
        let rest = Fraction { scale: Number::ONE.over(b.scale).ok_or(TooLarge)?, above: b.below, below: Int::ONE };
        self.times(a, inverse).and_then(|part| self.times(part, rest))
    }

    fn inverse(&mut self, term: Int) -> Exact<Fraction> {
        if let Some(inverse) = self.inverse_by_cases(term) {
            return Ok(inverse);
        }
        let first_slot = |variable: VarId| self.within[variable.index()].hull().start;
        let sign = self.region(|variable| first_slot(variable)..first_slot(variable) + 1).range(term).0.signum();
        Ok(Fraction { scale: Number::ONE, above: self.constant(sign), below: self.sum(0, [(sign, term)])? })
    }

    /// Dividing by one of a few constants is multiplying by one of a few others.
    fn inverse_by_cases(&mut self, term: Int) -> Option<Fraction> {
        /// A larger common denominator would cost more bits than the division.
        const FINEST: i128 = 1 << 24;
        let (constant, addends) = self.addends(term);
        let (factor, cases) = match addends[..] {
            [] => return Some(self.number(Number::fraction(1, constant)?)),
            [(factor, only)] => {
                let IntNode::Cases(cases) = self.int(only) else { return None };
                (factor, cases.clone())
            }
            _ => return None,
        };
        let inverses = cases.iter().map(|(_, case)| Number::fraction(1, constant + factor * self.as_const(*case)?));
        let (scale, multiples) = common_scale(&inverses.collect::<Option<Vec<_>>>()?).ok()?;
        if multiples.iter().any(|multiple| multiple.abs() > FINEST) {
            return None;
        }
        let cases: Vec<_> =
            cases.iter().zip(multiples).map(|((cond, _), multiple)| (*cond, self.constant(multiple))).collect();
        Some(Fraction { scale, above: self.cases(cases), below: Int::ONE })
    }

    pub(super) fn floor(&mut self, fraction: Fraction) -> Exact<Fraction> {
        let above = self.sum(0, [(fraction.scale.numerator(), fraction.above)])?;
        let below = self.sum(0, [(fraction.scale.denominator(), fraction.below)])?;
        self.quotient(above, below).map(Fraction::whole)
    }

    pub(super) fn greatest(&mut self, fractions: &[Fraction]) -> Exact<Fraction> {
        let (common, aboves) = self.aligned(fractions)?;
        Ok(Fraction { above: self.greatest_of(&aboves)?, ..common })
    }

    /// The fraction whose condition is true. Exactly one must be.
    pub(super) fn fraction_cases(&mut self, cases: &[(Cond, Fraction)]) -> Exact<Fraction> {
        let (conds, fractions): (Vec<_>, Vec<_>) =
            cases.iter().filter(|(cond, _)| *cond != Cond::FALSE).copied().unzip();
        let (common, aboves) = self.aligned(&fractions)?;
        Ok(Fraction { above: self.cases(conds.into_iter().zip(aboves)), ..common })
    }

    /// A term that orders assignments as the fraction does.
    pub(super) fn ordering(&mut self, fraction: Fraction) -> Exact<Int> {
        // Two different fractions are at least one over the product of their denominators apart.
        let most_below = self.bounds(fraction.below).1;
        let spread = self.sum(0, [(exact(most_below.checked_mul(most_below))?, fraction.above)])?;
        self.quotient(spread, fraction.below)
    }
}
