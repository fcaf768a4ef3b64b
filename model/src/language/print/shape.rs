//! Materials, solids and annotations. Loops stay unrolled.

use super::names::Written;
use super::{Printer, words};
use crate::language::ast::AXES;
use crate::{Annotation, Axis, Datum, Expr, Figure, Form, Material, Number, Shape};

impl Printer<'_> {
    pub(super) fn shape(&self) -> Vec<String> {
        let locals = self.names.definitions.iter().zip(&self.family.definitions).filter_map(|(written, definition)| {
            if let Written::Local(name) = written { Some(self.definition(name, definition)) } else { None }
        });
        let solids: Vec<_> = self.family.shapes.iter().map(|it| (self.solid(it), self.conditions(it))).collect();
        let annotations =
            self.family.annotations.iter().map(|annotation| {
                (self.annotation(annotation), annotation.when.as_ref().map_or(&[][..], Expr::conjuncts))
            });
        let annotations: Vec<_> = annotations.collect();
        let groups = [
            self.family.materials.iter().map(material).collect(),
            locals.collect(),
            self.conditional(&solids),
            self.conditional(&annotations),
        ];
        let items = words::paragraphs(groups);
        if items.is_empty() { items } else { vec![format!("shape {}", words::block(&items))] }
    }

    /// The conditions of a solid, without the presence of its owner, which the resolver adds.
    pub(super) fn conditions<'s>(&self, shape: &'s Shape) -> &'s [Expr] {
        let all = shape.when.as_ref().map_or(&[][..], Expr::conjuncts);
        match all.split_last() {
            Some((last, others)) if shape.owner.is_some() && self.family.tested_by(last) == shape.owner => others,
            _ => all,
        }
    }

    /// Statements with their conditions. Neighbours that begin with the same condition share a block.
    fn conditional(&self, statements: &[(String, &[Expr])]) -> Vec<String> {
        let runs = statements.chunk_by(|(_, a), (_, b)| !a.is_empty() && a.first() == b.first());
        let each = runs.map(|run| match run {
            [(statement, conditions)] => match Expr::all_of(conditions) {
                Some(when) => format!("{statement} when {}", self.expr(&when)),
                None => statement.clone(),
            },
            _ => {
                let inner: Vec<_> = run.iter().map(|(text, conditions)| (text.clone(), &conditions[1..])).collect();
                format!("when {} {}", self.expr(&run[0].1[0]), words::block(&self.conditional(&inner)))
            }
        });
        each.collect()
    }

    pub(crate) fn annotation(&self, annotation: &Annotation) -> String {
        let place = match &annotation.figure {
            Figure::Line { points } => {
                format!("from {}", points.iter().map(|point| self.tuple(point)).collect::<Vec<_>>().join(" to "))
            }
            Figure::Arc { centre, from, to } => {
                format!("around {} from {} to {}", self.tuple(centre), self.tuple(from), self.tuple(to))
            }
            Figure::Port { at, flow: None } => format!("at {}", self.tuple(at)),
            Figure::Port { at, flow: Some(flow) } => format!("at {} flow {}", self.tuple(at), flow.name()),
        };
        format!("{} {} {place}", annotation.figure.keyword(), words::word(&annotation.name))
    }

    pub(crate) fn solid(&self, shape: &Shape) -> String {
        let along = |axis: &Axis| AXES.iter().find(|(_, known)| known == axis).map_or("", |(name, _)| name);
        let (keyword, form) = match &shape.form {
            Form::Box { size } => ("box", format!("size {}", self.tuple(size))),
            Form::Mesh { mesh, size } => {
                ("mesh", format!("data {} in um size {}", words::quoted(&as_obj(mesh)), self.tuple(size)))
            }
            Form::Cylinder { axis, diameter, length } => (
                "cylinder",
                format!("along {} diameter {} length {}", along(axis), self.expr(diameter), self.expr(length)),
            ),
            Form::Extrusion { axis, profile, length } => {
                let corners = profile.iter().map(|corner| self.tuple(corner)).collect::<Vec<_>>().join(" ");
                ("extrusion", format!("along {} length {}\n  profile {corners}", along(axis), self.expr(length)))
            }
        };
        let owner = shape.owner.map(|id| &self.family.variable(id).name).filter(|owner| **owner != shape.name);
        let of = owner.map(|owner| format!(" of {}", words::name(owner))).unwrap_or_default();
        let material = match &shape.material {
            Expr::Literal(Datum::Text(name)) if words::word(name) == **name => name.to_string(),
            other => self.expr(other),
        };
        format!("{keyword} {}{of} at {} {form} material {material}", words::word(&shape.name), self.tuple(&shape.at))
    }

    fn tuple(&self, lengths: &[Expr]) -> String {
        let each = lengths.iter().map(|length| match length {
            Expr::Literal(Datum::Number(zero)) if zero.number == Number::ZERO => "0".to_owned(),
            _ => self.expr(length),
        });
        format!("({})", each.collect::<Vec<_>>().join(", "))
    }
}

fn material(Material { name, title, colour: [red, green, blue], opacity_percent }: &Material) -> String {
    let head = words::titled(words::word(name), Some(title).filter(|title| *title != name), &[]);
    let opacity = if *opacity_percent < 100 { format!(" opacity {opacity_percent} %") } else { String::new() };
    format!("material {head} colour \"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

fn as_obj(mesh: &crate::Mesh) -> String {
    let points = mesh.points().iter().map(|[x, y, z]| format!("v {x} {y} {z}\n"));
    points.chain(mesh.triangles().iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1))).collect()
}
