//! A new AP214 file, and the product classes that both families and assemblies have.

use std::ops::Range;

use mortise_model::{Family, Variable};
use rustc_hash::FxHashMap;
use step_express::part21::{Builder, Header, Id, Record, Value};

use crate::product_class::words;

pub(super) const UNSET: Value<'static> = Value::Unset;

/// Adds an instance, with each parameter converted to a [`Value`].
macro_rules! add {
    ($out:expr, $entity:expr $(, $value:expr)* $(,)?) => {{
        let record = step_express::part21::Record::new($entity, [$(step_express::part21::Value::from($value)),*]);
        $out.builder.add(&record)
    }};
}
pub(super) use add;

pub(super) struct Output {
    pub(super) builder: Builder,
    pub(super) application: Id,
    shared: FxHashMap<String, Id>,
}

/// A feature, and the association by which a class offers it.
#[derive(Clone, Copy)]
pub(super) struct Offered {
    pub(super) feature: Id,
    pub(super) association: Id,
}

impl Output {
    pub(super) fn new(name: &str, description: &str) -> Self {
        let mut header = Header::new("AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }");
        (header.name, header.description, header.system) = (name, description, "Mortise");
        let mut builder = Builder::new(&header);
        let purpose = "core data for automotive mechanical design processes";
        let application = builder.add(&Record::new("APPLICATION_CONTEXT", [purpose.into()]));
        let mut out = Self { builder, application, shared: FxHashMap::default() };
        // CAD systems look for the first name, and a rule of the schema demands the second.
        for protocol in ["automotive_design", "AUTOMOTIVE_DESIGN_LF"] {
            add!(out, "APPLICATION_PROTOCOL_DEFINITION", "international standard", protocol, 2010, application);
        }
        out
    }

    /// The one instance with this record. It is written on first use, because the schema forbids unused roles.
    pub(super) fn shared<'a>(&mut self, entity: &'a str, values: impl Into<Vec<Value<'a>>>) -> Id {
        let record = Record::new(entity, values);
        *self.shared.entry(record.to_string()).or_insert_with(|| self.builder.add(&record))
    }

    /// As [`Output::shared`], for an instance of several entities.
    pub(super) fn shared_complex(&mut self, records: &[Record<'_>]) -> Id {
        let text = records.iter().map(Record::to_string).collect();
        *self.shared.entry(text).or_insert_with(|| self.builder.add_complex(records))
    }

    pub(super) fn class(&mut self, id: &str, family: &Family) -> Id {
        let context = self.shared("PRODUCT_CONCEPT_CONTEXT", ["".into(), self.application.into(), "".into()]);
        let title = family.title.as_deref().unwrap_or(&family.name);
        let class = add!(self, "PRODUCT_CLASS", id, title, UNSET, context, title, UNSET);
        if let Some(version) = family.version.as_deref() {
            let role = self.shared("IDENTIFICATION_ROLE", [words::VERSION.into(), UNSET]);
            add!(self, "APPLIED_IDENTIFICATION_ASSIGNMENT", version, role, Value::list([class]));
        }
        if let Some(manufacturer) = &family.manufacturer {
            self.assign_owner(manufacturer, &[class]);
        }
        class
    }

    pub(super) fn assign_owner(&mut self, owner: &str, items: &[Id]) {
        let organization = self.shared("ORGANIZATION", [UNSET, owner.into(), UNSET]);
        let role = self.shared("ORGANIZATION_ROLE", [words::ID_OWNER.into()]);
        add!(self, "APPLIED_ORGANIZATION_ASSIGNMENT", organization, role, Value::list(items.iter().copied()));
    }

    /// A feature for one value of a variable, or for a run of evenly spaced numbers.
    pub(super) fn feature(&mut self, class: Id, variable: &Variable, values: Range<u32>) -> Offered {
        let (id, name) = words::feature_id_and_name(variable, values);
        let feature = add!(self, "PRODUCT_CONCEPT_FEATURE", id, name, UNSET);
        let association = add!(self, "PRODUCT_CONCEPT_FEATURE_ASSOCIATION", "option", UNSET, class, feature);
        Offered { feature, association }
    }

    pub(super) fn category(&mut self, class: Id, variable: &Variable, features: &[Id]) -> Id {
        let title = variable.title.as_deref().unwrap_or(&variable.name);
        let description = words::category_description(&variable.domain);
        let category = add!(self, "EXCLUSIVE_PRODUCT_CONCEPT_FEATURE_CATEGORY", title, description);
        add!(self, "ID_ATTRIBUTE", &*variable.name, category);
        let members = add!(self, "APPLIED_GROUP_ASSIGNMENT", category, Value::list(features.iter().copied()));
        self.give_role(members, words::MEMBER);
        let usage = add!(self, "PRODUCT_CONCEPT_FEATURE_CATEGORY_USAGE", category, Value::list([class]));
        self.give_role(usage, if variable.optional { words::OPTIONAL } else { words::MANDATORY });
        category
    }

    fn give_role(&mut self, item: Id, role: &str) {
        let role = self.shared("OBJECT_ROLE", [role.into(), UNSET]);
        add!(self, "ROLE_ASSOCIATION", role, item);
    }
}
