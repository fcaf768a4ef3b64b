//! The constraints on all instances together: UNIQUE rules and global rules.

use rustc_hash::FxHashMap;

use super::evaluate::{Evaluated, Evaluator};
use super::inspect::Inspector;
use super::population::Population;
use super::value::{Data, Val};
use crate::express::code::{Builtin, Expr, Operator, Truth};
use crate::express::tree::{AlgorithmId, AlgorithmKind, Declared, EntityId, Rule, Type};

#[derive(Clone, Copy)]
pub(super) enum Task {
    Unique(EntityId),
    Rule(AlgorithmId),
}

/// A rule of another schema comes along if all its entities do.
pub(super) fn tasks(population: &Population<'_>) -> Vec<Task> {
    let tree = population.tree;
    let is_visible = |ty: &Type| matches!(ty, Type::Entity(entity) if tree[population.scope].declared.values().any(|it| *it == Declared::Entity(*entity)));
    let rules = AlgorithmId::all(tree)
        .filter(|id| tree[*id].kind == AlgorithmKind::Rule && tree[*id].populations.iter().all(is_visible));
    rules
        .map(Task::Rule)
        .chain(EntityId::all(tree).filter(|id| !tree[*id].uniques.is_empty()).map(Task::Unique))
        .collect()
}

impl Inspector<'_> {
    pub(super) fn inspect_all(&mut self, task: Task) {
        match task {
            Task::Unique(entity) => self.inspect_uniqueness(entity),
            Task::Rule(rule) => self.inspect_global_rule(rule),
        }
    }

    fn inspect_uniqueness(&mut self, id: EntityId) {
        let (entity, population) = (&self.tree[id], self.population);
        for (index, unique) in entity.uniques.iter().enumerate() {
            let mut first_with = FxHashMap::default();
            for instance in population.extent(id).as_aggregate().into_iter().flat_map(|extent| &extent.items) {
                let Data::Instance(position) = instance.data else { continue };
                self.position = Some(position);
                let key =
                    |evaluator: &mut Evaluator<'_>| unique.attributes.iter().map(|it| evaluator.value(it)).collect();
                let first = match self.limited::<Vec<_>>(unique.span, instance, key) {
                    Ok(key) if key.iter().all(Val::exists) => *first_with.entry(key).or_insert(position),
                    Ok(_) => position,
                    Err(stop) => {
                        self.give_up(self.rule_name(entity.name, unique.label, index), &stop);
                        position
                    }
                };
                if let Some(first) = population.instance(first).filter(|_| first != position) {
                    let message = format!("it has the same {} as {}", self.tree.excerpt(unique.span), first.id());
                    self.find(self.rule_name(entity.name, unique.label, index), message);
                }
            }
        }
    }

    fn inspect_global_rule(&mut self, id: AlgorithmId) {
        let (tree, algorithm, steps) = (self.tree, &self.tree[id], self.steps.saturating_mul(100));
        let prepared = self.evaluator.start(Val::default(), steps).enter_rule(id);
        for (index, rule) in algorithm.rules.iter().enumerate() {
            let name = self.rule_name(algorithm.name, rule.label, index);
            self.position = None;
            let found = prepared
                .clone()
                .and_then(|frame| offenders(self.evaluator.start(Val::default(), steps).resume(id, frame), rule));
            for offender in found.map_err(|stop| self.give_up(name.clone(), &stop)).unwrap_or_default() {
                self.position = offender;
                let subject = if offender.is_some() { "it" } else { "the file" };
                self.find(name.clone(), format!("{subject} breaks the global rule {}", tree.excerpt(rule.span)));
            }
        }
    }
}

/// Empty if the rule holds. Most rules say that a query finds nothing, and then the instances that it finds are named.
fn offenders(evaluator: &mut Evaluator<'_>, rule: &Rule) -> Evaluated<Vec<Option<u32>>> {
    if let Expr::Chain(first, rest) = &rule.condition
        && let (Expr::Builtin(Builtin::SizeOf, found), [(Operator::Equal, Expr::Integer(0))]) = (&**first, &rest[..])
        && let Some(found) = evaluator.value(&found[0])?.as_aggregate()
    {
        return Ok(found
            .items
            .iter()
            .map(|it| if let Data::Instance(at) = it.data { Some(at) } else { None })
            .collect());
    }
    Ok(Vec::from_iter((evaluator.truth(&rule.condition)? == Truth::False).then_some(None)))
}
