//! A variant as a tree of parts, each in its own frame and named after its content.

use std::fmt::Write;

use mortise_model::{BillLine, Datum, Family, Form, Material, Solid, VarId, Variant, unknown_kind};
use rustc_hash::{FxHashMap, FxHashSet};
use sha2::{Digest, Sha256};

/// Whole nanometres, so that equal shapes at different places compare as equal.
pub(crate) type Length = i64;
pub(crate) type Point = [Length; 3];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Body<'a> {
    pub(crate) name: &'a str,
    pub(crate) at: Point,
    pub(crate) form: Form<Length>,
    pub(crate) material: &'a Material,
}

#[derive(Default)]
pub(crate) struct Part<'a> {
    pub(crate) id: String,
    pub(crate) title: &'a str,
    pub(crate) attributes: Vec<(String, Datum)>,
    pub(crate) bodies: Vec<Body<'a>>,
    pub(crate) usages: Vec<Usage<'a>>,
}

/// A line of the bill of materials.
pub(crate) struct Usage<'a> {
    pub(crate) name: &'a str,
    pub(crate) part: Part<'a>,
    pub(crate) quantity: u32,
    /// Where each piece is in its parent. Empty if the pieces have no shape.
    pub(crate) places: Vec<Point>,
}

pub(crate) fn product<'a>(number: &str, variant: &'a Variant) -> Part<'a> {
    let family = variant.family();
    let mut attributes = vec![("article".to_owned(), Datum::text(variant.article()))];
    attributes.extend(variant.values().filter_map(|(name, value)| attribute(name, &value?)));
    attributes.extend(variant.provided().iter().filter_map(|(target, value)| attribute(&target.to_string(), value)));
    let contents = Contents::of(variant);
    let mut bodies = contents.bodies(None);
    let usages = usages(&contents, None, &mut bodies);
    Part { id: number.into(), title: family.title.as_deref().unwrap_or(&family.name), attributes, bodies, usages }
}

/// The lines and solids of a variant, by the line that they are directly in.
struct Contents<'a> {
    family: &'a Family,
    lines: FxHashMap<Option<VarId>, Vec<&'a BillLine>>,
    solids: FxHashMap<Option<VarId>, Vec<&'a Solid>>,
}

impl<'a> Contents<'a> {
    fn of(variant: &'a Variant) -> Self {
        let billed: FxHashSet<_> = variant.bill().iter().map(|line| line.variable).collect();
        let within = |owner: Option<VarId>| owner.filter(|owner| billed.contains(owner));
        let mut contents = Self { family: variant.family(), lines: FxHashMap::default(), solids: FxHashMap::default() };
        variant.bill().iter().for_each(|line| contents.lines.entry(within(line.parent)).or_default().push(line));
        variant.solids().iter().for_each(|solid| contents.solids.entry(within(solid.owner)).or_default().push(solid));
        contents
    }

    fn bodies(&self, owner: Option<VarId>) -> Vec<Body<'a>> {
        self.solids.get(&owner).into_iter().flatten().map(|solid| body(solid)).collect()
    }
}

/// In the product's frame. Solids that cannot be dealt out to equal pieces join those of the parent.
fn usages<'a>(contents: &Contents<'a>, parent: Option<VarId>, of_parent: &mut Vec<Body<'a>>) -> Vec<Usage<'a>> {
    contents.lines.get(&parent).into_iter().flatten().map(|line| usage(contents, line, of_parent)).collect()
}

fn usage<'a>(contents: &Contents<'a>, line: &'a BillLine, of_parent: &mut Vec<Body<'a>>) -> Usage<'a> {
    let mut bodies = contents.bodies(Some(line.variable));
    let mut usages = usages(contents, Some(line.variable), &mut bodies);
    let (bodies, places) = deal(&bodies, line.quantity as usize).unwrap_or_else(|| {
        of_parent.append(&mut bodies);
        (Vec::new(), Vec::new())
    });
    let origin = places.first().copied().unwrap_or_default();
    usages.iter_mut().flat_map(|usage| &mut usage.places).for_each(|place| *place = minus(*place, origin));
    let mut attributes = vec![("item".to_owned(), Datum::text(&line.item))];
    attributes.extend(line.properties.iter().filter_map(|(name, value)| attribute(name, value)));
    let title = line.title.as_deref().unwrap_or(&line.item);
    let (family, mut part) = (contents.family, Part { id: String::new(), title, attributes, bodies, usages });
    part.id = format!("{}-{}-{}", family.name, line.item, digest(family.manufacturer.as_deref(), &part));
    // Its own origin is the product's, wherever its parent's is.
    let places = if places.is_empty() && !part.usages.is_empty() { vec![origin] } else { places };
    Usage { name: &family.variable(line.variable).name, part, quantity: line.quantity, places }
}

/// The shape of one piece and the place of each, if the bodies are that many shifted copies, in turns or in runs.
fn deal<'a>(bodies: &[Body<'a>], pieces: usize) -> Option<(Vec<Body<'a>>, Vec<Point>)> {
    if bodies.is_empty() || !bodies.len().is_multiple_of(pieces) {
        return None;
    }
    let each = bodies.len() / pieces;
    [(1, pieces), (each, 1)].into_iter().find_map(|(between, within)| {
        let shape = |piece: usize| -> Vec<Body<'a>> {
            let own = bodies[piece * between..].iter().step_by(within).take(each);
            own.map(|body| Body { at: minus(body.at, bodies[piece * between].at), ..body.clone() }).collect()
        };
        let (first, places) = (shape(0), (0..pieces).map(|piece| bodies[piece * between].at));
        (1..pieces).all(|piece| shape(piece) == first).then(|| (first, places.collect()))
    })
}

/// Prices are left out: a part that is only repriced is the same part.
fn attribute(name: &str, value: &Datum) -> Option<(String, Datum)> {
    let is_price = matches!(value, Datum::Number(amount) if amount.unit.dimension().currency().is_some());
    (!is_price).then(|| (name.to_owned(), value.clone()))
}

fn body(solid: &Solid) -> Body<'_> {
    let length = |metres: &f64| (metres * 1e9).round() as Length;
    let Ok(form) = solid.form.try_map(|metres| Ok::<_, std::convert::Infallible>(length(metres)));
    Body { name: &solid.name, at: solid.at.each_ref().map(length), form, material: &solid.material }
}

fn minus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|axis| a[axis].saturating_sub(b[axis]))
}

/// Other systems keep these ids, so what is hashed must not change.
#[warn(clippy::wildcard_enum_match_arm)]
fn digest(manufacturer: Option<&str>, part: &Part) -> String {
    let mut hash = Sha256::new();
    let mut field = |text: &str| {
        hash.update((text.len() as u64).to_le_bytes());
        hash.update(text);
    };
    let numbers = |text: &mut String, numbers: &[Length]| numbers.iter().try_for_each(|n| write!(text, " {n}"));
    field(manufacturer.unwrap_or_default());
    field(part.title);
    part.attributes
        .iter()
        .for_each(|(name, value)| [name, &value.to_string()].into_iter().for_each(|text| field(text)));
    for Body { name, at, form, material } in &part.bodies {
        let mut text = match form {
            Form::Box { .. } => "box".to_owned(),
            Form::Cylinder { axis, .. } => format!("cylinder{}", *axis as u8),
            Form::Extrusion { axis, .. } => format!("extrusion{}", *axis as u8),
            _ => unknown_kind(),
        };
        let _infallible = numbers(&mut text, at)
            .and(numbers(&mut text, &material.colour.map(Length::from)))
            .and(form.try_map(|length| numbers(&mut text, &[*length])));
        [name, &*text, &*material.title].into_iter().for_each(&mut field);
    }
    for usage in &part.usages {
        let mut text = usage.quantity.to_string();
        let _infallible = numbers(&mut text, usage.places.as_flattened());
        [usage.name, &usage.part.id, &text].into_iter().for_each(&mut field);
    }
    format!("{:x}", hash.finalize())[..16].to_owned()
}
