//! The values that rules compute with.

mod shape;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(super) use self::shape::{Member, Shape};
use crate::express::code::Truth;
use crate::express::names::Name;
use crate::express::tree::{AggregateKind, TypeId};

/// Equal values are "instance equal": the same instance, or equal simple values.
#[derive(Clone, Debug, Default)]
pub(super) struct Val {
    pub(super) data: Data,
    /// The defined type that it has, if any.
    pub(super) named: Option<TypeId>,
    /// Whether the file names that type, as in a select. Two such values differ if their types do.
    pub(super) is_tagged: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Data {
    #[default]
    Indeterminate,
    Truth(Truth),
    Integer(i64),
    Real(f64),
    Text(Arc<str>),
    Binary(Arc<str>),
    Item(Name),
    /// By its position in the file.
    Instance(u32),
    Built(Arc<Built>),
    Aggregate(Arc<Aggregate>),
}

/// An entity value that code has made.
#[derive(Clone, Debug)]
pub(super) struct Built {
    pub(super) shape: Arc<Shape>,
    pub(super) values: Vec<Val>,
    pub(super) bulk: Bulk,
}

#[derive(Clone, Debug)]
pub(super) struct Aggregate {
    pub(super) kind: AggregateKind,
    /// As declared. The lower one of an array is its first index.
    pub(super) bounds: (i64, Option<i64>),
    pub(super) items: Vec<Val>,
    pub(super) bulk: Bulk,
}

/// How deep and how large a value is with all that is in it. Limits on these keep comparing and freeing it cheap.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bulk {
    pub(super) depth: u32,
    pub(super) size: u32,
}

impl Bulk {
    pub(super) fn of(items: &[Val]) -> Self {
        items.iter().fold(Self::default(), Self::with)
    }

    pub(super) fn with(self, item: &Val) -> Self {
        let inner = item.bulk();
        Self { depth: self.depth.max(inner.depth + 1), size: self.size.saturating_add(inner.size).saturating_add(1) }
    }
}

impl Aggregate {
    pub(super) fn first_index(&self) -> i64 {
        if self.kind == AggregateKind::Array { self.bounds.0 } else { 1 }
    }

    pub(super) fn is_ordered(&self) -> bool {
        !matches!(self.kind, AggregateKind::Bag | AggregateKind::Set)
    }

    pub(super) fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.first_index())?).ok().filter(|at| *at < self.items.len())
    }
}

impl From<Data> for Val {
    fn from(data: Data) -> Self {
        Self { data, named: None, is_tagged: false }
    }
}

impl From<Truth> for Val {
    fn from(truth: Truth) -> Self {
        Data::Truth(truth).into()
    }
}

impl Val {
    pub(super) fn aggregate(kind: AggregateKind, items: Vec<Self>) -> Self {
        Self::bounded(kind, (i64::from(kind == AggregateKind::Array), None), items)
    }

    pub(super) fn bounded(kind: AggregateKind, bounds: (i64, Option<i64>), items: Vec<Self>) -> Self {
        Data::Aggregate(Arc::new(Aggregate { kind, bounds, bulk: Bulk::of(&items), items })).into()
    }

    pub(super) fn texts(texts: impl IntoIterator<Item = String>) -> Self {
        Self::aggregate(AggregateKind::Set, texts.into_iter().map(|text| Data::Text(text.into()).into()).collect())
    }

    pub(super) fn count(count: usize) -> Self {
        Data::Integer(count as i64).into()
    }

    pub(super) fn exists(&self) -> bool {
        !matches!(self.data, Data::Indeterminate)
    }

    pub(super) fn number(&self) -> Option<f64> {
        match self.data {
            Data::Integer(number) => Some(number as f64),
            Data::Real(number) => Some(number),
            _ => None,
        }
    }

    /// A whole real will do.
    pub(super) fn integer(&self) -> Option<i64> {
        match self.data {
            Data::Integer(number) => Some(number),
            Data::Real(number) if number.fract() == 0.0 => Some(number as i64),
            _ => None,
        }
    }

    pub(super) fn as_aggregate(&self) -> Option<&Aggregate> {
        if let Data::Aggregate(aggregate) = &self.data { Some(aggregate) } else { None }
    }

    pub(super) fn bulk(&self) -> Bulk {
        match &self.data {
            Data::Aggregate(aggregate) => aggregate.bulk,
            Data::Built(built) => built.bulk,
            Data::Text(text) | Data::Binary(text) => Bulk { depth: 0, size: (text.len() / 8) as u32 },
            _ => Bulk::default(),
        }
    }

    pub(super) fn kind_in_words(&self) -> &'static str {
        match self.data {
            Data::Indeterminate => "nothing",
            Data::Truth(_) => "a truth value",
            Data::Integer(_) => "an integer",
            Data::Real(_) => "a real",
            Data::Text(_) => "a string",
            Data::Binary(_) => "a binary",
            Data::Item(_) => "an enumeration item",
            Data::Instance(_) | Data::Built(_) => "an entity instance",
            Data::Aggregate(_) => "an aggregate",
        }
    }
}

impl PartialEq for Val {
    fn eq(&self, other: &Self) -> bool {
        match (&self.data, &other.data) {
            (Data::Instance(a), Data::Instance(b)) => a == b,
            _ if self.is_tagged && other.is_tagged && self.named != other.named => false,
            (Data::Text(a), Data::Text(b)) | (Data::Binary(a), Data::Binary(b)) => a == b,
            (Data::Indeterminate, Data::Indeterminate) => true,
            (Data::Truth(a), Data::Truth(b)) => a == b,
            (Data::Integer(a), Data::Integer(b)) => a == b,
            (Data::Item(a), Data::Item(b)) => a == b,
            (Data::Built(a), Data::Built(b)) => Arc::ptr_eq(a, b),
            (Data::Aggregate(a), Data::Aggregate(b)) if a.is_ordered() && b.is_ordered() => a.items == b.items,
            (Data::Aggregate(a), Data::Aggregate(b)) => {
                a.items.len() == b.items.len() && without(&a.items, &b.items).is_empty()
            }
            _ => self.number().is_some() && self.number() == other.number(),
        }
    }
}

impl Eq for Val {}

impl Hash for Val {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.data {
            Data::Indeterminate => {}
            Data::Truth(truth) => truth.hash(state),
            // Adding zero takes the sign off a negative zero.
            Data::Integer(_) | Data::Real(_) => {
                self.number().map(|number| (number + 0.0).to_bits().to_le_bytes()).hash(state)
            }
            Data::Text(text) | Data::Binary(text) => text.hash(state),
            Data::Item(item) => item.hash(state),
            Data::Instance(position) => position.hash(state),
            Data::Built(built) => Arc::as_ptr(built).hash(state),
            Data::Aggregate(aggregate) => {
                let each = aggregate
                    .items
                    .iter()
                    .map(|item| std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, item));
                each.fold(0_u64, u64::wrapping_add).hash(state);
            }
        }
    }
}

/// Up to this many items, searching is quicker than hashing.
const FEW: usize = 12;

/// `items`, less one occurrence for each of `taken`.
pub(super) fn without(items: &[Val], taken: &[Val]) -> Vec<Val> {
    split(items, taken, false)
}

/// Those of `items` that each have an occurrence of their own in `others`.
pub(super) fn common(items: &[Val], others: &[Val]) -> Vec<Val> {
    split(items, others, true)
}

fn split(items: &[Val], others: &[Val], keeps_matched: bool) -> Vec<Val> {
    if items.len().min(others.len()) <= FEW {
        let mut open: Vec<_> = others.iter().collect();
        let mut is_matched =
            |item: &Val| open.iter().position(|other| *other == item).map(|at| open.swap_remove(at)).is_some();
        return items.iter().filter(|item| is_matched(item) == keeps_matched).cloned().collect();
    }
    let mut open = rustc_hash::FxHashMap::<&Val, usize>::default();
    others.iter().for_each(|other| *open.entry(other).or_default() += 1);
    let mut is_matched = |item: &Val| open.get_mut(item).filter(|left| **left > 0).map(|left| *left -= 1).is_some();
    items.iter().filter(|item| is_matched(item) == keeps_matched).cloned().collect()
}

/// Each of `items` once.
pub(super) fn distinct(items: &[Val]) -> Vec<Val> {
    let mut seen = rustc_hash::FxHashSet::default();
    let is_first = |(at, item): &(usize, &Val)| !items[..*at].contains(item);
    if items.len() <= FEW {
        return items.iter().enumerate().filter(is_first).map(|(_, item)| item.clone()).collect();
    }
    items.iter().filter(|item| seen.insert(*item)).cloned().collect()
}
