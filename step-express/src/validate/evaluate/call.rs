//! Calls of functions and procedures, and the frames that they run in.

use std::sync::Arc;

use super::statement::Flow;
use super::{Evaluated, Evaluator, MOST_ITEMS, Stop};
use crate::express::code::Expr;
use crate::express::tree::{AggregateKind, AlgorithmId, AttributeId, ConstantId, Type, Underlying};
use crate::validate::value::{Data, Val, distinct};

/// The most results that one thread remembers.
const MOST_REMEMBERED: usize = 1 << 19;

/// Something asked about one or two instances of the file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    Function(AlgorithmId, u32, u32),
    Derived(AttributeId, u32),
}

impl Evaluator<'_> {
    pub(super) fn remembered(
        &mut self,
        question: Option<Question>,
        answer: impl FnOnce(&mut Self) -> Evaluated,
    ) -> Evaluated {
        if let Some(known) = question.and_then(|question| self.results.get(&question)) {
            return Ok(known.clone());
        }
        let value = answer(self)?;
        if self.results.len() >= MOST_REMEMBERED {
            self.results.clear();
        }
        self.results.extend(question.filter(|_| value.bulk().size <= 64).map(|question| (question, value.clone())));
        Ok(value)
    }

    pub(super) fn function(&mut self, id: AlgorithmId, arguments: Vec<Val>) -> Evaluated {
        let (tree, algorithm) = (self.tree, &self.tree[id]);
        // An inner function may read the variables around it.
        let is_outermost = tree[algorithm.scope].parent.is_some_and(|outer| tree[outer].algorithm.is_none());
        let question = match (arguments.first().map(|it| &it.data), arguments.last().map(|it| &it.data)) {
            (Some(Data::Instance(a)), Some(Data::Instance(b))) if is_outermost && arguments.len() <= 2 => {
                Some(Question::Function(id, *a, *b))
            }
            _ => None,
        };
        self.remembered(question, |evaluator| {
            evaluator.run(id, arguments, |evaluator, result| evaluator.conform(result, &algorithm.result))
        })
    }

    /// `VAR` parameters are copied back when it ends.
    pub(super) fn procedure(&mut self, id: AlgorithmId, arguments: &[Expr]) -> Evaluated<()> {
        let values = self.values(arguments)?;
        let values = self.run(id, values, |evaluator, _| Ok(evaluator.variables.split_off(evaluator.base)))?;
        for ((argument, parameter), value) in arguments.iter().zip(&self.tree[id].variables).zip(values) {
            if parameter.is_shared && argument.is_assignable() {
                self.assign(argument, value)?;
            }
        }
        Ok(())
    }

    /// Runs the statements of a global rule, and gives its variables.
    pub(in crate::validate) fn enter_rule(&mut self, id: AlgorithmId) -> Evaluated<Vec<Val>> {
        self.run(id, Vec::new(), |evaluator, _| Ok(std::mem::take(&mut evaluator.variables)))
    }

    pub(in crate::validate) fn resume(&mut self, id: AlgorithmId, variables: Vec<Val>) -> &mut Self {
        self.variables = variables;
        self.frames.push((id, 0));
        self
    }

    /// `finish` gets the result while the frame is still there.
    fn run<T>(
        &mut self,
        id: AlgorithmId,
        arguments: Vec<Val>,
        finish: impl FnOnce(&mut Self, Val) -> Evaluated<T>,
    ) -> Evaluated<T> {
        let algorithm = &self.tree[id];
        // What the callers hold stays until they go on. It is only added up when enough has been made to matter.
        if self.made_items > MOST_ITEMS.into() {
            let mut seen = rustc_hash::FxHashSet::default();
            let held =
                self.variables.iter().filter(|it| it.as_aggregate().is_none_or(|it| seen.insert(it.items.as_ptr())));
            self.made_items = held.map(|value| u64::from(value.bulk().size)).sum();
            if self.made_items > MOST_ITEMS.into() {
                return Err(Stop::Size);
            }
        }
        self.in_frame(|evaluator| {
            let base = evaluator.base;
            evaluator.frames.push((id, base));
            evaluator.variables.extend(arguments);
            evaluator.variables.resize(base + algorithm.variables.len(), Val::default());
            for (place, variable) in (base..).zip(&algorithm.variables) {
                let value = match &variable.initial {
                    Some(initial) => evaluator.value(initial)?,
                    None => evaluator.variables[place].clone(),
                };
                evaluator.variables[place] = evaluator.conform(value, &variable.ty)?;
            }
            let result =
                if let Flow::Return(result) = evaluator.statements(&algorithm.body)? { result } else { Val::default() };
            let finished = finish(evaluator, result);
            evaluator.frames.pop();
            finished
        })
    }

    pub(super) fn in_frame<T>(&mut self, inner: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        let outer = std::mem::replace(&mut self.base, self.variables.len());
        let result = inner(self);
        self.variables.truncate(std::mem::replace(&mut self.base, outer));
        result
    }

    pub(super) fn constant(&mut self, id: ConstantId) -> Evaluated {
        if let Some(known) = self.constants.get(&id) {
            return Ok(known.clone());
        }
        let constant = &self.tree[id];
        let value = self.in_frame(|evaluator| {
            evaluator.value(&constant.value).and_then(|value| evaluator.conform(value, &constant.ty))
        })?;
        let items = self.constant_items.checked_add(value.bulk().size);
        self.constant_items = items.filter(|items| *items <= MOST_ITEMS).ok_or(Stop::Size)?;
        Ok(self.constants.entry(id).or_insert(value).clone())
    }

    /// The value as a variable of this type holds it: an aggregate takes its kind and bounds, and others its name.
    pub(super) fn conform(&mut self, mut value: Val, ty: &Type) -> Evaluated {
        let tree = self.tree;
        if let Type::Defined(id) = ty
            && value.exists()
            && !matches!(tree.root(*id).underlying, Underlying::Select(_))
        {
            value.named.get_or_insert(*id);
        }
        let (Some(declared), Data::Aggregate(aggregate)) = (tree.aggregation(ty), &mut value.data) else {
            return Ok(value);
        };
        let is_settled =
            aggregate.kind == declared.kind && (declared.kind != AggregateKind::Array || declared.bounds.is_none());
        if is_settled || declared.kind == AggregateKind::Any {
            return Ok(value);
        }
        let bounds = self.bounds(declared)?;
        self.spend(aggregate.bulk.size as usize / 4)?;
        let aggregate = Arc::make_mut(aggregate);
        (aggregate.kind, aggregate.bounds) = (declared.kind, bounds);
        if declared.kind == AggregateKind::Set {
            aggregate.items = distinct(&aggregate.items);
        }
        if tree.aggregation(&declared.element).is_some() {
            for item in &mut aggregate.items {
                *item = self.nested(|evaluator| evaluator.conform(std::mem::take(item), &declared.element))?;
            }
        }
        Ok(value)
    }
}
