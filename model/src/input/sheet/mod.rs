//! The one table reader: CSV and spreadsheets, as people save them.

mod allowance;
mod beside_cells;
mod delimited;
mod grid;
mod guard;
mod looks;
mod matrix;
mod number_format;
mod oddity;
mod read;
mod reshape;
mod workbook;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use step_express::Diagnostic;

#[doc(hidden)]
pub use self::beside_cells::texts_beside_cells;
pub use grid::{Grid, SheetRow};
pub use guard::guard_text;

use crate::value::parse_cell::{self, DecimalMark, Reading};
use crate::{Place, Quantity, Unit};

/// A table with headings, without its title and its empty rows and columns.
#[derive(Debug)]
pub struct Sheet {
    file: Arc<str>,
    tab: Option<String>,
    is_turned: bool,
    stored_numbers: Arc<BTreeSet<String>>,
    /// The line of the headings.
    pub line: usize,
    /// From left to right.
    pub columns: Vec<Column>,
    /// Each has one cell for each column.
    pub rows: Vec<SheetRow>,
}

/// One column of a [`Sheet`].
#[derive(Debug)]
pub struct Column {
    /// The heading without its unit. Empty if there is none.
    pub name: String,
    /// The unit of bare numbers, from a heading such as `width [mm]`.
    pub unit: Option<Unit>,
    /// In the file, where 0 is column A.
    position: usize,
    decimal_mark: DecimalMark,
}

impl Sheet {
    /// The one table of a file. `tab` names a worksheet; without it, a workbook must show only one that is filled.
    ///
    /// # Errors
    /// If it cannot be read, or its headings are missing or repeated.
    pub fn read(bytes: &[u8], file: &str, tab: Option<&str>) -> Result<Self, Diagnostic> {
        Self::read_either_way(bytes, file, tab, &|_| false)
    }

    /// Likewise, with an item in each column if only the first column has names that the caller `expects` as headings.
    pub(crate) fn read_either_way(
        bytes: &[u8],
        file: &str,
        tab: Option<&str>,
        expects: &dyn Fn(&str) -> bool,
    ) -> Result<Self, Diagnostic> {
        let grid = Grid::single(bytes, file, tab)?;
        let grid = if grid.has_headings_only_down(expects) { grid.turned().unwrap_or(grid) } else { grid };
        let widest = grid.rows.iter().map(|row| row.filled().count()).max().unwrap_or(0);
        // A title or a date above the headings fills few cells.
        let is_wide = |row: &SheetRow| row.filled().count() == widest || row.filled().count() > 2.max(widest / 2);
        let start = grid.rows.iter().position(is_wide).unwrap_or(0);
        let mut sheet = Self::new(&grid, &grid.rows[start], start + 1..grid.rows.len());
        let lacks_first_name = sheet.rows.first().is_some_and(|row| row.cell(0).is_empty());
        if lacks_first_name || sheet.check_headings().is_err() {
            let tops = start.checked_sub(1).into_iter().chain([start]);
            sheet =
                tops.filter_map(|top| grid.under_two_rows(top)).find(|it| it.check_headings().is_ok()).unwrap_or(sheet);
        }
        sheet.rows.pop_if(|last| last.is_total() && last.filled().count() < last.cells.len());
        sheet.check_headings().map_err(|fault| fault.in_file(file)).map(|()| sheet)
    }

    /// The table that `headings` make of the rows at the positions `body` of a grid.
    ///
    /// # Panics
    /// If the grid has no such rows.
    pub fn new(grid: &Grid, headings: &SheetRow, body: Range<usize>) -> Self {
        let body = &grid.rows[body];
        let used = grid::used_columns(body.iter().chain([headings])).into_iter();
        let columns: Vec<_> = used.map(|position| Column::new(headings.cell(position), position)).collect();
        let rows = body.iter().filter(|row| row.cells != headings.cells).map(|row| SheetRow {
            line: row.line,
            cells: columns.iter().map(|column| row.cell(column.position).to_owned()).collect(),
        });
        let (file, tab) = (grid.file.clone(), grid.tab.clone());
        let mut sheet = Self {
            file,
            tab,
            is_turned: grid.is_turned,
            stored_numbers: grid.stored_numbers.clone(),
            line: headings.line,
            rows: rows.collect(),
            columns,
        };
        sheet.take_row_of_units();
        sheet.find_decimal_marks(grid.decimal_mark);
        sheet
    }

    /// A row under the headings that has nothing but units above numbers, not even a name in its first cell.
    fn take_row_of_units(&mut self) {
        let Some((row, below)) = self.rows.split_first().filter(|(row, _)| row.cells[0].is_empty()) else { return };
        let units = row.cells.iter().zip(&self.columns).enumerate().map(|(at, (cell, column))| {
            let unit = Unit::parse(cell.trim_matches(['[', ']', '(', ')', '-', '–']))?;
            let mut values = below.iter().map(|row| &row.cells[at]).filter(|cell| !cell.is_empty()).peekable();
            let is_numeric = values.peek().is_none() || values.any(|cell| !cell.starts_with(char::is_alphabetic));
            let is_other = |own: &Unit| own.dimension() == unit.dimension() && own.factor() != unit.factor();
            (unit == Unit::NONE || is_numeric && !column.unit.as_ref().is_some_and(is_other)).then_some(unit)
        });
        if let Some(units) = units.collect::<Option<Vec<_>>>().filter(|_| !below.is_empty()) {
            let stated = self.columns.iter_mut().zip(units).filter(|(_, unit)| *unit != Unit::NONE);
            stated.for_each(|(column, unit)| column.unit = column.unit.take().or(Some(unit)));
            self.rows.remove(0);
        }
    }

    /// Decimal commas anywhere tell of the whole file. A point may be in a version or a date, so it tells of its column.
    fn find_decimal_marks(&mut self, otherwise: DecimalMark) {
        let rows = &self.rows;
        let of_file = mark_in_use(rows.iter().flat_map(|row| &row.cells)).filter(|mark| *mark == DecimalMark::Comma);
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.decimal_mark =
                mark_in_use(rows.iter().map(|row| &row.cells[index])).or(of_file).unwrap_or(otherwise);
        }
    }

    fn check_headings(&self) -> Result<(), Diagnostic> {
        if let Some(number) = self.columns.iter().find(|column| parse_cell::is_number(&column.name)) {
            let fault = Diagnostic::new(format!("a heading is the number \"{}\"{}", number.name, self.on_sheet()));
            return Err(fault.on_line(self.line).with_hint("put a row with the columns' names above the values"));
        }
        let mut names = rustc_hash::FxHashSet::default();
        for (at, column) in self.columns.iter().enumerate() {
            if let Some(row) = self.rows.iter().find(|row| column.name.is_empty() && !row.cells[at].is_empty()) {
                let fault =
                    self.fault(row, at, &format!("\"{}\" stands in a column that has no heading", row.cells[at]));
                return Err(fault.with_hint(format!("the headings are on line {}", self.line)));
            }
            if !names.insert(&column.name) {
                return Err(Diagnostic::new(format!("two columns are headed \"{}\"{}", column.name, self.on_sheet()))
                    .on_line(self.line));
            }
        }
        Ok(())
    }

    pub(crate) fn place(&self, row: &SheetRow) -> Place {
        Place::new(&self.file, row.line)
    }

    /// A cell as a spreadsheet calls it: `B7`, or `Doors!B7` in a workbook of several sheets.
    pub fn address(&self, line: usize, column: usize) -> String {
        let (line, position) = self.in_file(line, column);
        grid::address(self.tab.as_deref(), line, position)
    }

    /// The line and the position that a cell has in the file.
    fn in_file(&self, line: usize, column: usize) -> (usize, usize) {
        let position = self.columns[column].position;
        if self.is_turned { (position + 1, line.saturating_sub(1)) } else { (line, position) }
    }

    /// ` on sheet "Doors"`, or nothing where there is no other.
    #[doc(hidden)]
    pub fn on_sheet(&self) -> String {
        self.tab.as_ref().map(|tab| format!(" on sheet \"{tab}\"")).unwrap_or_default()
    }

    /// A diagnostic about the heading of a column.
    #[doc(hidden)]
    pub fn heading_fault(&self, column: usize, cause: &str) -> Diagnostic {
        let place = Place::new(&self.file, self.in_file(self.line, column).0);
        place.fault(format!("cell {}: {cause}", self.address(self.line, column)))
    }

    /// What a text such as `1,010` is with its mark between thousands, and with it before decimals.
    #[doc(hidden)]
    pub fn both_readings(&self, column: usize, text: &str) -> Vec<Quantity> {
        let readings = [DecimalMark::Point, DecimalMark::Comma].map(|mark| parse_cell::quantity(text, mark));
        let quantities = readings.into_iter().filter_map(|reading| match (reading, &self.columns[column].unit) {
            (Reading::Quantity(it), Some(unit)) if it.unit == Unit::NONE => {
                Some(Quantity::new(it.number, unit.clone()))
            }
            (Reading::Quantity(it), _) => Some(it),
            _ => None,
        });
        quantities.collect()
    }

    /// Of the readings of `1,010` under a width or a height, the one between a centimetre and a hundred metres.
    fn likely_size(&self, column: usize, text: &str) -> Option<Quantity> {
        let heading = self.columns[column].name.to_lowercase();
        let metre = Unit::parse("m")?;
        let mut readings = self.both_readings(column, text);
        readings.retain(|it| it.to(&metre).is_some_and(|metres| (0.01..100.0).contains(&metres.to_f64())));
        let is_size = ["width", "height", "breite", "höhe"].iter().any(|word| heading.contains(word));
        if is_size && readings.len() == 1 { readings.pop() } else { None }
    }

    /// A diagnostic about one cell.
    pub fn fault(&self, row: &SheetRow, column: usize, cause: &str) -> Diagnostic {
        let heading = &self.columns[column].name;
        let under = if heading.is_empty() { String::new() } else { format!(" under \"{heading}\"") };
        Place::new(&self.file, self.in_file(row.line, column).0)
            .fault(format!("cell {}{under}: {cause}", self.address(row.line, column)))
    }

    /// `text`, from a cell in this row and column, as a quantity. `None` if it is no number.
    ///
    /// # Errors
    /// If it can be read as two different numbers.
    pub fn quantity(&self, row: &SheetRow, column: usize, text: &str) -> Result<Option<Quantity>, Diagnostic> {
        let is_stored = self.stored_numbers.contains(text);
        let mark = if is_stored { DecimalMark::Point } else { self.columns[column].decimal_mark };
        match (parse_cell::quantity(text, mark), &self.columns[column].unit) {
            (Reading::Quantity(plain), Some(unit)) if plain.unit == Unit::NONE => {
                Ok(Some(Quantity::new(plain.number, unit.clone())))
            }
            (Reading::Quantity(quantity), _) => Ok(Some(quantity)),
            (Reading::NotANumber, _) => Ok(None),
            (Reading::Ambiguous, _) => self.likely_size(column, text).map(Some).ok_or_else(|| {
                self.fault(
                    row,
                    column,
                    &format!("in \"{text}\" the mark could stand before decimals or between thousands"),
                )
                .with_hint("leave out the thousands mark, or write two or four decimals")
            }),
        }
    }
}

/// The decimal mark that the unambiguous numbers agree on, which settles cells such as `1,200`.
fn mark_in_use<'a>(cells: impl Iterator<Item = &'a String> + Clone) -> Option<DecimalMark> {
    let reads = |cell: &str, mark| matches!(parse_cell::quantity(cell, mark), Reading::Quantity(_));
    let marked = cells.filter(|cell| cell.contains(['.', ',']));
    let only = |mark, other| marked.clone().any(|cell| reads(cell, mark) && !reads(cell, other));
    match (only(DecimalMark::Point, DecimalMark::Comma), only(DecimalMark::Comma, DecimalMark::Point)) {
        (true, false) => Some(DecimalMark::Point),
        (false, true) => Some(DecimalMark::Comma),
        _ => None,
    }
}

impl Column {
    fn new(heading: &str, position: usize) -> Self {
        let (name, unit) = Self::split_heading(heading);
        Self { name: name.to_owned(), unit, position, decimal_mark: DecimalMark::Unknown }
    }

    /// The name and the unit in `width [mm]` or `width (mm)`.
    pub fn split_heading(heading: &str) -> (&str, Option<Unit>) {
        let brackets = [('[', ']'), ('(', ')')];
        let bracketed = brackets.into_iter().find_map(|(open, close)| heading.strip_suffix(close)?.split_once(open));
        let split = bracketed.and_then(|(name, unit)| Some((name.trim(), Some(Unit::parse_in_any_case(unit)?))));
        split.unwrap_or((heading, None))
    }
}
