//! An occurrence inherits the properties, attributes and material of its type, unless it has its own.

use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::keep_from_type::keep_predefined_type;
use crate::read::operation::OPERATION_ATTRIBUTES;
use crate::read::statements::Statements;
use crate::write::draft::{BY_TYPE, Draft};
use crate::write::product::add_type::Product;
use crate::write::product::heritage::as_attributes;
use crate::write::upkeep::Upkeep;

/// Returns whether the element had another type.
pub(crate) fn assign_type<'a>(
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
    // An operation that the family provides only for other variants is not true of this one.
    let withheld = OPERATION_ATTRIBUTES.into_iter().filter(|name| {
        is_new && entity.class.position(name).is_some() && product.attributes.iter().all(|it| it.0 != *name)
    });
    let inherited = |name| as_attributes(&product.inherited).find(|it| it.0 == name).unwrap_or((name, Value::Unset));
    for (name, ref provided) in product.attributes.iter().cloned().chain(withheld.map(inherited)) {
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
    // A product has materials exactly when it has a body. A standard wall, slab or beam is not valid without its own.
    let needs_own = entity.class.name.ends_with("StandardCase") && entity.class.position("OverallWidth").is_none();
    for old in relations.materials.of(entity.id()).iter().filter(|_| product.body.is_some() && !needs_own) {
        draft.unlist(old.relation, "RelatedObjects", entity.id());
    }
    Ok(is_new)
}

pub(crate) fn join_type(draft: &mut Draft<'_>, element: Id, product: &Product) {
    match product.relation {
        Some(relation) => draft.enlist(relation, "RelatedObjects", element),
        None => draft.relate(BY_TYPE, product.id, element),
    }
}
