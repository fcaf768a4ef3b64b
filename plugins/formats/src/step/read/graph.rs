//! A file whose instances are all known entities with the right number of attributes and no dangling reference.

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use step_express::part21::{File, Id, Instance, Value};

use super::Read;
use crate::step::entity::Entity;

/// The entities that nothing refers to, each with the attribute by which it is found.
const LINKS: &[(Entity, &str)] = &[
    (Entity::AnnotationList, "described_class"),
    (Entity::BillModel, "described_class"),
    (Entity::ChangeModel, "described_class"),
    (Entity::SoftRule, "subject"),
    (Entity::ConfigurationKnowledge, "described_class"),
    (Entity::DefaultValue, "subject"),
    (Entity::ElementInsertion, "inserted_family"),
    (Entity::FamilyOffer, "offered_family"),
    (Entity::ItemPropertyAssociation, "described_element"),
    (Entity::ProductClassRelationship, "relating"),
    (Entity::ProductionProcess, "described_class"),
    (Entity::PurposeList, "described_class"),
    (Entity::RequirementAssociation, "described_element"),
    (Entity::RequirementListAssociation, "described_element"),
    (Entity::RequirementListRepresentation, "id_specified_requirement_list"),
    (Entity::SpecificationCategoryHierarchy, "sub_category"),
    (Entity::TestList, "described_class"),
    (Entity::WordingList, "described_class"),
];

/// How much more than the file's size may be read, where instances are used many times.
const SPARE_WORK: usize = 1_000_000;

pub(super) struct Graph<'a> {
    pub(super) file: &'a File,
    pub(super) name: Arc<str>,
    /// By the position of the instance.
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) links: FxHashMap<(Entity, Id), Vec<usize>>,
    /// References, list items and bytes of text that may still be read.
    pub(super) allowance: Cell<usize>,
}

pub(super) struct Entry<'a> {
    pub(super) instance: Instance<'a>,
    pub(super) entity: Entity,
    pub(super) values: Vec<Value<'a>>,
    pub(super) line: usize,
    pub(super) used: Cell<bool>,
}

impl<'a> Graph<'a> {
    pub(super) fn new(file: &'a File) -> Read<Self> {
        if let Some(repeated) = file.duplicates().find_map(|id| file.get(id)) {
            return Err(repeated.fault(format!("{} is defined twice", repeated.id())));
        }
        let entities: Vec<_> = file.type_names().iter().map(|name| Entity::named(name)).collect();
        let entries = file.instances().map(|instance| entry(file, instance, entities[instance.type_position()]));
        let mut entries = entries.collect::<Read<Vec<_>>>()?;
        let lines = file.lines(&file.instances().collect::<Vec<_>>());
        entries.iter_mut().zip(lines).for_each(|(entry, line)| entry.line = line);
        let mut links = FxHashMap::<_, Vec<_>>::default();
        for &(entity, attribute) in LINKS {
            for instance in file.of_type(entity.name()) {
                let target = entries[instance.position()].values[entity.position(attribute)].as_reference();
                let wrong = || instance.fault(format!("`{attribute}` of {} must be a reference", instance.id()));
                links.entry((entity, target.ok_or_else(wrong)?)).or_default().push(instance.position());
            }
        }
        Ok(Self { file, name: file.name().into(), entries, links, allowance: Cell::new(file.size() + SPARE_WORK) })
    }
}

fn entry<'a>(file: &File, instance: Instance<'a>, entity: Option<Entity>) -> Read<Entry<'a>> {
    let (id, record) = (instance.id(), instance.record()?);
    let unknown = || instance.fault(format!("{id} is a {}, which no Mortise file can hold", record.name));
    let entity = entity.ok_or_else(unknown)?;
    let (found, attributes) = (record.values.len(), entity.attributes());
    if found != attributes.len() {
        let fault =
            instance.fault(format!("{id} has {found} attributes, but a {} has {}", record.name, attributes.len()));
        return Err(fault.with_hint(format!("write {}({})", record.name, attributes.join(", "))));
    }
    if let Some(missing) = instance.references().find(|target| file.get(*target).is_none()) {
        return Err(instance.fault(format!("{id} refers to {missing}, which is not in the file")));
    }
    Ok(Entry { instance, entity, values: record.values, line: 0, used: Cell::new(false) })
}
