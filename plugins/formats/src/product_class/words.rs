//! The texts that carry meaning, on which the writers and the reader agree.

use std::ops::Range;

use mortise_model::{Domain, Number, Steps, Unit, ValueSet, Variable};

pub(crate) const MEMBER: &str = "specification category member";
pub(crate) const MANDATORY: &str = "mandatory category usage";
pub(crate) const OPTIONAL: &str = "optional category usage";
pub(crate) const HIERARCHY: &str = "specification category hierarchy";
pub(crate) const VALIDITY: &str = "validity";
pub(crate) const ID_OWNER: &str = "id owner";
pub(crate) const VERSION: &str = "version";

// Mortise's own: the names of a class's properties.
pub(crate) const LOST_RULE: &str = "rule not carried";
pub(crate) const LOST: &str = "not carried";
pub(crate) const EXCERPT: &str = "excerpt";

// Mortise's own: the descriptions of categories whose features are more than names.
pub(crate) const TRUTH_VALUES: &str = "truth values";
const NUMBERS: &str = "plain numbers";
const NUMBERS_IN: &str = "numbers in ";

pub(crate) fn category_description(domain: &Domain) -> Option<String> {
    match domain {
        Domain::Bool => Some(TRUTH_VALUES.into()),
        Domain::Symbols { .. } => None,
        Domain::Numbers { unit, .. } if *unit == Unit::NONE => Some(NUMBERS.into()),
        Domain::Numbers { unit, .. } => Some(format!("{NUMBERS_IN}{}", unit.symbol())),
    }
}

/// The unit of the category with this description, if it has numbers.
pub(crate) fn category_unit(description: &str) -> Option<Unit> {
    if description == NUMBERS { Some(Unit::NONE) } else { Unit::parse(description.strip_prefix(NUMBERS_IN)?) }
}

/// Of the feature for one value of a variable, or for a run of evenly spaced numbers.
pub(crate) fn feature_id_and_name(variable: &Variable, values: Range<u32>) -> (String, String) {
    let (first, values) = (values.start as usize, ValueSet::run(values));
    let shown = variable.domain.describe(&values);
    let (key, title) = match &variable.domain {
        Domain::Bool => (shown.clone(), None),
        Domain::Symbols { symbols, .. } => (shown.clone(), symbols[first].title.as_deref()),
        numbers => (numbers.steps_of(&values).map(|steps| write_steps(&steps)).collect(), None),
    };
    (format!("{}={key}", variable.name), title.map_or(shown, str::to_owned))
}

fn write_steps(steps: &Steps) -> String {
    let [from, to, step] = [steps.first(), steps.last(), steps.step()].map(Number::to_exact);
    if steps.count() == 1 { from } else { format!("{from}..{to} step {step}") }
}

pub(crate) fn read_steps(text: &str) -> Option<Steps> {
    let Some((from, rest)) = text.split_once("..") else { return Number::parse_exact(text).map(Steps::single) };
    let (to, step) = rest.split_once(" step ")?;
    Steps::new(Number::parse_exact(from)?, Number::parse_exact(to)?, Number::parse_exact(step)?).ok()
}
