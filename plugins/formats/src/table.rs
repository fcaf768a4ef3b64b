//! Tables on their way into a workbook or a CSV file. Text stays text in both.

use mortise_model::sheet::guard_text;
use mortise_model::{Datum, Diagnostic, Number, shortened};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use crate::files::unwritable;

const MOST_CHARACTERS_IN_A_CELL: usize = 16_000;
const MOST_CHARACTERS_IN_A_NAME: usize = 27;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Cell {
    #[default]
    Empty,
    Text(String),
    /// As exact as a spreadsheet keeps it.
    Number(Number),
    Money(f64),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.to_owned()) }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Number::from_f64(number).map_or(Self::Empty, Self::Number)
    }
}

impl From<&Datum> for Cell {
    fn from(value: &Datum) -> Self {
        match value {
            Datum::Number(quantity) if !quantity.unit.is_date() => quantity.number.to_f64().into(),
            _ => in_words(value).into(),
        }
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Cell {
    pub(crate) fn shown(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_cell(),
            Self::Money(amount) => format!("{amount:.2}"),
        }
    }
}

pub(crate) fn in_words(value: &Datum) -> String {
    match value {
        Datum::Bool(true) => "yes".into(),
        Datum::Bool(false) => "no".into(),
        other => other.to_string(),
    }
}

pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

impl Table {
    pub(crate) fn new(name: &str, headings: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        let headings = headings.iter().map(|heading| (*heading).to_owned()).collect();
        Self { name: name.to_owned(), headings, rows: rows.into_iter().collect() }
    }

    /// With the byte-order mark by which Excel knows UTF-8.
    pub(crate) fn csv(&self) -> Result<Vec<u8>, Diagnostic> {
        let mut out = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
        out.write_record(self.headings.iter().map(|heading| guard_text(heading))).map_err(unwritable)?;
        for row in &self.rows {
            let cells =
                row.iter().map(|cell| if let Cell::Text(text) = cell { guard_text(text) } else { cell.shown() });
            out.write_record(cells).map_err(unwritable)?;
        }
        out.into_inner().map_err(unwritable)
    }

    /// Adds a sheet with frozen headings.
    pub(crate) fn add_to<'a>(&self, book: &'a mut Workbook) -> Result<&'a mut Worksheet, XlsxError> {
        let name = free_name(book, &self.name);
        let sheet = book.add_worksheet().set_name(name)?;
        let top = Format::new().set_align(FormatAlign::Top);
        let heading = Format::new().set_bold().set_background_color(0xE8_EC_EF);
        // The format `@` keeps text that looks like a formula as text even when the cell is edited.
        let (text, money) = (top.clone().set_num_format("@").set_text_wrap(), top.clone().set_num_format("#,##0.00"));
        for (index, title) in self.headings.iter().enumerate() {
            let column = u16::try_from(index).map_err(|_| XlsxError::RowColumnLimitError)?;
            sheet.write_string_with_format(0, column, title, &heading)?;
            let mut widest = title.chars().count() + 2;
            for (row, cell) in (1..).zip(&self.rows).filter_map(|(row, cells)| Some((row, cells.get(index)?))) {
                match cell {
                    Cell::Empty => continue,
                    Cell::Text(words) => {
                        sheet.write_string_with_format(row, column, shortened(words, MOST_CHARACTERS_IN_A_CELL), &text)
                    }
                    Cell::Number(number) => sheet.write_number_with_format(row, column, number.to_f64(), &top),
                    Cell::Money(amount) => sheet.write_number_with_format(row, column, *amount, &money),
                }?;
                widest = cell.shown().lines().map(|line| line.chars().count()).fold(widest, usize::max);
            }
            sheet.set_column_width(column, widest.min(70) as f64 * 1.1 + 2.0)?;
        }
        sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
        Ok(sheet.set_landscape().set_print_fit_to_pages(1, 0))
    }

    /// Adds a sheet whose rows can also be sorted and filtered.
    pub(crate) fn add_list_to<'a>(&self, book: &'a mut Workbook) -> Result<&'a mut Worksheet, XlsxError> {
        self.add_to(book)?.autofilter(0, 0, self.rows.len() as u32, self.headings.len().saturating_sub(1) as u16)
    }
}

/// A name that Excel allows and that no sheet has yet.
fn free_name(book: &mut Workbook, wanted: &str) -> String {
    let allowed = wanted.chars().filter(|c| c.is_alphanumeric() || " ,-_".contains(*c));
    let mut room = MOST_CHARACTERS_IN_A_NAME;
    let stem: String =
        allowed.take_while(|c| room.checked_sub(c.len_utf16()).map(|left| room = left).is_some()).collect();
    let taken: Vec<_> = book.worksheets().iter().map(|sheet| sheet.name().to_lowercase()).collect();
    let mut names = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem} {number}")));
    names.find(|name| !name.is_empty() && !taken.contains(&name.to_lowercase())).unwrap_or_default()
}

/// The bytes of the workbook that `fill` makes. They do not depend on the clock.
pub(crate) fn workbook(fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>) -> Result<Vec<u8>, Diagnostic> {
    let mut book = Workbook::new();
    let created = ExcelDateTime::from_ymd(2000, 1, 1).map_err(unwritable)?;
    book.set_properties(&DocProperties::new().set_creation_datetime(&created));
    fill(&mut book).and_then(|()| book.save_to_buffer()).map_err(unwritable)
}
