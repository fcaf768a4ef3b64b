//! The numbers of the elements, from where the project says.

use mortise_ifc_bridge::{Building, Element};
use mortise_model::Diagnostic;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

const BY_ROOM: &str = "room";

/// Reads each mark from `key`, and returns whether any element has one there. `None` leaves the property `Mark`.
pub(crate) fn read_marks(building: &Building, elements: &mut [Element], key: Option<&str>) -> bool {
    let Some(key) = key else { return true };
    if key == BY_ROOM {
        number_by_room(building, elements);
    } else {
        elements.par_iter_mut().for_each(|element| element.mark = building.label(element, key));
    }
    elements.is_empty() || elements.iter().any(|element| element.mark.is_some())
}

/// Such as `1.02-D1`. An element without a room is numbered on its storey.
fn number_by_room(building: &Building, elements: &mut [Element]) {
    let adjoined: Vec<_> = elements.par_iter().map(|element| building.room_numbers(element)).collect();
    let (mut doors, mut counts) = (FxHashMap::<_, usize>::default(), FxHashMap::<_, usize>::default());
    for (element, rooms) in elements.iter().zip(&adjoined) {
        rooms
            .iter()
            .for_each(|room| *doors.entry(room).or_default() += usize::from(element.class.starts_with("IfcDoor")));
    }
    for (element, rooms) in elements.iter_mut().zip(&adjoined) {
        // The room with more doors is likely a corridor.
        let room = rooms.iter().min_by_key(|room| doors[room]).or(element.storey.as_ref());
        element.mark = room.map(|room| {
            let start = format!("{room}-{}", element.class.get(3..4).unwrap_or_default());
            format!("{start}{}", counts.entry(start.clone()).and_modify(|count| *count += 1).or_insert(1))
        });
    }
}

pub(crate) fn no_marks(key: &str) -> Diagnostic {
    Diagnostic::new(format!("no element has a mark in \"{key}\""))
        .with_hint("name Name, Tag, Description, a property or Set.Property, or `room` to number them by room")
        .about_options(&["mark"])
}

/// A note, if elements of one class share a mark.
pub(crate) fn repeated_marks(elements: &[Element]) -> Option<String> {
    const MOST_NAMED: usize = 5;
    let (mut seen, mut named) = (FxHashSet::default(), FxHashSet::default());
    let marks = elements.iter().filter_map(|element| Some((element.class, element.mark.as_deref()?)));
    let repeated: Vec<_> =
        marks.filter(|mark| !seen.insert(*mark) && named.insert(mark.1)).map(|(_, mark)| mark).collect();
    let rest = if repeated.len() > MOST_NAMED { ", ..." } else { "" };
    (!repeated.is_empty()).then(|| {
        format!("marks that several elements have: {}{rest}", repeated[..repeated.len().min(MOST_NAMED)].join(", "))
    })
}
