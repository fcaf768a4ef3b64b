//! What the user has chosen for an element, as a configured model keeps it for a fresh export.

use std::collections::BTreeMap;

use mortise_ifc_bridge::{Ledger, NewOpening};
use mortise_model::{Datum, Quantity};
use serde::{Deserialize, Serialize};

const IN_LEDGER: &str = "element ";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Choices {
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) values: BTreeMap<String, Chosen>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) family: Option<String>,
    /// If it is left as it is: whether that is because others supply it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) by_others: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reverse: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) resize_opening: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) insert: Option<Insertion>,
    /// The element's first GlobalId, if exports have changed that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) first_id: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Chosen {
    /// `None` for absent.
    pub(crate) value: Option<String>,
    /// What the model stated at the time, which shows whether a later one states something new.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) over: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Insertion {
    class: String,
    into: String,
    at: String,
    sill: Option<String>,
    mark: Option<String>,
}

impl Insertion {
    pub(crate) fn of(opening: &NewOpening) -> Self {
        let words = |length: &Quantity| Datum::Number(length.clone()).to_exact();
        let NewOpening { class, wall, at, sill, mark, .. } = opening;
        Self {
            class: class.clone(),
            into: wall.clone(),
            at: words(at),
            sill: sill.as_ref().map(words),
            mark: mark.clone(),
        }
    }

    pub(crate) fn opening(&self) -> Option<NewOpening> {
        let mut opening = NewOpening::new(&self.class, &self.into, NewOpening::length(&self.at)?);
        opening.sill = self.sill.as_deref().and_then(NewOpening::length);
        opening.mark.clone_from(&self.mark);
        Some(opening)
    }
}

/// By GlobalId.
pub(crate) fn read(ledger: &Ledger) -> BTreeMap<String, Choices> {
    entries(ledger).filter_map(|(id, choices)| Some((id.to_owned(), choices?))).collect()
}

/// The GlobalIds of the entries that somebody has edited into nonsense.
pub(crate) fn damaged(ledger: &Ledger) -> impl Iterator<Item = &str> {
    entries(ledger).filter(|(_, choices)| choices.is_none()).map(|(id, _)| id)
}

fn entries(ledger: &Ledger) -> impl Iterator<Item = (&str, Option<Choices>)> {
    ledger.iter().filter_map(|(name, text)| Some((name.strip_prefix(IN_LEDGER)?, serde_json::from_str(text).ok())))
}

pub(crate) fn as_ledger(all: BTreeMap<String, Choices>) -> Ledger {
    let any = all.into_iter().filter(|(_, choices)| *choices != Choices::default());
    any.filter_map(|(id, choices)| Some((format!("{IN_LEDGER}{id}"), serde_json::to_string(&choices).ok()?))).collect()
}
