//! Joins what the model and all other sources ask of an element into one requirement list.

use mortise_configurator::Choice;
use mortise_ifc_bridge::Reading;
use mortise_model::{
    Condition, Datum, Domain, Family, Limit, Pattern, Requirement, RequirementList, Role, Source, ValueId, ValueSet,
    VarId,
};

use crate::{Asked, Clash, Issue, Precedence};

/// What one element asks of one family.
#[derive(Clone, Default)]
pub(crate) struct Inquiry {
    pub(crate) family: usize,
    pub(crate) list: RequirementList,
    /// Why the list is not complete.
    pub(crate) problems: Vec<Unreadable>,
    pub(crate) notes: Vec<String>,
    pub(crate) clashes: Vec<Clash>,
    /// What will be open if this family's offer is taken.
    pub(crate) issues: Vec<Issue>,
    /// The performances that the model states and that no family reads.
    pub(crate) unread: Vec<(Source, Datum)>,
    /// The values of the element's earlier product that the family still has.
    pub(crate) earlier: Vec<Choice>,
}

/// Something that was asked and that the family does not understand.
#[derive(Clone)]
pub(crate) struct Unreadable {
    /// `None` if the family has no variable for it.
    pub(crate) variable: Option<VarId>,
    pub(crate) words: String,
    /// Whether the user meant to rule the family out, by choosing another.
    pub(crate) is_meant: bool,
}

impl Unreadable {
    pub(crate) fn new(variable: Option<VarId>, words: String) -> Self {
        Self { variable, words, is_meant: false }
    }
}

/// What one source asks of one family, for one element.
#[derive(Default)]
pub(crate) struct Layer {
    pub(crate) list: RequirementList,
    pub(crate) problems: Vec<Unreadable>,
    pub(crate) notes: Vec<String>,
    /// Whether it holds whatever higher sources say, so that the element is unmet if they contradict it.
    pub(crate) is_binding: bool,
}

impl From<Reading> for Layer {
    fn from(reading: Reading) -> Self {
        let problems = reading.problems.into_iter();
        let problems = problems.map(|problem| Unreadable::new(Some(problem.variable), problem.message));
        let unexpressed = reading.unexpressed.into_iter().map(|words| Unreadable::new(None, words));
        Self {
            list: reading.list,
            problems: problems.chain(unexpressed).collect(),
            notes: reading.notes,
            is_binding: false,
        }
    }
}

/// Of two layers with the same precedence, the later counts for more.
pub(crate) fn merge(family: &Family, mut layers: Vec<(Precedence, Layer)>) -> Inquiry {
    layers.sort_by_key(|(precedence, _)| *precedence);
    let mut merger = Merger { family, inquiry: Inquiry::default(), final_words: Vec::new() };
    for (precedence, layer) in layers.into_iter().rev() {
        merger.add(precedence, layer);
    }
    merger.inquiry.list.requirements.sort_by_key(|asked| asked.variable);
    merger.inquiry
}

/// Takes the sources from the highest down.
struct Merger<'a> {
    family: &'a Family,
    inquiry: Inquiry,
    /// What a schedule, a setting or a decision has said, which replaces all that lower sources say of the variable.
    final_words: Vec<Asked>,
}

impl Merger<'_> {
    fn add(&mut self, precedence: Precedence, layer: Layer) {
        let mut own_words = Vec::new();
        if matches!(precedence, Precedence::Schedule | Precedence::Setting) {
            own_words.extend(layer.list.requirements.iter().cloned().map(Asked::Values));
            own_words.extend(layer.list.conditions.iter().cloned().map(Asked::Condition));
        }
        if precedence == Precedence::Specification || layer.is_binding {
            // One specification never gives way to another, since the written model must pass both.
            self.inquiry.list.append(layer.list);
        } else {
            layer.list.requirements.into_iter().for_each(|asked| self.add_requirement(asked));
            layer.list.conditions.into_iter().for_each(|condition| self.add_condition(condition));
        }
        for problem in layer.problems {
            let Some((variable, word)) = problem.variable.and_then(|id| Some((id, self.final_word(id)?))) else {
                self.inquiry.problems.push(problem);
                continue;
            };
            let followed = word.cite(self.family);
            if layer.is_binding {
                self.inquiry.problems.push(problem);
            } else if self.family.variable(variable).performance().is_some() {
                // What the family could not take may well have been stricter.
                self.inquiry.issues.push(Issue::Replaced { followed, problem: problem.words });
            } else {
                self.inquiry.notes.push(format!("{followed} settles that {}", problem.words));
            }
        }
        self.final_words.extend(own_words);
        self.inquiry.notes.extend(layer.notes);
    }

    fn final_word(&self, variable: VarId) -> Option<&Asked> {
        self.final_words.iter().find(|word| word.variable() == Some(variable))
    }

    fn clash(&mut self, followed: Vec<Asked>, overruled: Asked, weakens: bool) {
        self.inquiry.clashes.push(Clash { family: self.family.clone(), followed, overruled, weakens });
    }

    fn add_condition(&mut self, condition: Condition) {
        match self.inquiry.list.requirements.iter().find(|higher| Some(higher.variable) == condition.absent()) {
            Some(higher) => self.clash(vec![Asked::Values(higher.clone())], Asked::Condition(condition), false),
            None => self.inquiry.list.conditions.push(condition),
        }
    }

    fn add_requirement(&mut self, asked: Requirement) {
        if let Some(absence) = self.inquiry.list.conditions.iter().find(|it| it.absent() == Some(asked.variable)) {
            return self.clash(vec![Asked::Condition(absence.clone())], Asked::Values(asked), true);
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
        let left = floor.as_ref().map(|floor| floor.values(self.family));
        if left.as_ref() == Some(&common) {
            return self.inquiry.list.requirements.push(asked);
        }
        let weakens = self.is_stricter(&asked, &left.unwrap_or(open));
        self.clash(higher.into_iter().cloned().map(Asked::Values).collect(), Asked::Values(asked), weakens);
        self.inquiry.list.requirements.extend(floor);
    }

    /// Whether some value that is `left` does less than `overruled` asks for. Sizes and colours have no "less".
    fn is_stricter(&self, overruled: &Requirement, left: &ValueSet) -> bool {
        let variable = self.family.variable(overruled.variable);
        let limit = if let Role::Requirement { limit, .. } = variable.role { limit } else { None };
        let asked = overruled.values(self.family);
        let is_ranked = matches!(variable.domain, Domain::Bool | Domain::Symbols { ordered: true, .. });
        let is_weaker = |value: ValueId| match limit {
            Some(Limit::AtMost) => value.0 >= asked.hull().end,
            Some(Limit::AtLeast) => asked.is_empty() || value.0 < asked.hull().start,
            None => is_ranked && value.0 < asked.hull().start,
        };
        [left.iter().next(), left.iter().next_back()].into_iter().flatten().any(is_weaker)
    }

    /// What remains of an overruled rank: the `open` values that are no lower. `None` if that is all or none of them.
    fn floor(&self, overruled: &Requirement, open: &ValueSet) -> Option<Requirement> {
        let domain @ Domain::Symbols { ordered: true, .. } = &self.family.variable(overruled.variable).domain else {
            return None;
        };
        let least = overruled.values(self.family).iter().next()?;
        let kept = open.intersection(&ValueSet::run(least.0..domain.size()));
        if kept.is_empty() || kept == *open {
            return None;
        }
        let mut floor = overruled.clone();
        floor.accepts = kept.iter().filter_map(|id| domain.value(id)).map(Pattern::Is).collect();
        floor.origin = format!("{}, not below {}", overruled.origin, domain.value(least)?);
        Some(floor)
    }
}
