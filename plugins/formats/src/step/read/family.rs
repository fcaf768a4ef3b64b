//! Reads one family from its product class.

use mortise_model::{
    Diagnostic, Diagnostics, Family, FamilyData, Insertion, Objective, Provision, Role, Selector, Target, VarId,
};
use rustc_hash::FxHashSet;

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
    let mut insertion = Insertion::new(node.get("ifc_class").text()?, into);
    insertion.under = node.get("under_classes").each(Field::text)?;
    Ok(insertion)
}

impl<'a> Reader<'a, '_> {
    fn contents(&mut self, class: Node, general_variant: Node, knowledge: Node<'a>) -> Read<FamilyData> {
        let offer = class.link(Entity::FamilyOffer)?;
        knowledge.get("variables").each(|variable| self.add_variable(variable))?;
        let change = self.change_model(general_variant)?;
        let definitions = self.definitions(knowledge.get("properties"))?;
        self.add_defaults()?;
        let mut data = FamilyData::default();
        (data.definitions, data.parameters, data.efforts) = (definitions, change.parameters, change.efforts);
        data.tolerance = change.tolerance;
        data.name = class.get("id").text()?;
        data.title = class.get("name").optional(Field::text)?;
        data.version = class.get("version_id").optional(Field::text)?;
        data.manufacturer = offer.get("manufacturer").optional(Field::text)?;
        data.fits = offer.get("fits").each(Field::text)?;
        data.inserts = class.optional_link(Entity::ElementInsertion)?.map(insertion).transpose()?;
        data.modules = knowledge.get("modules").each(|module| self.module(module, general_variant))?;
        data.parts = knowledge.get("parts").each(|part| self.part(part, general_variant))?;
        let listed: FxHashSet<_> =
            data.modules.iter().map(|it| it.variable).chain(data.parts.iter().map(|it| it.variable)).collect();
        let mut billed =
            self.variables.iter().enumerate().filter(|(_, it)| matches!(it.role, Role::Module | Role::Part));
        if let Some((_, lost)) = billed.find(|(at, _)| !listed.contains(&VarId::at(*at))) {
            return Err(knowledge.fault(format!("`{}` is the variable of no listed module or part", lost.name)));
        }
        data.process = self.process(general_variant)?;
        data.rules = knowledge.get("rules").each(|rule| self.rule(rule))?;
        data.objectives =
            knowledge.get("objectives").each(|objective| self.objective(objective.a(Entity::Objective)?))?;
        data.article = self.optional(knowledge.get("article"))?;
        data.provides = knowledge.get("provisions").each(|provision| self.provision(provision))?;
        data.materials = knowledge.get("materials").each(material)?;
        data.shapes = knowledge.get("solids").each(|solid| self.solid(solid))?;
        data.annotations = self.annotations(general_variant)?;
        self.add_sales_data(general_variant, &mut data)?;
        // Last, because reading an expression consults them.
        data.variables = std::mem::take(&mut self.variables);
        Ok(data)
    }

    pub(super) fn objective(&mut self, node: Node) -> Read<Objective> {
        let value = self.expression(node.get("formula"))?;
        Ok(Objective::new(node.get("name").text()?, node.get("goal").word()?, value))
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
        Ok(Provision::new(target, self.expression(node.get("formula"))?))
    }
}
