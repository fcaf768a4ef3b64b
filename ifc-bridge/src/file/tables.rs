//! Enumerations and standard property sets, from the files that `tables/build.py` writes.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::file::entity::Entity;
use crate::file::schema::Schema;

/// For each key, the marks of the versions and the words that hold in them.
type Table = FxHashMap<&'static str, Vec<(&'static str, &'static str)>>;

static ENUMERATIONS: LazyLock<Table> = LazyLock::new(|| parse(include_str!("../../tables/enumerations.txt")));
static PROPERTIES: LazyLock<Table> = LazyLock::new(|| parse(include_str!("../../tables/properties.txt")));
static SETS: LazyLock<Table> = LazyLock::new(|| parse(include_str!("../../tables/sets.txt")));
static ATTRIBUTES: LazyLock<Table> = LazyLock::new(|| parse(include_str!("../../tables/attributes.txt")));

fn parse(text: &'static str) -> Table {
    let mut table = Table::default();
    for (marks, rest) in text.lines().filter_map(|line| line.split_once(' ')) {
        let (key, words) = rest.split_once(' ').unwrap_or((rest, ""));
        table.entry(key).or_default().push((marks, words));
    }
    table
}

fn words(table: &'static Table, schema: Schema, key: &str) -> impl Iterator<Item = &'static str> + use<> {
    let lines = table.get(key).into_iter().flatten().filter(move |(marks, _)| marks.contains(schema.mark()));
    lines.flat_map(|(_, words)| words.split(' '))
}

/// The items that an attribute of a type or of a predefined set can take, or an enumerated property of a standard set.
pub(crate) fn enumeration(schema: Schema, class: &str, attribute: &str) -> Vec<&'static str> {
    words(&ENUMERATIONS, schema, &format!("{class}.{attribute}")).collect()
}

/// How a standard property holds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holding {
    Single,
    Enumerated,
    Bounded,
    Listed,
    /// A table or a reference, which no family can provide.
    Other,
}

/// The value type of a standard property or quantity, such as `IFCLABEL`.
pub(crate) fn property_type(schema: Schema, set: &str, name: &str) -> Option<(String, Holding)> {
    member_type(&PROPERTIES, schema, set, name)
}

/// The names of the members of a standard set, or of the attributes of a predefined one.
pub(crate) fn members(schema: Schema, set: &str) -> impl Iterator<Item = &'static str> + use<> {
    let all = words(&PROPERTIES, schema, set).chain(words(&ATTRIBUTES, schema, set));
    all.filter_map(|word| Some(word.split_once(':')?.0))
}

/// The standard sets of elements in all versions, in no order.
pub(crate) fn standard_sets() -> impl Iterator<Item = &'static str> {
    SETS.keys().copied()
}

pub(crate) fn is_standard_set(set: &str) -> bool {
    SETS.contains_key(set)
}

/// The classes that a standard set is for.
pub(crate) fn classes_of_set(schema: Schema, set: &str) -> impl Iterator<Item = &'static str> + use<> {
    words(&SETS, schema, set).filter(|word| word.starts_with("Ifc"))
}

pub(crate) fn is_only_for_occurrences(schema: Schema, set: &str) -> bool {
    words(&SETS, schema, set).any(|word| word == "occurrences")
}

/// The type of an attribute that is a measure or belongs to a predefined property set.
pub(crate) fn attribute_type(entity: &Entity<'_>, name: &str) -> Option<String> {
    entity.class.lineage.iter().find_map(|class| own_attribute_type(entity.ifc.schema, class, name))
}

/// Likewise, for one that a class does not inherit.
pub(crate) fn own_attribute_type(schema: Schema, class: &str, name: &str) -> Option<String> {
    Some(member_type(&ATTRIBUTES, schema, class, name)?.0)
}

fn member_type(table: &'static Table, schema: Schema, owner: &str, name: &str) -> Option<(String, Holding)> {
    const MARKS: [(&str, Holding); 4] =
        [("[]", Holding::Enumerated), ("..", Holding::Bounded), ("+", Holding::Listed), ("?", Holding::Other)];
    let kind = words(table, schema, owner).find_map(|word| word.strip_prefix(name)?.strip_prefix(':'))?;
    let marked = MARKS.into_iter().find_map(|(mark, holding)| Some((kind.strip_suffix(mark)?, holding)));
    let (kind, holding) = marked.unwrap_or((kind, Holding::Single));
    Some((format!("IFC{}", kind.to_ascii_uppercase()), holding))
}
