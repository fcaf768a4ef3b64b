//! What a new version of a family adds to the old one, and takes away.

use std::path::Path;

use mortise_configurator::{Budget, Choice, Error, Missing, missing_variant};
use mortise_model::{Diagnostic, Diagnostics, Difference, Family, RuleId};

use crate::{Importer, has_extension, load_family};

/// Two versions of a family, side by side.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What one states and the other does not.
    pub differences: Vec<Difference>,
    /// Whether the old version has variants that the new one lacks.
    pub lost: Surplus,
    /// Whether the new version has variants that the old one lacks.
    pub gained: Surplus,
}

/// Whether one version has variants that the other lacks.
#[derive(Debug)]
pub enum Surplus {
    /// It is proved that it has none.
    None,
    /// It has this one, and perhaps more.
    Some(Example),
    /// The budget was spent before that was known.
    Unknown,
}

/// A variant of one version that the other lacks.
#[derive(Debug)]
#[non_exhaustive]
pub struct Example {
    /// The version that has it.
    pub family: Family,
    /// The version that lacks it.
    pub other: Family,
    /// Its article number.
    pub article: Option<String>,
    /// All its values.
    pub values: Vec<Choice>,
    /// Those of them that the other version does not offer.
    pub unknown: Vec<Choice>,
    /// The other version's rules that it breaks.
    pub rules: Vec<RuleId>,
}

impl Example {
    /// Why the other version lacks it, in sentences that call that one the `new` or the `old`.
    pub fn reasons(&self, version: &str) -> Vec<String> {
        let unknown =
            self.unknown.iter().map(|it| format!("The {version} version does not offer {}", it.describe(&self.family)));
        let rules = self.rules.iter().map(|id| self.other.rule(*id));
        unknown
            .chain(rules.map(|rule| format!("Rule of the {version} version: {} ({})", rule.text, rule.place)))
            .collect()
    }
}

/// Compares `new` with the family of its name in the file `old`, or with the only family there.
///
/// # Errors
/// If that file is bad, or a family's numbers are too large.
pub fn compare(
    new: &Family,
    old: &Path,
    importers: &[Box<dyn Importer>],
    budget: &Budget,
) -> Result<Comparison, Diagnostics> {
    let is_source = has_extension(old, &["family"]);
    let old = load_family(old, Some(&new.name), importers).or_else(|_| load_family(old, None, importers))?;
    // A published version has no private values, so it is compared with what would be published now.
    let is_published = old.private.is_empty() && !is_source;
    let new = if is_published && !new.private.is_empty() { new.public()?.family } else { new.clone() };
    let lost = surplus(&old, &new, budget)?;
    let gained = surplus(&new, &old, budget)?;
    Ok(Comparison { differences: new.differences_from(&old), lost, gained })
}

fn surplus(family: &Family, other: &Family, budget: &Budget) -> Result<Surplus, Diagnostic> {
    let Missing { assignment, unknown, rules, .. } = match missing_variant(family, other, budget) {
        Ok(Some(missing)) => missing,
        Ok(None) => return Ok(Surplus::None),
        Err(Error::Interrupted) => return Ok(Surplus::Unknown),
        Err(error) => return Err(error.blaming(family)),
    };
    Ok(Surplus::Some(Example {
        family: family.clone(),
        other: other.clone(),
        article: family.check(&assignment).ok().map(|variant| variant.article().to_owned()),
        values: family.variable_ids().zip(assignment).map(|(variable, value)| Choice { variable, value }).collect(),
        unknown,
        rules,
    }))
}
