//! Family versions, which never change once they are stored.

use std::path::Path;

use mortise_host::{Exporter, Importer, threads};
use mortise_model::{Diagnostic, Family, FamilyData};
use sha2::{Digest, Sha256};

use crate::engine::{Stored, Transaction};
use crate::{Cell, Listing, lists};

pub(crate) trait Codec: Importer + Exporter {}

impl<T: Importer + Exporter> Codec for T {}

pub(crate) struct Kept {
    pub(crate) id: i64,
    /// From 1, among the families of one name and version.
    pub(crate) revision: i64,
    pub(crate) is_new: bool,
}

/// Finds a family by its content, or adds it.
pub(crate) fn keep(database: &mut dyn Transaction, codec: &dyn Codec, family: &Family) -> Stored<Kept> {
    let (mut step, private) = (Vec::new(), family.private.join("\n"));
    threads::run(|| codec.publish(family, &mut step))?;
    let sha256 = format!("{:x}", Sha256::new_with_prefix(&step).chain_update(&private).finalize());
    if let Some(row) =
        database.rows("SELECT family_id, revision FROM families WHERE sha256 = $1", &[(&sha256).into()])?.first()
    {
        return Ok(Kept { id: row[0].integer(), revision: row[1].integer(), is_new: false });
    }
    let (name, version) = (&family.name, &family.version);
    let earlier = "SELECT family_id, revision, step, private FROM families
                   WHERE name = $1 AND version IS NOT DISTINCT FROM $2 ORDER BY revision";
    let earlier = database.rows(earlier, &[name.into(), version.into()])?;
    // Another release may have written the same family in other bytes.
    for row in earlier.iter().filter(|row| row[3].to_string() == private) {
        let (mut again, id) = (Vec::new(), row[0].integer());
        let is_written = decode(codec, id, &row[2], &row[3])
            .is_ok_and(|old| threads::run(|| codec.publish(&old, &mut again)).is_ok());
        if is_written && again == step {
            return Ok(Kept { id, revision: row[1].integer(), is_new: false });
        }
    }
    let (revision, step) = (earlier.last().map_or(0, |row| row[1].integer()) + 1, String::from_utf8_lossy(&step));
    let (id, now) = (database.last_number("SELECT MAX(family_id) FROM families", &[])? + 1, database.now()?);
    let into = "families (family_id, name, version, revision, title, manufacturer, added_at, sha256, private, step)";
    insert!(
        database,
        into,
        id,
        name,
        version,
        revision,
        &family.title,
        &family.manufacturer,
        &now,
        &sha256,
        &private,
        &*step
    )?;
    lists::add_template(database, id, family, &sha256)?;
    Ok(Kept { id, revision, is_new: true })
}

pub(crate) fn add_versions(database: &mut dyn Transaction, codec: &dyn Codec, families: &[Family]) -> Stored<Listing> {
    let mut rows = Vec::new();
    for family in families {
        let Kept { id, revision, is_new } = keep(database, codec, family)?;
        if let Some(version) = family.version.as_ref().filter(|_| is_new && revision > 1) {
            let fault = Diagnostic::new(format!(
                "version {version} of family {} is stored with other content, and cannot change",
                family.name
            ));
            return Err(fault.with_hint("give the new one a version of its own"));
        }
        let (version, status) =
            (family.version.as_deref().map_or(Cell::Null, Cell::from), if is_new { "added" } else { "known" });
        rows.push(vec![
            Cell::Integer(id),
            family.name.as_str().into(),
            version,
            Cell::Integer(revision),
            status.into(),
        ]);
    }
    Ok(Listing::new("families", "family_id name version revision status", rows))
}

/// A family from its `step` and `private` columns.
pub(crate) fn decode(codec: &dyn Codec, id: i64, step: &Cell, private: &Cell) -> Stored<Family> {
    let read = || {
        let family = codec
            .import(Path::new(&format!("family {id}")), step.text().unwrap_or_default().as_bytes())?
            .swap_remove(0);
        let private: Vec<_> = private.to_string().lines().map(str::to_owned).collect();
        if private.is_empty() {
            return Ok(family);
        }
        let mut data = FamilyData::clone(&family);
        data.private = private;
        Family::new(data)
    };
    threads::run(read).map_err(|faults| Diagnostic::new(format!("a stored family is damaged: {faults}")))
}
