//! Writes a group of instances over those that an earlier run wrote. They keep their numbers, so what others have
//! attached to them stays attached.
//!
//! The GlobalIds of a group begin alike, which tells its members from anything that was added among them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use crate::file::entity::Entity;
use crate::file::global_id::global_id;
use crate::file::relations::Links;
use crate::read::model::Model;
use crate::write::draft::{Attributes, Draft};

/// 44 bits, which end before the version of the UUID.
const SHARED_DIGITS: usize = 8;

/// Other programs add their own objects to these lists of ours.
const LISTS: [&str; 2] = ["RelatedObjects", "RelatedDefinitions"];

pub(crate) struct Renewal<'a> {
    pub(crate) draft: Draft<'a>,
    prefix: String,
    /// All that the earlier run wrote.
    earlier: FxHashSet<Id>,
    /// Those of them that have not been written again, by GlobalId.
    stale: BTreeMap<String, Entity<'a>>,
    given: FxHashSet<String>,
}

impl<'a> Renewal<'a> {
    /// `group` must tell the group from all others in any project. Its members are of these `classes`.
    pub(crate) fn new(model: &'a Model, group: &str, classes: &[&str]) -> Self {
        let prefix = global_id(group)[..SHARED_DIGITS].to_owned();
        let stale: BTreeMap<_, _> = classes
            .iter()
            .flat_map(|class| model.ifc.all(class))
            .filter_map(|it| Some((it.text("GlobalId").filter(|id| id.starts_with(&prefix))?.to_owned(), it)))
            .collect();
        let (draft, earlier) = (Draft::new(model, Links::sorted(Vec::new())), stale.values().map(Entity::id).collect());
        Self { draft, prefix, earlier, stale, given: FxHashSet::default() }
    }

    fn global_id(&self, class: &str, seed: &str) -> String {
        let made = self.prefix.clone() + &global_id(&format!("{} {class} {seed}", self.prefix))[SHARED_DIGITS..];
        // Seeds can repeat, as the GlobalIds of elements do in real files.
        let next = |taken: &String| self.prefix.clone() + &global_id(taken)[SHARED_DIGITS..];
        std::iter::successors(Some(made), |it| Some(next(it))).find(|it| !self.given.contains(it)).unwrap_or_default()
    }

    /// The instance that [`Self::put`] would write over.
    pub(crate) fn earlier(&self, class: &str, seed: &str) -> Option<&Entity<'a>> {
        self.stale.get(&self.global_id(class, seed))
    }

    /// Adds an instance, or sets these attributes of the earlier one with this seed.
    pub(crate) fn put(&mut self, class: &str, seed: &str, attributes: &Attributes<'_>) -> Result<Id, Diagnostic> {
        let global_id = self.global_id(class, seed);
        self.given.insert(global_id.clone());
        let Some(old) = self.stale.remove(&global_id) else {
            return Ok(self.draft.add_identified(class, &global_id, attributes));
        };
        for (name, value) in attributes {
            if LISTS.contains(name) {
                let ours = value.items().iter().filter_map(Value::as_reference);
                let members = Value::list(ours.chain(self.foreign_members(&old, name)));
                self.draft.set(&old, name, &members)?;
            } else {
                self.draft.set(&old, name, value)?;
            }
        }
        Ok(old.id())
    }

    fn foreign_members(&self, holder: &Entity<'_>, list: &str) -> Vec<Id> {
        holder.ids(list).filter(|id| !self.earlier.contains(id) && holder.ifc.file.get(*id).is_some()).collect()
    }

    /// Removes what was not written again, with what it alone had in the attribute `owned`.
    pub(crate) fn remove_stale(mut self, owned: &str) -> Result<Draft<'a>, Diagnostic> {
        let mut removed = Vec::new();
        for old in std::mem::take(&mut self.stale).into_values() {
            match LISTS.iter().map(|list| (list, self.foreign_members(&old, list))).find(|(_, it)| !it.is_empty()) {
                Some((list, members)) => self.draft.set(&old, list, &Value::list(members))?,
                None => {
                    self.draft.remove(old.instance);
                    removed.push(old);
                }
            }
        }
        for old in removed {
            if self.draft.uses(old.instance) > 0 {
                let (class, id, title) = (old.class.name, old.id(), self.draft.model.title(old.id()));
                let cause = format!("{class} {id} ({title}) is no longer planned, but the model still refers to it");
                let hint = "remove what was attached to it, or start from the model without the schedule";
                return Err(Diagnostic::new(cause).with_hint(hint).in_file(old.ifc.file.name()));
            }
            if let Some(part) = old.follow(owned).filter(|part| self.draft.uses(part.instance) == 0) {
                self.draft.remove(part.instance);
            }
        }
        Ok(self.draft)
    }
}
