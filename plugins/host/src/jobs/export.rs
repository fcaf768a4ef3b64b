//! The job that hands stored variants to another system.

use std::path::Path;

use mortise_model::{Diagnostic, Public};
use rustc_hash::FxHashMap;
use serde_json::json;

use crate::{Catalogue, CatalogueExporter, Delivery, ExportOptions, Scope, Store};

/// What [`export`] did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Exported {
    /// How many variants it wrote.
    pub products: usize,
    /// The files, beside the manifest.
    pub files: Vec<String>,
    /// What the user should know.
    pub notes: Vec<String>,
}

/// Writes the variants in `scope` to `folder`, without what their families keep private.
///
/// # Errors
/// If the store cannot be read, the format fails, or the folder holds anything but an earlier export. It then stays as it was.
pub fn export(
    store: &mut dyn Store,
    scope: &Scope,
    exporter: &dyn CatalogueExporter,
    options: &ExportOptions,
    folder: &Path,
) -> Result<Exported, Diagnostic> {
    let (delivery, catalogue) = (Delivery::open(folder)?, public(store.catalogue(scope)?)?);
    let (mut notes, products) = (exporter.export(&catalogue, options, &delivery)?, catalogue.products.len());
    let is_partial = scope.changed_since_export_to.is_some();
    if let Some(state) = scope.state.filter(|_| products == 0 && !is_partial) {
        notes.push(format!("no such variant is {state}; `mortise store list variants` shows their states"));
    }
    if is_partial && delivery.replaces_earlier() {
        notes.push(format!("{} now holds only the changes, in place of the earlier export", folder.display()));
    }
    let files = delivery.finish(
        &json!({"to": exporter.name(), "project": scope.project, "changes_only": is_partial, "products": products}),
    )?;
    // The other way round, a failure would drop variants from the next export of changes.
    if let Err(fault) = store.record_export(exporter.name(), &catalogue) {
        notes.push(format!("the export is complete, but the next one will not know of it: {fault}"));
    }
    Ok(Exported { products, files, notes })
}

fn public(mut catalogue: Catalogue) -> Result<Catalogue, Diagnostic> {
    let mut publics = FxHashMap::<i64, Result<Public, Diagnostic>>::default();
    for product in catalogue.products.iter_mut().filter(|product| !product.variant.family().private.is_empty()) {
        let public = publics.entry(product.family_id).or_insert_with(|| product.variant.family().public());
        product.variant = public.as_ref().map_err(Diagnostic::clone)?.variant(&product.variant)?;
    }
    Ok(catalogue)
}
