//! A variant as a tree of parts, each in its own frame and named after its content.

use std::fmt::Write;

use mortise_model::{
    BillLine, Datum, Family, Form, Material, Purpose, Quantity, Solid, Unit, VarId, Variant, unknown_kind,
};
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
    /// Whether `id` is the manufacturer's own. Such a part, like one that is cut to length, can have another shape
    /// and other attributes in each place.
    pub(crate) has_own_number: bool,
    pub(crate) title: &'a str,
    pub(crate) attributes: Vec<(String, Datum)>,
    pub(crate) bodies: Vec<Body<'a>>,
    pub(crate) usages: Vec<Usage<'a>>,
}

/// A line of the bill of materials.
pub(crate) struct Usage<'a> {
    pub(crate) name: &'a str,
    pub(crate) part: Part<'a>,
    /// How many pieces, in one piece of the parent.
    pub(crate) quantity: u32,
    /// How much of the part each piece takes, if that is measured.
    pub(crate) each: Option<Quantity>,
    /// Where each piece is in its parent. Empty if the pieces have no shape.
    pub(crate) places: Vec<Point>,
    /// The own number of the assembly that the family has it in, if it is listed beside that. See [`split_off`].
    pub(crate) within: Option<String>,
    /// Whether it is the same, with all that is in it, wherever its parent is. Only asked where there are own numbers.
    is_fixed: bool,
}

impl Part<'_> {
    /// A hash of its lines alone.
    pub(crate) fn content(&self) -> String {
        let mut lines: Vec<_> = self.usages.iter().map(|usage| [usage.part.reference(), usage.amount()]).collect();
        // Two families may list one kit in another order.
        lines.sort();
        short_hash(lines.as_flattened())
    }

    /// What a part with its own number is called where an export has several different parts with that number.
    pub(crate) fn long_number(&self, manufacturer: Option<&str>) -> String {
        format!("{}-{}", self.id, short_hash(&[manufacturer.unwrap_or_default(), &self.content()]))
    }

    /// What stands for it in its parent's hash. An own number alone does not say what is in an assembly.
    fn reference(&self) -> String {
        if self.has_own_number && !self.usages.is_empty() {
            format!("{} {}", self.id, self.content())
        } else {
            self.id.clone()
        }
    }
}

impl Usage<'_> {
    fn amount(&self) -> String {
        let Some(each) = &self.each else { return self.quantity.to_string() };
        let base = each.base().unwrap_or(each.number);
        format!("{} x {} {}", self.quantity, base.to_exact(), Unit::base(each.unit.dimension()))
    }
}

/// Nothing in it is private, or about an order.
pub(crate) fn product<'a>(number: &str, variant: &'a Variant) -> Part<'a> {
    let family = variant.family();
    let redacted = (!family.private.is_empty()).then(|| variant.redacted());
    let public = redacted.as_ref().unwrap_or(variant);
    let mut attributes = vec![("article".to_owned(), Datum::text(variant.article()))];
    attributes.extend(public.product_values().filter_map(|(name, value)| attribute(name, &value?)));
    attributes.extend(public.provided().iter().filter_map(|(target, value)| attribute(&target.to_string(), value)));
    let contents = Contents::of(variant, public);
    let mut bodies = contents.bodies(None);
    let usages = usages(&contents, None, Solids::Own, &mut bodies);
    let title = family.title.as_deref().unwrap_or(&family.name);
    Part { id: number.into(), has_own_number: false, title, attributes, bodies, usages }
}

/// The lines and solids of a variant, by the line that they are directly in.
struct Contents<'a, 'p> {
    family: &'a Family,
    has_own_numbers: bool,
    /// Whether the family has variables of the order.
    has_orders: bool,
    lines: FxHashMap<Option<VarId>, Vec<Line<'a, 'p>>>,
    solids: FxHashMap<Option<VarId>, Vec<&'a Solid>>,
}

/// The parts borrow their names from the caller's variant, and copy all else from its redacted form.
#[derive(Clone, Copy)]
struct Line<'a, 'p> {
    names: &'a BillLine,
    public: &'p BillLine,
}

/// Who gets the solids of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Solids {
    Own,
    /// In a module of several pieces, a line has the solids of all of those. They are dealt out with the module's.
    OfParent,
}

impl<'a, 'p> Contents<'a, 'p> {
    fn of(variant: &'a Variant, public: &'p Variant) -> Self {
        let billed: FxHashSet<_> = variant.bill().iter().map(|line| line.variable).collect();
        let within = |owner: Option<VarId>| owner.filter(|owner| billed.contains(owner));
        let has_orders = variant.family().variables.iter().any(|variable| variable.purpose == Purpose::Order);
        let has_own_numbers = public.bill().iter().any(|line| line.number.is_some());
        let mut contents = Self {
            family: variant.family(),
            has_own_numbers,
            has_orders,
            lines: FxHashMap::default(),
            solids: FxHashMap::default(),
        };
        for (names, public) in variant.bill().iter().zip(public.bill()) {
            contents.lines.entry(within(names.parent)).or_default().push(Line { names, public });
        }
        variant.solids().iter().for_each(|solid| contents.solids.entry(within(solid.owner)).or_default().push(solid));
        contents
    }

    fn bodies(&self, owner: Option<VarId>) -> Vec<Body<'a>> {
        self.solids.get(&owner).into_iter().flatten().map(|solid| body(solid)).collect()
    }
}

/// In the product's frame. Solids that cannot be dealt out to equal pieces join those of the parent.
fn usages<'a>(
    contents: &Contents<'a, '_>,
    parent: Option<VarId>,
    solids: Solids,
    of_parent: &mut Vec<Body<'a>>,
) -> Vec<Usage<'a>> {
    contents
        .lines
        .get(&parent)
        .into_iter()
        .flatten()
        .flat_map(|line| usage(contents, *line, solids, of_parent))
        .collect()
}

/// The line, and after it those that have been moved out of it.
fn usage<'a>(
    contents: &Contents<'a, '_>,
    line: Line<'a, '_>,
    solids: Solids,
    of_parent: &mut Vec<Body<'a>>,
) -> Vec<Usage<'a>> {
    let Line { names, public: line } = line;
    let mut bodies = contents.bodies(Some(line.variable));
    let inner = if line.quantity > 1 { Solids::OfParent } else { solids };
    let mut usages = usages(contents, Some(line.variable), inner, &mut bodies);
    let dealt = if solids == Solids::Own { deal(&bodies, line.quantity as usize) } else { None };
    let (bodies, places) = dealt.unwrap_or_else(|| {
        of_parent.append(&mut bodies);
        (Vec::new(), Vec::new())
    });
    let moved = split_off(line, &mut usages);
    let origin = places.first().copied().unwrap_or_default();
    usages.iter_mut().flat_map(|usage| &mut usage.places).for_each(|place| *place = minus(*place, origin));
    let mut attributes = vec![("item".to_owned(), Datum::text(&line.item))];
    let of_part = line.properties.iter().filter(|(_, value)| !(contents.has_orders && is_rate(value)));
    attributes.extend(of_part.filter_map(|(name, value)| attribute(name, value)));
    let title = names.title.as_deref().unwrap_or(&names.item);
    let family = contents.family;
    let mut part = Part { id: String::new(), has_own_number: line.number.is_some(), title, attributes, bodies, usages };
    part.id = line.number.clone().unwrap_or_else(|| {
        // The length to which a part is cut belongs to its line, and so does the shape that follows from that.
        let shape = if line.each.is_some() { &[] } else { &part.bodies[..] };
        format!("{}-{}-{}", family.name, line.item, digest(family.manufacturer.as_deref(), &part, shape))
    });
    // Its own origin is the product's, wherever its parent's is.
    let places = if places.is_empty() && !part.usages.is_empty() { vec![origin] } else { places };
    let is_fixed = contents.has_own_numbers
        && line.parent.is_some_and(|parent| family.is_fixed_in(line.variable, parent))
        && (part.has_own_number || is_always_the_same(family, line.variable));
    let name = &family.variable(line.variable).name;
    let own = Usage { name, part, quantity: line.quantity, each: line.each.clone(), places, within: None, is_fixed };
    std::iter::once(own).chain(moved).collect()
}

/// Whether all that the family can put into a module is fixed, be it in this variant or not.
fn is_always_the_same(family: &Family, module: VarId) -> bool {
    let modules = family.modules.iter().map(|it| (it.variable, it.parent));
    let mut lines = modules.chain(family.parts.iter().map(|it| (it.variable, it.parent)));
    lines.all(|(id, parent)| parent != Some(module) || family.is_fixed_in(id, module) && is_always_the_same(family, id))
}

/// Takes out of an assembly with its own number the lines that differ from product to product, such as a profile that
/// is cut to length. The number then means the same in every export, and the product still needs the same parts.
fn split_off<'a>(assembly: &BillLine, usages: &mut Vec<Usage<'a>>) -> Vec<Usage<'a>> {
    let Some(number) = &assembly.number else { return Vec::new() };
    let can_move = |usage: &mut Usage| !usage.is_fixed && usage.quantity.checked_mul(assembly.quantity).is_some();
    let mut moved: Vec<_> = usages.extract_if(.., can_move).collect();
    for usage in &mut moved {
        usage.quantity *= assembly.quantity;
        usage.within.get_or_insert_with(|| number.clone());
    }
    moved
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

/// A price for each metre is an attribute, since part numbers of release 0.1 rest on that, unless an order may set it.
fn is_rate(value: &Datum) -> bool {
    matches!(value, Datum::Number(amount) if amount.unit.dimension().has_money())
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
fn digest(manufacturer: Option<&str>, part: &Part, shape: &[Body]) -> String {
    let mut fields = vec![manufacturer.unwrap_or_default().to_owned(), part.title.to_owned()];
    let numbers = |text: &mut String, numbers: &[Length]| numbers.iter().try_for_each(|n| write!(text, " {n}"));
    fields.extend(part.attributes.iter().flat_map(|(name, value)| [name.clone(), value.to_string()]));
    for Body { name, at, form, material } in shape {
        let mut text = match form {
            Form::Box { .. } => "box".to_owned(),
            Form::Cylinder { axis, .. } => format!("cylinder{}", *axis as u8),
            Form::Extrusion { axis, .. } => format!("extrusion{}", *axis as u8),
            Form::Mesh { mesh, .. } => {
                let numbers = mesh.points().iter().chain(mesh.triangles()).flatten();
                let bytes: Vec<_> = numbers.flat_map(|number| number.to_le_bytes()).collect();
                format!("mesh{} {:x}", mesh.points().len(), Sha256::digest(bytes))
            }
            _ => unknown_kind(),
        };
        let _infallible = numbers(&mut text, at)
            .and(numbers(&mut text, &material.colour.map(Length::from)))
            .and(form.try_map(|length| numbers(&mut text, &[*length])));
        fields.extend([(*name).to_owned(), text, material.title.to_string()]);
    }
    for usage in &part.usages {
        let mut text = usage.amount();
        let _infallible = numbers(&mut text, usage.places.as_flattened());
        fields.extend([usage.name.to_owned(), usage.part.reference(), text]);
    }
    short_hash(&fields)
}

fn short_hash(fields: &[impl AsRef<str>]) -> String {
    let mut hash = Sha256::new();
    for field in fields.iter().map(AsRef::as_ref) {
        hash.update((field.len() as u64).to_le_bytes());
        hash.update(field);
    }
    format!("{:x}", hash.finalize())[..16].to_owned()
}
