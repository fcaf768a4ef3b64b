//! XLSX, XLS and ODS.

use std::io::Cursor;
use std::sync::Arc;

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets};
use step_express::Diagnostic;

use super::grid::{Grid, SheetRow, address, tidy};
use crate::written::DecimalMark;

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn grids(bytes: &[u8], file: &Arc<str>) -> Result<Vec<Grid>, Diagnostic> {
    let unreadable = |error: calamine::Error| Diagnostic::new(format!("the workbook cannot be read: {error}"));
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut tabs = book.sheets_metadata().to_vec();
    tabs.retain(|tab| tab.typ == SheetType::WorkSheet);
    tabs.iter().map(|tab| grid(&mut book, tab, file).map_err(unreadable)).collect()
}

fn grid(book: &mut Book<'_>, tab: &calamine::Sheet, file: &Arc<str>) -> Result<Grid, calamine::Error> {
    let mut values = book.worksheet_range(&tab.name)?;
    // A program that writes formulas without computing them leaves no value, which must not pass for an empty cell.
    let formulas = book.worksheet_formula(&tab.name).unwrap_or_default();
    let (top, left) = formulas.start().unwrap_or_default();
    let mut uncomputed = Vec::new();
    for (row, column, formula) in formulas.used_cells() {
        let at = (top + row as u32, left + column as u32);
        if values.get_value(at).is_none_or(|value| *value == Data::Empty) && !formula.contains("\"\"") {
            uncomputed.push((at, format!("={formula}")));
        }
    }
    // What is merged downwards holds for each of its rows.
    for Dimensions { start: (top, column), end: (bottom, _) } in merged(book, &tab.name) {
        let (Some(value), Some((last, _))) = (values.get_value((top, column)).cloned(), values.end()) else { continue };
        (top..=bottom.min(last)).for_each(|row| values.set_value((row, column), value.clone()));
    }

    let mut cells = std::collections::BTreeMap::<usize, Vec<String>>::new();
    let mut broken = None;
    let (top, left) = values.start().unwrap_or_default();
    let stored =
        values.used_cells().map(|(row, column, value)| ((top + row as u32, left + column as u32), text(value)));
    let uncomputed = uncomputed.into_iter().map(|(at, formula)| (at, Err(formula + " (not computed)")));
    for ((row, column), text) in stored.chain(uncomputed) {
        let (line, position) = (row as usize + 1, column as usize);
        if let (Err(text), None) = (&text, &broken) {
            let cause = format!("cell {} holds {text}", address(None, line, position));
            broken = Some(Diagnostic::new(cause).in_file(file).on_line(line));
        }
        let row = cells.entry(line).or_default();
        row.resize(row.len().max(position + 1), String::new());
        row[position] = text.unwrap_or_else(|text| text);
    }
    Ok(Grid {
        file: file.clone(),
        tab: Some(tab.name.clone()),
        hidden: tab.visible != SheetVisible::Visible,
        rows: cells.into_iter().map(|(line, cells)| SheetRow { line, cells }).collect(),
        decimal_mark: DecimalMark::Usual,
        broken,
    })
}

fn merged(book: &mut Book<'_>, tab: &str) -> Vec<Dimensions> {
    match book {
        Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(tab).unwrap_or_default(),
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(tab).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// What a cell shows, as an error if that is no value.
fn text(cell: &Data) -> Result<String, String> {
    match cell {
        Data::Float(value) => {
            let number = crate::Number::from_f64(*value).ok_or_else(|| format!("{value:e} (too large)"))?;
            Ok(number.to_cell())
        }
        Data::Error(error) => Err(error.to_string()),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            Ok(format!("{year}-{month:02}-{day:02}"))
        }
        other => Ok(tidy(&other.to_string())),
    }
}
