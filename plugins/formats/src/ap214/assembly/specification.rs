//! Ties each product to the features that it has, in a class that lists no others.

use std::collections::BTreeMap;

use mortise_model::{Family, ValueId, VarId, Variant};
use step_express::part21::{Id, Value};

use crate::ap214::output::{Offered, Output, UNSET, add};
use crate::product_class::words;

struct Class<'a> {
    family: &'a Family,
    id: Id,
    features: BTreeMap<VarId, BTreeMap<ValueId, Offered>>,
}

#[derive(Default)]
pub(super) struct Specifications<'a>(Vec<Class<'a>>);

impl<'a> Specifications<'a> {
    /// `design` is the version of the part that realises the variant.
    pub(super) fn write(&mut self, out: &mut Output, number: &str, variant: &'a Variant, design: Id) {
        let (class, mut associations) = (self.class(out, variant.family()), Vec::new());
        for (id, value) in class.family.variable_ids().zip(variant.assignment()) {
            let Some(value) = value.filter(|_| class.family.is_for_the_model(class.family.variable(id))) else {
                continue;
            };
            let offer = || out.feature(class.id, class.family.variable(id), value.0..value.0 + 1);
            associations.push(class.features.entry(id).or_default().entry(value).or_insert_with(offer).association);
        }
        let (name, class) = (variant.article(), class.id);
        let specification = if associations.is_empty() {
            // A specification needs at least one feature.
            add!(out, "PRODUCT_IDENTIFICATION", number, name, UNSET, class, UNSET, name, UNSET)
        } else {
            add!(
                out,
                "PRODUCT_SPECIFICATION",
                number,
                name,
                UNSET,
                class,
                UNSET,
                name,
                UNSET,
                Value::list(associations)
            )
        };
        add!(out, "CONFIGURATION_DESIGN", specification, design);
    }

    pub(super) fn finish(self, out: &mut Output) {
        for class in self.0 {
            for (id, offers) in class.features {
                let features: Vec<_> = offers.values().map(|offered| offered.feature).collect();
                out.category(class.id, class.family.variable(id), &features);
            }
        }
    }

    fn class(&mut self, out: &mut Output, family: &'a Family) -> &mut Class<'a> {
        let is_same = |known: &Class| std::ptr::eq(&**known.family, &**family) || known.family == family;
        let at = self.0.iter().position(is_same).unwrap_or_else(|| {
            // The ids of classes must be unique, also for two versions of a family.
            let id = match self.0.iter().filter(|known| known.family.name == family.name).count() {
                0 => out.class(&family.name, family),
                earlier => out.class(&format!("{} ({})", family.name, earlier + 1), family),
            };
            let remark = "only the features of the products in this file, and no rules";
            add!(out, "PROPERTY_DEFINITION", words::EXCERPT, remark, id);
            self.0.push(Class { family, id, features: BTreeMap::new() });
            self.0.len() - 1
        });
        &mut self.0[at]
    }
}
