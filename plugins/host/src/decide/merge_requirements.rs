//! Joins what the model and all other sources ask of an element into one requirement list.

use mortise_configurator::Choice;
use mortise_ifc_bridge::{EarlierProduct, Problem, Reading};
use mortise_model::{Condition, Datum, Domain, Family, Pattern, Requirement, RequirementList, ValueSet, VarId};

use crate::{Precedence, Scene};

/// What one element asks of one family.
#[derive(Clone, Default)]
pub(crate) struct Inquiry {
    pub(crate) family: usize,
    pub(crate) list: RequirementList,
    /// Why the list is not complete.
    pub(crate) problems: Vec<String>,
    pub(crate) notes: Vec<String>,
    pub(crate) clashes: Vec<String>,
    /// The values of the element's earlier product that the family still has.
    pub(crate) earlier: Vec<Choice>,
}

/// What a source other than the model asks of one family, for one element.
pub(crate) type Layer<'a> = (Precedence, usize, &'a Reading);

/// One inquiry for each family that fits the element. `layers` are in the order of their files.
pub(crate) fn inquiries(
    scene: Scene,
    element: usize,
    layers: &[Layer],
    earlier: Option<&EarlierProduct>,
) -> Vec<Inquiry> {
    let each = scene.fitting[element].iter().map(|&index| {
        let family = &scene.families[index];
        let from_model = scene.building.requirements(&scene.elements[element], family);
        let mut own: Vec<_> =
            layers.iter().rev().filter(|layer| layer.1 == index).map(|layer| (layer.0, layer.2.clone())).collect();
        own.sort_by_key(|(precedence, _)| std::cmp::Reverse(*precedence));
        let mut merger =
            Merger { family, inquiry: Inquiry { family: index, ..Inquiry::default() }, final_words: Vec::new() };
        own.into_iter()
            .chain([(Precedence::Model, from_model)])
            .for_each(|(precedence, reading)| merger.add(precedence, reading));
        let mut inquiry = merger.inquiry;
        inquiry.list.requirements.sort_by_key(|asked| asked.variable);
        inquiry.earlier = earlier
            .filter(|earlier| earlier.family == family.name)
            .map_or_else(Vec::new, |earlier| choices(family, earlier));
        inquiry
    });
    each.collect()
}

fn choices(family: &Family, earlier: &EarlierProduct) -> Vec<Choice> {
    let known = earlier
        .values
        .iter()
        .filter_map(|(name, value)| Choice::read(family, name, value.as_deref().map(Datum::text).as_ref()).ok());
    known.collect()
}

/// Takes the sources from the highest down.
struct Merger<'a> {
    family: &'a Family,
    inquiry: Inquiry,
    /// What a schedule or `--set` has said, which replaces all that lower sources say of the variable.
    final_words: Vec<(VarId, String)>,
}

impl Merger<'_> {
    fn add(&mut self, precedence: Precedence, reading: Reading) {
        let is_final = matches!(precedence, Precedence::Schedule | Precedence::Setting);
        let values = reading.list.requirements.iter().map(|asked| (asked.variable, self.cite(asked)));
        let absences = reading.list.conditions.iter().filter_map(|it| Some((it.absent()?, cite_condition(it))));
        let own_words: Vec<_> = if is_final { values.chain(absences).collect() } else { Vec::new() };
        for asked in reading.list.requirements {
            if precedence == Precedence::Specification {
                self.inquiry.list.requirements.push(asked)
            } else {
                self.add_requirement(asked)
            }
        }
        for Problem { variable, message: problem, .. } in reading.problems {
            match self.final_word(variable) {
                Some(word) => self.inquiry.notes.push(format!("{word} settles that {problem}")),
                None => self.inquiry.problems.push(problem),
            }
        }
        self.final_words.extend(own_words);
        for condition in reading.list.conditions {
            let higher = self.inquiry.list.requirements.iter().find(|it| Some(it.variable) == condition.absent());
            match higher.filter(|_| precedence != Precedence::Specification) {
                Some(higher) => self.clash(&self.cite(higher), &cite_condition(&condition)),
                None => self.inquiry.list.conditions.push(condition),
            }
        }
        self.inquiry.notes.extend(reading.notes);
    }

    fn final_word(&self, variable: VarId) -> Option<&str> {
        self.final_words.iter().find(|word| word.0 == variable).map(|word| word.1.as_str())
    }

    fn clash(&mut self, winner: &str, loser: &str) {
        self.inquiry.clashes.push(format!("{winner} overrules {loser}"));
    }

    fn cite(&self, asked: &Requirement) -> String {
        format!("{} ({})", asked.describe(self.family), asked.origin)
    }

    fn add_requirement(&mut self, asked: Requirement) {
        if let Some(absence) = self.inquiry.list.conditions.iter().find(|it| it.absent() == Some(asked.variable)) {
            return self.clash(&cite_condition(absence), &self.cite(&asked));
        }
        let higher: Vec<_> =
            self.inquiry.list.requirements.iter().filter(|higher| higher.variable == asked.variable).collect();
        let Some(open) = higher.iter().map(|higher| higher.values(self.family)).reduce(|a, b| a.intersection(&b))
        else {
            return self.inquiry.list.requirements.push(asked);
        };
        let common: ValueSet = open.intersection(&asked.values(self.family));
        let follows = higher.iter().any(|higher| higher.accepts == asked.accepts) || !open.is_empty() && common == open;
        if follows {
            return;
        }
        if !common.is_empty() && self.final_word(asked.variable).is_none() {
            return self.inquiry.list.requirements.push(asked);
        }
        let floor = self.floor(&asked, &open);
        if floor.as_ref().is_some_and(|floor| floor.values(self.family) == common) {
            return self.inquiry.list.requirements.push(asked);
        }
        let winners: Vec<_> = higher.iter().map(|higher| self.cite(higher)).collect();
        self.clash(&winners.join(" and "), &self.cite(&asked));
        self.inquiry.list.requirements.extend(floor);
    }

    /// What remains of an overruled rank: the `open` values that are no lower. `None` if that is all or none of them.
    fn floor(&self, overruled: &Requirement, open: &ValueSet) -> Option<Requirement> {
        let domain @ Domain::Symbols { ordered: true, .. } = &self.family.variable(overruled.variable).domain else {
            return None;
        };
        let least = overruled.values(self.family).iter().next()?;
        let kept = open.intersection(&ValueSet::run(least.0..domain.size()));
        let accepts = kept.iter().filter_map(|id| domain.value(id)).map(Pattern::Is).collect();
        let origin = format!("{}, not below {}", overruled.origin, domain.value(least)?);
        (!kept.is_empty() && kept != *open).then_some(Requirement::new(overruled.variable, accepts, origin))
    }
}

fn cite_condition(condition: &Condition) -> String {
    format!("{} ({})", condition.text, condition.origin)
}
