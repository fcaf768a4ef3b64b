//! Runs statements (clause 13).

use std::sync::Arc;

use super::{Evaluated, Evaluator, MOST_ITEMS, Stop, text, unexpected};
use crate::express::code::{Expr, Operator, Repeat, Statement, Truth};
use crate::express::tree::{AggregateKind, Type};
use crate::validate::value::{Built, Bulk, Data, Val};

pub(super) enum Flow {
    Next,
    Skip,
    Escape,
    Return(Val),
}

impl<'a> Evaluator<'a> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Evaluated<Flow> {
        for statement in statements {
            match self.nested(|evaluator| evaluator.statement(statement))? {
                Flow::Next => {}
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, statement: &Statement) -> Evaluated<Flow> {
        match statement {
            Statement::Assign(_, target @ Expr::Variable(place), Expr::Chain(first, rest)) if matches!((&**first, &rest[..]), (Expr::Variable(same), [(Operator::Add, _)]) if same == place) =>
            {
                self.value(&rest[0].1).and_then(|addend| self.append(target, addend))?;
            }
            Statement::Assign(_, target, value) => self.value(value).and_then(|value| self.assign(target, value))?,
            Statement::If(condition, then, otherwise) => {
                return self
                    .truth(condition)
                    .and_then(|truth| self.statements(if truth == Truth::True { then } else { otherwise }));
            }
            Statement::Return(value) => return self.value(value).map(Flow::Return),
            Statement::Repeat(repeat) => return self.repeat(repeat),
            Statement::Case(selector, actions, otherwise) => return self.case(selector, actions, otherwise),
            Statement::Block(body) => return self.statements(body),
            Statement::Alias(_, target, body) => return self.alias(target, body),
            Statement::Call(Expr::Call(id, arguments)) => self.procedure(*id, arguments)?,
            Statement::Call(call @ Expr::Builtin(_, arguments)) => {
                self.value(call).and_then(|list| self.assign(&arguments[0], list))?
            }
            Statement::Call(_) => {}
            Statement::Escape => return Ok(Flow::Escape),
            Statement::Skip => return Ok(Flow::Skip),
        }
        Ok(Flow::Next)
    }

    /// `variable := variable + addend`. Copying the list each time would make a loop over a large file quadratic.
    fn append(&mut self, variable: &Expr, addend: Val) -> Evaluated<()> {
        if let Some(Val { data: Data::Aggregate(list), .. }) = self.variable(variable)
            && let Some(list) =
                Arc::get_mut(list).filter(|it| matches!(it.kind, AggregateKind::List | AggregateKind::Bag))
            && addend.exists()
            && addend.bulk().depth == 0
            && addend.as_aggregate().is_none()
            && list.bulk.size < MOST_ITEMS
        {
            list.bulk = list.bulk.with(&addend);
            list.items.push(addend);
            return Ok(());
        }
        let sum = self.value(variable).and_then(|old| self.apply(Operator::Add, old, addend))?;
        self.assign(variable, sum)
    }

    fn case(
        &mut self,
        selector: &Expr,
        actions: &[(Vec<Expr>, Statement)],
        otherwise: &[Statement],
    ) -> Evaluated<Flow> {
        let selector = self.value(selector)?;
        for (label, action) in
            actions.iter().flat_map(|(labels, action)| labels.iter().map(move |label| (label, action)))
        {
            if self.value(label).and_then(|label| self.compare(Operator::Equal, &selector, &label))? == Truth::True {
                return self.statements(std::slice::from_ref(action));
            }
        }
        self.statements(otherwise)
    }

    fn alias(&mut self, target: &Expr, body: &[Statement]) -> Evaluated<Flow> {
        let before = self.value(target)?;
        self.variables.push(before.clone());
        let flow = self.statements(body)?;
        match self.variables.pop().filter(|after| *after != before && target.is_assignable()) {
            Some(after) => self.assign(target, after).map(|()| flow),
            None => Ok(flow),
        }
    }

    fn repeat(&mut self, repeat: &Repeat) -> Evaluated<Flow> {
        let mut counter = None;
        if let Some((_, ends)) = &repeat.counter {
            let ends = self.values(ends)?;
            let [Some(_), Some(last), Some(step)] = [0, 1, 2].map(|at| ends[at].number()) else {
                return Ok(Flow::Next);
            };
            if step == 0.0 {
                return Ok(Flow::Next);
            }
            counter = Some((ends[0].clone(), last, ends[2].clone(), step.signum()));
        }
        let frame = self.variables.len();
        let flow = loop {
            self.spend(1)?;
            self.variables.truncate(frame);
            if let Some((next, last, step, direction)) = &mut counter {
                if next.number().is_none_or(|next| (next - *last) * *direction > 0.0) {
                    break Flow::Next;
                }
                self.variables.push(next.clone());
                *next = self.apply(Operator::Add, next.clone(), step.clone())?;
            }
            if self.truth(&repeat.while_true)? != Truth::True {
                break Flow::Next;
            }
            match self.statements(&repeat.body)? {
                Flow::Next | Flow::Skip if self.truth(&repeat.until)? != Truth::True => {}
                Flow::Return(result) => break Flow::Return(result),
                _ => break Flow::Next,
            }
        };
        self.variables.truncate(frame);
        Ok(flow)
    }

    pub(super) fn variable(&mut self, expr: &Expr) -> Option<&mut Val> {
        let place = match expr {
            Expr::Variable(place) => self.base + place,
            Expr::Outer(id, place) => self.frames.iter().rfind(|(running, _)| running == id)?.1 + place,
            _ => return None,
        };
        self.variables.get_mut(place)
    }

    fn declared_type(&self, variable: &Expr) -> Option<&'a Type> {
        let (id, place) = match variable {
            Expr::Variable(place) => (self.frames.last()?.0, place),
            Expr::Outer(id, place) => (*id, place),
            _ => return None,
        };
        Some(&self.tree[id].variables.get(*place)?.ty)
    }

    /// A part of a value is changed in a copy, so the file's instances stay as they are.
    pub(super) fn assign(&mut self, target: &Expr, value: Val) -> Evaluated<()> {
        let (holder, changed) = match target {
            Expr::Group(holder, _) => (&**holder, value),
            Expr::Index(parts) => (&parts[0], self.with_element(&parts[0], &parts[1], &parts[1], value)?),
            Expr::Slice(parts) => (&parts[0], self.with_element(&parts[0], &parts[1], &parts[2], value)?),
            Expr::Attribute(holder, suggested, name) => {
                let old = self.value(holder)?;
                let (shape, values) =
                    self.population.entity(&old).ok_or_else(|| unexpected("an entity to change", &old))?;
                let place = shape
                    .member(*suggested, *name)
                    .and_then(|member| member.place)
                    .filter(|place| *place < values.len());
                let mut values = values.to_vec();
                values[place.ok_or_else(|| unexpected("an entity with that explicit attribute", &old))?] = value;
                (
                    &**holder,
                    Data::Built(Arc::new(Built { shape: shape.clone(), bulk: Bulk::of(&values), values })).into(),
                )
            }
            _ => {
                let value = self.conform(value, self.declared_type(target).unwrap_or(&Type::Generic))?;
                *self.variable(target).ok_or(Stop::Fault("it assigns to something that is no variable".into()))? =
                    value;
                return Ok(());
            }
        };
        self.made(changed).and_then(|changed| self.nested(|evaluator| evaluator.assign(holder, changed)))
    }

    fn with_element(&mut self, holder: &Expr, first: &Expr, last: &Expr, value: Val) -> Evaluated {
        let outside = || Stop::Fault("it assigns to an index that is out of range".into());
        let (first, last) = self.integer(first)?.zip(self.integer(last)?).ok_or_else(outside)?;
        let mut changed = self.value(holder)?;
        // Published functions fill aggregates that they have never initialised.
        if !changed.exists() {
            changed = self.conform(
                Val::aggregate(AggregateKind::Any, Vec::new()),
                self.declared_type(holder).unwrap_or(&Type::Generic),
            )?;
        }
        match (&mut changed.data, &value.data) {
            (Data::Aggregate(aggregate), _) => {
                let at = first
                    .checked_sub(aggregate.first_index())
                    .filter(|at| (0..MOST_ITEMS.into()).contains(at))
                    .ok_or_else(outside)?;
                let (aggregate, at) = (Arc::make_mut(aggregate), at as usize);
                aggregate.items.resize(aggregate.items.len().max(at + 1), Val::default());
                aggregate.items[at] = value;
                aggregate.bulk = Bulk::of(&aggregate.items);
            }
            (Data::Text(old), Data::Text(new)) | (Data::Binary(old), Data::Binary(new)) => {
                let range = text::range(old, first, last).ok_or_else(outside)?;
                *old = [&old[..range.start], new, &old[range.end..]].concat().into();
            }
            _ => return Err(unexpected("an aggregate to change", &changed)),
        }
        Ok(changed)
    }
}
