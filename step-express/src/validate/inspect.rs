//! The constraints on one instance: its attributes, its inverse attributes and its WHERE rules.

use rustc_hash::FxHashMap;

use super::convert::attribute_name;
use super::evaluate::{Evaluated, Evaluator, Stop};
use super::population::Population;
use super::value::{Data, Val};
use super::{Finding, Limits, Report};
use crate::express::code::Truth;
use crate::express::names::{Ident, Span};
use crate::express::tree::{AttributeId, AttributeKind, Rule, Tree, Type};

/// A rule that runs into the limit this often is not tried again, or an endless loop would take it for each instance.
const MOST_EXHAUSTIONS: u32 = 3;

pub(super) struct Inspector<'a> {
    pub(super) tree: &'a Tree,
    pub(super) population: &'a Population<'a>,
    pub(super) evaluator: Evaluator<'a>,
    pub(super) steps: u64,
    pub(super) report: Report,
    /// The instance that findings are about.
    pub(super) position: Option<u32>,
    /// How often a select may yet try another member for the current attribute.
    pub(super) retries_left: u32,
    /// By where the rule starts in the source.
    exhaustions: FxHashMap<u32, u32>,
}

impl<'a> Inspector<'a> {
    pub(super) fn new(population: &'a Population<'a>, limits: Limits) -> Self {
        let (tree, evaluator, steps) =
            (population.tree, Evaluator::new(population), limits.steps.saturating_add(100 * population.size));
        Self {
            tree,
            population,
            evaluator,
            steps,
            report: Report::default(),
            position: None,
            retries_left: 0,
            exhaustions: FxHashMap::default(),
        }
    }

    pub(super) fn find(&mut self, rule: String, message: String) {
        self.report.findings.push(Finding::new(
            self.position.and_then(|at| self.population.instance(at)),
            rule,
            message,
        ));
    }

    pub(super) fn give_up(&mut self, rule: String, stop: &Stop) {
        let instance = self.position.and_then(|at| self.population.instance(at));
        self.report.not_evaluated.push(Finding::new(instance, rule, stop.to_string()));
    }

    /// `declaration.label`, or for a rule without a label its number.
    pub(super) fn rule_name(&self, owner: Ident, label: Option<Ident>, index: usize) -> String {
        let label = label.map_or_else(|| (index + 1).to_string(), |label| self.tree.spelling(label).to_owned());
        format!("{}.{label}", self.tree.spelling(owner))
    }

    /// Evaluates the code at `span` within the limit on steps.
    pub(super) fn limited<T>(
        &mut self,
        span: Span,
        itself: &Val,
        work: impl FnOnce(&mut Evaluator<'a>) -> Evaluated<T>,
    ) -> Evaluated<T> {
        if self.exhaustions.get(&span.start).is_some_and(|count| *count >= MOST_EXHAUSTIONS) {
            return Err(Stop::Steps);
        }
        let result = work(self.evaluator.start(itself.clone(), self.steps));
        if matches!(result, Err(Stop::Steps)) {
            *self.exhaustions.entry(span.start).or_default() += 1;
        }
        result
    }

    pub(super) fn inspect(&mut self, position: u32) {
        let (tree, shape, itself) = (self.tree, self.population.shape(position), Val::from(Data::Instance(position)));
        self.position = Some(position);
        let Some(values) = &self.population.rows[position as usize].values else {
            for entity in shape.entities.iter().map(|id| &tree[*id]) {
                for (index, rule) in entity.rules.iter().enumerate() {
                    self.give_up(
                        self.rule_name(entity.name, rule.label, index),
                        &Stop::Fault("the record cannot be read".into()),
                    );
                }
            }
            return;
        };
        for member in shape.members.values() {
            match (member.computed_by, member.place) {
                (Some(computed), _) => self.inspect_computed(computed, &member.declarations, &itself),
                (None, Some(place)) => {
                    _ = member.declarations.iter().all(|id| self.has_its_type(*id, &values[place], &itself))
                }
                (None, None) => {}
            }
        }
        for entity in shape.entities.iter().map(|id| &tree[*id]) {
            self.inspect_rules(entity.name, &entity.rules, &itself, None);
        }
    }

    /// `attribute` is the one that holds `itself`, if that is no instance.
    pub(super) fn inspect_rules(&mut self, owner: Ident, rules: &[Rule], itself: &Val, attribute: Option<AttributeId>) {
        for (index, rule) in rules.iter().enumerate() {
            match self.limited(rule.span, itself, |evaluator| evaluator.truth(&rule.condition)) {
                Ok(Truth::False) => {
                    let subject = attribute.map_or("it", |id| self.tree.spelling(self.tree[id].name));
                    let message = format!("{subject} breaks the rule {}", self.tree.excerpt(rule.span));
                    self.find(self.rule_name(owner, rule.label, index), message);
                }
                Ok(_) => {}
                Err(stop) => self.give_up(self.rule_name(owner, rule.label, index), &stop),
            }
        }
    }

    fn inspect_computed(&mut self, id: AttributeId, declarations: &[AttributeId], itself: &Val) {
        let (tree, attribute) = (self.tree, &self.tree[id]);
        if matches!(attribute.kind, AttributeKind::Inverse { .. }) {
            return declarations.iter().for_each(|id| self.inspect_inverse(*id, itself));
        }
        // Derived values are built to be used by rules, and often only sketch the entities that they are.
        let Type::Defined(ty) = attribute.ty else { return };
        for constrained in tree.renamed(ty).map(|ty| &tree[ty]).filter(|ty| !ty.rules.is_empty()) {
            match self.limited(attribute.name.span, itself, |evaluator| evaluator.computed(itself, id)) {
                Ok(value) if value.exists() => {
                    self.inspect_rules(constrained.name, &constrained.rules, &value, Some(id))
                }
                Ok(_) => {}
                Err(stop) => self.give_up(attribute_name(tree, id), &stop),
            }
        }
    }

    fn inspect_inverse(&mut self, id: AttributeId, itself: &Val) {
        let (tree, attribute) = (self.tree, &self.tree[id]);
        let AttributeKind::Inverse { role: Some(role), .. } = attribute.kind else { return };
        let bounds = match tree.aggregation(&attribute.ty) {
            None => Ok((1, Some(1))),
            Some(aggregation) => self.limited(attribute.name.span, itself, |evaluator| evaluator.bounds(aggregation)),
        };
        let (least, most) = match bounds {
            Ok((0, None)) => return,
            Ok(bounds) => bounds,
            Err(stop) => return self.give_up(attribute_name(tree, id), &stop),
        };
        let count = self.evaluator.inverse(itself, &attribute.ty, role).len() as i64;
        if count < least || most.is_some_and(|most| count > most) {
            let (entity, by) = (tree.spelling(tree[role.entity].name), tree.spelling(tree[role.attribute].name));
            let message = format!("{} {entity} must have it as {by}, but {count} do", amount(least, most));
            self.find(attribute_name(tree, id), message);
        }
    }
}

pub(super) fn amount(least: i64, most: Option<i64>) -> String {
    match most {
        None => format!("at least {least}"),
        Some(most) if most == least => format!("exactly {most}"),
        Some(most) => format!("{least} to {most}"),
    }
}
