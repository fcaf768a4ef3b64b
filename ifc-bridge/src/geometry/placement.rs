//! Points, directions and placements, in the file's length unit.

use glam::{DAffine3, DMat3, DVec3};
use step_express::part21::{Id, Value};

use crate::file::entity::Entity;
use crate::file::memo::Memo;

const LONGEST_CHAIN: usize = 64;

/// A list of two or three numbers.
pub(super) fn vector(list: &Value<'_>) -> Option<DVec3> {
    let coordinate = |at: usize| list.items().get(at).and_then(Value::as_real);
    Some(DVec3::new(coordinate(0)?, coordinate(1)?, coordinate(2).unwrap_or(0.0)))
}

pub(super) fn point(of: &Entity<'_>, attribute: &str) -> Option<DVec3> {
    vector(of.follow(attribute)?.get("Coordinates"))
}

pub(super) fn direction(of: &Entity<'_>, attribute: &str) -> Option<DVec3> {
    vector(of.follow(attribute)?.get("DirectionRatios"))?.try_normalize()
}

/// The schema's `IfcBuildAxes`.
fn axes(z: Option<DVec3>, x: Option<DVec3>) -> DMat3 {
    let z = z.unwrap_or(DVec3::Z);
    let across = |x: DVec3| Some(x.reject_from_normalized(z)).filter(|x| x.length() > 1e-9).map(DVec3::normalize);
    let x = x.and_then(across).or_else(|| across(DVec3::X)).unwrap_or(DVec3::Y);
    DMat3::from_cols(x, z.cross(x), z)
}

/// The axis placement in an attribute. Where there is none, nothing moves.
pub(super) fn position(of: &Entity<'_>, attribute: &str) -> DAffine3 {
    of.follow(attribute).map_or(DAffine3::IDENTITY, |placement| {
        let axes = axes(direction(&placement, "Axis"), direction(&placement, "RefDirection"));
        DAffine3::from_mat3_translation(axes, point(&placement, "Location").unwrap_or_default())
    })
}

/// The Cartesian transformation operator in an attribute, which may scale and mirror.
pub(crate) fn operator(of: &Entity<'_>, attribute: &str) -> DAffine3 {
    of.follow(attribute).map_or(DAffine3::IDENTITY, |operator| {
        let axes = axes(direction(&operator, "Axis3"), direction(&operator, "Axis1"));
        let mirror = direction(&operator, "Axis2").map_or(1.0, |y| y.dot(axes.y_axis).signum());
        let scale = operator.real("Scale").unwrap_or(1.0);
        let [y, z] = ["Scale2", "Scale3"].map(|name| operator.real(name).unwrap_or(scale));
        let matrix = axes * DMat3::from_diagonal(DVec3::new(scale, y * mirror, z));
        DAffine3::from_mat3_translation(matrix, point(&operator, "LocalOrigin").unwrap_or_default())
    })
}

/// Where a product stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    /// The placement on a grid or an alignment from which `transform` counts; `None` for the world.
    root: Option<Id>,
    transform: DAffine3,
}

impl Placed {
    pub(crate) const WORLD: Self = Self { root: None, transform: DAffine3::IDENTITY };

    /// `None` if it has no placement, or one that is relative to itself. `known` holds the outer placements.
    pub(super) fn of(product: &Entity<'_>, known: &Memo<Self>) -> Option<Self> {
        let placement = product.follow("ObjectPlacement").filter(|placement| placement.is_a("IfcObjectPlacement"))?;
        Self::resolve(&placement, known, LONGEST_CHAIN)
    }

    fn resolve(placement: &Entity<'_>, known: &Memo<Self>, links: usize) -> Option<Self> {
        if !placement.is_a("IfcLocalPlacement") {
            return Some(Self { root: Some(placement.id()), transform: DAffine3::IDENTITY });
        }
        let outer = match placement.ids("PlacementRelTo").find(|&id| placement.ifc.file.get(id).is_some()) {
            Some(id) => *known.get(id, || Self::resolve(&placement.ifc.get(id)?, known, links.checked_sub(1)?))?,
            None => Self::WORLD,
        };
        Some(Self { transform: outer.transform * position(placement, "RelativePlacement"), ..outer })
    }

    /// From the coordinates of `other` to its own.
    pub(super) fn view_of(self, other: Self) -> Option<DAffine3> {
        (self.root == other.root).then(|| self.transform.inverse() * other.transform)
    }
}
