//! Lowers scheduling constraints: the times of activities, their relations, and the levels of resources.
//!
//! Activities are optional intervals, and Allen's relations between them become comparisons of their ends. A resource
//! is a cumulative or reservoir constraint in the task (event) decomposition, which checks the level only at the times
//! when it changes. Its size is quadratic in the number of effects, and does not grow with the horizon.

use std::rc::Rc;

use mortise_model::{Datum, Effect, Expr, Extent, Op, Relation, ResourceId, Timing, unknown_kind};

use super::fraction::Fraction;
use super::value::{Content, Interval, Value};
use super::{Cond, Exact, Formula, Int, Lowering};

/// Tasks that each hold some of a resource while they last.
pub(crate) struct Cumulative {
    /// The start, the least duration and the least demand of each.
    pub(crate) tasks: Vec<(Int, i128, i128)>,
    pub(crate) capacity: i128,
    /// Whether that is all there is to the resource. Otherwise it only follows from the rule.
    pub(crate) is_exact: bool,
}

/// The numbers of one resource, on one scale.
struct Stock<'a> {
    initial: Int,
    most: Option<Int>,
    changes: Vec<(&'a Effect, Interval, Int)>,
}

/// What has no value, or is negative, counts as zero.
fn size(expr: &Expr) -> Expr {
    let zero = || Expr::Literal(Datum::whole(0));
    Expr::apply(Op::Max, [Expr::apply(Op::Otherwise, [expr.clone(), zero()]), zero()])
}

impl<'a> Lowering<'a> {
    /// The rules on time, for the plan that has these starts.
    pub(crate) fn timed_rules_at(&mut self, starts: &[u32]) -> Exact<Cond> {
        self.starts = starts.iter().map(|start| self.formula.constant((*start).into())).collect();
        self.intervals = None;
        let rules = self.family.rules.iter().filter(|rule| rule.is_timed());
        rules.map(|rule| self.rule(rule)).collect::<Exact<Vec<_>>>().map(|rules| self.formula.and(rules))
    }

    /// For each activity, the most steps that it can take by itself.
    pub(crate) fn longest_durations(&mut self) -> Exact<Vec<i128>> {
        let durations = self.family.process.activities.iter().map(|activity| activity.duration.as_ref());
        durations.map(|it| it.map_or(Ok(0), |it| self.steps(it).map(|steps| self.formula.bounds(steps).1))).collect()
    }

    fn steps(&mut self, duration: &Expr) -> Exact<Int> {
        let step = Expr::Literal(Datum::Number(self.family.process.step.clone()));
        let steps = Expr::apply(Op::Ceil, [Expr::apply(Op::Divide, [size(duration), step])]);
        Ok(self.value(&steps)?.number().above)
    }

    fn intervals(&mut self) -> Exact<Rc<[Interval]>> {
        if let Some(known) = &self.intervals {
            return Ok(known.clone());
        }
        let activities = &self.family.process.activities;
        let mut intervals = Vec::<Interval>::new();
        let mut inside = vec![Vec::new(); activities.len()];
        for (activity, start) in activities.iter().zip(self.starts.clone()) {
            let own = activity.when.as_ref().map_or(Ok(Cond::TRUE), |when| self.is_true(when))?;
            let around = activity.parent.map(|parent| intervals[parent.index()].takes_place);
            let mut interval =
                Interval { takes_place: self.formula.and(around.into_iter().chain([own])), start, end: start };
            if let Some(duration) = &activity.duration {
                interval.end = self.steps(duration).and_then(|steps| self.formula.sum(0, [(1, start), (1, steps)]))?;
                let above = std::iter::successors(activity.parent, |id| activities[id.index()].parent);
                above.for_each(|id| inside[id.index()].push(interval));
            }
            intervals.push(interval);
        }
        for (at, inside) in inside.iter().enumerate().filter(|(at, _)| activities[*at].duration.is_none()) {
            intervals[at] = self.formula.span(inside, self.family.horizon())?;
        }
        Ok(self.intervals.insert(intervals.into()).clone())
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn timing(&mut self, timing: Timing) -> Exact<Value> {
        let intervals = self.intervals()?;
        let number = |term| Content::Number(Fraction::whole(term));
        let (defined, content) = match timing {
            Timing::Start(id) => (intervals[id.index()].takes_place, number(intervals[id.index()].start)),
            Timing::End(id) => (intervals[id.index()].takes_place, number(intervals[id.index()].end)),
            Timing::Makespan => {
                let atomic =
                    intervals.iter().zip(&self.family.process.activities).filter(|(_, it)| it.duration.is_some());
                let ends: Vec<_> = atomic.map(|(it, _)| (it.takes_place, it.end)).collect();
                (Cond::TRUE, number(self.formula.maximum(0, &ends)?))
            }
            Timing::Relation(relation, a, b) => {
                let (a, b) = (intervals[a.index()], intervals[b.index()]);
                let holds = self.formula.relates(relation, a, b)?;
                (self.formula.and([a.takes_place, b.takes_place]), Content::Truth(holds))
            }
            Timing::Suffices(id) => {
                let stock = self.stock(id)?;
                (Cond::TRUE, Content::Truth(self.formula.suffices(&stock)?))
            }
            _ => unknown_kind(),
        };
        Ok(Value { defined, content })
    }

    fn stock(&mut self, id: ResourceId) -> Exact<Stock<'a>> {
        let process = &self.family.process;
        let intervals = self.intervals()?;
        let resource = &process.resources[id.index()];
        let numbers = process.effects_on(id).map(|(_, it)| &it.amount).chain(&resource.most).chain([&resource.initial]);
        let numbers = numbers.map(|it| Ok(self.value(&size(it))?.number())).collect::<Exact<Vec<_>>>()?;
        let mut numbers = self.formula.aligned(&numbers)?.1;
        let initial = numbers.pop().unwrap_or(Int::ZERO);
        let most = if resource.most.is_some() { numbers.pop() } else { None };
        let changes = process.effects_on(id).zip(numbers).map(|((id, it), amount)| (it, intervals[id.index()], amount));
        Ok(Stock { initial, most, changes: changes.filter(|(.., amount)| *amount != Int::ZERO).collect() })
    }

    /// What is sure of a resource that is never produced.
    pub(crate) fn cumulative(&mut self, id: ResourceId) -> Exact<Option<Cumulative>> {
        let Stock { initial, most, changes } = self.stock(id)?;
        let (least, capacity) = self.formula.bounds(initial);
        let mut sure = Cumulative { tasks: Vec::new(), capacity, is_exact: least == capacity && most.is_none() };
        for (effect, interval, amount) in changes {
            if effect.produces {
                return Ok(None);
            }
            let duration = self.formula.sum(0, [(1, interval.end), (-1, interval.start)])?;
            let duration = self.formula.bounds(duration);
            let amount = self.formula.bounds(amount);
            let is_held = effect.extent == Extent::During && interval.takes_place == Cond::TRUE && amount.0 <= capacity;
            sure.is_exact &= is_held && duration.0 == duration.1 && amount.0 == amount.1;
            if is_held && duration.0 > 0 && amount.0 > 0 {
                sure.tasks.push((interval.start, duration.0, amount.0));
            }
        }
        Ok(Some(sure))
    }
}

impl Formula {
    fn span(&mut self, inside: &[Interval], horizon: u32) -> Exact<Interval> {
        let ends: Vec<_> = inside.iter().map(|it| (it.takes_place, it.end)).collect();
        let starts = inside.iter().map(|it| Ok((it.takes_place, self.sum(0, [(-1, it.start)])?)));
        let start = starts.collect::<Exact<Vec<_>>>().and_then(|starts| self.maximum(-i128::from(horizon), &starts))?;
        let takes_place = self.or(inside.iter().map(|it| it.takes_place));
        Ok(Interval { takes_place, start: self.sum(0, [(-1, start)])?, end: self.maximum(0, &ends)? })
    }

    fn no_later(&mut self, a: Int, b: Int) -> Exact<Cond> {
        self.sum(0, [(1, a), (-1, b)]).and_then(|difference| self.at_most(difference, 0))
    }

    fn relates(&mut self, relation: Relation, a: Interval, b: Interval) -> Exact<Cond> {
        // Pairs of times of which the first is earlier, and pairs that are the same.
        let (earlier, same): (&[_], &[_]) = match relation {
            Relation::Precedes => return self.no_later(a.end, b.start),
            Relation::Before => (&[(a.end, b.start)], &[]),
            Relation::Meets => (&[(a.start, b.start)], &[(a.end, b.start)]),
            Relation::Overlaps => (&[(a.start, b.start), (b.start, a.end), (a.end, b.end)], &[]),
            Relation::Starts => (&[(a.end, b.end)], &[(a.start, b.start)]),
            Relation::During => (&[(b.start, a.start), (a.end, b.end)], &[]),
            Relation::Finishes => (&[(b.start, a.start)], &[(a.end, b.end)]),
            Relation::Equals => (&[], &[(a.start, b.start), (a.end, b.end)]),
            Relation::After => return self.relates(Relation::Before, b, a),
            Relation::MetBy => return self.relates(Relation::Meets, b, a),
            Relation::OverlappedBy => return self.relates(Relation::Overlaps, b, a),
            Relation::StartedBy => return self.relates(Relation::Starts, b, a),
            Relation::Contains => return self.relates(Relation::During, b, a),
            Relation::FinishedBy => return self.relates(Relation::Finishes, b, a),
        };
        let mut parts = earlier.iter().map(|(a, b)| Ok(!self.no_later(*b, *a)?)).collect::<Exact<Vec<_>>>()?;
        for (a, b) in same {
            parts.extend([self.no_later(*a, *b)?, self.no_later(*b, *a)?]);
        }
        Ok(self.and(parts))
    }

    /// A level can leave its bounds only at the beginning, or when an effect moves it towards one.
    fn suffices(&mut self, stock: &Stock) -> Exact<Cond> {
        let (mut falls, mut rises) = (Vec::new(), vec![Int::ZERO]);
        for (effect, interval, _) in &stock.changes {
            let (from, until) = limits(effect.extent, interval);
            let (on, off) = if effect.produces { (&mut rises, &mut falls) } else { (&mut falls, &mut rises) };
            on.push(from.unwrap_or(Int::ZERO));
            off.extend(until);
        }
        let mut parts = Vec::new();
        for time in falls {
            parts.push(self.level(stock, time).and_then(|level| self.no_later(Int::ZERO, level))?);
        }
        for (time, most) in rises.into_iter().filter_map(|time| Some((time, stock.most?))) {
            parts.push(self.level(stock, time).and_then(|level| self.no_later(level, most))?);
        }
        Ok(self.and(parts))
    }

    fn level(&mut self, stock: &Stock, time: Int) -> Exact<Int> {
        let mut addends = vec![(1, stock.initial)];
        for (effect, interval, amount) in &stock.changes {
            let (from, until) = limits(effect.extent, interval);
            let has_begun = from.map_or(Ok(Cond::TRUE), |from| self.no_later(from, time))?;
            let is_over = until.map_or(Ok(Cond::FALSE), |until| self.no_later(until, time))?;
            let lasts = self.and([interval.takes_place, has_begun, !is_over]);
            addends.push((if effect.produces { 1 } else { -1 }, self.choose(lasts, *amount, Int::ZERO)));
        }
        self.sum(0, addends)
    }
}

/// When an effect begins and when it is over, if it ever does.
fn limits(extent: Extent, interval: &Interval) -> (Option<Int>, Option<Int>) {
    match extent {
        Extent::During => (Some(interval.start), Some(interval.end)),
        Extent::AfterStart => (Some(interval.start), None),
        Extent::AfterEnd => (Some(interval.end), None),
        Extent::BeforeStart => (None, Some(interval.start)),
        Extent::BeforeEnd => (None, Some(interval.end)),
        Extent::Always => (None, None),
    }
}
