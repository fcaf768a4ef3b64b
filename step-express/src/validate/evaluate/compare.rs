//! The relational operators (clause 12.2).

use std::cmp::Ordering;

use super::builtin::aggregate;
use super::{Evaluated, Evaluator, text, unexpected};
use crate::express::code::{Operator, Truth};
use crate::validate::value::{Aggregate, Data, Val, without};

/// Pairs of instances that are being compared. Where references run in a circle, they count as equal.
type Assumed = Vec<(u32, u32)>;

impl Evaluator<'_> {
    pub(super) fn compare(&mut self, operator: Operator, left: &Val, right: &Val) -> Evaluated<Truth> {
        if !left.exists() || !right.exists() {
            return Ok(Truth::Unknown);
        }
        self.spend((left.bulk().size as usize + right.bulk().size as usize) / 8)?;
        Ok(match (operator, &left.data, &right.data) {
            (Operator::Equal, ..) => self.equal(left, right)?,
            (Operator::NotEqual, ..) => !self.equal(left, right)?,
            (Operator::Same, ..) => (left == right).into(),
            (Operator::NotSame, ..) => (left != right).into(),
            (Operator::In, ..) => {
                let items = aggregate(right)?.map_or(&[][..], |aggregate| &aggregate.items);
                Truth::from(items.contains(left)).max(if items.iter().all(Val::exists) {
                    Truth::False
                } else {
                    Truth::Unknown
                })
            }
            (Operator::Like, Data::Text(text), Data::Text(pattern)) => {
                self.spend(text.len().saturating_mul(pattern.len()))?;
                text::is_like(text, pattern).into()
            }
            (Operator::Like, ..) => return Err(unexpected("two strings", left)),
            (Operator::LessOrEqual, Data::Aggregate(a), Data::Aggregate(b))
            | (Operator::GreaterOrEqual, Data::Aggregate(b), Data::Aggregate(a)) => {
                without(&a.items, &b.items).is_empty().into()
            }
            (Operator::Less, ..) => self.order(left, right)?.is_lt().into(),
            (Operator::LessOrEqual, ..) => self.order(left, right)?.is_le().into(),
            (Operator::Greater, ..) => self.order(left, right)?.is_gt().into(),
            _ => self.order(left, right)?.is_ge().into(),
        })
    }

    fn order(&self, left: &Val, right: &Val) -> Evaluated<Ordering> {
        let order = match (&left.data, &right.data) {
            (Data::Integer(a), Data::Integer(b)) => Some(a.cmp(b)),
            (Data::Text(a), Data::Text(b)) | (Data::Binary(a), Data::Binary(b)) => Some(a.cmp(b)),
            (Data::Truth(a), Data::Truth(b)) => Some(a.cmp(b)),
            (Data::Item(a), Data::Item(b)) => [left.named, right.named].into_iter().flatten().find_map(|ty| {
                let rank = |item| self.tree.root(ty).items.iter().position(|it| it == item);
                Some(rank(a)?.cmp(&rank(b)?))
            }),
            _ => left.number().zip(right.number()).and_then(|(a, b)| a.partial_cmp(&b)),
        };
        order.ok_or_else(|| unexpected(&format!("something to order beside {}", left.kind_in_words()), right))
    }

    /// Value equality, which looks into entities.
    pub(super) fn equal(&mut self, left: &Val, right: &Val) -> Evaluated<Truth> {
        self.equal_assuming(left, right, &mut Assumed::new())
    }

    fn equal_assuming(&mut self, left: &Val, right: &Val, assumed: &mut Assumed) -> Evaluated<Truth> {
        let population = self.population;
        match (&left.data, &right.data) {
            (Data::Indeterminate, _) | (_, Data::Indeterminate) => return Ok(Truth::Unknown),
            (Data::Aggregate(a), Data::Aggregate(b)) => return self.nested(|it| it.equal_aggregates(a, b, assumed)),
            (Data::Instance(a), Data::Instance(b)) if a == b || assumed.contains(&(*a, *b)) => return Ok(Truth::True),
            _ => {}
        }
        let Some(((shape, values), (other_shape, others))) = population.entity(left).zip(population.entity(right))
        else {
            return Ok((left == right).into());
        };
        if shape.entities.len() != other_shape.entities.len() || !shape.entities.iter().all(|it| other_shape.is_a(*it))
        {
            return Ok(Truth::False);
        }
        let (outer, mut all) = (assumed.len(), Truth::True);
        if let (Data::Instance(a), Data::Instance(b)) = (&left.data, &right.data) {
            assumed.push((*a, *b));
        }
        for (place, value) in shape.places.iter().zip(values) {
            let other = other_shape.members[place].place.and_then(|place| others.get(place));
            // Two attributes that are both left out do not make a difference.
            if let Some(other) = other.filter(|other| all != Truth::False && (value.exists() || other.exists())) {
                all = all.min(self.nested(|it| it.equal_assuming(value, other, assumed))?);
            }
        }
        assumed.truncate(outer);
        Ok(all)
    }

    fn equal_aggregates(&mut self, a: &Aggregate, b: &Aggregate, assumed: &mut Assumed) -> Evaluated<Truth> {
        if a.items.len() != b.items.len() {
            return Ok(Truth::False);
        }
        let mut all = Truth::True;
        if a.is_ordered() && b.is_ordered() {
            for (a, b) in a.items.iter().zip(&b.items) {
                all = if all == Truth::False { all } else { all.min(self.equal_assuming(a, b, assumed)?) };
            }
            return Ok(all);
        }
        let mut open = without(&b.items, &a.items);
        for item in without(&a.items, &b.items) {
            self.spend(open.len())?;
            let truths =
                open.iter().map(|other| self.equal_assuming(&item, other, assumed)).collect::<Evaluated<Vec<_>>>()?;
            match truths.into_iter().zip(0..).max() {
                Some((Truth::False, _)) | None => return Ok(Truth::False),
                Some((truth, at)) => (all, _) = (all.min(truth), open.swap_remove(at)),
            }
        }
        Ok(all)
    }
}
