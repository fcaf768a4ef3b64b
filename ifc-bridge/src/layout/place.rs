//! One element: its rooms, its opening, and how a plan shows it.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};
use mortise_model::{Datum, Performance, Source, Stroke};
use step_express::part21::Id;

use super::Line;
use crate::fit::opening::{new_hole, resize};
use crate::fit::size::own_size;
use crate::fit::{Fitting, frame};
use crate::geometry::{Bounds, arc, bounds_of_solids, seen_from, turned_round};
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::size_and_frame::{millimetres, wall_faces};
use crate::read::sources::Sources;
use crate::read::stance::Side;
use crate::write::Position;

/// Where a room is looked for, from the product's plane.
const DISTANCES: [f64; 6] = [0.1, 0.2, 0.35, 0.5, 0.7, 1.0];

/// Where an element is.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Place {
    /// The position of its storey's plan.
    pub plan: Option<usize>,
    /// The room from which a door opens.
    pub from_room: Option<String>,
    /// The room into which a door opens, which a window faces, or in which an appliance stands.
    pub to_room: Option<String>,
    /// The width and height of its opening as that is written, unless it has none of its own.
    pub opening_mm: [Option<f64>; 2],
    /// `None` without a usable placement.
    pub view: Option<View>,
    /// What it takes up in plan. For a door or a window, that is the gap in its wall.
    pub footprint: Line,
    /// The product's plan symbol, or else the swing that the model shows.
    pub symbol: Vec<Line>,
    pub(super) storey: Option<Id>,
    pub(super) is_door: bool,
    /// The height of its lower edge.
    pub(super) foot: Option<f64>,
}

/// How to look at an element.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct View {
    /// Its middle.
    pub centre: [f64; 3],
    /// The direction of its +y.
    pub front: [f64; 3],
    /// The direction of its +z.
    pub up: [f64; 3],
    /// Its longer side.
    pub extent: f64,
}

impl Place {
    pub(super) fn new(model: &Model, element: &Element, fitting: Option<&Fitting<'_>>) -> Self {
        let space = element.site.as_ref().and_then(|site| site.space);
        let anchor = space.or(element.cut().map(|cut| cut.wall)).unwrap_or(element.id);
        let storey = element.cut().map(|cut| cut.container).or_else(|| model.relations.storey(&model.ifc, anchor));
        let resized = fitting.and_then(|it| resize(model, it).ok().flatten());
        let hole = resized.as_ref().map(|it| it.new).or_else(|| new_hole(fitting?));
        let as_it_is = element.seat.opening.map(|side| side.filter(|_| element.seat.has_own_opening));
        let opening = hole.map_or(as_it_is, |hole| [hole.size().x, hole.size().z].map(Some));
        let mut place = Self {
            storey,
            is_door: element.is_door(),
            opening_mm: opening.map(|it| it.map(millimetres)),
            ..Self::default()
        };

        let own = fitting.map_or([None; 2], |it| own_size(it.variant));
        let [width, height] = [0, 1].map(|side| own[side].or(element.seat.size[side]).unwrap_or(0.5));
        let of_product = fitting.and_then(|fitting| match Position::new(model, element, fitting.variant) {
            Some(position) => Some(position.world),
            None => Some(
                element.world?
                    * frame::in_new_opening(fitting).unwrap_or_else(|| frame::frame(model, fitting, resized.as_ref())),
            ),
        });
        let is_reversed = element.stance.side == Side::Reversed;
        let as_drawn = || element.frame_in_world().map(|it| if is_reversed { turned_round(it, width) } else { it });
        let world = of_product.or_else(as_drawn);
        let probe = world
            .map(|world| world * DAffine3::from_translation(DVec3::new(width / 2.0, 0.0, (height / 2.0).min(1.0))));
        let rooms = match probe.filter(|_| element.is_filling()) {
            Some(probe) => rooms(model, element, anchor, probe),
            None => [None, space.or_else(|| model.spaces_at(element).first().copied())],
        };
        [place.from_room, place.to_room] = rooms.map(|room| room.map(|room| model.title(room)));
        if element.is_filling() && rooms.iter().flatten().count() == 1 && is_external(model, element) {
            [&mut place.from_room, &mut place.to_room]
                .into_iter()
                .for_each(|it| _ = it.get_or_insert("Outside".into()));
        }

        let Some(world) = world else { return place };
        let in_plan =
            |line: Vec<DVec3>| line.into_iter().map(|it| world.transform_point3(it).xy().to_array()).collect();
        let body = fitting.filter(|_| !element.is_filling()).and_then(|it| bounds_of_solids(it.variant.solids()));
        let [near, far] = faces(model, element, world);
        let Bounds { min, max } = body.unwrap_or(Bounds { min: DVec3::Y * near, max: DVec3::new(width, far, height) });
        let is_upright = world.matrix3.z_axis.z > 0.9;
        let corners = if is_upright {
            [min, min.with_x(max.x), max, max.with_x(min.x)]
        } else {
            [min, min.with_x(max.x), max.with_y(min.y), min.with_z(max.z)]
        };
        place.footprint = in_plan(corners.into());
        let strokes = fitting.map(|it| it.variant.symbol().to_vec()).filter(|it| !it.is_empty());
        let strokes = strokes.or_else(|| swing(element, width)).filter(|_| is_upright).unwrap_or_default();
        place.symbol = strokes.iter().map(points).map(in_plan).collect();
        place.foot = Some(world.translation.z);
        place.view = Some(View {
            centre: world.transform_point3((min + max) / 2.0).to_array(),
            front: world.matrix3.y_axis.to_array(),
            up: world.matrix3.z_axis.to_array(),
            extent: (max - min).max_element(),
        });
        place
    }
}

/// Behind and before it. A space without a usable body is known only by its boundary, and takes a side that is free.
fn rooms(model: &Model, element: &Element, anchor: Id, probe: DAffine3) -> [Option<Id>; 2] {
    let mut rooms = model.spaces_along(anchor, probe, &DISTANCES);
    for space in model.spaces_bounded_by(element.id) {
        let room = model.room(space);
        let is_ahead = Option::as_ref(&room).map(|room| probe.inverse().transform_point3(room.bounds.centre()).y > 0.0);
        let side = usize::from(is_ahead.unwrap_or(rooms[1].is_none()));
        if !rooms.contains(&Some(space)) {
            rooms[side].get_or_insert(space);
        }
    }
    // A skylight may stand within the space of its roof.
    if rooms[0] == rooms[1] { [None, rooms[1]] } else { rooms }
}

fn is_external(model: &Model, element: &Element) -> bool {
    let source = Source::Property { set: Performance::set_of(element.class), name: "IsExternal".into() };
    Sources::new(model, element).values(&source) == [Datum::Bool(true)]
}

/// The numbers of the rooms that an element adjoins, the smallest room first.
pub(crate) fn room_numbers(model: &Model, element: &Element) -> Vec<String> {
    let mut spaces = model.spaces_at(element);
    spaces.retain(|space| !model.is_outdoors(*space));
    let area = |space: &Id| Option::as_ref(&model.room(*space)).map_or(f64::MAX, |room| room.area);
    spaces.sort_by(|a, b| area(a).total_cmp(&area(b)));
    let number = |space| Some(model.ifc.get(space)?.text("Name")?.trim().to_owned());
    spaces.into_iter().filter_map(number).filter(|number| !number.is_empty()).collect()
}

/// Where the faces of its wall lie along y of `world`.
fn faces(model: &Model, element: &Element, world: DAffine3) -> [f64; 2] {
    let of_wall = || {
        let own = element.world?.inverse() * world;
        let faces = wall_faces(model, &model.ifc.get(element.id)?, own.matrix3)?.map(|y| own.matrix3.y_axis * y);
        Bounds::around(seen_from(own, &faces)).filter(|it| it.size().y < 1.5).map(|it| [it.min.y, it.max.y])
    };
    let half = element.cut().map_or(0.1, |cut| cut.thickness) / 2.0;
    of_wall().unwrap_or([-half, half])
}

/// That of a single hinged door whose hand and side are known.
fn swing(element: &Element, width: f64) -> Option<Vec<Stroke>> {
    let stance = &element.stance;
    let swings = element.is_door() && stance.side != Side::Assumed && stance.leaves == Some(1) && !stance.slides;
    let (hinge, latch) =
        if *stance.hand.as_ref().filter(|_| swings)? == Datum::text("left") { (0.0, width) } else { (width, 0.0) };
    let half = std::f64::consts::FRAC_1_SQRT_2;
    let (tip, through) = ([hinge, width], [hinge + (latch - hinge) * half, width * half]);
    Some(vec![Stroke::Line { points: vec![[hinge, 0.0], tip] }, Stroke::Arc { from: [latch, 0.0], through, to: tip }])
}

/// A plan symbol in the product's frame, with its arcs as short straight pieces.
pub fn symbol_lines(strokes: &[Stroke]) -> Vec<Line> {
    strokes.iter().map(|stroke| points(stroke).iter().map(|point| [point.x, point.y]).collect()).collect()
}

fn points(stroke: &Stroke) -> Vec<DVec3> {
    let point = |point: &[f64; 2]| DVec2::from(*point).extend(0.0);
    match stroke {
        Stroke::Line { points } => points.iter().map(point).collect(),
        Stroke::Arc { from, through, to } => arc(point(from), point(through), point(to)).unwrap_or_default(),
        _ => Vec::new(),
    }
}
