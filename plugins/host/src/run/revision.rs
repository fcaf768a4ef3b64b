//! What is new, gone and changed since the last run.

use std::fmt;

use crate::Price;

/// One value that a run has changed. `None` is absent.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct ChangedValue {
    /// The variable.
    pub name: String,
    /// What it was, in words.
    pub from: Option<String>,
    /// What it is, in words.
    pub to: Option<String>,
}

impl fmt::Display for ChangedValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] = [&self.from, &self.to].map(|value| value.as_deref().unwrap_or("none"));
        write!(f, "{} from {from} to {to}", self.name)
    }
}

/// The differences from the last run. There are none if nothing has changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Revision {
    /// In the order of the elements, and then those that are gone.
    pub differences: Vec<Difference>,
}

/// How one element differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// Whether it is new, gone or changed.
    pub kind: DifferenceKind,
    /// Its position in the run, unless it is gone.
    pub element: Option<usize>,
    /// Its GlobalId.
    pub global_id: String,
    /// Its mark, or else its name or its GlobalId.
    pub label: String,
    /// The product that it had.
    pub was: Option<Supplied>,
    /// The product that it has.
    pub now: Option<Supplied>,
    /// The changes in what is asked of it, each with its origin.
    pub asked: Vec<(ChangedValue, String)>,
    /// What else has brought the change about. These may name makers.
    pub remarks: Vec<String>,
}

/// The kinds of difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DifferenceKind {
    /// The last run did not have the element.
    New,
    /// This run does not have it.
    Gone,
    /// It has another product, price or mark.
    Changed,
}

/// A product as it is ordered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Supplied {
    /// The mark of its type.
    pub type_mark: Option<String>,
    /// Its article number.
    pub article: String,
    /// `None` if it has none, or if its family no longer has the product and no project has kept the price.
    pub price: Option<Price>,
}

impl DifferenceKind {
    /// `new`, `gone` or `changed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Gone => "gone",
            Self::Changed => "changed",
        }
    }
}

impl Difference {
    /// All its causes as sentences.
    pub fn causes(&self) -> Vec<String> {
        self.asked.iter().map(|(change, origin)| format!("{change} ({origin})")).chain(self.remarks.clone()).collect()
    }

    /// What it costs more, in each currency. `None` if a price is not known.
    pub fn extra_cost(&self) -> Option<Vec<Price>> {
        let was = self.was.iter().map(|it| it.price.clone().map(|price| Price { cents: -price.cents, ..price }));
        was.chain(self.now.iter().map(|it| it.price.clone())).collect::<Option<Vec<_>>>().map(Price::totals)
    }
}

impl Revision {
    /// The sums of the differences in price, and the number of differences for which that is not known.
    pub fn extra_cost(&self) -> (Vec<Price>, usize) {
        let each: Vec<_> = self.differences.iter().map(Difference::extra_cost).collect();
        let unknown = each.iter().filter(|cost| cost.is_none()).count();
        (Price::totals(each.into_iter().flatten().flatten()), unknown)
    }

    /// Such as `1 new, 0 gone, 2 changed, +512.30 EUR`.
    pub fn summary(&self) -> String {
        let counts = [DifferenceKind::New, DifferenceKind::Gone, DifferenceKind::Changed]
            .map(|kind| format!("{} {}", self.differences.iter().filter(|it| it.kind == kind).count(), kind.name()));
        let (sums, unknown) = self.extra_cost();
        let unknown = (unknown > 0).then(|| format!("{unknown} without a price to compare"));
        Vec::from_iter(counts.into_iter().chain(sums.iter().map(Price::signed)).chain(unknown)).join(", ")
    }
}
