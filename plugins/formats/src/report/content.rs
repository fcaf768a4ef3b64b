//! What a report says, whatever its form.

use mortise_host::{Basis, Change, Outcome, Price, Run, Status};
use mortise_model::{Datum, Variable, Variant};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Content<'a> {
    pub(super) run: &'a Run,
    /// The selected elements by storey, then by family and product.
    pub(super) lines: Vec<Line<'a>>,
    /// The order list.
    pub(super) products: Vec<Product<'a>>,
}

pub(super) struct Line<'a> {
    pub(super) outcome: &'a Outcome,
    /// The position in the order list.
    pub(super) product: Option<usize>,
}

pub(super) struct Product<'a> {
    /// Its type mark.
    pub(super) mark: String,
    pub(super) variant: &'a Variant,
    /// The first element that has it.
    pub(super) first: &'a Outcome,
    /// The positions of all that have it.
    pub(super) elements: Vec<usize>,
    pub(super) price: Option<Price>,
}

/// One value of an element's product.
pub(super) struct Value<'a> {
    pub(super) variable: &'a Variable,
    /// `None` if it is absent.
    pub(super) datum: Option<Datum>,
    pub(super) basis: Option<Basis>,
    pub(super) origin: String,
}

impl<'a> Content<'a> {
    pub(super) fn new(run: &'a Run) -> Self {
        let mut outcomes: Vec<_> =
            run.elements.iter().filter(|outcome| !matches!(outcome.status, Status::Unselected)).collect();
        let mut storeys = FxHashMap::default();
        for outcome in &outcomes {
            let next = storeys.len();
            storeys.entry(&outcome.storey).or_insert(next);
        }
        outcomes.sort_by_key(|outcome| (outcome.family, storeys[&outcome.storey]));
        let products = products(run);
        let positions: FxHashMap<_, _> = products.iter().map(|it| as_priced(it.variant)).zip(0..).collect();
        let lines = outcomes
            .into_iter()
            .map(|outcome| Line { outcome, product: outcome.status.variant().map(|it| positions[&as_priced(it)]) });
        let mut lines: Vec<_> = lines.collect();
        lines.sort_by_key(|line| (storeys[&line.outcome.storey], line.product.unwrap_or(usize::MAX)));
        Self { run, lines, products }
    }

    pub(super) fn totals(&self) -> Vec<Price> {
        Price::totals(self.products.iter().filter_map(Product::total))
    }

    /// What the totals leave out.
    pub(super) fn unpriced(&self) -> Option<String> {
        let pieces: usize =
            self.products.iter().filter(|product| product.price.is_none()).map(|product| product.elements.len()).sum();
        (pieces > 0).then(|| format!("Pieces without a price, which are in no total: {pieces}"))
    }

    pub(super) fn unmet(&self) -> Vec<&'a Outcome> {
        self.lines.iter().filter(|line| line.product.is_none()).map(|line| line.outcome).collect()
    }

    pub(super) fn changes(&self) -> Vec<(&'a Outcome, &'a Change)> {
        let all = self.lines.iter().filter_map(|line| Some((line.outcome, line.outcome.change.as_ref()?)));
        all.filter(|(_, change)| !change.kept).collect()
    }

    /// Figures with their captions.
    pub(super) fn summary(&self) -> Vec<(&'static str, usize)> {
        let count = |is: fn(&Outcome) -> bool| self.lines.iter().filter(|line| is(line.outcome)).count();
        let variants = self.lines.iter().filter_map(|line| Some(line.outcome.status.variant()?.fingerprint()));
        let always = [
            ("Elements", self.lines.len()),
            ("Configured", count(|it| it.status.variant().is_some())),
            ("Variants", variants.collect::<FxHashSet<_>>().len()),
        ];
        let if_any = [
            ("Not configured", self.unmet().len()),
            ("By others", self.run.elements.iter().filter(|it| it.is_by_others()).count()),
            ("Open issues", self.run.open_issues().count()),
            ("With clashes", count(|it| !it.clashes.is_empty())),
            ("Kept", count(|it| it.change.as_ref().is_some_and(|change| change.kept))),
            ("Changed", self.changes().len()),
            ("Findings", self.run.findings.len()),
        ];
        always.into_iter().chain(if_any.into_iter().filter(|(_, count)| *count > 0)).collect()
    }
}

/// One product can be ordered at several prices.
fn as_priced(variant: &Variant) -> (&str, Option<i128>) {
    (variant.fingerprint(), Price::of(variant).map(|price| price.cents))
}

/// One for each variant and price, in the order of their marks.
fn products(run: &Run) -> Vec<Product<'_>> {
    let (mut products, mut positions) = (Vec::<Product>::new(), FxHashMap::default());
    for (element, first) in run.elements.iter().enumerate() {
        let Some(variant) = first.status.variant() else { continue };
        let position = *positions.entry(as_priced(variant)).or_insert_with(|| {
            // A run that a program has made up has no marks.
            let mark =
                first.type_mark.clone().unwrap_or_else(|| format!("{} {}", variant.family().name, products.len() + 1));
            products.push(Product { mark, variant, first, elements: Vec::new(), price: Price::of(variant) });
            products.len() - 1
        });
        products[position].elements.push(element);
    }
    products.sort_by(|a, b| super::schedule::naturally(&a.mark, &b.mark));
    products
}

impl Product<'_> {
    pub(super) fn total(&self) -> Option<Price> {
        self.price.as_ref().map(|price| price.times(self.elements.len()))
    }

    /// The family's title, maker and version.
    pub(super) fn description(&self) -> String {
        let family = self.variant.family();
        let parts = [
            Some(family.title.as_ref().unwrap_or(&family.name)),
            family.manufacturer.as_ref(),
            family.version.as_ref(),
        ];
        parts.into_iter().flatten().map(String::as_str).collect::<Vec<_>>().join(", ")
    }
}

pub(super) fn values(outcome: &Outcome) -> Vec<Value<'_>> {
    let Some(variant) = outcome.status.variant() else { return Vec::new() };
    let family = variant.family();
    let shown = family.variable_ids().filter(|id| family.is_for_the_model(family.variable(*id)));
    shown
        .map(|id| Value {
            variable: family.variable(id),
            datum: variant.assignment()[id.index()].and_then(|value| family.variable(id).domain.value(value)),
            basis: outcome.basis(id),
            origin: outcome.origin(id).unwrap_or_default(),
        })
        .collect()
}

/// What was asked of the product beyond single values, each with its origin.
pub(super) fn conditions(outcome: &Outcome) -> impl Iterator<Item = (&str, &str)> {
    outcome.requirements.conditions.iter().map(|condition| (condition.text.as_str(), condition.origin.as_str()))
}

pub(super) fn changed_values(change: &Change) -> Vec<String> {
    let word = |value: &Option<String>| value.clone().unwrap_or_else(|| "none".to_owned());
    change.values.iter().map(|value| format!("{}: {} → {}", value.name, word(&value.from), word(&value.to))).collect()
}

/// The article number, or the status of an element that has none.
pub(super) fn article(outcome: &Outcome) -> &str {
    outcome.status.variant().map_or(outcome.status.name(), |variant| variant.article())
}
