//! Requirement lists: a template for each family, and from it a list for each element, with a new version whenever
//! the element asks for something else.

use std::collections::HashMap;

use mortise_host::Outcome;
use mortise_model::{Family, Number, Pattern, Role};
use sha2::{Digest, Sha256};

use crate::engine::{Stored, Transaction};
use crate::values::{columns, symbol};

const LISTS: &str =
    "requirement_lists (list_id, family_id, derived_from, previous_id, version_no, project, subject, sha256)";
const REQUIREMENTS: &str = "requirements (list_id, requirement_no, name, wording, origin)";

pub(crate) fn add_template(database: &mut dyn Transaction, family_id: i64, family: &Family, sha256: &str) -> Stored {
    let id = database.last_number("SELECT MAX(list_id) FROM requirement_lists", &[])? + 1;
    let query = "SELECT list_id, version_no FROM requirement_lists WHERE project IS NULL AND subject = $1 ORDER BY list_id DESC LIMIT 1";
    let (previous, version) =
        database.rows(query, &[(&family.name).into()])?.first().map(|row| (row[0].integer(), row[1].integer())).unzip();
    insert!(
        database,
        LISTS,
        id,
        family_id,
        None::<i64>,
        previous,
        version.unwrap_or(0) + 1,
        None::<&str>,
        &family.name,
        sha256
    )?;
    let requirements = family.variables.iter().filter(|variable| matches!(variable.role, Role::Requirement { .. }));
    for (number, variable) in (1..).zip(requirements) {
        let sources: Vec<_> = variable.sources().iter().map(ToString::to_string).collect();
        insert!(
            database,
            REQUIREMENTS,
            id,
            number,
            &variable.name,
            &variable.domain.to_string(),
            &sources.join(" or ")
        )?;
    }
    Ok(())
}

/// The lists of one project.
pub(crate) struct Lists<'a> {
    project: &'a str,
    last_id: i64,
    /// By family.
    templates: HashMap<i64, i64>,
    /// By subject: the newest list, its version and its checksum.
    newest: HashMap<String, (i64, i64, String)>,
}

impl<'a> Lists<'a> {
    pub(crate) fn of(database: &mut dyn Transaction, project: &'a str) -> Stored<Self> {
        let templates = database.rows("SELECT family_id, list_id FROM requirement_lists WHERE project IS NULL", &[])?;
        let query =
            "SELECT subject, list_id, version_no, sha256 FROM requirement_lists WHERE project = $1 ORDER BY list_id";
        let lists = database.rows(query, &[project.into()])?;
        Ok(Self {
            project,
            last_id: database.last_number("SELECT MAX(list_id) FROM requirement_lists", &[])?,
            templates: templates.iter().map(|row| (row[0].integer(), row[1].integer())).collect(),
            newest: lists
                .iter()
                .map(|row| (row[0].to_string(), (row[1].integer(), row[2].integer(), row[3].to_string())))
                .collect(),
        })
    }

    /// The list of what an element asks, which is its last one if that says the same.
    pub(crate) fn keep(
        &mut self,
        database: &mut dyn Transaction,
        subject: &str,
        (family_id, family): (i64, &Family),
        outcome: &Outcome,
    ) -> Stored<i64> {
        let list = &outcome.requirements;
        let requirements = list
            .requirements
            .iter()
            .map(|it| (&*family.variable(it.variable).name, it.describe(family), &it.origin, &it.accepts[..]));
        let conditions = list
            .conditions
            .iter()
            .map(|it| (it.absent().map_or("", |id| &family.variable(id).name), it.text.clone(), &it.origin, &[][..]));
        let lines: Vec<_> = requirements.chain(conditions).collect();
        let hash = lines.iter().fold(Sha256::new_with_prefix(family_id.to_le_bytes()), |hash, line| {
            let exact: String = line.3.iter().filter_map(inexact_range).collect();
            hash.chain_update(format!("{}{exact}\0{}\0", line.1, line.2))
        });
        let (sha256, previous) = (format!("{:x}", hash.finalize()), self.newest.get(subject));
        if let Some((id, ..)) = previous.filter(|(.., known)| *known == sha256) {
            return Ok(*id);
        }
        self.last_id += 1;
        let (id, version, template) =
            (self.last_id, previous.map_or(1, |it| it.1 + 1), self.templates.get(&family_id).copied());
        insert!(
            database,
            LISTS,
            id,
            family_id,
            template,
            previous.map(|it| it.0),
            version,
            self.project,
            subject,
            &sha256
        )?;
        for (number, (name, wording, origin, accepts)) in (1..).zip(lines) {
            insert!(database, REQUIREMENTS, id, number, name, &wording, origin)?;
            for (value_no, (value, [least, most], unit)) in (1..).zip(accepts.iter().map(pattern_columns)) {
                let into = "accepted_values (list_id, requirement_no, value_no, value, at_least, at_most, unit)";
                insert!(database, into, id, number, value_no, &value, least, most, unit)?;
            }
        }
        self.newest.insert(subject.to_owned(), (id, version, sha256));
        Ok(id)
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
            (inexact_range(pattern), ends, first.and_then(symbol))
        }
    }
}

/// A range as exact text such as `1/3..`, if floats cannot hold its ends.
fn inexact_range(pattern: &Pattern) -> Option<String> {
    let Pattern::Between(from, to) = pattern else { return None };
    let unit = &from.as_ref().or(to.as_ref())?.unit;
    let ends = [from, to].map(|end| end.as_ref()?.to(unit));
    let is_lossy = ends.iter().flatten().any(|end| !end.fits_float());
    is_lossy.then(|| ends.map(|end| end.map(Number::to_exact).unwrap_or_default()).join(".."))
}
