//! An occurrence inherits the properties, attributes and material of its type, unless it has its own.

use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::add_type::Product;
use super::draft::{BY_TYPE, Draft};
use super::keep_from_type::keep_predefined_type;
use super::upkeep::Upkeep;
use crate::read::product_type::OPERATION_ATTRIBUTES;
use crate::read::statements::Statements;

/// Returns whether the element had another type.
pub(super) fn assign_type<'a>(
    draft: &mut Draft<'a>,
    element: &Statements<'a>,
    product: &Product,
    upkeep: &Upkeep,
) -> Result<bool, Diagnostic> {
    let (entity, relations) = (&element.entity, &draft.model.relations);
    let types = relations.types.of(entity.id());
    for old in types.iter().filter(|old| old.to != product.id) {
        draft.unlist(old.relation, "RelatedObjects", entity.id());
    }
    let is_new = types.iter().all(|old| old.to != product.id);
    if is_new {
        join_type(draft, entity.id(), product);
    }
    for &(name, ref provided) in &product.attributes {
        // IFC wants these on the type alone. They stay only for a specification, and only while they are true.
        let is_true = entity.get(name) == provided || entity.says(name, &["NOTDEFINED"]);
        if is_true && upkeep.keeps(entity.class.name, name) {
            continue;
        }
        if name == "PredefinedType" {
            draft.set(entity, name, &Value::Unset)?;
        } else if OPERATION_ATTRIBUTES.contains(&name) {
            draft.set(entity, name, &Value::Unset)?;
            draft.set(entity, &format!("UserDefined{name}"), &Value::Unset)?;
        }
    }
    if upkeep.keeps(entity.class.name, "PredefinedType") && product.attributes.iter().all(|it| it.0 != "PredefinedType")
    {
        keep_predefined_type(draft, element)?;
    }
    // A product has materials exactly when it has a body.
    for old in relations.materials.of(entity.id()).iter().filter(|_| product.map.is_some()) {
        draft.unlist(old.relation, "RelatedObjects", entity.id());
    }
    Ok(is_new)
}

pub(super) fn join_type(draft: &mut Draft<'_>, element: Id, product: &Product) {
    match product.relation {
        Some(relation) => draft.enlist(relation, "RelatedObjects", element),
        None => draft.relate(BY_TYPE, product.id, element),
    }
}
