//! The words that people use in headings, whatever a family calls its variables. All are in lower case.

use mortise_model::{Unit, normalise_text};

/// Words that say no more than "of the element itself", as in `Door width` or `Size > Width`.
const OF_THE_ELEMENT: &str = "door doors doorset window windows element tür türen fenster size sizes dimension \
    dimensions dims opening structural nominal overall required requirement requirements performance general data \
    information details maße abmessungen größe rohbau rohbaumaß öffnung";

/// Parts of an element, whose size, finish or number is not the element's.
const PARTS: &str = "frame frames jamb head sill threshold vision glazing glass lite light sidelight sidelite transom \
    fanlight overpanel louver louvre grille vent kick kickplate plate undercut architrave trim casing lining zarge \
    rahmen glas verglasung lichtausschnitt oberlicht seitenteil";

/// Other things than the element.
const WALLS: &str = "wall walls partition host wand";
const PLACES: &str = "room rooms space zone compartment from to raum";

/// What is named after a performance without stating it, as in `Fire signage`.
const ACCESSORIES: &str = "sign signs signage contact sensor alarm detector";

/// Columns for people alone.
const REMARKS: &str = "note notes comment comments remark remarks bemerkung bemerkungen";

/// Sizes that differ from the element's, though all else under these words is the element's.
const OTHER_SIZES: &str = "leaf leaves panel panels slab clear rough masonry handle hardware türblatt blatt lichte";

pub(super) const WIDTH: &str = "width w wd breite b";
pub(super) const HEIGHT: &str = "height h ht hgt höhe hoehe";
pub(super) const WIDTH_BY_HEIGHT: &str =
    "size dimensions dimension dims wxh wh widthxheight widthheight größe maße abmessungen bxh breitexhöhe";
pub(super) const HEIGHT_BY_WIDTH: &str = "hxw hw heightxwidth heightwidth hxb höhexbreite";
pub(super) const HAND: &str = "hand handing handed handedness hingeside hingedside hingeposition lr lhrh leftright \
    anschlag anschlagseite anschlagrichtung dinrichtung bandseite";
/// These may also head `in` and `out`, or `north`.
pub(super) const PERHAPS_HAND: &str = "swing swingdirection orientation direction";

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|own| own == word)
}

pub(super) fn words(text: &str) -> Vec<String> {
    let text = normalise_text(text).to_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn has_any(text: &str, list: &str) -> bool {
    words(text).iter().any(|word| is_among(word, list))
}

/// The heading without its first words that only say "of the element", and without punctuation.
pub(super) fn essence(heading: &str) -> String {
    let words = words(heading);
    let start = words.iter().position(|word| !is_among(word, OF_THE_ELEMENT));
    let rest = &words[start.unwrap_or(words.len().saturating_sub(1))..];
    // As in Archicad's `W x H Size`.
    let end =
        rest.iter().rposition(|word| !is_among(word, "size required req reqd")).map_or(rest.len(), |last| last + 1);
    rest[..end].concat()
}

pub(super) fn is_of_the_element(group: &str) -> bool {
    words(group).iter().all(|word| is_among(word, OF_THE_ELEMENT))
}

pub(super) fn is_of_a_part(text: &str) -> bool {
    has_any(text, PARTS)
}

pub(super) fn is_elsewhere(text: &str) -> bool {
    is_of_another_thing(text) || has_any(text, REMARKS)
}

pub(super) fn is_of_another_thing(text: &str) -> bool {
    has_any(text, WALLS) || has_any(text, PLACES) || has_any(text, ACCESSORIES)
}

/// Whether a heading says that its ratings are not asked of the element.
pub(super) fn asks_nothing(heading: &str) -> bool {
    // A bare `Notes` is an ordinary heading, and says no such thing.
    let is_marked = matches!(&words(heading)[..], [first, _, ..] if is_among(first, "note notes"));
    is_marked || has_any(heading, WALLS) && !has_any(heading, "door doors window windows tür fenster")
}

pub(super) fn is_another_size(text: &str) -> bool {
    has_any(text, OTHER_SIZES)
}

/// A unit by its symbol or its name.
pub(super) fn unit(text: &str) -> Option<Unit> {
    let text = text.trim().trim_matches(['(', ')', '[', ']']);
    let text = text.strip_prefix("in ").unwrap_or(text);
    let symbol = match text.to_lowercase().trim_end_matches('.') {
        "" => return None,
        "hr" | "hrs" | "hour" | "hours" | "std" | "stunden" => "h",
        "mins" | "minute" | "minutes" | "minuten" => "min",
        "inches" | "\"" => "in",
        "feet" | "ft-in" | "ft/in" | "ft in" => "ft",
        "millimetres" | "millimeters" => "mm",
        "metres" | "meters" => "m",
        _ => text,
    };
    Unit::parse_in_any_case(symbol)
}

/// What stands before a closing bracket's opening, and what stands inside.
pub(super) fn split_bracket(heading: &str) -> Option<(&str, &str)> {
    let brackets = [('[', ']'), ('(', ')')];
    brackets.into_iter().find_map(|(open, close)| heading.strip_suffix(close)?.split_once(open))
}
