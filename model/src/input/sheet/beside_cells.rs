//! What a workbook says outside its cells.

use std::io::Cursor;

use calamine::Reader;
use zip::ZipArchive;

/// The names of a workbook's sheets and the comments of an XLSX file, each after its place in words. Call it on what
/// [`Grid::read`](super::Grid::read) has accepted, since that checks the sizes.
pub fn texts_beside_cells(bytes: &[u8]) -> Vec<(String, String)> {
    let Ok(book) = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)) else { return Vec::new() };
    let names = book.sheet_names().into_iter().map(|name| ("the name of a sheet".to_owned(), name));
    names.chain(comments(bytes).unwrap_or_default()).collect()
}

fn comments(bytes: &[u8]) -> Option<Vec<(String, String)>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut comments = Vec::new();
    for position in 0..archive.len() {
        let part = archive.by_index(position).ok()?;
        if !part.name().is_ok_and(|name| name.starts_with("xl/comments") && name.ends_with(".xml")) {
            continue;
        }
        let xml = std::io::read_to_string(part).ok()?;
        let document = crate::input::xml::tree(&xml).ok()?;
        for comment in document.descendants().filter(|node| node.has_tag_name("comment")) {
            let runs = comment.descendants().filter(|node| node.has_tag_name("t")).filter_map(|node| node.text());
            let place = format!("the comment on {}", comment.attribute("ref").unwrap_or("a cell"));
            comments.push((place, runs.collect::<Vec<_>>().join(" ")));
        }
    }
    Some(comments)
}
