//! What keeps an element from becoming any product.

use super::occurrence::remove_parts;
use crate::file::entity::Entity;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::site::State;

pub(crate) fn obstacle(model: &Model, element: &Element) -> Option<String> {
    writable(model, element).err()
}

/// `None` for an element that is yet to be inserted.
pub(super) fn writable<'a>(model: &'a Model, element: &Element) -> Result<Option<Entity<'a>>, String> {
    if let Some(State::Barred(reason)) = element.site.as_ref().map(|site| &site.state) {
        return Err(reason.clone());
    }
    if let Some(Err(reason)) = element.new_opening.as_deref() {
        return Err(reason.clone());
    }
    if let Some(outer) = &element.within {
        return Err(format!("it lies within {outer}, which gets the one product for both; delete or exclude it"));
    }
    if element.is_new() {
        return Ok(None);
    }
    let entity = model.ifc.get(element.id).ok_or("it is not in this model")?;
    let (found, wanted) = (entity.record.values.len(), entity.class.attributes.len());
    if !entity.class.is_physical() {
        Err(format!("an {} is not a physical element, so no product can take its place", element.class))
    } else if model.type_of(element.id).is_some_and(|own| own.is_newer) {
        Err("a newer release of Mortise has configured it; use that one".into())
    } else if found != wanted {
        Err(format!("its record {} has {found} attributes where the file's schema has {wanted}", element.id))
    } else if element.seat.frame.is_none() {
        Err("it has no usable placement, so the product's position is unknown".into())
    } else if model.ifc.file.of_type("IfcGeometricRepresentationContext").len() == 0 {
        Err("the model has no geometric context to hold a body".into())
    } else {
        remove_parts::obstacle(model, &entity).map_or(Ok(Some(entity)), Err)
    }
}
