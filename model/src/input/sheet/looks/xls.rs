//! The looks of a workbook in the binary format of Excel 97 to 2003.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use super::{Looks, Style};
use crate::input::sheet::number_format::built_in;

const FONT: u16 = 0x0031;
const FORMAT: u16 = 0x041E;
const STYLE: u16 = 0x00E0;
const SHEET: u16 = 0x0085;
const COLUMNS: u16 = 0x007D;
const ROW: u16 = 0x0208;
const ROW_OF_NUMBERS: u16 = 0x00BD;
const CELLS: [u16; 6] = [0x0006, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E];

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes([*bytes.get(at)?, *bytes.get(at + 1)?]))
}

/// `names` are those of the sheets, in the file's order.
pub(super) fn read(bytes: &[u8], names: &[String]) -> Option<BTreeMap<String, Looks>> {
    let mut records = Vec::new();
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let stream = file.open_stream("Workbook").ok()?;
    let _cut_short = stream.take(bytes.len() as u64).read_to_end(&mut records);
    let (mut struck_fonts, mut formats, mut styles) = (Vec::new(), BTreeMap::new(), Vec::new());
    let (mut names, mut sheets) = (names.iter(), BTreeMap::new());
    let mut at = 0;
    while let Some((kind, length)) = word(&records, at).zip(word(&records, at + 2)) {
        let Some(data) = records.get(at + 4..at + 4 + usize::from(length)) else { break };
        let field = |position: usize| word(data, 2 * position).map_or(0, u32::from);
        let style = |position| styles.get(field(position) as usize);
        // A record belongs to the last sheet that starts before it.
        let sheet: Option<&mut (String, Looks)> = sheets.range_mut(..=at).next_back().map(|(_, sheet)| sheet);
        match (kind, sheet) {
            (FONT, None) => struck_fonts.push(field(1) & 0x08 != 0),
            (FORMAT, None) => drop(formats.insert(field(0), format_code(data))),
            (STYLE, None) => {
                // No font has the number 4.
                let font = field(0) - u32::from(field(0) > 4);
                let code = formats.get(&field(1)).map(String::as_str).or(built_in(field(1)));
                let is_struck = struck_fonts.get(font as usize) == Some(&true);
                styles.push(Style { format: code.map(Into::into), is_struck });
            }
            (SHEET, None) => {
                let start = (field(0) | field(1) << 16) as usize;
                sheets.insert(start, (names.next()?.clone(), Looks::default()));
            }
            (COLUMNS, Some((_, looks))) if field(4) & 1 != 0 => looks.hide_columns(field(0)..field(1) + 1),
            (ROW, Some((_, looks))) if field(6) & 0x20 != 0 => drop(looks.hidden_rows.insert(field(0))),
            (ROW_OF_NUMBERS, Some((_, looks))) => {
                for cell in 0..data.len().saturating_sub(6) / 6 {
                    looks.set((field(0), field(1) + cell as u32), style(2 + 3 * cell));
                }
            }
            (_, Some((_, looks))) if CELLS.contains(&kind) => looks.set((field(0), field(1)), style(2)),
            _ => {}
        }
        at += 4 + data.len();
    }
    Some(sheets.into_values().collect())
}

/// A flag says whether each character has one byte or two.
fn format_code(record: &[u8]) -> String {
    let text = record.get(5..).unwrap_or_default();
    if record.get(4).is_some_and(|flags| flags & 1 == 1) {
        encoding_rs::UTF_16LE.decode_without_bom_handling(text).0.into_owned()
    } else {
        text.iter().copied().map(char::from).collect()
    }
}
