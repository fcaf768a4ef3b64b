//! An IFC model, as the rest of Mortise sees it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use mortise_model::{Datum, Family, Selector, Source, Target};
use rayon::prelude::*;
use step_express::Diagnostic;
use step_express::part21::CodePage;

use crate::file::property::read_set;
use crate::fit::opening::{Misfit, hindrance_to_cut, resize};
use crate::fit::ports::PortMismatch;
use crate::fit::{self, Fitting};
use crate::layout::{self, Layout};
use crate::read::classes::{check_selector, object_class};
use crate::read::cut::{self, NewOpening};
use crate::read::earlier::EarlierProduct;
use crate::read::element::Element;
use crate::read::ledger::{self, Ledger};
use crate::read::model::Model;
use crate::read::nesting::find_nested;
use crate::read::reading::Reading;
use crate::read::sources::Sources;
use crate::read::statements::Statements;
use crate::read::survey;
use crate::write::{self, Edited, Upkeep, WorkSchedule};

/// Properties and quantities, by the name of their set and their own.
pub type Properties = BTreeMap<String, BTreeMap<String, Datum>>;

/// An IFC model in memory. Threads may share it.
#[derive(Debug)]
pub struct Building(Model);

impl Building {
    /// Indexes an IFC2X3, IFC4 or IFC4X3 file. Messages call it `file_name`.
    ///
    /// # Errors
    /// If it is another kind of file, of another version, or damaged.
    pub fn read(bytes: Vec<u8>, file_name: &str) -> Result<Self, Diagnostic> {
        Model::read(bytes, file_name).map(Self)
    }

    /// Like [`read`](Self::read), with raw 8-bit text in this code page.
    ///
    /// # Errors
    /// As for `read`.
    #[doc(hidden)]
    pub fn read_in(bytes: Vec<u8>, file_name: &str, code_page: Option<CodePage>) -> Result<Self, Diagnostic> {
        let mut model = Model::read(bytes, file_name)?;
        // Indexing keeps no text, so all that is read later is in this code page.
        model.ifc.file.set_code_page(code_page);
        Ok(Self(model))
    }

    /// The code page that it was read in, if one was given.
    #[doc(hidden)]
    pub fn code_page(&self) -> Option<CodePage> {
        self.0.ifc.file.code_page()
    }

    /// The bytes of each text that depends on the code page.
    #[doc(hidden)]
    pub fn raw_texts(&self) -> impl Iterator<Item = &[u8]> {
        self.0.ifc.file.raw_texts()
    }

    pub(crate) fn model(&self) -> &Model {
        &self.0
    }

    /// Faults of the file that did not stop it from being read. Some only show once the elements have been read.
    pub fn notes(&self) -> Vec<String> {
        let repeated = self.0.ifc.file.duplicates().next().map(|first| {
            let count = self.0.ifc.file.duplicates().len();
            format!("{count} instance names, such as {first}, are defined again; the last definition was read")
        });
        let unit =
            (!self.0.units.has("LENGTH")).then(|| "the project has no usable length unit; metres were assumed".into());
        let flaws = self.0.ifc.flaws.all().into_iter().filter(|(flaw, _)| !flaw.is_fatal());
        let flaws = flaws.map(|(flaw, id)| format!("{id} {}; later ones like it are not listed", flaw.words()));
        repeated.into_iter().chain(unit).chain(flaws).collect()
    }

    /// Whether all that has been read so far can be trusted. Records are decoded when they are first needed, so a
    /// damaged one may show late.
    ///
    /// # Errors
    /// If a record that was needed is malformed.
    pub fn check(&self) -> Result<(), Diagnostic> {
        self.0.ifc.check()
    }

    /// Writes the file as it was read.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_to(&self, out: impl std::io::Write) -> std::io::Result<()> {
        self.0.ifc.file.edit().write_to(out)
    }

    /// The elements of these classes and their subtypes, in the order of their instance numbers.
    ///
    /// Letter case does not matter. A class that the file's version lacks has the elements with its type, as
    /// `IfcValve` has those with an `IfcValveType` in IFC2X3.
    ///
    /// # Errors
    /// If no version has such a class of objects, or a record that is needed is malformed.
    pub fn elements(&self, classes: &[&str]) -> Result<Vec<Element>, Diagnostic> {
        let ifc = &self.0.ifc;
        let mut instances = Vec::new();
        for class in classes {
            instances.append(&mut self.0.occurrences(object_class(class)?));
        }
        let mut elements = Element::read_all(&self.0, instances);
        find_nested(&self.0, &mut elements);
        ifc.check().map(|()| elements)
    }

    /// The element that is to fill a new opening. If its wall will not do, it has an [`obstacle`](Self::obstacle).
    pub fn element_in(&self, opening: &NewOpening, global_id: &str) -> Element {
        cut::element(&self.0, global_id, opening)
    }

    /// Checks the class, the lengths and the wall that a new opening names.
    ///
    /// # Errors
    /// If it is not for a door or a window, or the model has no such wall.
    pub fn check_opening(&self, opening: &NewOpening) -> Result<(), Diagnostic> {
        cut::check(&self.0, opening).map(drop)
    }

    /// Why the new opening of a fitting cannot be cut, once the `others` have theirs.
    pub fn hindrance_to_cut(&self, fitting: &Fitting<'_>, others: &[Fitting<'_>]) -> Option<String> {
        hindrance_to_cut(&self.0, fitting, others)
    }

    /// How a product fails to fit its opening, as that will be written.
    pub fn misfit(&self, fitting: &Fitting<'_>) -> Option<Misfit> {
        resize(&self.0, fitting).err()
    }

    /// How its ports fail to meet those of its element.
    pub fn port_mismatch(&self, fitting: &Fitting<'_>) -> Option<PortMismatch> {
        fit::ports::meet(fitting.element, fitting.variant).1
    }

    /// The elements that families insert. Families that insert the same class share their sites.
    ///
    /// There is one for each selected space, and one for each element that an earlier run inserted into a space that
    /// is now gone or not selected. That one has an [`obstacle`](Self::obstacle), as has a site in a space that has
    /// no free wall or has such an element already.
    ///
    /// # Errors
    /// If a family names a class that will not do, or a record that is needed is malformed.
    pub fn sites(&self, families: &[Family]) -> Result<Vec<Element>, Diagnostic> {
        survey::sites(&self.0, families)
    }

    /// Whether an element is of a class or one of its subtypes, in any letter case.
    pub fn is_a(&self, element: &Element, class: &str) -> bool {
        self.0.is_of_class(element, class)
    }

    /// An element's own properties and quantities over those of its type. Measures carry their unit.
    ///
    /// They are decoded on each call, because those of a large building would not fit in memory.
    ///
    /// # Errors
    /// If a record that is needed is malformed.
    pub fn properties(&self, element: &Element) -> Result<Properties, Diagnostic> {
        let Self(model) = self;
        let owners = model.relations.types.first(element.id).into_iter().chain([element.id]);
        let mut properties = Properties::new();
        for set in owners.filter_map(|id| model.ifc.get(id)).flat_map(|owner| model.sets(&owner)) {
            let mut members = read_set(&set, &model.units).into_iter().map(|it| (it.name, it.datum)).peekable();
            if members.peek().is_some() {
                properties.entry(set.text("Name").unwrap_or_default().to_owned()).or_default().extend(members);
            }
        }
        model.ifc.check().map(|()| properties)
    }

    /// What an element asks of a family: for each requirement, the first of its sources that is stated.
    ///
    /// A configured element asks what it asked before, unless the architect has changed it. If a property's record is
    /// malformed, [`configure`](Self::configure) fails.
    pub fn requirements(&self, element: &Element, family: &Family) -> Reading {
        Reading::new(&self.0, element, family)
    }

    /// The product that an earlier run gave an element, if it still has that type.
    pub fn earlier_product(&self, element: &Element) -> Option<Arc<EarlierProduct>> {
        self.0.type_of(element.id)?.product.clone()
    }

    /// The products of all types that earlier runs have written, in the order of the file.
    #[doc(hidden)]
    pub fn earlier_products(&self) -> Vec<Arc<EarlierProduct>> {
        let mut types = self.0.ifc.instances("IfcTypeProduct");
        types.sort_by_key(|instance| instance.position());
        types.into_par_iter().filter_map(|it| self.0.product_type(it.id())?.product.clone()).collect()
    }

    /// What earlier runs have left in it for later ones.
    #[doc(hidden)]
    pub fn ledger(&self) -> Ledger {
        ledger::read(&self.0)
    }

    /// The text that an element has under `key`: `Name`, `Tag` or `Description`, a property, or `Set.Property`.
    #[doc(hidden)]
    pub fn label(&self, element: &Element, key: &str) -> Option<String> {
        let statements = Statements::new(&self.0, self.0.ifc.get(element.id)?);
        let plain = key.strip_prefix("element.").unwrap_or(key);
        let text = match ["Name", "Tag", "Description"].into_iter().find(|it| it.eq_ignore_ascii_case(plain)) {
            Some(attribute) => statements.entity.text(attribute)?.to_owned(),
            None => {
                let in_set = key.split_once('.').and_then(|(set, name)| statements.property(set, name));
                in_set.or_else(|| statements.in_any_set(key))?.to_string()
            }
        };
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// The numbers of the rooms that an element adjoins, the smallest room first.
    #[doc(hidden)]
    pub fn room_numbers(&self, element: &Element) -> Vec<String> {
        layout::room_numbers(&self.0, element)
    }

    /// Where these elements are, each with its product if it has one.
    #[doc(hidden)]
    pub fn layout(&self, elements: &[(&Element, Option<Fitting<'_>>)]) -> Layout {
        layout::layout(&self.0, elements)
    }

    /// Whether a selector holds for an element. It judges by what the architect stated, never by a product's own
    /// values, so a second run selects the same.
    pub fn selects(&self, element: &Element, selector: &Selector) -> bool {
        Sources::new(&self.0, element).satisfy(selector)
    }

    /// A note for each source with stated values that the selector had to pass over, since it cannot compare them.
    pub fn uncompared(&self, elements: &[Element], selector: &Selector) -> Vec<String> {
        const SHOWN: usize = 5;
        let doubts: Vec<_> = elements.par_iter().filter_map(|it| Sources::new(&self.0, it).doubt(selector)).collect();
        let mut by_source = BTreeMap::<String, (usize, BTreeSet<String>)>::new();
        for (source, value) in doubts {
            let (count, values) = by_source.entry(source.to_string()).or_default();
            *count += 1;
            values.insert(format!("\"{value}\""));
        }
        let notes = by_source.into_iter().map(|(source, (count, values))| {
            let elements = if count == 1 { "1 element".to_owned() } else { format!("{count} elements") };
            let more = (values.len() > SHOWN).then(|| "...".to_owned());
            let values = values.into_iter().take(SHOWN).chain(more).collect::<Vec<_>>().join(", ");
            format!("{source} cannot be compared on {elements}, and counts as no match: {values}")
        });
        notes.collect()
    }

    /// All that a source states about an element, as [`selects`](Self::selects) sees it.
    pub fn values(&self, element: &Element, source: &Source) -> Vec<Datum> {
        Sources::new(&self.0, element).values(source)
    }

    /// Checks the classes that a selector names, since a misspelt one would select nothing.
    ///
    /// # Errors
    /// If no version of IFC has such a class of objects.
    pub fn check_selector(selector: &Selector) -> Result<(), Diagnostic> {
        check_selector(selector)
    }

    /// Checks the classes that a family fits or inserts.
    ///
    /// # Errors
    /// If no version of IFC has such a class of objects.
    pub fn check_family(family: &Family) -> Result<(), Diagnostic> {
        let fitted = family.fits.iter().try_for_each(|class| object_class(class).map(drop));
        let inserted = || family.inserts.iter().try_for_each(|insertion| survey::classes(insertion).map(drop));
        fitted.and_then(|()| inserted()).map_err(|fault| family.blame(fault))
    }

    /// Each `provides` of a family that goes against the standard's templates in every version of IFC, with the cause.
    pub fn nonstandard_provisions(family: &Family) -> Vec<(Target, String)> {
        crate::standard::findings(family)
    }

    /// Why an element cannot be configured whatever the product, if there is a reason.
    pub fn obstacle(&self, element: &Element) -> Option<String> {
        write::obstacle(&self.0, element)
    }

    /// An empty work schedule for a family's products, from a date such as `2027-03-01` or `2027-03-01T08:00`.
    ///
    /// # Errors
    /// If that is no date, or the model is in IFC2X3 or has no project.
    pub fn work_schedule<'a>(&'a self, family: &'a Family, start: &str) -> Result<WorkSchedule<'a>, Diagnostic> {
        WorkSchedule::new(&self.0, family, start)
    }

    /// Makes each element its product. Nothing is written until [`Edited::write_to`].
    ///
    /// # Errors
    /// If an element has an [`obstacle`](Self::obstacle) or comes twice, a family provides a type attribute that no
    /// version of IFC allows, or a record that is needed is malformed.
    pub fn configure(&self, fittings: &[Fitting<'_>]) -> Result<Edited<'_>, Diagnostic> {
        self.configure_with(fittings, &Upkeep::default())
    }

    /// Like [`configure`](Self::configure), and also writes what specifications need.
    ///
    /// # Errors
    /// As for `configure`.
    #[doc(hidden)]
    pub fn configure_with(&self, fittings: &[Fitting<'_>], upkeep: &Upkeep) -> Result<Edited<'_>, Diagnostic> {
        write::configure(&self.0, fittings, upkeep)
    }
}
