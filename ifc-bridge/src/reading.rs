//! From what a model states about an element to a family's requirement list.

use std::sync::LazyLock;

use mortise_model::{Datum, Diagnostic, ElementFact, Family, Number, Quantity, RequirementList, Source, Unit, VarId};

use crate::element::Element;
use crate::model::Model;
use crate::seat::millimetres;
use crate::statements::Statements;

static MILLIMETRE: LazyLock<Unit> = LazyLock::new(|| Unit::parse("mm").unwrap_or(Unit::NONE));

/// What one element asks of one family.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// A requirement for each variable that the model states.
    pub list: RequirementList,
    /// Why the list is not complete. An element with a problem cannot be met.
    pub problems: Vec<(VarId, String)>,
    /// What was done to a value that the architect should know, such as rounding.
    pub notes: Vec<String>,
}

impl Reading {
    pub(crate) fn new(model: &Model, element: &Element, family: &Family) -> Self {
        let mut reading = Self::default();
        if let Some(entity) = model.ifc.get(element.id) {
            reading.read(model, element, &Statements::new(model, entity), family);
        }
        reading
    }

    fn read(&mut self, model: &Model, element: &Element, statements: &Statements<'_>, family: &Family) {
        for id in family.variable_ids() {
            let sources = family.variable(id).sources();
            let stated = sources.iter().find_map(|source| Some((source, value(model, element, statements, source)?)));
            match stated.map(|(source, value)| family.interpret(id, &value, &source.to_string())) {
                Some(Ok(interpretation)) => {
                    self.list.requirements.push(interpretation.requirement);
                    self.notes.extend(interpretation.note);
                }
                Some(Err(fault)) => self.problems.push((id, on_one_line(&fault))),
                None => self.problems.extend(sources.iter().find_map(|source| match source {
                    Source::Element(side @ (ElementFact::Width | ElementFact::Height)) => Some((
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

fn on_one_line(fault: &Diagnostic) -> String {
    fault.hint().map_or_else(|| fault.message().to_owned(), |hint| format!("{}: {hint}", fault.message()))
}

fn value(model: &Model, element: &Element, statements: &Statements<'_>, source: &Source) -> Option<Datum> {
    let length = |mm: Option<f64>| Some(Datum::Number(Quantity::new(Number::from_f64(mm?)?, MILLIMETRE.clone())));
    match source {
        Source::Property { set, name } => statements.property(set, name),
        Source::Element(fact) => match fact {
            ElementFact::Width => length(element.width_mm),
            ElementFact::Height => length(element.height_mm),
            ElementFact::Depth => length(element.seat.depth_through(model, &statements.entity).map(millimetres)),
            ElementFact::Hand => statements.operation().hand,
            ElementFact::Operation => statements.operation().token,
            ElementFact::Name => element.name.as_deref().map(Datum::text),
            ElementFact::Class => Some(Datum::text(element.class)),
            ElementFact::Storey => element.storey.as_deref().map(Datum::text),
        },
    }
}
