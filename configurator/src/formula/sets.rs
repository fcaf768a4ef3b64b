//! Interns sets of slots, so that comparing two is comparing ids and each intersection is computed once.
//!
//! It also cuts a domain into runs of values that are interchangeable with respect to some sets.

use mortise_model::ValueSet;
use rustc_hash::FxHashMap;

use super::Interner;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SetId(pub(crate) u32);

impl SetId {
    pub(crate) const EMPTY: Self = Self(0);
}

pub(crate) struct Sets {
    sets: Interner<ValueSet>,
    intersections: FxHashMap<(SetId, SetId), SetId>,
}

impl Sets {
    pub(crate) fn new() -> Self {
        Self { sets: Interner::new([ValueSet::default()]), intersections: FxHashMap::default() }
    }

    pub(crate) fn id(&mut self, set: ValueSet) -> SetId {
        SetId(self.sets.intern(set))
    }

    pub(crate) fn get(&self, id: SetId) -> &ValueSet {
        self.sets.get(id.0)
    }

    pub(crate) fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        if a == b {
            return a;
        }
        *self.intersections.entry((a.min(b), a.max(b))).or_insert_with(|| {
            let common = self.sets.get(a.0).intersection(self.sets.get(b.0));
            SetId(self.sets.intern(common))
        })
    }

    pub(crate) fn union(&mut self, ids: impl ExactSizeIterator<Item = SetId>) -> SetId {
        if ids.len() == 1 {
            return ids.last().unwrap_or(SetId::EMPTY);
        }
        let all = ids.flat_map(|id| self.get(id).runs()).cloned().collect();
        self.id(all)
    }
}

/// The runs into which the ends of `sets` cut `within`. No set tells two slots of one run apart.
pub(crate) fn segments<'a>(
    within: &'a ValueSet,
    sets: impl IntoIterator<Item = &'a ValueSet>,
) -> Vec<std::ops::Range<u32>> {
    let runs = sets.into_iter().chain([within]).flat_map(ValueSet::runs);
    let mut cuts: Vec<u32> = runs.flat_map(|run| [run.start, run.end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2)
        .filter(|pair| within.contains(mortise_model::ValueId(pair[0])))
        .map(|pair| pair[0]..pair[1])
        .collect()
}

/// The positions of the `segments` that begin in `set`.
pub(crate) fn covered<'a>(segments: &'a [std::ops::Range<u32>], set: &'a ValueSet) -> impl Iterator<Item = usize> + 'a {
    let position = |slot: u32| segments.partition_point(|segment| segment.start < slot);
    set.runs().iter().flat_map(move |run| position(run.start)..position(run.end))
}
