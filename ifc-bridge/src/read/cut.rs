//! The place of a new opening in a wall. Lengths are in metres.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};
use mortise_model::{Quantity, Unit, did_you_mean};
use rayon::prelude::*;
use step_express::Diagnostic;
use step_express::part21::Id;

use crate::file::entity::Entity;
use crate::file::global_id::global_id;
use crate::geometry::{Bounds, Placed, fitted_axes, seen_from};
use crate::read::classes::object_class;
use crate::read::element::{Cut, Element};
use crate::read::model::Model;
use crate::read::stance::{Side, Stance, room_side};
use crate::read::statements::Statements;

/// The sill of a window for which none is given.
const USUAL_SILL: f64 = 0.9;
/// A storey's floor may lie this far above the foot of what stands on it.
const FLOOR: f64 = 0.3;
/// A wall that is thicker is curved, or goes round a corner.
const THICKEST: f64 = 2.0;

/// A new door or window with its opening. The product decides the size.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NewOpening {
    /// `IfcDoor` or `IfcWindow`.
    pub class: String,
    /// The GlobalId of the wall.
    pub wall: String,
    /// The distance from the start of the wall to the near jamb.
    pub at: Quantity,
    /// The height of the lower edge above the floor. Without one, a door stands on the floor and a window 900 mm above.
    pub sill: Option<Quantity>,
    /// The element's number, such as `D13`.
    pub mark: Option<String>,
}

impl NewOpening {
    /// One at the usual height.
    pub fn new(class: &str, wall: &str, at: Quantity) -> Self {
        Self { class: class.to_owned(), wall: wall.to_owned(), at, sill: None, mark: None }
    }

    /// A length as people write it. A bare number is in millimetres. One such as 0.9 more likely means metres, and is refused.
    pub fn length(text: &str) -> Option<Quantity> {
        let length = Quantity::parse(text)?;
        if length.unit == Unit::NONE && length.number.to_whole().is_none() && length.number.to_f64().abs() < 50.0 {
            return None;
        }
        let length = if length.unit == Unit::NONE { Quantity::new(length.number, Unit::parse("mm")?) } else { length };
        metres(&length).map(|_| length)
    }

    /// A GlobalId for its element, which is the same for the same place.
    pub fn global_id(&self) -> String {
        self.global_id_with("")
    }

    /// Likewise, for the same place and the same `detail`.
    #[doc(hidden)]
    pub fn global_id_with(&self, detail: &str) -> String {
        let lengths = [Some(&self.at), self.sill.as_ref()].map(|length| length.and_then(metres));
        global_id(&format!("{} in {} at {lengths:?}{detail}", self.class, self.wall))
    }
}

fn metres(length: &Quantity) -> Option<f64> {
    Some(length.base()?.to_f64()).filter(|_| length.unit.dimension() == mortise_model::Dimension::LENGTH)
}

/// The class and the wall.
pub(crate) fn check<'a>(model: &'a Model, asked: &NewOpening) -> Result<(&'static str, Entity<'a>), Diagnostic> {
    let class = object_class(&asked.class)?;
    if !["IfcDoor", "IfcWindow"].contains(&class) {
        return Err(Diagnostic::new(format!("an {class} fills no opening")).with_hint("insert a door or a window"));
    }
    if let Some(wrong) = [Some(&asked.at), asked.sill.as_ref()].into_iter().flatten().find(|it| metres(it).is_none()) {
        return Err(Diagnostic::new(format!("{wrong} is no length")).with_hint("write one such as 2500mm or 2.5m"));
    }
    let walls = model.ifc.instances("IfcWall");
    let is_named =
        |wall: &step_express::part21::Instance<'_>| wall.source().windows(22).any(|it| it == asked.wall.as_bytes());
    let mut named = walls.iter().copied().filter(is_named).filter_map(|wall| model.ifc.decode(wall));
    named.find(|wall| wall.text("GlobalId") == Some(&asked.wall)).map(|wall| (class, wall)).ok_or_else(|| {
        let all: Vec<_> = model.ifc.all("IfcWall").collect();
        let hint = did_you_mean(&asked.wall, all.iter().filter_map(|wall| wall.text("GlobalId")));
        let fault = Diagnostic::new(format!("the model has no wall with the GlobalId {}", asked.wall));
        hint.into_iter().fold(fault.in_file(model.ifc.file.name()), Diagnostic::with_hint)
    })
}

/// The element that fills the opening. Its coordinates begin at the foot of the near jamb, in the middle of the wall.
pub(crate) fn element(model: &Model, global_id: &str, asked: &NewOpening) -> Element {
    let class = if asked.class.eq_ignore_ascii_case("IfcWindow") { "IfcWindow" } else { "IfcDoor" };
    let mut element = Element::unwritten(global_id.to_owned(), class);
    let checked = check(model, asked).map_err(|fault| fault.message().to_owned());
    let is_taken =
        || model.ifc.rooted().any(|it| it.source().split(|byte| *byte == b'\'').nth(1) == Some(global_id.as_bytes()));
    let checked = if is_taken() { Err("another object of the model has this GlobalId".into()) } else { checked };
    element.mark.clone_from(&asked.mark);
    let cut = checked.and_then(|(_, wall)| place(model, &wall, asked, &mut element));
    element.new_opening = Some(Arc::new(cut));
    element
}

fn place(model: &Model, wall: &Entity<'_>, asked: &NewOpening, element: &mut Element) -> Result<Cut, String> {
    let points = model.points_with_parts(wall, Placed::WORLD);
    let start = start_of(model, wall, &points).ok_or("its wall has no body or no usable placement")?;
    let bounds = Bounds::around(seen_from(start, &points)).ok_or("its wall has no body")?;
    if bounds.size().y > THICKEST || is_curved(&seen_from(start, &points), bounds) {
        return Err("its wall is not straight".into());
    }
    let own = model.relations.storey(&model.ifc, wall.id()).or(model.relations.containers.first(wall.id()));
    let own = own.ok_or("its wall is on no storey")?;
    let floor =
        level(model, own).filter(|floor| (bounds.min.z..bounds.min.z + 1.5).contains(floor)).unwrap_or(bounds.min.z);
    let at = metres(&asked.at).unwrap_or(0.0);
    let sill = asked.sill.as_ref().and_then(metres).unwrap_or(if element.is_door() { 0.0 } else { USUAL_SILL });
    if asked.sill.is_none() && !element.is_door() {
        element.notes.push("no sill was given, so it stands 900 mm above the floor".into());
    }
    let world = start * DAffine3::from_translation(DVec3::new(at, bounds.centre().y, floor + sill));
    let probe = world * DAffine3::from_translation(DVec3::new(0.3, 0.0, 0.3));
    let is_forwards = (!element.is_door()).then(|| room_side(model, wall.id(), Some(wall.id()), probe)).flatten();
    let container = storey_at(model, own, floor + sill);
    element.name = Some(format!("{} in {}", &element.class[3..], model.title(wall.id())).chars().take(255).collect());
    element.storey = model.ifc.get(container).and_then(|storey| storey.text("Name").map(str::to_owned));
    element.world = Some(world);
    element.stance =
        Stance { side: if is_forwards.is_some() { Side::Found } else { Side::Assumed }, ..Stance::default() };
    let is_external = Statements::new(model, wall.clone()).property("Pset_WallCommon", "IsExternal");
    Ok(Cut {
        wall: wall.id(),
        is_external,
        container,
        thickness: bounds.size().y,
        at,
        is_turned: is_forwards == Some(false),
        junctions: junctions(model, wall.id(), [own, container], world, bounds.size().y),
    })
}

/// Where walls of these storeys end on a face of a wall, whose middle is y = 0 of `frame`.
fn junctions(model: &Model, wall: Id, storeys: [Id; 2], frame: DAffine3, thickness: f64) -> Vec<Bounds> {
    const GAP: f64 = 0.02;
    /// A wall that touches a face for longer is a lining.
    const WIDEST: f64 = 1.0;
    let is_near = |id: Id| id != wall && model.relations.storey(&model.ifc, id).is_some_and(|it| storeys.contains(&it));
    let others = model.ifc.instances("IfcWall").into_par_iter().filter(|other| is_near(other.id()));
    let each = others.filter_map(|other| {
        let points = seen_from(frame, &model.points_with_parts(&model.ifc.decode(other)?, Placed::WORLD));
        let (touching, away): (Vec<_>, Vec<_>) = points.into_iter().partition(|it| it.y.abs() <= thickness / 2.0 + GAP);
        let end = Bounds::around(touching)?;
        (!away.is_empty() && (GAP..WIDEST).contains(&end.size().x)).then_some(end)
    });
    each.collect()
}

/// An upright frame at the start of the wall's axis, or else of its body, with x along the wall and z from the world's zero.
fn start_of(model: &Model, wall: &Entity<'_>, points: &[DVec3]) -> Option<DAffine3> {
    let upright = |along: DVec3, origin: DVec3| {
        let along = along.with_z(0.0).try_normalize()?;
        Some(DAffine3::from_mat3_translation(
            DMat3::from_cols(along, DVec3::Z.cross(along), DVec3::Z),
            origin.with_z(0.0),
        ))
    };
    let shape = wall.follow("Representation");
    let axis = shape
        .iter()
        .flat_map(|it| it.follow_all("Representations"))
        .find(|it| it.says("RepresentationIdentifier", &["Axis"]));
    let axis = axis.and_then(|axis| axis.follow_all("Items").next());
    if let [first, .., last] =
        axis.map(|axis| model.geometry.item_points(wall, &axis, Placed::WORLD)).unwrap_or_default()[..]
    {
        return upright(last - first, first);
    }
    let placement = model.geometry.world_frame(wall)?;
    let axes = placement.matrix3 * fitted_axes(&seen_from(placement, points));
    let size = Bounds::along(axes, points)?.size();
    let level_length = |axis: &usize| size[*axis] * axes.col(*axis).truncate().length();
    let along = axes.col((0..3).rev().max_by(|a, b| level_length(a).total_cmp(&level_length(b)))?);
    upright(along, points.iter().copied().min_by(|a, b| a.dot(along).total_cmp(&b.dot(along)))?)
}

/// A straight wall is as thick at its ends as the box around it is deep, even where it is mitred.
fn is_curved(points: &[DVec3], bounds: Bounds) -> bool {
    let reach = (1.5 * bounds.size().y).min(bounds.size().x / 3.0).max(0.3);
    [bounds.min.x, bounds.max.x].into_iter().all(|end| {
        let near = Bounds::around(points.iter().copied().filter(|point| (point.x - end).abs() <= reach));
        near.is_none_or(|near| near.size().y < bounds.size().y - 0.1)
    })
}

fn level(model: &Model, storey: Id) -> Option<f64> {
    Some(model.geometry.world_frame(&model.ifc.get(storey)?)?.translation.z)
}

/// A wall may rise through several storeys.
fn storey_at(model: &Model, own: Id, height: f64) -> Id {
    let Some(lowest) = level(model, own) else { return own };
    let storeys = model.ifc.instances("IfcBuildingStorey").into_iter().map(|storey| storey.id());
    let siblings = storeys.filter(|storey| model.building_of(*storey) == model.building_of(own));
    // Some models have a storey for each ceiling and parapet.
    let above = siblings.filter_map(|storey| {
        Some((storey, level(model, storey).filter(|it| (lowest + 2.0..height + FLOOR).contains(it))?))
    });
    above.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(own, |(storey, _)| storey)
}
