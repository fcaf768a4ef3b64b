//! Values that the user sets for every element.

use mortise_ifc_bridge::{Problem, Reading};
use mortise_model::{
    Datum, Demand, Diagnostic, Family, Origin, Performance, Translator, VarId, Variable, did_you_mean,
};

/// A value, or else the word that says "nothing" to this variable, which may have values of its own by these names.
pub(crate) fn spelt(variable: &Variable, value: Option<&Datum>) -> Datum {
    let says_nothing =
        |word: &Datum| if variable.optional { variable.is_absent_by(word) } else { variable.read(word).is_ok() };
    let nothing = || ["absent", "none"].map(Datum::text).into_iter().find(says_nothing);
    value.cloned().or_else(nothing).unwrap_or_else(|| Datum::text("none"))
}

/// What a value that the user has given to `name` asks of a family. `None`, like the word `none`, asks for absence.
pub(crate) fn read_value(
    translator: Translator,
    family: &Family,
    (name, value): (&str, Option<&Datum>),
    origin: &Origin,
) -> Reading {
    let own = family.lookup_qualified(name).ok();
    let value =
        own.map(|id| spelt(family.variable(id), value)).or(value.cloned()).unwrap_or_else(|| Datum::text("none"));
    let (demand, words, mut reading) = (Demand::stated(name, &value), origin.to_string(), Reading::default());
    let Some(id) = own.filter(|id| !family.is_compound(*id, &value) && translator.meaning(&demand).is_none()) else {
        reading.add(translator.translate(&demand, family, origin));
        return reading;
    };
    match (family.absence(id, &value, &words), family.interpret(id, &value, &words)) {
        (Some(absence), _) => reading.list.conditions.push(absence),
        (None, Ok(read)) => {
            reading.list.requirements.push(read.requirement);
            reading.notes.extend(read.note);
        }
        (None, Err(fault)) => reading.problems.push(Problem::new(id, fault.sentence())),
    }
    reading.list = reading.list.stated_by(origin);
    reading
}

/// One `name=value` pair.
pub(crate) struct Setting {
    /// For each family, what it asks. `None` for a rival of the family that it names.
    readings: Vec<Option<Reading>>,
    /// For each family, whether the setting is about the elements that it fits.
    is_addressed: Vec<bool>,
}

impl Setting {
    /// A name goes to all families that fit an element, if one of them has it. `Door.name` goes to the family `Door`
    /// alone, unless it is a performance such as the fire rating.
    pub(crate) fn read(
        translator: Translator,
        (name, value): &(String, String),
        origin: &Origin,
    ) -> Result<Self, Diagnostic> {
        let (families, value) = (translator.families, Datum::text(value));
        let demand = Demand::stated(name, &value);
        let is_qualified = |family: &Family| family.lookup(name).is_err() && family.lookup_qualified(name).is_ok();
        let names_a_family = families.iter().any(is_qualified);
        let addresses = |family: &Family| match name.split_once('.') {
            _ if names_a_family => family.lookup_qualified(name).is_ok(),
            // `Pset_DoorCommon.FireRating` says nothing of windows.
            Some((set, _)) if set.starts_with("Pset_") && set.ends_with("Common") => {
                let is_own = family.fits.iter().any(|class| Performance::set_of(class) == set);
                is_own && (translator.is_performance(name) || translator.takes(name, family))
            }
            _ if family.definitions.iter().any(|computed| computed.name == *name) => false,
            _ => match translator.meaning(&demand) {
                Some(meant) => meant.iter().any(|demand| translator.takes(&demand.name, family)),
                // A door is not spared its fire rating because only the windows' family knows of fire.
                None if translator.is_performance(name) && family.fits.iter().any(|class| class == "IfcDoor") => {
                    families.iter().any(|family| translator.takes(name, family))
                }
                None => translator.takes(name, family),
            },
        };
        let is_addressed: Vec<_> = families.iter().map(addresses).collect();
        if !is_addressed.contains(&true) {
            takers(families, name)?;
        }
        let is_bound = |at: usize| is_addressed[at] || !names_a_family || translator.is_performance(name);
        let read =
            |at: usize| is_bound(at).then(|| read_value(translator, &families[at], (name, Some(&value)), origin));
        let setting = Self { readings: (0..families.len()).map(read).collect(), is_addressed };
        setting.check(translator, &demand, &value, origin).map(|()| setting)
    }

    /// A value that no family for some class knows is most likely misspelt.
    fn check(&self, translator: Translator, demand: &Demand, value: &Datum, origin: &Origin) -> Result<(), Diagnostic> {
        let families = translator.families;
        let has_problem = |at: &usize| self.readings[*at].as_ref().is_some_and(|it| !it.problems.is_empty());
        for at in (0..families.len()).filter(|at| self.is_addressed[*at]).filter(has_problem) {
            let (family, name) = (&families[at], &demand.name);
            let competes = |rival: &&Family| *rival == family || rival.fits.iter().any(|it| family.fits.contains(it));
            let rivals = families.iter().zip(&self.readings).filter(|(_, reading)| reading.is_some());
            let rivals: Vec<_> = rivals.map(|(rival, _)| rival).filter(competes).collect();
            let Err(slip) = translator.check(demand, &rivals, origin) else { continue };
            let own = family.lookup_qualified(name).ok();
            let fault = own.and_then(|id| family.interpret(id, value, &origin.to_string()).err()).unwrap_or(slip);
            let hint =
                format!("{}; to set it for one family alone, write FAMILY.{name}", fault.hint().unwrap_or_default());
            let has_several = self.is_addressed.iter().filter(|is_addressed| **is_addressed).count() > 1;
            return Err(if has_several { fault.with_hint(hint) } else { fault });
        }
        Ok(())
    }

    /// What it asks of one of the families that fit an element.
    pub(crate) fn reading(&self, family: usize, fitting: &[usize]) -> Option<&Reading> {
        self.readings[family].as_ref().filter(|_| fitting.iter().any(|rival| self.is_addressed[*rival]))
    }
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
