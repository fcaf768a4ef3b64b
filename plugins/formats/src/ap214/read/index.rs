//! The instances of a file that describe product classes, with the links that point backwards.

use std::sync::Arc;

use mortise_model::{Diagnostic, Place};
use rustc_hash::FxHashMap;
use step_express::part21::{File, Id, Instance, Record};

use super::Read;
use crate::product_class::words;

pub(super) const CLASS: &str = "PRODUCT_CLASS";
pub(super) const ASSOCIATION: &str = "PRODUCT_CONCEPT_FEATURE_ASSOCIATION";
pub(super) const USAGE: &str = "PRODUCT_CONCEPT_FEATURE_CATEGORY_USAGE";
pub(super) const EXCLUSIVE: &str = "EXCLUSIVE_PRODUCT_CONCEPT_FEATURE_CATEGORY";
pub(super) const INCLUSION: &str = "INCLUSION_PRODUCT_CONCEPT_FEATURE";
pub(super) const CONDITIONAL: &str = "CONDITIONAL_CONCEPT_FEATURE";
pub(super) const CATEGORIES: &[&str] = &["PRODUCT_CONCEPT_FEATURE_CATEGORY", EXCLUSIVE];
pub(super) const FEATURES: &[&str] =
    &["PRODUCT_CONCEPT_FEATURE", "PACKAGE_PRODUCT_CONCEPT_FEATURE", CONDITIONAL, INCLUSION];

/// The entities that are looked up by what they refer to, each with the position of that attribute.
const BACKWARDS: [(&str, usize); 10] = [
    (ASSOCIATION, 2),
    (USAGE, 1),
    ("APPLIED_GROUP_ASSIGNMENT", 1),
    ("ROLE_ASSOCIATION", 1),
    ("ID_ATTRIBUTE", 1),
    ("GROUP_RELATIONSHIP", 2),
    ("PROPERTY_DEFINITION", 2),
    ("APPLIED_IDENTIFICATION_ASSIGNMENT", 2),
    ("APPLIED_ORGANIZATION_ASSIGNMENT", 2),
    ("APPLIED_EFFECTIVITY_ASSIGNMENT", 1),
];

/// A decoded instance.
#[derive(Clone)]
pub(super) struct Item<'a> {
    pub(super) instance: Instance<'a>,
    record: Record<'a>,
    file: &'a File,
}

impl<'a> Item<'a> {
    pub(super) fn new(file: &'a File, instance: Instance<'a>) -> Read<Self> {
        Ok(Self { instance, record: instance.record()?, file })
    }

    pub(super) fn id(&self) -> Id {
        self.instance.id()
    }

    pub(super) fn is(&self, entity: &str) -> bool {
        self.instance.type_name() == entity
    }

    pub(super) fn fault(&self, message: &str) -> Diagnostic {
        self.instance.fault(format!("{} {message}", self.id()))
    }

    /// Empty where the file has `$`.
    pub(super) fn text(&self, position: usize) -> &str {
        self.record.get(position).as_text().unwrap_or_default()
    }

    /// The instance that an attribute names, which must be of one of these entities.
    pub(super) fn follow(&self, position: usize, entities: &[&str]) -> Read<Self> {
        let target = self.record.get(position).as_reference().and_then(|id| self.file.get(id));
        let wrong = || self.fault(&format!("needs a {} as its attribute {}", entities[0], position + 1));
        Self::new(self.file, target.filter(|target| entities.contains(&target.type_name())).ok_or_else(wrong)?)
    }
}

pub(super) struct Index<'a> {
    users: FxHashMap<(&'static str, Id), Vec<Instance<'a>>>,
    file: &'a File,
    name: Arc<str>,
    /// By the position of the instance.
    lines: Vec<usize>,
}

impl<'a> Index<'a> {
    pub(super) fn new(file: &'a File) -> Read<Self> {
        let mut users = FxHashMap::<_, Vec<_>>::default();
        for (entity, position) in BACKWARDS {
            for instance in file.of_type(entity) {
                let item = Item::new(file, instance)?;
                let targets = item.record.get(position).items();
                if targets.is_empty() {
                    return Err(item.fault(&format!("needs a value for its attribute {}", position + 1)));
                }
                for target in targets {
                    let target = target.as_reference().filter(|id| file.get(*id).is_some());
                    let wrong =
                        || item.fault(&format!("names no instance of this file in its attribute {}", position + 1));
                    users.entry((entity, target.ok_or_else(wrong)?)).or_default().push(instance);
                }
            }
        }
        for instance in file.of_type(ASSOCIATION) {
            Item::new(file, instance)?.follow(2, &[CLASS, "PRODUCT_CONCEPT"])?;
        }
        for instance in file.of_type(USAGE) {
            let mut classes = instance.references().skip(1).filter_map(|id| file.get(id));
            if classes.any(|class| class.type_name() != CLASS) {
                return Err(Item::new(file, instance)?.fault(&format!("needs each of its items to be a {CLASS}")));
            }
        }
        Ok(Self { users, file, name: file.name().into(), lines: file.lines(&file.instances().collect::<Vec<_>>()) })
    }

    /// The instances of an entity of [`BACKWARDS`] that refer to `target`.
    pub(super) fn users(&self, entity: &'static str, target: &Item) -> Read<Vec<Item<'a>>> {
        self.users.get(&(entity, target.id())).into_iter().flatten().map(|user| Item::new(self.file, *user)).collect()
    }

    pub(super) fn role(&self, item: &Item) -> Read<String> {
        match &self.users("ROLE_ASSOCIATION", item)?[..] {
            [only] => Ok(only.follow(0, &["OBJECT_ROLE"])?.text(0).to_owned()),
            _ => Err(item.fault("needs exactly one ROLE_ASSOCIATION")),
        }
    }

    pub(super) fn category_of(&self, feature: &Item) -> Read<Item<'a>> {
        let mut categories = Vec::new();
        for assignment in self.users.get(&("APPLIED_GROUP_ASSIGNMENT", feature.id())).into_iter().flatten() {
            // Only its first reference is needed, and to decode a long list for each member would be quadratic.
            let group = assignment.references().next().and_then(|id| self.file.get(id));
            let roles = self.users.get(&("ROLE_ASSOCIATION", assignment.id())).into_iter().flatten();
            for role in roles {
                if Item::new(self.file, *role)?.follow(0, &["OBJECT_ROLE"])?.text(0) == words::MEMBER {
                    categories.extend(group.filter(|group| CATEGORIES.contains(&group.type_name())));
                }
            }
        }
        let [only] = categories[..] else { return Err(feature.fault("must be a member of exactly one category")) };
        Item::new(self.file, only)
    }

    pub(super) fn place(&self, item: &Item) -> Place {
        Place::new(&self.name, self.lines[item.instance.position()])
    }
}
