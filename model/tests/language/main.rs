//! The family language, from source to checked variants and error messages.

mod annotations;
mod bills;
mod errors;
mod meaning;
mod meshes;
mod orders;
mod price_lists;
mod selectors;
mod stated;
mod tables;

use mortise_model::{Datum, Family, ValueId, Variant};

fn family(body: &str) -> Family {
    Family::parse(&format!("family F {{\n{body}\n}}"), "f.family").unwrap_or_else(|faults| panic!("{faults}"))
}

/// A family beside some files, each with its name.
fn with_files(body: &str, files: &[(&str, &[u8])]) -> Result<Family, String> {
    let read = |name: &str| {
        let found = files.iter().find(|(known, _)| *known == name);
        found.map(|(_, bytes)| bytes.to_vec()).ok_or(std::io::ErrorKind::NotFound.into())
    };
    Family::parse_with(&format!("family F {{\n{body}\n}}"), "f.family", &read).map_err(|faults| faults.to_string())
}

/// The variant with these values, written as `width=900 fire=T30`, and with the first value of all else.
fn chosen(family: &Family, values: &str) -> Result<Variant, String> {
    let mut assignment = vec![Some(ValueId(0)); family.variables.len()];
    for (name, value) in values.split_whitespace().filter_map(|pair| pair.split_once('=')) {
        let id = family.lookup(name).expect("a variable");
        assignment[id.index()] = family.variable(id).choose(Some(&Datum::text(value))).expect("one of its values");
    }
    family.check(&assignment).map_err(|fault| fault.message().to_owned())
}

/// A computed value of that variant, or why there is no such variant.
fn outcome(family: &Family, values: &str, name: &str) -> String {
    chosen(family, values).map_or_else(|fault| fault, |it| it.get(name).map_or("-".to_owned(), |it| it.to_string()))
}

/// Every valid variant, by trying all assignments.
fn variants(family: &Family) -> Vec<Variant> {
    let mut assignments = vec![Vec::new()];
    for variable in &family.variables {
        let values = (0..variable.domain.size()).map(|id| Some(ValueId(id))).chain(variable.optional.then_some(None));
        let longer = |start: &Vec<_>| values.clone().map(|value| [start, &[value][..]].concat()).collect::<Vec<_>>();
        assignments = assignments.iter().flat_map(longer).collect();
    }
    assignments.iter().filter_map(|assignment| family.check(assignment).ok()).collect()
}

/// The values of every valid variant, with `-` for an absent one.
fn listed(family: &Family) -> Vec<String> {
    let word = |(_, value): (&str, Option<Datum>)| value.map_or("-".to_owned(), |value| value.to_string());
    variants(family).iter().map(|variant| variant.values().map(word).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_examples_load() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let open = |path| Family::open(examples.join(path)).unwrap_or_else(|faults| panic!("{faults}"));
    let door = open("door/door.family");
    assert!(door.modules.len() >= 8);
    assert!(door.rules.iter().filter(|rule| rule.kind == mortise_model::RuleKind::Product).count() >= 25);
    assert_eq!(open("window/window.family").fits, ["IfcWindow"]);
    assert_eq!(open("stock-door/stock-door.family").fits, ["IfcDoor"]);
    assert_eq!(open("pump/pump.family").fits, ["IfcPump"]);
}
