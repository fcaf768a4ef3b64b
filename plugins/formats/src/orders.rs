//! The orders of a catalogue, as every format lists them.

use mortise_host::{Catalogue, Product, ProductOrder};
use mortise_model::{Datum, Purpose};

/// By project, and within one by part number.
pub(crate) fn orders(catalogue: &Catalogue) -> Vec<(&Product, &ProductOrder)> {
    let each = catalogue.products.iter().flat_map(|product| product.orders.iter().map(move |order| (product, order)));
    let mut orders: Vec<_> = each.collect();
    orders.sort_by_key(|(_, order)| &order.project);
    orders
}

/// The values of the family's `order` variables, such as the customer group.
pub(crate) fn order_values(order: &ProductOrder) -> impl Iterator<Item = (&str, Datum)> {
    let family = order.variant.family();
    let is_of_order = |name: &str| family.variables.iter().any(|it| it.purpose == Purpose::Order && it.name == name);
    let has_any = family.variables.iter().any(|variable| variable.purpose == Purpose::Order);
    let values = has_any.then(|| order.variant.values()).into_iter().flatten();
    values.filter(move |(name, _)| is_of_order(name)).filter_map(|(name, value)| Some((name, value?)))
}
