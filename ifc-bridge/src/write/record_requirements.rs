//! Keeps on the element what the architect had stated and configuring takes away. `statements.rs` reads it back.
//!
//! The record does not depend on the family, so a later run with another one sees the same statements.

use std::collections::BTreeMap;
use std::fmt::Write;

use mortise_model::Datum;
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use super::add_property::{add_set, add_single_value};
use super::add_type::Product;
use super::draft::{BY_PROPERTIES, Draft};
use super::uncover_properties::replace_sets;
use crate::element::Element;
use crate::property::{Property, label};
use crate::seat::{LEFT_DEPTH, LEFT_OUTLINE, LEFT_STATED, Pair, REQUIRED, REQUIRED_DEPTH, is_same};
use crate::statements::{HAND, MATERIALS, OPERATION, PREDEFINED_TYPE, RECORD_SET, Statements};

/// Each entry's value and its own unit.
type Entries = BTreeMap<String, (Value<'static>, Option<Id>)>;

/// Elements with equal records share one set. The key is its text.
#[derive(Default)]
pub(super) struct Records(FxHashMap<String, Id>);

impl Records {
    /// `given_up` are the element's own properties that went, and `stated` is what its size attributes now say.
    pub(super) fn record_requirements(
        &mut self,
        draft: &mut Draft<'_>,
        statements: &Statements<'_>,
        element: &Element,
        product: &Product,
        given_up: Vec<(String, Property)>,
        stated: Pair,
    ) {
        let entry = |property: &Property| (property.value.clone(), property.unit);
        let old: Entries = statements.record.iter().map(|(name, property)| (name.clone(), entry(property))).collect();
        let mut new = old.clone();
        let detached = statements.product_type.iter().filter(|old| old.id != product.id).flat_map(|old| &old.stated);
        new.extend(
            detached.chain(&given_up).map(|(set, property)| (format!("{set}.{}", property.name), entry(property))),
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
        let if_body_stays = |length: Option<f64>| length.filter(|_| product.map.is_none());
        let outline = [0, 1].map(|side| seat.opening[side].or(if_body_stays(seat.body[side])));
        let pairs = [(REQUIRED, seat.size), (LEFT_STATED, stated), (LEFT_OUTLINE, outline)];
        let lengths = pairs.into_iter().flat_map(|(names, pair)| names.into_iter().zip(pair));
        for (name, length) in
            lengths.chain([(REQUIRED_DEPTH, seat.depth), (LEFT_DEPTH, if_body_stays(seat.body_depth))])
        {
            if !is_same(length, statements.recorded_length(name)) {
                put(
                    name,
                    length.map(|metres| Value::typed("IFCLENGTHMEASURE", draft.length((metres * 1e6).round() / 1e6))),
                );
            }
        }
        if new != old {
            self.replace(draft, statements, new);
        }
    }

    fn replace(&mut self, draft: &mut Draft<'_>, statements: &Statements<'_>, entries: Entries) {
        let (element, old) = (statements.entity.id(), statements.sets.iter());
        let old: Vec<_> = old.filter(|set| set.text("Name") == Some(RECORD_SET)).map(|set| (set.id(), None)).collect();
        replace_sets(draft, element, &old);
        if !entries.is_empty() {
            let mut key = String::with_capacity(64 * entries.len());
            for (name, (value, unit)) in &entries {
                key.extend([name, "\0"]);
                write!(key, "{value}{}", Value::from(*unit)).expect("writing to a string");
            }
            let set = *self.0.entry(key).or_insert_with(|| {
                let add = |(name, (value, unit)): (String, _)| add_single_value(draft, &name, value, unit);
                let properties = entries.into_iter().map(add).collect();
                add_set(draft, RECORD_SET, statements.entity.text("GlobalId").unwrap_or_default(), properties)
            });
            draft.relate(BY_PROPERTIES, set, element);
        }
    }
}
