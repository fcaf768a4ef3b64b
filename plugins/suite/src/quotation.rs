//! Quotations for an order list, or for the answer to one set of choices.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use mortise_configurator::{Choice, Error, Offer, Reason};
use mortise_formats::report::Quotation;
use mortise_host::{Exporter, Outcome, Run, Status, Subject};
use mortise_model::{Datum, Diagnostic, Family, Pattern, Requirement};

/// What a search for the best variants has found.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Solved<'a> {
    /// The best variant, and perhaps alternatives to it.
    Found(&'a [Offer]),
    /// No variant has the choices.
    Refused(&'a Reason),
    /// The search was stopped.
    Unknown,
}

/// Quotes the products of one family.
#[derive(Clone, Debug)]
pub struct Quote {
    family: Family,
    format: Quotation,
    notes: Vec<String>,
}

impl Quote {
    /// For a file of this name, with the family's titles in a language such as `de`.
    ///
    /// # Errors
    /// If the name is not that of an HTML file, or neither the family nor Mortise has words in that language.
    pub fn new(family: &Family, path: &Path, language: Option<&str>) -> Result<Self, Diagnostic> {
        let mut quote = Self { family: family.clone(), format: Quotation::named(path)?, notes: Vec::new() };
        if let Some(language) = language {
            quote.format = quote.format.in_language(language);
            quote.notes.extend(language_note(family, language)?);
        }
        Ok(quote)
    }

    /// What the user should know, such as that a part of the document is not in its language.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// For the exports of an order list's [`Batch`](mortise_host::Batch).
    pub fn exporter(&self) -> &dyn Exporter {
        &self.format
    }

    /// The document for what was found under `choices`. If that is no variant, it says why.
    ///
    /// # Errors
    /// If the document cannot be made.
    pub fn document(&self, choices: &[Choice], solved: Solved<'_>) -> Result<Vec<u8>, Diagnostic> {
        let lines = match solved {
            Solved::Found(offers) => {
                let status =
                    |it: &Offer| Status::Configured { variant: Arc::new(it.variant.clone()), optimal: it.optimal };
                offers.iter().map(|offer| (status(offer), Vec::new())).collect()
            }
            Solved::Refused(reason) => vec![(Status::Unmet, reason.lines(&self.family))],
            Solved::Unknown => vec![(Status::Skipped, vec![format!("Not known: {}", Error::Interrupted)])],
        };
        let format = if lines.len() > 1 { self.format.clone().of_alternatives() } else { self.format.clone() };
        let orders = (1..).zip(lines).map(|(number, (status, reasons))| self.order(number, choices, status, reasons));
        let run = Run::new(String::new(), String::new(), vec![self.family.clone()], orders.collect());
        let mut document = Vec::new();
        format.export(&run, &mut document)?;
        Ok(document)
    }

    fn order(&self, number: usize, choices: &[Choice], status: Status, reasons: Vec<String>) -> Outcome {
        let mut order = Outcome::new(number.to_string(), "Order".into(), status);
        order.subject = Subject::Order;
        order.quantity = self.pieces(choices, &order.status).unwrap_or(1);
        order.reasons = reasons;
        order.requirements.requirements.extend(choices.iter().filter_map(|choice| {
            Some(Requirement::new(choice.variable, vec![Pattern::Is(choice.datum(&self.family)?)], String::new()))
        }));
        order
    }

    /// A price that depends on the quantity holds only for that quantity.
    fn pieces(&self, choices: &[Choice], status: &Status) -> Option<u32> {
        let id = Quotation::quantity_variable(&self.family)?;
        let value = match status.variant() {
            Some(variant) => variant.get(&self.family.variable(id).name),
            None => choices.iter().find(|choice| choice.variable == id)?.datum(&self.family),
        };
        let Datum::Number(pieces) = value? else { return None };
        pieces.number.to_whole()?.try_into().ok()
    }
}

/// Which part of the document is not in the language that is asked for.
fn language_note(family: &Family, language: &str) -> Result<Option<String>, Diagnostic> {
    let (name, known) = (&family.name, family.languages());
    match (known.contains(&language), Quotation::languages().any(|it| it == language)) {
        (true, true) => Ok(None),
        (true, false) => Ok(Some(format!("a quotation has no headings in `{language}`, so they are in English"))),
        (false, true) => Ok(Some(format!("{name} has no titles translated into `{language}`, so they are as written"))),
        (false, false) => {
            let mut offered: BTreeSet<&str> = Quotation::languages().collect();
            offered.extend(known);
            Err(Diagnostic::new(format!("neither {name} nor a quotation has words in the language `{language}`"))
                .with_hint(format!("choose one of {}", Vec::from_iter(offered).join(", "))))
        }
    }
}
