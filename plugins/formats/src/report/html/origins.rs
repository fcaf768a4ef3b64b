//! Each value of a product, with where it came from.

use mortise_host::{Basis, Outcome};
use mortise_model::{Datum, Domain};
use rustc_hash::FxHashMap;

use crate::markup::escaped;
use crate::report::content::{Value, conditions, values};
use crate::table::in_words;

/// The origins of values that nothing asked for, and what the page calls them.
const UNASKED: [(Basis, &str); 3] =
    [(Basis::Chosen, "Chosen"), (Basis::Earlier, "Kept from the earlier run"), (Basis::Default, "By default")];

/// The elements with the same text, in the order of the first of each.
pub(super) fn grouped<'a>(
    outcomes: impl Iterator<Item = &'a Outcome>,
    text: fn(&Outcome) -> String,
) -> Vec<(String, Vec<&'a Outcome>)> {
    let mut groups = FxHashMap::<String, (usize, Vec<_>)>::default();
    for (position, outcome) in outcomes.enumerate() {
        groups.entry(text(outcome)).or_insert((position, Vec::new())).1.push(outcome);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, (position, _))| *position);
    groups.into_iter().map(|(text, (_, outcomes))| (text, outcomes)).collect()
}

/// Each value of the product, with where it came from.
pub(super) fn provenance(outcome: &Outcome) -> String {
    let values = values(outcome);
    let name = |value: &Value| escaped(value.variable.title.as_ref().unwrap_or(&value.variable.name));
    let asked = values.iter().filter(|value| value.basis == Some(Basis::Asked));
    let asked = asked.map(|value| (name(value), worded(value), value.origin.as_str()));
    let asked = asked.chain(conditions(outcome).map(|(text, origin)| ("Required".to_owned(), escaped(text), origin)));
    let asked: String = asked
        .map(|(name, value, origin)| format!("<span>{name}</span><b>{value}</b><small>{}</small>", escaped(origin)))
        .collect();
    let others = UNASKED.map(|(basis, caption)| {
        let own = values.iter().filter(|value| value.basis == Some(basis) && value.datum.is_some());
        let own: Vec<_> = own.map(|value| format!("{} {}", name(value), worded(value))).collect();
        if own.is_empty() {
            String::new()
        } else {
            format!(r#"<p class="quiet"><b>{caption}:</b> {}</p>"#, own.join(" · "))
        }
    });
    format!(r#"<div class="asked">{asked}</div>{}{}"#, others.concat(), remarks(outcome))
}

fn worded(value: &Value<'_>) -> String {
    let title = match (&value.variable.domain, &value.datum) {
        (Domain::Symbols { symbols, .. }, Some(Datum::Text(name))) => {
            symbols.iter().find(|symbol| symbol.name == *name).and_then(|symbol| symbol.title.as_ref())
        }
        _ => None,
    };
    let words = value.datum.as_ref().map_or("none".to_owned(), in_words);
    escaped(&title.map_or(words.clone(), |title| format!("{words} ({title})")))
}

pub(super) fn remarks(outcome: &Outcome) -> String {
    let clashes = outcome.clashes.iter().map(|clash| format!(r#"<p class="clash">Clash: {}</p>"#, escaped(clash)));
    clashes
        .chain(outcome.notes.iter().map(|note| format!(r#"<p class="quiet"><b>Note:</b> {}</p>"#, escaped(note))))
        .collect()
}
