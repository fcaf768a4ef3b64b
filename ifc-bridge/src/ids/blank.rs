//! Values such as `none`, which fill in a property and claim nothing.

use mortise_model::{Datum, Performance};

use super::members::{Member, selected};
use super::specification::PropertyFacet;
use crate::read::model::Model;
use crate::write::{can_hold, written_value};

/// Whether every product could truthfully have this value of a property.
pub(super) fn claims_nothing(name: &str, value: &Datum) -> bool {
    match Performance::named(name) {
        // No product is without one, and zero would be the best of all.
        Some(performance) if performance.name == "ThermalTransmittance" => false,
        Some(performance) => performance.asks_nothing(value),
        None => value.to_string().trim().eq_ignore_ascii_case("none"),
    }
}

/// The values of a property that meet a facet and claim nothing, the plainest first.
pub(super) fn blanks(model: &Model, facet: &PropertyFacet, set: &str, name: &str) -> Vec<Datum> {
    let listed = facet.value.iter().flat_map(|wanted| &wanted.values).map(String::as_str);
    let words = ["none"].into_iter().chain(listed).chain(["NR", "0"]).map(Datum::text);
    let mut values: Vec<_> = words.chain([Datum::Bool(false), Datum::whole(0)]).collect();
    values.retain(|value| {
        claims_nothing(name, value) && can_hold(model, set, name, value) && meets(model, facet, set, name, value)
    });
    values
}

/// Whether a value, as it would be written, is as the facet describes.
pub(super) fn meets(model: &Model, facet: &PropertyFacet, set: &str, name: &str, value: &Datum) -> bool {
    Member::new(name, selected(&written_value(model, set, name, value), None, &model.units)).meets(facet)
}
