//! Writes parts with their attributes, shapes and components, each once in a file.

use std::collections::BTreeMap;

use mortise_model::{BillLine, Datum, Number, Quantity, Variant};
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Record, Value};

use super::Style;
use super::amounts::measure;
use super::brep::items;
use super::colours::paint;
use super::topology::{Item, millimetres};
use crate::ap214::output::{Output, UNSET, add};
use crate::parts::{Body, Part, Point, Usage};

/// A line with more pieces is written as a quantity in either style.
const MOST_OCCURRENCES: u32 = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Written {
    pub(super) version: Id,
    definition: Id,
    shape: Id,
    origin: Id,
}

/// One usage of a part in its parent: a piece, or with an amount a whole line.
#[derive(PartialEq)]
struct Occurrence<'a> {
    name: &'a str,
    part: Written,
    amount: Option<Quantity>,
    /// What is cut, such as `2 x 2.1 m`.
    cuts: Option<String>,
    place: Option<Point>,
}

/// One id can stand for several of these: a profile keeps the manufacturer's number at every length.
#[derive(PartialEq)]
struct Content<'a> {
    attributes: Vec<(String, Datum)>,
    bodies: Vec<Body<'a>>,
    occurrences: Vec<Occurrence<'a>>,
}

/// The product that a part is in.
struct Source<'a> {
    owner: &'a str,
    /// By the name of the module or part.
    lines: FxHashMap<&'a str, &'a BillLine>,
}

pub(super) struct Parts<'a> {
    style: Style,
    written: FxHashMap<String, Vec<(Content<'a>, Written)>>,
    by_owner: BTreeMap<&'a str, Vec<Id>>,
    units: Option<[Id; 3]>,
}

impl<'a> Parts<'a> {
    pub(super) fn new(style: Style) -> Self {
        Self { style, written: FxHashMap::default(), by_owner: BTreeMap::new(), units: None }
    }

    pub(super) fn write_product(&mut self, out: &mut Output, number: &str, variant: &'a Variant) -> Written {
        let family = variant.family();
        let lines = variant.bill().iter().map(|line| (family.variable(line.variable).name.as_str(), line)).collect();
        let source = Source { owner: family.manufacturer.as_deref().unwrap_or(&family.name), lines };
        self.write(out, &crate::parts::product(number, variant), &source)
    }

    fn write(&mut self, out: &mut Output, part: &Part<'a>, source: &Source<'a>) -> Written {
        let occurrences = part.usages.iter().flat_map(|usage| self.occurrences(out, usage, source)).collect();
        let mut content = Content { attributes: part.attributes.clone(), bodies: part.bodies.clone(), occurrences };
        if self.style == Style::Cad && !content.bodies.is_empty() && !content.occurrences.is_empty() {
            // In CAD systems an assembly has no solids of its own.
            let (id, bodies) = (format!("{}-body", part.id), std::mem::take(&mut content.bodies));
            let part = self.write(out, &Part { id, title: part.title, bodies, ..Part::default() }, source);
            let body = Occurrence { name: "body", part, amount: None, cuts: None, place: Some(Point::default()) };
            content.occurrences.insert(0, body);
        }
        let namesakes = self.written.get(&part.id).map_or(&[][..], Vec::as_slice);
        if let Some((_, known)) = namesakes.iter().find(|(known, _)| *known == content) {
            return *known;
        }
        let (first, ordinal) = (namesakes.first().map(|(_, first)| first.version), namesakes.len() + 1);
        let (version, view) = match (first, self.style) {
            (None, _) => (self.version(out, &part.id, part.title, source), "design".to_owned()),
            // A PDM system wants each number once, and a CAD system takes parts of one name for the same shape.
            (Some(version), Style::Pdm) => (version, format!("design {ordinal}")),
            (Some(_), Style::Cad) => {
                (self.version(out, &format!("{}~{ordinal}", part.id), part.title, source), "design".to_owned())
            }
        };
        let written = self.define(out, &part.id, (version, &view), &content);
        self.written.entry(part.id.clone()).or_default().push((content, written));
        written
    }

    /// A new product, and its only version.
    fn version(&mut self, out: &mut Output, id: &str, title: &str, source: &Source<'a>) -> Id {
        let context = out.shared("PRODUCT_CONTEXT", ["".into(), out.application.into(), "mechanical".into()]);
        let product = add!(out, "PRODUCT", id, format!("{title} ({id})"), title, Value::list([context]));
        self.by_owner.entry(source.owner).or_default().push(product);
        add!(out, "PRODUCT_DEFINITION_FORMATION", "1", UNSET, product)
    }

    fn define(&mut self, out: &mut Output, id: &str, (version, view): (Id, &str), content: &Content) -> Written {
        let stage = ["part definition".into(), out.application.into(), "design".into()];
        let stage = out.shared("PRODUCT_DEFINITION_CONTEXT", stage);
        let definition = add!(out, "PRODUCT_DEFINITION", view, UNSET, version, stage);
        let attributes = content.attributes.iter().map(|(name, value)| (name.clone(), value.to_string()));
        for (name, value) in attributes.chain(appearance(&content.bodies)) {
            attribute(out, definition, &name, &value);
        }
        let placements: Vec<_> = content.occurrences.iter().map(|it| it.place.map(|at| placement(out, at))).collect();
        let (shape, origin) = self.shape(out, id, &content.bodies, &placements);
        let aspect = add!(out, "PRODUCT_DEFINITION_SHAPE", "", UNSET, definition);
        add!(out, "SHAPE_DEFINITION_REPRESENTATION", aspect, shape);
        let written = Written { version, definition, shape, origin };
        for (position, (occurrence, placement)) in (1..).zip(content.occurrences.iter().zip(placements)) {
            occurrence.write(out, position, placement, written);
        }
        written
    }

    /// States the category and the owner that the schema demands of every part.
    pub(super) fn finish(self, out: &mut Output) {
        for (owner, products) in self.by_owner {
            add!(out, "PRODUCT_RELATED_PRODUCT_CATEGORY", "part", UNSET, Value::list(products.iter().copied()));
            out.assign_owner(owner, &products);
        }
    }

    fn occurrences(&mut self, out: &mut Output, usage: &Usage<'a>, source: &Source<'a>) -> Vec<Occurrence<'a>> {
        let (name, part) = (usage.name, self.write(out, &usage.part, source));
        let each = source.lines.get(name).and_then(|line| line.each.as_ref());
        let place = |piece: u32| usage.places.get(piece as usize).copied().unwrap_or_default();
        if self.style == Style::Cad && usage.quantity <= MOST_OCCURRENCES {
            let cuts = each.map(Quantity::to_string);
            let piece = |piece| Occurrence { name, part, amount: None, cuts: cuts.clone(), place: Some(place(piece)) };
            (0..usage.quantity).map(piece).collect()
        } else {
            let pieces = Number::from(usage.quantity);
            let measured = each.and_then(|each| Some(Quantity::new(each.number.times(pieces)?, each.unit.clone())));
            let amount = measured.unwrap_or(Quantity::plain(pieces));
            let cuts = each.map(|each| format!("{} x {each}", usage.quantity));
            vec![Occurrence { name, part, amount: Some(amount), cuts, place: (usage.quantity == 1).then(|| place(0)) }]
        }
    }

    /// The representation and its origin. Even a part without solids has one, or CAD systems would hide it.
    fn shape(&mut self, out: &mut Output, id: &str, bodies: &[Body], placements: &[Option<Id>]) -> (Id, Id) {
        let [length, angle, uncertainty] = *self.units.get_or_insert_with(|| units(out));
        let context = out.builder.add_complex(&[
            Record::new("GEOMETRIC_REPRESENTATION_CONTEXT", [3.into()]),
            Record::new("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", [Value::list([uncertainty])]),
            Record::new("GLOBAL_UNIT_ASSIGNED_CONTEXT", [Value::list([length, angle])]),
            Record::new("REPRESENTATION_CONTEXT", [id.into(), "3D".into()]),
        ]);
        let origin = placement(out, Point::default());
        let (mut solids, mut surfaces, mut painted) = (Vec::new(), Vec::new(), Vec::new());
        for body in bodies {
            for item in items(out, body) {
                let (list, id) = match item {
                    Item::Solid(id) => (&mut solids, id),
                    Item::Surface(id) => (&mut surfaces, id),
                };
                list.push(id);
                painted.push((id, body.material));
            }
        }
        paint(out, &painted, context);
        let entity = if solids.is_empty() { "SHAPE_REPRESENTATION" } else { "ADVANCED_BREP_SHAPE_REPRESENTATION" };
        let placements = placements.iter().flatten().copied();
        let shape = add!(out, entity, id, Value::list([origin].into_iter().chain(solids).chain(placements)), context);
        if !surfaces.is_empty() {
            // A representation of solids may hold no surfaces.
            let surfaces = add!(out, "MANIFOLD_SURFACE_SHAPE_REPRESENTATION", id, Value::list(surfaces), context);
            add!(out, "SHAPE_REPRESENTATION_RELATIONSHIP", "", UNSET, shape, surfaces);
        }
        (shape, origin)
    }
}

impl Occurrence<'_> {
    fn write(&self, out: &mut Output, position: usize, placement: Option<Id>, parent: Written) {
        let (position, part) = (position.to_string(), self.part);
        let cuts = self.cuts.as_deref().map_or(UNSET, Value::from);
        let usage = if let Some(amount) = &self.amount {
            let amount = measure(out, amount);
            let relation = [position.into(), self.name.into(), cuts, parent.definition.into(), part.definition.into()];
            out.builder.add_complex(&[
                Record::new("ASSEMBLY_COMPONENT_USAGE", [UNSET]),
                Record::new("NEXT_ASSEMBLY_USAGE_OCCURRENCE", []),
                Record::new("PRODUCT_DEFINITION_RELATIONSHIP", relation),
                Record::new("PRODUCT_DEFINITION_USAGE", []),
                Record::new("QUANTIFIED_ASSEMBLY_COMPONENT_USAGE", [amount.into()]),
            ])
        } else {
            let entity = "NEXT_ASSEMBLY_USAGE_OCCURRENCE";
            add!(out, entity, position, self.name, cuts, parent.definition, part.definition, UNSET)
        };
        let Some(placement) = placement else { return };
        let shift = add!(out, "ITEM_DEFINED_TRANSFORMATION", "", UNSET, part.origin, placement);
        let relation = out.builder.add_complex(&[
            Record::new("REPRESENTATION_RELATIONSHIP", ["".into(), UNSET, part.shape.into(), parent.shape.into()]),
            Record::new("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION", [shift.into()]),
            Record::new("SHAPE_REPRESENTATION_RELATIONSHIP", []),
        ]);
        let aspect = add!(out, "PRODUCT_DEFINITION_SHAPE", "", UNSET, usage);
        add!(out, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", relation, aspect);
    }
}

/// The materials in words, for systems that read attributes and no styles.
fn appearance(bodies: &[Body]) -> Vec<(String, String)> {
    let mut materials = Vec::new();
    for Body { material, .. } in bodies {
        let [red, green, blue] = material.colour;
        let text = format!("{} #{red:02x}{green:02x}{blue:02x}", material.title);
        if !materials.contains(&text) {
            materials.push(text);
        }
    }
    (!materials.is_empty()).then(|| ("appearance".to_owned(), materials.join(", "))).into_iter().collect()
}

fn attribute(out: &mut Output, definition: Id, name: &str, value: &str) {
    let general = out.shared("GENERAL_PROPERTY", ["".into(), name.into(), UNSET]);
    let context = out.shared("REPRESENTATION_CONTEXT", ["".into(), "".into()]);
    let property = add!(out, "PROPERTY_DEFINITION", name, UNSET, definition);
    add!(out, "GENERAL_PROPERTY_ASSOCIATION", "", UNSET, general, property);
    let item = add!(out, "DESCRIPTIVE_REPRESENTATION_ITEM", name, value);
    let representation = add!(out, "REPRESENTATION", "", Value::list([item]), context);
    add!(out, "PROPERTY_DEFINITION_REPRESENTATION", property, representation);
}

fn placement(out: &mut Output, at: Point) -> Id {
    let point = add!(out, "CARTESIAN_POINT", "", Value::list(at.map(millimetres)));
    add!(out, "AXIS2_PLACEMENT_3D", "", point, UNSET, UNSET)
}

/// Millimetres, radians, and the distance below which two points are one.
fn units(out: &mut Output) -> [Id; 3] {
    let [length, angle] =
        [("LENGTH_UNIT", Some("MILLI"), "METRE"), ("PLANE_ANGLE_UNIT", None, "RADIAN")].map(|(kind, prefix, name)| {
            let unit = Record::new("SI_UNIT", [prefix.map(Value::enumeration).into(), Value::enumeration(name)]);
            out.builder.add_complex(&[Record::new(kind, []), Record::new("NAMED_UNIT", [Value::Derived]), unit])
        });
    let distance = Value::typed("LENGTH_MEASURE", 1e-6);
    [length, angle, add!(out, "UNCERTAINTY_MEASURE_WITH_UNIT", distance, length, "distance_accuracy_value", UNSET)]
}
