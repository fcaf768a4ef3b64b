//! Writes the process, and the facts about its plans.

use mortise_model::{Activity, Effect, Objective, Process, Resource, Timing, unknown_kind};
use step_express::part21::{Id, Value};

use super::output::Output;
use super::written::Written;
use crate::step::entity::Entity;
use crate::step::words::Word;

impl Written<'_> {
    pub(super) fn write_process(&mut self, out: &mut Output, process: &Process) {
        if *process == Process::default() {
            return;
        }
        let Process { step, until, resources, activities, objectives, .. } = process;
        self.resources = resources.iter().map(|resource| self.resource(out, resource)).collect();
        for activity in activities {
            let id = self.activity(out, activity);
            self.activities.push(id);
        }
        let objectives = Value::list(objectives.iter().map(|Objective { name, goal, value, .. }| {
            add!(out, PlanObjective { name: name.as_str(), goal: goal.item(), formula: self.expression(out, value) })
        }));
        add!(
            out,
            ProductionProcess {
                described_class: self.general_variant,
                time_step: out.quantity(step.clone()),
                latest_start: until.clone().map(|until| out.quantity(until)),
                resources: Value::list(self.resources.iter().copied()),
                activities: Value::list(self.activities.iter().copied()),
                objectives: objectives,
            }
        );
    }

    fn resource(&mut self, out: &mut Output, Resource { name, title, initial, most, .. }: &Resource) -> Id {
        let (initial, most) = (self.expression(out, initial), self.optional(out, most.as_ref()));
        add!(
            out,
            ProcessResource { id: name.as_str(), name: title.as_deref(), initial_level: initial, highest_level: most }
        )
    }

    fn activity(&mut self, out: &mut Output, activity: &Activity) -> Id {
        let Activity { name, title, parent, when, duration, effects, .. } = activity;
        let effects = Value::list(effects.iter().map(|Effect { resource, produces, amount, extent, .. }| {
            let (resource, amount) = (self.resources[resource.index()], self.expression(out, amount));
            add!(out, ResourceEffect { affected: resource, produces: *produces, amount: amount, extent: extent.item() })
        }));
        add!(
            out,
            Activity {
                id: name.as_str(),
                name: title.as_deref(),
                parent: parent.map(|parent| self.activities[parent.index()]),
                condition: self.optional(out, when.as_ref()),
                duration: self.optional(out, duration.as_ref()),
                effects: effects,
            }
        )
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn timing(&self, out: &mut Output, timing: Timing) -> Id {
        match timing {
            Timing::Start(id) => add!(out, ActivityTime { subject: self.activities[id.index()], is_end: false }),
            Timing::End(id) => add!(out, ActivityTime { subject: self.activities[id.index()], is_end: true }),
            Timing::Makespan => out.singleton(Entity::Makespan),
            Timing::Relation(relation, a, b) => {
                let [a, b] = [a, b].map(|id| self.activities[id.index()]);
                add!(out, TemporalRelation { relation: relation.item(), relating: a, related: b })
            }
            Timing::Suffices(id) => add!(out, ResourceSufficiency { subject: self.resources[id.index()] }),
            _ => unknown_kind(),
        }
    }
}
