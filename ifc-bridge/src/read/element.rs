//! One occurrence in a building.

use std::sync::Arc;

use glam::DAffine3;
use mortise_model::{Datum, Performance, Source};
use rayon::prelude::*;
use step_express::part21::{Id, Instance};

use crate::file::entity::Entity;
use crate::read::model::Model;
use crate::read::ports::Ports;
use crate::read::site::Site;
use crate::read::size_and_frame::{Clouds, Seat, millimetres};
use crate::read::stance::Stance;
use crate::read::statements::Statements;

/// An occurrence, such as one door. It belongs to the [`Building`](crate::Building) that listed it, and its fields
/// are for reading: to change one changes nothing in the building.
#[derive(Clone, Debug)]
pub struct Element {
    /// Its GlobalId, which real files sometimes repeat.
    pub global_id: String,
    /// Its class, such as `IfcDoor`.
    pub class: &'static str,
    /// Its name.
    pub name: Option<String>,
    /// Its tag, which may be its number in schedules.
    pub tag: Option<String>,
    /// Its number, such as `D01`. That is its property `Mark`, unless a project finds it elsewhere.
    pub mark: Option<String>,
    /// The name of its storey.
    pub storey: Option<String>,
    /// Its width in millimetres. That of a configured element is still the one that the architect asked for.
    pub width_mm: Option<f64>,
    /// Its height in millimetres, likewise.
    pub height_mm: Option<f64>,
    /// What the architect should know about how it was read.
    pub notes: Vec<String>,
    /// The properties that are named like a performance, in whichever set.
    pub(crate) performances: Vec<(Source, Datum)>,
    /// Likewise those of the elements that lie within it.
    pub(crate) nested_performances: Vec<(Source, Datum)>,
    /// What the door or window within which it lies is called.
    pub(crate) within: Option<String>,
    pub(crate) id: Id,
    /// From its coordinates to the world's.
    pub(crate) world: Option<DAffine3>,
    pub(crate) seat: Seat,
    pub(crate) stance: Stance,
    pub(crate) ports: Ports,
    /// If it is to fill a new opening: where, or why that cannot be.
    pub(crate) new_opening: Option<Arc<Result<Cut, String>>>,
    /// If it is inserted.
    pub(crate) site: Option<Arc<Site>>,
}

/// Where a new opening goes.
#[derive(Debug)]
pub(crate) struct Cut {
    pub(crate) wall: Id,
    /// The storey, or what else holds the wall.
    pub(crate) container: Id,
    pub(crate) thickness: f64,
    /// What the wall states, which holds for the new element too.
    pub(crate) is_external: Option<Datum>,
    /// From the start of the wall.
    pub(crate) at: f64,
    /// Whether a window's room lies to the right of the wall's direction.
    pub(crate) is_turned: bool,
    /// The ends of the other walls that stand against it, in the element's coordinates.
    pub(crate) junctions: Vec<crate::geometry::Bounds>,
}

impl Element {
    /// The number of an element that is not in the file yet.
    pub(crate) const UNWRITTEN: Id = Id(u64::MAX);

    /// Each instance once, in the order of their numbers.
    pub(crate) fn read_all(model: &Model, mut instances: Vec<Instance<'_>>) -> Vec<Self> {
        instances.sort_by_key(|instance| instance.position());
        instances.dedup_by_key(|instance| instance.position());
        instances.into_par_iter().filter_map(|it| Some(Self::read(model, model.ifc.decode(it)?))).collect()
    }

    /// For one of [`Building::sites`](crate::Building::sites), the positions of the families that can supply it.
    pub fn inserted_by(&self) -> Option<&[usize]> {
        self.site.as_ref().map(|site| &site.families[..])
    }

    /// Whether it is to fill a [new opening](crate::NewOpening).
    pub fn has_new_opening(&self) -> bool {
        self.new_opening.is_some()
    }

    /// Whether it is yet to be inserted, and so has no instance in the file.
    pub fn is_new(&self) -> bool {
        self.id == Self::UNWRITTEN
    }

    pub(crate) fn read(model: &Model, entity: Entity<'_>) -> Self {
        let storey = model.relations.storey(&model.ifc, entity.id()).and_then(|storey| model.ifc.get(storey));
        let (statements, mut notes) = (Statements::new(model, entity), Vec::new());
        let clouds = Clouds::of(model, &statements.entity);
        let mut seat = Seat::find(model, &statements, &clouds, &mut notes);
        let stance = Stance::find(model, &statements, &mut seat, &clouds, &mut notes);
        let [width_mm, height_mm] = seat.size.map(|size| size.map(millimetres));
        let entity = &statements.entity;
        let mut performances = statements.named(|name| name == b"Mark" || Performance::named_in(name).is_some());
        let is_mark =
            |(source, _): &mut (Source, Datum)| matches!(source, Source::Property { name, .. } if name == "Mark");
        let marks: Vec<_> = performances.extract_if(.., is_mark).collect();
        Self {
            global_id: entity.text("GlobalId").unwrap_or_default().to_owned(),
            class: entity.class.name,
            name: entity.text("Name").map(str::to_owned),
            tag: entity.text("Tag").map(str::to_owned),
            mark: marks.first().map(|(_, mark)| mark.to_string()),
            performances,
            storey: storey.and_then(|storey| storey.text("Name").map(str::to_owned)),
            width_mm,
            height_mm,
            notes,
            id: entity.id(),
            world: model.geometry.world_frame(entity),
            seat,
            stance,
            ports: Ports::of(model, entity, &clouds.body),
            ..Self::unwritten(String::new(), "")
        }
    }

    /// One that is not in the file, and of which nothing else is known.
    pub(crate) fn unwritten(global_id: String, class: &'static str) -> Self {
        Self {
            global_id,
            class,
            name: None,
            tag: None,
            mark: None,
            storey: None,
            width_mm: None,
            height_mm: None,
            notes: Vec::new(),
            performances: Vec::new(),
            nested_performances: Vec::new(),
            within: None,
            id: Self::UNWRITTEN,
            world: None,
            seat: Seat::vacant(false),
            stance: Stance::default(),
            ports: Ports::default(),
            new_opening: None,
            site: None,
        }
    }

    pub(crate) fn is_door(&self) -> bool {
        self.class.starts_with("IfcDoor")
    }

    /// Whether it is a door or a window.
    pub(crate) fn is_filling(&self) -> bool {
        self.is_door() || self.class.starts_with("IfcWindow")
    }

    pub(crate) fn cut(&self) -> Option<&Cut> {
        self.new_opening.as_deref()?.as_ref().ok()
    }

    /// From the frame of a product of its size to the world's.
    pub(crate) fn frame_in_world(&self) -> Option<DAffine3> {
        Some(self.world? * self.seat.frame?)
    }

    /// What a message calls it.
    pub(crate) fn label(&self) -> String {
        self.mark
            .as_ref()
            .or(self.name.as_ref())
            .map_or(self.global_id.clone(), |name| format!("{name} ({})", self.global_id))
    }

    /// The number of its instance: the 12 of `#12`. Unlike the GlobalId it is unique in the file. `None` if the
    /// element [is new](Self::is_new).
    pub fn instance(&self) -> Option<u64> {
        (!self.is_new()).then_some(self.id.0)
    }
}
