//! The cells of a file, before it is known where its headings are.

use std::sync::Arc;

use step_express::Diagnostic;

use super::{delimited, workbook};
use crate::text::{decode_text_knowing, normalise_text};
use crate::written::{self, DecimalMark};

/// A CSV file, or one sheet of a workbook.
#[derive(Debug)]
pub struct Grid {
    pub(super) file: Arc<str>,
    /// The sheet's name, unless it is the only one that is shown.
    pub tab: Option<String>,
    /// Whether the workbook hides it.
    pub hidden: bool,
    /// The rows that are not empty. There is at least one.
    pub rows: Vec<SheetRow>,
    pub(super) decimal_mark: DecimalMark,
    /// About the first cell that has an error in place of a value.
    pub(super) broken: Option<Diagnostic>,
}

/// One row of a table.
#[derive(Clone, Debug)]
pub struct SheetRow {
    /// Counted from 1.
    pub line: usize,
    /// Without the space around them.
    pub cells: Vec<String>,
}

impl Grid {
    /// Whether these bytes begin like a workbook.
    pub fn is_workbook(bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
    }

    /// Each sheet that is not empty. Text that is not Unicode is read in the code page that gives the most cells that
    /// the caller `knows`.
    ///
    /// # Errors
    /// If the file is not a table, or its code page cannot be known.
    pub fn read(bytes: &[u8], file: &str, knows: &dyn Fn(&str) -> bool) -> Result<Vec<Self>, Diagnostic> {
        let mut grids = Self::filled(bytes, file, knows)?;
        if grids.iter().filter(|grid| !grid.hidden).count() == 1 {
            grids.iter_mut().filter(|grid| !grid.hidden).for_each(|grid| grid.tab = None);
        }
        Ok(grids)
    }

    pub(super) fn single(bytes: &[u8], file: &str, tab: Option<&str>) -> Result<Self, Diagnostic> {
        let mut grids = Self::filled(bytes, file, &|_| false)?;
        let names = grids.iter().filter_map(|grid| grid.tab.as_deref()).collect::<Vec<_>>().join(", ");
        grids
            .retain(|grid| grid.tab.as_ref().zip(tab).map_or(!grid.hidden, |(own, tab)| own.eq_ignore_ascii_case(tab)));
        let cause = if grids.is_empty() { "the sheet is missing or empty" } else { "several sheets are filled" };
        let [mut grid] = <[Self; 1]>::try_from(grids).map_err(|_| {
            Diagnostic::new(cause).in_file(file).with_hint(format!("name one with `sheet \"...\"`: {names}"))
        })?;
        grid.broken.take().map_or(Ok(grid), Err)
    }

    fn filled(bytes: &[u8], file: &str, knows: &dyn Fn(&str) -> bool) -> Result<Vec<Self>, Diagnostic> {
        let shared = file.into();
        let read = if Self::is_workbook(bytes) {
            workbook::grids(bytes, &shared)
        } else {
            decode_text_knowing(bytes, knows).and_then(delimited::rows).map(|(rows, decimal_mark)| {
                vec![Self { file: shared, tab: None, hidden: false, rows, decimal_mark, broken: None }]
            })
        };
        let mut grids = read.map_err(|fault| fault.in_file(file))?;
        grids.iter_mut().for_each(|grid| grid.rows.retain(|row| row.filled().next().is_some()));
        grids.retain(|grid| !grid.rows.is_empty());
        if grids.is_empty() { Err(Diagnostic::new("the table is empty").in_file(file)) } else { Ok(grids) }
    }
}

impl SheetRow {
    /// The cell at a position. It is empty past the row's end.
    pub fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", String::as_str)
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Whether a cell is a number, which no heading is.
    pub fn has_number(&self) -> bool {
        self.filled().any(written::is_number)
    }

    /// Whether it begins with a word for a sum.
    pub fn is_total(&self) -> bool {
        const WORDS: [&str; 10] = [
            "total",
            "totals",
            "subtotal",
            "sum",
            "summe",
            "zwischensumme",
            "gesamt",
            "gesamtsumme",
            "totaal",
            "totale",
        ];
        let first = self.filled().next().unwrap_or_default().to_lowercase();
        first.trim_start_matches("grand ").split([' ', ':']).next().is_some_and(|word| WORDS.contains(&word))
    }
}

pub(super) fn address(tab: Option<&str>, line: usize, position: usize) -> String {
    let places = std::iter::successors(Some(position), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<_> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    let tab = tab.map(|tab| format!("{tab}!")).unwrap_or_default();
    format!("{tab}{}{line}", String::from_iter(letters.iter().rev()))
}

pub(super) fn tidy(cell: &str) -> String {
    normalise_text(cell).trim_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}".contains(c)).to_owned()
}
