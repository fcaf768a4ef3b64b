//! Materials and solids. Loops stay unrolled.

use super::names::Written;
use super::{Printer, words};
use crate::language::ast::AXES;
use crate::{Axis, Datum, Expr, Form, Material, Number, Shape};

impl Printer<'_> {
    pub(super) fn shape(&self) -> Vec<String> {
        let locals = self.names.definitions.iter().zip(&self.family.definitions).filter_map(|(written, definition)| {
            if let Written::Local(name) = written { Some(self.definition(name, definition)) } else { None }
        });
        let solids: Vec<_> = self.family.shapes.iter().map(|shape| (shape, self.conditions(shape))).collect();
        let groups = [self.family.materials.iter().map(material).collect(), locals.collect(), self.solids(&solids)];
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

    /// Neighbours that begin with the same condition share a block.
    fn solids(&self, solids: &[(&Shape, &[Expr])]) -> Vec<String> {
        let runs = solids.chunk_by(|(_, a), (_, b)| !a.is_empty() && a.first() == b.first());
        let each = runs.map(|run| match run {
            [(shape, conditions)] => {
                let when = Expr::all_of(conditions).map(|when| format!(" when {}", self.expr(&when)));
                self.solid(shape) + &when.unwrap_or_default()
            }
            _ => {
                let inner: Vec<_> = run.iter().map(|(shape, conditions)| (*shape, &conditions[1..])).collect();
                format!("when {} {}", self.expr(&run[0].1[0]), words::block(&self.solids(&inner)))
            }
        });
        each.collect()
    }

    pub(crate) fn solid(&self, shape: &Shape) -> String {
        let along = |axis: &Axis| AXES.iter().find(|(_, known)| known == axis).map_or("", |(name, _)| name);
        let (keyword, form) = match &shape.form {
            Form::Box { size } => ("box", format!("size {}", self.tuple(size))),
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
