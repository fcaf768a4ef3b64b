//! An edit in IFC's terms: attributes by name, members of lists, and a count of who uses what.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};
use step_express::Diagnostic;
use step_express::part21::{Editor, Id, Instance, Record, Value};

use crate::file::entity::Entity;
use crate::file::global_id::GlobalIds;
use crate::file::property::members_attribute;
use crate::file::relations::Links;
use crate::file::schema::Schema;
use crate::file::units::tidy;
use crate::read::model::Model;

/// Attributes by name. Those that the file's version lacks are left out, and the rest are unset.
pub(crate) type Attributes<'a> = [(&'a str, Value<'a>)];

/// A class of relationship that joins a list of objects to the instance in the attribute named second.
pub(crate) type Relation = (&'static str, &'static str);
pub(crate) const BY_TYPE: Relation = ("IfcRelDefinesByType", "RelatingType");
pub(crate) const BY_PROPERTIES: Relation = ("IfcRelDefinesByProperties", "RelatingPropertyDefinition");
pub(crate) const OF_MATERIAL: Relation = ("IfcRelAssociatesMaterial", "RelatingMaterial");
pub(crate) const IN_STRUCTURE: Relation = ("IfcRelContainedInSpatialStructure", "RelatingStructure");
pub(crate) const REFERRED_IN: Relation = ("IfcRelReferencedInSpatialStructure", "RelatingStructure");

/// A list in the file. It is written once at the end, however many members come and go.
struct List {
    /// All that were ever members.
    order: Vec<Id>,
    members: FxHashSet<Id>,
}

pub(crate) struct Draft<'a> {
    pub(crate) model: &'a Model,
    /// From each instance to those that only describe it, such as its styles and layers.
    pub(crate) describers: Links,
    /// Instances of the file that have lost a reference.
    pub(crate) loosened: Vec<Instance<'a>>,
    editor: Editor<'a>,
    global_ids: GlobalIds,
    /// What makes our GlobalIds differ from those in other projects.
    project: String,
    owner_history: Option<Id>,
    /// By position: references gained less references lost.
    gained: Vec<i32>,
    lists: BTreeMap<(Id, &'static str), List>,
    relations: BTreeMap<(Id, Relation), Vec<Id>>,
    shared: FxHashMap<String, Id>,
    /// Sets by their original or their name, and by their members.
    copies: FxHashMap<(Id, Vec<Id>), Id>,
    new_sets: FxHashMap<(String, Vec<Id>), Id>,
    /// By object: its sets that give way to others, or to none.
    replaced_sets: BTreeMap<Id, Vec<(Id, Option<Id>)>>,
}

pub(crate) fn record<'v>(schema: Schema, class: &'v str, attributes: &Attributes<'v>) -> Record<'v> {
    let value = |name: &&str| attributes.iter().find(|(given, _)| given == name).map(|(_, value)| value.clone());
    let names = schema.attributes(class).iter();
    Record::new(class, names.map(|name| value(name).unwrap_or_default()).collect::<Vec<_>>())
}

impl<'a> Draft<'a> {
    pub(crate) fn new(model: &'a Model, describers: Links) -> Self {
        let (ifc, project) = (&model.ifc, model.project());
        let history = project.as_ref().and_then(|project| project.follow("OwnerHistory"));
        let (global_ids, editor) = rayon::join(|| GlobalIds::new(ifc), || ifc.file.edit());
        Self {
            model,
            describers,
            loosened: Vec::new(),
            editor,
            global_ids,
            project: project.and_then(|project| project.text("GlobalId").map(str::to_owned)).unwrap_or_default(),
            owner_history: history.or_else(|| ifc.all("IfcOwnerHistory").next()).map(|history| history.id()),
            gained: vec![0; ifc.file.instances().len()],
            lists: BTreeMap::new(),
            relations: BTreeMap::new(),
            shared: FxHashMap::default(),
            copies: FxHashMap::default(),
            new_sets: FxHashMap::default(),
            replaced_sets: BTreeMap::new(),
        }
    }

    fn add_record(&mut self, record: &Record<'_>) -> Id {
        record.values.iter().for_each(|value| self.count(value, 1));
        self.editor.add(record)
    }

    pub(crate) fn add(&mut self, class: &str, attributes: &Attributes<'_>) -> Id {
        self.add_record(&record(self.model.ifc.schema, class, attributes))
    }

    /// Adds an instance unless this edit has added an equal one.
    pub(crate) fn share(&mut self, class: &str, attributes: &Attributes<'_>) -> Id {
        let record = record(self.model.ifc.schema, class, attributes);
        let text = record.to_string();
        self.shared.get(&text).copied().unwrap_or_else(|| {
            let id = self.add_record(&record);
            *self.shared.entry(text).or_insert(id)
        })
    }

    /// Adds an instance that has a GlobalId. `seed` should tell it from all others of its class in the project.
    pub(crate) fn add_rooted(&mut self, class: &str, seed: &str, attributes: &Attributes<'_>) -> Id {
        let global_id = self.global_ids.fresh(&format!("{} {class} {seed}", self.project));
        self.add_identified(class, &global_id, attributes)
    }

    pub(crate) fn add_identified(&mut self, class: &str, global_id: &str, attributes: &Attributes<'_>) -> Id {
        let identity = [("GlobalId", global_id.into()), ("OwnerHistory", self.owner_history().into())];
        self.add(class, &[&identity, attributes].concat())
    }

    /// IFC2X3 demands one. The project's is used, because a history of our own would need the time of day.
    fn owner_history(&mut self) -> Option<Id> {
        if self.model.ifc.schema != Schema::IFC2X3 {
            return None;
        }
        if self.owner_history.is_none() {
            let name = || Value::from("Mortise");
            let person = self.add("IfcPerson", &[("FamilyName", name())]).into();
            let maker: Value<'_> = self.add("IfcOrganization", &[("Name", name())]).into();
            let user =
                self.add("IfcPersonAndOrganization", &[("ThePerson", person), ("TheOrganization", maker.clone())]);
            let names = [("ApplicationFullName", name()), ("ApplicationIdentifier", name())];
            let origin = [("ApplicationDeveloper", maker), ("Version", env!("CARGO_PKG_VERSION").into())];
            let application = self.add("IfcApplication", &[names, origin].concat());
            let owners = [("OwningUser", user.into()), ("OwningApplication", application.into())];
            let state = [("ChangeAction", Value::enumeration("NOCHANGE")), ("CreationDate", 0.into())];
            self.owner_history = Some(self.add("IfcOwnerHistory", &[owners, state].concat()));
        }
        self.owner_history
    }

    /// Metres as a number of the file.
    pub(crate) fn length(&self, metres: f64) -> Value<'static> {
        tidy(metres / self.model.units.length()).into()
    }

    /// A point of two or three coordinates, from metres.
    pub(crate) fn point(&mut self, metres: &[f64]) -> Value<'static> {
        let coordinates = Value::list(metres.iter().map(|&metres| self.length(metres)));
        self.share("IfcCartesianPoint", &[("Coordinates", coordinates)]).into()
    }

    pub(crate) fn direction(&mut self, direction: DVec3) -> Value<'static> {
        self.share("IfcDirection", &[("DirectionRatios", Value::list(direction.to_array().map(tidy)))]).into()
    }

    /// An axis placement, from a frame in metres.
    pub(crate) fn axes(&mut self, frame: DAffine3) -> Value<'static> {
        let (up, along) = (self.direction(frame.matrix3.z_axis), self.direction(frame.matrix3.x_axis));
        let attributes =
            [("Location", self.point(&frame.translation.to_array())), ("Axis", up), ("RefDirection", along)];
        self.share("IfcAxis2Placement3D", &attributes).into()
    }

    pub(crate) fn add_placement(&mut self, parent: Option<Id>, frame: DAffine3) -> Id {
        let attributes = [("PlacementRelTo", parent.into()), ("RelativePlacement", self.axes(frame))];
        self.add("IfcLocalPlacement", &attributes)
    }

    /// Changes an attribute, if the class has it. Call it only once for each.
    pub(crate) fn set(&mut self, entity: &Entity<'a>, attribute: &str, value: &Value<'_>) -> Result<(), Diagnostic> {
        let Some(position) = entity.class.position(attribute).filter(|_| entity.get(attribute) != value) else {
            return Ok(());
        };
        self.count(value, 1);
        self.count(entity.get(attribute), -1);
        self.editor.set(entity.id(), position, value)
    }

    fn count(&mut self, value: &Value<'_>, change: i32) {
        if let Some(items) = value.as_list() {
            items.iter().for_each(|item| self.count(item, change));
        } else if let Some(instance) = value.as_reference().and_then(|id| self.model.ifc.file.get(id)) {
            self.gained[instance.position()] += change;
            self.loosened.extend((change < 0).then_some(instance));
        }
    }

    /// The references to an instance of the file. Leaving or joining a list does not change the number.
    pub(crate) fn uses(&self, instance: Instance<'a>) -> usize {
        instance.uses().saturating_add_signed(self.gained[instance.position()]) as usize
    }

    pub(crate) fn is_removed(&self, instance: Instance<'a>) -> bool {
        self.editor.is_removed(instance)
    }

    pub(crate) fn remove(&mut self, instance: Instance<'a>) {
        if !self.is_removed(instance) {
            self.editor.remove(instance);
            for used in self.editor.references(instance).filter_map(|id| self.model.ifc.file.get(id)) {
                self.gained[used.position()] -= 1;
                self.loosened.push(used);
            }
        }
    }

    fn list(&mut self, holder: Id, attribute: &'static str) -> &mut List {
        self.lists.entry((holder, attribute)).or_insert_with(|| {
            let order: Vec<_> = self.model.ifc.get(holder).map(|it| it.ids(attribute).collect()).unwrap_or_default();
            List { members: order.iter().copied().collect(), order }
        })
    }

    pub(crate) fn enlist(&mut self, holder: Id, attribute: &'static str, member: Id) {
        let list = self.list(holder, attribute);
        list.order.extend(list.members.insert(member).then_some(member));
    }

    pub(crate) fn unlist(&mut self, holder: Id, attribute: &'static str, member: Id) {
        self.list(holder, attribute).members.remove(&member);
    }

    /// Empties a list whose members are all missing from the file. Call it before any joins.
    pub(crate) fn clear(&mut self, holder: Id, attribute: &'static str) {
        self.list(holder, attribute).members.clear();
    }

    /// Removes each instance whose list has lost all its members, which no schema allows.
    pub(crate) fn remove_emptied(&mut self) {
        let emptied = self.lists.iter().filter(|(_, list)| list.members.is_empty());
        let holders: Vec<_> = emptied.filter_map(|((holder, _), _)| self.model.ifc.file.get(*holder)).collect();
        holders.into_iter().for_each(|holder| self.remove(holder));
    }

    /// Joins `object` to `target`. All objects of one target get one new relationship.
    pub(crate) fn relate(&mut self, relation: Relation, target: Id, object: Id) {
        self.relations.entry((target, relation)).or_default().push(object);
    }

    /// Gives an object another set, or none, in place of one that it has.
    pub(crate) fn replace_set(&mut self, object: Id, old: Id, new: Option<Id>) {
        self.replaced_sets.entry(object).or_default().push((old, new));
    }

    /// Since IFC4 one relationship may hold several sets, so all of an object's replacements are made together.
    fn replace_sets(&mut self, object: Id, replacements: &[(Id, Option<Id>)]) {
        let replacement = |set: Id| replacements.iter().find(|(old, _)| *old == set).map(|(_, new)| *new);
        for links in self.model.relations.sets.of(object).chunk_by(|a, b| a.relation == b.relation) {
            if links.iter().any(|link| replacement(link.to).is_some()) {
                self.unlist(links[0].relation, "RelatedObjects", object);
                for set in links.iter().filter_map(|link| replacement(link.to).unwrap_or(Some(link.to))) {
                    self.relate(BY_PROPERTIES, set, object);
                }
            }
        }
    }

    /// A copy of a set with other members. `None` if that leaves none. Equal copies are one.
    pub(crate) fn copy_set(&mut self, set: &Entity<'_>, members: Vec<Id>) -> Option<Id> {
        members.first()?;
        let key = (set.id(), members);
        if let Some(known) = self.copies.get(&key) {
            return Some(*known);
        }
        let texts = ["Name", "Description", "MethodOfMeasurement"].map(|name| (name, set.text(name).into()));
        let attributes = [&texts[..], &[(members_attribute(set)?, Value::list(key.1.iter().copied()))]].concat();
        let copy = self.add_rooted(set.class.name, set.text("GlobalId").unwrap_or_default(), &attributes);
        Some(*self.copies.entry(key).or_insert(copy))
    }

    /// Gives an object a new set of a class and name. Objects with the same members share it.
    pub(crate) fn give_set(&mut self, object: Id, seed: &str, (class, name): (&str, &str), members: Vec<Id>) {
        if members.is_empty() {
            return;
        }
        let key = (name.to_owned(), members);
        let set = self.new_sets.get(&key).copied().unwrap_or_else(|| {
            let list = || Value::list(key.1.iter().copied());
            // buildingSMART's rules demand this method of a standard set of quantities.
            let method = ("MethodOfMeasurement", name.starts_with("Qto_").then_some("BaseQuantities").into());
            let attributes = [("Name", name.into()), ("HasProperties", list()), ("Quantities", list()), method];
            self.add_rooted(class, &format!("{name} {seed}"), &attributes)
        });
        self.new_sets.insert(key, set);
        self.relate(BY_PROPERTIES, set, object);
    }

    pub(crate) fn add_relations(&mut self) {
        for (object, replacements) in std::mem::take(&mut self.replaced_sets) {
            self.replace_sets(object, &replacements);
        }
        for ((target, (class, attribute)), objects) in std::mem::take(&mut self.relations) {
            let members = if attribute == IN_STRUCTURE.1 { "RelatedElements" } else { "RelatedObjects" };
            let attributes = [(members, Value::list(objects)), (attribute, target.into())];
            self.add_rooted(class, &target.to_string(), &attributes);
        }
    }

    pub(crate) fn finish(mut self) -> Result<Editor<'a>, Diagnostic> {
        for ((holder, attribute), List { mut order, mut members }) in self.lists {
            order.retain(|member| members.remove(member));
            let holder = self.model.ifc.file.get(holder).filter(|holder| !self.editor.is_removed(*holder));
            if let Some((holder, position)) =
                holder.and_then(|it| Some((it, self.model.ifc.class(it).position(attribute)?)))
            {
                self.editor.set(holder.id(), position, &Value::list(order))?;
            }
        }
        Ok(self.editor)
    }
}
