//! Writes products into a model, one file an operation.
//!
//! Each operation changes nothing where its result is already there, so configuring the output again gives its bytes.

mod configure;
mod declare_library;
mod draft;
mod ledger;
mod obstacle;
mod occurrence;
mod opening;
mod product;
mod remove_orphans;
mod shapes;
mod upkeep;
mod work;

use std::io;

use step_express::part21::{Changes, Editor};

pub(crate) use self::configure::configure;
pub use self::declare_library::library;
pub(crate) use self::obstacle::obstacle;
pub(crate) use self::occurrence::insert_element::Position;
pub(crate) use self::product::add_construction::Construction;
pub(crate) use self::product::add_material::title as material_title;
pub(crate) use self::product::add_property::{can_hold, is_in_kelvin, misfit, written_value};
pub(crate) use self::product::add_type::{brought_properties, known_type};
pub(crate) use self::product::type_attributes::{attribute as type_attribute, enumeration_item, type_class};
pub(crate) use self::upkeep::Blank;
pub use self::upkeep::Upkeep;
pub use self::work::add_work_schedule::WorkSchedule;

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
