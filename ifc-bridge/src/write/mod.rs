//! Writes products into a model, one file an operation.
//!
//! Each operation changes nothing where its result is already there, so configuring the output again gives its bytes.

mod add_body;
mod add_material;
mod add_property;
mod add_type;
mod add_work_schedule;
mod assign_body;
mod assign_type;
mod calendar;
mod configure;
mod declare_library;
mod draft;
mod insert_element;
mod keep_from_type;
mod obstacle;
mod record_requirements;
mod remove_orphans;
mod remove_parts;
mod renew_instances;
mod sequences;
mod type_attributes;
mod uncover_properties;
mod upkeep;

use std::io;

use mortise_model::Variant;
use step_express::part21::{Changes, Editor};

pub(crate) use self::add_material::title as material_title;
pub(crate) use self::add_property::{can_hold, is_in_kelvin, written_value};
pub(crate) use self::add_type::{brought_properties, known_type};
pub use self::add_work_schedule::WorkSchedule;
pub(crate) use self::configure::configure;
pub use self::declare_library::library;
pub(crate) use self::obstacle::obstacle;
pub(crate) use self::type_attributes::{attribute as type_attribute, enumeration_item, type_class};
pub(crate) use self::upkeep::Blank;
pub use self::upkeep::Upkeep;
use crate::read::element::Element;

/// An element and the product that it is to become.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fitting<'a> {
    /// An element of the building.
    pub element: &'a Element,
    /// The product.
    pub variant: &'a Variant,
}

impl<'a> Fitting<'a> {
    /// `variant` for `element`.
    pub fn new(element: &'a Element, variant: &'a Variant) -> Self {
        Self { element, variant }
    }
}

/// A building with its products, ready to be written.
#[derive(Debug)]
pub struct Edited<'a> {
    editor: Editor<'a>,
    notes: Vec<Vec<String>>,
}

impl Edited<'_> {
    /// For each fitting or plan in turn, what the architect should know about how it was written.
    pub fn notes(&self) -> &[Vec<String>] {
        &self.notes
    }

    /// The records that differ from those of the building.
    pub fn changes(&self) -> Changes {
        self.editor.changes()
    }

    /// Writes the whole file. `out` needs no buffer.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_to(&self, out: impl io::Write) -> io::Result<()> {
        self.editor.write_to(out)
    }
}
