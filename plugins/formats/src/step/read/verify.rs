//! Refuses a file that disagrees with itself, or that states something which would have no effect.

use std::collections::BTreeSet;

use mortise_model::{Diagnostic, Diagnostics, Family, VarId, express_schema};
use step_express::part21::{File, Id};
use step_express::validate::{Limits, validate};

use super::Read;
use super::graph::{Entry, Graph};
use super::node::Node;
use super::reader::Reader;
use crate::faults::Faults;
use crate::step::entity::Entity;
use crate::step::implied;
use crate::step::words::ListLevel;

/// It comes after the reader's own checks, which know the family and so can say more about a fault.
pub(super) fn conforms(file: &File) -> Result<(), Diagnostics> {
    let (report, mut faults) = (validate(file, express_schema(), Limits::default()), Faults::default());
    for (list, verdict) in [(&report.findings, "is broken"), (&report.not_evaluated, "could not be evaluated")] {
        for finding in list {
            let message = || format!("{} of the schema {verdict}: {}", finding.rule, finding.message);
            faults.add(|| match finding.instance.and_then(|id| file.get(Id(id))) {
                Some(instance) => instance.fault(message()),
                None => Diagnostic::new(message()).in_file(file.name()).on_line(finding.line.unwrap_or(1)),
            });
        }
    }
    faults.check()
}

pub(super) fn implied_facts(reader: &Reader, family: &Family, class: Node) -> Read {
    let packages = implied::packages(family);
    for &(module, value, instance) in &reader.instances {
        let (stated, includes) = (instance.get("package"), packages.contains(&(module, value)));
        match (stated.truth()?, includes) {
            (false, true) => return Err(stated.fault("must be .T., because this instance includes others")),
            (true, false) => return Err(stated.fault("must be .F., because this instance includes no other")),
            _ => {}
        }
    }
    template(reader, family, class)?;
    requirement_associations(reader, family)
}

fn template(reader: &Reader, family: &Family, class: Node) -> Read {
    let association = class.link(Entity::RequirementListAssociation)?;
    let list = association.get("describing_requirement_list").a(Entity::RequirementList)?;
    list.get("level_type").expect_word(ListLevel::Template)?;
    let mut missing: BTreeSet<VarId> = implied::template(family).collect();
    for line in list.links(Entity::RequirementListRepresentation) {
        let listed = line.get("id_specified_requirement");
        if !missing.remove(&reader.variable(listed)?) {
            return Err(listed.fault("must be a requirement that the template does not have yet"));
        }
    }
    let lacks = |id: &VarId| list.fault(format!("the template lacks the requirement `{}`", family.variable(*id).name));
    missing.first().map_or(Ok(()), |id| Err(lacks(id)))
}

fn requirement_associations(reader: &Reader, family: &Family) -> Read {
    let mut missing = implied::asked_for(family);
    for module in &family.modules {
        for association in reader.variable_nodes[module.variable.index()].links(Entity::RequirementAssociation) {
            let requirement = association.get("describing_requirement");
            if !missing.remove(&(module.variable, reader.variable(requirement)?)) {
                return Err(requirement.fault("is repeated, or is not in the presence rule of an auxiliary module"));
            }
        }
    }
    let Some(&(module, requirement)) = missing.first() else { return Ok(()) };
    let name = &family.variable(requirement).name;
    let message = format!("this module's presence depends on `{name}`, but no REQUIREMENT_ASSOCIATION says so");
    Err(reader.variable_nodes[module.index()].fault(message))
}

/// A rule that was added by hand, but not to its family's list, must not be passed over in silence.
pub(super) fn all_is_used(graph: &Graph) -> Read {
    let stray = graph.entries.iter().find(|entry| !entry.used.get() && needs_a_family(graph, entry));
    stray.map_or(Ok(()), |Entry { instance, entity, .. }| {
        let fault = instance.fault(format!("the {} {} is part of no family", entity.name(), instance.id()));
        Err(fault.with_hint("list it where the others of its kind are listed, or delete it"))
    })
}

fn needs_a_family(graph: &Graph, entry: &Entry) -> bool {
    use Entity::*;
    match entry.entity {
        FormatVersion => false,
        // What a run or a history adds to its families.
        ConfigurationRun | BuildingElement | BillLine | ProductClass | ProductClassRelationship => false,
        RequirementList | RequirementListRelationship | RequirementListRepresentation => false,
        PropertyValueRepresentation | PropertyValueRepresentationRelationship => false,
        // What states nothing until it is used.
        Unit | StringValue | BooleanValue | NumericalValue | ValueRange | ValueLimit | ValueInterval => false,
        BooleanDomain | AnyValue | ValueAlternatives | PresenceTest | ValueTest | MembershipTest => false,
        ValueRank | CaseSelection | OperatorApplication | SpecificationExpression => false,
        ActivityTime | Makespan | TemporalRelation | ResourceSufficiency => false,
        ItemPropertyAssociation => {
            let item = entry.values[entry.entity.position("described_element")].as_reference();
            let item = item.and_then(|id| graph.file.get(id)).map(|item| graph.entries[item.position()].entity);
            !matches!(item, Some(ProductClass | BillLine | RequirementListRepresentation))
        }
        _ => true,
    }
}
