//! Lines up the schedule as the user has left it with its hidden copy.

use mortise_model::sheet::{Grid, SheetRow};
use mortise_model::{Diagnostic, Family};
use rustc_hash::FxHashMap;

use super::{COPY, Field, SHEET};

pub(super) struct Column<'a> {
    pub(super) heading: &'a str,
    pub(super) field: Field,
    /// In the sheet, and in the copy.
    pub(super) at: usize,
    in_copy: Option<usize>,
}

impl Column<'_> {
    /// The old text and the new, if they differ by more than spaces.
    pub(super) fn change<'r>(&self, row: &'r SheetRow, issued: Option<&'r SheetRow>) -> Option<[&'r str; 2]> {
        let texts = [issued.zip(self.in_copy).map_or("", |(issued, at)| issued.cell(at)), row.cell(self.at)];
        (!texts[0].split_whitespace().eq(texts[1].split_whitespace())).then_some(texts)
    }
}

pub(super) struct Sheets<'a> {
    pub(super) columns: Vec<Column<'a>>,
    pub(super) rows: &'a [SheetRow],
    /// The rows of the copy, by their GlobalId and by their mark.
    by_key: [FxHashMap<&'a str, &'a SheetRow>; 2],
    /// Where the copy has those two.
    keys: [Option<usize>; 2],
    /// New headings that may stand for a column that can be edited and is missing.
    pub(super) doubtful: Vec<&'a str>,
}

pub(super) const KEYS: [Field; 2] = [Field::GlobalId, Field::Mark];

impl<'a> Sheets<'a> {
    /// `None` for a workbook without the copy.
    pub(super) fn new(grids: &'a [Grid], families: &[Family]) -> Option<Result<Self, Diagnostic>> {
        let copy = grids.iter().find(|grid| grid.tab.as_deref() == Some(COPY))?;
        let [headings, keys, issued @ ..] = &copy.rows[..] else { return None };
        let likeness = |row: &SheetRow| row.filled().filter(|cell| headings.filled().any(|it| it == *cell)).count();
        let shown = grids.iter().filter(|grid| !grid.hidden);
        let heads = shown
            .flat_map(|grid| grid.rows.iter().enumerate().take(30).map(move |(at, row)| (grid, at, likeness(row))));
        let best = heads
            .filter(|it| 2 * it.2 > headings.filled().count())
            .max_by_key(|it| (it.0.tab.as_deref() == Some(SHEET), it.2));
        let Some((grid, head, _)) = best else {
            let fault = Diagnostic::new("no sheet has the headings with which this schedule was issued");
            return Some(Err(fault.with_hint("restore them; to rename a column, use the option `columns`")));
        };
        let named = grid.rows[head].cells.iter().enumerate().filter(|(_, heading)| !heading.is_empty());
        let columns = named.map(|(at, heading)| {
            let in_copy = headings.cells.iter().position(|it| it == heading);
            let field =
                in_copy.and_then(|at| Field::from_key(keys.cell(at))).unwrap_or_else(|| Field::Own(heading.clone()));
            Column { heading, at, in_copy, field }
        });
        let fields: Vec<_> = keys.cells.iter().map(|key| Field::from_key(key)).collect();
        let keys = KEYS.map(|field| keys.cells.iter().position(|it| *it == field.key()));
        let by_key = keys.map(|at| issued.iter().filter_map(|row| Some((row.cell(at?), row))).collect());
        let mut sheets =
            Self { columns: columns.collect(), rows: &grid.rows[head + 1..], by_key, keys, doubtful: Vec::new() };
        sheets.recognise_new_headings(&fields, families);
        Some(Ok(sheets))
    }

    /// A heading that was not issued is another name for a column that is missing, or asks for something, or is the
    /// architect's own. `issued` are the fields of the copy.
    fn recognise_new_headings(&mut self, issued: &[Option<Field>], families: &[Family]) {
        let missing = |columns: &[Column<'_>]| {
            let each = issued.iter().enumerate().filter_map(|(at, field)| Some((at, field.clone()?)));
            Vec::from_iter(each.filter(|(at, _)| columns.iter().all(|column| column.in_copy != Some(*at))))
        };
        let new = Vec::from_iter((0..self.columns.len()).filter(|at| self.columns[*at].in_copy.is_none()));
        for &position in &new {
            let (column, missing) = (&self.columns[position], missing(&self.columns));
            let named = Field::named(column.heading, families);
            let by_name = missing.iter().find(|(_, field)| Some(field) == named.as_ref());
            let found = by_name.or_else(|| missing.iter().find(|(at, _)| self.has_cells_of(column.at, *at))).cloned();
            let column = &mut self.columns[position];
            column.in_copy = found.as_ref().map(|(at, _)| *at);
            let field = found.map(|(_, field)| field).or(named).filter(|field| !matches!(field, Field::Own(_)));
            field.into_iter().for_each(|field| column.field = field);
        }
        if missing(&self.columns).iter().any(|(_, field)| field.is_editable()) {
            let is_unknown =
                |at: &usize| self.columns[*at].in_copy.is_none() && matches!(self.columns[*at].field, Field::Own(_));
            self.doubtful = new.into_iter().filter(is_unknown).map(|at| self.columns[at].heading).collect();
        }
    }

    /// Whether most cells of a column are those of one in the copy. Empty ones tell only if it stands in the same place.
    fn has_cells_of(&self, at: usize, in_copy: usize) -> bool {
        let pairs = self.rows.iter().filter_map(|row| Some((row.cell(at), self.issued(row)?.cell(in_copy))));
        let pairs: Vec<_> =
            pairs.filter(|(own, issued)| at == in_copy || !own.is_empty() || !issued.is_empty()).collect();
        2 * pairs.iter().filter(|(own, issued)| own == issued).count() > pairs.len()
    }

    fn cell<'r>(&self, row: &'r SheetRow, field: &Field) -> Option<&'r str> {
        Some(row.cell(self.columns.iter().find(|column| column.field == *field)?.at)).filter(|it| !it.is_empty())
    }

    pub(super) fn issued(&self, row: &SheetRow) -> Option<&'a SheetRow> {
        KEYS.iter().zip(&self.by_key).find_map(|(field, rows)| rows.get(self.cell(row, field)?).copied())
    }

    /// Its GlobalId and its mark as they were issued, or else as they stand.
    pub(super) fn labels(&self, row: &'a SheetRow) -> [&'a str; 2] {
        let as_issued = |at: usize| Some(self.issued(row)?.cell(self.keys[at]?));
        [0, 1].map(|at| as_issued(at).or(self.cell(row, &KEYS[at])).unwrap_or_default())
    }
}
