//! Which entities may share an instance (annex B).

use super::value::Shape;
use crate::express::tree::{EntityId, Subtypes, Tree};

/// Why no instance can have this shape. `listed` are the records of a complex instance.
pub(super) fn faults(tree: &Tree, shape: &Shape, listed: &[EntityId]) -> Vec<String> {
    let name = |entity: EntityId| tree.spelling(tree[entity].name);
    let mut faults = Vec::new();
    for leaf in shape.leaves(tree).filter(|leaf| tree.is_abstract(*leaf)) {
        faults.push(format!("{} is abstract, so only its subtypes have instances", name(leaf)));
    }
    for missing in shape.entities.iter().filter(|entity| !listed.is_empty() && !listed.contains(entity)) {
        faults.push(format!("the complex instance lacks the record of its supertype {}", name(*missing)));
    }
    for (at, _) in listed.iter().enumerate().filter(|(at, entity)| listed[..*at].contains(entity)) {
        faults.push(format!("the complex instance has the record of {} twice", name(listed[at])));
    }
    if !is_connected(tree, shape) {
        faults.push(format!("{} have no supertype in common", shape.describe(tree)));
    }
    for &entity in &shape.entities {
        for constraint in tree[entity].constraints.iter().map(|at| &tree.constraints[*at]) {
            if constraint.total_over.as_ref().is_some_and(|subtypes| present(subtypes, shape) == 0) {
                faults.push(format!("every {} must be one of the subtypes in its TOTAL_OVER", name(entity)));
            }
            let Some(subtypes) = &constraint.expression else { continue };
            let wanted = present(subtypes, shape);
            if wanted != 0 && !allowed(subtypes, shape).contains(&wanted) {
                let named = shape.entities.iter().filter(|it| bit(**it, shape) & wanted != 0).map(|it| name(*it));
                let named = named.collect::<Vec<_>>().join(" with ");
                faults.push(format!("the supertype {} does not allow just {named}", name(entity)));
            }
        }
    }
    faults
}

fn is_connected(tree: &Tree, shape: &Shape) -> bool {
    let mut open: Vec<_> = shape.leaves(tree).collect();
    let mut reached = open.pop().map(|leaf| tree[leaf].lineage.clone()).unwrap_or_default();
    while let Some(at) = open.iter().position(|leaf| tree[*leaf].lineage.iter().any(|it| reached.contains(it))) {
        reached.extend(&tree[open.swap_remove(at)].lineage);
    }
    open.is_empty()
}

/// Sets of a shape's entities are bits.
fn bit(entity: EntityId, shape: &Shape) -> u128 {
    shape.entities.iter().position(|it| *it == entity).map_or(0, |at| 1 << (at % 128))
}

fn present(subtypes: &Subtypes, shape: &Shape) -> u128 {
    match subtypes {
        Subtypes::Unresolved(_) => 0,
        Subtypes::Entity(entity) => bit(*entity, shape),
        Subtypes::OneOf(parts) | Subtypes::And(parts) | Subtypes::AndOr(parts) => {
            parts.iter().fold(0, |all, part| all | present(part, shape))
        }
    }
}

/// The largest sets of the shape's entities that the expression allows. Smaller ones could only leave one out.
fn allowed(subtypes: &Subtypes, shape: &Shape) -> Vec<u128> {
    let joined = |left: Vec<u128>, right: Vec<u128>| {
        largest(left.iter().flat_map(|a| right.iter().map(move |b| a | b)).collect())
    };
    let each = |parts: &'_ [Subtypes]| parts.iter().map(|part| allowed(part, shape)).collect::<Vec<_>>().into_iter();
    match subtypes {
        Subtypes::Unresolved(_) | Subtypes::Entity(_) => {
            Vec::from_iter(Some(present(subtypes, shape)).filter(|set| *set != 0))
        }
        Subtypes::OneOf(parts) => largest(each(parts).flatten().collect()),
        Subtypes::And(parts) => each(parts).reduce(joined).unwrap_or_default(),
        Subtypes::AndOr(parts) => each(parts).filter(|sets| !sets.is_empty()).reduce(joined).unwrap_or_default(),
    }
}

fn largest(mut sets: Vec<u128>) -> Vec<u128> {
    /// Only a shape that breaks many `ONEOF`s at once comes near this.
    const MOST: usize = 256;
    sets.sort_unstable_by_key(|set| std::cmp::Reverse(set.count_ones()));
    let mut kept: Vec<u128> = Vec::new();
    for set in sets {
        if kept.len() < MOST && kept.iter().all(|larger| set & !larger != 0) {
            kept.push(set);
        }
    }
    kept
}
