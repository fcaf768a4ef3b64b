//! A catalogue as parts and the lines between them, which is what PDM and ERP systems take.

use std::collections::BTreeSet;

use mortise_host::Catalogue;
use mortise_model::{Datum, Number, Quantity, Unit};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::own_numbers::{Identity, OwnNumbers};
use crate::parts::{Part, Usage, product};

/// The variants whose trees are in memory at one time.
const BATCH: usize = 1024;

/// The word for the unit of what is counted.
pub(crate) const PIECES: &str = "pcs";

/// Each part once, after the parts that it is made of.
pub(crate) struct Bom {
    pub(crate) parts: Vec<BomPart>,
    /// What the families say about one part in different ways.
    pub(crate) notes: Vec<String>,
}

pub(crate) struct BomPart {
    pub(crate) number: String,
    pub(crate) name: String,
    /// `product`, `assembly` or `component`.
    pub(crate) kind: &'static str,
    /// Its position in the catalogue.
    pub(crate) product: Option<usize>,
    /// That of the first line that measures it, or none if it is only counted.
    pub(crate) unit: Unit,
    pub(crate) attributes: Vec<(String, Datum)>,
    pub(crate) lines: Vec<BomLine>,
}

pub(crate) struct BomLine {
    /// The module or part of the family.
    pub(crate) name: String,
    /// A position in [`Bom::parts`].
    pub(crate) child: usize,
    pub(crate) pieces: u32,
    /// How much one piece takes, if the child is measured.
    pub(crate) each: Option<Quantity>,
    /// The own number of the assembly that it goes into, if it is listed beside that.
    pub(crate) within: Option<String>,
}

impl BomLine {
    /// How much all its pieces take.
    pub(crate) fn amount(&self) -> Quantity {
        let pieces = Number::from(self.pieces);
        // The checker has refused an amount that overflows.
        let measured = self.each.as_ref().and_then(|it| Some(Quantity::new(it.number.times(pieces)?, it.unit.clone())));
        measured.unwrap_or(Quantity::plain(pieces))
    }
}

pub(crate) fn unit_name(unit: &Unit) -> &str {
    if *unit == Unit::NONE { PIECES } else { unit.symbol() }
}

impl Bom {
    pub(crate) fn new(catalogue: &Catalogue) -> Self {
        let mut builder = Builder {
            parts: Vec::new(),
            positions: FxHashMap::default(),
            own_numbers: OwnNumbers::of(catalogue),
            used: FxHashSet::default(),
            disputed: BTreeSet::new(),
            notes: BTreeSet::new(),
        };
        for (first, batch) in (0..).step_by(BATCH).zip(catalogue.products.chunks(BATCH)) {
            let trees: Vec<_> = batch.par_iter().map(|it| product(&it.number, &it.variant)).collect();
            for (position, (tree, product)) in (first..).zip(trees.into_iter().zip(batch)) {
                builder.add(tree, product.variant.family().manufacturer.as_deref(), Some(position));
            }
        }
        builder.finish()
    }
}

struct Builder<'a> {
    parts: Vec<BomPart>,
    positions: FxHashMap<Identity, usize>,
    own_numbers: OwnNumbers<'a>,
    /// The parts that are in a line already.
    used: FxHashSet<usize>,
    /// The attributes on which the uses of a part disagree.
    disputed: BTreeSet<(usize, String)>,
    notes: BTreeSet<String>,
}

impl Builder<'_> {
    fn add(&mut self, part: Part<'_>, maker: Option<&str>, product: Option<usize>) -> usize {
        let identity = self.own_numbers.identity(&part, maker);
        if let Some(&known) = self.positions.get(&identity) {
            if part.has_own_number {
                self.merge(known, part, maker);
            }
            return known;
        }
        let long_number = part.has_own_number.then(|| part.long_number(maker));
        let lines: Vec<_> = part.usages.into_iter().map(|usage| self.line(usage, maker)).collect();
        let kind = match product {
            Some(_) => "product",
            None if lines.is_empty() => "component",
            None => "assembly",
        };
        let position = self.parts.len();
        self.positions.insert(identity, position);
        if let Some(long_number) = long_number {
            self.own_numbers.claim(&part.id, position, long_number);
        }
        let (number, name, attributes) = (part.id, part.title.into(), part.attributes);
        self.parts.push(BomPart { number, name, kind, product, unit: Unit::NONE, attributes, lines });
        position
    }

    fn line(&mut self, usage: Usage<'_>, maker: Option<&str>) -> BomLine {
        let child = self.add(usage.part, maker, None);
        let part = &mut self.parts[child];
        let unit = usage.each.as_ref().map_or(Unit::NONE, |each| each.unit.clone());
        if self.used.insert(child) {
            part.unit = unit;
        } else if part.unit.dimension() != unit.dimension() {
            let (first, other) = (unit_name(&part.unit), unit_name(&unit));
            self.notes.insert(format!("the part {} is used both in {first} and in {other}", part.number));
        }
        BomLine { name: usage.name.into(), child, pieces: usage.quantity, each: usage.each, within: usage.within }
    }

    /// Adds what another use says about a part with its own number.
    fn merge(&mut self, position: usize, other: Part<'_>, maker: Option<&str>) {
        let part = &mut self.parts[position];
        if part.name != other.title {
            let (number, name) = (&part.number, &part.name);
            self.notes.insert(format!("the part {number} is named \"{name}\", but also \"{}\"", other.title));
        }
        for (name, value) in other.attributes {
            match part.attributes.iter().find(|(known, _)| *known == name) {
                Some((_, known)) if is_same(known, &value) => {}
                Some(_) => _ = self.disputed.insert((position, name)),
                None => part.attributes.push((name, value)),
            }
        }
        for usage in other.usages {
            self.add(usage.part, maker, None);
        }
    }

    fn finish(mut self) -> Bom {
        for (position, name) in self.disputed {
            let part = &mut self.parts[position];
            part.attributes.retain(|(known, _)| *known != name);
            // Each family has its own word for an item.
            if name != "item" {
                let number = &part.number;
                self.notes
                    .insert(format!("the part {number} has no attribute `{name}`, since its uses differ in that"));
            }
        }
        let mut notes = self.own_numbers.tell_apart(|position, long_number| {
            let part = &mut self.parts[position];
            let own_number = std::mem::replace(&mut part.number, long_number);
            part.attributes.push(("own_number".to_owned(), Datum::text(&own_number)));
        });
        notes.extend(self.notes);
        Bom { parts: self.parts, notes }
    }
}

fn is_same(a: &Datum, b: &Datum) -> bool {
    match (a, b) {
        (Datum::Number(a), Datum::Number(b)) => b.to(&a.unit) == Some(a.number),
        _ => a == b,
    }
}
