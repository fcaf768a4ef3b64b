//! What a model remembers for later runs: texts by name, in one property set of its project.

use std::collections::BTreeMap;

use crate::file::entity::Entity;
use crate::read::model::Model;

pub(crate) const LEDGER_SET: &str = "Mortise_Project";

/// Texts by name.
pub type Ledger = BTreeMap<String, String>;

pub(crate) fn sets(model: &Model) -> Vec<Entity<'_>> {
    let mut sets = model.project().map(|project| model.sets(&project)).unwrap_or_default();
    sets.retain(|set| set.text("Name") == Some(LEDGER_SET));
    sets
}

pub(crate) fn read(model: &Model) -> Ledger {
    let entry = |it: Entity<'_>| Some((it.text("Name")?.to_owned(), it.get("NominalValue").as_text()?.to_owned()));
    sets(model).iter().flat_map(|set| set.follow_all("HasProperties")).filter_map(entry).collect()
}
