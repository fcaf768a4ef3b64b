//! Writes the plan symbol and the ports.

use mortise_model::{Annotation, Figure, unknown_kind};
use step_express::part21::{Id, Value};

use super::output::{Fields, Output};
use super::written::Written;
use crate::step::entity::Entity;
use crate::step::words::Word;

impl Written<'_> {
    pub(super) fn write_annotations(&mut self, out: &mut Output) {
        let annotations = &self.family.annotations;
        if !annotations.is_empty() {
            let annotations = Value::list(annotations.iter().map(|annotation| self.annotation(out, annotation)));
            add!(out, AnnotationList { described_class: self.general_variant, annotations: annotations });
        }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn annotation(&mut self, out: &mut Output, Annotation { name, when, figure, .. }: &Annotation) -> Id {
        let (entity, own): (_, Fields) = match figure {
            Figure::Line { points } => {
                let points = Value::list(points.iter().map(|point| self.expressions(out, point)));
                (Entity::SymbolLine, vec![("points", points)])
            }
            Figure::Arc { centre, from, to } => {
                let points = [("centre", centre), ("start_point", from), ("end_point", to)];
                (Entity::SymbolArc, points.map(|(attribute, point)| (attribute, self.expressions(out, point))).into())
            }
            Figure::Port { at, flow } => {
                (Entity::Port, vec![("position", self.expressions(out, at)), ("flow", flow.map(Word::item).into())])
            }
            _ => unknown_kind(),
        };
        add!(out, (entity) { name: name.as_str(), condition: self.optional(out, when.as_ref()) } with own)
    }
}
