//! What another version of a family makes of a variant.

use mortise_configurator::{Budget, Choice, Error, conflict};
use mortise_model::{Family, Variant};

use crate::{Product, Scope, State, Store};

/// What becomes of a variant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Impact {
    /// It is the same product.
    Same,
    /// Its values are still allowed, but give a product with another part number.
    Changed,
    /// Its values are no longer allowed, for these reasons.
    Invalid(Vec<String>),
}

/// What `family` makes of a variant of another version.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn impact(family: &Family, variant: &Variant, budget: &Budget) -> Result<Impact, Error> {
    let (mut choices, mut reasons) = (Vec::new(), Vec::new());
    for (name, value) in variant.values() {
        match (Choice::read(family, name, value.as_ref()), value) {
            (Ok(choice), _) => choices.push(choice),
            (Err(_), Some(value)) => reasons.push(format!("{name} = {value} is no longer offered")),
            (Err(_), None) => reasons.extend(family.lookup(name).map(|_| format!("{name} can no longer be left out"))),
        }
    }
    choices.sort_by_key(|choice| choice.variable);
    if reasons.is_empty() && choices.len() == family.variables.len() {
        let assignment: Vec<_> = choices.iter().map(|choice| choice.value).collect();
        reasons
            .extend(family.broken_rules(&assignment)?.into_iter().map(|id| format!("Rule: {}", family.rule(id).text)));
        if reasons.is_empty() && family.check(&assignment)?.fingerprint() == variant.fingerprint() {
            return Ok(Impact::Same);
        }
    } else if reasons.is_empty() {
        reasons.extend(conflict(family, &choices, budget)?.iter().flat_map(|reason| reason.lines(family)));
    }
    Ok(if reasons.is_empty() { Impact::Changed } else { Impact::Invalid(reasons) })
}

/// What `family` makes of each of its stored variants that is not obsolete.
///
/// # Errors
/// If the store cannot be read, or as for [`impact`].
pub fn impacts(store: &dyn Store, family: &Family, budget: &Budget) -> Result<Vec<(Product, Impact)>, Error> {
    let scope = Scope { family: Some(family.name.clone()), ..Scope::default() };
    let products = store.catalogue(&scope)?.products.into_iter().filter(|product| product.state != State::Obsolete);
    products.map(|product| impact(family, &product.variant, budget).map(|impact| (product, impact))).collect()
}
