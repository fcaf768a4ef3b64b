//! The lines and products of a quotation.

use mortise_host::{Outcome, Price, Run, Status};
use mortise_model::{Family, Variant};
use rustc_hash::FxHashMap;

pub(super) struct Offer<'a> {
    /// The name of the order list. It is empty for a single product.
    pub(super) subject: &'a str,
    pub(super) families: &'a [Family],
    pub(super) lines: Vec<Line<'a>>,
    /// For each distinct product, the positions of the lines that have it.
    pub(super) sheets: Vec<Vec<usize>>,
    pub(super) has_alternatives: bool,
}

pub(super) struct Line<'a> {
    pub(super) reference: &'a str,
    pub(super) name: Option<&'a str>,
    pub(super) quantity: u32,
    pub(super) answer: Answer<'a>,
    /// Why it has no product, and what else there is to know about the order.
    pub(super) remarks: Vec<String>,
}

pub(super) enum Answer<'a> {
    Product(Product<'a>),
    Unmet,
    Undecided,
}

pub(super) struct Product<'a> {
    pub(super) variant: &'a Variant,
    pub(super) part_number: String,
    /// Of one piece in this order. Another order may pay another price for the same product.
    pub(super) price: Option<Price>,
    /// The names of the variables that the order states.
    pub(super) asked: Vec<&'a str>,
    /// The position of its data sheet.
    pub(super) sheet: usize,
}

impl<'a> Offer<'a> {
    /// `run` is redacted.
    pub(super) fn new(run: &'a Run, has_alternatives: bool) -> Self {
        let mut positions = FxHashMap::default();
        let mut sheets: Vec<Vec<usize>> = Vec::new();
        let mut lines = Vec::new();
        for outcome in run.elements.iter().filter(|outcome| !matches!(outcome.status, Status::Unselected)) {
            let answer = match outcome.status.variant() {
                Some(variant) => {
                    let sheet = *positions.entry(variant.fingerprint()).or_insert_with(|| {
                        sheets.push(Vec::new());
                        sheets.len() - 1
                    });
                    sheets[sheet].push(lines.len());
                    Answer::Product(Product::new(outcome, variant, sheet))
                }
                None if matches!(outcome.status, Status::Unmet) => Answer::Unmet,
                None => Answer::Undecided,
            };
            lines.push(Line {
                reference: &outcome.global_id,
                name: outcome.name.as_deref(),
                quantity: outcome.quantity,
                answer,
                remarks: [&outcome.reasons[..], &outcome.notes].concat(),
            });
        }
        Self { subject: &run.model_name, families: &run.families, lines, sheets, has_alternatives }
    }

    /// One for each currency.
    pub(super) fn sums(&self) -> Vec<Price> {
        if self.has_alternatives { Vec::new() } else { Price::totals(self.lines.iter().filter_map(Line::amount)) }
    }
}

impl<'a> Line<'a> {
    pub(super) fn product(&self) -> Option<&Product<'a>> {
        if let Answer::Product(product) = &self.answer { Some(product) } else { None }
    }

    pub(super) fn amount(&self) -> Option<Price> {
        Some(self.product()?.price.as_ref()?.times(self.quantity as usize))
    }
}

impl<'a> Product<'a> {
    fn new(outcome: &Outcome, variant: &'a Variant, sheet: usize) -> Self {
        let asked = outcome.requirements.requirements.iter().map(|it| &*variant.family().variable(it.variable).name);
        Self { part_number: variant.part_number(), price: Price::of(variant), asked: asked.collect(), sheet, variant }
    }
}
