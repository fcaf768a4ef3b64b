//! The looks of an ODS workbook, which keeps the shown text beside each value.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufReader, Cursor};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{Looks, MOST_COLUMNS, Style, attribute};

const MOST_ROWS: u32 = 1 << 20;

#[derive(Default)]
struct Scan {
    sheets: Vec<(String, Looks)>,
    /// The style that is being defined.
    style: String,
    struck_styles: BTreeSet<String>,
    /// Whether each column is struck through where its cells have no style.
    struck_columns: Vec<bool>,
    /// Where the current cell stands. It may be repeated.
    rows: Range<u32>,
    columns: Range<u32>,
    is_hidden: bool,
    /// The current cell, while it is filled and its text is yet to come.
    cell: Option<Cell>,
}

struct Cell {
    is_struck: bool,
    is_percent: bool,
    value: Option<f64>,
}

pub(super) fn read(bytes: &[u8]) -> Option<BTreeMap<String, Looks>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    let (mut scan, mut buffer) = (Scan::default(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Eof) | Err(_) => return Some(scan.sheets.into_iter().collect()),
            Ok(Event::Start(tag) | Event::Empty(tag)) => scan.open(&tag),
            Ok(Event::Text(text)) if !text.trim().is_empty() => scan.finish_cell(&text),
            Ok(Event::End(tag)) if tag.name().0.ends_with("table-cell") => scan.finish_cell(""),
            Ok(_) => {}
        }
    }
}

impl Scan {
    fn open(&mut self, tag: &BytesStart) {
        let count = |name| attribute(tag, name).and_then(|it| it.parse::<u32>().ok()).unwrap_or(1).min(MOST_ROWS);
        let is_struck = |name| attribute(tag, name).map(|style| self.struck_styles.contains(&style));
        let is_hidden = attribute(tag, "table:visibility").is_some_and(|it| it != "visible");
        match tag.name().0 {
            "style:style" => self.style = attribute(tag, "style:name").unwrap_or_default(),
            "style:text-properties"
                if attribute(tag, "style:text-line-through-style").is_some_and(|it| it != "none") =>
            {
                self.struck_styles.insert(self.style.clone());
            }
            "table:table" => {
                self.sheets.push((attribute(tag, "table:name").unwrap_or_default(), Looks::default()));
                self.struck_columns.clear();
                self.rows = 0..0;
            }
            "table:table-column" => {
                let end = self.struck_columns.len() as u32 + count("table:number-columns-repeated");
                let is_struck = is_struck("table:default-cell-style-name") == Some(true);
                if let Some((_, looks)) = self.sheets.last_mut().filter(|_| is_hidden) {
                    looks.hide_columns(self.struck_columns.len() as u32..end);
                }
                self.struck_columns.resize(end.min(MOST_COLUMNS) as usize, is_struck);
            }
            "table:table-row" => {
                self.rows = self.rows.end..self.rows.end.saturating_add(count("table:number-rows-repeated"));
                self.columns = 0..0;
                self.is_hidden = is_hidden;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let start = self.columns.end;
                let by_column = self.struck_columns.get(start as usize) == Some(&true);
                let is_struck = is_struck("table:style-name").unwrap_or(by_column);
                self.columns = start..start.saturating_add(count("table:number-columns-repeated"));
                if let (rows @ 2.., Some((_, looks))) = (count("table:number-rows-spanned"), self.sheets.last_mut()) {
                    let (top, bottom) = (self.rows.start, self.rows.start.saturating_add(rows - 1));
                    looks.merged.push(calamine::Dimensions::new((top, start), (bottom, start)));
                }
                self.cell = attribute(tag, "office:value-type").map(|kind| Cell {
                    is_struck,
                    is_percent: kind == "percentage",
                    value: attribute(tag, "office:value").and_then(|it| it.parse().ok()),
                });
            }
            _ => {}
        }
    }

    fn finish_cell(&mut self, shown: &str) {
        let (Some(cell), Some((_, looks))) = (self.cell.take(), self.sheets.last_mut()) else { return };
        let shown = shown.trim().replace(',', ".");
        let format = if cell.is_percent {
            Some("0%".into())
        } else if cell.value.is_some() && shown.parse().ok() == cell.value {
            Some(shown.replace(|c: char| c.is_ascii_digit(), "0").into())
        } else {
            None
        };
        let style = Style { format, is_struck: cell.is_struck };
        for row in self.rows.clone() {
            if self.is_hidden {
                looks.hidden_rows.insert(row);
            }
            self.columns.clone().for_each(|column| looks.set((row, column), Some(&style)));
        }
    }
}
