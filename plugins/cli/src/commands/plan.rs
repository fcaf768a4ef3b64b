//! `plan`.

use mortise_configurator::{Planned, plan};
use mortise_host::json::PlanJson;
use mortise_model::{Goal, Plan, Quantity, Task};

use super::reason::{ask, found};
use crate::arguments;
use crate::print::{Done, Printer, Verdict};

pub(crate) fn run(arguments: &arguments::Plan, printer: &mut Printer) -> Done {
    let named = [(Goal::Minimize, &arguments.minimize), (Goal::Maximize, &arguments.maximize)];
    let named = named.into_iter().find_map(|(goal, name)| Some((goal, name.as_ref()?)));
    let (family, answer) = ask(&arguments.question, |family, choices, budget| {
        let first = named.map(|(goal, name)| family.objective(goal, name)).transpose()?;
        plan(family, choices, first.as_ref(), budget)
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
