//! XLSX, XLS and ODS.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::sync::Arc;

use calamine::{Cell, Data, Dimensions, Reader, SheetType, SheetVisible, Sheets};
use step_express::Diagnostic;

use super::allowance::{Allowance, check_workbook};
use super::grid::{Grid, SheetRow, address, tidy};
use crate::value::parse_cell::DecimalMark;

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

/// By row and column. An error is what a cell shows in place of a value.
type Cells = BTreeMap<(u32, u32), Result<String, String>>;

fn unreadable(error: impl Into<calamine::Error>) -> Diagnostic {
    Diagnostic::new(format!("the workbook cannot be read: {}", error.into()))
}

pub(super) fn grids(bytes: &[u8], file: &Arc<str>) -> Result<Vec<Grid>, Diagnostic> {
    check_workbook(bytes)?;
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let (mut tabs, mut allowance) = (book.sheets_metadata().to_vec(), Allowance::default());
    tabs.retain(|tab| tab.typ == SheetType::WorkSheet);
    let mut read = |tab: &calamine::Sheet| {
        let mut cells = cells(&mut book, &tab.name, &mut allowance)?;
        fill_downwards(&mut cells, &merged(&mut book, &tab.name), &mut allowance)?;
        grid(cells, tab, file, &mut allowance)
    };
    tabs.iter().map(&mut read).collect()
}

fn cells(book: &mut Book<'_>, tab: &str, allowance: &mut Allowance) -> Result<Cells, Diagnostic> {
    let (mut cells, mut formulas) = (Cells::new(), Vec::new());
    let mut add = |at: (u32, u32), value: &Data| {
        if *value == Data::Empty {
            return Ok(());
        }
        let text = text(value);
        allowance.spend(1, text.as_ref().map_or(0, String::len)).map(|()| drop(cells.insert(at, text)))
    };
    // Where it can, this takes cell by cell: a range would have room for all between the outermost ones.
    macro_rules! stream {
        ($book:ident) => {{
            let mut reader = $book.worksheet_cells_reader(tab).map_err(unreadable)?;
            while let Some(cell) = reader.next_cell().map_err(unreadable)? {
                add(cell.get_position(), &cell.get_value().clone().into())?;
            }
            drop(reader);
            let mut reader = $book.worksheet_cells_reader(tab).map_err(unreadable)?;
            let mut stated = Allowance::default();
            while let Ok(Some(cell)) = reader.next_formula() {
                stated.spend(0, cell.get_value().len())?;
                formulas.extend(Some(cell).filter(|cell| !cell.get_value().is_empty()));
            }
        }};
    }
    match book {
        Sheets::Xlsx(book) => stream!(book),
        Sheets::Xlsb(book) => stream!(book),
        _ => {
            let shifted = |start: Option<(u32, u32)>, row: usize, column: usize| {
                start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
            };
            let values = book.worksheet_range(tab).map_err(unreadable)?;
            values.used_cells().try_for_each(|(row, column, it)| add(shifted(values.start(), row, column), it))?;
            let stated = book.worksheet_formula(tab).unwrap_or_default();
            let each = stated.used_cells();
            formulas.extend(each.map(|(row, column, it)| Cell::new(shifted(stated.start(), row, column), it.clone())));
        }
    }
    // A program that writes formulas without computing them leaves no value, which must not pass for an empty cell.
    for formula in formulas.iter().filter(|formula| !formula.get_value().contains("\"\"")) {
        cells.entry(formula.get_position()).or_insert_with(|| Err(format!("={} (not computed)", formula.get_value())));
    }
    Ok(cells)
}

/// What is merged downwards holds for each of its rows.
fn fill_downwards(cells: &mut Cells, merged: &[Dimensions], allowance: &mut Allowance) -> Result<(), Diagnostic> {
    let last = cells.keys().next_back().map_or(0, |(row, _)| *row);
    for &Dimensions { start: (top, column), end: (bottom, _) } in merged {
        let Some(value) = cells.get(&(top, column)).cloned() else { continue };
        let rows = bottom.min(last).saturating_sub(top);
        let length = value.as_ref().unwrap_or_else(|error| error).len();
        allowance.spend(rows as usize, (rows as usize).saturating_mul(length))?;
        cells.extend((1..=rows).map(|below| ((top + below, column), value.clone())));
    }
    Ok(())
}

fn grid(cells: Cells, tab: &calamine::Sheet, file: &Arc<str>, allowance: &mut Allowance) -> Result<Grid, Diagnostic> {
    let (mut rows, mut broken) = (BTreeMap::<usize, Vec<String>>::new(), None);
    for ((row, column), text) in cells {
        let (line, position) = (row as usize + 1, column as usize);
        if let (Err(text), None) = (&text, &broken) {
            let cause = format!("cell {} holds {text}", address(None, line, position));
            broken = Some(Diagnostic::new(cause).in_file(file).on_line(line));
        }
        let row = rows.entry(line).or_default();
        allowance.spend(position - row.len(), 0)?;
        row.resize(position, String::new());
        row.push(text.unwrap_or_else(|text| text));
    }
    Ok(Grid {
        file: file.clone(),
        tab: Some(tab.name.clone()),
        hidden: tab.visible != SheetVisible::Visible,
        rows: rows.into_iter().map(|(line, cells)| SheetRow { line, cells }).collect(),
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
