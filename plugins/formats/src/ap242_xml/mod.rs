//! The XML of the AP242 domain model (ISO/TS 10303-4442): families as product classes, and products as parts.

mod conditions;
mod document;
mod family;
mod parts;

use std::io::Write;

use mortise_host::{Catalogue, CatalogueExporter, Delivery, ExportOptions, Exporter};
use mortise_model::{Diagnostic, Family};

use crate::bom::Bom;

const NAME: &str = "ap242-xml";

/// The `ap242-xml` format. It writes a family as a product class, and a catalogue as parts with their structure.
#[derive(Clone, Copy, Debug)]
pub struct Ap242Xml;

impl Exporter for Ap242Xml {
    fn name(&self) -> &str {
        NAME
    }

    fn publish(&self, family: &Family, out: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        family::write(family, out).map_err(unwritten)
    }
}

impl CatalogueExporter for Ap242Xml {
    fn name(&self) -> &str {
        NAME
    }

    fn export(
        &self,
        catalogue: &Catalogue,
        options: &ExportOptions,
        delivery: &Delivery,
    ) -> Result<Vec<String>, Diagnostic> {
        options.allow(NAME, &[])?;
        let mut bytes = Vec::new();
        let bom = Bom::new(catalogue);
        let losses = parts::write(catalogue, &bom, &mut bytes).map_err(unwritten)?;
        delivery.add("parts.stpx", &bytes)?;
        Ok(bom.notes.into_iter().chain(losses.into_iter().map(|loss| format!("Not carried: {loss}"))).collect())
    }
}

fn unwritten(error: std::io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot write the XML file: {error}"))
}
