//! A type holds its geometry once, as a representation map. Every viewer can show extrusions, so all solids but
//! meshes are such.

use glam::DVec3;
use mortise_model::{Axis, Form, Material, Solid, unknown_kind};
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use super::add_material::add_style;
use super::add_mesh::add_mesh;
use super::item_kind::{Kind, representation_type};
use crate::file::entity::Entity;
use crate::read::model::Model;
use crate::write::draft::Draft;
use crate::write::shapes::View;

pub(crate) struct Bodies {
    pub(crate) context: Option<Id>,
    styles: FxHashMap<Material, Id>,
}

impl Bodies {
    pub(crate) fn new(model: &Model) -> Self {
        Self { context: body_context(model), styles: FxHashMap::default() }
    }

    /// The representation map, if there is a solid.
    pub(crate) fn add(&mut self, draft: &mut Draft<'_>, solids: &[Solid]) -> Option<Id> {
        solids.first()?;
        let (mut items, mut kinds) = (Vec::new(), Vec::new());
        for solid in solids {
            for (item, kind) in add_solid(draft, solid) {
                let material = &solid.material;
                let style = *self.styles.entry(material.clone()).or_insert_with(|| add_style(draft, material));
                let name = solid.name.as_str().into();
                draft.add("IfcStyledItem", &[("Item", item.into()), ("Styles", Value::list([style])), ("Name", name)]);
                items.push(item);
                kinds.push(kind);
            }
        }
        let body = draft.add_representation(&View::body(self.context), representation_type(&kinds), Value::list(items));
        Some(draft.add_map(body))
    }
}

/// The project's sub-context for bodies, else its context for three dimensions.
pub(crate) fn body_context(model: &Model) -> Option<Id> {
    let of_project: Vec<_> = model.project().map(|it| it.ids("RepresentationContexts").collect()).unwrap_or_default();
    let unfitness = |context: &Entity<'_>| {
        let parent = context.follow("ParentContext");
        let root = parent.as_ref().unwrap_or(context);
        let is_body = context.says("ContextIdentifier", &["Body"]) && context.says("TargetView", &["MODEL_VIEW"]);
        let is_flat = root.real("CoordinateSpaceDimension") != Some(3.0);
        (is_flat, !of_project.contains(&root.id()), !is_body, parent.is_some(), !root.says("ContextType", &["Model"]))
    };
    model.ifc.all("IfcGeometricRepresentationContext").min_by_key(unfitness).map(|context| context.id())
}

#[warn(clippy::wildcard_enum_match_arm)]
fn add_solid(draft: &mut Draft<'_>, solid: &Solid) -> Vec<(Id, Kind)> {
    let (at, area) = (DVec3::from(solid.at), ("ProfileType", Value::enumeration("AREA")));
    let centre = |draft: &mut Draft<'_>| {
        let origin = [("Location", draft.point(&[0.0, 0.0]))];
        ("Position", draft.share("IfcAxis2Placement2D", &origin).into())
    };
    let (profile, at, axis, length) = match &solid.form {
        &Form::Box { size: [x, y, z] } if draft.model.ifc.is_reference_view => {
            (draft.polygon(vec![[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]), at, Axis::Z, z)
        }
        &Form::Box { size: [x, y, z] } => {
            let sides = [area, centre(draft), ("XDim", draft.length(x)), ("YDim", draft.length(y))];
            (draft.share("IfcRectangleProfileDef", &sides), at + DVec3::new(x, y, 0.0) / 2.0, Axis::Z, z)
        }
        &Form::Cylinder { axis, diameter, length } => {
            let circle = [area, centre(draft), ("Radius", draft.length(diameter / 2.0))];
            (draft.share("IfcCircleProfileDef", &circle), at, axis, length)
        }
        Form::Extrusion { axis, profile, length } => {
            // Seen along y with x to the right, the plane's second axis points down.
            let up = if *axis == Axis::Y { -1.0 } else { 1.0 };
            (draft.polygon(profile.iter().map(|[u, v]| [*u, v * up]).collect()), at, *axis, *length)
        }
        Form::Mesh { mesh, size } => return add_mesh(draft, mesh, at, *size),
        _ => unknown_kind(),
    };
    let position = placement(draft, at, axis);
    vec![(draft.add_extrusion(profile, position, DVec3::Z * length), Kind::SweptSolid)]
}

/// A placement whose z is `axis`.
fn placement(draft: &mut Draft<'_>, at: DVec3, axis: Axis) -> Value<'static> {
    let [along, across] = match axis {
        Axis::X => [draft.direction(DVec3::X), draft.direction(DVec3::Y)],
        Axis::Y => [draft.direction(DVec3::Y), draft.direction(DVec3::X)],
        Axis::Z => [Value::Unset, Value::Unset],
    };
    let attributes = [("Location", draft.point(&at.to_array())), ("Axis", along), ("RefDirection", across)];
    draft.share("IfcAxis2Placement3D", &attributes).into()
}
