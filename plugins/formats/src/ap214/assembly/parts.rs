//! Writes parts with their attributes, shapes and components, each once in a file.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use step_express::part21::{Id, Record, Value};

use super::Style;
use super::brep::{millimetres, solid};
use crate::ap214::output::{Output, UNSET, add};
use crate::parts::{Body, Part, Point, Usage};

/// A line with more pieces is written as a quantity in either style.
const MOST_OCCURRENCES: u32 = 10_000;

#[derive(Clone, Copy)]
pub(super) struct Written {
    pub(super) version: Id,
    definition: Id,
    shape: Id,
    origin: Id,
}

/// One usage of a part in its parent: a piece, or with a quantity a whole line.
struct Occurrence<'a> {
    name: &'a str,
    part: Written,
    quantity: Option<u32>,
    placement: Option<Id>,
}

pub(super) struct Parts<'a> {
    style: Style,
    written: FxHashMap<String, Written>,
    by_owner: BTreeMap<&'a str, Vec<Id>>,
    units: Option<[Id; 3]>,
}

impl<'a> Parts<'a> {
    pub(super) fn new(style: Style) -> Self {
        Self { style, written: FxHashMap::default(), by_owner: BTreeMap::new(), units: None }
    }

    pub(super) fn write(&mut self, out: &mut Output, part: &Part, owner: &'a str) -> Written {
        if let Some(known) = self.written.get(&part.id) {
            return *known;
        }
        let mut occurrences: Vec<_> =
            part.usages.iter().flat_map(|usage| self.occurrences(out, usage, owner)).collect();
        let mut bodies = &part.bodies[..];
        if self.style == Style::Cad && !bodies.is_empty() && !occurrences.is_empty() {
            // In CAD systems an assembly has no solids of its own.
            let (id, title) = (format!("{}-body", part.id), part.title);
            let body = Part { id, title, bodies: std::mem::take(&mut bodies).to_vec(), ..Part::default() };
            let (part, placement) = (self.write(out, &body, owner), Some(placement(out, Point::default())));
            occurrences.insert(0, Occurrence { name: "body", part, quantity: None, placement });
        }
        let context = out.shared("PRODUCT_CONTEXT", ["".into(), out.application.into(), "mechanical".into()]);
        let stage = ["part definition".into(), out.application.into(), "design".into()];
        let stage = out.shared("PRODUCT_DEFINITION_CONTEXT", stage);
        let name = format!("{} ({})", part.title, part.id);
        let product = add!(out, "PRODUCT", &*part.id, name, part.title, Value::list([context]));
        self.by_owner.entry(owner).or_default().push(product);
        let version = add!(out, "PRODUCT_DEFINITION_FORMATION", "1", UNSET, product);
        let definition = add!(out, "PRODUCT_DEFINITION", "design", UNSET, version, stage);
        for (name, value) in
            part.attributes.iter().map(|(name, value)| (name.clone(), value.to_string())).chain(appearance(bodies))
        {
            let (name, value) = (&name, &value);
            attribute(out, definition, name, value);
        }
        let (shape, origin) = self.shape(out, &part.id, bodies, &occurrences);
        let aspect = add!(out, "PRODUCT_DEFINITION_SHAPE", "", UNSET, definition);
        add!(out, "SHAPE_DEFINITION_REPRESENTATION", aspect, shape);
        let written = Written { version, definition, shape, origin };
        for (position, occurrence) in (1..).zip(&occurrences) {
            occurrence.write(out, position, written);
        }
        self.written.insert(part.id.clone(), written);
        written
    }

    /// States the category and the owner that the schema demands of every part.
    pub(super) fn finish(self, out: &mut Output) {
        for (owner, products) in self.by_owner {
            add!(out, "PRODUCT_RELATED_PRODUCT_CATEGORY", "part", UNSET, Value::list(products.iter().copied()));
            out.assign_owner(owner, &products);
        }
    }

    fn occurrences<'u>(&mut self, out: &mut Output, usage: &Usage<'u>, owner: &'a str) -> Vec<Occurrence<'u>> {
        let (name, part) = (usage.name, self.write(out, &usage.part, owner));
        let mut place = |piece: u32| placement(out, usage.places.get(piece as usize).copied().unwrap_or_default());
        if self.style == Style::Cad && usage.quantity <= MOST_OCCURRENCES {
            let piece = |piece| Occurrence { name, part, quantity: None, placement: Some(place(piece)) };
            (0..usage.quantity).map(piece).collect()
        } else {
            let placement = (usage.quantity == 1).then(|| place(0));
            vec![Occurrence { name, part, quantity: Some(usage.quantity), placement }]
        }
    }

    /// The representation and its origin. Even a part without solids has one, or CAD systems would hide it.
    fn shape(&mut self, out: &mut Output, id: &str, bodies: &[Body], occurrences: &[Occurrence]) -> (Id, Id) {
        let [length, angle, uncertainty] = *self.units.get_or_insert_with(|| units(out));
        let context = out.builder.add_complex(&[
            Record::new("GEOMETRIC_REPRESENTATION_CONTEXT", [3.into()]),
            Record::new("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", [Value::list([uncertainty])]),
            Record::new("GLOBAL_UNIT_ASSIGNED_CONTEXT", [Value::list([length, angle])]),
            Record::new("REPRESENTATION_CONTEXT", [id.into(), "3D".into()]),
        ]);
        let origin = placement(out, Point::default());
        let solids: Vec<_> = bodies.iter().filter_map(|body| solid(out, body)).collect();
        let entity = if solids.is_empty() { "SHAPE_REPRESENTATION" } else { "ADVANCED_BREP_SHAPE_REPRESENTATION" };
        let placements = occurrences.iter().filter_map(|occurrence| occurrence.placement);
        (add!(out, entity, id, Value::list([origin].into_iter().chain(solids).chain(placements)), context), origin)
    }
}

impl Occurrence<'_> {
    fn write(&self, out: &mut Output, position: usize, parent: Written) {
        let (position, part) = (position.to_string(), self.part);
        let usage = if let Some(quantity) = self.quantity {
            let exponents = out.shared("DIMENSIONAL_EXPONENTS", [0.0; 7].map(Value::from));
            let each = out.shared("CONTEXT_DEPENDENT_UNIT", [exponents.into(), "each".into()]);
            let count =
                out.shared("MEASURE_WITH_UNIT", [Value::typed("COUNT_MEASURE", f64::from(quantity)), each.into()]);
            let relation = [position.into(), self.name.into(), UNSET, parent.definition.into(), part.definition.into()];
            out.builder.add_complex(&[
                Record::new("ASSEMBLY_COMPONENT_USAGE", [UNSET]),
                Record::new("NEXT_ASSEMBLY_USAGE_OCCURRENCE", []),
                Record::new("PRODUCT_DEFINITION_RELATIONSHIP", relation),
                Record::new("PRODUCT_DEFINITION_USAGE", []),
                Record::new("QUANTIFIED_ASSEMBLY_COMPONENT_USAGE", [count.into()]),
            ])
        } else {
            let entity = "NEXT_ASSEMBLY_USAGE_OCCURRENCE";
            add!(out, entity, position, self.name, UNSET, parent.definition, part.definition, UNSET)
        };
        let Some(placement) = self.placement else { return };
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

/// Colours are attributes, because the schema's rule `subtype_mandatory_founded_item` rejects every surface style.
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
