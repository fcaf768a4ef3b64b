//! The instances of an IFC file, with their attributes by name.

use rayon::prelude::*;
use step_express::Diagnostic;
use step_express::part21::{File, Id, Instance, Record, Value};

use crate::file::flaws::{Flaw, Flaws};
use crate::file::schema::{Class, Schema};

/// A Part 21 file and its version of IFC.
#[derive(Debug)]
pub(crate) struct Ifc {
    pub(crate) file: File,
    pub(crate) schema: Schema,
    /// Whether the header declares the Reference View, which has few kinds of geometry, and openings that cut nothing.
    pub(crate) is_reference_view: bool,
    /// For each of the file's type names.
    classes: Vec<Class>,
    pub(crate) flaws: Flaws,
}

impl Ifc {
    pub(crate) fn read(bytes: Vec<u8>, file_name: &str) -> Result<Self, Diagnostic> {
        Schema::refuse_other_formats(&bytes).map_err(|fault| fault.in_file(file_name))?;
        let file = File::read(bytes, file_name)?;
        let schema = Schema::named(&file.schemas()?).map_err(|fault| fault.in_file(file_name))?;
        let classes = file.type_names().iter().map(|name| schema.class(name).unwrap_or_default()).collect();
        let description = file.header("FILE_DESCRIPTION").ok().flatten().map(|it| it.get(0).to_string().to_lowercase());
        let is_reference_view =
            schema != Schema::IFC2X3 && description.is_some_and(|it| it.replace(' ', "").contains("referenceview"));
        Ok(Self { file, schema, is_reference_view, classes, flaws: Flaws::default() })
    }

    /// Fails if an instance that was needed so far is malformed, or is past a limit.
    pub(crate) fn check(&self) -> Result<(), Diagnostic> {
        let fatal = self.flaws.all().into_iter().find(|(flaw, _)| flaw.is_fatal());
        let Some((flaw, instance)) = fatal.and_then(|(flaw, id)| Some((flaw, self.file.get(id)?))) else {
            return Ok(());
        };
        instance.record()?;
        Err(instance.fault(format!("{} {}", instance.id(), flaw.words())))
    }

    pub(crate) fn class(&self, instance: Instance<'_>) -> &Class {
        &self.classes[instance.type_position()]
    }

    pub(crate) fn is_a(&self, id: Id, class: &str) -> bool {
        self.file.get(id).is_some_and(|instance| self.class(instance).is_a(class))
    }

    /// The instances of a class and its subtypes, in the order of their names.
    pub(crate) fn instances(&self, class: &str) -> Vec<Instance<'_>> {
        let names = self.classes.iter().filter(|known| known.is_a(class)).map(|known| known.name);
        let mut found: Vec<_> = names.flat_map(|name| self.file.of_type(name)).collect();
        found.sort_by_key(|instance| instance.position());
        found
    }

    /// The instances that have a GlobalId.
    pub(crate) fn rooted(&self) -> impl ParallelIterator<Item = Instance<'_>> {
        let is_rooted: Vec<_> =
            self.classes.iter().map(|class| class.attributes.first() == Some(&"GlobalId")).collect();
        let all = (0..self.file.instances().len()).into_par_iter().filter_map(|position| self.file.at(position));
        all.filter(move |instance| is_rooted[instance.type_position()])
    }

    pub(crate) fn all(&self, class: &str) -> impl Iterator<Item = Entity<'_>> + use<'_> {
        self.instances(class).into_iter().filter_map(|instance| self.decode(instance))
    }

    pub(crate) fn get(&self, id: Id) -> Option<Entity<'_>> {
        self.decode(self.file.get(id)?)
    }

    pub(crate) fn decode<'a>(&'a self, instance: Instance<'a>) -> Option<Entity<'a>> {
        let record = instance.try_record();
        if record.is_none() && !instance.type_name().is_empty() {
            self.flaws.add(Flaw::Malformed, instance.id());
        }
        Some(Entity { ifc: self, instance, class: self.class(instance), record: record? })
    }
}

/// A decoded instance. An attribute that its class does not have reads as unset, which evens out the versions.
#[derive(Clone)]
pub(crate) struct Entity<'a> {
    pub(crate) ifc: &'a Ifc,
    pub(crate) instance: Instance<'a>,
    pub(crate) class: &'a Class,
    pub(crate) record: Record<'a>,
}

impl<'a> Entity<'a> {
    pub(crate) fn id(&self) -> Id {
        self.instance.id()
    }

    pub(crate) fn is_a(&self, class: &str) -> bool {
        self.class.is_a(class)
    }

    pub(crate) fn get(&self, attribute: &str) -> &Value<'a> {
        self.record.get(self.class.position(attribute).unwrap_or(usize::MAX))
    }

    pub(crate) fn text(&self, attribute: &str) -> Option<&str> {
        self.get(attribute).as_text().filter(|text| !text.is_empty())
    }

    /// Whether a text or an enumeration is one of `words`, in any letter case.
    pub(crate) fn says(&self, attribute: &str, words: &[&str]) -> bool {
        let said = self.text(attribute).or_else(|| self.get(attribute).as_enumeration());
        said.is_some_and(|said| words.iter().any(|word| word.eq_ignore_ascii_case(said)))
    }

    pub(crate) fn real(&self, attribute: &str) -> Option<f64> {
        self.get(attribute).as_real()
    }

    /// What an attribute refers to, be it one instance or a list.
    pub(crate) fn ids(&self, attribute: &str) -> impl Iterator<Item = Id> + use<'_, 'a> {
        self.get(attribute).items().iter().filter_map(Value::as_reference)
    }

    pub(crate) fn follow(&self, attribute: &str) -> Option<Self> {
        self.ifc.decode(self.target(self.get(attribute).as_reference()?)?)
    }

    pub(crate) fn follow_all(&self, attribute: &str) -> impl Iterator<Item = Self> + use<'_, 'a> {
        self.ids(attribute).filter_map(|id| self.ifc.decode(self.target(id)?))
    }

    /// An instance that it refers to.
    pub(crate) fn target(&self, id: Id) -> Option<Instance<'a>> {
        let target = self.ifc.file.get(id);
        if target.is_none() {
            self.flawed(Flaw::Dangling);
        }
        target
    }

    pub(crate) fn flawed(&self, flaw: Flaw) {
        self.ifc.flaws.add(flaw, self.id());
    }
}
