//! The activities that make a product, and the resources that they need.

use crate::value::named::named;
use crate::{ActivityId, Expr, Number, Objective, Place, Quantity, ResourceId};

/// The most steps of time that a plan may take.
pub(crate) const MAX_STEPS: u32 = 1_000_000;

/// How a product is made. A variant is valid only if some plan for it satisfies the rules on time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Process {
    /// Activities start at whole multiples of this, and durations are rounded up to them.
    pub step: Quantity,
    /// The latest start. Without it, there is time for all activities and waits in a row.
    pub until: Option<Quantity>,
    /// What activities use and produce.
    pub resources: Vec<Resource>,
    /// Each comes after the one that it is in.
    pub activities: Vec<Activity>,
    /// What makes a plan better, before its length does.
    pub objectives: Vec<Objective>,
}

impl Default for Process {
    fn default() -> Self {
        let (resources, activities, objectives) = Default::default();
        Self { step: Quantity::plain(Number::ONE), until: None, resources, activities, objectives }
    }
}

/// Workers, machines or stock.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resource {
    /// Unique among the resources.
    pub name: String,
    /// A description for people.
    pub title: Option<String>,
    /// Its level before any activity has an effect.
    pub initial: Expr,
    /// The highest level that it may reach.
    pub most: Option<Expr>,
    /// Where it was declared.
    pub place: Place,
}

impl Resource {
    /// One whose level may rise without limit.
    pub fn new(name: String, initial: Expr, place: Place) -> Self {
        Self { name, title: None, initial, most: None, place }
    }
}

/// Something that is done in one interval of time. A number of it that has no value, or is negative, counts as zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Activity {
    /// Unique among the activities. It begins with that of its parent and a dot.
    pub name: String,
    /// A description for people.
    pub title: Option<String>,
    /// The composite activity that it is in.
    pub parent: Option<ActivityId>,
    /// It is executed if its parent is and this is true.
    pub when: Option<Expr>,
    /// How long it takes. A composite activity has none, and spans those in it that are executed.
    pub duration: Option<Expr>,
    /// What it does to resources.
    pub effects: Vec<Effect>,
    /// Where it was declared.
    pub place: Place,
}

impl Activity {
    /// One that is always executed, and has no duration and no effects yet.
    pub fn new(name: String, place: Place) -> Self {
        Self { name, title: None, parent: None, when: None, duration: None, effects: Vec::new(), place }
    }
}

/// A change of a resource's level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effect {
    /// The resource.
    pub resource: ResourceId,
    /// Whether the level rises, instead of falling.
    pub produces: bool,
    /// By how much.
    pub amount: Expr,
    /// For how long.
    pub extent: Extent,
}

impl Effect {
    /// The use or, if it `produces`, the production of an amount.
    pub fn new(resource: ResourceId, produces: bool, amount: Expr, extent: Extent) -> Self {
        Self { resource, produces, amount, extent }
    }
}

named! {
    /// When an effect lasts. Each interval includes its beginning and not its end.
    Extent {
        /// From the activity's start to its end.
        During "during"
        /// From its start on.
        AfterStart "after_start"
        /// From its end on.
        AfterEnd "after_end"
        /// Until its start.
        BeforeStart "before_start"
        /// Until its end.
        BeforeEnd "before_end"
        /// At all times.
        Always "always"
    }
}

impl Process {
    /// Whether there is nothing to plan.
    pub fn is_empty(&self) -> bool {
        self.activities.is_empty() && self.resources.is_empty()
    }

    /// The ids of all activities.
    pub(crate) fn activity_ids(&self) -> impl DoubleEndedIterator<Item = ActivityId> + use<> {
        (0..self.activities.len()).map(ActivityId::at)
    }

    /// The effects on a resource, each with its activity.
    pub fn effects_on(&self, resource: ResourceId) -> impl Iterator<Item = (ActivityId, &Effect)> {
        let all =
            self.activity_ids().zip(&self.activities).flat_map(|(id, it)| it.effects.iter().map(move |it| (id, it)));
        all.filter(move |(_, effect)| effect.resource == resource)
    }

    /// Those of the resources and activities, which cannot depend on time.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let levels = self.resources.iter().flat_map(|it| it.most.iter().chain([&it.initial]));
        levels.chain(
            self.activities.iter().flat_map(|it| {
                it.when.iter().chain(&it.duration).chain(it.effects.iter().map(|effect| &effect.amount))
            }),
        )
    }

    /// With those of the objectives.
    pub(crate) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let levels = self.resources.iter_mut().flat_map(|it| it.most.iter_mut().chain([&mut it.initial]));
        let own = self.activities.iter_mut().flat_map(|it| {
            it.when.iter_mut().chain(&mut it.duration).chain(it.effects.iter_mut().map(|effect| &mut effect.amount))
        });
        levels.chain(own).chain(self.objectives.iter_mut().map(|objective| &mut objective.value))
    }
}
