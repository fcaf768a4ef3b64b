//! The record of what has been exported.

use std::collections::HashMap;

use mortise_host::{Catalogue, Scope};

use crate::engine::{Stored, Transaction};

/// A variant as it was when it was exported.
pub(crate) struct Exported {
    pub(crate) family_id: i64,
    pub(crate) state: String,
    pub(crate) ordered: i64,
    pub(crate) orders_sha256: Option<String>,
}

/// By part number, the last export of each variant. It is empty unless the scope asks for changes.
pub(crate) fn last(database: &mut dyn Transaction, scope: &Scope) -> Stored<HashMap<String, Exported>> {
    let mut exported = HashMap::new();
    let Some(format) = &scope.changed_since_export_to else { return Ok(exported) };
    let query = "SELECT part_number, family_id, state, ordered, orders_sha256
                 FROM exported_variants JOIN exports USING (export_id)
                 WHERE format = $1 AND project IS NOT DISTINCT FROM $2 ORDER BY export_id";
    database.for_each(query, &[format.into(), (&scope.project).into()], &mut |row| {
        let variant = Exported {
            family_id: row[1].integer(),
            state: row[2].to_string(),
            ordered: row[3].integer(),
            orders_sha256: row[4].text().map(str::to_owned),
        };
        exported.insert(row[0].to_string(), variant);
    })?;
    Ok(exported)
}

pub(crate) fn record(database: &mut dyn Transaction, format: &str, catalogue: &Catalogue) -> Stored {
    let id = database.last_number("SELECT MAX(export_id) FROM exports", &[])? + 1;
    let now = database.now()?;
    insert!(database, "exports (export_id, format, project, exported_at)", id, format, &catalogue.project, &now)?;
    catalogue.products.iter().try_for_each(|product| {
        insert!(
            database,
            "exported_variants (export_id, part_number, family_id, state, ordered, orders_sha256)",
            id,
            &product.number,
            product.family_id,
            product.state.name(),
            product.ordered as i64,
            &product.orders_sha256
        )
    })
}
