//! A catalogue as JSON, which is also what export plugins receive. `docs/export.md` describes it.

use mortise_host::json::{Object, VariantJson, unit_of};
use mortise_host::{Catalogue, CatalogueExporter, Delivery, ExportOptions, Price, Product, ProductOrder};
use mortise_model::{Datum, Diagnostic, Number};
use serde::Serialize;

use crate::bom::{Bom, PIECES, unit_name};
use crate::files::unwritable;
use crate::orders::{order_values, orders};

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
        let (bytes, notes) = document(catalogue, options)?;
        delivery.add("catalogue.json", &bytes).map(|()| notes)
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
    orders: Vec<OrderJson<'a>>,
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
    revision: u32,
    predecessor: Option<&'a str>,
    #[serde(flatten)]
    variant: VariantJson<'a>,
}

#[derive(Serialize)]
struct PartJson<'a> {
    number: &'a str,
    name: &'a str,
    kind: &'a str,
    base_unit: &'a str,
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
    amount: Number,
    unit: &'a str,
    each: Option<Number>,
    within: Option<&'a str>,
}

#[derive(Serialize)]
struct OrderJson<'a> {
    project: &'a str,
    id: &'a str,
    name: Option<&'a str>,
    part: &'a str,
    revision: u32,
    quantity: u64,
    family_version: Option<&'a str>,
    price: Option<f64>,
    currency: Option<String>,
    values: Object<&'a str, Datum>,
}

impl<'a> ProductJson<'a> {
    fn new(product: &'a Product) -> Self {
        let family = product.latest().family();
        Self {
            part: &product.number,
            family: &family.name,
            family_version: family.version.as_deref(),
            manufacturer: family.manufacturer.as_deref(),
            fingerprint: product.variant.fingerprint(),
            state: product.state.name(),
            ordered: product.ordered,
            revision: product.revision,
            predecessor: product.predecessor.as_deref(),
            variant: VariantJson::of_product(product.latest()),
        }
    }
}

impl<'a> OrderJson<'a> {
    fn new((product, order): (&'a Product, &'a ProductOrder)) -> Self {
        let price = Price::of(&order.variant);
        Self {
            project: &order.project,
            id: &order.id,
            name: order.name.as_deref(),
            part: &product.number,
            revision: product.revision,
            quantity: order.quantity,
            family_version: order.variant.family().version.as_deref(),
            price: price.as_ref().map(Price::amount),
            currency: price.map(|price| price.currency),
            values: order_values(order).collect(),
        }
    }
}

/// The bytes, and what the user should know.
pub(crate) fn document(catalogue: &Catalogue, options: &ExportOptions) -> Result<(Vec<u8>, Vec<String>), Diagnostic> {
    let bom = &Bom::new(catalogue);
    let parts = bom.parts.iter().map(|part| PartJson {
        number: &part.number,
        name: &part.name,
        kind: part.kind,
        base_unit: unit_name(&part.unit),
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
            quantity: line.pieces,
            amount: line.amount().number,
            unit: line.each.as_ref().map_or(PIECES, |each| unit_name(&each.unit)),
            each: line.each.as_ref().map(|each| each.number),
            within: line.within.as_deref(),
        })
    });
    let document = Document {
        format: "mortise-catalogue",
        version: 1,
        project: catalogue.project.as_deref(),
        options: &options.0,
        products: catalogue.products.iter().map(ProductJson::new).collect(),
        parts: parts.collect(),
        lines: lines.collect(),
        orders: orders(catalogue).into_iter().map(OrderJson::new).collect(),
    };
    Ok((serde_json::to_vec(&document).map_err(unwritable)?, bom.notes.clone()))
}
