//! Reads properties, modules and parts.

use mortise_model::{Definition, DefinitionId, Expr, Module, ModuleKind, Part, ValueId, VarId};
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use crate::step::entity::Entity;
use crate::step::words::ModuleType;

/// The values that the instances of one module have of one property.
struct Column<'a> {
    module: VarId,
    /// The `property_value_representation` of each instance.
    values: FxHashMap<ValueId, Node<'a>>,
}

impl<'a> Reader<'a, '_> {
    pub(super) fn definitions(&mut self, list: Field<'a>) -> Read<Vec<Definition>> {
        let mut columns = self.columns()?;
        let mut definitions = Vec::new();
        list.each(|field| {
            let node = field.node()?;
            let value = match node.entity() {
                Entity::ComputedProperty => self.expression(node.get("formula"))?,
                Entity::Property => self.selection(node, columns.remove(&node.id()))?,
                _ => return Err(field.misdirected("a list of properties", node)),
            };
            self.declare(field, node, Expr::Definition(DefinitionId::at(definitions.len())))?;
            let unit = node.get("shown_in").optional(|unit| self.values.unit(unit))?;
            let mut definition = Definition::new(node.get("id").text()?, value, node.place());
            definition.unit = unit;
            definitions.push(definition);
            Ok(())
        })?;
        let unlisted = columns.values().flat_map(|column| column.values.values()).min_by_key(|value| value.id());
        unlisted.map_or(Ok(definitions), |value| Err(value.get("definition").fault("is no property of this family")))
    }

    fn columns(&self) -> Read<FxHashMap<Id, Column<'a>>> {
        let mut columns = FxHashMap::default();
        for &(module, value, instance) in &self.instances {
            for association in instance.links(Entity::ItemPropertyAssociation) {
                let given = association.get("describing_property_value").a(Entity::PropertyValueRepresentation)?;
                let property = given.get("definition").a(Entity::Property)?.id();
                let column = columns.entry(property).or_insert_with(|| Column { module, values: FxHashMap::default() });
                if column.module != module {
                    return Err(association.fault(format!("the property {property} belongs to another module")));
                }
                if column.values.insert(value, given).is_some() {
                    return Err(association.fault(format!("{} has two values of {property}", instance.id())));
                }
            }
        }
        Ok(columns)
    }

    fn selection(&mut self, property: Node, column: Option<Column>) -> Read<Expr> {
        let unused = || property.fault(format!("no instance has a value of the property {}", property.id()));
        let Column { module, values } = column.ok_or_else(unused)?;
        let mut cases = Vec::new();
        for value in (0..self.variables[module.index()].domain.size()).map(ValueId) {
            let Some(given) = values.get(&value) else {
                let name = self.variables[module.index()].domain.value(value).map(|name| name.to_string());
                return Err(
                    property.fault(format!("instance `{}` has no value of this property", name.unwrap_or_default()))
                );
            };
            cases.push(self.expression(given.get("specified_value"))?);
        }
        Ok(Expr::Select(module, cases))
    }

    pub(super) fn module(&self, field: Field, general_variant: Node) -> Read<Module> {
        let node = field.node()?;
        let (category, kind) = match node.entity() {
            Entity::ClassCategoryAssociation => {
                node.get("mandatory").expect_true()?;
                (node.get("associated_category"), ModuleKind::Working)
            }
            Entity::ClassSpecificationAssociation => match node.get("association_type").word()? {
                ModuleType::Option => (node.get("associated_specification"), ModuleKind::Auxiliary),
                ModuleType::Addition => (node.get("associated_specification"), ModuleKind::Secondary),
            },
            _ => return Err(field.misdirected("a list of module associations", node)),
        };
        let variable = self.category(category)?;
        let hierarchy = category.node()?.optional_link(Entity::SpecificationCategoryHierarchy)?;
        let parent = hierarchy.map(|hierarchy| self.category(hierarchy.get("super_category"))).transpose()?;
        let mut module = Module::new(variable, kind);
        module.parent = parent;
        module.properties = self.properties(node, general_variant)?;
        Ok(module)
    }

    pub(super) fn part(&self, field: Field, general_variant: Node) -> Read<Part> {
        let node = field.a(Entity::ClassPartAssociation)?;
        let mut part = Part::new(self.variable(node.get("associated_part"))?, node.get("component_id").text()?);
        part.title = node.get("component_name").optional(Field::text)?;
        part.parent = node.get("parent").optional(|parent| self.category(parent))?;
        part.properties = self.properties(node, general_variant)?;
        Ok(part)
    }

    fn properties(&self, association: Node, general_variant: Node) -> Read<Vec<DefinitionId>> {
        let class = association.get("associated_product_class");
        if class.node()?.id() != general_variant.id() {
            return Err(class.fault(format!("must be {}, the general variant that lists it", general_variant.id())));
        }
        association.get("properties").each(|property| self.definition(property))
    }
}
