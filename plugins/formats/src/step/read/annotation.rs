//! Reads the plan symbol and the ports.

use mortise_model::{Annotation, Expr, Figure};

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use crate::step::entity::Entity;

impl Reader<'_, '_> {
    pub(super) fn annotations(&mut self, general_variant: Node) -> Read<Vec<Annotation>> {
        match general_variant.optional_link(Entity::AnnotationList)? {
            Some(list) => list.get("annotations").each(|annotation| self.annotation(annotation)),
            None => Ok(Vec::new()),
        }
    }

    fn annotation(&mut self, field: Field) -> Read<Annotation> {
        let node = field.node()?;
        let figure = match node.entity() {
            Entity::SymbolLine => Figure::Line { points: node.get("points").each(|point| self.point(point))? },
            Entity::SymbolArc => Figure::Arc {
                centre: self.point(node.get("centre"))?,
                from: self.point(node.get("start_point"))?,
                to: self.point(node.get("end_point"))?,
            },
            Entity::Port => {
                Figure::Port { at: self.point(node.get("position"))?, flow: node.get("flow").optional(Field::word)? }
            }
            _ => return Err(field.misdirected("a list of annotations", node)),
        };
        let mut annotation = Annotation::new(node.get("name").text()?, figure);
        annotation.when = self.optional(node.get("condition"))?;
        Ok(annotation)
    }

    fn point<const N: usize>(&mut self, field: Field) -> Read<[Expr; N]> {
        field.array(|coordinate| self.expression(coordinate))
    }
}
