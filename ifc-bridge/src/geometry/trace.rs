//! The points of a product's body. Cuts are ignored, so the points may reach further than the solid does.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::{DAffine3, DQuat, DVec3};
use mortise_model::Form;
use rustc_hash::FxHashSet;

use super::budget::{Budget, DEEPEST, GivenUp, Sought};
use super::faces::Faces;
use super::fit::corners;
use super::placement::{Placed, direction, operator, point, position, vector};
use super::profile::{STEPS_IN_A_TURN, curve, ellipse, gathered, moved, point_list, profile};
use super::room::Room;
use crate::file::entity::Entity;
use crate::file::flaws::Flaw;
use crate::file::memo::Memo;
use crate::file::units::Units;

/// Beyond these, the points of a map are found anew at each use.
const MOST_KEPT_POINTS: usize = 20_000_000;

/// The representations that show a product in three dimensions: its body, else its box.
pub(crate) fn body_representations<'a>(product: &Entity<'a>) -> Vec<Entity<'a>> {
    const NAMES: [&[&str]; 3] = [&["Body"], &["Body-FallBack", "Facetation", "Mesh", "Model"], &["Box"]];
    let Some(shape) = product.follow("Representation") else { return Vec::new() };
    let is_spatial = |representation: &Entity<'_>| {
        let views = ["PLAN_VIEW", "REFLECTED_PLAN_VIEW", "SECTION_VIEW", "ELEVATION_VIEW"];
        let is_drawing =
            representation.follow("ContextOfItems").is_some_and(|context| context.says("TargetView", &views));
        !is_drawing && !representation.says("RepresentationType", &["Curve2D", "Annotation2D"])
    };
    let rank = |representation: &Entity<'_>| {
        let is_unnamed = representation.text("RepresentationIdentifier").is_none();
        let named = NAMES.iter().position(|names| representation.says("RepresentationIdentifier", names));
        named.or(is_unnamed.then_some(1)).filter(|_| representation.is_a("IfcShapeRepresentation"))
    };
    let mut found: Vec<_> = shape.follow_all("Representations").filter(is_spatial).collect();
    let best = found.iter().filter_map(rank).min();
    found.retain(|representation| best.is_some() && rank(representation) == best);
    found
}

/// Whether a representation draws its product in plan.
pub(crate) fn is_plan(representation: &Entity<'_>) -> bool {
    let context = representation.follow("ContextOfItems");
    let context_says = |attribute, words| context.as_ref().is_some_and(|context| context.says(attribute, words));
    let is_in_plan = representation.says("RepresentationIdentifier", &["Plan", "FootPrint", "Annotation"])
        || context_says("TargetView", &["PLAN_VIEW"])
        || context_says("ContextType", &["Plan"]) && !representation.says("RepresentationIdentifier", &["Body"]);
    is_in_plan
        && !representation.says("RepresentationIdentifier", &["Axis", "Box"])
        && !context_says("TargetView", &["REFLECTED_PLAN_VIEW", "SECTION_VIEW", "ELEVATION_VIEW"])
}

/// The units of a file's geometry, and what its products share.
#[derive(Debug)]
pub(crate) struct Geometry {
    length_unit: f64,
    angle_unit: f64,
    maps: Memo<Vec<DVec3>>,
    placements: Memo<Placed>,
    kept_points: AtomicUsize,
    given_up: GivenUp,
}

/// The private methods give `None` only when the budget is used up. What they do not understand has no points.
impl Geometry {
    pub(crate) fn new(units: &Units) -> Self {
        let (maps, placements, kept_points, given_up) = Default::default();
        Self { length_unit: units.length(), angle_unit: units.angle(), maps, placements, kept_points, given_up }
    }

    /// `None` if it has no usable placement.
    pub(crate) fn place(&self, product: &Entity<'_>) -> Option<Placed> {
        Placed::of(product, &self.placements)
    }

    /// The points of a product's body in metres, as seen from `viewer`. Empty if it has none that can be followed.
    pub(crate) fn body_points(&self, product: &Entity<'_>, viewer: Placed) -> Vec<DVec3> {
        self.points(product, viewer, |budget| {
            gathered(body_representations(product), |body| self.items(body, "Items", budget))
        })
    }

    /// Likewise those of its drawings in plan.
    pub(crate) fn plan_points(&self, product: &Entity<'_>, viewer: Placed) -> Vec<DVec3> {
        self.points(product, viewer, |budget| {
            let shape = product.follow("Representation");
            let drawings = shape.iter().flat_map(|shape| shape.follow_all("Representations")).filter(is_plan);
            gathered(drawings, |drawing| self.items(drawing, "Items", budget))
        })
    }

    /// Likewise those of one item of its body. An extrusion gives its outline, and then that of its other end.
    pub(crate) fn item_points(&self, product: &Entity<'_>, item: &Entity<'_>, viewer: Placed) -> Vec<DVec3> {
        self.points(product, viewer, |budget| budget.nested(|budget| self.item(item, budget)))
    }

    fn points(
        &self,
        product: &Entity<'_>,
        viewer: Placed,
        follow: impl FnOnce(&mut Budget) -> Option<Vec<DVec3>>,
    ) -> Vec<DVec3> {
        let points = || {
            let view = viewer.view_of(self.place(product)?)?;
            let points = self.budgeted(product, Sought::Points, follow)?;
            Some(moved(points, DAffine3::from_scale(DVec3::splat(self.length_unit)) * view))
        };
        points()
            .filter(|points| points.iter().all(|point| point.is_finite() && point.abs().max_element() < 1e12))
            .unwrap_or_default()
    }

    /// From a product's own coordinates to the world's, both in metres.
    pub(crate) fn world_frame(&self, product: &Entity<'_>) -> Option<DAffine3> {
        let frame = Placed::WORLD.view_of(self.place(product)?)?;
        Some(DAffine3::from_mat3_translation(frame.matrix3, frame.translation * self.length_unit))
    }

    /// `None` unless the space has a body with a level floor.
    pub(crate) fn room(&self, space: &Entity<'_>) -> Option<Room> {
        let view = self.world_frame(space)? * DAffine3::from_scale(DVec3::splat(self.length_unit));
        let shells = self.budgeted(space, Sought::Faces, |budget| {
            let (mut faces, mut shells) = (Faces { angle_unit: self.angle_unit, budget }, Vec::new());
            for body in body_representations(space) {
                shells.extend(faces.shells(&body, "Items", DEEPEST)?.into_iter().map(|shell| shell.moved(view)));
            }
            Some(shells)
        });
        Room::new(shells?)
    }

    fn budgeted<T>(
        &self,
        product: &Entity<'_>,
        sought: Sought,
        follow: impl FnOnce(&mut Budget) -> Option<T>,
    ) -> Option<T> {
        let found = self.given_up.attempt(&product.follow("Representation")?, sought, Budget::new(), follow);
        if found.is_none() {
            product.flawed(Flaw::EndlessBody);
        }
        found
    }

    fn items(&self, of: &Entity<'_>, attribute: &str, budget: &mut Budget) -> Option<Vec<DVec3>> {
        gathered(of.follow_all(attribute), |item| budget.nested(|budget| self.item(item, budget)))
    }

    fn item(&self, item: &Entity<'_>, budget: &mut Budget) -> Option<Vec<DVec3>> {
        match item.class.name {
            "IfcMappedItem" => self.mapped(item, budget),
            "IfcCsgSolid" => self.items(item, "TreeRootExpression", budget),
            "IfcCartesianPoint" => Some(vector(item.get("Coordinates")).into_iter().collect()),
            "IfcBoundingBox" => {
                let corner = DAffine3::from_translation(point(item, "Corner").unwrap_or_default());
                Some(moved(block(item, ["XDim", "YDim", "ZDim"]), corner))
            }
            _ if item.is_a("IfcSweptAreaSolid") || item.is_a("IfcSweptSurface") => self.swept(item, budget),
            _ if item.is_a("IfcTessellatedFaceSet") => Some(point_list(item.follow("Coordinates"))),
            _ if item.is_a("IfcBooleanResult") => {
                let mut points = self.items(item, "FirstOperand", budget)?;
                if item.says("Operator", &["UNION"]) {
                    points.append(&mut self.items(item, "SecondOperand", budget)?);
                }
                Some(points)
            }
            _ if item.is_a("IfcSweptDiskSolid") => {
                Some(thickened(&self.items(item, "Directrix", budget)?, item.real("Radius").unwrap_or(0.0)))
            }
            _ if item.is_a("IfcCsgPrimitive3D") => Some(moved(primitive(item), position(item, "Position"))),
            _ if item.is_a("IfcGeometricSet") => self.items(item, "Elements", budget),
            _ if item.is_a("IfcAnnotationFillArea") => self.items(item, "OuterBoundary", budget),
            _ if item.is_a("IfcCurve") => curve(item, self.angle_unit, budget),
            _ => self.vertices(item, budget),
        }
    }

    fn mapped(&self, item: &Entity<'_>, budget: &mut Budget) -> Option<Vec<DVec3>> {
        let Some(map) = item.follow("MappingSource") else { return Some(Vec::new()) };
        let mut unkept = None;
        let kept = self.maps.get(map.id(), || {
            let points = self.given_up.attempt(&map, Sought::Points, budget.renewed(), |budget| {
                gathered(map.follow("MappedRepresentation"), |body| self.items(body, "Items", budget))
            });
            let points = unkept.insert(moved(points?, position(&map, "MappingOrigin")));
            let has_room = self.kept_points.fetch_add(points.len(), Ordering::Relaxed) < MOST_KEPT_POINTS;
            (has_room || points.len() < 1000).then(|| std::mem::take(points))
        });
        Some(moved(kept.map(|points| points.to_vec()).or(unkept)?, operator(item, "MappingTarget")))
    }

    fn swept(&self, item: &Entity<'_>, budget: &mut Budget) -> Option<Vec<DVec3>> {
        let mut outline = |name| gathered(item.follow(name), |area| profile(area, self.angle_unit, budget));
        let start = [outline("SweptArea")?, outline("SweptCurve")?].concat();
        let end = Some(outline("EndSweptArea")?).filter(|end| !end.is_empty()).unwrap_or_else(|| start.clone());
        let points = if let Some((along, depth)) = direction(item, "ExtrudedDirection").zip(item.real("Depth")) {
            [start, moved(end, DAffine3::from_translation(along * depth))].concat()
        } else if let Some(axis) = item.follow("Axis").or_else(|| item.follow("AxisPosition")) {
            let (centre, along) = (point(&axis, "Location").unwrap_or_default(), direction(&axis, "Axis"));
            let angle = item.real("Angle").map_or(TAU, |angle| angle * self.angle_unit) / f64::from(STEPS_IN_A_TURN);
            let turn = |step| DQuat::from_axis_angle(along.unwrap_or(DVec3::Z), angle * f64::from(step));
            let turned = |turn: DQuat| start.iter().map(move |&point| centre + turn * (point - centre));
            budget.spend(start.len() * STEPS_IN_A_TURN as usize)?;
            (0..=STEPS_IN_A_TURN).map(turn).flat_map(turned).collect()
        } else {
            let reach = start.iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
            thickened(&self.items(item, "Directrix", budget)?, reach)
        };
        Some(moved(points, position(item, "Position")))
    }

    /// The vertices of a boundary representation or a surface model. Faces and loops are passed without decoding.
    fn vertices(&self, item: &Entity<'_>, budget: &mut Budget) -> Option<Vec<DVec3>> {
        let ifc = item.ifc;
        let (mut points, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![item.instance]);
        while let Some(instance) = pending.pop() {
            budget.spend(1)?;
            for part in instance.references().filter(|id| seen.insert(*id)).filter_map(|id| ifc.file.get(id)) {
                let class = ifc.class(part);
                if class.name == "IfcCartesianPoint" {
                    points.extend(ifc.decode(part).and_then(|point| vector(point.get("Coordinates"))));
                } else if class.is_a("IfcTopologicalRepresentationItem") {
                    pending.push(part);
                } else if class.is_a("IfcCurve") {
                    // A curve reaches beyond an edge that is only a piece of it.
                    let is_closed = |edge: Entity<'_>| edge.get("EdgeStart") == edge.get("EdgeEnd");
                    let whole = ifc.decode(part).filter(|_| ifc.decode(instance).is_some_and(is_closed));
                    points.append(&mut gathered(whole, |whole| curve(whole, self.angle_unit, budget))?);
                }
            }
        }
        Some(points)
    }
}

fn thickened(points: &[DVec3], radius: f64) -> Vec<DVec3> {
    let around =
        |&point: &DVec3| DVec3::AXES.into_iter().flat_map(move |axis| [point - axis * radius, point + axis * radius]);
    points.iter().flat_map(around).collect()
}

fn block(item: &Entity<'_>, sides: [&str; 3]) -> Vec<DVec3> {
    corners(&Form::Box { size: sides.map(|side| item.real(side).unwrap_or(0.0)) })
}

fn primitive(item: &Entity<'_>) -> Vec<DVec3> {
    match (item.real("Radius").or(item.real("BottomRadius")), item.real("Height")) {
        (Some(radius), None) => thickened(&[DVec3::ZERO], radius),
        (Some(radius), Some(height)) => {
            ellipse([radius; 2], 0.0, TAU).into_iter().flat_map(|point| [point, point.with_z(height)]).collect()
        }
        (None, None) => block(item, ["XLength", "YLength", "ZLength"]),
        (None, Some(_)) => block(item, ["XLength", "YLength", "Height"]),
    }
}
