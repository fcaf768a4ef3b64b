//! Enumerations and standard property sets, from the files that `tables/build.py` writes.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::file::entity::Entity;
use crate::file::schema::Schema;

/// For each key, the marks of the versions and the words that hold in them.
type Table = FxHashMap<&'static str, Vec<(&'static str, &'static str)>>;

static ENUMERATIONS: LazyLock<Table> = LazyLock::new(|| parse(include_str!("../../tables/enumerations.txt")));
static PROPERTIES: LazyLock<Table> = LazyLock::new(|| parse(include_str!("../../tables/properties.txt")));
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

/// The items that an attribute of a product type can take.
pub(crate) fn enumeration(schema: Schema, class: &str, attribute: &str) -> Vec<&'static str> {
    words(&ENUMERATIONS, schema, &format!("{class}.{attribute}")).collect()
}

/// The value type of a standard property, such as `IFCLABEL`, and whether it is an enumerated value.
pub(crate) fn property_type(schema: Schema, set: &str, name: &str) -> Option<(String, bool)> {
    member_type(&PROPERTIES, schema, set, name)
}

/// The type of an attribute that is a measure or belongs to a predefined property set.
pub(crate) fn attribute_type(entity: &Entity<'_>, name: &str) -> Option<String> {
    entity.class.lineage.iter().find_map(|class| Some(member_type(&ATTRIBUTES, entity.ifc.schema, class, name)?.0))
}

fn member_type(table: &'static Table, schema: Schema, owner: &str, name: &str) -> Option<(String, bool)> {
    let kind = words(table, schema, owner).find_map(|word| word.strip_prefix(name)?.strip_prefix(':'))?;
    Some((format!("IFC{}", kind.trim_end_matches("[]").to_ascii_uppercase()), kind.ends_with("[]")))
}
