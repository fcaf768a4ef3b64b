//! The cells of a file, before it is known where its headings are.

use std::collections::BTreeSet;
use std::sync::Arc;

use step_express::Diagnostic;

use crate::input::text::normalise_text;
use crate::value::parse_cell::{self, DecimalMark};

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
    /// Each with its line.
    pub(super) oddities: Vec<(usize, Oddity)>,
    /// Whether its rows are the file's columns.
    pub(super) is_turned: bool,
    /// Texts such as `1.100` that a workbook stores as numbers, so that their point is known to be decimal.
    pub(super) stored_numbers: Arc<BTreeSet<String>>,
    pub(super) dresses: Arc<super::dress::Dresses>,
}

/// What is odd about a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Oddity {
    Hidden,
    /// The column at this position is hidden. The line is that of its first cell.
    HiddenColumn(usize),
    /// Every filled cell is struck through.
    Struck,
    /// The cell at this position is, but not the whole row.
    StruckCell(usize),
    /// A quoted cell holds lines that look like rows.
    Swallows,
}

impl Grid {
    pub(super) fn new(file: Arc<str>, rows: Vec<SheetRow>, decimal_mark: DecimalMark) -> Self {
        Self {
            file,
            tab: None,
            hidden: false,
            rows,
            decimal_mark,
            broken: None,
            oddities: Vec::new(),
            is_turned: false,
            stored_numbers: Arc::default(),
            dresses: Arc::default(),
        }
    }
}

/// One row of a table.
#[derive(Clone, Debug)]
pub struct SheetRow {
    /// Counted from 1.
    pub line: usize,
    /// Without the space around them.
    pub cells: Vec<String>,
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
    #[doc(hidden)]
    pub fn has_number(&self) -> bool {
        self.filled().any(parse_cell::is_number)
    }

    /// Whether it begins with a word for a sum.
    #[doc(hidden)]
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

/// The positions at which some row has something.
pub(super) fn used_columns<'a>(rows: impl IntoIterator<Item = &'a SheetRow>) -> BTreeSet<usize> {
    let cells = rows.into_iter().flat_map(|row| row.cells.iter().enumerate());
    let mut used = BTreeSet::new();
    used.extend(cells.filter(|(_, cell)| !cell.is_empty()).map(|(position, _)| position));
    used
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
