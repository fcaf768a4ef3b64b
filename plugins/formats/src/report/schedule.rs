//! The schedule that is issued: one row for each element.

use std::cmp::Ordering;

use mortise_host::{Outcome, Reason, Run};
use mortise_model::{Diagnostic, did_you_mean};

use super::cells::Cells;
use crate::schedule::issued::{Field, SHEET};
use crate::table::Table;

pub(super) struct Schedule {
    /// Its last column has the GlobalIds, and is not for the reader.
    pub(super) table: Table,
    pub(super) fields: Vec<Field>,
    /// For each row, the position of its element.
    pub(super) elements: Vec<usize>,
}

impl Schedule {
    pub(super) fn new(cells: &Cells<'_>) -> Result<Self, Diagnostic> {
        let run = cells.run;
        let mut elements: Vec<_> = (0..run.elements.len()).filter(|at| is_listed(&run.elements[*at])).collect();
        let plan = |at: usize| run.handover.layout.places.get(at).and_then(|place| place.plan).unwrap_or(usize::MAX);
        let group = |at: usize| (!run.elements[at].class.starts_with("IfcDoor"), &run.elements[at].class, plan(at));
        elements.sort_by(|a, b| {
            group(*a).cmp(&group(*b)).then_with(|| naturally(run.elements[*a].label(), run.elements[*b].label()))
        });
        let mut columns =
            if run.handover.columns.is_empty() { cells.usual_columns(&elements) } else { chosen_columns(run)? };
        columns
            .retain(|(field, _)| !(cells.is_tender && matches!(field, Field::Maker | Field::Article | Field::Price)));
        let own =
            own_headings(run).into_iter().filter(|heading| !heading.contains('.') || run.handover.columns.is_empty());
        for field in own.map(|heading| Field::Own(heading.to_owned())).chain([Field::GlobalId]) {
            // What the architect has written into a tender's source may name makers and prices, so it must be asked for.
            let is_wanted =
                field == Field::GlobalId || !cells.is_tender && columns.iter().all(|(known, _)| *known != field);
            columns.extend(is_wanted.then(|| (field.clone(), field.heading().to_owned())));
        }
        let mut headings = Vec::<String>::new();
        for (_, heading) in &columns {
            let mut names = [heading.clone()].into_iter().chain((2..).map(|count| format!("{heading} {count}")));
            headings.extend(names.find(|name| !headings.contains(name)));
        }
        let rows = elements.iter().map(|at| columns.iter().map(|(field, _)| cells.cell(field, *at)).collect());
        let table = Table { name: SHEET.to_owned(), headings, rows: rows.collect() };
        Ok(Self { table, fields: columns.into_iter().map(|(field, _)| field).collect(), elements })
    }
}

pub(super) fn is_listed(outcome: &Outcome) -> bool {
    !outcome.causes.contains(&Reason::NotSelected)
}

/// `D2` comes before `D10`.
pub(super) fn naturally(a: &str, b: &str) -> Ordering {
    let parts =
        |text: &str| {
            let chunks = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
            Vec::from_iter(chunks.map(|chunk| {
                (str::from_utf8(chunk).ok().and_then(|it| it.parse::<u64>().ok()).ok_or(()), chunk.to_vec())
            }))
        };
    parts(a).cmp(&parts(b))
}

fn own_headings(run: &Run) -> Vec<&str> {
    let mut headings = Vec::new();
    for (heading, _) in run.handover.cells.iter().flatten() {
        headings.extend((!headings.contains(&heading.as_str())).then_some(heading.as_str()));
    }
    headings
}

fn chosen_columns(run: &Run) -> Result<Vec<(Field, String)>, Diagnostic> {
    let own = own_headings(run);
    let each = run.handover.columns.iter().map(|column| {
        let key = &column.key;
        let of_architect =
            own.iter().find(|heading| heading.eq_ignore_ascii_case(key)).map(|it| Field::Own((*it).to_owned()));
        let field = Field::named(key, &run.families).or(of_architect).ok_or_else(|| {
            let keys: Vec<_> = Field::known().map(|field| field.key()).collect();
            let hint = did_you_mean(key, keys.iter().map(String::as_str).chain(own.iter().copied()));
            let all = || {
                format!(
                    "name a variable, a Set.Property that some element has, a column of your schedule, or one of {}",
                    keys.join(", ")
                )
            };
            Diagnostic::new(format!("the schedule can have no column \"{key}\"")).with_hint(hint.unwrap_or_else(all))
        })?;
        let heading = column.heading.clone().filter(|it| !it.is_empty()).unwrap_or_else(|| field.heading().to_owned());
        Ok((field, heading))
    });
    each.collect()
}
