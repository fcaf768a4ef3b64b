//! Activities, resources, and relations in time.

use super::{KEYWORDS, Parsed, Parser};
use crate::language::ast::{Activity, Effect, Expr, ExprKind, Item, ItemKind, Name, Spanned, Variable};
use crate::{Extent, Goal, Op, Relation};

/// A statement in an activity. One with a range also declares the attribute that takes a value from it.
enum Statement {
    Lasts(Expr, Option<Item>),
    Effect(Effect, Option<Item>),
    Other(Item),
}

impl Parser<'_> {
    /// `step 1 d [until 400 d]`
    pub(super) fn time(&mut self) -> Parsed<ItemKind> {
        let step = self.expect("step").and_then(|()| self.exact_quantity())?;
        Ok(ItemKind::Time { step, until: self.eat("until").then(|| self.exact_quantity()).transpose()? })
    }

    /// `NAME ["title"] : level [at most level]`
    pub(super) fn resource(&mut self) -> Parsed<ItemKind> {
        let (name, title, initial) = (self.name()?, self.optional_text(), self.expect(":").and_then(|()| self.expr())?);
        let most = self.eat_all(&["at", "most"]).then(|| self.expr()).transpose()?;
        Ok(ItemKind::Resource { name, title, initial, most })
    }

    /// `minimize value` or `maximize value`
    pub(super) fn plan_objective(&mut self) -> Parsed<ItemKind> {
        let goal = self.eat_one_of(&[("minimize", Goal::Minimize), ("maximize", Goal::Maximize)]);
        Ok(ItemKind::PlanObjective(goal.ok_or_else(|| self.expected("`minimize` or `maximize`"))?, self.expr()?))
    }

    /// `NAME[1..3] ["title"] [optional] [when condition] { statements }`
    pub(super) fn activity(&mut self) -> Parsed<ItemKind> {
        let (name, is_single, counts, title) = (self.name()?, !self.sees("["), self.counts()?, self.optional_text());
        let (is_optional, when) = (is_single && self.eat("optional"), self.clause("when")?);
        let (duration, effects, items) = Default::default();
        let mut activity = Activity { name, title, counts, is_optional, when, duration, effects, items };
        for statement in self.block(&[&["lasts", "uses", "produces"], &KEYWORDS[..]].concat(), Self::statement)? {
            let item = match statement {
                Statement::Lasts(duration, attribute) => {
                    let earlier = activity.duration.replace(duration);
                    self.faults
                        .extend(earlier.map(|it| self.fault(it.span, "an activity has only one `lasts`".into())));
                    attribute
                }
                Statement::Effect(effect, attribute) => {
                    activity.effects.push(effect);
                    attribute
                }
                Statement::Other(item) => Some(item),
            };
            activity.items.extend(item);
        }
        if activity.duration.is_some() == activity.items.iter().any(|item| matches!(item.value, ItemKind::Activity(_)))
        {
            let fault =
                self.fault(activity.name.span.clone(), "an activity has either a duration or activities in it".into());
            self.faults.push(fault.with_hint("give a duration as in `lasts 3 d`"));
        }
        Ok(ItemKind::Activity(Box::new(activity)))
    }

    /// `lasts amount`, or `uses RESOURCE [extent]: amount` and the same with `produces`.
    fn statement(&mut self) -> Parsed<Statement> {
        let span = self.peek().span();
        if self.eat("lasts") {
            let (duration, attribute) = self.amount(Spanned { value: "duration".into(), span })?;
            return Ok(Statement::Lasts(duration, attribute));
        }
        let Some(produces) = self.eat_one_of(&[("uses", false), ("produces", true)]) else {
            return self.placed_item().map(Statement::Other);
        };
        let resource = self.name()?;
        let extent = Extent::ALL.iter().find(|extent| self.eat_all(&Vec::from_iter(extent.name().split('_'))));
        let hint =
            "before the colon can stand `during`, `after start`, `after end`, `before start`, `before end` or `always`";
        self.expect(":").map_err(|fault| fault.with_hint(hint))?;
        let (amount, attribute) = self.amount(resource.clone())?;
        Ok(Statement::Effect(
            Effect { resource, produces, extent: *extent.unwrap_or(&Extent::During), amount },
            attribute,
        ))
    }

    /// An expression, or a range from which the attribute `name` is chosen.
    fn amount(&mut self, name: Name) -> Parsed<(Expr, Option<Item>)> {
        let is_range = self.sees_number() && [1, 2].iter().any(|distance| self.ahead(*distance).text == "..");
        if !is_range && !self.sees("{") {
            return Ok((self.expr()?, None));
        }
        let (start, domain) = (self.peek().start, self.domain()?);
        let amount = self.since(start, ExprKind::Path(name.value.clone()));
        Ok((amount, Some(self.since(start, ItemKind::Variable(Box::new(Variable::implied(name, domain)))))))
    }

    /// What follows `left`, if that is a relation and another activity.
    pub(super) fn relation(&mut self, left: &Expr) -> Parsed<Option<Expr>> {
        let (word, relation) = (self.peek().text, Relation::ALL.iter().find(|relation| self.sees(relation.name())));
        let ExprKind::Path(first) = &left.value else { return Ok(None) };
        if self.peek().starts_line || relation.is_none() && !["not_with", "succeeded_by"].contains(&word) {
            return Ok(None);
        }
        self.advance();
        let (a, b) = (Name { value: first.clone(), span: left.span.clone() }, self.placed_path()?);
        let span = &(a.span.start..b.span.end);
        let executed = [&a, &b].map(|it| ExprKind::call_on("executed", &it.value, &it.span)).to_vec();
        let kind = match relation {
            Some(relation) => ExprKind::Relation(*relation, a, b),
            None if word == "not_with" => ExprKind::Call("impossible".into(), executed),
            None => {
                let in_order =
                    ExprKind::Call("all".into(), vec![ExprKind::Relation(Relation::Precedes, a, b).at(span)]);
                ExprKind::Apply(Op::And, vec![ExprKind::Apply(Op::Implies, executed).at(span), in_order.at(span)])
            }
        };
        Ok(Some(kind.at(span)))
    }
}
