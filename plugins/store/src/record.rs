//! Turns a run into rows.

use std::collections::{HashMap, HashSet};

use mortise_host::{Outcome, Run, Status};
use mortise_model::{Datum, Diagnostic, Family, Number, Pattern, Quantity, Variant};

use crate::database::{Field, Stored, Transaction};

/// Inserts one row whose fields are given in the order of the named columns.
macro_rules! insert {
    ($database:expr, $into:expr, $($field:expr),+) => {
        $database.insert($into, &[$(Field::from($field)),+])
    };
}

/// Adds a run to a store of the current schema version, and returns its number.
pub(crate) fn record(database: &mut dyn Transaction, run: &Run, model_sha256: &str) -> Stored<i64> {
    let run_id = database.integer("SELECT COALESCE(MAX(run_id), 0) + 1 FROM runs", &[])?;
    let now = database.now()?;
    let into = "runs (run_id, recorded_at, model_name, model_sha256)";
    insert!(database, into, run_id, &now, &run.model_name, model_sha256)?;
    let mut families = Vec::new();
    for (family_no, family) in (1..).zip(&run.families) {
        let family_id = add_family(database, family)?;
        insert!(database, "run_families (run_id, family_no, family_id)", run_id, family_no, family_id)?;
        families.push((family_id, family));
    }
    let mut recorded = HashSet::new();
    for (element_no, outcome) in (1..).zip(&run.elements) {
        let stray = || Diagnostic::new(format!("element {} names a family that its run lacks", outcome.global_id));
        let &(family_id, family) = families.get(outcome.family).ok_or_else(stray)?;
        if let Some(variant) = outcome.status.variant()
            && recorded.insert((family_id, variant.fingerprint()))
        {
            add_variant(database, variant)?;
            add_computed(database, family_id, variant)?;
        }
        add_element(database, (run_id, element_no), family_id, outcome)?;
        add_requirements(database, (run_id, element_no), family, outcome)?;
    }
    Ok(run_id)
}

fn add_family(database: &mut dyn Transaction, family: &Family) -> Stored<i64> {
    let id = database.integer("SELECT COALESCE(MAX(family_id), 0) + 1 FROM families", &[])?;
    let (name, version, title, manufacturer) = (&family.name, &family.version, &family.title, &family.manufacturer);
    let into = "families (family_id, name, version, title, manufacturer)";
    insert!(database, into, id, name, version, title, manufacturer)?;
    Ok(id)
}

/// Adds what a fingerprint stands for, unless an earlier run has.
fn add_variant(database: &mut dyn Transaction, variant: &Variant) -> Stored {
    let (fingerprint, family) = (variant.fingerprint(), variant.family());
    if database.integer("SELECT COUNT(*) FROM variants WHERE fingerprint = $1", &[fingerprint.into()])? > 0 {
        return Ok(());
    }
    let (name, version, article) = (&family.name, &family.version, variant.article());
    let into = "variants (fingerprint, family_name, family_version, article)";
    insert!(database, into, fingerprint, name, version, article)?;
    for (name, datum) in variant.values() {
        let (value, number, unit) = datum.as_ref().map(columns).unwrap_or_default();
        let into = "variant_values (fingerprint, name, value, number, unit)";
        insert!(database, into, fingerprint, name, &value, number, unit)?;
    }
    let mut line_numbers = HashMap::new();
    for (line_no, line) in (1..).zip(variant.bill()) {
        insert!(
            database,
            "bill_lines (fingerprint, line_no, parent_line_no, name, item, title, quantity)",
            fingerprint,
            line_no,
            Field::Integer(line.parent.and_then(|parent| line_numbers.get(&parent).copied())),
            &family.variable(line.variable).name,
            &line.item,
            &line.title,
            i64::from(line.quantity)
        )?;
        line_numbers.insert(line.variable, line_no);
    }
    Ok(())
}

/// Adds what may differ between variants of one fingerprint, such as prices.
fn add_computed(database: &mut dyn Transaction, family_id: i64, variant: &Variant) -> Stored {
    let fingerprint = variant.fingerprint();
    for (name, datum) in variant.computed() {
        let (value, number, unit) = columns(datum);
        let into = "computed_values (family_id, fingerprint, name, value, number, unit)";
        insert!(database, into, family_id, fingerprint, name, &value, number, unit)?;
    }
    for (line_no, line) in (1..).zip(variant.bill()) {
        for (property_no, (name, datum)) in (1..).zip(&line.properties) {
            let (value, number, unit) = columns(datum);
            let into = "bill_properties (family_id, fingerprint, line_no, property_no, name, value, number, unit)";
            insert!(database, into, family_id, fingerprint, line_no, property_no, name, &value, number, unit)?;
        }
    }
    Ok(())
}

fn add_element(database: &mut dyn Transaction, key: (i64, i64), family_id: i64, outcome: &Outcome) -> Stored {
    let (run_id, element_no) = key;
    let optimal = if let Status::Configured { optimal, .. } = outcome.status { Some(optimal) } else { None };
    insert!(
        database,
        "elements (run_id, element_no, global_id, class, name, storey, width_mm, height_mm, family_id, status, \
         fingerprint, optimal)",
        run_id,
        element_no,
        &outcome.global_id,
        &outcome.class,
        &outcome.name,
        &outcome.storey,
        outcome.width_mm,
        outcome.height_mm,
        family_id,
        outcome.status.name(),
        outcome.status.variant().map(|variant| variant.fingerprint()),
        Field::Truth(optimal)
    )?;
    for (into, texts) in [
        ("element_reasons (run_id, element_no, reason_no, reason)", &outcome.reasons),
        ("element_notes (run_id, element_no, note_no, note)", &outcome.notes),
    ] {
        (1..).zip(texts).try_for_each(|(number, text)| insert!(database, into, run_id, element_no, number, text))?;
    }
    Ok(())
}

fn add_requirements(database: &mut dyn Transaction, key: (i64, i64), family: &Family, outcome: &Outcome) -> Stored {
    const REQUIREMENTS: &str = "requirements (run_id, element_no, requirement_no, name, wording, origin)";
    let (run_id, element_no) = key;
    for (requirement_no, requirement) in (1..).zip(&outcome.requirements.requirements) {
        let (name, wording) = (&family.variable(requirement.variable).name, requirement.describe(family));
        insert!(database, REQUIREMENTS, run_id, element_no, requirement_no, name, &wording, &requirement.origin)?;
        for (value_no, pattern) in (1..).zip(&requirement.accepts) {
            let (value, [least, most], unit) = pattern_columns(pattern);
            let into = "accepted_values (run_id, element_no, requirement_no, value_no, value, at_least, at_most, unit)";
            insert!(database, into, run_id, element_no, requirement_no, value_no, &value, least, most, unit)?;
        }
    }
    for (requirement_no, condition) in
        (1..).skip(outcome.requirements.requirements.len()).zip(&outcome.requirements.conditions)
    {
        insert!(database, REQUIREMENTS, run_id, element_no, requirement_no, "", &condition.text, &condition.origin)?;
    }
    Ok(())
}

/// A value as exact text, as the nearest float, and its unit.
fn columns(datum: &Datum) -> (Option<String>, Option<f64>, Option<&str>) {
    match datum {
        Datum::Number(quantity) => (Some(quantity.number.to_exact()), Some(quantity.number.to_f64()), symbol(quantity)),
        other => (Some(other.to_string()), None, None),
    }
}

/// A single value as exact text, the ends of the numbers that match, and their unit.
fn pattern_columns(pattern: &Pattern) -> (Option<String>, [Option<f64>; 2], Option<&str>) {
    match pattern {
        Pattern::Is(datum) => {
            let (value, number, unit) = columns(datum);
            (value, [number; 2], unit)
        }
        Pattern::Between(from, to) => {
            let first = from.as_ref().or(to.as_ref());
            let ends = [from, to].map(|end| end.as_ref()?.to(&first?.unit).map(Number::to_f64));
            (None, ends, first.and_then(symbol))
        }
    }
}

fn symbol(quantity: &Quantity) -> Option<&str> {
    Some(quantity.unit.symbol()).filter(|symbol| !symbol.is_empty())
}
