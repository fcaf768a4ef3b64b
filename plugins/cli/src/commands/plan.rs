//! `plan`.

use std::path::Path;

use mortise_configurator::{Planned, plan};
use mortise_host::json::PlanJson;
use mortise_host::{ScheduleWork, Scheduled, Work};
use mortise_model::{Diagnostic, Family, Goal, Objective, Plan, Quantity, Selector, Task};
use serde_json::json;

use super::reason::{ask, found};
use crate::arguments;
use crate::print::{Done, Printer, Verdict, tell};

pub(crate) fn run(arguments: &arguments::Plan, printer: &mut Printer) -> Done {
    if let (Some(model), Some(output), Some(start)) = (&arguments.model, &arguments.output, &arguments.start) {
        return schedule(arguments, [model, output], start, printer);
    }
    let (family, answer) = ask(&arguments.question, |family, choices, budget| {
        plan(family, choices, first_objective(arguments, family)?.as_ref(), budget)
    })?;
    let Some(planned) = found(&family, answer, "makespan", printer) else { return Ok(Verdict::No) };
    if let Some(path) = &arguments.gantt {
        mortise_host::write_file(path, mortise_formats::gantt::svg(&planned.plan).as_bytes(), family.files())?;
    }
    if printer.wants_json {
        printer.json(&PlanJson::new(&planned))
    } else {
        print(&planned, printer)
    }
    Ok(Verdict::Yes)
}

fn first_objective(arguments: &arguments::Plan, family: &Family) -> Result<Option<Objective>, Diagnostic> {
    let named = [(Goal::Minimize, &arguments.minimize), (Goal::Maximize, &arguments.maximize)];
    named.into_iter().find_map(|(goal, name)| Some(family.objective(goal, name.as_ref()?))).transpose()
}

fn schedule(arguments: &arguments::Plan, [model, output]: [&Path; 2], start: &str, printer: &mut Printer) -> Done {
    let select = arguments.select.as_deref().map(|text| Selector::parse(text, "--select")).transpose()?;
    let (family, answer) = ask(&arguments.question, |family, choices, budget| {
        let (first, time_limit) = (first_objective(arguments, family)?, arguments.question.time_limit);
        let chart = arguments.gantt.as_deref().map(|path| (path, mortise_formats::gantt::svg as _));
        let mut job = ScheduleWork::new(model, family, start, output);
        (job.select, job.choices, job.first, job.time_limit, job.chart) = (select, choices, first, time_limit, chart);
        job.run(budget)
    })?;
    let Some(Scheduled { works, notes, .. }) = found(&family, answer, "makespan", printer) else {
        return Ok(Verdict::No);
    };
    if printer.wants_json {
        let plans = works.iter().map(|Work { planned, elements, .. }| {
            let mut plan = json!(PlanJson::new(planned));
            plan["elements"] = elements.iter().map(|element| element.global_id.as_str()).collect();
            plan
        });
        let mut object = json!(works.first().map(|work| PlanJson::new(&work.planned)));
        object["plans"] = plans.collect();
        object["notes"] = json!(notes);
        printer.json(&object);
    } else {
        for Work { planned, elements, .. } in &works {
            print(planned, printer);
            let names: Vec<_> = elements.iter().map(|it| it.name.as_deref().unwrap_or(&it.global_id)).collect();
            printer.line(&format!("For {}", names.join(", ")));
            printer.line("");
        }
        printer.line(&format!("Wrote {}", output.display()));
        notes.iter().for_each(|note| tell(&format!("note: {note}")));
    }
    Ok(Verdict::Yes)
}

fn print(Planned { plan, optimal, .. }: &Planned, printer: &mut Printer) {
    let proof = if *optimal { "proved optimal" } else { "the search was stopped; a better plan may exist" };
    printer.line(&format!("{} takes {} ({proof})", plan.variant().article(), plan.time(plan.makespan())));
    plan.scores().iter().for_each(|score| printer.line(&format!("  {} = {}", score.name, score.value)));
    let rows: Vec<_> = plan.tasks().iter().map(|task| row(plan, task)).collect();
    printer.table(["Activity", ">Start", ">End", "Resources"], &rows);
}

fn row(plan: &Plan, task: &Task) -> [String; 4] {
    let process = &plan.variant().family().process;
    let activity = &process.activities[task.activity.index()];
    let effects = activity.effects.iter().zip(&task.amounts).map(|(effect, amount)| {
        let amount = Quantity::new(*amount, plan.loads()[effect.resource.index()].initial.unit.clone());
        let (sign, name) = (if effect.produces { "+" } else { "" }, &process.resources[effect.resource.index()].name);
        match effect.extent {
            mortise_model::Extent::During => format!("{sign}{amount} {name}"),
            other => format!("{sign}{amount} {name} {}", other.name().replace('_', " ")),
        }
    });
    let [start, end] = [task.start, task.end].map(|step| plan.time(step).to_string());
    [activity.name.clone(), start, end, effects.collect::<Vec<_>>().join(", ")]
}
