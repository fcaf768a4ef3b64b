//! Some variants of a family as an IFC project library.

use std::io::Write;

use mortise_host::{Exporter, Samples};
use mortise_model::{Diagnostic, Family};

use crate::files::unwritable;

/// The `ifc` format, for tools that know nothing of Mortise.
#[derive(Clone, Debug, Default)]
pub struct IfcLibrary(pub Samples);

impl Exporter for IfcLibrary {
    fn name(&self) -> &str {
        "ifc"
    }

    fn publish(&self, family: &Family, out: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        let variants = self.0.variants(family)?;
        out.write_all(&mortise_ifc_bridge::library(family, &variants)?).map_err(unwritable)?;
        Ok(vec![format!("the rules, and any variant beyond the {} in the library", variants.len())])
    }
}
