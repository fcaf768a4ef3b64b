//! One heading for each column, from several rows of groups and headings.

use mortise_model::Performance;
use mortise_model::sheet::{Column, SheetRow};

use super::headings::{Meaning, Vocabulary};
use super::words;

/// Stands between a group and its heading.
pub(super) const UNDER: &str = " > ";

/// A heading, and the groups above it from the top down.
struct Path<'a> {
    groups: Vec<&'a str>,
    heading: &'a str,
    /// Whether a group stands in this very column. One to the left may have ended before it.
    is_directly_under: bool,
}

/// A heading keeps its groups, as in `Frame > Width`, where they change its meaning.
pub(super) fn headings(vocabulary: &Vocabulary, rows: &[SheetRow]) -> SheetRow {
    let line = rows.last().map_or(0, |row| row.line);
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let titles = rows[..rows.len().saturating_sub(1)].iter().take_while(|row| is_title(vocabulary, row)).count();
    let paths: Vec<_> = (0..width).map(|column| path(&rows[titles..], column)).collect();
    // Where a heading without a group stands in an upper row, all those in the last row have one.
    let last = rows.last().map_or(&[][..], |row| &row.cells);
    let are_groups_plain =
        paths.iter().enumerate().any(|(at, it)| !it.heading.is_empty() && last.get(at).is_none_or(String::is_empty));
    let cells = paths.iter().enumerate().map(|(column, path)| {
        if path.heading.is_empty() {
            // What looked like a title may be the only heading of its column.
            return rows
                .iter()
                .map(|row| row.cell(column))
                .rfind(|cell| !cell.is_empty())
                .unwrap_or_default()
                .to_owned();
        }
        let is_repeated = || paths.iter().filter(|other| other.heading == path.heading).count() > 1;
        name(vocabulary, path, || are_groups_plain || is_repeated())
    });
    SheetRow { line, cells: cells.collect() }
}

/// A title or a line such as `Project: Riverside` begins in the first column, with a word that is no group.
fn is_title(vocabulary: &Vocabulary, row: &SheetRow) -> bool {
    let is_group = |cell: &str| {
        let is_known = words::is_of_a_part(cell) || words::is_another_size(cell) || words::is_of_the_element(cell);
        is_known && words::words(cell).len() <= 2 || vocabulary.of_cell(cell) != Meaning::Unknown
    };
    !row.cell(0).is_empty() && (row.filled().count() == 1 || !row.filled().any(is_group))
}

/// A group reaches to the right until another cell begins in its row or above.
fn path(rows: &[SheetRow], column: usize) -> Path<'_> {
    let Some(lowest) = rows.iter().rposition(|row| !row.cell(column).is_empty()) else {
        return Path { groups: Vec::new(), heading: "", is_directly_under: false };
    };
    let mut path = Path { groups: Vec::new(), heading: rows[lowest].cell(column), is_directly_under: false };
    let mut start = 0;
    for (level, row) in rows[..lowest].iter().enumerate() {
        let Some(found) = (start..=column).rfind(|at| !row.cell(*at).is_empty()) else { continue };
        let text = row.cell(found);
        start = found;
        // A cell with nothing else under it is a heading, which may be merged downwards.
        let is_group = rows[level + 1..].iter().any(|below| !["", text].contains(&below.cell(found)));
        if is_group && text != path.heading && path.groups.last() != Some(&text) {
            path.groups.push(text);
            path.is_directly_under |= found == column;
        }
    }
    path
}

fn name(vocabulary: &Vocabulary, path: &Path, is_surely_grouped: impl Fn() -> bool) -> String {
    let Path { groups, heading, is_directly_under } = path;
    let Some(nearest) = groups.last() else { return (*heading).to_owned() };
    let above = groups.join(UNDER);
    let meaning = vocabulary.of_cell(heading);
    let is_foreign = words::is_of_a_part(&above) || words::is_elsewhere(&above);
    // `Fire > Rating`, or `Frame > Width` in a family that has `frameWidth`.
    let joined = format!("{nearest}{UNDER}{heading}");
    let is_in_foreign = groups[..groups.len() - 1].iter().any(|it| words::is_of_a_part(it) || words::is_elsewhere(it));
    if vocabulary.of_cell(&joined).asks() && !is_in_foreign && !words::is_another_size(&above) {
        return joined;
    }
    if meaning == Meaning::Unknown && vocabulary.of_cell(nearest).asks() && !is_foreign {
        if words::unit(heading).is_some() {
            return format!("{nearest} ({})", heading.trim_matches(['(', ')', '[', ']']));
        }
        if words::is_of_the_element(heading) {
            return (*nearest).to_owned();
        }
    }
    let is_own = if vocabulary.is_size(&meaning) {
        groups.iter().all(|group| words::is_of_the_element(words::split_bracket(group).map_or(group, |it| it.0)))
    } else {
        let is_rating = Performance::named(words::split_bracket(heading).map_or(heading, |it| it.0)).is_some();
        let is_lost = meaning == Meaning::Unknown && vocabulary.of_cell(nearest).asks();
        !is_foreign && !is_lost || is_rating && !is_directly_under && !is_surely_grouped()
    };
    if !is_own {
        return format!("{above}{UNDER}{heading}");
    }
    // A unit after the group holds for each size in it.
    let unit = groups.iter().rev().find_map(|group| words::unit(words::split_bracket(group)?.1));
    let has_unit = Column::split_heading(heading).1.is_some() || vocabulary.meaning(heading).1.is_some();
    match unit {
        Some(unit) if vocabulary.is_size(&meaning) && !has_unit => format!("{heading} [{unit}]"),
        _ => (*heading).to_owned(),
    }
}
