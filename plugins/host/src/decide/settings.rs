//! Values that the user sets for every element.

use mortise_model::{Datum, Diagnostic, Family, Origin, RequirementList, VarId, Variable, did_you_mean};

/// A value, or else the word that says "nothing" to this variable, which may have values of its own by these names.
pub(crate) fn spelt(variable: &Variable, value: Option<&Datum>) -> Datum {
    let says_nothing =
        |word: &Datum| if variable.optional { variable.is_absent_by(word) } else { variable.read(word).is_ok() };
    let nothing = || ["absent", "none"].map(Datum::text).into_iter().find(says_nothing);
    value.cloned().or_else(nothing).unwrap_or_else(|| Datum::text("none"))
}

/// What a value asks of a variable, with a note if it was rounded. `None`, like the word `none`, asks for absence.
pub(crate) fn read_value(
    family: &Family,
    variable: VarId,
    value: Option<&Datum>,
    origin: &Origin,
) -> Result<(RequirementList, Option<String>), Diagnostic> {
    let (value, words) = (&spelt(family.variable(variable), value), origin.to_string());
    if let Some(absence) = family.absence(variable, value, &words) {
        return Ok((RequirementList::from_iter([absence]).stated_by(origin), None));
    }
    let read = family.interpret(variable, value, &words)?;
    Ok((RequirementList::from_iter([read.requirement]).stated_by(origin), read.note))
}

/// For each family, what each `name=value` pair asks of it. A name goes to every family that has it; `Door.name` goes
/// to the family `Door` alone.
pub(crate) fn settings_by_family(
    families: &[Family],
    settings: &[(String, String)],
    origin: &Origin,
) -> Result<Vec<Vec<RequirementList>>, Diagnostic> {
    let mut by_family = vec![Vec::new(); families.len()];
    for (name, value) in settings {
        let takers = takers(families, name)?;
        for &(at, variable) in &takers {
            let read = read_value(&families[at], variable, Some(&Datum::text(value)), origin).map_err(|fault| {
                let own = fault.hint().unwrap_or_default();
                let hint = format!("{own}; to set it for one family alone, write FAMILY.{name}");
                if takers.len() > 1 { fault.with_hint(hint) } else { fault }
            });
            by_family[at].push(read?.0);
        }
    }
    Ok(by_family)
}

/// The positions of the families that have a name, each with its variable.
///
/// # Errors
/// If none has it. The error is that of a family with a similar name, if there is one.
pub(crate) fn takers(families: &[Family], name: &str) -> Result<Vec<(usize, VarId)>, Diagnostic> {
    let found = families.iter().enumerate().filter_map(|(at, family)| Some((at, family.lookup_qualified(name).ok()?)));
    let found: Vec<_> = found.collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let has_similar = |family: &&Family| {
        let own = name.strip_prefix(&format!("{}.", family.name)).unwrap_or(name);
        let mut names = family.variables.iter().map(|variable| variable.name.as_str());
        did_you_mean(own, names.clone()).is_some() || names.any(|known| known.starts_with(&format!("{own}.")))
    };
    let nearest = families.iter().find(has_similar).or(families.first());
    nearest.map_or(Ok(found), |family| family.lookup_qualified(name).map(|_| Vec::new()))
}
