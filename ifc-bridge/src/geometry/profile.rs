//! Points on curves and on the outlines of profiles.

use std::f64::consts::TAU;

use glam::{DAffine3, DQuat, DVec3};
use step_express::part21::Value;

use super::budget::Budget;
use super::placement::{direction, operator, point, position, vector};
use crate::file::entity::Entity;

/// A multiple of four, so that a circle reaches its full size along its axes.
pub(super) const STEPS_IN_A_TURN: u32 = 32;
pub(super) fn moved(mut points: Vec<DVec3>, by: DAffine3) -> Vec<DVec3> {
    points.iter_mut().for_each(|point| *point = by.transform_point3(*point));
    points
}

/// The points of all `parts`, or `None` if the budget ran out on one.
pub(super) fn gathered<'a>(
    parts: impl IntoIterator<Item = Entity<'a>>,
    mut points_of: impl FnMut(&Entity<'a>) -> Option<Vec<DVec3>>,
) -> Option<Vec<DVec3>> {
    let mut points = Vec::new();
    for part in parts {
        points.append(&mut points_of(&part)?);
    }
    Some(points)
}

pub(super) fn ellipse(radii: [f64; 2], from: f64, sweep: f64) -> Vec<DVec3> {
    let angles = (0..=STEPS_IN_A_TURN).map(|step| from + sweep * f64::from(step) / f64::from(STEPS_IN_A_TURN));
    angles.map(|angle| DVec3::new(radii[0] * angle.cos(), radii[1] * angle.sin(), 0.0)).collect()
}

fn radii(conic: &Entity<'_>) -> [f64; 2] {
    ["SemiAxis1", "SemiAxis2"].map(|axis| conic.real(axis).or(conic.real("Radius")).unwrap_or(0.0))
}

pub(super) fn point_list(list: Option<Entity<'_>>) -> Vec<DVec3> {
    list.map_or_else(Vec::new, |list| list.get("CoordList").items().iter().filter_map(vector).collect())
}

/// The points at a list of indices, which count from 1.
pub(super) fn picked(points: &[DVec3], indices: &Value<'_>) -> Vec<DVec3> {
    let point = |index: &Value<'_>| points.get(usize::try_from(index.as_integer()?).ok()?.checked_sub(1)?).copied();
    indices.items().iter().filter_map(point).collect()
}

fn indexed(curve: &Entity<'_>) -> Vec<DVec3> {
    let points = point_list(curve.follow("Points"));
    let Some(segments) = curve.get("Segments").as_list() else { return points };
    let each = segments.iter().flat_map(|segment| {
        let own = picked(&points, segment.untyped());
        match (segment, &own[..]) {
            (Value::Typed(kind, _), &[a, b, c]) if kind.eq_ignore_ascii_case("IfcArcIndex") => {
                arc(a, b, c).unwrap_or(own)
            }
            _ => own,
        }
    });
    each.collect()
}

/// The centre of the circle through three points. `None` if they are in line.
pub(crate) fn centre_of_arc(from: DVec3, through: DVec3, to: DVec3) -> Option<DVec3> {
    let (a, b) = (through - from, to - from);
    let normal = a.cross(b);
    let offset = (b * a.length_squared() - a * b.length_squared()).cross(normal) / (2.0 * normal.length_squared());
    Some(from + offset).filter(|centre| centre.is_finite())
}

pub(crate) fn arc(from: DVec3, through: DVec3, to: DVec3) -> Option<Vec<DVec3>> {
    const STEPS: u32 = STEPS_IN_A_TURN / 2;
    let (centre, normal) = (centre_of_arc(from, through, to)?, (through - from).cross(to - from).try_normalize()?);
    let (start, end) = (from - centre, to - centre);
    let sweep = start.cross(end).dot(normal).atan2(start.dot(end)).rem_euclid(TAU);
    let at = |step| centre + DQuat::from_axis_angle(normal, sweep * f64::from(step) / f64::from(STEPS)) * start;
    Some((0..=STEPS).map(at).collect())
}

/// `angle_unit` is in radians.
pub(super) fn curve(of: &Entity<'_>, angle_unit: f64, budget: &mut Budget) -> Option<Vec<DVec3>> {
    let points = |attribute| of.follow_all(attribute).filter_map(|point| vector(point.get("Coordinates"))).collect();
    budget.nested(|budget| match of.class.name {
        "IfcPolyline" => Some(points("Points")),
        "IfcIndexedPolyCurve" => Some(indexed(of)),
        "IfcCircle" | "IfcEllipse" => Some(moved(ellipse(radii(of), 0.0, TAU), position(of, "Position"))),
        _ if of.is_a("IfcBSplineCurve") => Some(points("ControlPointsList")),
        _ => trimmed(of, angle_unit).or_else(|| {
            let parts =
                ["Segments", "ParentCurve", "BasisCurve", "Curve3D"].iter().flat_map(|name| of.follow_all(name));
            gathered(parts, |part| curve(part, angle_unit, budget))
        }),
    })
}

/// A piece of a line or a conic.
fn trimmed(of: &Entity<'_>, angle_unit: f64) -> Option<Vec<DVec3>> {
    let basis = of.follow("BasisCurve")?;
    let parameter = |trim| of.get(trim).items().iter().find_map(|value| value.as_real());
    let end = |trim| vector(of.follow_all(trim).next()?.get("Coordinates"));
    if basis.is_a("IfcLine") {
        let (start, along) = (point(&basis, "Pnt")?, basis.follow("Dir")?);
        let step = direction(&along, "Orientation")? * along.real("Magnitude")?;
        let end = |trim| end(trim).or_else(|| Some(start + step * parameter(trim)?));
        return Some(vec![end("Trim1")?, end("Trim2")?]);
    }
    let (frame, radii) = (position(&basis, "Position"), basis.is_a("IfcConic").then(|| radii(&basis))?);
    let angle = |trim| match end(trim).map(|end| frame.inverse().transform_point3(end)) {
        Some(end) => Some((end.y / radii[1]).atan2(end.x / radii[0])),
        None => Some(parameter(trim)? * angle_unit),
    };
    let (first, second) = (angle("Trim1")?, angle("Trim2")?);
    let (from, to) = if of.get("SenseAgreement").as_bool() == Some(false) { (second, first) } else { (first, second) };
    let sweep = Some((to - from).rem_euclid(TAU)).filter(|sweep| *sweep > 1e-9).unwrap_or(TAU);
    Some(moved(ellipse(radii, from, sweep), frame))
}

pub(super) fn profile(of: &Entity<'_>, angle_unit: f64, budget: &mut Budget) -> Option<Vec<DVec3>> {
    budget.nested(|budget| {
        if of.is_a("IfcParameterizedProfileDef") {
            return Some(moved(parameterized(of), position(of, "Position")));
        }
        let curves = ["OuterCurve", "Curve"].iter().filter_map(|name| of.follow(name));
        let mut points = gathered(curves, |outline| curve(outline, angle_unit, budget))?;
        let parts = ["Profiles", "ParentProfile"].iter().flat_map(|name| of.follow_all(name));
        points.append(&mut gathered(parts, |part| profile(part, angle_unit, budget))?);
        let mirror = if of.is_a("IfcMirroredProfileDef") { -1.0 } else { 1.0 };
        Some(moved(points, operator(of, "Operator") * DAffine3::from_scale(DVec3::new(mirror, 1.0, 1.0))))
    })
}

/// Every parameterized profile is centred on its bounding box.
fn parameterized(of: &Entity<'_>) -> Vec<DVec3> {
    if radii(of)[0] > 0.0 {
        return ellipse(radii(of), 0.0, TAU);
    }
    let largest = |names: &[&str]| names.iter().filter_map(|name| of.real(name)).reduce(f64::max);
    let depth = largest(&["YDim", "OverallDepth", "Depth", "OverallHeight"]).unwrap_or(0.0);
    let widths = ["XDim", "BottomXDim", "OverallWidth", "Width", "FlangeWidth", "BottomFlangeWidth", "TopFlangeWidth"];
    let (x, y) = (largest(&widths).unwrap_or(depth) / 2.0, depth / 2.0);
    [(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| DVec3::new(x, y, 0.0)).into()
}
