//! What people ask of a store.

use std::collections::HashSet;

use mortise_model::Diagnostic;

use crate::engine::{Access, Field, Stored, Transaction};
use crate::lookup::{check_project, variant_named};
use crate::{Cell, Database, Listing};

/// The name of a listing, its columns, and its query.
type Question = (&'static str, &'static str, &'static str);

const USES: &str = "project run global_id class name storey quantity part_number";

fn answer(database: &mut dyn Transaction, (name, columns, query): Question, parameters: &[Field]) -> Stored<Listing> {
    Ok(Listing::new(name, columns, database.rows(query, parameters)?))
}

impl Database {
    /// The stored `families`, `runs`, `variants` or requirement `lists`, perhaps only those of a project.
    ///
    /// # Errors
    /// If `what` is something else, or there is no such project.
    pub fn list(&self, what: &str, project: Option<&str>) -> Result<Listing, Diagnostic> {
        const QUESTIONS: [Question; 4] = [
            (
                "families",
                "family_id name version revision manufacturer added_at",
                "SELECT family_id, name, version, revision, manufacturer, added_at FROM families
                 WHERE $1 IS NULL OR family_id IN (SELECT family_id FROM run_families JOIN runs USING (run_id) WHERE project = $1) ORDER BY 1",
            ),
            (
                "runs",
                "run project model recorded_at elements configured",
                "SELECT run_id, project, model_name, recorded_at, COUNT(element_no), COUNT(variant_id) FROM runs LEFT JOIN elements USING (run_id)
                 WHERE $1 IS NULL OR project = $1 GROUP BY 1, 2, 3, 4 ORDER BY 1",
            ),
            (
                "variants",
                "part_number family version state revision",
                "SELECT part_number, name, version, state, revision_no FROM variants JOIN families USING (family_id)
                 WHERE $1 IS NULL OR variant_id IN (SELECT variant_id FROM current_elements WHERE project = $1) ORDER BY variant_id",
            ),
            (
                "lists",
                "list_id project subject version_no derived_from previous_id",
                "SELECT list_id, project, subject, version_no, derived_from, previous_id FROM requirement_lists
                 WHERE $1 IS NULL OR project = $1 ORDER BY 1",
            ),
        ];
        let question = QUESTIONS.into_iter().find(|(name, ..)| *name == what);
        let question = question.ok_or_else(|| Diagnostic::new("a store lists families, runs, variants and lists"))?;
        self.transact(Access::Read, |database| {
            check_project(database, project).and_then(|()| answer(database, question, &[project.into()]))
        })
    }

    /// All about the `variant` with a part or article number, or about the `run`, `family` or `list` with an id.
    ///
    /// # Errors
    /// If there is no such thing.
    pub fn show(&self, what: &str, key: &str) -> Result<Vec<Listing>, Diagnostic> {
        const VARIANT: &[Question] = &[
            (
                "variant",
                "part_number article family version state state_since revision predecessor",
                "SELECT own.part_number, own.article, name, version, own.state, own.state_since, own.revision_no, earlier.part_number
                 FROM variants AS own JOIN families USING (family_id)
                 LEFT JOIN variants AS earlier ON earlier.variant_id = own.predecessor_id WHERE own.variant_id = $1",
            ),
            (
                "values",
                "name value unit",
                "SELECT name, value, unit FROM variant_values WHERE variant_id = $1 ORDER BY value_no",
            ),
            (
                "computed",
                "name value unit",
                "SELECT name, value, unit FROM computed_values JOIN variants USING (variant_id, family_id)
                 WHERE variant_id = $1 AND line_no IS NULL ORDER BY value_no",
            ),
            (
                "bill",
                "line parent_line name item title quantity number each unit",
                "SELECT line_no, parent_line_no, name, item, title, quantity, own_number, piece_amount, piece_unit
                 FROM bill_lines WHERE variant_id = $1 ORDER BY 1",
            ),
            (
                "versions",
                "version part_number previous recorded_at",
                "SELECT version_no, later.part_number, earlier.part_number, recorded_at FROM variant_versions AS link
                 JOIN variants AS later ON later.variant_id = link.variant_id
                 JOIN variants AS earlier ON earlier.variant_id = link.previous_id
                 WHERE $1 IN (link.variant_id, link.previous_id) ORDER BY 1, 2",
            ),
            (
                "revisions",
                "revision part_number state",
                "SELECT other.revision_no, other.part_number, other.state FROM variants AS own
                 JOIN variants AS other ON SUBSTR(other.fingerprint, 1, 64) = SUBSTR(own.fingerprint, 1, 64)
                 WHERE own.variant_id = $1 AND other.variant_id <> $1 ORDER BY 1",
            ),
        ];
        const RUN: &[Question] = &[
            (
                "run",
                "run project model sha256 recorded_at",
                "SELECT run_id, project, model_name, model_sha256, recorded_at FROM runs WHERE run_id = $1",
            ),
            (
                "elements",
                "global_id name storey quantity list_id status part_number reasons price currency",
                "SELECT global_id, name, storey, quantity, list_id, status, part_number, reasons, price, currency
                 FROM elements LEFT JOIN variants USING (variant_id) WHERE run_id = $1 ORDER BY element_no",
            ),
        ];
        const FAMILY: &[Question] = &[
            (
                "family",
                "family_id name version revision title manufacturer sha256",
                "SELECT family_id, name, version, revision, title, manufacturer, sha256 FROM families WHERE family_id = $1",
            ),
            (
                "variants",
                "part_number state",
                "SELECT part_number, state FROM variants WHERE family_id = $1 ORDER BY variant_id",
            ),
        ];
        const LIST: &[Question] = &[
            (
                "list",
                "list_id project subject version_no derived_from previous_id",
                "SELECT list_id, project, subject, version_no, derived_from, previous_id FROM requirement_lists WHERE list_id = $1",
            ),
            (
                "requirements",
                "name wording origin",
                "SELECT name, wording, origin FROM requirements WHERE list_id = $1 ORDER BY requirement_no",
            ),
        ];
        let questions = [VARIANT, RUN, FAMILY, LIST].into_iter().find(|questions| questions[0].0 == what);
        let questions =
            questions.ok_or_else(|| Diagnostic::new("a store shows a variant, a run, a family or a list"))?;
        self.transact(Access::Read, |database| {
            let id = match (what, key.parse()) {
                ("variant", _) => variant_named(database, key)?,
                ("family", Err(_)) => {
                    database.integer("SELECT MAX(family_id) FROM families WHERE name = $1", &[key.into()])?
                }
                (_, id) => id.unwrap_or(0),
            };
            let listings = questions
                .iter()
                .map(|question| answer(database, *question, &[id.into()]))
                .collect::<Stored<Vec<_>>>()?;
            if listings[0].rows.is_empty() {
                Err(Diagnostic::new(format!("there is no {what} `{key}`")))
            } else {
                Ok(listings)
            }
        })
    }

    /// The elements whose product has `value`: as the value of the variable `name`, or without a name as any instance,
    /// component, part number or article number. `history` includes the runs that later ones have superseded.
    ///
    /// `mortise_suite::where_used` also knows the numbers that exports make up for components.
    ///
    /// # Errors
    /// If the store cannot be read.
    pub fn where_used(&self, name: Option<&str>, value: &str, history: bool) -> Result<Listing, Diagnostic> {
        let question = (
            "elements",
            USES,
            "SELECT project, run_id, global_id, class, name, storey, quantity, part_number
             FROM elements JOIN runs USING (run_id) JOIN variants USING (variant_id)
             WHERE ($3 OR (run_id, element_no) IN (SELECT run_id, element_no FROM current_elements)) AND (
                 $1 IS NULL AND $2 IN (part_number, article)
                 OR variant_id IN (SELECT variant_id FROM bill_lines WHERE LOWER($2) IN (LOWER(item), LOWER(own_number)) AND ($1 IS NULL OR name = $1))
                 OR variant_id IN (SELECT variant_id FROM variant_values WHERE name = $1 AND LOWER($2) IN
                     (LOWER(COALESCE(value, 'none')), LOWER(value || unit), LOWER(value || ' ' || unit))))
             ORDER BY run_id, element_no",
        );
        self.transact(Access::Read, |database| {
            if name.is_some()
                && database.rows("SELECT name FROM variant_values WHERE name = $1 LIMIT 1", &[name.into()])?.is_empty()
            {
                return Err(Diagnostic::new(format!(
                    "no stored variant has anything named `{}`",
                    name.unwrap_or_default()
                )));
            }
            answer(database, question, &[name.into(), value.into(), Field::Truth(Some(history))])
        })
    }

    /// As [`Database::where_used`], for the products with any of these part numbers.
    #[doc(hidden)]
    pub fn uses_of_products(&self, numbers: &HashSet<String>, history: bool) -> Result<Listing, Diagnostic> {
        let query = "SELECT project, run_id, global_id, class, name, storey, quantity, part_number
                     FROM elements JOIN runs USING (run_id) JOIN variants USING (variant_id)
                     WHERE $1 OR (run_id, element_no) IN (SELECT run_id, element_no FROM current_elements)
                     ORDER BY run_id, element_no";
        self.transact(Access::Read, |database| {
            let mut rows = Vec::new();
            database.for_each(query, &[Field::Truth(Some(history))], &mut |row| {
                if row.last().and_then(Cell::text).is_some_and(|number| numbers.contains(number)) {
                    rows.push(row);
                }
            })?;
            Ok(Listing::new("elements", USES, rows))
        })
    }
}
