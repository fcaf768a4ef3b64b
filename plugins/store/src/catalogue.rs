//! From rows back to variants, and the record of exports.

use std::collections::{BTreeSet, HashMap};

use mortise_host::{Catalogue, Product, Scope, State};
use mortise_model::{Datum, Diagnostic, Domain, Family, Number, Quantity, Variant};
use rayon::prelude::*;

use crate::Cell;
use crate::engine::{Stored, Transaction};
use crate::families::{Codec, decode};
use crate::lookup::check_project;

/// What is read in the transaction. The checker runs after it, so that writers need not wait.
pub(crate) struct Fetched {
    variants: Vec<StoredVariant>,
    families: Vec<Vec<Cell>>,
}

struct StoredVariant {
    number: String,
    fingerprint: String,
    family_id: i64,
    state: String,
    ordered: i64,
    values: Vec<Cell>,
}

pub(crate) fn fetch(database: &mut dyn Transaction, scope: &Scope) -> Stored<Fetched> {
    check_project(database, scope.project.as_deref())?;
    let (project, mut exported, mut variants) = ((&scope.project).into(), HashMap::new(), HashMap::new());
    if let Some(format) = &scope.changed_since_export_to {
        let query =
            "SELECT part_number, family_id, state, ordered FROM exported_variants JOIN exports USING (export_id)
                     WHERE format = $1 AND project IS NOT DISTINCT FROM $2 ORDER BY export_id";
        database.for_each(query, &[format.into(), project], &mut |mut row| {
            _ = exported.insert(row.remove(0).to_string(), row)
        })?;
    }
    let query = "SELECT variant_id, part_number, fingerprint, family_id, state, COALESCE(ordered, 0)
                 FROM variants LEFT JOIN families USING (family_id) LEFT JOIN (
                     SELECT variant_id, CAST(SUM(quantity) AS BIGINT) AS ordered FROM current_elements
                     WHERE $1 IS NULL OR project = $1 GROUP BY variant_id
                 ) AS orders USING (variant_id)
                 WHERE ($2 IS NULL OR name = $2) AND ($3 IS NULL OR state = $3)";
    database.for_each(query, &[project, (&scope.family).into(), scope.state.map(State::name).into()], &mut |row| {
        let (number, ordered) = (row[1].to_string(), row[5].integer());
        let before = exported.get(&number);
        // One that a project no longer needs is exported once more, as not ordered.
        if (scope.project.is_none() || ordered > 0 || before.is_some())
            && before.is_none_or(|before| *before != row[3..])
        {
            let (fingerprint, family_id, state) = (row[2].to_string(), row[3].integer(), row[4].to_string());
            variants.insert(
                row[0].integer(),
                StoredVariant { number, fingerprint, family_id, state, ordered, values: Vec::new() },
            );
        }
    })?;
    let range = [variants.keys().min(), variants.keys().max()].map(|end| end.copied().into());
    let query =
        "SELECT variant_id, value FROM variant_values WHERE variant_id BETWEEN $1 AND $2 ORDER BY variant_id, value_no";
    database.for_each(query, &range, &mut |mut row| {
        _ = variants.get_mut(&row[0].integer()).map(|it| it.values.extend(row.pop()))
    })?;
    let mut families = Vec::new();
    for id in variants.values().map(|variant| variant.family_id).collect::<BTreeSet<_>>() {
        families
            .extend(database.rows("SELECT family_id, step, private FROM families WHERE family_id = $1", &[id.into()])?);
    }
    Ok(Fetched { variants: variants.into_values().collect(), families })
}

impl Fetched {
    pub(crate) fn into_catalogue(mut self, codec: &dyn Codec, scope: &Scope) -> Stored<Catalogue> {
        let families =
            self.families.iter().map(|row| Ok((row[0].integer(), decode(codec, row[0].integer(), &row[1], &row[2])?)));
        let families: HashMap<_, _> = families.collect::<Stored<_>>()?;
        self.variants.sort_unstable_by(|a, b| a.number.cmp(&b.number));
        let products = self.variants.into_par_iter().map(|stored| {
            let damaged = |cause| damaged(&stored.number, cause);
            let family = families.get(&stored.family_id).ok_or_else(|| damaged(NO_FAMILY))?;
            let variant = rebuilt(family, &stored.values).filter(|variant| variant.fingerprint() == stored.fingerprint);
            let variant = variant.ok_or_else(|| damaged(OTHER_VALUES))?;
            let state = stored.state.parse().map_err(|_| damaged("its state is not known"))?;
            let ordered = stored.ordered.try_into().map_err(|_| damaged("its quantity is below zero"))?;
            let mut product = Product::new(stored.number, variant, state, stored.family_id);
            product.ordered = ordered;
            Ok(product)
        });
        let mut catalogue = Catalogue::default();
        (catalogue.project, catalogue.products) = (scope.project.clone(), products.collect::<Stored<_>>()?);
        Ok(catalogue)
    }
}

pub(crate) const NO_FAMILY: &str = "its family is missing";
pub(crate) const OTHER_VALUES: &str = "its stored values are not those of its fingerprint";

pub(crate) fn damaged(number: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(format!("the variant {number} is damaged: {cause}"))
}

pub(crate) fn rebuilt(family: &Family, values: &[Cell]) -> Option<Variant> {
    let assignment = family.variables.iter().zip(values).map(|(variable, value)| {
        variable.domain.find(&match (&variable.domain, value.text()?) {
            (Domain::Bool, text) => Datum::Bool(text.parse().ok()?),
            (Domain::Numbers { unit, .. }, text) => {
                Datum::Number(Quantity::new(Number::parse_exact(text)?, unit.clone()))
            }
            (_, text) => Datum::text(text),
        })
    });
    family.check(&assignment.collect::<Vec<_>>()).ok()
}

pub(crate) fn record_export(database: &mut dyn Transaction, format: &str, catalogue: &Catalogue) -> Stored {
    let (id, now) = (database.last_number("SELECT MAX(export_id) FROM exports", &[])? + 1, database.now()?);
    insert!(database, "exports (export_id, format, project, exported_at)", id, format, &catalogue.project, &now)?;
    catalogue.products.iter().try_for_each(|product| {
        let into = "exported_variants (export_id, part_number, family_id, state, ordered)";
        insert!(database, into, id, &product.number, product.family_id, product.state.name(), product.ordered as i64)
    })
}
