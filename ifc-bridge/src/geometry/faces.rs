//! The flat faces of a body, from which a room's floor and volume are found.

use glam::{DAffine3, DVec3};
use step_express::part21::Value;

use super::budget::Budget;
use super::placement::{direction, operator, position, vector};
use super::profile::{curve, moved, picked, point_list, profile};
use crate::file::entity::Entity;

/// The outline of a face, or of a hole in one. A hole runs against its outline.
#[derive(Clone, Debug)]
pub(super) struct Ring {
    pub(super) points: Vec<DVec3>,
    pub(super) is_hole: bool,
}

impl Ring {
    /// Its normal, as long as its area is large.
    pub(super) fn area(&self) -> DVec3 {
        let first = self.points.first().copied().unwrap_or_default();
        self.points.windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).sum::<DVec3>() / 2.0
    }

    /// As an outline or a hole of a face with this normal.
    fn facing(mut self, normal: DVec3) -> Self {
        if (self.area().dot(normal) < 0.0) != self.is_hole {
            self.points.reverse();
        }
        self
    }
}

/// The faces of one solid.
#[derive(Debug)]
pub(super) struct Shell {
    pub(super) rings: Vec<Ring>,
    /// What is cut away that the faces do not show: for each cut, three points of its plane if it has one.
    pub(super) cuts: Vec<Ring>,
}

impl Shell {
    pub(super) fn moved(self, by: DAffine3) -> Self {
        let all =
            |rings: Vec<Ring>| rings.into_iter().map(|ring| Ring { points: moved(ring.points, by), ..ring }).collect();
        Self { rings: all(self.rings), cuts: all(self.cuts) }
    }

    pub(super) fn volume(&self) -> Option<f64> {
        let apex = *self.rings.first()?.points.first()?;
        let cones = self.rings.iter().filter_map(|ring| Some(ring.area().dot(*ring.points.first()? - apex) / 3.0));
        self.cuts.is_empty().then(|| cones.sum::<f64>().abs())
    }
}

pub(super) struct Faces<'a> {
    pub(super) angle_unit: f64,
    pub(super) budget: &'a mut Budget,
}

/// The methods give `None` only when the budget is used up. What they do not understand has no faces.
impl Faces<'_> {
    pub(super) fn shells(&mut self, of: &Entity<'_>, attribute: &str, depth: usize) -> Option<Vec<Shell>> {
        let mut shells = Vec::new();
        for item in of.follow_all(attribute) {
            self.budget.spend(16)?;
            shells.append(&mut self.item(&item, depth.checked_sub(1)?)?);
        }
        Some(shells)
    }

    fn item(&mut self, item: &Entity<'_>, depth: usize) -> Option<Vec<Shell>> {
        let rings = if let Some(map) = item.follow("MappingSource") {
            let by = operator(item, "MappingTarget") * position(&map, "MappingOrigin");
            let shells = self.shells(&map, "MappedRepresentation", depth)?;
            return Some(shells.into_iter().map(|shell| shell.moved(by)).collect());
        } else if item.is_a("IfcBooleanResult") {
            let plane = item.follow("SecondOperand").and_then(|cutter| cutter.follow("BaseSurface"));
            let points = plane.map(|it| moved(vec![DVec3::ZERO, DVec3::X, DVec3::Y], position(&it, "Position")));
            let cut = Ring { points: points.unwrap_or_default(), is_hole: false };
            let mut shells = self.shells(item, "FirstOperand", depth)?;
            shells.iter_mut().for_each(|shell| shell.cuts.push(cut.clone()));
            return Some(shells);
        } else if item.is_a("IfcExtrudedAreaSolid") {
            self.extrusion(item)?
        } else if item.is_a("IfcBlock") || item.is_a("IfcBoundingBox") {
            block(item)
        } else if item.is_a("IfcTessellatedFaceSet") {
            tessellation(item, self.budget)?
        } else if item.is_a("IfcConnectedFaceSet") {
            let faces = item.follow_all("CfsFaces").map(|face| face_rings(&face, self.budget));
            faces.collect::<Option<Vec<_>>>()?.concat()
        } else {
            let holders = ["Items", "Outer", "FbsmFaces", "SbsmBoundary", "TreeRootExpression"];
            let holder = holders.into_iter().find(|name| item.class.position(name).is_some());
            return holder.map_or(Some(Vec::new()), |holder| self.shells(item, holder, depth));
        };
        self.budget.spend(rings.iter().map(|ring| ring.points.len()).sum())?;
        Some(vec![Shell { rings, cuts: Vec::new() }])
    }

    fn extrusion(&mut self, item: &Entity<'_>) -> Option<Vec<Ring>> {
        let sweep = direction(item, "ExtrudedDirection").unwrap_or(DVec3::Z) * item.real("Depth").unwrap_or(0.0);
        let Some(area) = item.follow("SweptArea") else { return Some(Vec::new()) };
        let outline = match area.follow("OuterCurve") {
            Some(outer) => self.closed_curve(&outer)?,
            None if area.is_a("IfcRectangleProfileDef") || area.is_a("IfcCircleProfileDef") => {
                profile(&area, self.angle_unit, self.budget)?
            }
            None => return Some(Vec::new()),
        };
        let mut base = vec![Ring { points: outline, is_hole: false }];
        for inner in area.follow_all("InnerCurves") {
            base.push(Ring { points: self.closed_curve(&inner)?, is_hole: true });
        }
        Some(prism(base, sweep, position(item, "Position")))
    }

    /// Exporters disagree on the sense of a segment, so each is turned to begin where the last one ended.
    fn closed_curve(&mut self, of: &Entity<'_>) -> Option<Vec<DVec3>> {
        if !of.is_a("IfcCompositeCurve") {
            return curve(of, self.angle_unit, self.budget);
        }
        let gap = |from: Option<&DVec3>, to: Option<&DVec3>| from.zip(to).map_or(0.0, |(a, b)| a.distance(*b));
        let mut points = Vec::new();
        for (at, segment) in of.follow_all("Segments").enumerate() {
            let mut piece = curve(&segment, self.angle_unit, self.budget)?;
            let gap_from = |end| gap(end, piece.first()).min(gap(end, piece.last()));
            if at == 1 && gap_from(points.first()) < gap_from(points.last()) {
                points.reverse();
            }
            if gap(points.last(), piece.last()) < gap(points.last(), piece.first()) {
                piece.reverse();
            }
            points.append(&mut piece);
        }
        Some(points)
    }
}

fn prism(base: Vec<Ring>, sweep: DVec3, frame: DAffine3) -> Vec<Ring> {
    let mut rings = Vec::new();
    for ring in base.into_iter().map(|ring| ring.facing(sweep)) {
        let edges = ring.points.iter().zip(ring.points.iter().cycle().skip(1));
        rings.extend(edges.map(|(&a, &b)| Ring { points: vec![a, b, b + sweep, a + sweep], is_hole: false }));
        rings.push(Ring { points: moved(ring.points.clone(), DAffine3::from_translation(sweep)), ..ring });
        rings.push(ring.facing(-sweep));
    }
    Shell { rings, cuts: Vec::new() }.moved(frame).rings
}

fn block(item: &Entity<'_>) -> Vec<Ring> {
    let side = |axis| item.real(&format!("{axis}Length")).or(item.real(&format!("{axis}Dim"))).unwrap_or(0.0);
    let ([x, y, z], corner) = (['X', 'Y', 'Z'].map(side), super::placement::point(item, "Corner").unwrap_or_default());
    let points = [(0.0, 0.0), (x, 0.0), (x, y), (0.0, y)].map(|(x, y)| corner + DVec3::new(x, y, 0.0)).into();
    prism(vec![Ring { points, is_hole: false }], DVec3::Z * z, position(item, "Position"))
}

fn tessellation(item: &Entity<'_>, budget: &mut Budget) -> Option<Vec<Ring>> {
    let mut points = point_list(item.follow("Coordinates"));
    if item.get("PnIndex").as_list().is_some() {
        points = picked(&points, item.get("PnIndex"));
    }
    let ring = |indices: &Value<'_>| Ring { points: picked(&points, indices), is_hole: false };
    let mut rings: Vec<_> = item.get("CoordIndex").items().iter().map(ring).collect();
    for face in item.follow_all("Faces") {
        let holes = face.get("InnerCoordIndices").items().iter().map(ring);
        let own: Vec<_> = holes.chain([ring(face.get("CoordIndex"))]).collect();
        budget.spend(own.iter().map(|ring| ring.points.len() + 1).sum())?;
        rings.append(&mut with_holes(own));
    }
    Some(rings)
}

fn face_rings(face: &Entity<'_>, budget: &mut Budget) -> Option<Vec<Ring>> {
    let mut rings = Vec::new();
    for bound in face.follow_all("Bounds") {
        budget.spend(1)?;
        let Some(outline) = bound.follow("Bound") else { continue };
        budget.spend(outline.ids("Polygon").chain(outline.ids("EdgeList")).count())?;
        let corners = outline.follow_all("Polygon").chain(outline.follow_all("EdgeList").filter_map(start_of_edge));
        let mut points: Vec<_> = corners.filter_map(|point| vector(point.get("Coordinates"))).collect();
        if bound.get("Orientation").as_bool() == Some(false) {
            points.reverse();
        }
        rings.push(Ring { points, is_hole: false });
    }
    Some(with_holes(rings))
}

fn start_of_edge(edge: Entity<'_>) -> Option<Entity<'_>> {
    let start = if edge.get("Orientation").as_bool() == Some(false) { "EdgeEnd" } else { "EdgeStart" };
    edge.follow("EdgeElement")?.follow(start)?.follow("VertexGeometry")
}

/// Of the rings of one face, the largest is its outline. Files do not always mark it.
fn with_holes(mut rings: Vec<Ring>) -> Vec<Ring> {
    rings.sort_by(|a, b| b.area().length().total_cmp(&a.area().length()));
    let normal = rings.first().map_or(DVec3::Z, Ring::area);
    rings.into_iter().enumerate().map(|(at, ring)| Ring { is_hole: at > 0, ..ring }.facing(normal)).collect()
}
