//! CSV and its relatives.

use std::sync::Arc;

use step_express::Diagnostic;

use super::grid::Oddity;
use super::grid::{Grid, SheetRow, tidy};
use super::guard::unguarded;
use crate::value::parse_cell::DecimalMark;

pub(super) fn grid(mut text: String, file: Arc<str>) -> Result<Grid, Diagnostic> {
    let declared = text.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.bytes().next());
    if declared.is_some() {
        text.replace_range(..text.find('\n').unwrap_or(text.len()), "");
    }
    let delimiter = declared.unwrap_or_else(|| likeliest_delimiter(&text));
    // A quote that is never closed takes all that follows into its cell, and so this last line too.
    text.push_str("\n\0");
    let mut rows: Vec<_> = split(&text, delimiter).collect::<Result<_, _>>()?;
    if let Some(last) = rows.pop().filter(|last| last.cells != ["\0"]) {
        return Err(Diagnostic::new("a quotation mark opens a cell and is never closed").on_line(last.line));
    }
    let mark = if delimiter == b',' { DecimalMark::Usual } else { DecimalMark::Unknown };
    Ok(Grid { oddities: swallowed_rows(&text, delimiter)?, ..Grid::new(file, rows, mark) })
}

/// A stray quote at the start of a cell takes all up to the next one into that cell, with the rows between them.
fn swallowed_rows(text: &str, delimiter: u8) -> Result<Vec<(usize, Oddity)>, Diagnostic> {
    let (mut found, separator) = (Vec::new(), char::from(delimiter));
    if !text.contains('"') {
        return Ok(found);
    }
    for (line, record) in records(text, delimiter).flatten() {
        for (position, cell) in record.iter().enumerate() {
            let Some((first_line, rest)) = cell.split_once('\n') else { continue };
            let is_ditto = first_line.trim().is_empty() || first_line.trim_start_matches(' ').starts_with(separator);
            let is_as_wide = cell.matches(separator).count() >= (record.len() - 1).max(1);
            if is_ditto && is_as_wide {
                let fault = Diagnostic::new("a quotation mark that stands alone takes the next rows into its cell");
                return Err(fault.on_line(line).with_hint("if it means \"the same as above\", write the value out"));
            }
            // The first line would end its own row, and the next would reach at least as far as this column.
            let ends_row = first_line.matches(separator).count() + position < record.len();
            if is_as_wide && ends_row && rest.matches(separator).count() >= position {
                found.push((line, Oddity::Swallows));
            }
        }
    }
    Ok(found)
}

/// The delimiter that gives the most rows the same number of cells. Commas come last, as they also mark decimals.
fn likeliest_delimiter(text: &str) -> u8 {
    let agreeing = |delimiter: &u8| {
        let widths: Vec<usize> = split(text, *delimiter).take(50).flatten().map(|row| row.cells.len()).collect();
        widths
            .iter()
            .filter(|width| **width > 1)
            .map(|width| widths.iter().filter(|other| *other == width).count())
            .max()
    };
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(agreeing).unwrap_or(b',')
}

fn split(text: &str, delimiter: u8) -> impl Iterator<Item = Result<SheetRow, Diagnostic>> {
    records(text, delimiter).map(|record| {
        let (line, record) = record?;
        Ok(SheetRow { line, cells: record.iter().map(|cell| tidy(&unguarded(cell))).collect() })
    })
}

/// Each with the line on which it starts.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Result<(usize, csv::StringRecord), Diagnostic>> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().map(move |record| {
        let record = record.map_err(|error| Diagnostic::new(error.to_string()))?;
        // The reader's position is before the empty lines that it skipped.
        let line = record.position().map_or(0, |at| {
            at.line() as usize + text.as_bytes()[at.byte() as usize..].iter().take_while(|byte| **byte == b'\n').count()
        });
        Ok((line, record))
    })
}
