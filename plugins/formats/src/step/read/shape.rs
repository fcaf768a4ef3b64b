//! Reads materials and solids.

use mortise_model::{Form, Material, Shape};

use super::Read;
use super::node::Field;
use super::reader::Reader;
use crate::step::entity::Entity;

pub(super) fn material(field: Field) -> Read<Material> {
    let node = field.a(Entity::Material)?;
    let [red, green, blue] = ["red", "green", "blue"].map(|channel| node.get(channel).byte(u8::MAX));
    let mut material = Material::new(node.get("id").text()?, node.get("name").text()?, [red?, green?, blue?]);
    material.opacity_percent = node.get("opacity_percent").byte(100)?;
    Ok(material)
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
            Entity::MeshSolid => Form::Mesh {
                mesh: self.values.mesh(node.get("surface"))?,
                size: node.get("size").array(|size| self.expression(size))?,
            },
            _ => return Err(field.misdirected("a list of solids", node)),
        };
        let mut shape = Shape::new(
            node.get("name").text()?,
            node.get("position").array(|coordinate| self.expression(coordinate))?,
            form,
            self.expression(node.get("material_id"))?,
        );
        shape.owner = node.get("owner").optional(|owner| self.variable(owner))?;
        shape.when = self.optional(node.get("condition"))?;
        Ok(shape)
    }
}
