//! The independent checker of plans.

use crate::checker::evaluate::{Evaluator, Overflow, Times, relates};
use crate::data::process::MAX_STEPS;
use crate::{
    ActivityId, Diagnostic, Expr, Extent, Family, Number, Quantity, Relation, ResourceId, Score, Unit, ValueId, Variant,
};

/// A variant with a time for each activity. Only [`Family::check_plan`] makes one.
#[derive(Clone, Debug)]
pub struct Plan {
    variant: Variant,
    tasks: Vec<Task>,
    loads: Vec<Load>,
    scores: Vec<Score>,
}

/// An activity that takes place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Task {
    /// The activity.
    pub activity: ActivityId,
    /// When it starts, in steps.
    pub start: u32,
    /// When it ends, in steps.
    pub end: u32,
    /// The amount of each of its effects, in the unit of the resource.
    pub amounts: Vec<Number>,
}

impl Task {
    /// Whether it lies so to another.
    pub fn relates(&self, relation: Relation, other: &Self) -> bool {
        relates(relation, (self.start, self.end), (other.start, other.end))
    }
}

/// The level of a resource in a plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// Before any effect. The levels have its unit.
    pub initial: Quantity,
    /// Each step at which the level changes, from 0, with the level from then on.
    pub levels: Vec<(u32, Number)>,
}

impl Plan {
    /// What it makes.
    pub fn variant(&self) -> &Variant {
        &self.variant
    }

    /// In the order of the activities.
    pub fn tasks(&self) -> &[Task] {
        &self.tasks
    }

    /// One for each resource.
    pub fn loads(&self) -> &[Load] {
        &self.loads
    }

    /// Its value on each objective of the process.
    pub fn scores(&self) -> &[Score] {
        &self.scores
    }

    /// When the last activity ends, in steps.
    pub fn makespan(&self) -> u32 {
        self.tasks.iter().map(|task| task.end).max().unwrap_or(0)
    }

    /// What people call a task: its activity's title or own name, and the number of its run.
    pub fn label(&self, task: &Task) -> String {
        let activities = &self.variant.family().process.activities;
        let activity = &activities[task.activity.index()];
        let own = &activity.name[activity.parent.map_or(0, |parent| activities[parent.index()].name.len() + 1)..];
        let numbers =
            own.split('[').skip(1).filter_map(|rest| rest.split_once(']')).map(|(number, _)| format!(" {number}"));
        activity.title.clone().map_or_else(|| own.to_owned(), |title| title + &numbers.collect::<String>())
    }

    /// How long a number of steps takes.
    pub fn time(&self, steps: u32) -> Quantity {
        let step = &self.variant.family().process.step;
        // Validation has found room for the most steps.
        Quantity::new(step.number.times(steps.into()).unwrap_or(step.number), step.unit.clone())
    }
}

fn lasts_at(extent: Extent, (start, end): (u32, u32), time: u32) -> bool {
    match extent {
        Extent::During => start <= time && time < end,
        Extent::AfterStart => start <= time,
        Extent::AfterEnd => end <= time,
        Extent::BeforeStart => time < start,
        Extent::BeforeEnd => time < end,
        Extent::Always => true,
    }
}

fn size(evaluator: &Evaluator, expr: &Expr) -> Result<Number, Overflow> {
    Ok(evaluator.number(expr)?.map_or(Number::ZERO, |number| number.max(Number::ZERO)))
}

impl Family {
    /// The plan that makes the variant with this assignment. `starts` has a step for each activity, which does not
    /// count for one that is composite or not executed.
    ///
    /// # Errors
    /// As for [`Family::check`], and if a start is too late or a rule on time is broken.
    pub fn check_plan(&self, assignment: &[Option<ValueId>], starts: &[u32]) -> Result<Plan, Diagnostic> {
        let (process, mut evaluator) = (&self.process, self.evaluator(assignment)?);
        if starts.len() != process.activities.len() || starts.iter().any(|start| *start > self.horizon()) {
            return Err(Diagnostic::new(format!("each activity needs a start from 0 to {}", self.horizon())));
        }
        let intervals = self.intervals(&evaluator, starts)?;
        let loads = (0..process.resources.len()).map(|at| self.load(&evaluator, &intervals, ResourceId::at(at)));
        let (loads, suffices): (Vec<_>, _) = loads.collect::<Result<_, Overflow>>()?;
        let mut tasks = Vec::new();
        for ((activity, it), interval) in process.activity_ids().zip(&process.activities).zip(&intervals) {
            let Some((start, end)) = *interval else { continue };
            let amounts = it.effects.iter().map(|effect| {
                size(&evaluator, &effect.amount)?
                    .over(loads[effect.resource.index()].initial.unit.factor())
                    .ok_or(Overflow::Number)
            });
            tasks.push(Task { activity, start, end, amounts: amounts.collect::<Result<_, _>>()? });
        }
        evaluator.times = Some(Times { intervals, suffices });
        self.check_rules(&evaluator)?;
        let scores =
            process.objectives.iter().map(|objective| evaluator.score(objective, &self.unit_of(&objective.value)));
        Ok(Plan { scores: scores.collect::<Result<_, _>>()?, variant: self.check(assignment)?, tasks, loads })
    }

    fn unit_of(&self, expr: &Expr) -> Unit {
        self.type_of(expr).unit().cloned().unwrap_or(Unit::NONE)
    }

    fn intervals(&self, evaluator: &Evaluator, starts: &[u32]) -> Result<Vec<Option<(u32, u32)>>, Overflow> {
        let (step, mut executed, mut intervals) =
            (self.process.step.base().ok_or(Overflow::Number)?, Vec::new(), Vec::new());
        for (activity, start) in self.process.activities.iter().zip(starts) {
            let is_executed = activity.parent.is_none_or(|parent| executed[parent.index()])
                && evaluator.is_true_if_given(activity.when.as_ref())?;
            executed.push(is_executed);
            let interval = activity.duration.as_ref().filter(|_| is_executed).map(|duration| {
                let steps = size(evaluator, duration)?.over(step).and_then(|steps| steps.ceil().to_whole());
                let steps = steps.and_then(|steps| u32::try_from(steps).ok()).filter(|steps| *steps <= MAX_STEPS);
                Ok::<_, Overflow>((*start, start + steps.ok_or(Overflow::Number)?))
            });
            intervals.push(interval.transpose()?);
        }
        for (at, activity) in self.process.activities.iter().enumerate().rev() {
            if let Some((parent, (start, end))) = activity.parent.zip(intervals[at]) {
                let whole = intervals[parent.index()].get_or_insert((start, end));
                *whole = (whole.0.min(start), whole.1.max(end));
            }
        }
        Ok(intervals)
    }

    /// With whether it stays within its bounds.
    fn load(
        &self,
        evaluator: &Evaluator,
        intervals: &[Option<(u32, u32)>],
        id: ResourceId,
    ) -> Result<(Load, bool), Overflow> {
        let (resource, mut changes) = (&self.process.resources[id.index()], Vec::new());
        let unit = self.unit_of(&resource.initial);
        let shown = |expr| size(evaluator, expr)?.over(unit.factor()).ok_or(Overflow::Number);
        for (activity, effect) in self.process.effects_on(id) {
            if let Some(interval) = intervals[activity.index()] {
                let amount = shown(&effect.amount)?;
                changes.push((effect.extent, interval, if effect.produces { amount } else { -amount }));
            }
        }
        let (initial, most) = (shown(&resource.initial)?, resource.most.as_ref().map(shown).transpose()?);
        let mut times: Vec<_> = changes.iter().flat_map(|(_, (start, end), _)| [*start, *end]).chain([0]).collect();
        times.sort_unstable();
        let levels = times.into_iter().map(|time| {
            let mut lasting = changes.iter().filter(|(extent, interval, _)| lasts_at(*extent, *interval, time));
            Ok((time, lasting.try_fold(initial, |level, (.., change)| level.plus(*change)).ok_or(Overflow::Number)?))
        });
        let mut levels = levels.collect::<Result<Vec<_>, Overflow>>()?;
        levels.dedup_by_key(|(_, level)| *level);
        let suffices = levels.iter().all(|(_, level)| *level >= Number::ZERO && most.is_none_or(|most| *level <= most));
        Ok((Load { initial: Quantity::new(initial, unit), levels }, suffices))
    }
}
