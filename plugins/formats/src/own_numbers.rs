//! Keeps different parts apart where families give them one number.

use std::collections::{BTreeMap, BTreeSet};

use mortise_host::Catalogue;
use mortise_model::Variant;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::parts::{Part, product};

/// Two uses are of one part exactly if this is the same.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    /// A number that Mortise has made from the part's content.
    Made(String),
    Own {
        number: String,
        content: String,
        /// Only where several manufacturers use the number.
        maker: Option<String>,
    },
}

/// The manufacturers' own numbers in one export.
pub(crate) struct OwnNumbers<'a> {
    of_products: FxHashSet<&'a str>,
    makers: FxHashMap<&'a str, BTreeSet<&'a str>>,
    /// By number, the parts that have it, each with its position and its long number.
    claims: BTreeMap<String, Vec<(usize, String)>>,
}

impl<'a> OwnNumbers<'a> {
    pub(crate) fn of(catalogue: &'a Catalogue) -> Self {
        let mut makers: FxHashMap<_, BTreeSet<_>> = FxHashMap::default();
        for variant in catalogue.products.iter().map(|product| &product.variant) {
            for number in variant.bill().iter().filter_map(|line| line.number.as_deref()) {
                makers.entry(number).or_default().extend(variant.family().manufacturer.as_deref());
            }
        }
        let of_products = catalogue.products.iter().map(|product| product.number.as_str()).collect();
        Self { of_products, makers, claims: BTreeMap::new() }
    }

    pub(crate) fn identity(&self, part: &Part, maker: Option<&str>) -> Identity {
        if !part.has_own_number {
            return Identity::Made(part.id.clone());
        }
        let is_shared = self.makers.get(part.id.as_str()).is_some_and(|makers| makers.len() > 1);
        let maker = if is_shared { maker.map(str::to_owned) } else { None };
        Identity::Own { number: part.id.clone(), content: part.content(), maker }
    }

    pub(crate) fn claim(&mut self, number: &str, position: usize, long_number: String) {
        self.claims.entry(number.to_owned()).or_default().push((position, long_number));
    }

    /// Has the parts that share a number take their long numbers, and returns a note for each such number. None of them
    /// keeps the plain number, which would mean another one in the next export.
    pub(crate) fn tell_apart(self, mut renumber: impl FnMut(usize, String)) -> Vec<String> {
        let mut notes = Vec::new();
        for (number, claims) in self.claims {
            let cause = if self.of_products.contains(number.as_str()) {
                "is also that of a product".to_owned()
            } else if claims.len() > 1 {
                format!("stands for {} parts with different content or manufacturers", claims.len())
            } else {
                continue;
            };
            notes.push(format!("the number {number} {cause}, so it gets a suffix, as in {}", claims[0].1));
            claims.into_iter().for_each(|(position, long_number)| renumber(position, long_number));
        }
        notes
    }
}

/// Whether any export of the variant can have a part with this number inside the product.
pub fn has_part(variant: &Variant, number: &str) -> bool {
    fn is_inside(part: &Part, maker: Option<&str>, number: &str) -> bool {
        part.usages.iter().map(|usage| &usage.part).any(|part| {
            part.id == number
                || part.has_own_number && part.long_number(maker) == number
                || is_inside(part, maker, number)
        })
    }
    is_inside(&product("", variant), variant.family().manufacturer.as_deref(), number)
}
