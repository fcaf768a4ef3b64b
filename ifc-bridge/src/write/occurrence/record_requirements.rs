//! Keeps on the element what the architect had stated and configuring takes away. `statements.rs` reads it back.
//!
//! The record does not depend on the family, so a later run with another one sees the same statements.

use std::collections::BTreeMap;
use std::fmt::Write;

use mortise_model::{Datum, is_placeholder};
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use crate::file::property::{Property, label};
use crate::file::tables::is_standard_set;
use crate::file::units::tidy;
use crate::fit::Fitting;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::size_and_frame::{
    LEFT_DEPTH, LEFT_OUTLINE, LEFT_STATED, Pair, REQUIRED, REQUIRED_DEPTH, SIZE_GUESSED, is_same,
};
use crate::read::stance::{LEAVES, OUTLINE, SIDE};
use crate::read::statements::{ACTION, HAND, MATERIALS, OPERATION, PREDEFINED_TYPE, RECORD_SET, Statements};
use crate::write::draft::{BY_PROPERTIES, Draft};
use crate::write::product::add_property::{add_set, add_single_value};
use crate::write::product::add_type::brought_properties;

/// Each entry's value and its own unit.
type Entries = BTreeMap<String, (Value<'static>, Option<Id>)>;

/// Elements with equal records share one set. The key is its text.
#[derive(Default)]
pub(crate) struct Records(FxHashMap<String, Id>);

/// What configuring has done to an element.
pub(crate) struct Outcome<'a, 'e> {
    /// `None` for one that fills a new opening.
    pub(crate) statements: Option<Statements<'a>>,
    pub(crate) fitting: Fitting<'e>,
    pub(crate) instance: Id,
    pub(crate) product: Id,
    pub(crate) has_new_body: bool,
    /// The element's own properties that went.
    pub(crate) given_up: Vec<(String, Property)>,
    /// What its size attributes now say.
    pub(crate) stated: Pair,
    /// The size of its opening as that is now, and the size that this suits.
    pub(crate) opening: Pair,
    pub(crate) suits: Pair,
}

/// A record that takes the place of an element's old ones.
pub(crate) struct NewRecord<'e> {
    element: &'e Element,
    instance: Id,
    old_sets: Vec<Id>,
    entries: Entries,
    text: String,
}

impl<'e> Outcome<'_, 'e> {
    /// `None` if the element has that record already. It only reads, so all cores can do it.
    pub(crate) fn record(&self, model: &Model) -> Option<NewRecord<'e>> {
        let entries = self.entries(model)?;
        let old = self.statements.iter().flat_map(|it| &it.sets).filter(|set| set.text("Name") == Some(RECORD_SET));
        let mut text = String::with_capacity(64 * entries.len());
        for (name, (value, unit)) in &entries {
            text.extend([name, "\0"]);
            write!(text, "{value}{}", Value::from(*unit)).expect("writing to a string");
        }
        let old_sets = old.map(|set| set.id()).collect();
        Some(NewRecord { element: self.fitting.element, instance: self.instance, old_sets, entries, text })
    }

    fn entries(&self, model: &Model) -> Option<Entries> {
        let entry = |property: &Property| (property.value.clone(), property.unit);
        let recorded = self.statements.iter().flat_map(|it| &it.record);
        let old: Entries = recorded.map(|(name, property)| (name.clone(), entry(property))).collect();
        let mut new = old.clone();
        let old_type =
            self.statements.as_ref().and_then(|it| it.product_type.as_ref()).filter(|old| old.id != self.product);
        let family = self.fitting.variant.family();
        // The office's own sets have moved to the element, where the architect edits them.
        let has_moved = |set: &str| {
            !is_standard_set(set)
                && old_type.is_some_and(|old| old.members.iter().any(|member| member.set == set))
                && brought_properties(family).all(|brought| brought.0 != set)
        };
        let detached =
            old_type.iter().flat_map(|old| old.stated.chunk_by(|a, b| a.0 == b.0)).filter(|it| !has_moved(&it[0].0));
        new.extend(detached.flatten().chain(&self.given_up).map(|(set, it)| (format!("{set}.{}", it.name), entry(it))));

        let mut put = |name: &str, value: Option<Value<'static>>| match value {
            Some(value) => new.insert(name.to_owned(), (value, None)),
            None => new.remove(name),
        };
        for (name, words) in self.facts() {
            // A placeholder would not be read back.
            put(name, words.filter(|words| !is_placeholder(words)).as_deref().map(label));
        }
        let seat = &self.fitting.element.seat;
        let if_body_stays = |length: Option<f64>| length.filter(|_| !self.has_new_body);
        let outline = [0, 1].map(|side| self.opening[side].or(if_body_stays(seat.body[side])));
        let pairs = [(REQUIRED, self.suits), (LEFT_STATED, self.stated), (LEFT_OUTLINE, outline)];
        let lengths = pairs.into_iter().flat_map(|(names, pair)| names.into_iter().zip(pair));
        for (name, length) in
            lengths.chain([(REQUIRED_DEPTH, seat.depth), (LEFT_DEPTH, if_body_stays(seat.body_depth))])
        {
            if !is_same(length, self.statements.as_ref().and_then(|it| it.recorded_length(name))) {
                let in_file = |metres: f64| tidy((metres * 1e6).round() / 1e6 / model.units.length());
                put(name, length.map(|metres| Value::typed("IFCLENGTHMEASURE", in_file(metres))));
            }
        }
        (new != old).then_some(new)
    }

    /// The entries that are words.
    fn facts(&self) -> [(&'static str, Option<String>); 9] {
        let Element { stance, seat, .. } = self.fitting.element;
        let operation = self.statements.as_ref().map(Statements::operation).unwrap_or_default();
        let lines = |read: fn(&Statements<'_>) -> Vec<String>| self.statements.as_ref().map(|it| read(it).join("\n"));
        [
            (OPERATION, operation.token.as_ref().map(Datum::to_string)),
            (HAND, stance.hand.as_ref().map(Datum::to_string)),
            (ACTION, stance.action.as_ref().map(Datum::to_string)),
            (LEAVES, stance.leaves.filter(|leaves| Some(*leaves) != operation.leaves()).map(|it| it.to_string())),
            (OUTLINE, stance.outline.as_ref().map(Datum::to_string)),
            (SIDE, self.fitting.side().word().map(str::to_owned)),
            (SIZE_GUESSED, (seat.is_guessed && self.suits == seat.size).then(|| "yes".to_owned())),
            (PREDEFINED_TYPE, lines(|it| it.predefined_type())),
            (MATERIALS, lines(|it| it.materials().unwrap_or_default())),
        ]
    }
}

impl Records {
    pub(crate) fn record_requirements(&mut self, draft: &mut Draft<'_>, record: &NewRecord<'_>) {
        let NewRecord { element, instance, old_sets, entries, text } = record;
        old_sets.iter().for_each(|old| draft.replace_set(*instance, *old, None));
        if entries.is_empty() {
            return;
        }
        let set = self.0.get(text).copied().unwrap_or_else(|| {
            let properties =
                entries.iter().map(|(name, (value, unit))| add_single_value(draft, name, value.clone(), *unit));
            let properties = properties.collect();
            *self.0.entry(text.clone()).or_insert(add_set(draft, RECORD_SET, &element.global_id, properties))
        });
        draft.relate(BY_PROPERTIES, set, *instance);
    }
}
