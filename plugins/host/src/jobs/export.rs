//! The job that hands stored variants to another system.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use mortise_model::{Diagnostic, Family, FamilyData, Public, Variant};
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

/// Writes the variants in `scope` to `folder`, without what their families, or later versions of those, keep private.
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
    let (delivery, catalogue) = (Delivery::open(folder)?, for_export(store.catalogue(scope)?)?);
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

/// The catalogue without what is private.
///
/// # Errors
/// If the checker refuses a variant.
pub fn for_export(mut catalogue: Catalogue) -> Result<Catalogue, Diagnostic> {
    let mut screens = Screens { private_later: &catalogue.private_later, known: FxHashMap::default() };
    for product in &mut catalogue.products {
        if let Some(public) = screens.public(product.family_id, &product.variant)? {
            product.variant = public;
        }
        // Orders of one kind share their variant, and go on doing so.
        let originals: Vec<_> = product.orders.iter().map(|order| Arc::clone(&order.variant)).collect();
        let mut done = FxHashMap::default();
        for (order, original) in product.orders.iter_mut().zip(&originals) {
            let public = done
                .entry(Arc::as_ptr(original))
                .or_insert_with(|| screens.public(order.family_id, original).map(|public| public.map(Arc::new)));
            if let Some(public) = public.clone()? {
                order.variant = public;
            }
        }
    }
    Ok(catalogue)
}

/// How each stored version of a family hides what is private.
struct Screens<'a> {
    private_later: &'a BTreeMap<i64, BTreeSet<String>>,
    known: FxHashMap<i64, Screen>,
}

enum Screen {
    NothingPrivate,
    /// The best way, since an exporter then finds nothing private even in the variant's family.
    Published(Box<Public>),
    /// For a family that cannot be published, which is no reason to hold back its products.
    Redacted(Family),
}

impl Screens<'_> {
    /// `None` if the variant has nothing to hide.
    fn public(&mut self, family_id: i64, variant: &Variant) -> Result<Option<Variant>, Diagnostic> {
        let screen = match self.known.entry(family_id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Screen::of(variant.family(), self.private_later.get(&family_id))?),
        };
        match screen {
            Screen::NothingPrivate => Ok(None),
            Screen::Published(public) => public.variant(variant).map(Some),
            Screen::Redacted(family) => Ok(Some(family.check(variant.assignment())?.redacted())),
        }
    }
}

impl Screen {
    fn of(family: &Family, private_later: Option<&BTreeSet<String>>) -> Result<Self, Diagnostic> {
        let family = private_later.map_or_else(|| Ok(family.clone()), |names| with_private(family, names))?;
        if family.private.is_empty() {
            return Ok(Self::NothingPrivate);
        }
        Ok(family.public().map_or(Self::Redacted(family), |public| Self::Published(Box::new(public))))
    }
}

/// A property's bare name marks it in every module, also in one that the later version no longer has.
fn with_private(family: &Family, names: &BTreeSet<String>) -> Result<Family, Diagnostic> {
    let is_marked = |name: &&String| {
        names.contains(*name) || name.rsplit_once('.').is_some_and(|(_, property)| names.contains(property))
    };
    let definitions = family.definitions.iter().map(|definition| &definition.name).filter(is_marked);
    let private: BTreeSet<_> = family.private.iter().chain(names).chain(definitions).cloned().collect();
    let mut data = FamilyData::clone(family);
    data.private = private.into_iter().collect();
    Family::new(data).map_err(|faults| {
        Diagnostic::new(format!("family {} cannot hide what a later version keeps private: {faults}", family.name))
    })
}
