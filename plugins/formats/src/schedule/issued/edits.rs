//! The decision that an edited cell stands for.

use mortise_host::{Edit, Scene};
use mortise_model::{Datum, Domain, Family, Performance, ValueId, VarId};

use super::{BY_OTHERS, Field, hardware, hardware_item};
use crate::schedule::cell::is_dash;
use crate::schedule::headings::loosely;

/// `Ok(None)` if no decision can change this column. The error is why the text cannot be understood.
pub(super) fn edit(
    scene: Scene<'_>,
    element: usize,
    field: &Field,
    [old, new]: [&str; 2],
) -> Result<Option<Edit>, String> {
    let families: Vec<_> = scene.fitting[element].iter().map(|at| &scene.families[*at]).collect();
    let (mut edit, new) = (Edit { element, ..Edit::default() }, if is_dash(new) { "" } else { new });
    match field {
        Field::Status => {
            let [was, is] = [old, new].map(|text| loosely(text) == loosely(BY_OTHERS));
            edit.by_others = Some(is);
            return Ok((was != is).then_some(edit));
        }
        Field::Ironmongery => {
            let names = families.iter().flat_map(|family| hardware(family).map(|id| family.variable(id).name.clone()));
            let is_a_set = |it: &&mortise_model::Vocabulary| it.meaning(&Datum::text(new)).is_some();
            match scene.vocabularies.iter().find(is_a_set) {
                _ if new.is_empty() => edit.withdrawn.extend(names.chain([field.key()])),
                Some(sets) => {
                    edit.withdrawn.extend(names);
                    edit.values.push((sets.name.clone(), Some(Datum::text(new))));
                }
                None => edit.values = ironmongery(&families, old, new)?,
            }
        }
        _ => {
            let own: Vec<_> =
                families.iter().filter_map(|family| Some(family.variable(field.variable(family)?))).collect();
            let class = scene.elements[element].class;
            let property = if let Field::Rating(name) = field {
                Some(format!("{}.{name}", Performance::set_of(class)))
            } else {
                None
            };
            let value = Datum::text(new);
            // Whichever family is asked, its rivals are bound through what the variable reads.
            let knower = own.iter().find(|variable| variable.choose(Some(&value)).is_ok()).or(own.first());
            let Some(name) = knower.map(|variable| variable.name.clone()).or(property.clone()) else { return Ok(None) };
            edit.withdrawn.extend(own.iter().map(|variable| variable.name.clone()).chain(property));
            let value = match field {
                Field::Width | Field::Height if new.parse::<f64>().is_ok() => Datum::text(&format!("{new} mm")),
                Field::Hand if ["l", "lh"].contains(&&*loosely(new)) => Datum::text("left"),
                Field::Hand if ["r", "rh"].contains(&&*loosely(new)) => Datum::text("right"),
                _ => value,
            };
            edit.values.extend((!new.is_empty()).then_some((name, Some(value))));
        }
    }
    Ok(Some(edit))
}

/// The items that were added, and the absence of those that were taken out without a substitute.
fn ironmongery(families: &[&Family], old: &str, new: &str) -> Result<Vec<(String, Option<Datum>)>, String> {
    let items = |text: &str| Vec::from_iter(text.split([';', '\n']).map(loosely).filter(|item| !item.is_empty()));
    let (old, new) = (items(old), items(new));
    let (added, removed) = (new.iter().filter(|it| !old.contains(it)), old.iter().filter(|it| !new.contains(it)));
    let in_family = |family: &&Family| {
        let offered = offered(family);
        let find = |item: &String| {
            offered.iter().find(|(_, value, text)| loosely(text) == *item || loosely(&value.to_string()) == *item)
        };
        let mut values = added
            .clone()
            .map(|item| find(item).map(|(id, value, _)| (*id, Some(value.clone()))))
            .collect::<Option<Vec<_>>>()?;
        for (id, ..) in removed.clone().filter_map(find) {
            if values.iter().all(|(known, _)| known != id) {
                let (is_option, can_be_absent) =
                    (family.variable(*id).domain == Domain::Bool, family.variable(*id).optional);
                values.push((is_option || can_be_absent).then(|| (*id, is_option.then_some(Datum::Bool(false))))?);
            }
        }
        Some(Vec::from_iter(values.into_iter().map(|(id, value)| (family.variable(id).name.clone(), value))))
            .filter(|it| !it.is_empty())
    };
    if added.clone().chain(removed.clone()).next().is_none() {
        return Ok(Vec::new());
    }
    families.iter().find_map(in_family).ok_or_else(|| {
        let known: Vec<_> = families.iter().flat_map(|family| offered(family)).map(|(.., text)| text).collect();
        format!("list one of each part that the product needs, with semicolons between them: {}", known.join("; "))
    })
}

fn offered(family: &Family) -> Vec<(VarId, Datum, String)> {
    const MOST_VALUES: u32 = 200;
    let each = hardware(family).flat_map(|id| {
        let variable = family.variable(id);
        let values = (0..variable.domain.size().min(MOST_VALUES)).filter_map(|at| variable.domain.value(ValueId(at)));
        values.filter_map(move |value| Some((id, value.clone(), hardware_item(variable, &value)?)))
    });
    each.collect()
}
