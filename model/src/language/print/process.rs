//! Resources, activities, and the times of a plan.

use super::expr::Level;
use super::{Printer, words};
use crate::{Activity, ActivityId, Extent, Goal, Process, Resource, Timing};

impl Printer<'_> {
    pub(super) fn process(&self) -> Vec<String> {
        let process = &self.family.process;
        let resources = process.resources.iter().map(|it| format!("resource {}", self.resource(it)));
        let head = self.time().map(|time| format!("time {time}")).into_iter().chain(resources).collect();
        words::paragraphs([
            head,
            self.activities(None),
            self.plan_objectives().map(|it| format!("plan {it}")).collect(),
        ])
    }

    /// What sort of thing each is, its name, and what is said of it.
    pub(crate) fn process_facts(&self) -> Vec<(&'static str, String, String)> {
        let process = &self.family.process;
        let resources = process.resources.iter().map(|it| ("resource", it.name.clone(), self.resource(it)));
        let activities = process.activities.iter().map(|it| {
            let when = it.when.iter().map(|when| format!("when {}", self.expr(when)));
            ("activity", it.name.clone(), when.chain(self.work(it)).collect::<Vec<_>>().join("; "))
        });
        let objectives =
            self.plan_objectives().zip(1_u32..).map(|(it, rank)| ("objective of plans", rank.to_string(), it));
        self.time()
            .map(|time| ("time", "step".into(), time))
            .into_iter()
            .chain(resources)
            .chain(activities)
            .chain(objectives)
            .collect()
    }

    fn time(&self) -> Option<String> {
        let process = &self.family.process;
        let until = process.until.as_ref().map(|until| format!(" until {}", words::quantity(until)));
        (*process != Process::default())
            .then(|| format!("step {}{}", words::quantity(&process.step), until.unwrap_or_default()))
    }

    fn resource(&self, resource: &Resource) -> String {
        let head = words::titled(words::name(&resource.name), resource.title.as_ref(), &[]);
        let most = resource.most.as_ref().map(|most| format!(" at most {}", self.expr(most)));
        format!("{head} : {}{}", self.expr(&resource.initial), most.unwrap_or_default())
    }

    fn plan_objectives(&self) -> impl Iterator<Item = String> {
        let keyword = |goal| if goal == Goal::Minimize { "minimize" } else { "maximize" };
        self.family.process.objectives.iter().map(move |it| format!("{} {}", keyword(it.goal), self.expr(&it.value)))
    }

    fn activities(&self, parent: Option<ActivityId>) -> Vec<String> {
        let process = &self.family.process;
        let prefix = parent.map_or(0, |parent| process.activities[parent.index()].name.len() + 1);
        let own = process.activity_ids().zip(&process.activities).filter(|(_, activity)| activity.parent == parent);
        let each = own.map(|(id, activity)| {
            let head = words::titled(words::name(&activity.name[prefix..]), activity.title.as_ref(), &[]);
            let when = activity.when.as_ref().map(|when| format!(" when {}", self.expr(when)));
            let body = words::block(&[self.work(activity), self.activities(Some(id))].concat());
            format!("activity {head}{} {body}", when.unwrap_or_default())
        });
        each.collect()
    }

    fn work(&self, activity: &Activity) -> Vec<String> {
        let effects = activity.effects.iter().map(|effect| {
            let resource = words::name(&self.family.process.resources[effect.resource.index()].name);
            let extent = Some(effect.extent)
                .filter(|it| *it != Extent::During)
                .map(|it| format!(" {}", it.name().replace('_', " ")));
            let verb = if effect.produces { "produces" } else { "uses" };
            format!("{verb} {resource}{}: {}", extent.unwrap_or_default(), self.expr(&effect.amount))
        });
        activity.duration.iter().map(|duration| format!("lasts {}", self.expr(duration))).chain(effects).collect()
    }

    /// A time is in the unit of the step.
    pub(super) fn timing(&self, timing: Timing) -> (Level, String) {
        let name = |id: ActivityId| words::path(&self.family.process.activities[id.index()].name);
        match timing {
            Timing::Start(id) => (Level::Atom, format!("start({})", name(id))),
            Timing::End(id) => (Level::Atom, format!("end({})", name(id))),
            Timing::Makespan => (Level::Atom, "makespan".into()),
            Timing::Relation(relation, a, b) => {
                (Level::Comparison, format!("{} {} {}", name(a), relation.name(), name(b)))
            }
            Timing::Suffices(id) => {
                (Level::Atom, format!("suffices({})", words::path(&self.family.process.resources[id.index()].name)))
            }
        }
    }
}
