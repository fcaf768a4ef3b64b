//! What another version of a family makes of a variant.

use mortise_configurator::{Budget, Choice, Error, best, conflict};
use mortise_model::{Family, Variant};
use rustc_hash::FxHashSet;

use crate::run::content::content_changes;
use crate::{Price, Product, Scope, State, Store, is_in_fingerprint};

/// What becomes of a variant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Impact {
    /// It is the same product, at the same price.
    Same,
    /// Its values are still allowed, but give a product with another part number.
    Changed,
    /// Its values are no longer allowed, for these reasons.
    Invalid(Vec<String>),
    /// It is made of something else, and so gets a new revision.
    #[non_exhaustive]
    Revised {
        /// What differs in its bill of materials, one sentence for each difference.
        changes: Vec<String>,
        /// Its price so far.
        old_price: Option<Price>,
        /// Its price in the other version, which may be the same.
        new_price: Option<Price>,
    },
    /// It is the same product, at another price.
    #[non_exhaustive]
    Repriced {
        /// Its price so far.
        old_price: Option<Price>,
        /// Its price in the other version.
        new_price: Option<Price>,
    },
}

/// What `family` makes of a variant of another version.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn impact(family: &Family, variant: &Variant, budget: &Budget) -> Result<Impact, Error> {
    let mut of_product = Vec::new();
    let mut of_order = Vec::new();
    let mut reasons = Vec::new();
    for (variable, (name, value)) in variant.family().variables.iter().zip(variant.values()) {
        match (Choice::read(family, name, value.as_ref()), value) {
            // A customer group or a date that is no longer offered leaves the product as valid as it was.
            (choice, _) if !is_in_fingerprint(variable) => of_order.extend(choice.ok()),
            (Ok(choice), _) => of_product.push(choice),
            (Err(_), Some(value)) => reasons.push(format!("{name} = {value} is no longer offered")),
            (Err(_), None) => reasons.extend(family.lookup(name).map(|_| format!("{name} can no longer be left out"))),
        }
    }
    if !reasons.is_empty() {
        return Ok(Impact::Invalid(reasons));
    }
    let mut all = [&of_product[..], &of_order].concat();
    all.sort_by_key(|choice| choice.variable);
    if all.len() == family.variables.len() {
        let assignment: Vec<_> = all.iter().map(|choice| choice.value).collect();
        let broken = family.broken_rules(&assignment)?;
        if broken.is_empty() {
            return Ok(difference(variant, &family.check(&assignment)?));
        } else if of_order.is_empty() {
            return Ok(Impact::Invalid(broken.iter().map(|id| format!("Rule: {}", family.rule(*id).text)).collect()));
        }
    }
    let is_chosen = |id| of_product.iter().any(|choice| choice.variable == id);
    if family.variable_ids().all(|id| is_chosen(id) || !is_in_fingerprint(family.variable(id))) {
        // It is priced for the same kind of order if that is still possible, and else for any.
        for choices in [&all, &of_product] {
            if let Some(offer) = best(family, choices, 1, budget)?.first() {
                return Ok(difference(variant, &offer.variant));
            }
        }
    }
    Ok(conflict(family, &of_product, budget)?.map_or(Impact::Changed, |reason| Impact::Invalid(reason.lines(family))))
}

fn difference(old: &Variant, new: &Variant) -> Impact {
    if old.fingerprint() != new.fingerprint() {
        return Impact::Changed;
    }
    let changes = content_changes(old, new);
    let (old_price, new_price) = (Price::of(old), Price::of(new));
    if !changes.is_empty() {
        Impact::Revised { changes, old_price, new_price }
    } else if old_price != new_price {
        Impact::Repriced { old_price, new_price }
    } else {
        Impact::Same
    }
}

/// What `family` makes of each of its stored variants that is not obsolete. Prices are compared with those of
/// [`Product::latest`].
///
/// # Errors
/// If the store cannot be read, or as for [`impact`].
pub fn impacts(store: &dyn Store, family: &Family, budget: &Budget) -> Result<Vec<(Product, Impact)>, Error> {
    let scope = Scope { family: Some(family.name.clone()), ..Scope::default() };
    let products = store.catalogue(&scope)?.products.into_iter().filter(|product| product.state != State::Obsolete);
    products.map(|product| first_impact(family, &product, budget).map(|impact| (product, impact))).collect()
}

/// A new price list may change the price for dealers alone.
fn first_impact(family: &Family, product: &Product, budget: &Budget) -> Result<Impact, Error> {
    let newest = product.orders.iter().map(|order| order.family_id).max();
    let ordered = product.orders.iter().filter(|order| Some(order.family_id) == newest).map(|order| &*order.variant);
    let mut seen = FxHashSet::default();
    for variant in ordered.chain([product.latest()]).filter(|variant| seen.insert(variant.assignment())) {
        let found = impact(family, variant, budget)?;
        if found != Impact::Same {
            return Ok(found);
        }
    }
    Ok(Impact::Same)
}
