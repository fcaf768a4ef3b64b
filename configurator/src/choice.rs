//! What a user picks, and what is left to pick from.

use mortise_model::{Datum, Diagnostic, Family, RequirementList, ValueId, ValueSet, VarId, Variable};

use crate::formula::{Cond, Formula, all_slots};

/// A value for one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    /// The variable.
    pub variable: VarId,
    /// Its value, or `None` for absent.
    pub value: Option<ValueId>,
}

impl Choice {
    /// The choice of `value` for the variable `name`. Aliases, letter case and units are resolved. Absence is `None`,
    /// or the word `none` or `absent`.
    ///
    /// # Errors
    /// If the family has no such variable, or the variable no such value.
    pub fn read(family: &Family, name: &str, value: Option<&Datum>) -> Result<Self, Diagnostic> {
        let variable = family.lookup(name)?;
        Ok(Self { variable, value: family.variable(variable).choose(value)? })
    }

    /// The choices of `name` and `value` pairs as people type them.
    ///
    /// # Errors
    /// As for [`Choice::read`].
    pub fn read_all(family: &Family, pairs: &[(String, String)]) -> Result<Vec<Self>, Diagnostic> {
        pairs.iter().map(|(name, value)| Self::read(family, name, Some(&Datum::text(value)))).collect()
    }

    /// The value, or `None` for absent.
    pub fn datum(&self, family: &Family) -> Option<Datum> {
        family.variable(self.variable).domain.value(self.value?)
    }

    /// In words: `finish = oak`, `no closer`.
    pub fn describe(&self, family: &Family) -> String {
        let name = &family.variable(self.variable).name;
        self.datum(family).map_or_else(|| format!("no {name}"), |value| format!("{name} = {value}"))
    }

    /// Its variable and slot. A value that the variable cannot have gets a slot that it does not have.
    pub(crate) fn slot(&self, family: &Family) -> (VarId, ValueId) {
        let size = family.variable(self.variable).domain.size();
        (
            self.variable,
            self.value.map_or(ValueId(size), |value| if value.0 < size { value } else { ValueId(size + 1) }),
        )
    }
}

impl Formula {
    pub(crate) fn choices(&mut self, family: &Family, choices: &[Choice]) -> Vec<Cond> {
        choices.iter().map(|choice| choice.slot(family)).map(|(variable, slot)| self.is(variable, slot)).collect()
    }
}

/// The slots that `choices` leave each variable.
pub(crate) fn slots_under(family: &Family, choices: &[Choice]) -> Vec<ValueSet> {
    let mut within = all_slots(family);
    for (variable, slot) in choices.iter().map(|choice| choice.slot(family)) {
        within[variable.index()] = within[variable.index()].intersection(&ValueSet::only(slot));
    }
    within
}

/// The slots that the requirements of `list` leave each variable. Its conditions are not looked at.
pub(crate) fn slots_meeting(family: &Family, list: &RequirementList) -> Vec<ValueSet> {
    let mut within = all_slots(family);
    for requirement in &list.requirements {
        let slots = &mut within[requirement.variable.index()];
        *slots = slots.intersection(&requirement.values(family));
    }
    within
}

/// The valid domain of one variable: each of its values leads to a variant, and no other does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The values.
    pub values: ValueSet,
    /// Whether it can be absent.
    pub absent: bool,
}

impl Options {
    pub(crate) fn of(variable: &Variable, slots: &ValueSet) -> Self {
        let size = variable.domain.size();
        let absent = slots.contains(ValueId(size));
        Self { values: if absent { slots.intersection(&ValueSet::run(0..size)) } else { slots.clone() }, absent }
    }

    /// In words: `none, C3, C5` or `600..1380 mm`.
    pub fn describe(&self, variable: &Variable) -> String {
        let values = (!self.values.is_empty()).then(|| variable.domain.describe(&self.values));
        self.absent.then(|| "none".to_owned()).into_iter().chain(values).collect::<Vec<_>>().join(", ")
    }
}
