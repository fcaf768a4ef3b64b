//! Whether an object has what a facet describes.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use step_express::part21::Id;

use super::members::{Member, attribute, members};
use super::restriction::{Restriction, allows};
use super::specification::{Cardinality, EntityFacet, Facet, PropertyFacet, Relation};
use crate::file::entity::Entity;
use crate::file::relations::Links;
use crate::file::schema::{Class, Schema};
use crate::read::associations::{Classified, materials, predefined_type};
use crate::read::model::Model;

/// What an object has of the kind that a facet describes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Found {
    Nothing,
    Match,
    /// Something else, in words.
    Other(String),
}

impl Found {
    fn unless(is_match: bool, other: impl FnOnce() -> String) -> Self {
        if is_match { Self::Match } else { Self::Other(other()) }
    }

    pub(super) fn satisfies(&self, cardinality: Cardinality) -> bool {
        match cardinality {
            Cardinality::Required => *self == Self::Match,
            Cardinality::Optional => !matches!(self, Self::Other(_)),
            Cardinality::Prohibited => *self != Self::Match,
        }
    }

    /// Whether any of an object's names for something is wanted. `None` says that it has no such thing.
    pub(super) fn among(names: Option<&[String]>, wanted: Option<&Restriction>) -> Self {
        let Some(names) = names else { return Self::Nothing };
        Self::unless(wanted.is_none() || names.iter().any(|name| allows(wanted, name)), || listed(names, "no name"))
    }
}

fn listed(names: &[String], otherwise: &str) -> String {
    if names.is_empty() { otherwise.to_owned() } else { format!("\"{}\"", names.join("\", \"")) }
}

/// Each of the sets that a facet names, with the members that it names.
pub(super) type Sets = BTreeMap<String, Vec<Member>>;

/// Every set must have a property, and every property must do.
pub(super) fn judge_sets(sets: &Sets, facet: &PropertyFacet) -> Found {
    let valued = |member: &&Member| !member.values.is_empty();
    let mut all =
        sets.iter().flat_map(|(set, members)| members.iter().filter(valued).map(move |it| (set, it))).peekable();
    if all.peek().is_none() {
        return Found::Nothing;
    }
    if let Some((set, member)) = all.find(|(_, member)| !member.meets(facet)) {
        let is_plain = facet.set.values.len() == 1 && facet.name.values.len() == 1;
        let place = if is_plain { String::new() } else { format!(" in {set}.{}", member.name) };
        return Found::Other(member.describe(facet) + &place);
    }
    let lacking = sets.iter().find(|(_, members)| !members.iter().any(|member| valued(&member)));
    lacking.map_or(Found::Match, |(set, _)| Found::Other(format!("none in {set}")))
}

/// An object, with what several facets need of it.
pub(super) struct Subject<'a> {
    pub(super) entity: Entity<'a>,
    of_type: OnceCell<Option<Entity<'a>>>,
    /// Its type's, then its own.
    sets: OnceCell<Vec<Entity<'a>>>,
}

impl<'a> Subject<'a> {
    pub(super) fn new(entity: Entity<'a>) -> Self {
        Self { entity, of_type: OnceCell::new(), sets: OnceCell::new() }
    }
}

/// A model with the relationships that only an IDS asks about.
pub(super) struct Judge<'a> {
    pub(super) model: &'a Model,
    nests: Links,
    groups: Links,
    classifications: [Links; 3],
    /// The property sets of materials and profiles.
    resource_sets: [Links; 2],
}

impl<'a> Judge<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let links = |class, from, to| Links::new(&model.ifc, class, from, to);
        Self {
            model,
            nests: links("IfcRelNests", "RelatedObjects", "RelatingObject"),
            groups: links("IfcRelAssignsToGroup", "RelatedObjects", "RelatingGroup"),
            classifications: [
                links("IfcRelAssociatesClassification", "RelatedObjects", "RelatingClassification"),
                links("IfcExternalReferenceRelationship", "RelatedResourceObjects", "RelatingReference"),
                links("IfcMaterialClassificationRelationship", "ClassifiedMaterial", "MaterialClassifications"),
            ],
            resource_sets: [
                links("IfcMaterialProperties", "Material", "Material"),
                links("IfcProfileProperties", "ProfileDefinition", "ProfileDefinition"),
            ],
        }
    }

    pub(super) fn find(&self, subject: &Subject<'a>, facet: &Facet) -> Found {
        let id = subject.entity.id();
        match facet {
            Facet::Entity(facet) => self.entity(subject, facet),
            Facet::Attribute { name, value } => self.attribute(&subject.entity, name, value.as_ref()),
            Facet::Classification { system, value } => self.classification(id, system.as_ref(), value.as_ref()),
            Facet::Property(facet) => judge_sets(&self.sets(subject, facet), facet),
            Facet::Material(value) => Found::among(materials(self.model, id).as_deref(), value.as_ref()),
            Facet::PartOf { whole, relation } => self.part_of(id, whole, *relation),
        }
    }

    fn type_of<'s>(&self, subject: &'s Subject<'a>) -> Option<&'s Entity<'a>> {
        let Model { ifc, relations, .. } = self.model;
        subject.of_type.get_or_init(|| ifc.get(relations.types.first(subject.entity.id())?)).as_ref()
    }

    /// IFC2X3 tells these occurrences apart only by their types. An IDS calls them by their classes in IFC4.
    pub(super) fn is_named_by_type(&self, class: &Class) -> bool {
        const GENERAL: [&str; 4] =
            ["IfcDistributionElement", "IfcFurnishingElement", "IfcEquipmentElement", "IfcElementComponent"];
        self.model.ifc.schema == Schema::IFC2X3 && GENERAL.iter().any(|general| class.is_a(general))
    }

    pub(super) fn is_of_class(&self, entity: &Entity<'_>, wanted: &Restriction) -> bool {
        let by_type = || {
            let of_type = self.model.ifc.file.get(self.model.relations.types.first(entity.id())?)?;
            of_type.type_name().strip_suffix("TYPE")
        };
        wanted.accepts_text(entity.instance.type_name())
            || self.is_named_by_type(entity.class) && by_type().is_some_and(|name| wanted.accepts_text(name))
    }

    fn entity(&self, subject: &Subject<'a>, facet: &EntityFacet) -> Found {
        if !self.is_of_class(&subject.entity, &facet.class) {
            return Found::Other(format!("class {}", subject.entity.instance.type_name()));
        }
        let Some(wanted) = &facet.predefined_type else { return Found::Match };
        // A type must have the attribute, so its NOTDEFINED says nothing about its occurrences.
        let of_type = self.type_of(subject).filter(|it| !it.says("PredefinedType", &["NOTDEFINED"]));
        let words = predefined_type(&subject.entity, of_type);
        Found::unless(words.iter().any(|word| wanted.accepts_text(word)), || listed(&words, "no predefined type"))
    }

    fn attribute(&self, entity: &Entity<'_>, name: &Restriction, wanted: Option<&Restriction>) -> Found {
        let mut found = Found::Nothing;
        for name in entity.class.attributes.iter().filter(|it| name.accepts_text(it) && !entity.get(it).is_missing()) {
            found = match attribute(entity, name, &self.model.units) {
                Some((_, value)) if wanted.is_none_or(|wanted| wanted.accepts(&value)) => return Found::Match,
                Some((_, value)) => Found::Other(value.to_string()),
                None => Found::Other("an empty value".into()),
            };
        }
        found
    }

    fn classified(&self, object: Id) -> Vec<Classified> {
        let links = self.classifications.iter().flat_map(|links| links.of(object));
        let references = links.filter_map(|link| self.model.ifc.get(link.to));
        references.filter(|it| it.class.name.starts_with("IfcClassification")).map(Classified::read).collect()
    }

    /// An occurrence overrides its type in each system.
    fn classification(&self, object: Id, system: Option<&Restriction>, value: Option<&Restriction>) -> Found {
        let mut all = self.classified(object);
        let mut inherited = self.model.relations.types.first(object).map(|it| self.classified(it)).unwrap_or_default();
        inherited.retain(|inherited| all.iter().all(|own| own.system != inherited.system));
        all.append(&mut inherited);
        let is_wanted = |it: &Classified| {
            Found::among(Some(it.system.as_slice()), system) == Found::Match
                && Found::among(Some(&it.codes), value) == Found::Match
        };
        let words = |it: &Classified| {
            let code = listed(&it.codes[..it.codes.len().min(1)], "no code");
            format!("{code} in {}", listed(it.system.as_slice(), "no named system"))
        };
        if all.is_empty() {
            return Found::Nothing;
        }
        Found::unless(all.iter().any(is_wanted), || all.iter().map(words).collect::<Vec<_>>().join(", "))
    }

    /// Sets of one name are merged, and a property hides an earlier one of its name.
    pub(super) fn sets(&self, subject: &Subject<'a>, facet: &PropertyFacet) -> Sets {
        let all = subject.sets.get_or_init(|| {
            let of_resource = self.resource_sets.iter().flat_map(|links| links.of(subject.entity.id()));
            let owners = self.type_of(subject).into_iter().chain([&subject.entity]);
            let sets = owners.flat_map(|owner| self.model.sets(owner));
            sets.chain(of_resource.filter_map(|link| self.model.ifc.get(link.relation))).collect()
        });
        let mut sets = Sets::new();
        for set in all {
            if let Some(name) = set.text("Name").filter(|name| facet.set.accepts_text(name)) {
                let (merged, mut own) =
                    (sets.entry(name.to_owned()).or_default(), members(set, &facet.name, &self.model.units));
                merged.retain(|earlier| own.iter().all(|member| member.name != earlier.name));
                merged.append(&mut own);
            }
        }
        sets
    }

    fn part_of(&self, part: Id, whole: &EntityFacet, only: Option<Relation>) -> Found {
        let relations = &self.model.relations;
        let ways = [
            (Relation::Aggregates, &relations.wholes),
            (Relation::Groups, &self.groups),
            (Relation::Contains, &relations.containers),
            (Relation::Nests, &self.nests),
            (Relation::Hosts, &relations.openings),
            (Relation::Hosts, &relations.hosts),
        ];
        let (mut open, mut seen, mut classes) = (vec![part], FxHashSet::from_iter([part]), Vec::new());
        while let Some(below) = open.pop() {
            let ways = ways.iter().filter(|(relation, _)| only.is_none_or(|only| only == *relation));
            let unseen = ways.flat_map(|(_, links)| links.of(below)).filter(|link| seen.insert(link.to));
            for above in unseen.filter_map(|link| self.model.ifc.get(link.to)) {
                open.push(above.id());
                let class = above.instance.type_name();
                classes.extend((!classes.contains(&class)).then_some(class));
                if self.entity(&Subject::new(above), whole) == Found::Match {
                    return Found::Match;
                }
            }
        }
        if classes.is_empty() { Found::Nothing } else { Found::Other(format!("only {}", classes.join(", "))) }
    }
}
