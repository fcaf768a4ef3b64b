//! What each source states about an element: the element's own values, and those of its host, storey and spaces.

use std::cell::OnceCell;
use std::sync::LazyLock;

use mortise_model::{Context, ContextFact, Datum, ElementFact, Number, Quantity, Source, Unit};
use step_express::part21::Id;

use crate::element::Element;
use crate::entity::Entity;
use crate::model::Model;
use crate::seat::millimetres;
use crate::statements::Statements;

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

    /// Empty if the source is not stated.
    pub(crate) fn said(&self, source: &Source) -> Vec<Said> {
        let own = |value: Option<Datum>| Vec::from_iter(value.map(|it| Said { by: self.element.id, values: vec![it] }));
        match source {
            Source::Element(fact) => own(self.element_fact(*fact)),
            Source::Property { set, name } => own(self.own().and_then(|own| own.property(set, name))),
            Source::Context(context, fact) => self.each(*context, |object| self.context_fact(object, *fact)),
            Source::ContextProperty { context, set, name } => {
                self.each(*context, |object| Vec::from_iter(object.property(set, name)))
            }
        }
    }

    fn statements(&self, id: Id) -> Option<Statements<'a>> {
        Some(Statements::new(self.model, self.model.ifc.get(id)?))
    }

    fn own(&self) -> Option<&Statements<'a>> {
        self.own.get_or_init(|| self.statements(self.element.id)).as_ref()
    }

    fn each(&self, context: Context, values: impl Fn(&Statements<'a>) -> Vec<Datum>) -> Vec<Said> {
        let decode = || self.objects(context).into_iter().filter_map(|id| self.statements(id)).collect();
        let objects = self.around[context as usize].get_or_init(decode).iter();
        let said = objects.map(|object| Said { by: object.entity.id(), values: values(object) });
        said.filter(|said| !said.values.is_empty()).collect()
    }

    fn objects(&self, context: Context) -> Vec<Id> {
        let (model, id) = (self.model, self.element.id);
        match context {
            Context::Host => Vec::from_iter(model.relations.host(id)),
            Context::Storey => Vec::from_iter(model.relations.storey(&model.ifc, id)),
            Context::Space => model.spaces_at(self.element),
            Context::Above | Context::Place => Vec::new(),
        }
    }

    fn element_fact(&self, fact: ElementFact) -> Option<Datum> {
        let element = self.element;
        match fact {
            ElementFact::Width => length(element.seat.size[0]?),
            ElementFact::Height => length(element.seat.size[1]?),
            ElementFact::Depth => length(element.seat.depth_through(self.model, &self.own()?.entity)?),
            ElementFact::Hand => self.own()?.operation().hand,
            ElementFact::Operation => self.own()?.operation().token,
            ElementFact::Name => element.name.as_deref().map(Datum::text),
            ElementFact::Class => Some(Datum::text(element.class)),
            ElementFact::Storey => element.storey.as_deref().map(Datum::text),
            ElementFact::Id => Some(Datum::text(&element.global_id)),
            ElementFact::Tag => self.own()?.entity.text("Tag").map(Datum::text),
        }
    }

    fn context_fact(&self, object: &Statements<'_>, fact: ContextFact) -> Vec<Datum> {
        let (model, entity) = (self.model, &object.entity);
        let room = || model.room(entity.id());
        Vec::from_iter(match fact {
            ContextFact::Name => {
                return ["LongName", "Name"].into_iter().filter_map(|it| entity.text(it)).map(Datum::text).collect();
            }
            ContextFact::Class => Some(Datum::text(entity.class.name)),
            ContextFact::Thickness => self.thickness(entity).and_then(length),
            ContextFact::Elevation => elevation(model, entity).and_then(length),
            ContextFact::Area => object
                .quantity(&["NetFloorArea", "GrossFloorArea"])
                .or_else(|| measured(Option::as_ref(&room())?.area, &SQUARE_METRE)),
            ContextFact::Volume => object
                .quantity(&["NetVolume", "GrossVolume"])
                .or_else(|| measured(Option::as_ref(&room())?.volume?, &CUBIC_METRE)),
            ContextFact::External => Some(Datum::Bool(is_external(object))),
            ContextFact::Width | ContextFact::Height | ContextFact::Sill => None,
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
        stated.or_else(|| self.element.seat.wall_thickness(self.model, &self.own()?.entity))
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

fn measured(number: f64, unit: &Unit) -> Option<Datum> {
    Some(Datum::Number(Quantity::new(Number::from_f64((number * 1e4).round() / 1e4)?, unit.clone())))
}
