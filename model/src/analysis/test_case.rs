//! Runs a family's own tests, apart from the solving.

use crate::requirement::interpret::read_number;
use crate::{Datum, Diagnostic, Family, RequirementList, TestCase, Variant};

impl TestCase {
    /// Its choices as requirements.
    ///
    /// # Errors
    /// If the family does not understand one. A slip of the pen must not pass for a refusal.
    pub fn requirements(&self, family: &Family) -> Result<RequirementList, Diagnostic> {
        let mut list = RequirementList::default();
        for (name, value) in &self.choices {
            list.requirements.push(family.interpret(family.lookup(name)?, value, name)?.requirement);
        }
        Ok(list)
    }

    /// How the `best` variant for its choices, or the lack of one, differs from what is expected.
    pub fn failures(&self, best: Option<&Variant>) -> Vec<String> {
        match (&self.expected, best) {
            (None, None) => Vec::new(),
            (None, Some(variant)) => vec![format!("it should be refused, but gives {}", variant.article())],
            (Some(_), None) => vec!["it is refused".to_owned()],
            (Some(expected), Some(variant)) => {
                expected.iter().filter_map(|(name, value)| difference(variant, name, value)).collect()
            }
        }
    }
}

fn difference(variant: &Variant, name: &str, expected: &Datum) -> Option<String> {
    let family = variant.family();
    let found = variant.get(name).or_else(|| (name == "article").then(|| Datum::text(variant.article())));
    let is_as_expected = match (family.find(name), &found) {
        (Some(id), _) => family.variable(id).choose(Some(expected)).ok() == Some(variant.assignment()[id.index()]),
        // A value such as a third is compared as it is shown.
        (None, Some(Datum::Number(found))) => {
            read_number(&found.unit, expected).is_ok_and(|it| it == *found || it.to_string() == found.to_string())
        }
        (None, Some(Datum::Bool(found))) => crate::value::parse_cell::truth(&expected.to_string()) == Some(*found),
        (None, Some(Datum::Text(found))) => **found == expected.to_string(),
        (None, None) => expected.to_string() == "none",
    };
    let found = found.map_or("none".to_owned(), |found| found.to_string());
    (!is_as_expected).then(|| format!("{name} is {found}, not {expected}"))
}
