//! The quantities of an element, an opening or a wall follow its size. A set may be shared, so it is copied.

use std::collections::BTreeMap;

use mortise_model::Datum;
use step_express::part21::{Id, Value};

use crate::file::entity::Entity;
use crate::file::property::{self, quantity_class};
use crate::file::units::tidy;
use crate::read::size_and_frame::{SAME, TRIM};
use crate::read::statements::metres;
use crate::write::draft::Draft;
use crate::write::product::add_property::as_type;
use crate::write::product::add_type::Sets;

/// A width and a height in metres that become others.
#[derive(Clone, Copy)]
pub(crate) struct Growth {
    pub(crate) old: [f64; 2],
    pub(crate) new: [f64; 2],
    /// What the attributes said, which an exporter's quantities repeat even where that is wrong.
    pub(crate) stated: [Option<f64>; 2],
}

impl Growth {
    pub(crate) fn is_none(&self) -> bool {
        (0..2).all(|side| {
            [Some(self.old[side]), self.stated[side]].into_iter().flatten().all(|it| (it - self.new[side]).abs() < SAME)
        })
    }

    /// The new value of a quantity of this name, in base units. `None` if it does not depend on the size.
    pub(crate) fn follow(&self, name: &str, value: f64) -> Option<f64> {
        let ([old, new], name) = ([self.old, self.new], name.to_lowercase());
        let along = |side: usize| {
            if self.stated[side].is_some_and(|stated| (stated - value).abs() < 0.002) {
                return Some(new[side]);
            }
            // Some exporters swap the two for an opening.
            let side = [side, 1 - side].into_iter().min_by_key(|side| ((value - old[*side]).abs() / 0.01) as u64)?;
            ((value - old[side]).abs() <= TRIM).then(|| value + new[side] - old[side])
        };
        match name.rsplit(' ').next()? {
            "width" => along(0),
            "height" => along(1),
            "perimeter" => Some(value + 2.0 * (new[0] + new[1] - old[0] - old[1])),
            "area" | "grossarea" | "netarea" | "volume" | "grossvolume" | "netvolume" => {
                Some(value * new[0] * new[1] / (old[0] * old[1]))
            }
            _ => None,
        }
    }
}

/// From the name and the value of a quantity to its new value, if it changes.
pub(crate) type Follow<'a> = &'a dyn Fn(&str, f64) -> Option<f64>;

/// Gives an object the quantities that are `provided`, and lets each of its others `follow`.
pub(crate) fn assign_quantities(
    draft: &mut Draft<'_>,
    (object, seed): (Id, &str),
    sets: &[Entity<'_>],
    provided: &Sets,
    follow: Option<Follow<'_>>,
) {
    let mut missing: BTreeMap<_, _> = provided.iter().map(|(set, members)| (set.as_str(), members)).collect();
    for set in sets.iter().filter(|set| set.is_a("IfcElementQuantity")) {
        let own = missing.remove(set.text("Name").unwrap_or_default());
        if own.is_none() && follow.is_none() {
            continue;
        }
        let mut wanted = own.cloned().unwrap_or_default();
        let mut members = Vec::new();
        for quantity in set.follow_all("Quantities") {
            let name = quantity.text("Name").unwrap_or_default();
            let old = property::read(&quantity, String::new(), &draft.model.units).and_then(|it| metres(&it.datum));
            let is_new = |value: &f64| old.is_none_or(|old| (value - old).abs() > 1e-7 * old.abs());
            members.push(match wanted.remove(name) {
                Some(datum) if metres(&datum).is_some_and(|value| is_new(&value)) => add_quantity(draft, name, &datum),
                Some(_) => Some(quantity.id()),
                None => {
                    let factor =
                        old.filter(|old| *old > 0.0).and_then(|old| Some(follow?(name, old).filter(is_new)? / old));
                    factor.and_then(|factor| add_scaled(draft, &quantity, factor.max(0.0))).or(Some(quantity.id()))
                }
            });
        }
        members.extend(wanted.iter().map(|(name, datum)| add_quantity(draft, name, datum)));
        let members: Vec<_> = members.into_iter().flatten().collect();
        if !members.iter().copied().eq(set.ids("Quantities")) {
            let copy = draft.copy_set(set, members);
            draft.replace_set(object, set.id(), copy);
        }
    }
    for (name, members) in missing {
        let members = members.iter().filter_map(|(name, datum)| add_quantity(draft, name, datum)).collect();
        draft.give_set(object, seed, ("IfcElementQuantity", name), members);
    }
}

fn add_quantity(draft: &mut Draft<'_>, name: &str, datum: &Datum) -> Option<Id> {
    let [class, attribute, measure] = quantity_class(datum)?;
    let value = as_type(draft.model, measure, datum)?.untyped().clone();
    // Before IFC4X3 a count is a real number.
    let is_real = draft.model.ifc.schema != crate::file::schema::Schema::IFC4X3;
    let value = value.as_real().filter(|_| is_real).map_or(value, Value::from);
    Some(draft.share(class, &[("Name", name.into()), (attribute, value)]))
}

/// A copy keeps the quantity's own unit, and loses a formula that is no longer true.
fn add_scaled(draft: &mut Draft<'_>, quantity: &Entity<'_>, factor: f64) -> Option<Id> {
    let attribute = quantity.class.attributes.iter().find(|name| name.ends_with("Value"))?;
    let mut attributes = Vec::from(["Name", "Description", "Unit"].map(|name| (name, quantity.get(name).clone())));
    attributes.push((attribute, tidy(quantity.real(attribute)? * factor).into()));
    Some(draft.share(quantity.class.name, &attributes))
}
