//! One stored variant, and its successors.

use mortise_model::{Diagnostic, Variant};

use crate::catalogue::{NO_FAMILY, OTHER_VALUES, damaged, rebuilt};
use crate::engine::{Stored, Transaction};
use crate::families::{self, Codec, decode};
use crate::lookup::variant_named;
use crate::variants;

pub(crate) fn variant(database: &mut dyn Transaction, codec: &dyn Codec, number: &str) -> Stored<Variant> {
    let id = [variant_named(database, number)?.into()];
    let query = "SELECT family_id, step, private, fingerprint FROM variants JOIN families USING (family_id) WHERE variant_id = $1";
    let row = database.rows(query, &id)?.pop().ok_or_else(|| damaged(number, NO_FAMILY))?;
    let values =
        database.rows("SELECT value FROM variant_values WHERE variant_id = $1 ORDER BY value_no", &id)?.concat();
    let variant = rebuilt(&decode(codec, row[0].integer(), &row[1], &row[2])?, &values);
    variant.filter(|variant| Some(variant.fingerprint()) == row[3].text()).ok_or_else(|| damaged(number, OTHER_VALUES))
}

pub(crate) fn record(
    database: &mut dyn Transaction,
    codec: &dyn Codec,
    number: &str,
    new: &Variant,
) -> Stored<(String, u32)> {
    let (previous, family) = (variant_named(database, number)?, families::keep(database, codec, new.family())?);
    let id = variants::keep(database, &[(family.id, new)])?[new.fingerprint()];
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
