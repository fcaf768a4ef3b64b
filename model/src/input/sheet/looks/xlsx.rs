//! The looks of an XLSX workbook.

use std::collections::BTreeMap;
use std::io::{BufReader, Cursor, Read};

use calamine::Xlsx;
use quick_xml::events::Event;
use zip::ZipArchive;

use super::{Looks, Style, attribute};
use crate::input::sheet::number_format::built_in;

pub(super) fn read(bytes: &[u8], book: &mut Xlsx<Cursor<&[u8]>>) -> Option<BTreeMap<String, Looks>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut all = BTreeMap::new();
    for name in calamine::Reader::sheet_names(book) {
        let Ok(mut cells) = book.worksheet_cells_reader(&name) else { continue };
        let styles: Vec<_> = cells.styles().iter().map(style).collect();
        let mut looks = Looks::default();
        while let Ok(Some((cell, id))) = cells.next_cell_with_style_id() {
            if *cell.get_value() != calamine::DataRef::Empty {
                looks.set(cell.get_position(), styles.get(id));
            }
        }
        all.insert(name, looks);
    }
    // Calamine does not tell of hidden rows and columns.
    for (name, path) in sheet_paths(&mut archive).unwrap_or_default() {
        if let (Some(looks), Ok(part)) = (all.get_mut(&name), archive.by_name(&path)) {
            find_hidden(part, looks);
        }
    }
    Some(all)
}

fn style(style: &calamine::Style) -> Style {
    let format = style.number_format.as_ref();
    let code = format.map(|format| format.format_id.and_then(built_in).unwrap_or(&format.format_code));
    Style {
        format: code.filter(|code| !code.eq_ignore_ascii_case("general")).map(Into::into),
        is_struck: style.font.as_ref().is_some_and(|font| font.strikethrough),
    }
}

/// The name of each sheet, and its place in the archive.
fn sheet_paths(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Option<Vec<(String, String)>> {
    let mut text = |path| std::io::read_to_string(archive.by_name(path).ok()?).ok();
    let (workbook, links) = (text("xl/workbook.xml")?, text("xl/_rels/workbook.xml.rels")?);
    let mut targets = BTreeMap::new();
    each_tag(links.as_bytes(), &["Relationship"], |tag| {
        targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")))
    });
    let mut paths = Vec::new();
    each_tag(workbook.as_bytes(), &["sheet"], |tag| {
        let id = tag.attributes().flatten().find(|it| it.key.0.ends_with(":id"));
        let target = id.and_then(|id| targets.get(&*id.value));
        let path = target.map(|it| it.strip_prefix('/').map_or_else(|| format!("xl/{it}"), str::to_owned));
        paths.extend(attribute(tag, "name").zip(path));
    });
    Some(paths)
}

fn find_hidden(sheet: impl Read, looks: &mut Looks) {
    let mut line = 0_u32;
    each_tag(sheet, &["row", "col"], |tag| {
        let number = |name| attribute(tag, name).and_then(|it| it.parse::<u32>().ok());
        let is_hidden = matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"));
        if tag.local_name().as_ref() == "row" {
            line = number("r").unwrap_or(line.saturating_add(1));
            looks.hidden_rows.extend(is_hidden.then(|| line.saturating_sub(1)));
        } else if let (true, Some(first), Some(last)) = (is_hidden, number("min"), number("max")) {
            looks.hide_columns(first.saturating_sub(1)..last);
        }
    });
}

fn each_tag(xml: impl Read, names: &[&str], mut visit: impl FnMut(&quick_xml::events::BytesStart)) {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(xml)), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Eof) | Err(_) => return,
            Ok(Event::Start(tag) | Event::Empty(tag)) if names.contains(&tag.local_name().as_ref()) => visit(&tag),
            Ok(_) => {}
        }
    }
}
