//! From what a model states about an element to a family's requirement list.

use mortise_model::{
    Datum, Domain, ElementFact, Family, Interpretation, Origin, Pattern, RequirementList, Source, VarId,
};

use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::sources::{Said, Sources};

/// What one element asks of one family.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// A requirement for each variable that the model states.
    pub list: RequirementList,
    /// Why the list is not complete. An element with a problem cannot be met.
    pub problems: Vec<Problem>,
    /// What is asked and the family has nothing for, in words. Such a family makes no offer.
    pub unexpressed: Vec<String>,
    /// What was done to a value that the architect should know, such as rounding.
    pub notes: Vec<String>,
}

/// Why what is stated for a variable is no requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The variable.
    pub variable: VarId,
    /// The cause, in words.
    pub message: String,
}

impl Problem {
    /// A problem with `variable`.
    pub fn new(variable: VarId, message: String) -> Self {
        Self { variable, message }
    }
}

impl Reading {
    pub(crate) fn new(model: &Model, element: &Element, family: &Family) -> Self {
        let mut reading = Self::default();
        reading.read(model, &Sources::new(model, element), family);
        reading
    }

    fn read(&mut self, model: &Model, stated: &Sources<'_>, family: &Family) {
        for id in family.variable_ids() {
            let sources = family.variable(id).sources();
            match sources.iter().find_map(|source| settle(model, family, id, source, &stated.said(source))) {
                Some(Ok(interpretation)) => {
                    self.list.requirements.push(interpretation.requirement);
                    self.notes.extend(interpretation.note);
                }
                Some(Err(problem)) => self.problems.push(Problem::new(id, problem)),
                None => self.problems.extend(sources.iter().find_map(|source| match source {
                    Source::Element(side @ (ElementFact::Width | ElementFact::Height)) => Some(Problem::new(
                        id,
                        format!(
                            "its {} is not stated, and it has neither an opening nor a body that could be measured",
                            side.name()
                        ),
                    )),
                    _ => None,
                })),
            }
        }
    }
}

/// One requirement from what several objects say, such as the spaces on both sides of a door. `None` if none does.
fn settle(
    model: &Model,
    family: &Family,
    id: VarId,
    source: &Source,
    said: &[Said],
) -> Option<Result<Interpretation, String>> {
    let interpretations = said.iter().filter_map(|said| {
        let each = said.values.iter().map(|value| family.interpret(id, value, &source.to_string()));
        let known = each.reduce(|first, next| first.or_else(|fault| next.map_err(|_| fault)))?;
        Some(known.map(|known| (said, known)).map_err(|fault| fault.sentence()))
    });
    let settled = interpretations.reduce(|first, second| {
        let (first, second) = (first?, second?);
        let accepts = |it: &(_, Interpretation)| it.1.requirement.accepts.first().cloned();
        match accepts(&first).zip(accepts(&second)).and_then(|(a, b)| is_as_strict(&family.variable(id).domain, &a, &b))
        {
            Some(true) => Ok(first),
            Some(false) => Ok(second),
            None => {
                let [first, second] =
                    [first.0, second.0].map(|it| format!("\"{}\" in {}", it.values[0], model.title(it.by)));
                Err(format!(
                    "{source} is {first} but {second}, and `{}` can have only one value",
                    family.variable(id).name
                ))
            }
        }
    });
    Some(settled?.map(|(_, mut interpretation)| {
        interpretation.requirement.provenance = Origin::Model(source.clone());
        interpretation
    }))
}

/// Whether `first` asks at least as much as `second`. `None` if they differ and neither asks more.
fn is_as_strict(domain: &Domain, first: &Pattern, second: &Pattern) -> Option<bool> {
    match (first, second, domain) {
        _ if first == second => Some(true),
        (Pattern::Between(Some(a), None), Pattern::Between(Some(b), None), _) => Some(a.number >= b.number),
        (Pattern::Between(None, Some(a)), Pattern::Between(None, Some(b)), _) => Some(a.number <= b.number),
        (Pattern::Is(Datum::Bool(a)), ..) => Some(*a),
        (Pattern::Is(a), Pattern::Is(b), Domain::Symbols { ordered: true, .. }) => {
            Some(domain.find(a) >= domain.find(b))
        }
        _ => None,
    }
}
