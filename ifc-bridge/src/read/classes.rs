//! Classes as users name them. IFC2X3 has only general occurrences for many things, and tells them apart by type:
//! its valve is an `IfcFlowController` with an `IfcValveType`.

use mortise_model::{Selector, did_you_mean};
use step_express::Diagnostic;
use step_express::part21::{Id, Instance};

use crate::file::schema::{Class, Schema};
use crate::read::element::Element;
use crate::read::model::Model;

/// The proper spelling of a class of objects in any version.
pub(crate) fn object_class(name: &str) -> Result<&'static str, Diagnostic> {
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

pub(crate) fn check_selector(selector: &Selector) -> Result<(), Diagnostic> {
    selector.classes().into_iter().try_for_each(|class| object_class(class).map(drop))
}

/// The proper spelling of a class of which an element can be made.
pub(crate) fn inserted_class(name: &str) -> Result<&'static str, Diagnostic> {
    let name = object_class(name)?;
    let is_fit = Schema::ALL.iter().filter_map(|it| it.class(name)).any(|it| it.is_physical() && !it.is_abstract);
    let hint = "name a physical element, such as IfcSpaceHeater or IfcLightFixture";
    is_fit.then_some(name).ok_or_else(|| Diagnostic::new(format!("an {name} cannot be inserted")).with_hint(hint))
}

/// The type that stands for a class which the version lacks.
pub(crate) fn stand_in_type(schema: Schema, class: &str) -> Option<Class> {
    schema.class(class).is_none().then(|| schema.class(&format!("{class}Type"))).flatten()
}

/// The class of a new element in this version.
pub(crate) fn occurrence_class(schema: Schema, class: &str) -> Class {
    let general = stand_in_type(schema, class).map(|it| it.lineage).unwrap_or_default();
    let names = [class].into_iter().chain(general.iter().map(|name| name.trim_end_matches("Type")));
    let mut classes = names.chain(["IfcBuildingElementProxy"]).filter_map(|name| schema.class(name));
    classes.find(|class| class.is_physical() && !class.is_abstract).unwrap_or_default()
}

impl Model {
    /// The objects of a properly spelt class and its subtypes.
    pub(crate) fn occurrences(&self, class: &str) -> Vec<Instance<'_>> {
        match stand_in_type(self.ifc.schema, class) {
            Some(_) => self.ifc.instances("IfcElement").into_iter().filter(|it| self.is_a(it.id(), class)).collect(),
            None => self.ifc.instances(class),
        }
    }

    /// `class` is in any letter case.
    pub(crate) fn is_a(&self, object: Id, class: &str) -> bool {
        let lineage = |id| self.ifc.file.get(id).map_or(&[][..], |instance| &self.ifc.class(instance).lineage);
        let is_typed_so = || {
            let mut names = self.relations.types.first(object).into_iter().flat_map(lineage);
            names.any(|name| name.strip_suffix("Type").is_some_and(|stem| stem.eq_ignore_ascii_case(class)))
                && !self.ifc.schema.has_class(class)
        };
        lineage(object).iter().any(|name| name.eq_ignore_ascii_case(class)) || is_typed_so()
    }

    /// The same for an element that may not be written yet.
    pub(crate) fn is_of_class(&self, element: &Element, class: &str) -> bool {
        if element.site.is_none() && !element.is_new() {
            return self.is_a(element.id, class);
        }
        let lineage = self.ifc.schema.class(element.class).unwrap_or_default().lineage;
        lineage.iter().chain(element.site.as_ref().map(|site| &site.class)).any(|name| name.eq_ignore_ascii_case(class))
    }
}
