//! What kind of thing an object is, beyond its class: its predefined type, materials and classifications.

use step_express::part21::Id;

use crate::file::entity::Entity;
use crate::read::model::Model;

/// The item of the enumeration and, if that is `USERDEFINED`, the user's own word. The type's hides the object's.
pub(crate) fn predefined_type(object: &Entity<'_>, of_type: Option<&Entity<'_>>) -> Vec<String> {
    let words = |entity: &Entity<'_>| {
        let item = entity.get("PredefinedType").as_enumeration()?;
        let own = ["ObjectType", "ElementType", "ProcessType", "ResourceType"].iter().find_map(|it| entity.text(it));
        Some([item].into_iter().chain(own.filter(|_| item == "USERDEFINED")).map(str::to_owned).collect::<Vec<_>>())
    };
    let mut found: Vec<_> = of_type.into_iter().chain([object]).filter_map(words).collect();
    found.sort_by_key(|words| (words[0] == "NOTDEFINED", words[..] == ["USERDEFINED"]));
    found.into_iter().next().unwrap_or_default()
}

/// The names and categories of an object's own materials and of their sets, layers, profiles and constituents.
pub(crate) fn own_materials(model: &Model, object: Id) -> Option<Vec<String>> {
    const MEMBERS: [&str; 7] = [
        "ForLayerSet",
        "ForProfileSet",
        "MaterialLayers",
        "MaterialProfiles",
        "MaterialConstituents",
        "Materials",
        "Material",
    ];
    let mut level: Vec<_> = model.relations.materials.of(object).iter().map(|link| link.to).collect();
    level.first()?;
    let mut names = Vec::new();
    // The longest way is from a usage through a set and a layer to a material.
    for _ in 0..4 {
        level.sort_unstable();
        level.dedup();
        for entity in std::mem::take(&mut level).into_iter().filter_map(|id| model.ifc.get(id)) {
            names.extend(
                ["Name", "LayerSetName", "Category"].iter().filter_map(|it| entity.text(it)).map(str::to_owned),
            );
            level.extend(MEMBERS.iter().flat_map(|attribute| entity.ids(attribute)));
        }
    }
    names.sort_unstable();
    names.dedup();
    Some(names)
}

/// An object's own materials, or else its type's.
pub(crate) fn materials(model: &Model, object: Id) -> Option<Vec<String>> {
    own_materials(model, object).or_else(|| own_materials(model, model.relations.types.first(object)?))
}

/// A place in a classification system.
pub(crate) struct Classified {
    pub(crate) system: Option<String>,
    /// Its code, then those of the places above it.
    pub(crate) codes: Vec<String>,
}

impl Classified {
    pub(crate) fn read(reference: Entity<'_>) -> Self {
        const DEEPEST: usize = 32;
        let mut classified = Self { system: None, codes: Vec::new() };
        for place in std::iter::successors(Some(reference), |it| it.follow("ReferencedSource")).take(DEEPEST) {
            if place.is_a("IfcClassification") {
                classified.system = place.text("Name").map(str::to_owned);
            }
            classified.codes.extend(place.text("Identification").or(place.text("ItemReference")).map(str::to_owned));
        }
        classified
    }
}
