//! What each source states about an element: the element's own values, and those of its host, storey and spaces.

use std::cell::OnceCell;
use std::sync::LazyLock;

use mortise_model::{
    Context, ContextFact, Datum, ElementFact, Number, Performance, Quantity, Selector, Source, Unit, unknown_kind,
};
use step_express::part21::Id;

use crate::file::entity::Entity;
use crate::geometry::Room;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::site::Spot;
use crate::read::size_and_frame::millimetres;
use crate::read::statements::Statements;

static MILLIMETRE: LazyLock<Unit> = LazyLock::new(|| Unit::parse("mm").unwrap_or(Unit::NONE));
static SQUARE_METRE: LazyLock<Unit> = LazyLock::new(|| Unit::parse("m2").unwrap_or(Unit::NONE));
static CUBIC_METRE: LazyLock<Unit> = LazyLock::new(|| Unit::parse("m3").unwrap_or(Unit::NONE));

/// What one object says.
pub(crate) struct Said {
    pub(crate) by: Id,
    /// Ways of saying the same, the most telling first: a space has a long name and a name. Never empty.
    pub(crate) values: Vec<Datum>,
}

/// Each object is decoded when it is first asked about.
pub(crate) struct Sources<'a> {
    model: &'a Model,
    element: &'a Element,
    own: OnceCell<Option<Statements<'a>>>,
    around: [OnceCell<Vec<Statements<'a>>>; Context::ALL.len()],
}

impl<'a> Sources<'a> {
    pub(crate) fn new(model: &'a Model, element: &'a Element) -> Self {
        Self { model, element, own: OnceCell::new(), around: Default::default() }
    }

    pub(crate) fn is_for_new_opening(&self) -> bool {
        self.element.has_new_opening()
    }

    pub(crate) fn satisfy(&self, selector: &Selector) -> bool {
        selector.holds(&|class| self.model.is_of_class(self.element, class), &|source| self.values(source))
    }

    pub(crate) fn doubt<'s>(&self, selector: &'s Selector) -> Option<(&'s Source, Datum)> {
        selector.doubt(&|class| self.model.is_of_class(self.element, class), &|source| self.values(source))
    }

    pub(crate) fn values(&self, source: &Source) -> Vec<Datum> {
        self.said(source).into_iter().flat_map(|said| said.values).collect()
    }

    /// Empty if the source is not stated.
    #[warn(clippy::wildcard_enum_match_arm)]
    pub(crate) fn said(&self, source: &Source) -> Vec<Said> {
        let own = |value: Option<Datum>| Vec::from_iter(value.map(|it| Said { by: self.element.id, values: vec![it] }));
        match source {
            Source::Element(fact) => own(self.element_fact(*fact)),
            Source::Property { set, name }
                if self.element.is_new() && name == "IsExternal" && *set == Performance::set_of(self.element.class) =>
            {
                own(self.element.cut().and_then(|cut| cut.is_external.clone()))
            }
            Source::Property { set, name } => own(self.own().and_then(|own| own.property(set, name))),
            Source::Scaled(basis, factor) => {
                // What is no number stays as it is, so that it is reported and not taken as unstated.
                let scaled = |value: Datum| match &value {
                    Datum::Number(number) => number.times(factor).map_or(value, Datum::Number),
                    Datum::Bool(_) | Datum::Text(_) => value,
                };
                let said = self.said(basis).into_iter();
                said.map(|Said { by, values }| Said { by, values: values.into_iter().map(scaled).collect() }).collect()
            }
            Source::Context(Context::Place, fact) => own(self.place_fact(*fact)),
            Source::Context(context, fact) => self.each(*context, |object| self.context_fact(object, *fact)),
            Source::ContextProperty { context, set, name } => {
                self.each(*context, |object| Vec::from_iter(object.property(set, name)))
            }
            _ => unknown_kind(),
        }
    }

    fn statements(&self, id: Id) -> Option<Statements<'a>> {
        Some(Statements::new(self.model, self.model.ifc.get(id)?))
    }

    pub(crate) fn own(&self) -> Option<&Statements<'a>> {
        self.own.get_or_init(|| self.statements(self.element.id)).as_ref()
    }

    fn each(&self, context: Context, values: impl Fn(&Statements<'a>) -> Vec<Datum>) -> Vec<Said> {
        let decode = || self.objects(context).into_iter().filter_map(|id| self.statements(id)).collect();
        let objects = self.around[context as usize].get_or_init(decode).iter();
        let said = objects.map(|object| Said { by: object.entity.id(), values: values(object) });
        said.filter(|said| !said.values.is_empty()).collect()
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn objects(&self, context: Context) -> Vec<Id> {
        let (model, id) = (self.model, self.element.id);
        let space = self.element.site.as_ref().and_then(|site| site.space);
        let (wall, cut) = (self.spot().map(|spot| spot.wall), self.element.cut());
        match context {
            Context::Host => Vec::from_iter(wall.or(cut.map(|cut| cut.wall)).or(model.relations.host(id))),
            Context::Storey => Vec::from_iter(
                cut.map(|cut| cut.container).or_else(|| model.relations.storey(&model.ifc, space.unwrap_or(id))),
            ),
            Context::Space => space.map_or_else(|| model.spaces_at(self.element), |space| vec![space]),
            Context::Above => Vec::from_iter(self.spot().and_then(|spot| Some(spot.above?.id))),
            Context::Place => Vec::new(),
            _ => unknown_kind(),
        }
    }

    fn spot(&self) -> Option<&Spot> {
        self.element.site.as_ref()?.spot()
    }

    fn place_fact(&self, fact: ContextFact) -> Option<Datum> {
        let spot = self.spot()?;
        whole_millimetres(if fact == ContextFact::Width { spot.width } else { spot.height })
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn element_fact(&self, fact: ElementFact) -> Option<Datum> {
        let element = self.element;
        match fact {
            ElementFact::Width => length(element.seat.size[0]?),
            ElementFact::Height => length(element.seat.size[1]?),
            ElementFact::Depth => match element.cut() {
                Some(cut) => length(cut.thickness),
                None => length(element.seat.depth_through(self.model, &self.own()?.entity)?),
            },
            ElementFact::Hand => element.stance.hand.clone(),
            ElementFact::Leaves => element.stance.leaves.map(|leaves| Datum::whole(leaves.into())),
            ElementFact::Action => element.stance.action.clone(),
            ElementFact::Outline => element
                .is_filling()
                .then(|| element.stance.outline.clone().unwrap_or_else(|| Datum::text("rectangular"))),
            ElementFact::Span => length(element.ports.span()?),
            ElementFact::Operation => self.own()?.operation().token,
            ElementFact::Name => element.name.as_deref().map(Datum::text),
            ElementFact::Class => Some(Datum::text(element.class)),
            ElementFact::Storey => element.storey.as_deref().map(Datum::text),
            ElementFact::Id => Some(Datum::text(&element.global_id)),
            ElementFact::Tag => element.tag.as_deref().map(Datum::text),
            _ => unknown_kind(),
        }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn context_fact(&self, object: &Statements<'_>, fact: ContextFact) -> Vec<Datum> {
        let (model, entity) = (self.model, &object.entity);
        let size = |kind, names: [&str; 2], measure: fn(&Room) -> Option<Datum>| {
            let (stated, drawn) = (|| object.quantity(&names), || measure(Option::as_ref(&model.room(entity.id()))?));
            // Where a project has no such unit, some exporters mean square metres and some square millimetres.
            if model.units.has(kind) { stated().or_else(drawn) } else { drawn().or_else(stated) }
        };
        Vec::from_iter(match fact {
            ContextFact::Name => {
                return ["LongName", "Name"].into_iter().filter_map(|it| entity.text(it)).map(Datum::text).collect();
            }
            ContextFact::Class => Some(Datum::text(entity.class.name)),
            ContextFact::Thickness => self.thickness(entity).and_then(length),
            ContextFact::Elevation => elevation(model, entity).and_then(length),
            ContextFact::Area => {
                size("AREA", ["NetFloorArea", "GrossFloorArea"], |room| measured(room.area, &SQUARE_METRE))
            }
            ContextFact::Volume => {
                size("VOLUME", ["NetVolume", "GrossVolume"], |room| measured(room.volume?, &CUBIC_METRE))
            }
            ContextFact::External => Some(Datum::Bool(is_external(object))),
            ContextFact::Width => self.spot().and_then(|spot| whole_millimetres(spot.above?.width)),
            ContextFact::Sill => self.spot().and_then(|spot| whole_millimetres(spot.above?.sill)),
            ContextFact::Height => None,
            _ => unknown_kind(),
        })
    }

    /// That of the host's layers, which holds in a curved wall too, else that of its body at the opening.
    fn thickness(&self, host: &Entity<'_>) -> Option<f64> {
        let Model { relations, ifc, units, .. } = self.model;
        let of_layers = |owner| {
            let material = ifc.get(relations.materials.first(owner)?)?;
            let layers = material.follow("ForLayerSet").unwrap_or(material);
            let sum: f64 = layers.follow_all("MaterialLayers").filter_map(|layer| layer.real("LayerThickness")).sum();
            (sum > 0.0).then(|| sum * units.length())
        };
        let stated = [host.id()].into_iter().chain(relations.types.first(host.id())).find_map(of_layers);
        stated
            .or(self.element.cut().map(|cut| cut.thickness))
            .or_else(|| self.element.seat.wall_thickness(self.model, &self.own()?.entity))
    }
}

impl Model {
    pub(crate) fn is_outdoors(&self, space: Id) -> bool {
        let is_outdoors = || Some(is_external(&Statements::new(self, self.ifc.get(space)?)));
        self.spaces.outdoors.get(space, is_outdoors).is_some_and(|it| *it)
    }
}

fn is_external(space: &Statements<'_>) -> bool {
    ["PredefinedType", "InteriorOrExteriorSpace"].iter().any(|name| space.entity.says(name, &["EXTERNAL"]))
        || space.property("Pset_SpaceCommon", "IsExternal") == Some(Datum::Bool(true))
}

/// As stated, else the height of its placement above the building's.
fn elevation(model: &Model, storey: &Entity<'_>) -> Option<f64> {
    let level = |object: &Entity<'_>| Some(model.geometry.world_frame(object)?.translation.z);
    let ground = || level(&model.ifc.get(model.building_of(storey.id())?)?);
    let stated = storey.real("Elevation").map(|elevation| elevation * model.units.length());
    stated.or_else(|| Some(level(storey)? - ground().unwrap_or(0.0)))
}

fn length(metres: f64) -> Option<Datum> {
    Some(Datum::Number(Quantity::new(Number::from_f64(millimetres(metres))?, MILLIMETRE.clone())))
}

fn whole_millimetres(metres: f64) -> Option<Datum> {
    length(millimetres(metres).floor() / 1e3)
}

fn measured(number: f64, unit: &Unit) -> Option<Datum> {
    Some(Datum::Number(Quantity::new(Number::from_f64((number * 1e4).round() / 1e4)?, unit.clone())))
}
