//! Headings that look like a requirement, but cannot be used.

use mortise_model::{Performance, Role};

use super::groups::UNDER;
use super::headings::{Meaning, Vocabulary, loosely};
use super::{stray_performance, words};

/// What to do about a heading that has no meaning, if it should not be passed over. `others` are the meanings of the
/// table's columns.
pub(super) fn advice(vocabulary: &Vocabulary, heading: &str, others: &[Meaning]) -> Option<String> {
    if words::is_elsewhere(heading) || heading.len() > 200 {
        return None;
    }
    let (groups, own) = heading.rsplit_once(UNDER).unwrap_or(("", heading));
    let (stem, bracket) = words::split_bracket(own).unwrap_or((own, ""));
    let meaning = vocabulary.of_cell(stem.trim());
    let is_of_part = words::is_of_a_part(heading) || words::is_another_size(heading);
    if meaning.asks() && !is_of_part {
        if groups.is_empty() && bracket.is_empty() {
            // Its cells have shown that it is about something else.
            return None;
        }
        if groups.is_empty() {
            return Some(format!("\"{bracket}\" is no unit that Mortise knows; write one such as mm, in, dB or min"));
        }
        if !others.contains(&meaning) {
            return Some(format!("if \"{own}\" is that of the element itself, remove \"{groups}\" above it"));
        }
    }
    if !is_of_part && !meaning.asks() {
        let typed = [
            loosely(stem),
            words::essence(stem),
            loosely(stem.rsplit_once(' ').filter(|it| words::unit(it.1).is_some()).unwrap_or_default().0),
        ];
        if let Some(meant) = spellings(vocabulary).find(|name| typed.iter().any(|it| is_slip(it, &loosely(name)))) {
            return Some(format!("did you mean \"{meant}\"?"));
        }
    }
    let performance = stray_performance::in_heading(heading)?;
    let meaning = vocabulary.of_cell(performance.name);
    (meaning.asks() && !others.contains(&meaning)).then(|| format!("did you mean \"{}\"?", performance.name))
}

/// The names of all that is asked of an element.
fn spellings<'a>(vocabulary: &Vocabulary<'a>) -> impl Iterator<Item = &'a str> {
    let variables = vocabulary.families.iter().flat_map(|family| &family.variables);
    let asked = variables.filter(|it| matches!(it.role, Role::Requirement { .. } | Role::Attribute));
    let names = asked.flat_map(|it| it.title.iter().chain([&it.name]).chain(&it.aliases));
    names.map(String::as_str).chain(Performance::ALL.map(|it| it.name))
}

/// People seldom miss the first letter, and so `Weight` is no slip for `Height`.
fn is_slip(typed: &str, name: &str) -> bool {
    if typed == name || typed.chars().next() != name.chars().next() {
        return false;
    }
    let distance = strsim::damerau_levenshtein(typed, name);
    match name.chars().count() {
        0..4 => false,
        // One other letter makes another word of a short one, so only two that changed places count.
        4 => distance == 1 && strsim::hamming(typed, name) == Ok(2),
        5..9 => distance == 1,
        _ => distance <= 2,
    }
}
