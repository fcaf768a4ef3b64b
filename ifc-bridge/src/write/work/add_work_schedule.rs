//! A work schedule says when things are done. The project declares it, and it controls summary tasks, in which other
//! tasks nest. A task is assigned to the products that it brings about, and sequences put tasks in order.

use std::collections::BTreeMap;

use mortise_model::{Family, Plan};
use rustc_hash::FxHashMap;
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::calendar::{Calendar, Period};
use super::renew_instances::Renewal;
use super::sequences::{Sequence, sequences};
use crate::Element;
use crate::file::schema::Schema;
use crate::read::model::Model;
use crate::write::Edited;
use crate::write::draft::Attributes;

const CLASSES: [&str; 7] = [
    "IfcWorkSchedule",
    "IfcTask",
    "IfcRelDeclares",
    "IfcRelAssignsToControl",
    "IfcRelAssignsToProduct",
    "IfcRelNests",
    "IfcRelSequence",
];

/// The schedule of one family's products in a building. It replaces the earlier one of that family.
pub struct WorkSchedule<'a> {
    renewal: Renewal<'a>,
    family: &'a Family,
    project: Id,
    calendar: Calendar,
    summaries: Vec<Id>,
    makespan: u32,
    notes: Vec<Vec<String>>,
}

impl<'a> WorkSchedule<'a> {
    pub(crate) fn new(model: &'a Model, family: &'a Family, start: &str) -> Result<Self, Diagnostic> {
        let calendar = Calendar::new(start, family)?;
        let refusal = |cause: &str| Diagnostic::new(cause).in_file(model.ifc.file.name());
        if model.ifc.schema == Schema::IFC2X3 {
            let fault = refusal("a work schedule cannot be written into an IFC2X3 model");
            return Err(fault.with_hint("export the model as IFC4 or IFC4X3"));
        }
        let project = model.project().ok_or_else(|| refusal("the model has no IfcProject to hold a work schedule"))?;
        let group = format!("{} work schedule {}", project.text("GlobalId").unwrap_or_default(), family.name);
        let (renewal, project) = (Renewal::new(model, &group, &CLASSES), project.id());
        Ok(Self { renewal, family, project, calendar, summaries: Vec::new(), makespan: 0, notes: Vec::new() })
    }

    /// Adds a summary task that brings about `elements`, with the plan's tasks in it.
    ///
    /// # Errors
    /// If the plan ends too late for a date, or a record that is needed is malformed.
    pub fn add(&mut self, plan: &Plan, elements: &[Element]) -> Result<(), Diagnostic> {
        let (variant, activities) = (plan.variant(), &plan.variant().family().process.activities);
        let seed = variant.fingerprint();
        let names = [("Name", variant.article().into()), ("Identification", variant.part_number().into())];
        let summary = self.task(seed, &names, 0, plan.makespan())?;
        for element in elements {
            let ends = [("RelatedObjects", Value::list([summary])), ("RelatingProduct", element.id.into())];
            self.renewal.put("IfcRelAssignsToProduct", &format!("{seed} {}", element.global_id), &ends)?;
        }
        let (mut tasks, mut nests) = (FxHashMap::default(), BTreeMap::<_, Vec<_>>::new());
        for task in plan.tasks() {
            let activity = &activities[task.activity.index()];
            let names = [("Name", plan.label(task).into()), ("Identification", activity.name.as_str().into())];
            let id = self.task(&format!("{seed} {}", activity.name), &names, task.start, task.end)?;
            tasks.insert(task.activity, id);
            nests.entry(activity.parent).or_default().push(id);
        }
        for (parent, parts) in nests {
            let (name, whole) = parent.map_or(("", summary), |it| (&activities[it.index()].name, tasks[&it]));
            let ends = [("RelatingObject", whole.into()), ("RelatedObjects", Value::list(parts))];
            self.renewal.put("IfcRelNests", &format!("{seed} {name}"), &ends)?;
        }
        let (sequences, notes) = sequences(plan);
        for Sequence { from, to, kind } in sequences {
            let link = [
                ("RelatingProcess", tasks[&from].into()),
                ("RelatedProcess", tasks[&to].into()),
                ("SequenceType", Value::enumeration(kind)),
            ];
            let [from, to] = [from, to].map(|it| &activities[it.index()].name);
            self.renewal.put("IfcRelSequence", &format!("{seed} {from} {to}"), &link)?;
        }
        self.summaries.push(summary);
        self.makespan = self.makespan.max(plan.makespan());
        self.notes.push(notes);
        Ok(())
    }

    fn task(&mut self, seed: &str, names: &Attributes<'_>, start: u32, end: u32) -> Result<Id, Diagnostic> {
        let period = self.calendar.period(start, end)?;
        let times = [
            ("DurationType", Value::enumeration("ELAPSEDTIME")),
            ("ScheduleDuration", period.duration.into()),
            ("ScheduleStart", period.start.into()),
            ("ScheduleFinish", period.finish.into()),
        ];
        // The earlier one may by now hold the actual times.
        let time = match self.renewal.earlier("IfcTask", seed).and_then(|task| task.follow("TaskTime")) {
            Some(old) => {
                times.iter().try_for_each(|(name, value)| self.renewal.draft.set(&old, name, value))?;
                old.id()
            }
            None => self.renewal.draft.add("IfcTaskTime", &times),
        };
        let own = [("IsMilestone", (start == end).into()), ("TaskTime", time.into())];
        self.renewal.put("IfcTask", seed, &[names, &own].concat())
    }

    /// The building with this schedule. Nothing is written until [`Edited::write_to`].
    ///
    /// # Errors
    /// If something was attached to an earlier task that is no longer planned, or a needed record is malformed.
    pub fn finish(self) -> Result<Edited<'a>, Diagnostic> {
        let Self { mut renewal, family, project, calendar, summaries, makespan, notes } = self;
        let Period { start, finish, duration } = calendar.period(0, makespan)?;
        let about = [
            ("Name", family.title.as_deref().unwrap_or(&family.name).into()),
            ("Identification", format!("Mortise {}", family.name).into()),
            // IFC demands one, and the clock must not show in the file.
            ("CreationDate", start.as_str().into()),
            ("StartTime", start.as_str().into()),
            ("FinishTime", finish.into()),
            ("Duration", duration.into()),
            ("PredefinedType", Value::enumeration("PLANNED")),
        ];
        let schedule = renewal.put("IfcWorkSchedule", "", &about)?;
        let ends = [("RelatingContext", project.into()), ("RelatedDefinitions", Value::list([schedule]))];
        renewal.put("IfcRelDeclares", "", &ends)?;
        if !summaries.is_empty() {
            let ends = [("RelatedObjects", Value::list(summaries)), ("RelatingControl", schedule.into())];
            renewal.put("IfcRelAssignsToControl", "", &ends)?;
        }
        let model = renewal.draft.model;
        let editor = renewal.remove_stale("TaskTime")?.finish()?;
        model.ifc.check().map(|()| Edited { editor, notes })
    }
}
