//! The outline of a file: its header and its data sections.

use super::index::{Index, Scanned};
use super::scan::{Cursor, Fault};
use crate::Diagnostic;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Debug)]
pub(super) struct Outline {
    /// Where each record of the header starts.
    pub(super) header: Vec<usize>,
    /// Where the `ENDSEC` of the last data section starts.
    pub(super) data_end: usize,
    pub(super) index: Index,
}

pub(super) fn outline(bytes: &[u8]) -> Result<Outline, Diagnostic> {
    let mut cursor = Cursor::new(bytes, if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 });
    if !cursor.keyword().eq_ignore_ascii_case(b"ISO-10303-21") {
        return Err(foreign(bytes));
    }
    exchange_file(cursor).map_err(|fault| {
        let tail = bytes[bytes.len().saturating_sub(4096)..].to_ascii_uppercase();
        if memchr::memmem::find(&tail, b"END-ISO-10303-21").is_some() {
            return fault.explain(bytes);
        }
        let last = bytes.trim_ascii_end().len().saturating_sub(1);
        let cause = "the file is cut short: it ends before `END-ISO-10303-21;`";
        Fault { at: last, cause }.explain(bytes).with_hint("export, copy or download it again")
    })
}

fn foreign(bytes: &[u8]) -> Diagnostic {
    let found = match bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes).trim_ascii_start() {
        [] => "it is empty",
        [b'P', b'K', 3, 4, ..] => "it is a ZIP archive",
        [b'<', ..] => "it is XML or HTML",
        [b'%', b'P', b'D', b'F', ..] => "it is a PDF document",
        _ => "it does not start with `ISO-10303-21;`",
    };
    Diagnostic::new(format!("this is not a STEP or IFC file: {found}")).on_line(1)
}

/// `EXCHANGE_FILE = "ISO-10303-21;" HEADER_SECTION [ ANCHOR_SECTION ] [ REFERENCE_SECTION ] { DATA_SECTION }
/// "END-ISO-10303-21;"`, from the first `;`.
fn exchange_file(mut cursor: Cursor<'_>) -> Result<Outline, Fault> {
    cursor.end()?;
    let (mut header, mut scanned, mut data_end) = (Vec::new(), Scanned::default(), None);
    loop {
        cursor.peek();
        let start = cursor;
        match &cursor.keyword().to_ascii_uppercase()[..] {
            b"HEADER" => header = header_section(&mut cursor)?,
            b"DATA" => {
                cursor.finish_record()?;
                // Only the first scan looks ahead, or many sections would take quadratic time.
                scanned.section(&mut cursor, data_end.is_none())?;
                data_end = Some(cursor.at);
                if !end_of_section(&mut cursor)? {
                    return Err(cursor.fault("expected an instance such as `#1=...;`, or `ENDSEC;`"));
                }
            }
            b"ANCHOR" | b"REFERENCE" => {
                let length = memchr::memmem::find(cursor.rest(), b"ENDSEC;");
                cursor.at += length.ok_or(start.fault("this section has no end"))? + b"ENDSEC;".len();
            }
            b"END-ISO-10303-21" => {
                let data_end = data_end.ok_or(start.fault("the file has no `DATA` section"))?;
                cursor.eat(b';');
                if cursor.keyword().eq_ignore_ascii_case(b"ISO-10303-21") {
                    return Err(cursor.fault("a second file follows the end of the first"));
                }
                return Ok(Outline { header, data_end, index: Index::new(scanned) });
            }
            _ => return Err(start.fault("expected `HEADER;`, `DATA;` or `END-ISO-10303-21;`")),
        }
    }
}

/// `HEADER_SECTION = "HEADER;" { HEADER_ENTITY } "ENDSEC;"`, from the first `;`.
fn header_section(cursor: &mut Cursor<'_>) -> Result<Vec<usize>, Fault> {
    cursor.end()?;
    let mut starts = Vec::new();
    while !end_of_section(cursor)? {
        let start = cursor.at;
        // Each broken record costs a pass over the file.
        if starts.len() == 100 {
            return Err(Fault { at: start, cause: "a header has at most 100 records" });
        }
        starts.push(start);
        if cursor.finish_record().is_err() || cursor.record_has_swallowed_the_header(start) {
            // Exporters forget to double the apostrophe in a path or a name. The record still ends its line.
            let mut ends = memchr::memmem::find_iter(&cursor.bytes[start..], b");").map(|at| start + at + 2);
            let end = ends.find(|&end| matches!(cursor.bytes.get(end), Some(b'\r' | b'\n')));
            cursor.at = end.ok_or(Fault { at: start, cause: "this record of the header has no end" })?;
        }
    }
    Ok(starts)
}

impl Cursor<'_> {
    fn record_has_swallowed_the_header(&self, start: usize) -> bool {
        let record = &self.bytes[start..self.at];
        [&b"\nFILE_SCHEMA"[..], b"\nENDSEC;"].iter().any(|line| memchr::memmem::find(record, line).is_some())
    }
}

fn end_of_section(cursor: &mut Cursor<'_>) -> Result<bool, Fault> {
    cursor.peek();
    let mut ahead = *cursor;
    let found = ahead.keyword().eq_ignore_ascii_case(b"ENDSEC");
    if found {
        ahead.end()?;
        *cursor = ahead;
    }
    Ok(found)
}
