//! The limits on a table. Workbooks are packed and can repeat a cell, so a small file could fill the memory.

use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use step_express::Diagnostic;
use zip::ZipArchive;

const MOST_CELLS: usize = 10_000_000;
const MOST_MIB: usize = 512;

type Checked = Result<(), Diagnostic>;

/// What the sheets of one file have taken so far.
#[derive(Default)]
pub(super) struct Allowance {
    cells: usize,
    bytes: usize,
}

impl Allowance {
    pub(super) fn spend(&mut self, cells: usize, bytes: usize) -> Checked {
        (self.cells, self.bytes) = (self.cells.saturating_add(cells), self.bytes.saturating_add(bytes));
        if self.cells > MOST_CELLS {
            let fault = Diagnostic::new(format!("a table may span at most {MOST_CELLS} cells"));
            return Err(fault.with_hint("look for a stray cell far below or beside the others"));
        }
        if self.bytes > MOST_MIB << 20 {
            return Err(Diagnostic::new(format!("a workbook may unpack to at most {MOST_MIB} MiB")));
        }
        Ok(())
    }
}

/// Measures what would be unpacked or spread out as soon as the workbook is opened. What is merely broken passes, for
/// the reader to name.
pub(super) fn check_workbook(bytes: &[u8]) -> Checked {
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else { return check_xls(bytes) };
    let mut unpacked = Allowance::default();
    for position in 0..archive.len() {
        let Ok(member) = archive.by_index(position) else { continue };
        // The stated size may be false, so one byte more is asked for.
        let stated = member.size();
        unpacked.spend(0, usize::try_from(stated).unwrap_or(usize::MAX))?;
        if io::copy(&mut member.take(stated + 1), &mut io::sink()).is_ok_and(|size| size > stated) {
            return Err(Diagnostic::new("the workbook cannot be read: a part is larger than it states"));
        }
    }
    archive.by_name("content.xml").map_or(Ok(()), check_ods)
}

/// The rectangle from the first cell to the last that is filled.
#[derive(Default)]
struct Area {
    rows: usize,
    columns: usize,
}

impl Area {
    fn extend(&mut self, rows: usize, columns: usize, allowance: &mut Allowance) -> Checked {
        let before = self.rows * self.columns;
        (self.rows, self.columns) = (self.rows.max(rows), self.columns.max(columns));
        allowance.spend(self.rows.saturating_mul(self.columns) - before, 0)
    }
}

fn check_ods(content: impl Read) -> Checked {
    let count = |tag: &BytesStart, name: &str| {
        let value = tag.try_get_attribute(name).ok().flatten();
        value.and_then(|it| it.value.parse::<usize>().ok()).unwrap_or(1).min(1 << 20)
    };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let (mut allowance, mut area) = (Allowance::default(), Area::default());
    // Where the current row and cell end, and how often they stand.
    let (mut row, mut column, mut rows, mut copies) = (0, 0, 1, 1);
    loop {
        buffer.clear();
        let bytes = match reader.read_event_into(&mut buffer) {
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(Event::Start(tag) | Event::Empty(tag)) => match tag.name().0 {
                "table:table" => {
                    (area, row) = (Area::default(), 0);
                    continue;
                }
                "table:table-row" => {
                    rows = count(&tag, "table:number-rows-repeated");
                    (row, column) = (row + rows, 0);
                    continue;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let columns = count(&tag, "table:number-columns-repeated");
                    (column, copies) = (column + columns, columns * rows);
                    if !["office:", "table:formula"].iter().any(|content| tag.contains(content)) {
                        copies = 1;
                        continue;
                    }
                    area.extend(row, column, &mut allowance)?;
                    tag.len()
                }
                "text:s" => count(&tag, "text:c"),
                _ => 1,
            },
            Ok(Event::End(tag)) if tag.name().0.ends_with("table-cell") => {
                copies = 1;
                continue;
            }
            Ok(Event::End(_)) => continue,
            Ok(other) => other.len(),
        };
        allowance.spend(0, bytes.saturating_mul(copies))?;
    }
}

/// Each record of the old binary format has a type and a length. That of a cell goes on with its row and column.
fn check_xls(bytes: &[u8]) -> Checked {
    const NEW_SHEET: u16 = 0x0809;
    const CELLS: [u16; 8] = [0x0006, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E];
    let Ok(mut file) = cfb::CompoundFile::open(Cursor::new(bytes)) else { return Ok(()) };
    let Ok(stream) = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")) else { return Ok(()) };
    let (mut records, mut allowance, mut area) = (Vec::new(), Allowance::default(), Area::default());
    let _cut_short = stream.take(bytes.len() as u64).read_to_end(&mut records);
    let word = |at: usize| records.get(at..at + 2).map(|two| u16::from_le_bytes([two[0], two[1]]));
    let mut at = 0;
    while let Some((kind, length)) = word(at).zip(word(at + 2)) {
        if kind == NEW_SHEET {
            area = Area::default();
        } else if let Some((row, column)) = word(at + 4).zip(word(at + 6)).filter(|_| CELLS.contains(&kind)) {
            area.extend(usize::from(row) + 1, usize::from(column) + 1, &mut allowance)?;
        }
        at += 4 + usize::from(length);
    }
    Ok(())
}
