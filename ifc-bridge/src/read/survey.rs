//! Goes through the spaces of a model for the families that insert elements.

use std::collections::BTreeMap;
use std::sync::Arc;

use mortise_model::{Family, Insertion};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use step_express::Diagnostic;
use step_express::part21::Id;

use crate::file::global_id::global_id;
use crate::read::classes::{check_selector, inserted_class, object_class, occurrence_class};
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::site::{Fixtures, Mark, REVEAL, Site, Spot, State};
use crate::read::size_and_frame::Seat;
use crate::read::sources::Sources;
use crate::read::statements::Statements;

/// A family, by its position, with what it inserts and the classes that this stands under.
struct Offer<'a> {
    position: usize,
    family: &'a Family,
    insertion: &'a Insertion,
    under: Vec<&'static str>,
}

/// The families that insert one class compete for the same sites.
struct Kind<'a> {
    class: &'static str,
    offers: Vec<Offer<'a>>,
    /// What earlier runs have inserted, by the key of the space.
    ours: BTreeMap<String, (Element, Mark)>,
    /// By space, an element of the architect's.
    theirs: FxHashMap<Id, Element>,
    global_ids: FxHashSet<String>,
}

pub(crate) fn sites(model: &Model, families: &[Family]) -> Result<Vec<Element>, Diagnostic> {
    let mut kinds: Vec<Kind<'_>> = Vec::new();
    for (position, family) in families.iter().enumerate() {
        let Some(insertion) = &family.inserts else { continue };
        let (class, under) = classes(insertion).map_err(|fault| family.blame(fault))?;
        let offer = Offer { position, family, insertion, under };
        match kinds.iter_mut().find(|kind| kind.class == class) {
            Some(kind) => kind.offers.push(offer),
            None => kinds.push(Kind::new(model, class, offer)),
        }
    }
    if kinds.is_empty() {
        return Ok(Vec::new());
    }
    let ours: FxHashSet<_> = kinds.iter().flat_map(|kind| kind.ours.values()).map(|(element, _)| element.id).collect();
    let (fixtures, spaces) = (Fixtures::new(model, |id| ours.contains(&id)), keyed_spaces(model));
    let mut sites: Vec<_> =
        spaces.par_iter().flat_map_iter(|(space, key)| sites_in(model, space, key, &kinds, &fixtures)).collect();
    let keys: FxHashSet<_> = spaces.iter().map(|(_, key)| key).collect();
    for kind in &kinds {
        for key in kind.ours.keys().filter(|key| !keys.contains(key)) {
            let state =
                State::Barred(format!("its space {key} is no longer in the model; delete it if it is not needed"));
            let site = Site {
                class: kind.class,
                space: None,
                key: key.clone(),
                state,
                families: vec![kind.offers[0].position],
            };
            sites.push(kind.element(model, site, &kind.offers[0]));
        }
    }
    model.ifc.check().map(|()| sites)
}

pub(crate) fn classes(insertion: &Insertion) -> Result<(&'static str, Vec<&'static str>), Diagnostic> {
    check_selector(&insertion.into)?;
    let under = insertion.under.iter().map(|class| object_class(class)).collect::<Result<_, _>>()?;
    Ok((inserted_class(&insertion.class)?, under))
}

fn keyed_spaces(model: &Model) -> Vec<(Element, String)> {
    let mut seen = FxHashMap::<_, usize>::default();
    let keyed = |space: Element| {
        let count = *seen.entry(space.global_id.clone()).and_modify(|count| *count += 1).or_insert(1);
        let key = if count == 1 { space.global_id.clone() } else { format!("{} {count}", space.global_id) };
        (space, key)
    };
    Element::read_all(model, model.occurrences("IfcSpace")).into_iter().map(keyed).collect()
}

fn sites_in(model: &Model, space: &Element, key: &str, kinds: &[Kind<'_>], fixtures: &Fixtures) -> Vec<Element> {
    let (sources, mut taken, mut sites) = (Sources::new(model, space), Vec::new(), Vec::new());
    for kind in kinds {
        let mut offers: Vec<_> = kind.offers.iter().filter(|offer| sources.satisfy(&offer.insertion.into)).collect();
        let state = match offers.first() {
            Some(offer) => kind.state(model, space.id, key, offer, fixtures, &taken),
            None if kind.ours.contains_key(key) => {
                offers.push(&kind.offers[0]);
                let title = model.title(space.id);
                State::Barred(format!("its space {title} is no longer selected; delete it if it is not needed"))
            }
            None => continue,
        };
        let site = Site {
            class: kind.class,
            space: Some(space.id),
            key: key.to_owned(),
            state,
            families: offers.iter().map(|offer| offer.position).collect(),
        };
        taken.extend(site.spot().cloned());
        sites.push(kind.element(model, site, offers[0]));
    }
    sites
}

impl<'a> Kind<'a> {
    fn new(model: &Model, class: &'static str, offer: Offer<'a>) -> Self {
        let (ours, theirs, global_ids) = Default::default();
        let mut kind = Self { class, offers: vec![offer], ours, theirs, global_ids };
        // In IFC2X3 one of ours is found by its general class even if it has lost its type.
        let general = occurrence_class(model.ifc.schema, class).name;
        let present = Element::read_all(model, [class, general].iter().flat_map(|it| model.occurrences(it)).collect());
        for element in present {
            kind.global_ids.insert(element.global_id.clone());
            let mark = model.ifc.get(element.id).and_then(|entity| Mark::read(&Statements::new(model, entity)));
            // A copy that the architect made of one of ours comes after it, and is the architect's.
            if let Some(mark) = mark.filter(|mark| mark.class == class && !kind.ours.contains_key(&mark.key)) {
                kind.ours.insert(mark.key.clone(), (element, mark));
            } else if model.is_a(element.id, class) {
                kind.theirs.extend(model.spaces_at(&element).into_iter().map(|space| (space, element.clone())));
            }
        }
        kind
    }

    fn state(
        &self,
        model: &Model,
        space: Id,
        key: &str,
        offer: &Offer<'_>,
        fixtures: &Fixtures,
        taken: &[Spot],
    ) -> State {
        let barred = |cause: &str| State::Barred(format!("the space {} {cause}", model.title(space)));
        let ours = self.ours.get(key);
        if let Some(theirs) = self.theirs.get(&space).filter(|_| ours.is_none()) {
            let name = theirs.name.as_ref().unwrap_or(&theirs.global_id);
            return barred(&format!("already has an {}: {name}", self.class));
        }
        if ours.is_some_and(|(element, mark)| mark.is_moved(model, element.id)) {
            return State::Pinned;
        }
        let room = model.room(space);
        let Some(room) = &*room else { return barred("has no body with a level floor, so its walls are unknown") };
        let near = fixtures.near(model.building_of(space), room.bounds, REVEAL);
        let spot = Spot::find(room, &near, &|id| offer.under.iter().any(|class| model.is_a(id, class)), taken);
        spot.map_or_else(|| barred("has no free stretch of wall"), State::Free)
    }

    /// Its size is the product's to choose, so it has none of its own.
    fn element(&self, model: &Model, site: Site, offer: &Offer<'_>) -> Element {
        let earlier = self.ours.get(&site.key).map(|(element, _)| element.clone());
        let mut element = earlier.unwrap_or_else(|| self.newcomer(model, &site, offer));
        (element.width_mm, element.height_mm, element.seat) = (None, None, Seat::vacant(element.seat.body_is_ours));
        let pinned = "it was moved by hand, so it stays there and the free wall around it is not checked";
        element.notes = Vec::from_iter(matches!(site.state, State::Pinned).then(|| pinned.to_owned()));
        Element { site: Some(Arc::new(site)), ..element }
    }

    fn newcomer(&self, model: &Model, site: &Site, offer: &Offer<'_>) -> Element {
        let space = site.space.unwrap_or(Id(0));
        let candidates = (0_u32..).map(|attempt| global_id(&format!("{} in {} {attempt}", self.class, site.key)));
        let storey = model.relations.storey(&model.ifc, space).and_then(|storey| model.ifc.get(storey));
        let global_id = candidates.into_iter().find(|id| !self.global_ids.contains(id)).unwrap_or_default();
        Element {
            name: Some(format!("{} {}", offer.family.name, model.title(space)).chars().take(255).collect()),
            storey: storey.and_then(|storey| storey.text("Name").map(str::to_owned)),
            ..Element::unwritten(global_id, occurrence_class(model.ifc.schema, self.class).name)
        }
    }
}
