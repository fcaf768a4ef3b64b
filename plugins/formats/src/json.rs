//! A catalogue as JSON, which is also what export plugins receive. `docs/export.md` describes it.

use mortise_host::json::{Object, VariantJson, unit_of};
use mortise_host::{Catalogue, CatalogueExporter, Delivery, ExportOptions};
use mortise_model::{Datum, Diagnostic};
use serde::Serialize;

use crate::bom::Bom;
use crate::files::unwritable;

/// The `json` format.
#[derive(Clone, Copy, Debug, Default)]
pub struct Json;

impl CatalogueExporter for Json {
    fn name(&self) -> &str {
        "json"
    }

    fn export(
        &self,
        catalogue: &Catalogue,
        options: &ExportOptions,
        delivery: &Delivery,
    ) -> Result<Vec<String>, Diagnostic> {
        options.allow("json", &[])?;
        delivery.add("catalogue.json", &document(catalogue, options)?).map(|()| Vec::new())
    }
}

#[derive(Serialize)]
struct Document<'a> {
    format: &'a str,
    version: u32,
    project: Option<&'a str>,
    options: &'a std::collections::BTreeMap<String, String>,
    products: Vec<ProductJson<'a>>,
    parts: Vec<PartJson<'a>>,
    lines: Vec<LineJson<'a>>,
}

#[derive(Serialize)]
struct ProductJson<'a> {
    part: &'a str,
    family: &'a str,
    family_version: Option<&'a str>,
    manufacturer: Option<&'a str>,
    fingerprint: &'a str,
    state: &'a str,
    ordered: u64,
    #[serde(flatten)]
    variant: VariantJson<'a>,
}

#[derive(Serialize)]
struct PartJson<'a> {
    number: &'a str,
    name: &'a str,
    kind: &'a str,
    attributes: Object<&'a str, &'a Datum>,
    units: Object<&'a str, &'a str>,
    #[serde(skip_serializing_if = "Object::is_empty")]
    exact: Object<&'a str, String>,
}

#[derive(Serialize)]
struct LineJson<'a> {
    parent: &'a str,
    position: usize,
    name: &'a str,
    child: &'a str,
    quantity: u32,
}

pub(crate) fn document(catalogue: &Catalogue, options: &ExportOptions) -> Result<Vec<u8>, Diagnostic> {
    let bom = &Bom::new(catalogue);
    let products = catalogue.products.iter().map(|product| ProductJson {
        part: &product.number,
        family: &product.variant.family().name,
        family_version: product.variant.family().version.as_deref(),
        manufacturer: product.variant.family().manufacturer.as_deref(),
        fingerprint: product.variant.fingerprint(),
        state: product.state.name(),
        ordered: product.ordered,
        variant: VariantJson::of(&product.variant),
    });
    let parts = bom.parts.iter().map(|part| PartJson {
        number: &part.number,
        name: &part.name,
        kind: part.kind,
        attributes: part.attributes.iter().map(|(name, value)| (&**name, value)).collect(),
        exact: mortise_host::json::exact(part.attributes.iter().map(|(name, value)| (&**name, value))),
        units: part.attributes.iter().filter_map(|(name, value)| Some((&**name, unit_of(value)?))).collect(),
    });
    let lines = bom.parts.iter().flat_map(|part| {
        (1..).zip(&part.lines).map(|(position, line)| LineJson {
            parent: &part.number,
            position,
            name: &line.name,
            child: &bom.parts[line.child].number,
            quantity: line.quantity,
        })
    });
    let (project, options, products, parts, lines) =
        (catalogue.project.as_deref(), &options.0, products.collect(), parts.collect(), lines.collect());
    serde_json::to_vec(&Document { format: "mortise-catalogue", version: 1, project, options, products, parts, lines })
        .map_err(unwritable)
}
