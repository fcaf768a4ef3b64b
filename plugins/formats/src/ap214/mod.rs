//! ISO 10303-214: families as product classes, and variants as assemblies.

mod assembly;
mod output;
mod publish;
mod read;

use std::io::Write;
use std::path::Path;

use mortise_host::{
    Catalogue, CatalogueExporter, Delivery, ExportOptions, Exporter, Importer, Product, Run, file_stem,
};
use mortise_model::{Diagnostic, Diagnostics, Family};
use rayon::prelude::*;
use step_express::decode_utf16;
use step_express::part21::File;

use crate::files::send;
pub use assembly::{Style, assemblies};

/// The `ap214` format. It writes a family as a product class, and a run as the assemblies of its products.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Ap214 {
    /// How assemblies are written.
    pub style: Style,
}

impl Ap214 {
    /// The format with assemblies in this style.
    pub fn new(style: Style) -> Self {
        Self { style }
    }
}

impl Importer for Ap214 {
    fn name(&self) -> &str {
        "ap214"
    }

    fn recognises(&self, _: &Path, bytes: &[u8]) -> bool {
        let unpacked = decode_utf16(bytes).ok().flatten();
        let bytes = unpacked.as_ref().map_or(bytes, |(text, _)| text.as_bytes());
        // The header alone is parsed, so that a file that is damaged further on gets this format's messages.
        let names_schema = |end: usize| {
            let header = [&bytes[..end], b"ENDSEC;DATA;ENDSEC;END-ISO-10303-21;"].concat();
            let schemas = File::read(header, "").and_then(|file| file.schemas()).ok()?;
            Some(schemas.iter().any(|schema| schema.starts_with("AUTOMOTIVE_DESIGN")))
        };
        // The first few may be inside a text or a comment.
        memchr::memmem::find_iter(bytes, b"ENDSEC").take(4).find_map(names_schema).unwrap_or(false)
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        read::families(bytes, &path.display().to_string())
    }
}

impl Exporter for Ap214 {
    fn name(&self) -> &str {
        "ap214"
    }

    fn publish(&self, family: &Family, out: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        let (text, losses) = publish::family_file(family);
        send(&text, out).map(|()| losses)
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        let variants = run.elements.iter().filter_map(|outcome| outcome.status.variant());
        let numbered: Vec<_> = variants.map(|variant| (variant.part_number(), &**variant)).collect();
        let products: Vec<_> = numbered.iter().map(|(number, variant)| (number.as_str(), *variant)).collect();
        send(&assemblies(&products, self.style), out)
    }
}

impl CatalogueExporter for Ap214 {
    fn name(&self) -> &str {
        "ap214"
    }

    fn export(
        &self,
        catalogue: &Catalogue,
        options: &ExportOptions,
        delivery: &Delivery,
    ) -> Result<Vec<String>, Diagnostic> {
        options.allow("ap214", &["style", "files"])?;
        let style = options.one_of("style", [("cad", Style::Cad), ("pdm", Style::Pdm)])?;
        let text = |products: &[Product]| {
            assemblies(&products.iter().map(|it| (&*it.number, &it.variant)).collect::<Vec<_>>(), style)
        };
        if options.one_of("files", [("each", false), ("one", true)])? {
            delivery.add("assemblies.stp", text(&catalogue.products).as_bytes())?;
        } else {
            let add =
                |one: &[Product]| delivery.add(&format!("{}.stp", file_stem(&one[0].number)), text(one).as_bytes());
            catalogue.products.par_chunks(1).try_for_each(add)?;
        }
        Ok(Vec::new())
    }
}
