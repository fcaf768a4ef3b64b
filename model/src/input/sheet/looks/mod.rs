//! How the cells of a sheet look, where that bears on what they mean. What cannot be read here counts as plain, and is
//! left to the reader of the values to refuse.

mod ods;
mod xls;
mod xlsx;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;
use std::rc::Rc;

use calamine::Sheets;
use quick_xml::events::BytesStart;

const MOST_COLUMNS: u32 = 1 << 14;

/// The look of a cell.
#[derive(Clone, Default)]
pub(super) struct Style {
    /// Such as `0.00`.
    pub(super) format: Option<Rc<str>>,
    pub(super) is_struck: bool,
}

/// The looks of one sheet. Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Looks {
    pub(super) hidden_rows: BTreeSet<u32>,
    pub(super) hidden_columns: BTreeSet<u32>,
    /// Only those that calamine does not tell of.
    pub(super) merged: Vec<calamine::Dimensions>,
    pub(super) styles: BTreeMap<(u32, u32), Style>,
}

impl Looks {
    /// For each sheet, by its name.
    pub(super) fn read(bytes: &[u8], book: &mut Sheets<Cursor<&[u8]>>) -> BTreeMap<String, Self> {
        let looks = match book {
            Sheets::Xlsx(book) => xlsx::read(bytes, book),
            Sheets::Xls(book) => xls::read(bytes, &calamine::Reader::sheet_names(book)),
            Sheets::Ods(_) => ods::read(bytes),
            Sheets::Xlsb(_) => None,
        };
        looks.unwrap_or_default()
    }

    fn hide_columns(&mut self, columns: std::ops::Range<u32>) {
        // Ranges come in order, and starting after the last keeps a file that repeats them quick.
        let start = self.hidden_columns.last().map_or(0, |last| last + 1).max(columns.start);
        self.hidden_columns.extend(start..columns.end.min(MOST_COLUMNS));
    }

    fn set(&mut self, at: (u32, u32), style: Option<&Style>) {
        if let Some(style) = style.filter(|style| style.is_struck || style.format.is_some()) {
            self.styles.insert(at, style.clone());
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.try_get_attribute(name).ok()??;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}
