//! An IFC model, as the rest of Mortise sees it.

use std::collections::BTreeMap;
use std::sync::Arc;

use mortise_model::{Datum, Family, Selector, Source, did_you_mean};
use rayon::prelude::*;
use step_express::Diagnostic;

use crate::earlier::EarlierProduct;
use crate::element::Element;
use crate::model::Model;
use crate::property::read_set;
use crate::reading::Reading;
use crate::schema::Schema;
use crate::sources::Sources;
use crate::write::{self, Configured, Fitting};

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

    /// Faults of the file as a whole that did not stop it from being read.
    pub fn notes(&self) -> Vec<String> {
        let repeated = self.0.ifc.file.duplicates().next().map(|first| {
            let count = self.0.ifc.file.duplicates().len();
            format!("{count} instance names, such as {first}, are defined again; the last definition was read")
        });
        let unit = (!self.0.units.has_length()).then(|| "the project has no length unit; metres were assumed".into());
        repeated.into_iter().chain(unit).collect()
    }

    /// The elements of these classes and their subtypes, in the order of their instance numbers.
    ///
    /// Letter case does not matter. A class of another version of IFC has no elements.
    ///
    /// # Errors
    /// If no version has such a class of objects, or a record that is needed is malformed.
    pub fn elements(&self, classes: &[&str]) -> Result<Vec<Element>, Diagnostic> {
        let ifc = &self.0.ifc;
        let mut instances = Vec::new();
        for class in classes {
            instances.append(&mut ifc.instances(object_class(class)?));
        }
        instances.sort_by_key(|instance| instance.position());
        instances.dedup_by_key(|instance| instance.position());
        let entities = instances.into_par_iter().filter_map(|instance| ifc.decode(instance));
        let elements = entities.map(|entity| Element::read(&self.0, entity)).collect();
        ifc.check().map(|()| elements)
    }

    /// Whether an element is of a class or one of its subtypes, in any letter case.
    pub fn is_a(&self, element: &Element, class: &str) -> bool {
        let lineage = self.0.ifc.file.get(element.id).map(|instance| &self.0.ifc.class(instance).lineage);
        lineage.is_some_and(|lineage| lineage.iter().any(|name| name.eq_ignore_ascii_case(class)))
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

    /// Whether a selector holds for an element. It judges by what the architect stated, never by a product's own
    /// values, so a second run selects the same.
    pub fn selects(&self, element: &Element, selector: &Selector) -> bool {
        let sources = Sources::new(&self.0, element);
        let values = |source: &Source| sources.said(source).into_iter().flat_map(|said| said.values).collect();
        selector.holds(&|class| self.is_a(element, class), &values)
    }

    /// All that a source states about an element, as [`selects`](Self::selects) sees it.
    pub fn values(&self, element: &Element, source: &Source) -> Vec<Datum> {
        Sources::new(&self.0, element).said(source).into_iter().flat_map(|said| said.values).collect()
    }

    /// Checks the classes that a selector names, since a misspelt one would select nothing.
    ///
    /// # Errors
    /// If no version of IFC has such a class of objects.
    pub fn check_selector(selector: &Selector) -> Result<(), Diagnostic> {
        selector.classes().into_iter().try_for_each(|class| object_class(class).map(drop))
    }

    /// Why an element cannot be configured whatever the product, if there is a reason.
    pub fn obstacle(&self, element: &Element) -> Option<String> {
        write::obstacle(&self.0, element)
    }

    /// Makes each element its product. Nothing is written until [`Configured::write_to`].
    ///
    /// # Errors
    /// If an element has an [`obstacle`](Self::obstacle) or comes twice, a family provides a type attribute that no
    /// version of IFC allows, or a record that is needed is malformed.
    pub fn configure(&self, fittings: &[Fitting<'_>]) -> Result<Configured<'_>, Diagnostic> {
        write::configure(&self.0, fittings)
    }
}

/// The proper spelling of a class of objects in any version.
fn object_class(name: &str) -> Result<&'static str, Diagnostic> {
    let is_object =
        |name: &&str| Schema::ALL.iter().filter_map(|it| it.class(name)).any(|it| it.is_a("IfcObjectDefinition"));
    match Schema::ALL.iter().find_map(|schema| schema.class(name)) {
        Some(class) if is_object(&name) => Ok(class.name),
        Some(class) => Err(Diagnostic::new(format!("{} is not a class of elements", class.name))
            .with_hint("name a class such as IfcDoor, IfcWall or IfcSpace")),
        None => {
            let known = || Schema::ALL.into_iter().flat_map(Schema::class_names).filter(is_object);
            let hint = did_you_mean(&format!("Ifc{name}"), known()).filter(|_| !name.to_lowercase().starts_with("ifc"));
            let hint = hint.or_else(|| did_you_mean(name, known()));
            Err(Diagnostic::new(format!("IFC has no class `{name}`"))
                .with_hint(hint.unwrap_or_else(|| "name a class such as IfcDoor, IfcWall or IfcSpace".into())))
        }
    }
}
