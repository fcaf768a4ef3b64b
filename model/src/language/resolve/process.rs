//! Activities and resources, and what rules can say of them.

use super::{Failed, Resolver, Resolving, Term, Uses, all};
use crate::language::ast::{self, Item, ItemKind, Name, Span};
use crate::{
    Activity, ActivityId, Body, Datum, Effect, Expr, Number, Objective, Op, Process, Quantity, Relation, Resource,
    ResourceId, Rule, Timing, did_you_mean,
};

impl<'a> Resolver<'a> {
    pub(super) fn declare_activities(&mut self, items: &'a [Item], parent: Option<ActivityId>) {
        for item in items {
            let ItemKind::Activity(written) = &item.value else { continue };
            let (name, title, place) = (written.name.value.clone(), written.title.clone(), self.place(&item.span));
            self.data.process.activities.push(Activity {
                name,
                title,
                parent,
                when: None,
                duration: None,
                effects: Vec::new(),
                place,
            });
            self.activities.push(written);
            self.declare_activities(&written.items, Some(ActivityId::at(self.activities.len() - 1)));
        }
    }

    pub(super) fn define_process(&mut self, items: &[Item]) {
        let mut has_step = false;
        for item in items {
            match &item.value {
                ItemKind::Time { .. } if has_step => self.declared_twice("time", &item.span),
                ItemKind::Time { step, until } => {
                    (self.data.process.step, self.data.process.until, has_step) = (step.clone(), until.clone(), true);
                }
                ItemKind::Resource { name, title, initial, most } => {
                    match (self.term(initial), most.as_ref().map(|it| self.term(it)).transpose()) {
                        (Ok(initial), Ok(most)) => {
                            let mut levels = Vec::from_iter(std::iter::once(initial).chain(most));
                            self.give_zeros_a_unit(&mut levels);
                            let (initial, most) = (levels.remove(0).expr, levels.pop().map(|most| most.expr));
                            let (name, title, place) = (name.value.clone(), title.clone(), self.place(&item.span));
                            self.data.process.resources.push(Resource { name, title, initial, most, place });
                        }
                        _ => self.spoiled.extend([name.value.clone()]),
                    }
                }
                _ => {}
            }
        }
        let durations: Vec<_> =
            self.activities.clone().iter().map(|it| self.term(it.duration.as_ref()?).ok()).collect();
        let mut units = durations.iter().flatten().filter_map(|duration| duration.typed.ty.unit());
        if let Some(unit) = units.find(|unit| !has_step && **unit != crate::Unit::NONE) {
            self.data.process.step = Quantity::new(Number::ONE, unit.clone());
        }
        for (at, mut duration) in durations.into_iter().enumerate() {
            duration.iter_mut().for_each(|duration| duration.give_zero(&self.data.process.step.unit));
            self.data.process.activities[at].duration = duration.map(|duration| duration.expr);
            let _recorded = self.define_activity(at);
        }
        for item in items {
            if let ItemKind::PlanObjective(goal, written) = &item.value
                && let Ok(term) = self.term(written)
            {
                let _recorded = self.placed(&written.span, term.typed.ty.expect_number());
                self.data.process.objectives.push(Objective {
                    name: self.words(&written.span),
                    goal: *goal,
                    value: term.expr,
                });
            }
        }
    }

    fn define_activity(&mut self, at: usize) -> Resolving<()> {
        let written = self.activities[at];
        let when = written.when.as_ref().map(|when| self.condition(when)).transpose();
        self.data.process.activities[at].effects = all(written.effects.iter().map(|effect| self.effect(effect)))?;
        self.data.process.activities[at].when = when?.map(|when| when.expr);
        Ok(())
    }

    fn effect(&mut self, written: &ast::Effect) -> Resolving<Effect> {
        let (resource, amount) =
            (self.resource(&written.resource.value, &written.resource.span), self.term(&written.amount));
        let (resource, amount) = (resource?, amount?);
        // A stock that starts empty gets its unit from what changes it.
        let initial = &mut self.data.process.resources[resource.index()].initial;
        if let Some(unit) = amount.typed.ty.unit().filter(|_| *initial == Expr::Literal(Datum::whole(0))) {
            *initial = Expr::Literal(Datum::Number(Quantity::new(Number::ZERO, unit.clone())));
        }
        Ok(Effect { resource, produces: written.produces, amount: amount.expr, extent: written.extent })
    }

    /// Each resource must suffice, unless the source says so in its own words.
    pub(super) fn add_resource_rules(&mut self) {
        for (at, resource) in self.data.process.resources.iter().enumerate() {
            let body = Body::Condition(Expr::Timing(Timing::Suffices(ResourceId::at(at))));
            if self.data.rules.iter().all(|rule| rule.body != body) {
                let limit = if resource.most.is_some() { " or overflow" } else { "" };
                let text = format!("The resource {} must not run out{limit}", resource.name);
                self.data.rules.push(Rule { place: resource.place.clone(), ..Rule::new(text, body) });
            }
        }
    }

    fn position(&mut self, sort: &str, names: fn(&Process) -> Vec<&str>, name: &str, span: &Span) -> Resolving<usize> {
        let names = names(&self.data.process);
        match names.iter().position(|known| *known == name) {
            Some(at) => Ok(at),
            None if name.split('.').any(|word| self.spoiled.contains(word)) => Err(Failed),
            None => {
                let hint = did_you_mean(name, names).unwrap_or_else(|| format!("declare it with `{sort}`"));
                Err(self.reject(span, format!("there is no {sort} `{name}`"), hint))
            }
        }
    }

    fn resource(&mut self, name: &str, span: &Span) -> Resolving<ResourceId> {
        self.position("resource", |it| it.resources.iter().map(|it| &*it.name).collect(), name, span)
            .map(ResourceId::at)
    }

    fn activity(&mut self, name: &str, span: &Span) -> Resolving<ActivityId> {
        self.position("activity", |it| it.activities.iter().map(|it| &*it.name).collect(), name, span)
            .map(ActivityId::at)
    }

    pub(super) fn relation(&mut self, relation: Relation, names: [&Name; 2], span: &Span) -> Resolving<Term> {
        let [a, b] = names.map(|name| self.activity(&name.value, &name.span));
        self.leaf(Expr::Timing(Timing::Relation(relation, a?, b?)), Uses::default(), span)
    }

    /// A time in the unit of the step.
    pub(super) fn time(&mut self, timing: Timing, span: &Span) -> Resolving<Term> {
        let (steps, step) = (self.leaf(Expr::Timing(timing), Uses::default(), span)?, self.data.process.step.clone());
        if step == Quantity::plain(Number::ONE) {
            return Ok(steps);
        }
        let step = self.literal(Datum::Number(step), span)?;
        self.apply(Op::Multiply, vec![steps, step], span)
    }

    pub(super) fn of_process(&mut self, function: &str, name: &str, span: &Span) -> Resolving<Term> {
        if function == "suffices" {
            let resource = self.resource(name, span)?;
            return self.leaf(Expr::Timing(Timing::Suffices(resource)), Uses::default(), span);
        }
        let id = self.activity(name, span)?;
        match function {
            "executed" => self.executed(id, span),
            "start" => self.time(Timing::Start(id), span),
            "end" => self.time(Timing::End(id), span),
            _ => {
                let (end, start) = (self.time(Timing::End(id), span)?, self.time(Timing::Start(id), span)?);
                self.apply(Op::Negate, vec![start], span).and_then(|start| self.apply(Op::Add, vec![end, start], span))
            }
        }
    }

    fn executed(&mut self, id: ActivityId, span: &Span) -> Resolving<Term> {
        /// Conditions that each use the one before twice would double at each level.
        const MOST_CHAINED: usize = 12;
        if self.underway.contains(&id) || self.underway.len() > MOST_CHAINED {
            let name = &self.activities[id.index()].name.value;
            let message = format!(
                "whether `{name}` is executed depends on itself, or on more than {MOST_CHAINED} others in a row"
            );
            return Err(self.reject(span, message, "make it `optional`, and write a rule"));
        }
        let branch = std::iter::successors(Some(id), |id| self.data.process.activities[id.index()].parent);
        let written: Vec<_> = branch.filter_map(|id| self.activities[id.index()].when.as_ref()).collect();
        self.underway.push(id);
        let conditions = all(written.into_iter().rev().map(|when| self.condition(when)));
        self.underway.pop();
        let Some(condition) = self.conjunction(conditions?, span)? else {
            return self.literal(Datum::Bool(true), span);
        };
        let no = self.literal(Datum::Bool(false), span)?;
        self.apply(Op::Otherwise, vec![condition, no], span)
    }
}
