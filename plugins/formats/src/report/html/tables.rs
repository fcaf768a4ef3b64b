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
    let fit = fit_on_paper(table, &classes);
    writeln!(
        out,
        r#"<table class="grid" style="--fit:{fit:.2}"><thead><tr>{}</tr></thead><tbody>"#,
        titles.collect::<String>()
    )?;
    for (at, row) in table.rows.iter().enumerate() {
        let text = |cell: &Cell| Vec::from_iter(cell.shown().lines().map(escaped)).join("<br>");
        let cells: String =
            row.iter().zip(&classes).map(|(cell, class)| format!("<td{class}>{}</td>", text(cell))).collect();
        writeln!(out, "<tr{}>{cells}</tr>", if is_marked(at) { r#" class="revised""# } else { "" })?;
    }
    writeln!(out, "</tbody></table>")
}

/// By how much a table must shrink to be printed. If it were wider than the sheet, the browser would shrink the whole
/// document, and the plans would not have the scale that they state.
fn fit_on_paper(table: &Table, classes: &[&str]) -> f64 {
    // In ems of the table's font, as in report.css. A letter is taken to be rather wide.
    const SHEET: f64 = 166.0;
    const LETTER: f64 = 0.68;
    const PADDING: f64 = 1.25;
    const WRAPPING_COLUMN: f64 = 11.5;
    let width = |text: &str| text.chars().map(|c| if c < '\u{2e80}' { LETTER } else { 1.0 }).sum::<f64>() + PADDING;
    let longest_word = |text: &str| text.split_whitespace().map(width).fold(0.0, f64::max);
    let column = |(at, class): (usize, &&str)| {
        let cells = table.rows.iter().map(|row| row[at].shown());
        let cells =
            cells.map(|text| if class.is_empty() { longest_word(&text).max(WRAPPING_COLUMN) } else { width(&text) });
        cells.fold(longest_word(&table.headings[at]), f64::max)
    };
    (SHEET / classes.iter().enumerate().map(column).sum::<f64>()).min(1.0)
}

/// Cells are HTML. A heading that begins with `>` is of a column of numbers.
pub(in crate::report) fn table<const N: usize>(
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
