//! Reads an issued schedule back. Only what differs from its hidden copy asks for anything.

use mortise_host::{Issue, Scene, Stated};
use mortise_model::sheet::{Grid, SheetRow};
use mortise_model::{Diagnostic, Diagnostics, Family};
use rust_xlsxwriter::utility::column_number_to_name;
use rustc_hash::FxHashMap;

use super::edits::edit;
use super::{COPY, Field, RECORD, SHEET, row_keys};
use crate::schedule::headings::Key;
use crate::schedule::rows::Directory;
use crate::schedule::stray_performance;

/// What is known of an issued schedule without its model.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct IssuedSchedule {
    /// Whether somebody has changed or added a cell.
    pub is_edited: bool,
}

impl IssuedSchedule {
    /// `None` unless these bytes are one.
    pub fn recognise(bytes: &[u8]) -> Option<Self> {
        let grids = Grid::is_workbook(bytes).then(|| Grid::read(bytes, "", &|_| false).ok())??;
        let is_edited = Sheets::new(&grids, &[])?.map_or(true, |sheets| {
            let differs =
                |row: &SheetRow| sheets.columns.iter().any(|column| column.change(row, sheets.issued(row)).is_some());
            sheets.rows.iter().any(differs)
        });
        Some(Self { is_edited })
    }
}

struct Column<'a> {
    heading: &'a str,
    field: Field,
    /// In the sheet, and in the copy.
    at: usize,
    in_copy: Option<usize>,
}

impl Column<'_> {
    /// The old text and the new, if they differ by more than spaces.
    fn change<'r>(&self, row: &'r SheetRow, issued: Option<&'r SheetRow>) -> Option<[&'r str; 2]> {
        let texts = [issued.zip(self.in_copy).map_or("", |(issued, at)| issued.cell(at)), row.cell(self.at)];
        (!texts[0].split_whitespace().eq(texts[1].split_whitespace())).then_some(texts)
    }
}

struct Sheets<'a> {
    columns: Vec<Column<'a>>,
    rows: &'a [SheetRow],
    /// The rows of the copy, by their GlobalId and by their mark.
    by_key: [FxHashMap<&'a str, &'a SheetRow>; 2],
    /// Where the copy has those two.
    keys: [Option<usize>; 2],
}

const KEYS: [Field; 2] = [Field::GlobalId, Field::Mark];

impl<'a> Sheets<'a> {
    /// `None` for a workbook without the copy.
    fn new(grids: &'a [Grid], families: &[Family]) -> Option<Result<Self, Diagnostic>> {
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
            let field = in_copy.map_or_else(|| Field::named(heading, families), |at| Field::from_key(keys.cell(at)));
            let field = field.unwrap_or_else(|| Field::Own(heading.clone()));
            // A column under another of its names is still the one that was issued.
            Column {
                heading,
                at,
                in_copy: in_copy.or_else(|| keys.cells.iter().position(|it| *it == field.key())),
                field,
            }
        });
        let keys = KEYS.map(|field| keys.cells.iter().position(|it| *it == field.key()));
        let by_key = keys.map(|at| issued.iter().filter_map(|row| Some((row.cell(at?), row))).collect());
        Some(Ok(Self { columns: columns.collect(), rows: &grid.rows[head + 1..], by_key, keys }))
    }

    fn cell<'r>(&self, row: &'r SheetRow, field: &Field) -> Option<&'r str> {
        Some(row.cell(self.columns.iter().find(|column| column.field == *field)?.at)).filter(|it| !it.is_empty())
    }

    fn issued(&self, row: &SheetRow) -> Option<&'a SheetRow> {
        KEYS.iter().zip(&self.by_key).find_map(|(field, rows)| rows.get(self.cell(row, field)?).copied())
    }

    /// Its GlobalId and its mark as they were issued, or else as they stand.
    fn labels(&self, row: &'a SheetRow) -> [&'a str; 2] {
        let as_issued = |at: usize| Some(self.issued(row)?.cell(self.keys[at]?));
        [0, 1].map(|at| as_issued(at).or(self.cell(row, &KEYS[at])).unwrap_or_default())
    }
}

/// `None` unless the workbook is an issued schedule.
pub(in crate::schedule) fn read(grids: &[Grid], file: &str, scene: Scene<'_>) -> Option<Result<Stated, Diagnostics>> {
    let sheets = Sheets::new(grids, scene.families)?;
    Some(sheets.map_err(Diagnostics::from).and_then(|sheets| read_rows(&sheets, grids, file, scene)))
}

fn read_rows(sheets: &Sheets<'_>, grids: &[Grid], file: &str, scene: Scene<'_>) -> Result<Stated, Diagnostics> {
    let keys = row_keys(scene.elements.iter().map(|element| &*element.global_id));
    let (by_id, directory): (FxHashMap<_, _>, _) =
        (keys.iter().map(String::as_str).zip(0..).collect(), Directory::new(scene));
    let (mut stated, mut faults, mut found) = (Stated::default(), Vec::new(), Vec::new());
    let (mut unmatched, mut idle, mut unread) = (Vec::new(), Vec::new(), Vec::new());
    for row in sheets.rows {
        let ([id, mark], issued) = (sheets.labels(row), sheets.issued(row));
        let address =
            |column: &Column<'_>| format!("{}{}", column_number_to_name(column.at.min(16_383) as u16), row.line);
        let cited = |column: &Column<'_>| format!("\"{}\" ({})", row.cell(column.at), address(column));
        let changes = || sheets.columns.iter().filter_map(|column| Some((column, column.change(row, issued)?)));
        let by_mark = || if let [only] = directory.find(Key::Mark, mark) { Some(*only) } else { None };
        let Some(element) = by_id.get(id).copied().or_else(by_mark) else {
            unmatched.extend(changes().next().map(|(column, _)| format!("\"{mark}\" ({})", address(column))));
            continue;
        };
        found.push((element, id.split(' ').next().unwrap_or_default().to_owned()));
        for column in &sheets.columns {
            if let Field::Own(name) = &column.field {
                stated.own_cells.push((element, name.clone(), row.cell(column.at).to_owned()));
                let is_rating = !column.heading.starts_with("Note")
                    && !stray_performance::mentioned(row.cell(column.at)).is_empty();
                unread.extend((is_rating && column.change(row, issued).is_some()).then(|| cited(column)));
            }
        }
        // A row that was added names its element with these.
        let asks = |field: &Field| !matches!(field, Field::Own(_)) && (issued.is_some() || !KEYS.contains(field));
        for (column, texts) in changes().filter(|(column, _)| asks(&column.field)) {
            match edit(scene, element, &column.field, texts) {
                Ok(Some(mut edit)) => {
                    let words = if texts[1].is_empty() { "cleared".to_owned() } else { format!("= {}", texts[1]) };
                    edit.origin = format!("{file} {}: {} {words} for {mark}", address(column), column.heading);
                    stated.edits.push(edit);
                }
                Ok(None) => idle.push(cited(column)),
                Err(hint) => faults.push(
                    Diagnostic::new(format!("no family has all of {}", cited(column)))
                        .on_line(row.line)
                        .with_hint(hint),
                ),
            }
        }
    }
    Diagnostics::check(faults)?;
    let file = || file.to_owned();
    stated.issues.extend((!unmatched.is_empty()).then(|| Issue::UnmatchedRows { file: file(), rows: unmatched }));
    stated.issues.extend((!idle.is_empty()).then(|| Issue::IdleEdits { file: file(), cells: idle }));
    stated.issues.extend((!unread.is_empty()).then(|| Issue::UnreadRatings { file: file(), cells: unread }));
    let record = grids.iter().filter(|grid| grid.tab.as_deref() == Some(RECORD)).flat_map(|grid| &grid.rows);
    stated.memory = Some((record.map(|row| (row.cell(0).to_owned(), row.cell(1).to_owned())).collect(), found));
    Ok(stated)
}
