//! The one table reader: CSV and spreadsheets, as people save them.

use std::io::Cursor;
use std::sync::Arc;

use calamine::{Data, Reader};
use step_express::Diagnostic;

use crate::written::{self, DecimalMark, Reading};
use crate::{Place, Quantity, Unit, decode_text};

/// A table with headings, without its title and its empty rows and columns.
pub(crate) struct Sheet {
    pub(crate) file: Arc<str>,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<SheetRow>,
}

pub(crate) struct Column {
    /// The heading without its unit.
    pub(crate) name: String,
    /// From a heading such as `width [mm]`.
    pub(crate) unit: Option<Unit>,
    decimal_mark: DecimalMark,
}

pub(crate) struct SheetRow {
    pub(crate) line: usize,
    /// Trimmed, one for each column.
    pub(crate) cells: Vec<String>,
}

impl Sheet {
    /// `tab` names a worksheet; without it, a workbook must have only one that is filled.
    pub(crate) fn read(bytes: &[u8], file: &str, tab: Option<&str>) -> Result<Self, Diagnostic> {
        let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0");
        let read =
            if is_workbook { workbook(bytes, tab).map(|rows| (rows, DecimalMark::Usual)) } else { delimited(bytes) };
        read.and_then(|(rows, mark)| Self::with_headings(rows, file, mark)).map_err(|fault| fault.in_file(file))
    }

    fn with_headings(mut rows: Vec<SheetRow>, file: &str, decimal_mark: DecimalMark) -> Result<Self, Diagnostic> {
        let filled = |row: &SheetRow| row.cells.iter().filter(|cell| !cell.is_empty()).count();
        rows.retain(|row| filled(row) > 0);
        let widest = rows.iter().map(filled).max().ok_or_else(|| Diagnostic::new("the table is empty"))?;
        // A title or a date above the headings fills few cells.
        let start = rows.iter().position(|row| filled(row) == widest || filled(row) > 2.max(widest / 2)).unwrap_or(0);
        let mut rows = rows.split_off(start);
        let headings = rows.remove(0);
        if let Some(number) =
            headings.cells.iter().find(|cell| written::quantity(cell, decimal_mark) != Reading::NotANumber)
        {
            let fault = Diagnostic::new(format!("a heading is the number \"{number}\""));
            return Err(fault.on_line(headings.line).with_hint("put a row with the columns' names above the values"));
        }
        let headed = |index: usize| headings.cells.get(index).is_some_and(|heading| !heading.is_empty());
        for row in &mut rows {
            if let Some((_, cell)) = row.cells.iter().enumerate().find(|(at, cell)| !cell.is_empty() && !headed(*at)) {
                let fault = Diagnostic::new(format!("\"{cell}\" stands in a column that has no heading"));
                return Err(fault.on_line(row.line).with_hint(format!("the headings are on line {}", headings.line)));
            }
            row.cells.resize(headings.cells.len(), String::new());
            row.cells = row.cells.drain(..).enumerate().filter(|(at, _)| headed(*at)).map(|(_, cell)| cell).collect();
        }
        let mut columns: Vec<_> =
            headings.cells.iter().filter(|heading| !heading.is_empty()).map(|h| column(h, decimal_mark)).collect();
        if let Some((_, twice)) =
            columns.iter().enumerate().find(|(at, c)| columns[..*at].iter().any(|b| b.name == c.name))
        {
            return Err(Diagnostic::new(format!("two columns are headed \"{}\"", twice.name)).on_line(headings.line));
        }
        if let Some(units) = rows.first().and_then(row_of_units) {
            columns
                .iter_mut()
                .zip(units)
                .filter(|(_, unit)| *unit != Unit::NONE)
                .for_each(|(column, unit)| column.unit = Some(unit));
            rows.remove(0);
        }
        // Decimal commas anywhere tell of the whole file. A point may be in a version or a date, so it tells of its column.
        let of_file = mark_in_use(rows.iter().flat_map(|row| &row.cells)).filter(|mark| *mark == DecimalMark::Comma);
        for (index, column) in columns.iter_mut().enumerate() {
            column.decimal_mark =
                mark_in_use(rows.iter().map(|row| &row.cells[index])).or(of_file).unwrap_or(decimal_mark);
        }
        Ok(Self { file: file.into(), columns, rows })
    }

    pub(crate) fn place(&self, row: &SheetRow) -> Place {
        Place::new(&self.file, row.line)
    }

    pub(crate) fn fault(&self, row: &SheetRow, column: usize, cause: &str) -> Diagnostic {
        self.place(row).fault(format!("column \"{}\": {cause}", self.columns[column].name))
    }

    /// `text`, from a cell in this row and column, as a quantity. `None` if it is no number.
    pub(crate) fn quantity(&self, row: &SheetRow, column: usize, text: &str) -> Result<Option<Quantity>, Diagnostic> {
        match (written::quantity(text, self.columns[column].decimal_mark), &self.columns[column].unit) {
            (Reading::Quantity(plain), Some(unit)) if plain.unit == Unit::NONE => {
                Ok(Some(Quantity::new(plain.number, unit.clone())))
            }
            (Reading::Quantity(quantity), _) => Ok(Some(quantity)),
            (Reading::NotANumber, _) => Ok(None),
            (Reading::Ambiguous, _) => Err(self
                .fault(row, column, &format!("in \"{text}\" the mark could stand before decimals or between thousands"))
                .with_hint("leave out the thousands mark, or write two or four decimals")),
        }
    }
}

/// The decimal mark that the unambiguous numbers agree on, which settles cells such as `1,200`.
fn mark_in_use<'a>(cells: impl Iterator<Item = &'a String> + Clone) -> Option<DecimalMark> {
    let reads = |cell: &str, mark| matches!(written::quantity(cell, mark), Reading::Quantity(_));
    let marked = cells.filter(|cell| cell.contains(['.', ',']));
    let only = |mark, other| marked.clone().any(|cell| reads(cell, mark) && !reads(cell, other));
    match (only(DecimalMark::Point, DecimalMark::Comma), only(DecimalMark::Comma, DecimalMark::Point)) {
        (true, false) => Some(DecimalMark::Point),
        (false, true) => Some(DecimalMark::Comma),
        _ => None,
    }
}

fn column(heading: &str, decimal_mark: DecimalMark) -> Column {
    let bracketed =
        [('[', ']'), ('(', ')')].into_iter().find_map(|(open, close)| heading.strip_suffix(close)?.split_once(open));
    match bracketed.and_then(|(name, unit)| Some((name, Unit::parse_in_any_case(unit)?))) {
        Some((name, unit)) => Column { name: name.trim().to_owned(), unit: Some(unit), decimal_mark },
        None => Column { name: heading.to_owned(), unit: None, decimal_mark },
    }
}

/// The units in a row under the headings that has nothing else, not even a name in its first cell.
fn row_of_units(row: &SheetRow) -> Option<Vec<Unit>> {
    let units = row.cells.iter().map(|cell| Unit::parse(cell.trim_matches(['[', ']'])));
    units.collect::<Option<Vec<_>>>().filter(|units| units.first() == Some(&Unit::NONE))
}

fn tidy(cell: &str) -> String {
    cell.trim_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}".contains(c)).to_owned()
}

fn delimited(bytes: &[u8]) -> Result<(Vec<SheetRow>, DecimalMark), Diagnostic> {
    let mut text = decode_text(bytes)?;
    let declared = text.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.bytes().next());
    if declared.is_some() {
        text.replace_range(..text.find('\n').unwrap_or(text.len()), "");
    }
    let delimiter = declared.unwrap_or_else(|| likeliest_delimiter(&text));
    let rows = split(&text, delimiter).collect::<Result<_, _>>()?;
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
        Ok(SheetRow { line, cells: record.iter().map(tidy).collect() })
    })
}

fn workbook(bytes: &[u8], tab: Option<&str>) -> Result<Vec<SheetRow>, Diagnostic> {
    let unreadable = |error: calamine::Error| Diagnostic::new(format!("the workbook cannot be read: {error}"));
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let names = book.sheet_names();
    let mut filled = Vec::new();
    for name in names.iter().filter(|name| tab.is_none_or(|tab| name.eq_ignore_ascii_case(tab))) {
        filled.extend(Some(book.worksheet_range(name).map_err(unreadable)?).filter(|range| !range.is_empty()));
    }
    let [range] = &filled[..] else {
        let cause = if filled.is_empty() { "the sheet is missing or empty" } else { "several sheets are filled" };
        return Err(Diagnostic::new(cause).with_hint(format!("name one with `sheet \"...\"`: {}", names.join(", "))));
    };
    let first_line = range.start().map_or(1, |(row, _)| row as usize + 1);
    let rows = range.rows().zip(first_line..).map(|(cells, line)| {
        let cells = cells.iter().map(|cell| cell_text(cell).map_err(|fault| fault.on_line(line)));
        Ok(SheetRow { line, cells: cells.collect::<Result<_, Diagnostic>>()? })
    });
    rows.collect()
}

fn cell_text(cell: &Data) -> Result<String, Diagnostic> {
    match cell {
        Data::Float(value) => {
            let number =
                crate::Number::from_f64(*value).ok_or_else(|| Diagnostic::new(format!("{value} is too large")))?;
            // A fourth decimal keeps 1.125 from being taken for a grouped thousand.
            let text = number.to_string();
            Ok(if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text })
        }
        Data::Error(error) => Err(Diagnostic::new(format!("a cell holds the error {error}"))),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            Ok(format!("{year}-{month:02}-{day:02}"))
        }
        other => Ok(tidy(&other.to_string())),
    }
}
