//! A type is what all occurrences of one product have in common. Each distinct variant gets one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use mortise_model::{Datum, Dimension, ElementFact, Expr, Family, Source, Target, Variant};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::add_body::Bodies;
use super::add_material::Materials;
use super::add_property::{add_property, add_set, add_single_value, check_kinds};
use super::draft::{Draft, OF_MATERIAL};
use super::type_attributes::{TypeAttributes, type_class};
use super::upkeep::{Blank, Upkeep};
use crate::file::property::{label, read_set};
use crate::file::relations::Links;
use crate::file::schema::Class;
use crate::geometry::bounds_of_solids;
use crate::read::classes::stand_in_type;
use crate::read::earlier::values_as_text;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::product_type::{
    CHECKSUMS, FAMILY, FINGERPRINT, FORMAT, FORMAT_VERSION, OPERATION_ATTRIBUTES, PRODUCT_SET, VALUES, checksum,
};
use crate::read::size_and_frame::Pair;

const MANUFACTURER_SET: &str = "Pset_ManufacturerTypeInformation";
const ARTICLE_NUMBER: &str = "ArticleNumber";

type Sets = BTreeMap<String, BTreeMap<String, Datum>>;

/// A variant as a type in the file.
pub(super) struct Product {
    pub(super) id: Id,
    /// The relationship to its occurrences, if the file has it already.
    pub(super) relation: Option<Id>,
    pub(super) map: Option<Id>,
    pub(super) context: Option<Id>,
    pub(super) properties: Sets,
    /// The type attributes that the family provides.
    pub(super) attributes: Vec<(&'static str, Value<'static>)>,
    /// In metres, where the family takes the element's size as a requirement.
    pub(super) size: Pair,
    /// Where the middle of its width lies on x.
    pub(super) middle: f64,
    pub(super) notes: Vec<String>,
}

pub(super) struct Catalogue {
    /// By fingerprint and class: the types of earlier runs that are as we wrote them.
    earlier: FxHashMap<(String, &'static str), Id>,
    occurrences: Links,
    products: FxHashMap<(String, &'static str), Product>,
    /// By the classes of the element and its old type.
    classes: FxHashMap<(&'static str, Option<&'static str>), Class>,
    bodies: Bodies,
    materials: Materials,
    upkeep: Upkeep,
}

impl Catalogue {
    pub(super) fn new(model: &Model, upkeep: Upkeep) -> Self {
        let types = model.ifc.instances("IfcTypeProduct").into_par_iter().rev();
        let intact = types.filter_map(|it| model.product_type(it.id())).filter(|it| it.is_intact);
        let earlier: Vec<_> = intact.filter_map(|it| Some(((it.fingerprint.clone()?, it.class), it.id))).collect();
        Self {
            earlier: earlier.into_iter().collect(),
            occurrences: model.relations.types.reversed(),
            products: FxHashMap::default(),
            classes: FxHashMap::default(),
            bodies: Bodies::new(model),
            materials: Materials::new(model),
            upkeep,
        }
    }

    /// The type of this variant for this element, added if there is none yet.
    pub(super) fn product(
        &mut self,
        draft: &mut Draft<'_>,
        element: &Element,
        variant: &Variant,
    ) -> Result<&Product, Diagnostic> {
        self.product_for(draft, element.class, known_type(draft.model, element), variant)
    }

    /// The same for any occurrence of a class. `known` is what else is known of its type.
    pub(super) fn product_for(
        &mut self,
        draft: &mut Draft<'_>,
        occurrence: &'static str,
        known: Option<&'static str>,
        variant: &Variant,
    ) -> Result<&Product, Diagnostic> {
        let schema = draft.model.ifc.schema;
        let class = self.classes.entry((occurrence, known)).or_insert_with(|| type_class(schema, occurrence, known));
        let key = (variant.fingerprint().to_owned(), class.name);
        if !self.products.contains_key(&key) {
            check_kinds(variant)?;
            let attributes = TypeAttributes::new(draft.model.ifc.schema, class, variant)?;
            let mut properties = properties(variant, &attributes);
            let mut earlier = self.earlier.get(&key).and_then(|&id| draft.model.product_type(id));
            for blank in self.upkeep.blanks_of(variant, key.1) {
                let members = properties.entry(blank.set.clone()).or_default();
                if !members.contains_key(&blank.name) {
                    members.insert(blank.name.clone(), blank.value.clone());
                    earlier.take_if(|it| !has_value(draft.model, it.id, blank));
                }
            }
            let (id, map) = match earlier {
                Some(earlier) => (earlier.id, earlier.maps.first().copied()),
                None => self.add(draft, key.1, variant, &attributes, &properties),
            };
            let size = [ElementFact::Width, ElementFact::Height].map(|side| nominal_size(variant, side));
            let product = Product {
                id,
                relation: self.occurrences.of(id).first().map(|link| link.relation),
                map,
                context: self.bodies.context,
                properties,
                attributes: attributes.provided,
                size,
                middle: size[0].map_or_else(|| middle_of_solids(variant), |width| width / 2.0),
                notes: attributes.notes,
            };
            self.products.insert(key.clone(), product);
        }
        Ok(&self.products[&key])
    }

    /// The type and its representation map.
    fn add(
        &mut self,
        draft: &mut Draft<'_>,
        class: &str,
        variant: &Variant,
        attributes: &TypeAttributes,
        properties: &Sets,
    ) -> (Id, Option<Id>) {
        let (family, seed) = (variant.family(), variant.fingerprint());
        let operations = attributes.provided.iter().filter(|(name, _)| OPERATION_ATTRIBUTES.contains(name));
        let mut checksums: Vec<_> = operations.map(|(name, value)| checksum("", name, value)).collect();
        let mut sets = Vec::new();
        for (set, members) in properties {
            let mut ids = Vec::new();
            for (name, datum) in members {
                let (id, value) = add_property(draft, set, name, datum);
                checksums.extend((set != PRODUCT_SET).then(|| checksum(set, name, &value)));
                ids.push(id);
            }
            sets.push((set, ids));
        }
        let checksums = add_single_value(draft, CHECKSUMS, label(&checksums.join(" ")), None);
        let sets = Value::list(sets.into_iter().map(|(set, mut ids)| {
            ids.extend((set == PRODUCT_SET).then_some(checksums));
            add_set(draft, set, seed, ids)
        }));
        let map = self.bodies.add(draft, variant.solids());
        let own = [
            ("Name", variant.article().into()),
            ("Description", family.title.as_deref().into()),
            ("ElementType", family.name.as_str().into()),
            ("HasPropertySets", sets),
            ("RepresentationMaps", map.map(|map| Value::list([map])).into()),
        ];
        let id = draft.add_rooted(class, seed, &[&attributes.provided[..], &attributes.filled_in, &own].concat());
        if let Some(material) = self.materials.add(draft, variant.solids()) {
            draft.relate(OF_MATERIAL, material, id);
        }
        (id, map)
    }
}

/// What an element's class does not say about the class of its type.
pub(crate) fn known_type(model: &Model, element: &Element) -> Option<&'static str> {
    let wanted = element.site.as_ref().and_then(|site| stand_in_type(model.ifc.schema, site.class));
    wanted.map(|class| class.name).or_else(|| Some(model.type_of(element.id)?.class))
}

/// What a type says about its maker, unless the family provides it otherwise.
fn maker(family: &Family) -> [(&'static str, Option<&str>); 2] {
    [
        ("Manufacturer", family.manufacturer.as_deref()),
        ("ModelLabel", Some(family.title.as_ref().unwrap_or(&family.name))),
    ]
}

/// The set, name and value of each property that a type of this family can have, other than our own marks.
/// Only an article number that comes from the fingerprint has no expression.
pub(crate) fn brought_properties(family: &Family) -> impl Iterator<Item = (&str, &str, Option<Cow<'_, Expr>>)> {
    let provided = family.provides.iter().filter_map(|it| match &it.target {
        Target::Property { set, name } => Some((&**set, &**name, Some(Cow::Borrowed(&it.value)))),
        _ => None,
    });
    let provided = provided.filter(|it| (it.0, it.1) != (MANUFACTURER_SET, ARTICLE_NUMBER));
    let others = provided.clone();
    let unprovided = maker(family)
        .into_iter()
        .filter(move |(name, _)| others.clone().all(|it| (it.0, it.1) != (MANUFACTURER_SET, name)));
    let literal = |text| Some(Cow::Owned(Expr::Literal(Datum::text(text))));
    let maker = unprovided.filter_map(move |(name, text)| Some((MANUFACTURER_SET, name, literal(text?))));
    provided.chain(maker).chain([(MANUFACTURER_SET, ARTICLE_NUMBER, family.article.as_ref().map(Cow::Borrowed))])
}

/// Whether the variant's type may have a set of this name.
pub(super) fn states_in(variant: &Variant, name: &str) -> bool {
    let mut targets = variant.family().provides.iter().map(|provision| &provision.target);
    [MANUFACTURER_SET, PRODUCT_SET].contains(&name)
        || targets.any(|target| matches!(target, Target::Property { set, .. } if set == name))
}

/// A type that was written without the specification lacks the blank.
fn has_value(model: &Model, product: Id, blank: &Blank) -> bool {
    let sets = model.ifc.get(product).map(|product| model.sets(&product)).unwrap_or_default();
    let named = sets.iter().filter(|set| set.text("Name") == Some(&blank.set));
    named.flat_map(|set| read_set(set, &model.units)).any(|it| it.name == blank.name && it.datum == blank.value)
}

fn properties(variant: &Variant, attributes: &TypeAttributes) -> Sets {
    let (family, mut sets) = (variant.family(), Sets::new());
    let mut put = |set: &str, name: &str, datum: Option<Datum>| {
        datum.map(|datum| sets.entry(set.to_owned()).or_default().insert(name.to_owned(), datum));
    };
    maker(family).into_iter().for_each(|(name, text)| put(MANUFACTURER_SET, name, text.map(Datum::text)));
    for (target, datum) in variant.provided() {
        if let Target::Property { set, name } = target {
            put(set, name, Some(datum.clone()));
        }
    }
    attributes.homeless.iter().for_each(|(name, datum)| put(PRODUCT_SET, name, Some(datum.clone())));
    put(MANUFACTURER_SET, ARTICLE_NUMBER, Some(Datum::text(variant.article())));
    put(PRODUCT_SET, FORMAT, Some(Datum::whole(FORMAT_VERSION)));
    put(PRODUCT_SET, FAMILY, Some(Datum::text(&family.name)));
    put(PRODUCT_SET, VALUES, Some(Datum::text(&values_as_text(variant))));
    put(PRODUCT_SET, "Version", family.version.as_deref().map(Datum::text));
    put(PRODUCT_SET, FINGERPRINT, Some(Datum::text(variant.fingerprint())));
    sets
}

/// In metres, the variant's value of the requirement that reads this side of the element.
fn nominal_size(variant: &Variant, side: ElementFact) -> Option<f64> {
    let variable = variant.family().variables.iter().find(|it| it.sources().contains(&Source::Element(side)))?;
    let Datum::Number(size) = variant.get(&variable.name)? else { return None };
    let is_length = size.unit.dimension() == Dimension::LENGTH;
    Some(size.base()?.to_f64()).filter(|size| is_length && *size > 0.0)
}

fn middle_of_solids(variant: &Variant) -> f64 {
    bounds_of_solids(variant.solids()).map_or(0.0, |bounds| bounds.centre().x)
}
