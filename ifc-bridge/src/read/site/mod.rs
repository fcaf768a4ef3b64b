//! The sites of inserted elements: one for each selected space, whether or not an earlier run has filled it.

mod fixture;
mod spot;

use glam::DVec3;
use step_express::part21::Id;

pub(crate) use self::fixture::Fixtures;
pub(crate) use self::spot::{REVEAL, Spot};
use crate::file::entity::Entity;
use crate::read::model::Model;
use crate::read::statements::Statements;

/// The property set that marks an element as inserted by us.
pub(crate) const INSERTION_SET: &str = "Mortise_Insertion";
/// In that set: the key of its space, the class that the family asked for, and where on its storey we left it.
pub(crate) const SPACE: &str = "Space";
pub(crate) const CLASS: &str = "Class";
pub(crate) const POSITION: [&str; 3] = ["X", "Y", "Z"];

/// In metres. Other programs round a placement by less when they save.
const NUDGE: f64 = 0.001;

#[derive(Debug)]
pub(crate) struct Site {
    /// The class that the family asks for, which the file's version may lack.
    pub(crate) class: &'static str,
    /// `None` if the space is gone.
    pub(crate) space: Option<Id>,
    /// The space's GlobalId, with a number if the file repeats it.
    pub(crate) key: String,
    pub(crate) state: State,
    /// The positions of the families that can fill it.
    pub(crate) families: Vec<usize>,
}

#[derive(Debug)]
pub(crate) enum State {
    Free(Spot),
    /// The architect has moved our element, so it stays where it is.
    Pinned,
    /// With the reason.
    Barred(String),
}

impl Site {
    pub(crate) fn spot(&self) -> Option<&Spot> {
        if let State::Free(spot) = &self.state { Some(spot) } else { None }
    }

    /// What contains the element: the storey, or the space itself if that is on none.
    pub(crate) fn container<'a>(&self, model: &'a Model) -> Option<Entity<'a>> {
        let space = self.space?;
        model.ifc.get(model.relations.storey(&model.ifc, space).unwrap_or(space))
    }
}

/// What an inserted element remembers.
pub(crate) struct Mark {
    pub(crate) class: String,
    pub(crate) key: String,
    position: Option<DVec3>,
}

impl Mark {
    pub(crate) fn read(element: &Statements<'_>) -> Option<Self> {
        let own = |name: &str| element.own(INSERTION_SET).find(|it| it.name == name).map(|it| &it.datum);
        let [x, y, z] = POSITION.map(|name| own(name).and_then(crate::read::statements::metres));
        let position = x.zip(y).zip(z).map(|((x, y), z)| DVec3::new(x, y, z));
        Some(Self { class: own(CLASS)?.to_string(), key: own(SPACE)?.to_string(), position })
    }

    pub(crate) fn is_moved(&self, model: &Model, element: Id) -> bool {
        let frame = |id| model.geometry.world_frame(&model.ifc.get(id)?);
        let container = model.relations.storey(&model.ifc, element).or(model.relations.containers.first(element));
        let now = frame(element).map(|own| (container.and_then(frame).unwrap_or_default().inverse() * own).translation);
        now.zip(self.position).is_none_or(|(now, then)| now.distance(then) > NUDGE)
    }
}
