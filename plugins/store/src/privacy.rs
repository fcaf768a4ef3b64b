//! What later versions of a family keep private, which then holds for the earlier ones too.

use std::collections::{BTreeMap, BTreeSet};

use crate::engine::{Stored, Transaction};

/// By family, the names that only a later version hides. Versions may be stored in any order, so one is later if it
/// was stored later or has a higher version.
pub(crate) fn private_later(database: &mut dyn Transaction) -> Stored<BTreeMap<i64, BTreeSet<String>>> {
    let rows = database.rows("SELECT family_id, name, version, private FROM families ORDER BY family_id", &[])?;
    let private = |at: usize| rows[at][3].text().unwrap_or_default().lines();
    let version = |at: usize| numbers_in(rows[at][2].text().unwrap_or_default());
    let mut hidden: BTreeMap<i64, BTreeSet<String>> = BTreeMap::new();
    for other in (0..rows.len()).filter(|other| private(*other).next().is_some()) {
        let siblings = (0..rows.len()).filter(|own| rows[*own][1] == rows[other][1]);
        for own in siblings.filter(|own| *own < other || version(*own) < version(other)) {
            for name in private(other).filter(|name| private(own).all(|known| known != *name)) {
                hidden.entry(rows[own][0].integer()).or_default().insert(name.to_owned());
            }
        }
    }
    Ok(hidden)
}

/// These put version `2026.10` after `2026.9`.
fn numbers_in(version: &str) -> Vec<u64> {
    version.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}
