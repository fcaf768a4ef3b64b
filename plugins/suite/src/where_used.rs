//! Finds where a value or a part is used, by any number that a store or an export has for it.

use std::collections::HashSet;

use mortise_formats::has_part;
use mortise_host::{Catalogue, Product, Scope, Store, for_export, threads};
use mortise_model::Diagnostic;
use mortise_store::{Database, Listing};
use rayon::prelude::*;

/// What AP214 adds to the number of an assembly, for the part that holds its own solids.
const BODY: &str = "-body";

/// The elements whose product has `value`: as the value of the variable `name`, or without a name as any instance,
/// component or article number, or as the number of any part in an export. `history` includes the runs that later ones
/// have superseded.
///
/// # Errors
/// If the store cannot be read, or has no variable of this name.
pub fn where_used(store: &Database, name: Option<&str>, value: &str, history: bool) -> Result<Listing, Diagnostic> {
    let stored = store.where_used(name, value, history)?;
    if name.is_some() || !stored.rows.is_empty() {
        return Ok(stored);
    }
    if let Some(assembly) = value.strip_suffix(BODY) {
        return where_used(store, None, assembly, history);
    }
    if !ends_in_digest(value) {
        return Ok(stored);
    }
    // The store has no row for such a number, so the parts are worked out as an export would.
    let products = threads::run(|| {
        let catalogue = store.catalogue(&Scope::default())?;
        let mut products = products_with(&for_export(catalogue.clone())?, value);
        if !catalogue.private_later.is_empty() {
            // A number covers the part's public properties, so exports had another before some became private.
            let mut earlier = catalogue;
            earlier.private_later.clear();
            products.extend(products_with(&for_export(earlier)?, value));
        }
        Ok::<_, Diagnostic>(products)
    })?;
    store.uses_of_products(&products, history)
}

fn ends_in_digest(number: &str) -> bool {
    number.rsplit_once('-').is_some_and(|(_, end)| end.len() == 16 && end.bytes().all(|it| it.is_ascii_hexdigit()))
}

fn products_with(catalogue: &Catalogue, part: &str) -> HashSet<String> {
    let has_it = |product: &&Product| {
        let of_other_versions = product.orders.iter().filter(|order| order.family_id != product.family_id);
        has_part(&product.variant, part) || { of_other_versions }.any(|order| has_part(&order.variant, part))
    };
    catalogue.products.par_iter().filter(has_it).map(|product| product.number.clone()).collect()
}
