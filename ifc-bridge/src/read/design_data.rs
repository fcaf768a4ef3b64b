//! Which properties belong to the architect's design, and which described only the product that an element had.

use step_express::part21::Id;

use crate::file::entity::Entity;
use crate::file::tables::is_standard_set;

/// Members of the common sets that are facts about one product, and ask nothing of the next.
const PRODUCT_FACTS: [&str; 2] = ["GlazingAreaFraction", "HasDrive"];

/// A property in a set.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) set: String,
    pub(crate) name: String,
    pub(crate) id: Id,
}

/// Whether a whole set is about one product. Bonsai would redraw the old product from its `BBIM_` sets.
pub(crate) fn is_set_of_product(set: &Entity<'_>) -> bool {
    let name = set.text("Name").unwrap_or_default();
    let is_construction = |name: &str| name.ends_with("LiningProperties") || name.ends_with("PanelProperties");
    is_construction(set.class.name)
        || name.starts_with("Pset_Manufacturer")
        || name.starts_with("BBIM_")
        || is_construction(name) && is_standard_set(name)
}

pub(crate) fn is_fact_of_product(set: &str, name: &str) -> bool {
    set.starts_with("Pset_") && PRODUCT_FACTS.contains(&name)
}

/// The members of a type's common sets and of the office's own. The other standard sets of a type are a product's data.
/// Of several with one name, the last counts.
pub(crate) fn design_data(sets: &[Entity<'_>]) -> Vec<Member> {
    let mut members = Vec::new();
    for set in sets.iter().filter(|set| !is_set_of_product(set)) {
        let is_of_design =
            |name: &&str| !name.starts_with("Mortise_") && (name.ends_with("Common") || !is_standard_set(name));
        let Some(name) = set.text("Name").filter(is_of_design) else { continue };
        let own = set.follow_all("HasProperties").filter_map(|member| {
            Some(Member { set: name.to_owned(), name: member.text("Name")?.to_owned(), id: member.id() })
        });
        members.extend(own.filter(|member| !is_fact_of_product(name, &member.name)));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    members.reverse();
    members.retain(|member| seen.insert((member.set.clone(), member.name.clone())));
    members.reverse();
    members
}
