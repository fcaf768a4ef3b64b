//! Sets of a domain's values.

use std::ops::Range;

use smallvec::SmallVec;

use crate::ValueId;

/// A set of values, kept as runs so that a made-to-measure range costs as little as one value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ValueSet(SmallVec<[Range<u32>; 2]>);

impl ValueSet {
    /// The values of one run.
    pub fn run(run: Range<u32>) -> Self {
        Self(Some(run).into_iter().filter(|run| !run.is_empty()).collect())
    }

    /// One value.
    pub fn only(value: ValueId) -> Self {
        Self::run(value.0..value.0 + 1)
    }

    /// The runs, in order. They neither touch nor are empty.
    pub fn runs(&self) -> &[Range<u32>] {
        &self.0
    }

    /// The values, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = ValueId> + '_ {
        self.0.iter().flat_map(Clone::clone).map(ValueId)
    }

    /// How many values there are.
    pub fn len(&self) -> u32 {
        self.0.iter().map(|run| run.end - run.start).sum()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The shortest run that has all the values.
    pub fn hull(&self) -> Range<u32> {
        self.0.first().zip(self.0.last()).map_or(0..0, |(first, last)| first.start..last.end)
    }

    /// The value, if there is exactly one.
    pub fn single(&self) -> Option<ValueId> {
        self.iter().next().filter(|_| self.len() == 1)
    }

    /// Whether `value` is in the set.
    pub fn contains(&self, value: ValueId) -> bool {
        self.0.get(self.0.partition_point(|run| run.end <= value.0)).is_some_and(|run| run.start <= value.0)
    }

    /// The values in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    /// The values in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let (mut mine, mut theirs, mut common) = (0, 0, SmallVec::new());
        while let (Some(a), Some(b)) = (self.0.get(mine), other.0.get(theirs)) {
            common.extend(Some(a.start.max(b.start)..a.end.min(b.end)).filter(|run| !run.is_empty()));
            if a.end < b.end { mine += 1 } else { theirs += 1 }
        }
        Self(common)
    }

    /// The values of `0..size` that are not in the set.
    #[must_use]
    pub fn complement(&self, size: u32) -> Self {
        let starts = std::iter::once(0).chain(self.0.iter().map(|run| run.end));
        let ends = self.0.iter().map(|run| run.start.min(size)).chain([size]);
        Self(starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty()).collect())
    }

    /// The values that are not in `other`.
    #[must_use]
    pub fn without(&self, other: &Self) -> Self {
        self.intersection(&other.complement(u32::MAX))
    }
}

impl FromIterator<Range<u32>> for ValueSet {
    fn from_iter<I: IntoIterator<Item = Range<u32>>>(runs: I) -> Self {
        let mut runs: SmallVec<[_; 2]> = runs.into_iter().filter(|run| !run.is_empty()).collect();
        runs.sort_unstable_by_key(|run| run.start);
        runs.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        Self(runs)
    }
}

impl FromIterator<ValueId> for ValueSet {
    fn from_iter<I: IntoIterator<Item = ValueId>>(values: I) -> Self {
        values.into_iter().map(|value| value.0..value.0 + 1).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_agree_with_bit_masks() {
        let set = |mask: u32| (0..6).filter(|bit| mask >> bit & 1 == 1).map(ValueId).collect::<ValueSet>();
        for (a, b) in (0..64).flat_map(|a| (0..64).map(move |b| (a, b))) {
            assert_eq!(set(a).union(&set(b)), set(a | b));
            assert_eq!(set(a).intersection(&set(b)), set(a & b));
            assert_eq!(set(a).without(&set(b)), set(a & !b));
            assert_eq!(set(a).complement(6), set(!a));
            assert_eq!(set(a).contains(ValueId(b % 6)), a >> (b % 6) & 1 == 1);
        }
    }
}
