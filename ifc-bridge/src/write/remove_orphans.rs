//! Removes what the edit has left unused.
//!
//! IFC shares geometry, properties and styles freely, so an instance goes only with the last reference to it. Styles,
//! layers and shape aspects point at what they describe: they do not keep it alive, and go with it.

use rayon::prelude::*;
use step_express::part21::Instance;

use super::draft::Draft;
use crate::file::entity::Ifc;
use crate::file::relations::{Link, Links};

/// A class and the attribute in which it names what it describes.
const DESCRIBERS: [(&str, &str); 8] = [
    ("IfcStyledItem", "Item"),
    ("IfcPresentationLayerAssignment", "AssignedItems"),
    ("IfcShapeAspect", "PartOfProductDefinitionShape"),
    ("IfcIndexedColourMap", "MappedTo"),
    ("IfcIndexedTextureMap", "MappedTo"),
    ("IfcTextureMap", "MappedTo"),
    ("IfcRelAssociates", "RelatedObjects"),
    ("IfcRelDeclares", "RelatedDefinitions"),
];

/// The project's settings and the architect's library, which stay even if nothing uses them.
const KEPT: [&str; 9] = [
    "IfcRelationship",
    "IfcRepresentationContext",
    "IfcOwnerHistory",
    "IfcNamedUnit",
    "IfcDerivedUnit",
    "IfcMaterial",
    "IfcMaterialLayerSet",
    "IfcMaterialProfileSet",
    "IfcExternalReference",
];

pub(super) fn describers(ifc: &Ifc) -> Links {
    let links = DESCRIBERS.par_iter().flat_map(|&(class, attribute)| {
        let holders = ifc.instances(class).into_par_iter().filter_map(|holder| ifc.decode(holder));
        holders.flat_map_iter(move |holder| {
            holder.ids(attribute).map(|from| Link { from, relation: holder.id(), to: holder.id() }).collect::<Vec<_>>()
        })
    });
    Links::sorted(links.collect())
}

/// Lets our types go whose elements the architect has deleted. Editors leave their relationships empty or dangling.
pub(super) fn loosen_our_types(draft: &mut Draft<'_>) {
    let (model, ifc) = (draft.model, &draft.model.ifc);
    let is_ours = |id| model.product_type(id).is_some_and(|it| it.fingerprint.is_some());
    let ours: Vec<_> = ifc.instances("IfcTypeProduct").into_iter().filter(|it| is_ours(it.id())).collect();
    if ours.is_empty() {
        return;
    }
    draft.loosened.extend(ours);
    for relation in ifc.all("IfcRelDefinesByType") {
        if relation.ids("RelatedObjects").all(|id| ifc.file.get(id).is_none())
            && relation.ids("RelatingType").any(is_ours)
        {
            draft.clear(relation.id(), "RelatedObjects");
        }
    }
}

pub(super) fn remove_orphans(draft: &mut Draft<'_>) {
    let ifc = &draft.model.ifc;
    draft.remove_emptied();
    while !draft.loosened.is_empty() {
        while let Some(instance) = draft.loosened.pop() {
            if draft.is_removed(instance) || !is_unused(draft, instance) || !may_go(draft, instance) {
                continue;
            }
            let holders: Vec<_> = live_describers(draft, instance).collect();
            // A style that something else uses would be left without its item.
            if holders.iter().any(|&holder| list_attribute(ifc, holder).is_none() && !is_unused(draft, holder)) {
                continue;
            }
            draft.remove(instance);
            for holder in holders {
                match list_attribute(ifc, holder) {
                    Some(attribute) => draft.unlist(holder.id(), attribute, instance.id()),
                    None => remove_describer(draft, holder),
                }
            }
        }
        draft.remove_emptied();
    }
}

/// A styled item may be on a layer itself.
fn remove_describer<'a>(draft: &mut Draft<'a>, describer: Instance<'a>) {
    for holder in live_describers(draft, describer).collect::<Vec<_>>() {
        match list_attribute(&draft.model.ifc, holder) {
            Some(attribute) => draft.unlist(holder.id(), attribute, describer.id()),
            None => draft.remove(holder),
        }
    }
    draft.remove(describer);
}

fn list_attribute(ifc: &Ifc, holder: Instance<'_>) -> Option<&'static str> {
    let lists = ["AssignedItems", "RelatedObjects", "RelatedDefinitions"];
    lists.into_iter().find(|attribute| ifc.class(holder).position(attribute).is_some())
}

fn live_describers<'a>(draft: &Draft<'a>, instance: Instance<'a>) -> impl Iterator<Item = Instance<'a>> {
    let holders = draft.describers.of(instance.id()).iter().filter_map(|link| draft.model.ifc.file.get(link.to));
    holders.filter(|holder| !draft.is_removed(*holder))
}

fn is_unused<'a>(draft: &Draft<'a>, instance: Instance<'a>) -> bool {
    let uses = draft.uses(instance);
    uses == 0 || uses <= live_describers(draft, instance).count()
}

fn may_go(draft: &Draft<'_>, instance: Instance<'_>) -> bool {
    let class = draft.model.ifc.class(instance);
    if class.is_a("IfcObjectDefinition") {
        let is_ours = || draft.model.product_type(instance.id()).is_some_and(|it| it.fingerprint.is_some());
        return class.is_a("IfcTypeProduct") && is_ours();
    }
    // A style stays as long as its item does.
    let is_in_force =
        class.is_a("IfcStyledItem") && draft.model.ifc.decode(instance).is_some_and(|it| !it.get("Item").is_missing());
    !is_in_force && !class.lineage.iter().any(|name| KEPT.contains(name))
}
