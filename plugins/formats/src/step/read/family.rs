//! Reads one family from its product class.

use mortise_model::{Diagnostic, Diagnostics, Family, FamilyData, Insertion, Objective, Provision, Selector, Target};

use super::node::{Field, Node};
use super::reader::Reader;
use super::shape::material;
use super::value::Values;
use super::{Read, verify};
use crate::step::entity::Entity;
use crate::step::words::{ClassLevel, ClassRelation};

pub(super) fn read(class: Node, values: &mut Values) -> Result<Family, Diagnostics> {
    class.get("level_type").expect_word(ClassLevel::Family)?;
    let hierarchy = class.link(Entity::ProductClassRelationship)?;
    hierarchy.get("relation_type").expect_word(ClassRelation::Hierarchy)?;
    let general_variant = hierarchy.get("related").a(Entity::ProductClass)?;
    general_variant.get("level_type").expect_word(ClassLevel::GeneralVariant)?;
    let knowledge = general_variant.link(Entity::ConfigurationKnowledge)?;

    let mut reader = Reader::new(values);
    let data = reader.contents(class, general_variant, knowledge)?;
    let family = Family::new(data).map_err(|faults| placed(faults, knowledge))?;
    verify::implied_facts(&reader, &family, class)?;
    Ok(family)
}

/// Gives the faults that have no line, such as those of shapes, the line that lists all of the family.
fn placed(faults: Diagnostics, knowledge: Node) -> Diagnostics {
    let place = knowledge.place();
    let on_a_line = |fault: &Diagnostic| fault.clone().in_file(&place.file).on_line(fault.line().unwrap_or(place.line));
    Diagnostics::check(faults.iter().map(on_a_line).collect()).err().unwrap_or(faults)
}

fn insertion(node: Node) -> Read<Insertion> {
    let selector = node.get("space_selector");
    let into = Selector::parse(selector.str()?, "").map_err(|faults| {
        selector.fault(format!("is no selector: {}", faults.iter().map(Diagnostic::message).collect::<String>()))
    })?;
    Ok(Insertion { class: node.get("ifc_class").text()?, into, under: node.get("under_classes").each(Field::text)? })
}

impl<'a> Reader<'a, '_> {
    fn contents(&mut self, class: Node, general_variant: Node, knowledge: Node<'a>) -> Read<FamilyData> {
        let offer = class.link(Entity::FamilyOffer)?;
        knowledge.get("variables").each(|variable| self.add_variable(variable))?;
        let change = self.change_model(general_variant)?;
        let definitions = self.definitions(knowledge.get("properties"))?;
        self.add_defaults()?;
        Ok(FamilyData {
            name: class.get("id").text()?,
            title: class.get("name").optional(Field::text)?,
            version: class.get("version_id").optional(Field::text)?,
            manufacturer: offer.get("manufacturer").optional(Field::text)?,
            fits: offer.get("fits").each(Field::text)?,
            inserts: class.optional_link(Entity::ElementInsertion)?.map(insertion).transpose()?,
            modules: knowledge.get("modules").each(|module| self.module(module, general_variant))?,
            parts: knowledge.get("parts").each(|part| self.part(part, general_variant))?,
            definitions,
            process: self.process(general_variant)?,
            rules: knowledge.get("rules").each(|rule| self.rule(rule))?,
            objectives: knowledge
                .get("objectives")
                .each(|objective| self.objective(objective.a(Entity::Objective)?))?,
            article: self.optional(knowledge.get("article"))?,
            provides: knowledge.get("provisions").each(|provision| self.provision(provision))?,
            materials: knowledge.get("materials").each(material)?,
            shapes: knowledge.get("solids").each(|solid| self.solid(solid))?,
            private: Vec::new(),
            parameters: change.parameters,
            efforts: change.efforts,
            tolerance: change.tolerance,
            // Last, because reading an expression consults them.
            variables: std::mem::take(&mut self.variables),
        })
    }

    pub(super) fn objective(&mut self, node: Node) -> Read<Objective> {
        let value = self.expression(node.get("formula"))?;
        Ok(Objective { name: node.get("name").text()?, goal: node.get("goal").word()?, value })
    }

    fn provision(&mut self, field: Field) -> Read<Provision> {
        let node = field.a(Entity::Provision)?;
        let target = node.get("target").node()?;
        let target = match target.entity() {
            Entity::IfcProperty => {
                Target::Property { set: target.get("set_name").text()?, name: target.get("property_name").text()? }
            }
            Entity::IfcTypeAttribute => Target::TypeAttribute(target.get("attribute_name").text()?),
            _ => return Err(node.get("target").misdirected("an IFC property or type attribute", target)),
        };
        Ok(Provision { target, value: self.expression(node.get("formula"))? })
    }
}
