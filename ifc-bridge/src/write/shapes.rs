//! The pieces of geometry that bodies, symbols and openings share, in the forms that the file's view allows.

use glam::{DAffine3, DMat3, DVec3};
use step_express::part21::{Id, Value};

use super::draft::Draft;
use crate::fit::opening::Prism;
use crate::geometry::seen_from;

/// What a representation shows, and in which context.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct View {
    pub(crate) identifier: String,
    pub(crate) context: Option<Id>,
}

impl View {
    pub(crate) fn body(context: Option<Id>) -> Self {
        Self { identifier: "Body".into(), context }
    }

    pub(crate) fn of(representation: &crate::file::entity::Entity<'_>) -> Option<Self> {
        let context = representation.get("ContextOfItems").as_reference();
        Some(Self { identifier: representation.text("RepresentationIdentifier")?.to_owned(), context })
    }
}

impl Draft<'_> {
    pub(crate) fn add_representation(&mut self, view: &View, kind: &str, items: Value<'_>) -> Id {
        let names =
            [("RepresentationIdentifier", view.identifier.as_str().into()), ("RepresentationType", kind.into())];
        self.add(
            "IfcShapeRepresentation",
            &[names, [("ContextOfItems", view.context.into()), ("Items", items)]].concat(),
        )
    }

    pub(crate) fn add_shape(&mut self, representations: Vec<Id>) -> Id {
        self.add("IfcProductDefinitionShape", &[("Representations", Value::list(representations))])
    }

    pub(crate) fn add_map(&mut self, representation: Id) -> Id {
        let origin = [("Location", self.point(&[0.0; 3]))];
        let origin = self.share("IfcAxis2Placement3D", &origin).into();
        self.add("IfcRepresentationMap", &[("MappingOrigin", origin), ("MappedRepresentation", representation.into())])
    }

    /// A curve through points in the plane, of segments that each list their points from 1.
    pub(crate) fn indexed_curve(&mut self, points: &[[f64; 2]], kind: &'static str, indices: Vec<i64>) -> Id {
        let coordinates = Value::list(points.iter().map(|point| Value::list(point.map(|it| self.length(it)))));
        let points = self.share("IfcCartesianPointList2D", &[("CoordList", coordinates)]);
        let segments = Value::list([Value::typed(kind, Value::list(indices))]);
        self.share(
            "IfcIndexedPolyCurve",
            &[("Points", points.into()), ("Segments", segments), ("SelfIntersect", false.into())],
        )
    }

    /// Straight lines through points in the plane. It is closed if the last point is the first.
    pub(crate) fn polyline(&mut self, points: &[[f64; 2]]) -> Id {
        let mut points = points.to_vec();
        points.dedup_by(|a, b| (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-7);
        if !self.model.ifc.is_reference_view {
            let corners = Value::list(points.iter().map(|point| self.point(point)).collect::<Vec<_>>());
            return self.share("IfcPolyline", &[("Points", corners)]);
        }
        let is_closed = points.len() > 2 && points.first() == points.last();
        points.truncate(points.len() - usize::from(is_closed));
        let indices = (1..=points.len() as i64).chain(is_closed.then_some(1)).collect();
        self.indexed_curve(&points, "IFCLINEINDEX", indices)
    }

    /// The profile within these corners.
    pub(crate) fn polygon(&mut self, mut corners: Vec<[f64; 2]>) -> Id {
        let first = corners.first().copied().unwrap_or_default();
        corners.pop_if(|last| (last[0] - first[0]).hypot(last[1] - first[1]) < 1e-7);
        corners.push(first);
        let attributes = [("ProfileType", Value::enumeration("AREA")), ("OuterCurve", self.polyline(&corners).into())];
        self.share("IfcArbitraryClosedProfileDef", &attributes)
    }

    pub(crate) fn add_extrusion(&mut self, profile: Id, position: Value<'_>, sweep: DVec3) -> Id {
        let way = [("ExtrudedDirection", self.direction(sweep.normalize())), ("Depth", self.length(sweep.length()))];
        self.add("IfcExtrudedAreaSolid", &[[("SweptArea", profile.into()), ("Position", position)], way].concat())
    }

    /// `by` leads from the prism's coordinates to those of its representation.
    pub(crate) fn add_prism(&mut self, prism: &Prism, by: DAffine3) -> Id {
        let base: Vec<_> = prism.base.iter().map(|point| by.transform_point3(*point)).collect();
        let sweep = by.transform_vector3(prism.sweep);
        let area: DVec3 = base.windows(2).map(|pair| (pair[0] - base[0]).cross(pair[1] - base[0])).sum();
        let normal = (area * area.dot(sweep)).normalize_or(sweep.normalize());
        let along =
            base.iter().map(|point| *point - base[0]).find(|side| side.length() > 1e-4).unwrap_or(DVec3::X).normalize();
        let frame = DAffine3::from_mat3_translation(DMat3::from_cols(along, normal.cross(along), normal), base[0]);
        let profile = self.polygon(seen_from(frame, &base).iter().map(|point| [point.x, point.y]).collect());
        let position = self.axes(frame);
        self.add_extrusion(profile, position, frame.matrix3.transpose() * sweep)
    }
}
