//! XLSX, XLS and ODS.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;
use std::sync::Arc;

use calamine::{Cell, Data, Dimensions, Reader, SheetType, SheetVisible, Sheets};
use step_express::Diagnostic;

use super::allowance::{Allowance, check_workbook};
use super::dress::{Dress, Dresses};
use super::grid::Oddity;
use super::grid::{Grid, SheetRow, address, tidy};
use super::looks::Looks;
use super::number_format;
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
    let mut all_looks = Looks::read(bytes, &mut book);
    let mut read = |tab: &calamine::Sheet| {
        let looks = all_looks.remove(&tab.name).unwrap_or_default();
        let (mut cells, stored_numbers) = cells(&mut book, &tab.name, &looks, &mut allowance)?;
        let oddities = oddities(&cells, &looks);
        let merged = [&merged(&mut book, &tab.name)[..], &looks.merged].concat();
        fill_downwards(&mut cells, &merged, &mut allowance)?;
        let (stored_numbers, dresses) = (Arc::new(stored_numbers), Arc::new(dresses(&cells, &looks, &merged)));
        Ok(Grid { oddities, stored_numbers, dresses, ..grid(cells, tab, file, &mut allowance)? })
    };
    tabs.iter().map(&mut read).collect()
}

fn dresses(cells: &Cells, looks: &Looks, merged: &[Dimensions]) -> Dresses {
    /// No price list has more, and a small file must not ask for endless ones.
    const MOST_MERGED: usize = 100_000;
    let (place, mut known) = (|(row, column): (u32, u32)| (row as usize + 1, column as usize), BTreeMap::new());
    let formatted = cells.iter().filter_map(|(at, text)| {
        let (code, value) = (looks.styles.get(at)?.format.as_deref()?, text.as_ref().ok()?.parse::<f64>().ok()?);
        let dress = known.entry((value == 0.0, code)).or_insert_with(|| Dress::of_number(value == 0.0, code));
        Some((place(*at), dress.clone()?))
    });
    let mut dresses: Dresses = formatted.collect();
    let covered = merged.iter().filter(|it| it.end.1 > it.start.1).flat_map(|&Dimensions { start, end }| {
        (start.0..=end.0).flat_map(move |row| (start.1 + 1..=end.1).map(move |column| (start, (row, column))))
    });
    for (first, at) in covered.take(MOST_MERGED) {
        let text = cells.get(&first).and_then(|text| text.as_ref().ok());
        dresses.extend(text.map(|text| (place(at), Dress::Merged(crate::shortened(text, 100)))));
    }
    dresses
}

fn oddities(cells: &Cells, looks: &Looks) -> Vec<(usize, Oddity)> {
    let filled: Vec<_> = cells.iter().filter(|(_, text)| text.as_deref() != Ok("")).map(|(at, _)| *at).collect();
    let (mut found, mut unseen) = (Vec::new(), looks.hidden_columns.clone());
    for (row, column) in filled.iter().filter(|(_, column)| unseen.remove(column)) {
        found.push((*row as usize + 1, Oddity::HiddenColumn(*column as usize)));
    }
    for row in filled.chunk_by(|a, b| a.0 == b.0) {
        let line = row[0].0 as usize + 1;
        let struck: Vec<_> = row.iter().filter(|at| looks.styles.get(at).is_some_and(|it| it.is_struck)).collect();
        if struck.len() == row.len() {
            found.push((line, Oddity::Struck));
            continue;
        }
        found.extend(struck.iter().map(|(_, column)| (line, Oddity::StruckCell(*column as usize))));
        if looks.hidden_rows.contains(&row[0].0) {
            found.push((line, Oddity::Hidden));
        }
    }
    found
}

/// The cells, and the texts of numbers that could pass for grouped thousands.
fn cells(
    book: &mut Book<'_>,
    tab: &str,
    looks: &Looks,
    allowance: &mut Allowance,
) -> Result<(Cells, BTreeSet<String>), Diagnostic> {
    let mut stored_numbers = BTreeSet::new();
    let (mut cells, mut formulas) = (Cells::new(), Vec::new());
    let mut add = |at: (u32, u32), value: &Data| {
        if *value == Data::Empty {
            return Ok(());
        }
        let text = text(value, looks.styles.get(&at).and_then(|style| style.format.as_deref()).unwrap_or_default());
        if let (Data::Float(_) | Data::Int(_), Ok(text)) = (value, &text)
            && text.split_once('.').is_some_and(|(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count() == 3)
        {
            stored_numbers.insert(text.clone());
        }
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
    Ok((cells, stored_numbers))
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
            let cause = format!("cell {} holds {text}", address(Some(&tab.name), line, position));
            broken = Some(Diagnostic::new(cause).in_file(file).on_line(line));
        }
        let row = rows.entry(line).or_default();
        allowance.spend(position - row.len(), 0)?;
        row.resize(position, String::new());
        row.push(text.unwrap_or_else(|text| text));
    }
    let rows = rows.into_iter().map(|(line, cells)| SheetRow { line, cells }).collect();
    Ok(Grid {
        tab: Some(tab.name.clone()),
        hidden: tab.visible != SheetVisible::Visible,
        broken,
        ..Grid::new(file.clone(), rows, DecimalMark::Usual)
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
fn text(cell: &Data, format: &str) -> Result<String, String> {
    match cell {
        Data::Float(value) => {
            let number = crate::Number::from_f64(*value).ok_or_else(|| format!("{value:e} (too large)"))?;
            Ok(number_format::number(number, format).unwrap_or_else(|| number.to_cell()))
        }
        Data::Int(value) => {
            Ok(number_format::number(crate::Number::whole(*value), format).unwrap_or_else(|| value.to_string()))
        }
        Data::Error(error) => Err(error.to_string()),
        Data::DateTime(date) => Ok(number_format::date(date, format)),
        other => Ok(tidy(&other.to_string())),
    }
}
