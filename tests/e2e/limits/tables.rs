//! CSV files and workbooks.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::numbered;
use crate::support::Folder;

const TOO_MANY_CELLS: &str = "at most 10000000 cells";
const TOO_MANY_BYTES: &str = "at most 512 MiB";

#[track_caller]
fn refused(name: &str, content: impl AsRef<[u8]>, cause: &str) {
    let folder = Folder::new();
    folder.write(name, content);
    folder.write("f.family", format!("family F {{ working module m {{ instances from \"{name}\" }} }}"));
    folder.refuses("count f.family", name, cause);
}

fn packed(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(*name, SimpleFileOptions::DEFAULT).expect("a member");
        archive.write_all(content.as_bytes()).expect("room");
    }
    archive.finish().expect("an archive").into_inner()
}

/// `rows` follow a heading in A1. The text 0 is `shared`.
fn xlsx(rows: &str, after: &str, shared: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="r" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    let heading = r#"<row r="1"><c r="A1" t="inlineStr"><is><t>m</t></is></c></row>"#;
    packed(&[
        ("_rels/.rels", &relation("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            r#"<workbook xmlns:r="r"><sheets><sheet name="S" sheetId="1" r:id="r"/></sheets></workbook>"#,
        ),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/sheet1.xml")),
        ("xl/sharedStrings.xml", &format!("<sst><si><t>{shared}</t></si></sst>")),
        ("xl/worksheets/sheet1.xml", &format!("<worksheet><sheetData>{heading}{rows}</sheetData>{after}</worksheet>")),
    ])
}

fn row(column: &str, line: usize) -> String {
    format!(r#"<row r="{line}"><c r="{column}{line}" t="s"><v>0</v></c></row>"#)
}

#[test]
fn a_ragged_csv() {
    refused("t.csv", format!("m{}\n{}", numbered(15_000, |n| format!(",h{n}")), "a\n".repeat(15_000)), TOO_MANY_CELLS);
}

#[test]
fn one_cell_far_away_costs_nothing_and_is_named() {
    refused("t.xlsx", xlsx(&(row("A", 2) + &row("XFD", 1_048_576)), "", "a"), "XFD1048576");
    refused("t.xlsx", xlsx(&numbered(1000, |n| row("XFD", n + 1)), "", "a"), TOO_MANY_CELLS);
}

#[test]
fn text_that_is_shared_or_merged_over_many_cells() {
    refused("t.xlsx", xlsx(&numbered(5000, |n| row("A", n + 1)), "", &"a".repeat(1 << 20)), TOO_MANY_BYTES);
    let merged = r#"<mergeCells><mergeCell ref="A2:A999999"/></mergeCells>"#;
    refused("t.xlsx", xlsx(&(row("A", 2) + &row("A", 1_000_000)), merged, &"a".repeat(30_000)), TOO_MANY_BYTES);
}

#[test]
fn a_workbook_that_unpacks_to_too_much_or_to_more_than_it_states() {
    for (stated, cause) in [(600_u32 << 20, TOO_MANY_BYTES), (10, "cannot be read")] {
        let mut bytes = xlsx(&row("A", 2), "", "a");
        let listed = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
        bytes[listed + 24..listed + 28].copy_from_slice(&stated.to_le_bytes());
        refused("t.xlsx", bytes, cause);
    }
}

#[test]
fn repeated_cells_of_an_ods() {
    let ods = |rows: u32, columns: u32, text: &str, end: &str| {
        let cell =
            format!(r#"table:number-columns-repeated="{columns}" office:value-type="string"><text:p>{text}</text:p>"#);
        let row = format!(r#"table:number-rows-repeated="{rows}"><table:table-cell {cell}</table:table-cell>"#);
        let table = format!(r#"<table:table table:name="S"><table:table-row {row}</table:table-row>{end}"#);
        let kind = "application/vnd.oasis.opendocument.spreadsheet";
        packed(&[("mimetype", kind), ("META-INF/manifest.xml", "<manifest:manifest/>"), ("content.xml", &table)])
    };
    let empty_rest = r#"<table:table-row table:number-rows-repeated="1048000">
        <table:table-cell table:number-columns-repeated="16384"/>
        </table:table-row></table:table>"#;
    let ods = |rows, columns, text| ods(rows, columns, text, empty_rest);
    refused("t.ods", ods(1, 1, "7"), "is the number");
    refused("t.ods", ods(6000, 16_000, "a"), TOO_MANY_CELLS);
    refused("t.ods", ods(1000, 1000, r#"<text:s text:c="30000"/>"#), TOO_MANY_BYTES);
}

#[test]
fn a_cell_far_away_in_an_xls() {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    let number_at_row_and_column = [0x03, 0x02, 14, 0, 0xFF, 0xFF, 0xFF, 0x04, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    file.create_stream("Workbook").unwrap().write_all(&number_at_row_and_column).unwrap();
    refused("t.xls", file.into_inner().into_inner(), TOO_MANY_CELLS);
}
