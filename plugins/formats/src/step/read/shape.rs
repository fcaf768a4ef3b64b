//! Reads materials and solids.

use mortise_model::{Form, Material, Shape};

use super::Read;
use super::node::Field;
use super::reader::Reader;
use crate::step::entity::Entity;

pub(super) fn material(field: Field) -> Read<Material> {
    let node = field.a(Entity::Material)?;
    let [red, green, blue] = ["red", "green", "blue"].map(|channel| node.get(channel).byte(u8::MAX));
    Ok(Material {
        name: node.get("id").text()?,
        title: node.get("name").text()?,
        colour: [red?, green?, blue?],
        opacity_percent: node.get("opacity_percent").byte(100)?,
    })
}

impl Reader<'_, '_> {
    pub(super) fn solid(&mut self, field: Field) -> Read<Shape> {
        let node = field.node()?;
        let form = match node.entity() {
            Entity::BoxSolid => Form::Box { size: node.get("size").array(|size| self.expression(size))? },
            Entity::CylinderSolid => Form::Cylinder {
                axis: node.get("axis").word()?,
                diameter: self.expression(node.get("diameter"))?,
                length: self.expression(node.get("extent"))?,
            },
            Entity::ExtrudedSolid => Form::Extrusion {
                axis: node.get("axis").word()?,
                profile: node.get("profile").each(|corner| corner.array(|coordinate| self.expression(coordinate)))?,
                length: self.expression(node.get("extent"))?,
            },
            _ => return Err(field.misdirected("a list of solids", node)),
        };
        Ok(Shape {
            name: node.get("name").text()?,
            owner: node.get("owner").optional(|owner| self.variable(owner))?,
            when: self.optional(node.get("condition"))?,
            at: node.get("position").array(|coordinate| self.expression(coordinate))?,
            form,
            material: self.expression(node.get("material_id"))?,
        })
    }
}
