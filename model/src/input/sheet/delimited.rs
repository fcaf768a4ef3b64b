//! CSV and its relatives.

use step_express::Diagnostic;

use super::grid::{SheetRow, tidy};
use super::guard::unguarded;
use crate::value::parse_cell::DecimalMark;

pub(super) fn rows(mut text: String) -> Result<(Vec<SheetRow>, DecimalMark), Diagnostic> {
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
    Ok((rows, if delimiter == b',' { DecimalMark::Usual } else { DecimalMark::Unknown }))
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
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().map(move |record| {
        let record = record.map_err(|error| Diagnostic::new(error.to_string()))?;
        // The reader's position is before the empty lines that it skipped.
        let line = record.position().map_or(0, |at| {
            at.line() as usize + text.as_bytes()[at.byte() as usize..].iter().take_while(|byte| **byte == b'\n').count()
        });
        Ok(SheetRow { line, cells: record.iter().map(|cell| tidy(&unguarded(cell))).collect() })
    })
}
