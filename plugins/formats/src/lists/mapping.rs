//! A small table that gives the lists the column names and units of another system.

use std::path::Path;

use mortise_host::read_file;
use mortise_model::sheet::{Sheet, SheetRow};
use mortise_model::{Diagnostic, Quantity, Unit, did_you_mean};

use super::rows::{Column, List};
use crate::bom::PIECES;
use crate::table::Cell;

pub(super) struct Mapping {
    file: String,
    sheet: Sheet,
    /// The positions of `column`, `heading` and `unit`.
    positions: [Option<usize>; 3],
}

impl Mapping {
    pub(super) fn open(path: &Path) -> Result<Self, Diagnostic> {
        const HEADINGS: [&str; 3] = ["column", "heading", "unit"];
        let sheet = Sheet::read(&read_file(path)?, &path.to_string_lossy(), None)?;
        let positions =
            HEADINGS.map(|name| sheet.columns.iter().position(|column| column.name.eq_ignore_ascii_case(name)));
        if positions[0].is_none() || positions.iter().flatten().count() < sheet.columns.len() {
            let fault = Diagnostic::new("a mapping has the headings column, heading and unit, and no others");
            return Err(fault.in_file(path.display()).on_line(sheet.line));
        }
        Ok(Self { file: path.display().to_string(), sheet, positions })
    }

    /// Returns a note for each row that names no column, which may only be missing from this export.
    pub(super) fn apply(&self, lists: &mut [List; 3]) -> Result<Vec<String>, Diagnostic> {
        let mut notes = Vec::new();
        let cells =
            |row: &'_ SheetRow| self.positions.map(|at| at.map_or_else(String::new, |at| row.cells[at].clone()));
        let is_closed = self.sheet.rows.iter().any(|row| cells(row)[..2] == ["*", "-"]);
        lists
            .iter_mut()
            .flat_map(|list| &mut list.columns)
            .for_each(|column| column.heading = is_closed.then(String::new));
        for row in self.sheet.rows.iter().filter(|row| cells(row)[..2] != ["*", "-"]) {
            let ([name, heading, unit], mut is_used) = (cells(row), false);
            for list in lists.iter_mut() {
                for at in (0..list.columns.len())
                    .filter(|at| list.columns[*at].name.eq_ignore_ascii_case(&name))
                    .collect::<Vec<_>>()
                {
                    list.columns[at].heading =
                        (!heading.is_empty()).then(|| if heading == "-" { String::new() } else { heading.clone() });
                    convert(list, at, &unit)
                        .map_err(|cause| self.sheet.fault(row, self.positions[2].unwrap_or(0), &cause))?;
                    is_used = true;
                }
            }
            let hint =
                did_you_mean(&name, lists.iter().flat_map(|list| &list.columns).map(|column| column.name.as_str()));
            let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
            notes
                .extend((!is_used).then(|| {
                    format!("line {} of the mapping names `{name}`, which this export lacks{hint}", row.line)
                }));
        }
        lists.iter_mut().for_each(List::settle_names);
        // A mapping that was written for parts and bills alone may leave the orders no column, or two with one heading.
        let [parts, lines, orders] = lists;
        check_headings(parts).and(check_headings(lines)).map_err(|cause| Diagnostic::new(cause).in_file(&self.file))?;
        if let Err(cause) = check_headings(orders) {
            notes.extend((!orders.rows.is_empty()).then(|| format!("the orders are left out, since {cause}")));
            orders.rows.clear();
        }
        Ok(notes)
    }
}

fn check_headings(list: &List) -> Result<(), String> {
    let headings: Vec<_> = list.columns.iter().map(Column::shown).filter(|heading| !heading.is_empty()).collect();
    let mut given = list.columns.iter().filter_map(|column| column.heading.as_ref());
    match given.find(|given| headings.iter().filter(|heading| heading == given).count() > 1) {
        Some(twice) => Err(format!("two columns of one list would have the heading `{twice}`")),
        None if headings.is_empty() => {
            Err(format!("the list that begins with `{}` would have no column", list.columns[0].name))
        }
        None => Ok(()),
    }
}

fn convert(list: &mut List, at: usize, unit: &str) -> Result<(), String> {
    let (column, cells) = (&mut list.columns[at], list.rows.iter_mut().filter_map(|row| row.get_mut(at)));
    if unit.is_empty() {
        return Ok(());
    }
    // For these columns, `unit` is the other system's word for a piece. Metres stay metres.
    if column.name == "unit" || column.name == "base_unit" && column.gives_way {
        cells.filter(|cell| matches!(cell, Cell::Text(word) if word == PIECES)).for_each(|cell| *cell = unit.into());
        return Ok(());
    }
    let wanted = Unit::parse_in_any_case(unit).filter(|wanted| wanted.dimension() == column.unit.dimension());
    let wanted = wanted.ok_or_else(|| format!("`{}` cannot be given in {unit}", column.name))?;
    for cell in cells {
        if let Cell::Number(number) = cell {
            *number =
                Quantity::new(*number, column.unit.clone()).to(&wanted).ok_or("a number is too large for this unit")?;
        }
    }
    column.unit = wanted;
    Ok(())
}
