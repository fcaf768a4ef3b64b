//! Variants. Each revision of one is stored once, with its values and its bill of materials.

use std::collections::{HashMap, HashSet};

use mortise_host::{StoredPart, content_sha256};
use mortise_model::Variant;

use crate::engine::{Stored, Transaction};
use crate::values::{self, columns, symbol};

/// One row of `variants`.
#[derive(Clone)]
pub(crate) struct Revision {
    pub(crate) id: i64,
    pub(crate) part: StoredPart,
    pub(crate) is_obsolete: bool,
    /// Unknown only for a variant that was damaged before its store was migrated.
    content_sha256: Option<String>,
}

/// What [`keep`] did.
pub(crate) struct Kept {
    /// One for each variant.
    pub(crate) revisions: Vec<Revision>,
    /// One for each new revision of a known variant.
    pub(crate) notes: Vec<String>,
}

struct New<'a> {
    revision: Revision,
    predecessor: Option<Revision>,
    family_id: i64,
    variant: &'a Variant,
}

/// Finds or adds the revision of each variant, which comes with the id of its family.
pub(crate) fn keep(database: &mut dyn Transaction, variants: &[(i64, &Variant)]) -> Stored<Kept> {
    let mut last_id = database.last_number("SELECT MAX(variant_id) FROM variants", &[])?;
    let is_empty = last_id == 0;
    let mut histories: HashMap<&str, Vec<Revision>> = HashMap::new();
    let mut found: HashMap<_, Revision> = HashMap::new();
    let mut new_numbers = HashSet::new();
    let mut priced = HashSet::new();
    let (mut new, mut repriced) = (Vec::new(), Vec::new());
    let mut revisions = Vec::new();
    // All is looked up before anything is added, so that a server gets the rows in a few large pieces.
    for &(family_id, variant) in variants {
        let key = (family_id, variant.assignment());
        if let Some(known) = found.get(&key) {
            revisions.push(known.clone());
            continue;
        }
        let fingerprint = variant.fingerprint();
        if !histories.contains_key(fingerprint) {
            histories.insert(fingerprint, if is_empty { Vec::new() } else { history(database, fingerprint)? });
        }
        let history = histories.entry(fingerprint).or_default();
        let content = content_sha256(variant);
        let same = history.iter().find(|it| it.content_sha256.as_ref().is_none_or(|known| *known == content));
        let revision = if let Some(same) = same {
            if priced.insert((same.id, family_id)) {
                repriced.push((same.id, family_id, variant));
            }
            same.clone()
        } else {
            let part = match (history.first(), history.last()) {
                (Some(first), Some(last)) => {
                    let revision = last.part.revision.saturating_add(1);
                    StoredPart { number: format!("{}-r{revision}", first.part.number), revision }
                }
                _ => {
                    let mut number = variant.part_number();
                    if !new_numbers.insert(number.clone()) || !is_empty && is_taken(database, &number)? {
                        number += &fingerprint[12..];
                    }
                    StoredPart { number, revision: 1 }
                }
            };
            last_id += 1;
            let revision = Revision { id: last_id, part, is_obsolete: false, content_sha256: Some(content) };
            priced.insert((last_id, family_id));
            new.push(New { revision: revision.clone(), predecessor: history.last().cloned(), family_id, variant });
            history.push(revision.clone());
            revision
        };
        found.insert(key, revision.clone());
        revisions.push(revision);
    }
    let now = database.now()?;
    new.iter().try_for_each(|new| add(database, new, &now))?;
    repriced.into_iter().try_for_each(|(id, family_id, variant)| reprice(database, id, family_id, variant))?;
    Ok(Kept { revisions, notes: new.iter().filter_map(note).collect() })
}

/// The stored revisions of a variant, from the first.
fn history(database: &mut dyn Transaction, fingerprint: &str) -> Stored<Vec<Revision>> {
    let query = "SELECT variant_id, part_number, revision_no, state, content_sha256 FROM variants
                 WHERE SUBSTR(fingerprint, 1, 64) = $1 ORDER BY revision_no";
    let rows = database.rows(query, &[fingerprint.into()])?;
    let revisions = rows.iter().map(|row| Revision {
        id: row[0].integer(),
        part: StoredPart { number: row[1].to_string(), revision: row[2].integer().try_into().unwrap_or(1) },
        is_obsolete: row[3].text() == Some("obsolete"),
        content_sha256: row[4].text().map(str::to_owned),
    });
    Ok(revisions.collect())
}

fn is_taken(database: &mut dyn Transaction, number: &str) -> Stored<bool> {
    Ok(database.integer("SELECT COUNT(*) FROM variants WHERE part_number = $1", &[number.into()])? > 0)
}

fn note(new: &New) -> Option<String> {
    let StoredPart { number, revision } = &new.revision.part;
    let before = &new.predecessor.as_ref()?.part.number;
    Some(format!("{before} is now made of something else, so the draft {number} is stored as its revision {revision}"))
}

fn add(database: &mut dyn Transaction, new: &New, now: &str) -> Stored {
    let New { revision: Revision { id, part, content_sha256, .. }, predecessor, family_id, variant } = new;
    // The column has been unique since the first release.
    let fingerprint = match part.revision {
        1 => variant.fingerprint().to_owned(),
        later => format!("{}-r{later}", variant.fingerprint()),
    };
    insert!(
        database,
        "variants (variant_id, part_number, fingerprint, article, family_id, state, state_since, revision_no, \
         predecessor_id, content_sha256, priced_for)",
        *id,
        &part.number,
        &fingerprint,
        variant.article(),
        *family_id,
        "draft",
        now,
        i64::from(part.revision),
        predecessor.as_ref().map(|it| it.id),
        content_sha256,
        &values::of_order(variant)
    )?;
    add_values(database, *id, variant)?;
    add_bill(database, *id, variant)?;
    add_computed(database, *id, *family_id, variant)
}

/// Adds the prices of a family that makes a known revision too. A draft follows the newest such family.
fn reprice(database: &mut dyn Transaction, id: i64, family_id: i64, variant: &Variant) -> Stored {
    let follow = "UPDATE variants SET family_id = $2, priced_for = $3
                  WHERE variant_id = $1 AND state = 'draft' AND family_id < $2";
    database.rows(follow, &[id.into(), family_id.into(), (&values::of_order(variant)).into()])?;
    let known = "SELECT COUNT(*) FROM computed_values WHERE variant_id = $1 AND family_id = $2";
    if database.integer(known, &[id.into(), family_id.into()])? == 0 {
        add_computed(database, id, family_id, variant)?;
    }
    Ok(())
}

fn add_values(database: &mut dyn Transaction, id: i64, variant: &Variant) -> Stored {
    for (value_no, (name, datum)) in (1..).zip(values::of_product(variant)) {
        let (value, number, unit) = datum.as_ref().map(columns).unwrap_or_default();
        let into = "variant_values (variant_id, value_no, name, value, number, unit)";
        insert!(database, into, id, value_no, name, &value, number, unit)?;
    }
    Ok(())
}

fn add_bill(database: &mut dyn Transaction, id: i64, variant: &Variant) -> Stored {
    let mut line_numbers = HashMap::new();
    for (line_no, line) in (1..).zip(variant.bill()) {
        insert!(
            database,
            "bill_lines (variant_id, line_no, parent_line_no, name, item, title, quantity, own_number, piece_amount, \
             piece_unit)",
            id,
            line_no,
            line.parent.and_then(|parent| line_numbers.get(&parent).copied()),
            &variant.family().variable(line.variable).name,
            &line.item,
            &line.title,
            i64::from(line.quantity),
            &line.number,
            line.each.as_ref().map(|each| each.number.to_f64()),
            line.each.as_ref().and_then(symbol)
        )?;
        line_numbers.insert(line.variable, line_no);
    }
    Ok(())
}

/// What may differ between the families that make one revision, such as prices.
fn add_computed(database: &mut dyn Transaction, id: i64, family_id: i64, variant: &Variant) -> Stored {
    let of_lines =
        (1..).zip(variant.bill()).flat_map(|(line_no, line)| line.properties.iter().map(move |it| (Some(line_no), it)));
    for (value_no, (line_no, (name, datum))) in
        (1..).zip(variant.computed().iter().map(|it| (None::<i64>, it)).chain(of_lines))
    {
        let (value, number, unit) = columns(datum);
        let into = "computed_values (variant_id, family_id, value_no, line_no, name, value, number, unit)";
        insert!(database, into, id, family_id, value_no, line_no, name, &value, number, unit)?;
    }
    Ok(())
}
