//! Checks that a process fits its family, and finds how late an activity may start.

use rustc_hash::FxHashSet;

use super::about;
use crate::data::process::MAX_STEPS;
use crate::typing::types::{Scope, ensure, too_large};
use crate::{
    Activity, Body, Datum, Diagnostic, Dimension, Expr, FamilyData, Number, Op, Pattern, Process, Quantity, Timing,
};

type Checked<T = ()> = Result<T, Diagnostic>;

/// The latest start, in steps, if all is well.
pub(crate) fn check_process(scope: Scope, data: &FamilyData) -> Checked<u32> {
    check_timings(data)?;
    let process = &data.process;
    let is_time = [Dimension::NONE, Dimension::si(0, 0, 1, 0, 0)].contains(&process.step.unit.dimension());
    ensure(
        is_time && process.step.number > Number::ZERO,
        "the step of time must be a time or a plain number, above zero",
    )?;
    process.step.base().and_then(|step| step.times((2 * MAX_STEPS).into())).ok_or_else(too_large)?;
    process.objectives.iter().try_for_each(|objective| scope.infer(&objective.value)?.ty.expect_number().map(drop))?;
    let mut names = FxHashSet::default();
    for resource in &process.resources {
        let mut check = || {
            ensure(names.insert(&resource.name), "two resources have this name")?;
            let ty = scope.infer(&resource.initial)?.ty;
            ty.expect_number()?;
            resource.most.iter().try_for_each(|most| scope.infer(most)?.ty.expect_alike(&ty))
        };
        check().map_err(|fault| about(&resource.place, &resource.name, &fault))?;
    }
    let (mut in_a_row, mut names) = (0, FxHashSet::default());
    for (index, activity) in process.activities.iter().enumerate() {
        let steps = ensure(names.insert(&activity.name), "two activities have this name")
            .and_then(|()| check_activity(scope, process, index, activity));
        in_a_row += steps.map_err(|fault| about(&activity.place, &activity.name, &fault))?;
    }
    for rule in data.rules.iter().filter(|_| !process.is_empty()) {
        in_a_row += rule.expressions().map(|expr| waits(scope, process, expr)).sum::<i128>();
        if process.until.is_none() && rule.expressions().any(|expr| scales_a_time(process, expr)) {
            let fault = Diagnostic::new("with a time that is multiplied or divided, the latest start is not known");
            return Err(about(&rule.place, &rule.text, &fault.with_hint("give it, as in `time step 1 d until 400 d`")));
        }
    }
    ensure(process.until.iter().all(|until| until.number >= Number::ZERO), "`until` cannot be below zero")?;
    let until = process.until.as_ref().map(|until| steps(scope, process, &Expr::Literal(Datum::Number(until.clone()))));
    let latest = until.transpose()?.unwrap_or(in_a_row);
    u32::try_from(latest).ok().filter(|latest| *latest <= MAX_STEPS).ok_or_else(too_long)
}

fn too_long() -> Diagnostic {
    Diagnostic::new(format!("a plan could take more than {MAX_STEPS} steps"))
        .with_hint("give a longer step or an end, as in `time step 1 d until 400 d`")
}

/// The most steps that a time can be.
fn steps(scope: Scope, process: &Process, time: &Expr) -> Checked<i128> {
    let ty = scope.infer(time)?.ty;
    ty.expect_dimension(&process.step.unit)?;
    let (_, least, most) = ty.expect_number()?;
    let steps = process.step.base().and_then(|step| least.abs().max(most.abs()).over(step)?.ceil().to_whole());
    steps.map(|steps| steps.min(u32::MAX.into())).ok_or_else(too_large)
}

/// Returns its longest duration, and one step for a gap after it.
fn check_activity(scope: Scope, process: &Process, index: usize, activity: &Activity) -> Checked<i128> {
    let is_in = |parent: &Activity| {
        parent.duration.is_none() && activity.name.strip_prefix(&parent.name).is_some_and(|rest| rest.starts_with('.'))
    };
    let has_parent =
        activity.parent.is_none_or(|parent| process.activities[..index].get(parent.index()).is_some_and(is_in));
    ensure(has_parent, "it must come after the activity that it is in, which has no duration and begins its name")?;
    activity.when.iter().try_for_each(|when| scope.infer(when)?.ty.expect_bool())?;
    for effect in &activity.effects {
        let resource = process.resources.get(effect.resource.index());
        let resource = resource.ok_or_else(|| Diagnostic::new("a resource is used that the family does not have"))?;
        scope.infer(&effect.amount)?.ty.expect_alike(&scope.infer(&resource.initial)?.ty)?;
    }
    let longest = activity.duration.as_ref().map(|duration| steps(scope, process, duration)).transpose()?;
    if longest > Some(MAX_STEPS.into()) { Err(too_long()) } else { Ok(longest.map_or(0, |steps| steps + 1)) }
}

/// The sum of the fixed times that a rule compares the times of a plan with, or adds to them.
fn waits(scope: Scope, process: &Process, expr: &Expr) -> i128 {
    let fixed = |expr: &Expr| steps(scope, process, expr).unwrap_or(0);
    let operands = expr.operands().iter();
    match expr {
        _ if !expr.is_timed() => 0,
        Expr::In(inner, patterns) => {
            let ends = patterns.iter().filter_map(|pattern| match pattern {
                Pattern::Is(datum) => Some(datum.clone()),
                Pattern::Between(from, _) => from.clone().map(Datum::Number),
            });
            waits(scope, process, inner) + ends.map(|end| fixed(&Expr::Literal(end))).max().unwrap_or(0)
        }
        Expr::Apply(Op::Multiply | Op::Divide | Op::Otherwise, _) => operands.map(|it| waits(scope, process, it)).sum(),
        _ => operands.map(|it| if it.is_timed() { waits(scope, process, it) } else { fixed(it) }).sum(),
    }
}

/// The step is no factor: it only gives a time its unit.
fn scales_a_time(process: &Process, expr: &Expr) -> bool {
    let mut scales = false;
    expr.walk(&mut |part| {
        let is_step = |factor: &Quantity| factor.base() == process.step.base();
        scales |= match (part, part.operands()) {
            (Expr::Apply(Op::Multiply, _), [Expr::Timing(_), Expr::Literal(Datum::Number(it))]) if is_step(it) => false,
            (Expr::Apply(Op::Multiply | Op::Divide, _), _) => part.is_timed(),
            _ => false,
        };
    });
    scales
}

/// A variant's own values cannot depend on a plan, because it has many.
fn check_timings(data: &FamilyData) -> Checked {
    let refusal = || Diagnostic::new("only a `rule` and a `plan` objective can use the times of activities");
    if let Some(definition) = data.definitions.iter().find(|definition| definition.value.is_timed()) {
        return Err(about(&definition.place, &definition.name, &refusal()));
    }
    if let Some(rule) = data.rules.iter().find(|rule| !matches!(rule.body, Body::Condition(_)) && rule.is_timed()) {
        return Err(about(&rule.place, &rule.text, &refusal()));
    }
    let mut own = data.untimed_statements().chain(data.geometry());
    ensure(!own.any(Expr::is_timed), refusal().message())?;
    let (process, mut is_sound) = (&data.process, true);
    let timed =
        data.rules.iter().flat_map(|rule| rule.expressions()).chain(process.objectives.iter().map(|it| &it.value));
    for expr in timed {
        expr.walk(&mut |part| {
            is_sound &= match part {
                Expr::Timing(Timing::Start(id) | Timing::End(id)) => id.index() < process.activities.len(),
                Expr::Timing(Timing::Relation(_, a, b)) => a.max(b).index() < process.activities.len(),
                Expr::Timing(Timing::Suffices(id)) => id.index() < process.resources.len(),
                Expr::Timing(Timing::Makespan) => !process.is_empty(),
                _ => true,
            }
        });
    }
    ensure(is_sound, "an activity or a resource is used that the family does not have")
}
