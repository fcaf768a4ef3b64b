//! Writes materials and solids.

use mortise_model::{Form, Material, Shape, unknown_kind};
use step_express::part21::{Id, Value};

use super::output::{Fields, Output};
use super::written::Written;
use crate::step::entity::Entity;
use crate::step::words::Word;

pub(super) fn material(out: &mut Output, material: &Material) -> Id {
    let Material { name, title, colour, opacity_percent, .. } = material;
    let ([red, green, blue], opacity) = (colour.map(i64::from), i64::from(*opacity_percent));
    add!(out, Material { id: &**name, name: &**title, red: red, green: green, blue: blue, opacity_percent: opacity })
}

impl Written<'_> {
    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn solid(&mut self, out: &mut Output, shape: &Shape) -> Id {
        let Shape { name, owner, when, at, form, material, .. } = shape;
        let (entity, own): (_, Fields) = match form {
            Form::Box { size } => (Entity::BoxSolid, vec![("size", self.expressions(out, size))]),
            Form::Cylinder { axis, diameter, length } => {
                let [diameter, extent] = [diameter, length].map(|size| self.expression(out, size).into());
                (Entity::CylinderSolid, vec![("axis", axis.item()), ("diameter", diameter), ("extent", extent)])
            }
            Form::Extrusion { axis, profile, length } => {
                let profile = Value::list(profile.iter().map(|corner| self.expressions(out, corner)));
                let extent = self.expression(out, length).into();
                (Entity::ExtrudedSolid, vec![("axis", axis.item()), ("profile", profile), ("extent", extent)])
            }
            Form::Mesh { mesh, size } => {
                (Entity::MeshSolid, vec![("surface", out.mesh(mesh).into()), ("size", self.expressions(out, size))])
            }
            _ => unknown_kind(),
        };
        add!(out, (entity) {
            name: name.as_str(),
            owner: owner.map(|owner| self.variable(owner)),
            condition: self.optional(out, when.as_ref()),
            position: self.expressions(out, at),
            material_id: self.expression(out, material),
        } with own)
    }
}
