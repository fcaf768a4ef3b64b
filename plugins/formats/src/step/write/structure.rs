//! Writes properties, modules and parts.

use mortise_model::{Definition, DefinitionId, Expr, Module, ModuleKind, Part, unknown_kind};
use rustc_hash::FxHashSet;
use step_express::part21::{Id, Value};

use super::output::{Fields, Origin, Output};
use super::written::Written;
use crate::step::entity::Entity;
use crate::step::words::{ModuleType, Word};

impl Written<'_> {
    pub(super) fn write_definitions(&mut self, out: &mut Output) {
        let of_modules: FxHashSet<_> = self.family.modules.iter().flat_map(|module| &module.properties).collect();
        for (index, Definition { name, value, unit, .. }) in self.family.definitions.iter().enumerate() {
            let (name, unit) = (name.as_str(), unit.as_ref().map(|unit| out.unit(unit)));
            let id = match value {
                Expr::Select(module, cases) if of_modules.contains(&DefinitionId::at(index)) => {
                    let property = add!(out, Property { id: name, shown_in: unit });
                    for (instance, case) in self.named_values[module.index()].clone().into_iter().zip(cases) {
                        let origin = if let Expr::Literal(_) = case { Origin::Designed } else { Origin::Calculated };
                        let value = self.expression(out, case);
                        let representation = out.representation(property, value, origin);
                        out.describe(instance, representation);
                    }
                    property
                }
                _ => add!(out, ComputedProperty { id: name, shown_in: unit, formula: self.expression(out, value) }),
            };
            self.definitions.push(id);
        }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn module(&self, out: &mut Output, module: &Module) -> Id {
        let Module { variable, kind, parent, properties, .. } = module;
        let category = self.variable(*variable);
        if let Some(parent) = parent {
            add!(
                out,
                SpecificationCategoryHierarchy { sub_category: category, super_category: self.variable(*parent) }
            );
        }
        let optional = |kind: ModuleType| {
            let own = vec![("associated_specification", category.into()), ("association_type", kind.item())];
            (Entity::ClassSpecificationAssociation, own)
        };
        let (entity, own) = match kind {
            ModuleKind::Working => {
                let own = vec![("associated_category", category.into()), ("mandatory", true.into())];
                (Entity::ClassCategoryAssociation, own)
            }
            ModuleKind::Auxiliary => optional(ModuleType::Option),
            ModuleKind::Secondary => optional(ModuleType::Addition),
            _ => unknown_kind(),
        };
        self.association(out, entity, properties, own)
    }

    pub(super) fn part(&self, out: &mut Output, part: &Part) -> Id {
        let Part { variable, component, title, parent, properties, .. } = part;
        let own = vec![
            ("associated_part", self.variable(*variable).into()),
            ("component_id", component.as_str().into()),
            ("component_name", title.as_deref().into()),
            ("parent", parent.map(|parent| self.variable(parent)).into()),
        ];
        self.association(out, Entity::ClassPartAssociation, properties, own)
    }

    fn association(&self, out: &mut Output, entity: Entity, properties: &[DefinitionId], own: Fields) -> Id {
        let properties = Value::list(properties.iter().map(|id| self.definitions[id.index()]));
        add!(out, (entity) { associated_product_class: self.general_variant, properties: properties } with own)
    }
}
