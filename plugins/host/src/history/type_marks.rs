//! The marks of types, such as `DT03`. Each stands for one variant for ever.

use std::collections::BTreeMap;

use mortise_ifc_bridge::{Building, Ledger};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::kind_of;

const IN_LEDGER: &str = "type ";

/// Each mark with the fingerprint of its variant, whether or not that is still in use.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "BTreeMap<String, String>", into = "BTreeMap<String, String>")]
pub(crate) struct TypeMarks {
    variants: BTreeMap<String, String>,
    marks: FxHashMap<String, String>,
}

impl From<BTreeMap<String, String>> for TypeMarks {
    fn from(variants: BTreeMap<String, String>) -> Self {
        let mut marks = Self::default();
        variants.iter().for_each(|(mark, fingerprint)| marks.add(mark, fingerprint));
        marks
    }
}

impl From<TypeMarks> for BTreeMap<String, String> {
    fn from(marks: TypeMarks) -> Self {
        marks.variants
    }
}

impl TypeMarks {
    /// The types go before the ledger, since the architect may have given one another mark.
    pub(crate) fn of_model(building: &Building) -> Self {
        let mut marks = Self::default();
        for product in building.earlier_products() {
            product.type_mark.iter().for_each(|mark| marks.add(mark, &product.fingerprint));
        }
        marks.add_all(&Self::of_ledger(&building.ledger()));
        marks
    }

    pub(crate) fn of_ledger(ledger: &Ledger) -> Self {
        let each = ledger.iter().filter_map(|(name, it)| Some((name.strip_prefix(IN_LEDGER)?.to_owned(), it.clone())));
        each.collect::<BTreeMap<_, _>>().into()
    }

    /// What is known stays. A second mark of one variant is retired, and so stands for none.
    fn add(&mut self, mark: &str, fingerprint: &str) {
        if !self.variants.contains_key(mark) {
            let is_first = !fingerprint.is_empty() && !self.marks.contains_key(fingerprint);
            self.variants.insert(mark.to_owned(), if is_first { fingerprint.to_owned() } else { String::new() });
            self.marks.extend(is_first.then(|| (fingerprint.to_owned(), mark.to_owned())));
        }
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        other.variants.iter().for_each(|(mark, fingerprint)| self.add(mark, fingerprint));
    }

    pub(crate) fn of(&self, fingerprint: &str) -> Option<&str> {
        self.marks.get(fingerprint).map(String::as_str)
    }

    /// Gives the next free mark to each variant that has none. The pairs are an element's class and a fingerprint.
    pub(crate) fn give<'a>(&mut self, variants: impl Iterator<Item = (&'a str, &'a str)>) {
        let mut last = FxHashMap::<String, u64>::default();
        for (class, fingerprint) in variants {
            if !self.marks.contains_key(fingerprint) {
                // The T tells a type from a door, whose own mark is often D01.
                let prefix: String =
                    kind_of(class).chars().skip(1).filter(char::is_ascii_uppercase).chain(['T']).collect();
                let numbers = self.variants.keys().filter_map(|mark| mark.strip_prefix(&prefix)?.parse::<u32>().ok());
                let number = last.entry(prefix.clone()).or_insert_with(|| numbers.max().unwrap_or(0).into());
                *number += 1;
                self.add(&format!("{prefix}{number:02}"), fingerprint);
            }
        }
    }

    pub(crate) fn ledger(&self) -> Ledger {
        self.variants.iter().map(|(mark, fingerprint)| (format!("{IN_LEDGER}{mark}"), fingerprint.clone())).collect()
    }
}
