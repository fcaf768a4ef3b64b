//! An occurrence loses all that it inherited when it gets another type. What says something about its place in the
//! building, and not about the old product, moves to the occurrence.

use mortise_model::Family;
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::add_type::brought_properties;
use super::draft::Draft;
use super::type_attributes::type_class;
use crate::file::tables::enumeration;
use crate::read::associations::Classified;
use crate::read::model::Model;
use crate::read::statements::Statements;

/// A property of the old type: the name of its set, its own name, and its instance.
pub(super) type Kept = (String, String, Id);

/// The stated members of the old type's common sets. What the family can provide is left out, since a variant that
/// is silent on a rating does not have the old one.
pub(super) fn kept_properties(model: &Model, element: &Statements<'_>, family: &Family) -> Vec<Kept> {
    let Some(old) = &element.product_type else { return Vec::new() };
    let is_kept = |set: &str, name: &str| {
        set.starts_with("Pset_")
            && set.ends_with("Common")
            && brought_properties(family).all(|brought| (brought.0, brought.1) != (set, name))
            && element.own(set).all(|own| own.name != name)
    };
    let wanted: Vec<_> =
        old.stated.iter().filter(|(set, it)| is_kept(set, &it.name)).map(|(set, it)| (&**set, &*it.name)).collect();
    let mut kept: Vec<Kept> = Vec::new();
    for set in wanted.first().and_then(|_| model.ifc.get(old.id)).iter().flat_map(|old| model.sets(old)) {
        for member in set.follow_all("HasProperties") {
            if let Some((set, name)) = set.text("Name").zip(member.text("Name")).filter(|it| wanted.contains(it)) {
                kept.retain(|earlier| (&*earlier.0, &*earlier.1) != (set, name));
                kept.push((set.to_owned(), name.to_owned(), member.id()));
            }
        }
    }
    kept
}

/// Gives the occurrence the old type's classifications in the systems in which it has none.
pub(super) fn keep_classifications(draft: &mut Draft<'_>, element: &Statements<'_>) {
    let ifc = &draft.model.ifc;
    let classifications = |object: Id| {
        let relations =
            draft.describers.of(object).iter().filter(|it| ifc.is_a(it.to, "IfcRelAssociatesClassification"));
        relations.map(|link| link.to).collect::<Vec<_>>()
    };
    let inherited = element.product_type.as_ref().map(|old| classifications(old.id)).unwrap_or_default();
    let system = |relation: &Id| Classified::read(ifc.get(*relation)?.follow("RelatingClassification")?).system;
    let own: Vec<_> =
        inherited.first().iter().flat_map(|_| classifications(element.entity.id())).map(|it| system(&it)).collect();
    for relation in inherited.iter().filter(|relation| own.is_empty() || !own.contains(&system(relation))) {
        draft.enlist(*relation, "RelatedObjects", element.entity.id());
    }
}

/// Gives the occurrence the predefined type that it used to inherit, if that is one of the standard's.
pub(super) fn keep_predefined_type<'a>(draft: &mut Draft<'a>, element: &Statements<'a>) -> Result<(), Diagnostic> {
    let schema = draft.model.ifc.schema;
    // An occurrence has the same enumeration as its type.
    let items = enumeration(schema, type_class(schema, element.entity.class.name, None).name, "PredefinedType");
    let stated = element.predefined_type();
    match items.iter().find(|item| stated[..] == [**item] && **item != "USERDEFINED") {
        Some(item) => draft.set(&element.entity, "PredefinedType", &Value::enumeration(*item)),
        None => Ok(()),
    }
}
