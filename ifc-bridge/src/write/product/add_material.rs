//! A material says what a product is made of; a surface style says how a solid looks.

use mortise_model::{Material, Solid};
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use crate::file::schema::Schema;
use crate::read::model::Model;
use crate::write::draft::Draft;

/// The file's materials by name. Many programs expect each name once.
pub(crate) struct Materials(FxHashMap<String, Id>);

impl Materials {
    pub(crate) fn new(model: &Model) -> Self {
        Self(model.ifc.all("IfcMaterial").filter_map(|it| Some((it.text("Name")?.to_owned(), it.id()))).collect())
    }

    /// The one material of these solids, or a set of them.
    pub(crate) fn add(&mut self, draft: &mut Draft<'_>, solids: &[Solid]) -> Option<Id> {
        let mut used: Vec<(Id, &str)> = Vec::new();
        for solid in solids {
            let name = title(&solid.material);
            let add = || draft.add("IfcMaterial", &[("Name", name.into())]);
            let material = *self.0.entry(name.to_owned()).or_insert_with(add);
            used.extend(used.iter().all(|(known, _)| *known != material).then_some((material, &*solid.name)));
        }
        if used.len() < 2 {
            return used.first().map(|(material, _)| *material);
        }
        if draft.model.ifc.schema == Schema::IFC2X3 {
            return Some(draft.share("IfcMaterialList", &[("Materials", Value::list(used.iter().map(|(id, _)| *id)))]));
        }
        let constituents = Value::list(used.into_iter().map(|(material, name)| {
            draft.add("IfcMaterialConstituent", &[("Name", name.into()), ("Material", material.into())])
        }));
        Some(draft.add("IfcMaterialConstituentSet", &[("MaterialConstituents", constituents)]))
    }
}

pub(crate) fn title(material: &Material) -> &str {
    if material.title.is_empty() { &material.name } else { &material.title }
}

/// What a styled item lists to give its solid the colour of a material.
pub(crate) fn add_style(draft: &mut Draft<'_>, material: &Material) -> Id {
    let [red, green, blue] = material.colour.map(|level| Value::from((f64::from(level) / 255.0 * 1e4).round() / 1e4));
    let colour = draft.share("IfcColourRgb", &[("Red", red), ("Green", green), ("Blue", blue)]);
    let transparency = f64::from(100_u8.saturating_sub(material.opacity_percent)) / 100.0;
    let rendering = [
        ("SurfaceColour", colour.into()),
        ("Transparency", transparency.into()),
        ("ReflectanceMethod", Value::enumeration("NOTDEFINED")),
    ];
    let styles = Value::list([draft.share("IfcSurfaceStyleRendering", &rendering)]);
    let style = [("Name", title(material).into()), ("Side", Value::enumeration("BOTH")), ("Styles", styles)];
    let style = draft.share("IfcSurfaceStyle", &style);
    if draft.model.ifc.schema != Schema::IFC2X3 {
        return style;
    }
    draft.share("IfcPresentationStyleAssignment", &[("Styles", Value::list([style]))])
}
