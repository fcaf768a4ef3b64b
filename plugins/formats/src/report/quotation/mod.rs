//! A quotation for the customer, with a data sheet for each product.

mod facts;
mod offer;
mod page;
mod words;

use std::io::Write;
use std::path::Path;

use mortise_host::{Exporter, Run};
use mortise_model::{Diagnostic, Family, VarId};

use crate::files::{extension, unwritable};
use offer::Offer;
use words::Words;

/// The quotation of a run's orders: one HTML page for A4 paper that needs no other file and has no script.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Quotation {
    language: Option<String>,
    has_alternatives: bool,
}

impl Quotation {
    /// The form that a file's name asks for.
    ///
    /// # Errors
    /// If it asks for none.
    pub fn named(path: &Path) -> Result<Self, Diagnostic> {
        match &*extension(path) {
            "html" | "htm" => Ok(Self::default()),
            _ => Err(Diagnostic::new("a quotation is written as .html")
                .in_file(path.display())
                .with_hint("a browser prints that file as a PDF")),
        }
    }

    /// The same with the family's titles in a language such as `de`.
    #[must_use]
    pub fn in_language(self, language: &str) -> Self {
        Self { language: Some(language.to_owned()), ..self }
    }

    /// The same for lines of which the customer takes one, so that they have no sum.
    #[must_use]
    pub fn of_alternatives(self) -> Self {
        Self { has_alternatives: true, ..self }
    }

    /// The variable of the order that says how many pieces are wanted.
    #[doc(hidden)]
    pub fn quantity_variable(family: &Family) -> Option<VarId> {
        crate::schedule::quantity_variable(family)
    }

    /// The languages of the document's own words, such as its headings. For any other they are English.
    pub fn languages() -> impl Iterator<Item = &'static str> {
        Words::ALL.into_iter().map(|words| words.code)
    }
}

impl Exporter for Quotation {
    fn name(&self) -> &str {
        "quotation"
    }

    /// It redacts the run itself, so that even a family that cannot be published can be quoted.
    fn shows_private(&self) -> bool {
        true
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        let language = self.language.as_deref();
        let words = language.and_then(Words::of).unwrap_or(&Words::ENGLISH);
        page::write(&Offer::new(&run.redacted(), self.has_alternatives), facts::Wording { words, language }, out)
            .map_err(unwritable)
    }
}
