//! One stored variant, and its successors.

use mortise_model::{Diagnostic, Variant};

use crate::engine::{Stored, Transaction};
use crate::families::{self, Codec, decode};
use crate::lookup::variant_named;
use crate::values::{self, NO_FAMILY, OTHER_VALUES, damaged, rebuilt};
use crate::variants;

pub(crate) fn variant(database: &mut dyn Transaction, codec: &dyn Codec, number: &str) -> Stored<Variant> {
    let id = variant_named(database, number)?;
    let query = "SELECT family_id, step, private, fingerprint, priced_for FROM variants JOIN families USING (family_id)
                 WHERE variant_id = $1";
    let row = database.rows(query, &[id.into()])?.pop().ok_or_else(|| damaged(number, NO_FAMILY))?;
    let family = decode(codec, row[0].integer(), &row[1], &row[2])?;
    rebuilt(&family, &values::read(database, id)?, row[4].text(), &row[3].to_string())
        .ok_or_else(|| damaged(number, OTHER_VALUES))
}

pub(crate) fn record(
    database: &mut dyn Transaction,
    codec: &dyn Codec,
    number: &str,
    new: &Variant,
) -> Stored<(String, u32)> {
    let (previous, family) = (variant_named(database, number)?, families::keep(database, codec, new.family())?);
    let id = variants::keep(database, &[(family.id, new)])?.revisions[0].id;
    if id == previous {
        return Err(Diagnostic::new(format!("this change leaves {number} as it is")));
    }
    let query = "SELECT MAX(version_no) FROM variant_versions WHERE variant_id = $1 AND previous_id = $2";
    let mut version = database.integer(query, &[id.into(), previous.into()])?;
    if version == 0 {
        version = database
            .last_number("SELECT MAX(version_no) FROM variant_versions WHERE variant_id = $1", &[previous.into()])?
            .max(1)
            + 1;
        let now = database.now()?;
        insert!(
            database,
            "variant_versions (variant_id, previous_id, version_no, recorded_at)",
            id,
            previous,
            version,
            &now
        )?;
    }
    let number = database.rows("SELECT part_number FROM variants WHERE variant_id = $1", &[id.into()])?.concat();
    Ok((number[0].to_string(), u32::try_from(version).unwrap_or(u32::MAX)))
}
