//! What all instances that are written with the same entity names have in common.

use std::sync::Arc;

use super::combination;
use super::value::Shape;
use crate::express::tree::{Declared, EntityId, ScopeId, Tree};

/// The most records of one complex instance.
const MOST_RECORDS: usize = 100;

/// The instances that are written with the same entity names.
pub(super) struct Kind {
    /// Without entities if a name is unknown.
    pub(super) shape: Arc<Shape>,
    /// In the order of a complex instance's records; empty for a simple one.
    pub(super) listed: Vec<EntityId>,
    pub(super) faults: Vec<(&'static str, String)>,
    pub(super) instances: Vec<u32>,
}

impl Kind {
    pub(super) fn new(tree: &Tree, scope: ScopeId, names: &[String], is_complex: bool) -> Self {
        let entity = |name: &String| match tree.names.find(name).and_then(|name| tree.lookup(scope, name)) {
            Some(Declared::Entity(entity)) if names.len() <= MOST_RECORDS => Ok(entity),
            Some(Declared::Entity(_)) => Err(format!("a complex instance has at most {MOST_RECORDS} records")),
            _ => Err(format!("the schema has no entity {name}")),
        };
        let entities: Result<Vec<_>, _> = names.iter().map(entity).collect();
        let shape = Arc::new(Shape::new(tree, entities.as_deref().unwrap_or_default()));
        let listed = entities.clone().ok().filter(|_| is_complex).unwrap_or_default();
        let faults = match entities {
            Ok(_) => combination::faults(tree, &shape, &listed).into_iter().map(|fault| ("subtypes", fault)).collect(),
            Err(unknown) => vec![("entity", unknown)],
        };
        Self { shape, listed, faults, instances: Vec::new() }
    }
}
