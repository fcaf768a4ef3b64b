//! A type holds its plan symbol once for each view in which the file draws doors and windows in plan.

use glam::{DVec2, DVec3};
use mortise_model::{Stroke, unknown_kind};
use step_express::part21::{Id, Value};

use crate::file::entity::Entity;
use crate::file::schema::Schema;
use crate::geometry::{centre_of_arc, is_plan};
use crate::read::model::Model;
use crate::write::draft::Draft;
use crate::write::shapes::View;

/// An exporter treats all its doors alike, so a sample tells its views.
const SAMPLE: usize = 100;
const MOST_VIEWS: usize = 3;

#[derive(Default)]
pub(crate) struct Symbols {
    /// Found when they are first needed.
    views: Vec<View>,
}

impl Symbols {
    /// The representation maps.
    pub(crate) fn add(
        &mut self,
        draft: &mut Draft<'_>,
        strokes: &[Stroke],
        body_context: Option<Id>,
    ) -> Vec<(View, Id)> {
        if strokes.is_empty() {
            return Vec::new();
        }
        if self.views.is_empty() {
            self.views = views_in_use(draft.model);
        }
        if self.views.is_empty() {
            self.views.push(add_view(draft, body_context));
        }
        let curves = Value::list(strokes.iter().map(|stroke| add_curve(draft, stroke)).collect::<Vec<_>>());
        let each = self.views.iter().map(|view| {
            let set = draft.add("IfcGeometricCurveSet", &[("Elements", curves.clone())]);
            let kind = if view.identifier == "Annotation" { "Annotation2D" } else { "GeometricCurveSet" };
            let representation = draft.add_representation(view, kind, Value::list([set]));
            (view.clone(), draft.add_map(representation))
        });
        each.collect()
    }
}

/// Those of the file's doors and windows, and the one from which Bonsai draws its plans. Else one for footprints.
fn views_in_use(model: &Model) -> Vec<View> {
    let contexts: Vec<_> = model.ifc.all("IfcGeometricRepresentationSubContext").collect();
    let named = |identifier: &str, is_meant: &dyn Fn(&Entity<'_>) -> bool| {
        let context = contexts.iter().find(|it| it.says("ContextIdentifier", &[identifier]) && is_meant(it))?;
        Some(View { identifier: identifier.to_owned(), context: Some(context.id()) })
    };
    let mut views = Vec::from_iter(named("Body", &|context| context.says("TargetView", &["PLAN_VIEW"])));
    for element in ["IfcDoor", "IfcWindow"].into_iter().flat_map(|class| model.ifc.all(class).take(SAMPLE)) {
        let Some(shape) = element.follow("Representation") else { continue };
        for view in shape.follow_all("Representations").filter(is_plan).filter_map(|drawing| View::of(&drawing)) {
            if views.len() < MOST_VIEWS && views.iter().all(|known| known.identifier != view.identifier) {
                views.push(view);
            }
        }
    }
    if views.is_empty() { Vec::from_iter(named("FootPrint", &|_| true)) } else { views }
}

fn add_view(draft: &mut Draft<'_>, body_context: Option<Id>) -> View {
    let body = body_context.and_then(|id| draft.model.ifc.get(id));
    let parent = body.and_then(|body| body.get("ParentContext").as_reference()).or(body_context);
    let inherited =
        ["CoordinateSpaceDimension", "Precision", "WorldCoordinateSystem", "TrueNorth"].map(|it| (it, Value::Derived));
    let own = [
        ("ContextIdentifier", "FootPrint".into()),
        ("ContextType", "Model".into()),
        ("ParentContext", parent.into()),
        ("TargetView", Value::enumeration("PLAN_VIEW")),
    ];
    let context = draft.add("IfcGeometricRepresentationSubContext", &[inherited, own].concat());
    View { identifier: "FootPrint".into(), context: Some(context) }
}

fn add_curve(draft: &mut Draft<'_>, stroke: &Stroke) -> Id {
    match stroke {
        Stroke::Line { points } => draft.polyline(points),
        &Stroke::Arc { from, through, to } if draft.model.ifc.schema == Schema::IFC2X3 => {
            add_trimmed_circle(draft, [from, through, to])
        }
        &Stroke::Arc { from, through, to } => draft.indexed_curve(&[from, through, to], "IFCARCINDEX", vec![1, 2, 3]),
        _ => unknown_kind(),
    }
}

/// It is trimmed by points, since readers disagree on the unit of angles.
fn add_trimmed_circle(draft: &mut Draft<'_>, points: [[f64; 2]; 3]) -> Id {
    let [from, through, to] = points.map(|point| DVec2::from(point).extend(0.0));
    let Some(centre) = centre_of_arc(from, through, to) else { return draft.polyline(&points) };
    let origin = [("Location", draft.point(&[centre.x, centre.y]))];
    let circle = [
        ("Position", draft.share("IfcAxis2Placement2D", &origin).into()),
        ("Radius", draft.length(centre.distance(from))),
    ];
    let is_anticlockwise = (through - from).cross(to - from).dot(DVec3::Z) > 0.0;
    let [first, second] = if is_anticlockwise { [points[0], points[2]] } else { [points[2], points[0]] };
    let attributes = [
        ("BasisCurve", draft.share("IfcCircle", &circle).into()),
        ("Trim1", Value::list([draft.point(&first)])),
        ("Trim2", Value::list([draft.point(&second)])),
        ("SenseAgreement", true.into()),
        ("MasterRepresentation", Value::enumeration("CARTESIAN")),
    ];
    draft.share("IfcTrimmedCurve", &attributes)
}
