//! The JSON form of a plan.

use mortise_configurator::Planned;
use mortise_model::{Effect, Extent, Number, Plan, Task};
use serde::Serialize;

use super::{Object, VariantJson};

/// A plan, with the variant that it makes. Times are in `time_unit`.
#[derive(Serialize)]
pub struct PlanJson<'a> {
    makespan: Number,
    optimal: bool,
    time_unit: &'a str,
    capacities: Object<&'a str, Number>,
    activities: Vec<TaskJson<'a>>,
    scores: Object<&'a str, Number>,
    #[serde(flatten)]
    variant: VariantJson<'a>,
}

#[derive(Serialize)]
struct TaskJson<'a> {
    name: &'a str,
    title: Option<&'a str>,
    parent: Option<&'a str>,
    start: Number,
    end: Number,
    /// What it holds from its start to its end.
    uses: Object<&'a str, Number>,
    effects: Vec<EffectJson<'a>>,
}

#[derive(Serialize)]
struct EffectJson<'a> {
    resource: &'a str,
    change: Number,
    extent: &'a str,
}

impl<'a> PlanJson<'a> {
    /// All of it.
    pub fn new(Planned { plan, optimal, .. }: &'a Planned) -> Self {
        let process = &plan.variant().family().process;
        Self {
            makespan: plan.time(plan.makespan()).number,
            optimal: *optimal,
            time_unit: process.step.unit.symbol(),
            capacities: process
                .resources
                .iter()
                .zip(plan.loads())
                .map(|(it, load)| (&*it.name, load.initial.number))
                .collect(),
            activities: plan.tasks().iter().map(|task| TaskJson::new(plan, task)).collect(),
            scores: plan.scores().iter().map(|score| (&*score.name, score.value.number)).collect(),
            variant: VariantJson::of(plan.variant()),
        }
    }
}

impl<'a> TaskJson<'a> {
    fn new(plan: &'a Plan, task: &Task) -> Self {
        let process = &plan.variant().family().process;
        let activity = &process.activities[task.activity.index()];
        let effects = || activity.effects.iter().zip(task.amounts.iter().copied());
        let name = |effect: &Effect| &*process.resources[effect.resource.index()].name;
        let mut uses: Vec<(&str, Number)> = Vec::new();
        for (effect, amount) in effects().filter(|(it, _)| !it.produces && it.extent == Extent::During) {
            match uses.iter_mut().find(|(resource, _)| *resource == name(effect)) {
                Some((_, held)) => *held = held.plus(amount).unwrap_or(*held),
                None => uses.push((name(effect), amount)),
            }
        }
        let effects = effects().map(|(it, amount)| EffectJson {
            resource: name(it),
            change: if it.produces { amount } else { -amount },
            extent: it.extent.name(),
        });
        Self {
            name: &activity.name,
            title: activity.title.as_deref(),
            parent: activity.parent.map(|parent| &*process.activities[parent.index()].name),
            start: plan.time(task.start).number,
            end: plan.time(task.end).number,
            uses: Object(uses),
            effects: effects.collect(),
        }
    }
}
