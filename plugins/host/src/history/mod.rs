//! What a run remembers for the next one.

pub(crate) mod choices;
mod file;
pub(crate) mod type_marks;

use mortise_ifc_bridge::{Building, EarlierProduct, Element};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use self::type_marks::TypeMarks;

/// The elements of a run with their products, and every type mark that has been given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct History {
    pub(crate) type_marks: TypeMarks,
    pub(crate) elements: Vec<Entry>,
}

/// One element as it was.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) global_id: String,
    /// The GlobalId that it had at first, if exports have changed that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) first_id: Option<String>,
    pub(crate) class: String,
    pub(crate) mark: Option<String>,
    pub(crate) name: Option<String>,
    pub(crate) storey: Option<String>,
    pub(crate) product: Option<PastProduct>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PastProduct {
    pub(crate) family: String,
    pub(crate) article: String,
    pub(crate) fingerprint: String,
    /// In hundredths, with the currency. A model has no prices.
    pub(crate) price: Option<(i128, String)>,
    /// Those of the variables that are not absent.
    pub(crate) values: std::collections::BTreeMap<String, String>,
}

impl From<&EarlierProduct> for PastProduct {
    fn from(earlier: &EarlierProduct) -> Self {
        Self {
            family: earlier.family.clone(),
            article: earlier.article.clone(),
            fingerprint: earlier.fingerprint.clone(),
            price: None,
            values: earlier.values.iter().filter_map(|(name, value)| Some((name.clone(), value.clone()?))).collect(),
        }
    }
}

impl Entry {
    pub(crate) fn new(element: &Element, first_id: Option<String>, product: Option<PastProduct>) -> Self {
        let Element { global_id, class, mark, name, storey, .. } = element;
        Self {
            global_id: global_id.clone(),
            first_id,
            class: (*class).to_owned(),
            mark: mark.clone(),
            name: name.clone(),
            storey: storey.clone(),
            product,
        }
    }

    /// Those of the elements of a configured model.
    pub(crate) fn all_in(building: &Building, elements: &[Element]) -> Vec<Self> {
        let recorded = choices::read(&building.ledger());
        let each = elements.iter().filter(|element| !element.is_new()).map(|element| {
            let first_id = recorded.get(&element.global_id).and_then(|it| it.first_id.clone());
            Self::new(element, first_id, building.earlier_product(element).as_deref().map(PastProduct::from))
        });
        each.collect()
    }

    pub(crate) fn identity(&self) -> &str {
        self.first_id.as_ref().unwrap_or(&self.global_id)
    }
}

/// A door is one whether or not an exporter calls it a standard case.
pub(crate) fn kind_of(class: &str) -> &str {
    class.strip_suffix("StandardCase").unwrap_or(class)
}

/// For each element, the position of its entry: by GlobalId, or else by a mark that one element and one entry have.
pub(crate) fn pair(entries: &[Entry], elements: &[Element]) -> Vec<Option<usize>> {
    let mut by_id = FxHashMap::<_, Vec<_>>::default();
    entries.iter().enumerate().rev().for_each(|(at, entry)| by_id.entry(&entry.global_id).or_default().push(at));
    let mut paired: Vec<_> = elements.iter().map(|element| by_id.get_mut(&element.global_id)?.pop()).collect();
    let mut by_mark = FxHashMap::<_, [Vec<usize>; 2]>::default();
    for at in by_id.into_values().flatten() {
        entries[at]
            .mark
            .iter()
            .for_each(|mark| by_mark.entry((kind_of(&entries[at].class), mark)).or_default()[0].push(at));
    }
    for (at, element) in elements.iter().enumerate().filter(|(at, _)| paired[*at].is_none()) {
        element.mark.iter().for_each(|mark| by_mark.entry((kind_of(element.class), mark)).or_default()[1].push(at));
    }
    for [entries, elements] in by_mark.into_values() {
        if let (&[entry], &[element]) = (&entries[..], &elements[..]) {
            paired[element] = Some(entry);
        }
    }
    paired
}
