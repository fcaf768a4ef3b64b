//! Writes a family: its product classes, its template requirement list and its knowledge.

use mortise_model::{Diagnostic, Family, FamilyData, Insertion, Objective, Provision, Target, unknown_kind};
use step_express::part21::{Id, Value};

use super::output::{Output, texts};
use super::shape::material;
use super::written::Written;
use crate::step::implied;
use crate::step::words::{ClassLevel, ClassRelation, ListLevel, Word};

pub(super) fn write<'f>(out: &mut Output, family: &'f Family) -> Result<Written<'f>, Diagnostic> {
    let mut written = identify(out, family);
    written.write_variables(out)?;
    written.write_change_model(out)?;
    written.write_requirement_links(out);
    written.write_definitions(out);
    written.write_defaults(out);
    written.write_knowledge(out);
    written.write_annotations(out);
    written.write_sales_data(out);
    Ok(written)
}

fn identify<'f>(out: &mut Output, family: &'f Family) -> Written<'f> {
    let (name, title, version) = (family.name.as_str(), family.title.as_deref(), family.version.as_deref());
    let level = ClassLevel::Family.item();
    let class = add!(out, ProductClass { id: name, name: title, level_type: level, version_id: version });
    let (manufacturer, fits) = (family.manufacturer.as_deref(), texts(&family.fits));
    add!(out, FamilyOffer { offered_family: class, manufacturer: manufacturer, fits: fits });
    if let Some(Insertion { class: name, into, under, .. }) = &family.inserts {
        let (name, into, under) = (name.as_str(), into.to_string(), texts(under));
        add!(
            out,
            ElementInsertion { inserted_family: class, ifc_class: name, space_selector: into, under_classes: under }
        );
    }

    let level = ClassLevel::GeneralVariant.item();
    let general = add!(out, ProductClass { id: format!("{name}/general"), level_type: level });
    let relation = ClassRelation::Hierarchy.item();
    add!(out, ProductClassRelationship { relating: class, related: general, relation_type: relation });

    let (id, level) = (format!("{name}/template"), ListLevel::Template.item());
    let template = add!(out, RequirementList { id: id, level_type: level, version_id: version });
    add!(out, RequirementListAssociation { describing_requirement_list: template, described_element: class });
    Written::new(family, class, general, template)
}

impl Written<'_> {
    fn write_requirement_links(&self, out: &mut Output) {
        for requirement in implied::template(self.family) {
            add!(
                out,
                RequirementListRepresentation {
                    id_specified_requirement: self.variable(requirement),
                    id_specified_requirement_list: self.template,
                }
            );
        }
        for (module, requirement) in implied::asked_for(self.family) {
            let (module, requirement) = (self.variable(module), self.variable(requirement));
            add!(out, RequirementAssociation { describing_requirement: requirement, described_element: module });
        }
    }

    fn write_knowledge(&mut self, out: &mut Output) {
        let FamilyData { modules, parts, rules, objectives, article, provides, materials, shapes, process, .. } =
            &**self.family;
        let modules = Value::list(modules.iter().map(|module| self.module(out, module)));
        self.parts = parts.iter().map(|part| self.part(out, part)).collect();
        self.write_process(out, process);
        let rules = Value::list(rules.iter().map(|rule| self.rule(out, rule)));
        self.objectives = objectives.iter().map(|objective| self.objective(out, objective)).collect();
        self.provides = provides.iter().map(|provision| self.provision(out, provision)).collect();
        let list = |ids: &[Id]| Value::list(ids.iter().copied());
        add!(
            out,
            ConfigurationKnowledge {
                described_class: self.general_variant,
                variables: list(&self.variables),
                properties: list(&self.definitions),
                modules: modules,
                parts: list(&self.parts),
                rules: rules,
                objectives: list(&self.objectives),
                article: self.optional(out, article.as_ref()),
                provisions: list(&self.provides),
                materials: Value::list(materials.iter().map(|each| material(out, each))),
                solids: Value::list(shapes.iter().map(|shape| self.solid(out, shape))),
            }
        );
    }

    fn objective(&mut self, out: &mut Output, Objective { name, goal, value, .. }: &Objective) -> Id {
        add!(out, Objective { name: name.as_str(), goal: goal.item(), formula: self.expression(out, value) })
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn provision(&mut self, out: &mut Output, Provision { target, value, .. }: &Provision) -> Id {
        let target = match target {
            Target::Property { set, name } => add!(out, IfcProperty { set_name: &**set, property_name: &**name }),
            Target::TypeAttribute(name) => add!(out, IfcTypeAttribute { attribute_name: &**name }),
            _ => unknown_kind(),
        };
        add!(out, Provision { target: target, formula: self.expression(out, value) })
    }
}
