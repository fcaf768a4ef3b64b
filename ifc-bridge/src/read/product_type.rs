//! What a type states, and how much of that is the architect's.
//!
//! A type of ours lists a checksum of each value that we wrote. Those values describe the product and are no
//! requirements. Whatever does not match a checksum was changed or added since, by the architect.

use std::sync::Arc;

use sha2::{Digest, Sha256};
use step_express::part21::{Id, Value};

use crate::file::entity::Entity;
use crate::file::property::{Property, read_set};
use crate::file::tables::is_standard_set;
use crate::file::units::Units;
use crate::read::design_data::{Member, design_data};
use crate::read::earlier::{EarlierProduct, values_from_text};
use crate::read::operation::{OPERATION_ATTRIBUTES, Operation};

/// The property set that marks a type as ours.
pub(crate) const PRODUCT_SET: &str = "Mortise_Product";
/// The version of all that we record in a model: this set, the requirements, and the marks of inserted elements.
pub(crate) const FORMAT_VERSION: i64 = 1;
pub(crate) const FORMAT: &str = "Format";
pub(crate) const FINGERPRINT: &str = "Fingerprint";
pub(crate) const FAMILY: &str = "Family";
pub(crate) const VALUES: &str = "Values";
pub(crate) const CHECKSUMS: &str = "Checksums";
pub(crate) const MANUFACTURER_SET: &str = "Pset_ManufacturerTypeInformation";
pub(crate) const ARTICLE_NUMBER: &str = "ArticleNumber";

#[derive(Debug)]
pub(crate) struct ProductType {
    pub(crate) id: Id,
    pub(crate) class: &'static str,
    pub(crate) maps: Vec<Id>,
    /// That of the variant, if the type is ours.
    pub(crate) fingerprint: Option<String>,
    pub(crate) product: Option<Arc<EarlierProduct>>,
    /// Whether a later release has written it, in a format that this one does not know.
    pub(crate) is_newer: bool,
    /// Whether it is ours and still has every value that we wrote.
    pub(crate) is_intact: bool,
    /// What the architect has stated, by the name of its set.
    pub(crate) stated: Vec<(String, Property)>,
    /// The architect's properties that say something of the design, and so outlast the type.
    pub(crate) members: Vec<Member>,
    pub(crate) operation: Option<Operation>,
}

impl ProductType {
    pub(crate) fn read(entity: &Entity<'_>, sets: &[Entity<'_>], units: &Units) -> Self {
        let named = |set: &Entity<'_>| {
            let name = set.text("Name").unwrap_or_default().to_owned();
            read_set(set, units).into_iter().map(move |property| (name.clone(), property))
        };
        let (marks, mut stated): (Vec<_>, Vec<_>) =
            sets.iter().flat_map(named).partition(|(set, _)| set == PRODUCT_SET);
        let mark = |name| marks.iter().find(|(_, mark)| mark.name == name).map(|(_, mark)| mark.datum.to_string());
        let is_newer = mark(FORMAT).and_then(|it| it.parse().ok()).is_some_and(|format: i64| format > FORMAT_VERSION);
        let (fingerprint, checksums) = (mark(FINGERPRINT).filter(|_| !is_newer), mark(CHECKSUMS).unwrap_or_default());
        let product = fingerprint.clone().zip(mark(FAMILY)).map(|(fingerprint, family)| {
            let type_mark = entity.text("Tag").map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned);
            let number = stated.iter().find(|(set, it)| set == MANUFACTURER_SET && it.name == ARTICLE_NUMBER);
            let article = number.map(|(_, it)| it.datum.to_string()).or(entity.text("Name").map(str::to_owned));
            let values = values_from_text(&mark(VALUES).unwrap_or_default());
            Arc::new(EarlierProduct { family, article: article.unwrap_or_default(), type_mark, fingerprint, values })
        });
        let mut unseen: Vec<_> = checksums.split_whitespace().collect();
        let mut is_ours = |set: &str, name: &str, value: &Value<'_>| {
            !unseen.is_empty() && {
                let checksum = checksum(set, name, value);
                unseen.extract_if(.., |listed| *listed == checksum).count() > 0
            }
        };
        stated.retain(|(set, property)| !is_ours(set, &property.name, &property.value) && property.is_stated());
        let operation_is_ours = OPERATION_ATTRIBUTES.iter().any(|name| is_ours("", name, entity.get(name)));
        let is_stated = |member: &Member| stated.iter().any(|(set, it)| *set == member.set && it.name == member.name);
        let mut members = design_data(sets);
        // An empty field of the office's own set is still a field to fill in.
        members.retain(|member| fingerprint.is_none() && !is_standard_set(&member.set) || is_stated(member));
        Self {
            id: entity.id(),
            class: entity.class.name,
            maps: entity.ids("RepresentationMaps").collect(),
            is_intact: fingerprint.is_some() && unseen.is_empty(),
            members,
            // Our panels say what the product is, and not what was asked.
            operation: Operation::read(entity, if fingerprint.is_some() { &[] } else { sets })
                .filter(|_| !operation_is_ours),
            fingerprint,
            product,
            is_newer,
            stated,
        }
    }
}

/// Blind to the type of a value and to digits beyond the eighth, which other programs change when they save.
pub(crate) fn checksum(set: &str, name: &str, value: &Value<'_>) -> String {
    let value = value.as_real().map_or_else(|| value.untyped().to_string(), |number| format!("{number:.7e}"));
    Sha256::digest(format!("{set}.{name}={value}"))[..4].iter().map(|byte| format!("{byte:02x}")).collect()
}
