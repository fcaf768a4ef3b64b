//! Tables in the page.

use std::io::{self, Write};

use crate::markup::escaped;
use crate::table::{Cell, Table};

pub(super) fn whole_table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    plain_table(table, table.headings.len(), &|_| false, out)
}

/// The first `columns` of a table.
pub(super) fn plain_table(
    table: &Table,
    columns: usize,
    is_marked: &dyn Fn(usize) -> bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    const LONGEST_UNBROKEN: usize = 16;
    let class = |at: usize| {
        let filled = || table.rows.iter().map(|row| &row[at]).filter(|cell| **cell != Cell::Empty);
        match filled().next() {
            Some(Cell::Number(_) | Cell::Money(_)) => r#" class="number""#,
            _ if filled().all(|cell| cell.shown().chars().count() <= LONGEST_UNBROKEN) => r#" class="short""#,
            _ => "",
        }
    };
    let classes: Vec<_> = (0..columns).map(class).collect();
    let titles = table.headings.iter().zip(&classes).map(|(it, class)| format!("<th{class}>{}</th>", escaped(it)));
    writeln!(out, r#"<table class="grid"><thead><tr>{}</tr></thead><tbody>"#, titles.collect::<String>())?;
    for (at, row) in table.rows.iter().enumerate() {
        let text = |cell: &Cell| Vec::from_iter(cell.shown().lines().map(escaped)).join("<br>");
        let cells: String =
            row.iter().zip(&classes).map(|(cell, class)| format!("<td{class}>{}</td>", text(cell))).collect();
        writeln!(out, "<tr{}>{cells}</tr>", if is_marked(at) { r#" class="revised""# } else { "" })?;
    }
    writeln!(out, "</tbody></table>")
}

/// Cells are HTML. A heading that begins with `>` is of a column of numbers.
pub(super) fn table<const N: usize>(
    headings: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let class = |heading: &str| if heading.starts_with('>') { r#" class="number""# } else { "" };
    let titles = headings.map(|heading| format!("<th{}>{}</th>", class(heading), heading.trim_start_matches('>')));
    writeln!(out, "<table><thead><tr>{}</tr></thead><tbody>", titles.concat())?;
    for row in rows {
        let cells: String =
            row.iter().zip(headings).map(|(cell, heading)| format!("<td{}>{cell}</td>", class(heading))).collect();
        writeln!(out, "<tr>{cells}</tr>")?;
    }
    writeln!(out, "</tbody></table>")
}
