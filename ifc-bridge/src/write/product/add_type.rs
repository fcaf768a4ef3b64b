//! A type is what all occurrences of one product have in common. Each distinct variant gets one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use mortise_model::{Datum, Expr, Family, Target, Variant};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::add_body::Bodies;
use super::add_construction::Construction;
use super::add_material::Materials;
use super::add_property::{add_property, add_set, add_single_value, check_kinds};
use super::add_symbol::Symbols;
use super::heritage::{Heritage, Inherited, as_attributes, inherited_by};
use super::type_attributes::{TypeAttributes, type_class};
use crate::file::entity::Entity;
use crate::file::property::{label, quantity_class, read_set};
use crate::file::relations::Links;
use crate::file::schema::Class;
use crate::fit::Fitting;
use crate::geometry::is_plan;
use crate::read::classes::stand_in_type;
use crate::read::earlier::{EarlierProduct, values_as_text};
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::operation::OPERATION_ATTRIBUTES;
use crate::read::product_type::{
    ARTICLE_NUMBER, CHECKSUMS, FAMILY, FINGERPRINT, FORMAT, FORMAT_VERSION, MANUFACTURER_SET, PRODUCT_SET, VALUES,
    checksum,
};
use crate::write::draft::{Attributes, Draft, OF_MATERIAL};
use crate::write::shapes::View;
use crate::write::upkeep::{Blank, Upkeep};

/// COBie takes its model number from here.
const MODEL_LABEL: &str = "ModelLabel";

pub(crate) type Sets = BTreeMap<String, BTreeMap<String, Datum>>;

/// A variant as a type in the file.
pub(crate) struct Product {
    pub(crate) id: Id,
    /// The relationship to its occurrences, if the file has it already.
    pub(crate) relation: Option<Id>,
    /// The representation maps, each with its view.
    pub(crate) body: Option<(View, Id)>,
    pub(crate) symbols: Vec<(View, Id)>,
    pub(crate) properties: Sets,
    /// They go on each occurrence, where the standard has them.
    pub(crate) quantities: Sets,
    /// The type attributes that the family provides.
    pub(crate) attributes: Vec<(&'static str, Value<'static>)>,
    /// Those that come from the element's old type.
    pub(crate) inherited: Inherited,
    pub(crate) notes: Vec<String>,
}

pub(crate) struct Catalogue {
    /// By fingerprint and class: the types of earlier runs that are as we wrote them.
    earlier: FxHashMap<(String, &'static str), Vec<Id>>,
    occurrences: Links,
    /// By article number: the fingerprint of the one variant whose type is named by that number alone.
    name_holders: FxHashMap<String, String>,
    products: FxHashMap<(String, &'static str, Inherited), Product>,
    /// By the classes of the element and its old type.
    classes: FxHashMap<(&'static str, Option<&'static str>), Class>,
    bodies: Bodies,
    symbols: Symbols,
    materials: Materials,
    upkeep: Upkeep,
}

impl Catalogue {
    pub(crate) fn new(model: &Model, upkeep: Upkeep, fittings: &[Fitting<'_>]) -> Self {
        let types = model.ifc.instances("IfcTypeProduct").into_par_iter();
        let intact: Vec<_> = types.filter_map(|it| model.product_type(it.id())).filter(|it| it.is_intact).collect();
        let mut earlier = FxHashMap::<_, Vec<_>>::default();
        let mut name_holders = FxHashMap::default();
        let in_use: FxHashSet<_> = fittings.iter().map(|it| it.variant.fingerprint()).collect();
        // Release 0.1 has recorded private values, so such a type is written anew.
        let families: FxHashMap<_, _> =
            fittings.iter().map(|it| (&it.variant.family().name, it.variant.family())).collect();
        let has_private = |product: &EarlierProduct| {
            families
                .get(&product.family)
                .is_some_and(|family| product.values.iter().any(|(name, _)| family.is_private(name)))
        };
        for own in intact.into_iter().filter(|it| !it.product.as_deref().is_some_and(has_private)) {
            let fingerprint = own.fingerprint.clone().filter(|it| in_use.contains(&**it));
            let name = model.ifc.get(own.id).and_then(|it| it.text("Name").map(str::to_owned));
            name_holders.extend(name.zip(fingerprint));
            earlier.entry((own.fingerprint.clone().unwrap_or_default(), own.class)).or_default().push(own.id);
        }
        Self {
            earlier,
            name_holders,
            occurrences: model.relations.types.reversed(),
            products: FxHashMap::default(),
            classes: FxHashMap::default(),
            bodies: Bodies::new(model),
            symbols: Symbols::default(),
            materials: Materials::new(model),
            upkeep,
        }
    }

    pub(crate) fn body_context(&self) -> Option<Id> {
        self.bodies.context
    }

    /// The type of this variant for an occurrence of a class, added if there is none yet. `known` is what else is known
    /// of its type, and `heritage` what its old one has to pass on.
    pub(crate) fn product(
        &mut self,
        draft: &mut Draft<'_>,
        (occurrence, known): (&'static str, Option<&'static str>),
        (variant, mark): (&Variant, Option<&str>),
        heritage: &Heritage,
    ) -> Result<&Product, Diagnostic> {
        let schema = draft.model.ifc.schema;
        let class = self.classes.entry((occurrence, known)).or_insert_with(|| type_class(schema, occurrence, known));
        let key = (variant.fingerprint().to_owned(), class.name, heritage.for_type(draft.model, class, variant));
        if !self.products.contains_key(&key) {
            let class = class.clone();
            let product = self.find_or_add(draft, &class, (variant, mark), key.2.clone())?;
            self.products.insert(key.clone(), product);
        }
        Ok(&self.products[&key])
    }

    fn find_or_add(
        &mut self,
        draft: &mut Draft<'_>,
        class: &Class,
        (variant, mark): (&Variant, Option<&str>),
        inherited: Inherited,
    ) -> Result<Product, Diagnostic> {
        let model = draft.model;
        check_kinds(variant)?;
        let attributes = TypeAttributes::new(model.ifc.schema, class, variant)?;
        let (mut properties, mut constructions, mut quantities) = (Sets::new(), Sets::new(), Sets::new());
        for (set, mut members) in self::properties(variant, &attributes) {
            let name = match Construction::named(&set).map(|it| it.as_set(model.ifc.schema, class.name)) {
                Some(None) => {
                    constructions.insert(set, members);
                    continue;
                }
                renamed => renamed.flatten().unwrap_or(set),
            };
            if name.starts_with("Qto_") {
                quantities
                    .insert(name.clone(), members.extract_if(.., |_, datum| quantity_class(datum).is_some()).collect());
            }
            properties.extend((!members.is_empty()).then_some((name, members)));
        }
        let candidates = self.earlier.get(&(variant.fingerprint().to_owned(), class.name)).into_iter().flatten();
        let has_mark =
            |id: &Id| mark.is_none() || model.ifc.get(*id).is_some_and(|it| it.text("Tag").map(str::trim) == mark);
        let mut earlier =
            candidates.copied().filter(has_mark).find(|id| inherited_by(model, *id, variant) == inherited);
        for blank in self.upkeep.blanks_of(variant, class.name) {
            let members = properties.entry(blank.set.clone()).or_default();
            if !members.contains_key(&blank.name) {
                members.insert(blank.name.clone(), blank.value.clone());
                earlier.take_if(|id| !has_value(model, *id, blank));
            }
        }
        let each = constructions
            .iter()
            .filter_map(|(set, members)| Some(Construction::named(set)?.attributes(draft, members).1));
        let notes = attributes.notes.iter().cloned().chain(each.flatten()).collect();
        let mut product = Product {
            id: earlier.unwrap_or(Element::UNWRITTEN),
            relation: earlier.and_then(|id| Some(self.occurrences.of(id).first()?.relation)),
            body: None,
            symbols: Vec::new(),
            properties,
            quantities,
            attributes: attributes.provided,
            inherited,
            notes,
        };
        match earlier.and_then(|id| model.ifc.get(id)) {
            Some(earlier) => product.find_maps(&earlier),
            None => self.add(draft, class.name, (variant, mark), &mut product, &attributes.filled_in, &constructions),
        }
        Ok(product)
    }

    /// Gives `product` its instance and its representation maps.
    fn add(
        &mut self,
        draft: &mut Draft<'_>,
        class: &str,
        (variant, mark): (&Variant, Option<&str>),
        product: &mut Product,
        filled_in: &Attributes<'_>,
        constructions: &Sets,
    ) {
        let (family, seed) = (variant.family(), variant.fingerprint());
        let stated: Vec<_> = product.attributes.iter().cloned().chain(as_attributes(&product.inherited)).collect();
        let operations = stated.iter().filter(|(name, _)| OPERATION_ATTRIBUTES.contains(name));
        let mut checksums: Vec<_> = operations.map(|(name, value)| checksum("", name, value)).collect();
        let mut sets = Vec::new();
        for (set, members) in &product.properties {
            let mut ids = Vec::new();
            for (name, datum) in members {
                let (id, value) = add_property(draft, set, name, datum);
                checksums.extend((set != PRODUCT_SET).then(|| checksum(set, name, &value)));
                ids.push(id);
            }
            sets.push((set, ids));
        }
        let checksums = add_single_value(draft, CHECKSUMS, label(&checksums.join(" ")), None);
        let sets = sets.into_iter().map(|(set, mut ids)| {
            ids.extend((set == PRODUCT_SET).then_some(checksums));
            add_set(draft, set, seed, ids)
        });
        let mut sets: Vec<_> = sets.collect();
        sets.extend(
            constructions.iter().filter_map(|(set, members)| Some(Construction::named(set)?.add(draft, seed, members))),
        );
        product.body = self.bodies.add(draft, variant.solids()).map(|map| (View::body(self.bodies.context), map));
        product.symbols = self.symbols.add(draft, variant.symbol(), self.bodies.context);
        let maps: Vec<_> = product.body.iter().chain(&product.symbols).map(|(_, map)| *map).collect();
        // COBie finds a type by its name, which must therefore be unique.
        let holder = self.name_holders.entry(variant.article().to_owned()).or_insert_with(|| seed.to_owned());
        let suffix = mark.filter(|_| holder != seed).map(|mark| format!(" ({mark})")).unwrap_or_default();
        let own = [
            ("Name", format!("{}{suffix}", variant.article()).into()),
            ("Tag", mark.into()),
            ("Description", family.title.as_deref().into()),
            ("ElementType", family.name.as_str().into()),
            ("HasPropertySets", Value::list(sets)),
            ("RepresentationMaps", (!maps.is_empty()).then(|| Value::list(maps)).into()),
        ];
        product.id = draft.add_rooted(class, seed, &[&stated[..], filled_in, &own].concat());
        if let Some(material) = self.materials.add(draft, variant.solids()) {
            draft.relate(OF_MATERIAL, material, product.id);
        }
    }
}

impl Product {
    fn find_maps(&mut self, earlier: &Entity<'_>) {
        for map in earlier.follow_all("RepresentationMaps") {
            let Some(shown) = map.follow("MappedRepresentation") else { continue };
            let Some(view) = View::of(&shown) else { continue };
            if is_plan(&shown) {
                self.symbols.push((view, map.id()));
            } else {
                self.body.get_or_insert((view, map.id()));
            }
        }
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
        ("ModelReference", Some(family.title.as_ref().unwrap_or(&family.name))),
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
    let has_label = provided.clone().any(|it| (it.0, it.1) == (MANUFACTURER_SET, MODEL_LABEL));
    let numbers = [ARTICLE_NUMBER].into_iter().chain((!has_label).then_some(MODEL_LABEL));
    provided
        .chain(maker)
        .chain(numbers.map(|name| (MANUFACTURER_SET, name, family.article.as_ref().map(Cow::Borrowed))))
}

/// Whether the variant's type may have a set of this name.
pub(crate) fn states_in(variant: &Variant, name: &str) -> bool {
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
    put(MANUFACTURER_SET, MODEL_LABEL, Some(Datum::text(variant.article())));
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
