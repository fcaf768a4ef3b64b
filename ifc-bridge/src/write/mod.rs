//! Writes products into a model, one file an operation.
//!
//! Each operation changes nothing where its result is already there, so configuring the output again gives its bytes.

mod add_body;
mod add_material;
mod add_property;
mod add_type;
mod assign_body;
mod assign_type;
mod draft;
mod global_id;
mod record_requirements;
mod remove_orphans;
mod remove_parts;
mod type_attributes;
mod uncover_properties;

use std::io;

use mortise_model::Variant;
use rustc_hash::FxHashSet;
use step_express::Diagnostic;
use step_express::part21::Editor;

use self::add_type::Catalogue;
use self::draft::Draft;
use self::record_requirements::Records;
use self::uncover_properties::Copies;
use crate::element::Element;
use crate::model::Model;
use crate::statements::Statements;

/// An element and the product that it is to become.
#[derive(Clone, Copy, Debug)]
pub struct Fitting<'a> {
    /// An element of the building.
    pub element: &'a Element,
    /// The product.
    pub variant: &'a Variant,
}

/// A building with its products, ready to be written.
#[derive(Debug)]
pub struct Configured<'a> {
    editor: Editor<'a>,
    notes: Vec<Vec<String>>,
}

impl Configured<'_> {
    /// For each fitting in turn, what the architect should know about how it was written.
    pub fn notes(&self) -> &[Vec<String>] {
        &self.notes
    }

    /// Writes the whole file. `out` needs no buffer.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_to(&self, out: impl io::Write) -> io::Result<()> {
        self.editor.write_to(out)
    }
}

pub(crate) fn obstacle(model: &Model, element: &Element) -> Option<String> {
    let Some(entity) = model.ifc.get(element.id) else { return Some("it is not in this model".into()) };
    let (found, wanted) = (entity.record.values.len(), entity.class.attributes.len());
    if !entity.is_a("IfcElement") || entity.is_a("IfcFeatureElement") || entity.is_a("IfcVirtualElement") {
        Some(format!("an {} is not a physical element, so no product can take its place", element.class))
    } else if found != wanted {
        Some(format!("its record {} has {found} attributes where the file's schema has {wanted}", element.id))
    } else if element.seat.frame.is_none() {
        Some("it has no usable placement, so the product's position is unknown".into())
    } else if model.ifc.file.of_type("IfcGeometricRepresentationContext").len() == 0 {
        Some("the model has no geometric context to hold a body".into())
    } else {
        remove_parts::obstacle(model, &entity)
    }
}

pub(crate) fn configure<'a>(model: &'a Model, fittings: &[Fitting<'_>]) -> Result<Configured<'a>, Diagnostic> {
    let mut draft = Draft::new(model, remove_orphans::describers(&model.ifc));
    let (mut catalogue, mut copies, mut records) = (Catalogue::new(model), Copies::default(), Records::default());
    let (mut fitted, mut replaced_parts, mut notes) = (FxHashSet::default(), Vec::new(), Vec::new());
    for &Fitting { element, variant } in fittings {
        let refusal = |cause: String| {
            let message = format!("{} {} cannot be configured: {cause}", element.class, element.global_id);
            Diagnostic::new(message).in_file(model.ifc.file.name())
        };
        let entity = model.ifc.get(element.id).filter(|_| fitted.insert(element.id));
        obstacle(model, element).map_or(Ok(()), |cause| Err(refusal(cause)))?;
        let statements = Statements::new(model, entity.ok_or_else(|| refusal("it is given two products".into()))?);
        let product = catalogue.product(&mut draft, &statements, variant)?;
        let mut remarks = product.notes.clone();
        let is_new = assign_type::assign_type(&mut draft, &statements, product)?;
        let covering = copies.uncover_properties(&mut draft, &statements, product);
        let stated = assign_body::assign_size(&mut draft, &statements.entity, element, product)?;
        if product.map.is_some() && (is_new || !element.seat.body_is_ours) {
            replaced_parts.extend(remove_parts::parts_of_body(model, &statements.entity));
            remarks.extend(assign_body::assign_body(&mut draft, &statements.entity, element, product)?);
        }
        records.record_requirements(&mut draft, &statements, element, product, covering, stated);
        notes.push(remarks);
    }
    replaced_parts.retain(|part| !fitted.contains(part));
    remove_parts::remove_parts(&mut draft, &replaced_parts);
    draft.add_relations();
    remove_orphans::remove_orphans(&mut draft);
    let editor = draft.finish()?;
    model.ifc.check().map(|()| Configured { editor, notes })
}
