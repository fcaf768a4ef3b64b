//! The step of migration 5 that needs the checker: the content of each variant, and the price of each element.
//!
//! Release 0.1 kept one row for a fingerprint, whatever each version of the family made it of. That row stays what it
//! was exported as. The elements of the other versions move to new revisions.

use std::collections::HashMap;

use mortise_host::{Price, content_sha256};
use mortise_model::{Family, Variant};

use crate::engine::{Stored, Transaction};
use crate::families::{Codec, decode};
use crate::values::{self, rebuilt};
use crate::variants;

pub(crate) fn revisions_and_prices(database: &mut dyn Transaction, codec: &dyn Codec) -> Stored {
    // What is damaged stays as it is and is reported when it is exported, so that the rest of the store opens.
    let mut families: HashMap<i64, Family> = HashMap::new();
    database.for_each("SELECT family_id, step, private FROM families", &[], &mut |row| {
        let id = row[0].integer();
        families.extend(decode(codec, id, &row[1], &row[2]).ok().map(|family| (id, family)));
    })?;
    let mut used: HashMap<i64, Vec<i64>> = HashMap::new();
    let query = "SELECT DISTINCT variant_id, family_id FROM elements WHERE variant_id IS NOT NULL ORDER BY 1, 2";
    database.for_each(query, &[], &mut |row| used.entry(row[0].integer()).or_default().push(row[1].integer()))?;

    for row in database.rows("SELECT variant_id, family_id, fingerprint FROM variants ORDER BY 1", &[])? {
        let (id, own_family) = (row[0].integer(), row[1].integer());
        let values = values::read(database, id)?;
        let made_by = |family_id| rebuilt(families.get(&family_id)?, &values, None, row[2].text()?);
        let Some(own) = made_by(own_family) else { continue };
        let content = content_sha256(&own);
        database
            .rows("UPDATE variants SET content_sha256 = $2 WHERE variant_id = $1", &[id.into(), (&content).into()])?;
        for family_id in used.remove(&id).unwrap_or_default() {
            if family_id == own_family {
                update_elements(database, (id, family_id), id, &own)?;
            } else if let Some(other) = made_by(family_id) {
                let is_same = content_sha256(&other) == content;
                let revision =
                    if is_same { id } else { variants::keep(database, &[(family_id, &other)])?.revisions[0].id };
                update_elements(database, (id, family_id), revision, &other)?;
            }
        }
    }
    Ok(())
}

fn update_elements(
    database: &mut dyn Transaction,
    (variant_id, family_id): (i64, i64),
    revision_id: i64,
    variant: &Variant,
) -> Stored {
    let price = Price::of(variant);
    let update =
        "UPDATE elements SET variant_id = $3, price = $4, currency = $5 WHERE variant_id = $1 AND family_id = $2";
    let amount = price.as_ref().map(Price::amount);
    let currency = price.as_ref().map(|price| price.currency.as_str());
    database
        .rows(update, &[variant_id.into(), family_id.into(), revision_id.into(), amount.into(), currency.into()])
        .map(drop)
}
