//! Keeps on the element what the architect had stated and configuring takes away. `statements.rs` reads it back.
//!
//! The record does not depend on the family, so a later run with another one sees the same statements.

use std::collections::BTreeMap;
use std::fmt::Write;

use mortise_model::Datum;
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use super::add_property::{add_set, add_single_value};
use super::draft::{BY_PROPERTIES, Draft};
use super::uncover_properties::replace_sets;
use crate::file::property::{Property, label};
use crate::file::units::tidy;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::size_and_frame::{LEFT_DEPTH, LEFT_OUTLINE, LEFT_STATED, Pair, REQUIRED, REQUIRED_DEPTH, is_same};
use crate::read::statements::{HAND, MATERIALS, OPERATION, PREDEFINED_TYPE, RECORD_SET, Statements};

/// Each entry's value and its own unit.
type Entries = BTreeMap<String, (Value<'static>, Option<Id>)>;

/// Elements with equal records share one set. The key is its text.
#[derive(Default)]
pub(super) struct Records(FxHashMap<String, Id>);

/// What configuring has done to an element.
pub(super) struct Outcome<'a, 'e> {
    pub(super) statements: Statements<'a>,
    pub(super) element: &'e Element,
    pub(super) product: Id,
    pub(super) has_new_body: bool,
    /// The element's own properties that went.
    pub(super) given_up: Vec<(String, Property)>,
    /// What its size attributes now say.
    pub(super) stated: Pair,
}

/// A record that takes the place of an element's old ones.
pub(super) struct NewRecord<'e> {
    element: &'e Element,
    old_sets: Vec<(Id, Option<Id>)>,
    entries: Entries,
    text: String,
}

impl<'e> Outcome<'_, 'e> {
    /// `None` if the element has that record already. It only reads, so all cores can do it.
    pub(super) fn record(&self, model: &Model) -> Option<NewRecord<'e>> {
        let entries = self.entries(model)?;
        let old = self.statements.sets.iter().filter(|set| set.text("Name") == Some(RECORD_SET));
        let mut text = String::with_capacity(64 * entries.len());
        for (name, (value, unit)) in &entries {
            text.extend([name, "\0"]);
            write!(text, "{value}{}", Value::from(*unit)).expect("writing to a string");
        }
        Some(NewRecord { element: self.element, old_sets: old.map(|set| (set.id(), None)).collect(), entries, text })
    }

    fn entries(&self, model: &Model) -> Option<Entries> {
        let Self { statements, element, product, has_new_body, given_up, stated } = self;
        let entry = |property: &Property| (property.value.clone(), property.unit);
        let old: Entries = statements.record.iter().map(|(name, property)| (name.clone(), entry(property))).collect();
        let mut new = old.clone();
        let detached = statements.product_type.iter().filter(|old| old.id != *product).flat_map(|old| &old.stated);
        new.extend(
            detached.chain(given_up).map(|(set, property)| (format!("{set}.{}", property.name), entry(property))),
        );

        let mut put = |name: &str, value: Option<Value<'static>>| match value {
            Some(value) => new.insert(name.to_owned(), (value, None)),
            None => new.remove(name),
        };
        let operation = statements.operation();
        for (name, fact) in [(OPERATION, operation.token), (HAND, operation.hand)] {
            put(name, fact.as_ref().map(Datum::to_string).as_deref().map(label));
        }
        for (name, lines) in
            [(PREDEFINED_TYPE, statements.predefined_type()), (MATERIALS, statements.materials().unwrap_or_default())]
        {
            put(name, lines.first().map(|_| label(&lines.join("\n"))));
        }
        let seat = &element.seat;
        let if_body_stays = |length: Option<f64>| length.filter(|_| !has_new_body);
        let outline = [0, 1].map(|side| seat.opening[side].or(if_body_stays(seat.body[side])));
        let pairs = [(REQUIRED, seat.size), (LEFT_STATED, *stated), (LEFT_OUTLINE, outline)];
        let lengths = pairs.into_iter().flat_map(|(names, pair)| names.into_iter().zip(pair));
        for (name, length) in
            lengths.chain([(REQUIRED_DEPTH, seat.depth), (LEFT_DEPTH, if_body_stays(seat.body_depth))])
        {
            if !is_same(length, statements.recorded_length(name)) {
                put(
                    name,
                    length.map(|metres| {
                        Value::typed("IFCLENGTHMEASURE", tidy((metres * 1e6).round() / 1e6 / model.units.length()))
                    }),
                );
            }
        }
        (new != old).then_some(new)
    }
}

impl Records {
    pub(super) fn record_requirements(&mut self, draft: &mut Draft<'_>, record: &NewRecord<'_>) {
        let NewRecord { element, old_sets, entries, text } = record;
        replace_sets(draft, element.id, old_sets);
        if entries.is_empty() {
            return;
        }
        let set = self.0.get(text).copied().unwrap_or_else(|| {
            let properties =
                entries.iter().map(|(name, (value, unit))| add_single_value(draft, name, value.clone(), *unit));
            let properties = properties.collect();
            *self.0.entry(text.clone()).or_insert(add_set(draft, RECORD_SET, &element.global_id, properties))
        });
        draft.relate(BY_PROPERTIES, set, element.id);
    }
}
