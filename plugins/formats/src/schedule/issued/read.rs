//! Reads an issued schedule back. Only what differs from its hidden copy asks for anything.

use mortise_host::{Issue, OwnCell, Scene, Stated};
use mortise_model::sheet::{Grid, SheetRow};
use mortise_model::{Diagnostic, Diagnostics};
use rust_xlsxwriter::utility::column_number_to_name;
use rustc_hash::FxHashMap;

use super::edits::edit;
use super::sheets::{Column, KEYS, Sheets};
use super::{Field, RECORD, row_keys};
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
            // The next schedule will not have the row, so the issue keeps what was typed into it.
            let is_typed = |it: &&Column<'_>| {
                it.change(row, issued).is_some() || it.field.is_typed() && !row.cell(it.at).is_empty()
            };
            let typed: Vec<_> = sheets.columns.iter().filter(is_typed).map(cited).collect();
            unmatched.extend((!typed.is_empty()).then(|| format!("\"{mark}\" with {}", typed.join(" and "))));
            continue;
        };
        found.push((element, id.split(' ').next().unwrap_or_default().to_owned()));
        for column in &sheets.columns {
            if let Field::Own(name) = &column.field {
                let edited_at = column.change(row, issued).map(|_| (file.to_owned(), cited(column)));
                stated.own_cells.push(OwnCell {
                    element,
                    heading: name.clone(),
                    text: row.cell(column.at).to_owned(),
                    edited_at,
                });
                let is_rating = !column.heading.starts_with("Note")
                    && !stray_performance::mentioned(row.cell(column.at)).is_empty();
                unread.extend((is_rating && column.field.is_typed()).then(|| cited(column)));
            }
        }
        // A row that was added names its element with these.
        let asks = |field: &Field| !matches!(field, Field::Own(_)) && (issued.is_some() || !KEYS.contains(field));
        for (column, texts) in changes().filter(|(column, _)| asks(&column.field)) {
            match edit(scene, element, &column.field, texts) {
                Ok(Some(mut edit)) => {
                    let words = if texts[1].is_empty() { "cleared".to_owned() } else { format!("= {}", texts[1]) };
                    edit.file = file.to_owned();
                    edit.origin = format!("{}: {} {words} for {mark}", address(column), column.heading);
                    stated.edits.push(edit);
                }
                Ok(None) => idle.push(cited(column)),
                Err(hint) => faults.push(
                    Diagnostic::new(format!("no family has the ironmongery {}", cited(column)))
                        .on_line(row.line)
                        .with_hint(hint),
                ),
            }
        }
    }
    Diagnostics::check(faults)?;
    idle.extend(
        sheets
            .doubtful
            .iter()
            .map(|it| format!("the column \"{it}\" (it is taken as your own, and an issued one is missing)")),
    );
    let file = || file.to_owned();
    stated.issues.extend((!unmatched.is_empty()).then(|| Issue::UnmatchedRows { file: file(), rows: unmatched }));
    stated.issues.extend((!idle.is_empty()).then(|| Issue::IdleEdits { file: file(), cells: idle }));
    stated.issues.extend((!unread.is_empty()).then(|| Issue::UnreadRatings { file: file(), cells: unread }));
    let record = grids.iter().filter(|grid| grid.tab.as_deref() == Some(RECORD)).flat_map(|grid| &grid.rows);
    stated.memory = Some((record.map(|row| (row.cell(0).to_owned(), row.cell(1).to_owned())).collect(), found));
    Ok(stated)
}
