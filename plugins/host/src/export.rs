//! The job that hands stored variants to another system.

use std::collections::BTreeMap;
use std::path::Path;

use mortise_model::{Diagnostic, Public};
use rustc_hash::FxHashMap;
use serde_json::json;

use crate::{Catalogue, CatalogueExporter, Delivery, Scope, Store};

/// The `key=value` pairs that the user gives a format.
#[derive(Clone, Debug, Default)]
pub struct ExportOptions(pub BTreeMap<String, String>);

impl ExportOptions {
    /// Checks that no other keys than these are given.
    ///
    /// # Errors
    /// If one is.
    pub fn allow(&self, format: &str, keys: &[&str]) -> Result<(), Diagnostic> {
        let Some(key) = self.0.keys().find(|key| !keys.contains(&key.as_str())) else { return Ok(()) };
        let hint = if keys.is_empty() { "it has none".to_owned() } else { format!("it has {}", keys.join(" and ")) };
        Err(Diagnostic::new(format!("the format {format} has no option `{key}`")).with_hint(hint))
    }

    /// What the value of `key` means. The first choice is the default.
    ///
    /// # Errors
    /// If it is none of the choices.
    pub fn one_of<T, const N: usize>(&self, key: &str, choices: [(&str, T); N]) -> Result<T, Diagnostic> {
        let (given, words) = (self.0.get(key), choices.each_ref().map(|(word, _)| *word).join(" or "));
        let found = choices.into_iter().find(|(word, _)| given.is_none_or(|given| given == word));
        found.map(|(_, meaning)| meaning).ok_or_else(|| Diagnostic::new(format!("the option `{key}` must be {words}")))
    }
}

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
