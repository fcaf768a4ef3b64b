//! Variants, each stored once with its values and its bill of materials.

use std::collections::{HashMap, HashSet};

use mortise_model::{Datum, Quantity, Variant};

use crate::engine::{Stored, Transaction};

/// Finds or adds each variant, which comes with its family, and returns their ids by fingerprint.
pub(crate) fn keep<'a>(
    database: &mut dyn Transaction,
    variants: &[(i64, &'a Variant)],
) -> Stored<HashMap<&'a str, i64>> {
    let (mut ids, mut numbers, mut new, mut repriced) = (HashMap::new(), HashSet::new(), Vec::new(), Vec::new());
    let (mut last_id, now) = (database.last_number("SELECT MAX(variant_id) FROM variants", &[])?, database.now()?);
    let (is_empty, mut seen) = (last_id == 0, HashSet::new());
    // All is looked up before anything is added, so that a server gets the rows in a few large pieces.
    for &(family_id, variant) in
        variants.iter().filter(|(family_id, variant)| seen.insert((*family_id, variant.fingerprint())))
    {
        let (fingerprint, mut number) = (variant.fingerprint(), variant.part_number());
        let query =
            "SELECT variant_id, fingerprint, family_id FROM variants WHERE fingerprint = $1 OR part_number = $2";
        let found =
            if is_empty { Vec::new() } else { database.rows(query, &[fingerprint.into(), (&number).into()])? };
        let own = found.iter().find(|row| row[1].text() == Some(fingerprint));
        match own.map(|row| row[0].integer()).or(ids.get(fingerprint).copied()) {
            Some(id) => {
                repriced
                    .extend(own.is_none_or(|row| row[2].integer() != family_id).then_some((id, family_id, variant)));
                ids.insert(fingerprint, id);
            }
            None => {
                if !found.is_empty() || !numbers.insert(number.clone()) {
                    number += &fingerprint[12..];
                }
                last_id += 1;
                ids.insert(fingerprint, last_id);
                new.push((last_id, family_id, variant, number));
            }
        }
    }
    for (id, family_id, variant, number) in new {
        let into = "variants (variant_id, part_number, fingerprint, article, family_id, state, state_since)";
        insert!(database, into, id, &number, variant.fingerprint(), variant.article(), family_id, "draft", &now)?;
        add_content(database, id, variant)?;
        add_computed(database, id, family_id, variant)?;
    }
    for (id, family_id, variant) in repriced {
        let key = [id.into(), family_id.into()];
        database.rows(
            "UPDATE variants SET family_id = $2 WHERE variant_id = $1 AND state = 'draft' AND family_id < $2",
            &key,
        )?;
        if database.integer("SELECT COUNT(*) FROM computed_values WHERE variant_id = $1 AND family_id = $2", &key)? == 0
        {
            add_computed(database, id, family_id, variant)?;
        }
    }
    Ok(ids)
}

/// What a fingerprint stands for.
fn add_content(database: &mut dyn Transaction, id: i64, variant: &Variant) -> Stored {
    for (value_no, (name, datum)) in (1..).zip(variant.values()) {
        let (value, number, unit) = datum.as_ref().map(columns).unwrap_or_default();
        insert!(
            database,
            "variant_values (variant_id, value_no, name, value, number, unit)",
            id,
            value_no,
            name,
            &value,
            number,
            unit
        )?;
    }
    let mut line_numbers = HashMap::new();
    for (line_no, line) in (1..).zip(variant.bill()) {
        let (parent, name) = (
            line.parent.and_then(|parent| line_numbers.get(&parent).copied()),
            &variant.family().variable(line.variable).name,
        );
        let into = "bill_lines (variant_id, line_no, parent_line_no, name, item, title, quantity)";
        insert!(database, into, id, line_no, parent, name, &line.item, &line.title, i64::from(line.quantity))?;
        line_numbers.insert(line.variable, line_no);
    }
    Ok(())
}

/// What may differ between variants of one fingerprint, such as prices.
fn add_computed(database: &mut dyn Transaction, id: i64, family_id: i64, variant: &Variant) -> Stored {
    let of_lines =
        (1..).zip(variant.bill()).flat_map(|(line_no, line)| line.properties.iter().map(move |it| (Some(line_no), it)));
    for (value_no, (line_no, (name, datum))) in
        (1..).zip(variant.computed().iter().map(|it| (None::<i64>, it)).chain(of_lines))
    {
        let ((value, number, unit), into) =
            (columns(datum), "computed_values (variant_id, family_id, value_no, line_no, name, value, number, unit)");
        insert!(database, into, id, family_id, value_no, line_no, name, &value, number, unit)?;
    }
    Ok(())
}

/// A value as exact text, as the nearest float, and its unit.
pub(crate) fn columns(datum: &Datum) -> (Option<String>, Option<f64>, Option<&str>) {
    match datum {
        Datum::Number(quantity) => (Some(quantity.number.to_exact()), Some(quantity.number.to_f64()), symbol(quantity)),
        other => (Some(other.to_string()), None, None),
    }
}

pub(crate) fn symbol(quantity: &Quantity) -> Option<&str> {
    Some(quantity.unit.symbol()).filter(|symbol| !symbol.is_empty())
}
