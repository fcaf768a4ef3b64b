//! An occurrence loses all that it inherited when it gets another type. What says something about its place in the
//! building, and not about the old product, moves to the occurrence.

use mortise_model::Family;
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use crate::file::tables::enumeration;
use crate::read::associations::Classified;
use crate::read::design_data::Member;
use crate::read::statements::Statements;
use crate::write::draft::Draft;
use crate::write::product::add_type::brought_properties;
use crate::write::product::type_attributes::type_class;

/// The old type's design data. What the family can provide is left out, since a variant that is silent on a rating does
/// not have the old one.
pub(crate) fn kept_properties<'a>(element: &'a Statements<'_>, family: &Family) -> Vec<&'a Member> {
    let brought: Vec<_> = brought_properties(family).map(|(set, name, _)| (set, name)).collect();
    let members = element.product_type.iter().flat_map(|old| &old.members);
    members.filter(|member| !brought.contains(&(&member.set, &member.name))).collect()
}

/// Gives the occurrence the old type's documents, approvals and constraints, and its classifications in the systems in
/// which it has none.
pub(crate) fn keep_associations(draft: &mut Draft<'_>, element: &Statements<'_>) {
    const OTHERS: [&str; 3] = ["IfcRelAssociatesDocument", "IfcRelAssociatesApproval", "IfcRelAssociatesConstraint"];
    let (ifc, id) = (&draft.model.ifc, element.entity.id());
    let Some(old) = &element.product_type else { return };
    let associations = |object: Id, classes: &[&str]| {
        let relations = draft.describers.of(object).iter().map(|link| link.to);
        relations.filter(|relation| classes.iter().any(|class| ifc.is_a(*relation, class))).collect::<Vec<_>>()
    };
    let [mut inherited, own] = [old.id, id].map(|object| associations(object, &["IfcRelAssociatesClassification"]));
    let system = |relation: &Id| Classified::read(ifc.get(*relation)?.follow("RelatingClassification")?).system;
    inherited.retain(|relation| own.iter().all(|own| system(own) != system(relation)));
    for relation in inherited.into_iter().chain(associations(old.id, &OTHERS)) {
        draft.enlist(relation, "RelatedObjects", id);
    }
}

/// Gives the occurrence the predefined type that it used to inherit, if that is one of the standard's.
pub(crate) fn keep_predefined_type<'a>(draft: &mut Draft<'a>, element: &Statements<'a>) -> Result<(), Diagnostic> {
    let schema = draft.model.ifc.schema;
    // An occurrence has the same enumeration as its type.
    let items = enumeration(schema, type_class(schema, element.entity.class.name, None).name, "PredefinedType");
    let stated = element.predefined_type();
    match items.iter().find(|item| stated[..] == [**item] && **item != "USERDEFINED") {
        Some(item) => draft.set(&element.entity, "PredefinedType", &Value::enumeration(*item)),
        None => Ok(()),
    }
}
