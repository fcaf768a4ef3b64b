//! Values that the user sets for every element.

use mortise_model::{Datum, Diagnostic, Family, RequirementList};

/// For each family, what each `name=value` pair asks of it. A name goes to every family that has it; `Door.name` goes
/// to the family `Door` alone.
pub(crate) fn settings_by_family(
    families: &[Family],
    settings: &[(String, String)],
    origin: &str,
) -> Result<Vec<Vec<RequirementList>>, Diagnostic> {
    let mut by_family = vec![Vec::new(); families.len()];
    for (name, value) in settings {
        let found: Vec<_> = families.iter().map(|family| family.lookup_qualified(name)).collect();
        let takers = found.iter().flatten().count();
        if let (0, Some(fault)) = (
            takers,
            found
                .iter()
                .filter_map(|id| id.as_ref().err())
                .min_by_key(|fault| fault.hint().is_none_or(|hint| hint.starts_with("it has"))),
        ) {
            return Err(fault.clone());
        }
        for ((family, id), requirements) in families.iter().zip(found).zip(&mut by_family) {
            let Ok(id) = id else { continue };
            let value = Datum::text(value);
            if let Some(absence) = family.absence(id, &value, origin) {
                requirements.push(RequirementList::from_iter([absence]));
                continue;
            }
            let read = family.interpret(id, &value, origin).map_err(|fault| {
                let hint = format!(
                    "{}; to set it for one family alone, write FAMILY.{name}",
                    fault.hint().unwrap_or_default()
                );
                if takers > 1 { fault.with_hint(hint) } else { fault }
            })?;
            requirements.push(RequirementList::from_iter([read.requirement]));
        }
    }
    Ok(by_family)
}
