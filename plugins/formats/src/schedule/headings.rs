//! What the headings of a schedule mean, and which rows they are in.

use std::ops::Range;

use mortise_model::sheet::{Column, Grid, Sheet, SheetRow};
use mortise_model::{Family, Source, Unit, VarId, Variable, normalise_text};
use rustc_hash::FxHashMap;

/// What a column says about which element is meant, the most telling first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    GlobalId,
    Tag,
    /// A property that Revit exports beside the tag.
    Mark,
    Name,
    Instance,
    Storey,
    Class,
}

/// The headings that Mortise writes. A variable of the same name goes by `Family.name`.
pub(super) const OWN: [(&str, Option<Key>); 7] = [
    ("GlobalId", Some(Key::GlobalId)),
    ("Tag", Some(Key::Tag)),
    ("Name", Some(Key::Name)),
    ("Storey", Some(Key::Storey)),
    ("Class", Some(Key::Class)),
    ("Instance", Some(Key::Instance)),
    ("Notes", None),
];

/// Headings that identify elements, unless a variable is called so.
const USUAL: [(Key, &str); 5] = [
    (Key::GlobalId, "guid ifcguid ifcglobalid"),
    (Key::Tag, "id no nr number nummer ref reference elementid"),
    (Key::Mark, "mark"),
    (Key::Storey, "story level floor buildingstorey geschoss"),
    (Key::Class, "ifcclass"),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Meaning {
    Key(Key),
    /// For each family, the variables that answer to it. More than one is a doubt.
    Values(Vec<Vec<VarId>>),
    Notes,
    Unknown,
}

/// A text without what people vary: letter case, spaces and punctuation.
pub(super) fn loosely(text: &str) -> String {
    normalise_text(text).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn own(heading: &str) -> Option<Meaning> {
    let heading = loosely(heading);
    let (_, key) = OWN.iter().find(|(own, _)| own.eq_ignore_ascii_case(&heading))?;
    Some(key.map_or(Meaning::Notes, Meaning::Key))
}

pub(super) struct Vocabulary<'a> {
    families: &'a [Family],
    /// For each family, the variables by each of their loose names.
    names: Vec<FxHashMap<String, Vec<VarId>>>,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(families: &'a [Family]) -> Self {
        Self { families, names: families.iter().map(names_in).collect() }
    }

    /// The meaning of a heading, and a unit that stands in it without brackets.
    pub(super) fn meaning(&self, heading: &str) -> (Meaning, Option<Unit>) {
        let with_unit = || {
            let (name, unit) = split_unit(heading)?;
            Some((self.values(name)?, Some(unit)))
        };
        let plain = own(heading).or_else(|| self.values(heading)).or_else(|| usual(heading));
        plain.map(|meaning| (meaning, None)).or_else(with_unit).unwrap_or((Meaning::Unknown, None))
    }

    fn values(&self, heading: &str) -> Option<Meaning> {
        let loose = loosely(heading);
        let question = ["yn", "yesno", "jn", "janein"].iter().find_map(|end| loose.strip_suffix(end));
        let each = self.families.iter().zip(&self.names).map(|(family, names)| {
            let own = heading.strip_prefix(&family.name).and_then(|rest| rest.strip_prefix('.')).unwrap_or(heading);
            let exact = family.variables.iter().zip(family.variable_ids()).find(|(variable, _)| variable.name == own);
            let alike = || names.get(&loose).or_else(|| names.get(question?)).cloned().unwrap_or_default();
            exact.map_or_else(alike, |(_, id)| vec![id])
        });
        let each: Vec<_> = each.collect();
        each.iter().any(|ids| !ids.is_empty()).then_some(Meaning::Values(each))
    }

    /// The tables on a sheet. A row of headings starts a new one.
    pub(super) fn tables(&self, grid: &Grid) -> Vec<Sheet> {
        let known = |row: &SheetRow| {
            let meanings = row.filled().map(|cell| self.meaning(Column::split_heading(cell).0).0);
            let meanings: Vec<_> = meanings.filter(|meaning| *meaning != Meaning::Unknown).collect();
            if meanings.iter().any(|meaning| matches!(meaning, Meaning::Values(_))) { meanings.len() } else { 0 }
        };
        let counts: Vec<_> = grid.rows.iter().map(|row| if row.has_number() { 0 } else { known(row) }).collect();
        let filled = |at: usize| grid.rows[at].filled().count();
        let first = counts.iter().position(|count| *count >= 2);
        let Some(first) = first.or_else(|| (0..counts.len()).find(|at| counts[*at] == 1 && filled(*at) >= 2)) else {
            return Vec::new();
        };
        let is_start = |at: &usize| {
            counts[*at] >= 2 && 2 * counts[*at] > filled(*at)
                || counts[*at] >= 1 && 2 * counts[*at] >= filled(*at) && self.continues_above(grid, *at)
        };
        // The rows of each table's headings.
        let mut heads = Vec::<Range<usize>>::new();
        for at in std::iter::once(first).chain((first + 1..counts.len()).filter(is_start)) {
            // Nothing above the first table is data, so a heading there need not be a known one.
            let has_above = at == first && row_above(grid, at).is_some() || self.continues_above(grid, at);
            match heads.last_mut() {
                Some(head) if has_above && head.end == at => head.end += 1,
                _ => heads.push(at - usize::from(has_above)..at + 1),
            }
        }
        let ends = heads.iter().skip(1).map(|head| head.start).chain([counts.len()]);
        let tables = heads.iter().zip(ends);
        tables.map(|(head, end)| Sheet::new(grid, &headings(&grid.rows[head.clone()]), head.end..end)).collect()
    }

    /// Whether a row is empty under a heading in the line above it.
    fn continues_above(&self, grid: &Grid, at: usize) -> bool {
        row_above(grid, at).filter(|above| !above.has_number()).is_some_and(|above| {
            let mut uncovered =
                above.cells.iter().enumerate().filter(|(column, _)| grid.rows[at].cell(*column).is_empty());
            uncovered.any(|(_, cell)| self.meaning(Column::split_heading(cell).0).0 != Meaning::Unknown)
        })
    }
}

fn row_above(grid: &Grid, at: usize) -> Option<&SheetRow> {
    grid.rows[..at].last().filter(|above| above.line + 1 == grid.rows[at].line)
}

/// Where headings are grouped, those outside a group stand higher, so the lowest in each column counts.
fn headings(rows: &[SheetRow]) -> SheetRow {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let lowest = |column| rows.iter().map(|row| row.cell(column)).rfind(|cell| !cell.is_empty()).unwrap_or_default();
    SheetRow { line: rows.last().map_or(0, |row| row.line), cells: (0..width).map(lowest).map(str::to_owned).collect() }
}

fn usual(heading: &str) -> Option<Meaning> {
    let heading = loosely(heading);
    USUAL.iter().find(|(_, words)| words.split(' ').any(|word| word == heading)).map(|(key, _)| Meaning::Key(*key))
}

/// `Width mm`, `Width in mm`, `width_mm`, `Width / mm`.
fn split_unit(heading: &str) -> Option<(&str, Unit)> {
    let (name, unit) = heading.rsplit_once([' ', '_', ',', '\n']).filter(|(_, unit)| !unit.is_empty())?;
    let name = name.strip_suffix(" in").or_else(|| name.strip_suffix(" IN")).unwrap_or(name);
    Some((name, Unit::parse_in_any_case(unit)?))
}

/// A variable's own name goes before another's title or alias, and those before a source.
fn names_in(family: &Family) -> FxHashMap<String, Vec<VarId>> {
    let own = |variable: &Variable| vec![variable.name.clone(), format!("{}.{}", family.name, variable.name)];
    let others = |variable: &Variable| variable.title.iter().chain(&variable.aliases).cloned().collect();
    let sources = |variable: &Variable| variable.sources().iter().flat_map(source_names).collect();
    let ranks = [&sources as &dyn Fn(&Variable) -> Vec<String>, &others, &own];
    let mut all = FxHashMap::default();
    for names_of in ranks {
        let mut rank = FxHashMap::<_, Vec<_>>::default();
        for id in family.variable_ids() {
            for name in names_of(family.variable(id)).iter().map(|name| loosely(name)).filter(|name| !name.is_empty()) {
                let ids = rank.entry(name).or_default();
                ids.extend((!ids.contains(&id)).then_some(id));
            }
        }
        all.extend(rank);
    }
    all
}

fn source_names(source: &Source) -> Vec<String> {
    let whole = source.to_string();
    let last = whole.rsplit('.').next().unwrap_or_default().to_owned();
    match source {
        Source::Property { name, .. } => vec![name.clone(), whole],
        _ => vec![format!("overall {last}"), last, whole],
    }
}
