//! A catalogue as parts and the lines between them, which is what PDM and ERP systems take.

use mortise_host::Catalogue;
use mortise_model::Datum;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::parts::{Part, product};

/// The variants whose trees are in memory at one time.
const BATCH: usize = 1024;

/// Each part once, after the parts that it is made of.
#[derive(Default)]
pub(crate) struct Bom {
    pub(crate) parts: Vec<BomPart>,
    positions: FxHashMap<String, usize>,
}

pub(crate) struct BomPart {
    pub(crate) number: String,
    pub(crate) name: String,
    /// `product`, `assembly` or `component`.
    pub(crate) kind: &'static str,
    /// Its position in the catalogue.
    pub(crate) product: Option<usize>,
    pub(crate) attributes: Vec<(String, Datum)>,
    pub(crate) lines: Vec<BomLine>,
}

pub(crate) struct BomLine {
    /// The module or part of the family.
    pub(crate) name: String,
    /// A position in [`Bom::parts`].
    pub(crate) child: usize,
    pub(crate) quantity: u32,
}

impl Bom {
    pub(crate) fn new(catalogue: &Catalogue) -> Self {
        let mut bom = Self::default();
        for (first, batch) in (0..).step_by(BATCH).zip(catalogue.products.chunks(BATCH)) {
            let trees: Vec<_> = batch.par_iter().map(|it| product(&it.number, &it.variant)).collect();
            (first..).zip(trees).for_each(|(position, tree)| _ = bom.add(tree, Some(position)));
        }
        bom
    }

    fn add(&mut self, part: Part<'_>, product: Option<usize>) -> usize {
        if let Some(known) = self.positions.get(&part.id) {
            return *known;
        }
        let line = |usage: crate::parts::Usage<'_>| BomLine {
            name: usage.name.into(),
            quantity: usage.quantity,
            child: self.add(usage.part, None),
        };
        let lines: Vec<_> = part.usages.into_iter().map(line).collect();
        let kind = if product.is_some() {
            "product"
        } else if lines.is_empty() {
            "component"
        } else {
            "assembly"
        };
        self.positions.insert(part.id.clone(), self.parts.len());
        self.parts.push(BomPart {
            number: part.id,
            name: part.title.into(),
            kind,
            product,
            attributes: part.attributes,
            lines,
        });
        self.parts.len() - 1
    }
}
