//! From what a model states about an element to a family's requirement list.

use mortise_model::{
    Datum, Demand, Domain, ElementFact, Family, Interpretation, Origin, Pattern, Performance, RequirementList, Source,
    Translation, Translator, VarId,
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
    /// The performances that the model states and the family takes no account of.
    pub unread: Vec<(Source, Datum)>,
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
        let stated = Sources::new(model, element);
        reading.read(model, &stated, family);
        reading.read_other_performances(&stated, element, family);
        reading.find_stray_performances(&stated, element, family);
        reading.check_outline(element, family);
        let operation = Source::Element(ElementFact::Operation);
        let leaves = stated.values(&operation).first().and_then(|it| family.leaves_for(it, &operation.to_string()));
        reading.list.append(leaves.unwrap_or_default().stated_by(&Origin::Model(operation)));
        reading
    }

    /// Adds what a demand asks. That goes first, so that the smoke seal of `FD30S` counts for more than an unticked box.
    #[doc(hidden)]
    pub fn add(&mut self, translation: Translation) {
        self.list.requirements.splice(..0, translation.list.requirements);
        self.list.conditions.extend(translation.list.conditions);
        self.notes.extend(translation.notes);
        for gap in translation.gaps {
            match gap.variable {
                Some(variable) => self.problems.push(Problem::new(variable, gap.fault.sentence())),
                None => self.unexpressed.push(gap.fault.sentence()),
            }
        }
    }

    /// A family that says nothing of outlines makes rectangles.
    fn check_outline(&mut self, element: &Element, family: &Family) {
        let is_read = family.variables.iter().any(|it| it.sources().contains(&Source::Element(ElementFact::Outline)));
        if let Some(outline) = element.stance.outline.as_ref().filter(|_| !is_read) {
            self.unexpressed
                .push(format!("its outline is {outline}, and {} has only rectangular products", family.name));
        }
    }

    /// Authoring tools also export performances in sets of their own, such as Revit's `Identity Data`.
    fn find_stray_performances(&mut self, stated: &Sources<'_>, element: &Element, family: &Family) {
        let is_read = |source: &Source| family.variables.iter().any(|variable| variable.sources().contains(source));
        let mut reported = Vec::new();
        let own = element.performances.iter().filter(|(source, _)| !is_read(source));
        for (source, value) in own.chain(&element.nested_performances) {
            let Some(performance) = Performance::of_source(source) else { continue };
            let standard = Source::Property { set: Performance::set_of(element.class), name: performance.name.into() };
            let is_settled = reported.contains(&performance)
                || performance.asks_nothing(value)
                || stated.values(&standard).iter().any(|own| performance.covers(own, value));
            if !is_settled {
                reported.push(performance);
                self.unread.push((source.clone(), value.clone()));
            }
        }
    }

    /// A product must not state less than the architect has, whether or not its family reads that property.
    fn read_other_performances(&mut self, stated: &Sources<'_>, element: &Element, family: &Family) {
        let set = Performance::set_of(element.class);
        for performance in Performance::ALL {
            let source = Source::Property { set: set.clone(), name: performance.name.to_owned() };
            if family.variables.iter().any(|variable| variable.sources().contains(&source)) {
                continue;
            }
            for value in stated.values(&source).into_iter().filter(|value| !performance.asks_nothing(value)) {
                let translation = translate(family, &source.to_string(), &value, &source);
                if translation.list == RequirementList::default()
                    && translation.gaps.iter().all(|it| it.variable.is_none())
                {
                    self.unread.push((source.clone(), value));
                } else {
                    self.add(translation);
                }
            }
        }
    }

    fn read(&mut self, model: &Model, stated: &Sources<'_>, family: &Family) {
        for id in family.variable_ids() {
            let sources = family.variable(id).sources();
            let first = sources.iter().map(|source| (source, stated.said(source))).find(|(_, said)| !said.is_empty());
            if let Some((source, said)) = &first
                && said.iter().any(|said| family.is_compound(id, &said.values[0]))
            {
                let name = &family.variable(id).name;
                said.iter().for_each(|said| self.add(translate(family, name, &said.values[0], source)));
                continue;
            }
            match first.and_then(|(source, said)| settle(model, family, id, source, &said)) {
                Some(Ok(interpretation)) => {
                    self.list.requirements.push(interpretation.requirement);
                    self.notes.extend(interpretation.note);
                }
                Some(Err(problem)) => self.problems.push(Problem::new(id, problem)),
                // The size of a new opening is the user's to give.
                None if stated.is_for_new_opening() => {}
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

fn translate(family: &Family, name: &str, value: &Datum, source: &Source) -> Translation {
    let translator = Translator { families: std::slice::from_ref(family), vocabularies: &[] };
    translator.translate(&Demand::stated(name, value), family, &Origin::Model(source.clone()))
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
