//! The time of single decisions in a project. `tests/bench/run decide` makes a large one, and runs this on its file.

use std::error::Error;
use std::time::{Duration, Instant};

use mortise_suite::{Budget, Choice, Form, Project, ProjectFile, open_inputs};

const DECISIONS: usize = 100;

/// A valid value that the product does not have, in a field that differs from turn to turn.
fn other_value(form: &Form, turn: usize) -> Option<Choice> {
    let fields = form.fields.iter().cycle().skip(turn).take(form.fields.len());
    let mut valid = fields.flat_map(|field| {
        field.valid.values.iter().map(move |value| (field, Choice { variable: field.variable, value: Some(value) }))
    });
    valid.find(|(field, choice)| !field.values.contains(choice)).map(|(_, choice)| choice)
}

fn print_row(work: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, slowest] = [times.len() / 2, times.len() - 1].map(|at| times[at].as_secs_f64() * 1e3);
    println!("| {work} | {} | {median:.1} ms | {slowest:.1} ms |", times.len());
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).ok_or("name a project file")?;
    let budget = Budget::unlimited();
    let start = Instant::now();
    let mut project = Project::new(open_inputs(ProjectFile::open(path)?.description())?, &budget)?;
    print_row(&format!("opening, with {} elements", project.elements().len()), vec![start.elapsed()]);

    let configured = project.outcomes().iter().filter(|outcome| outcome.status.variant().is_some());
    let ids: Vec<_> = configured.map(|outcome| outcome.global_id.clone()).collect();
    let (mut forms, mut solved, mut known) = (Vec::new(), Vec::new(), Vec::new());
    for (turn, id) in ids.iter().step_by(ids.len().div_ceil(DECISIONS).max(1)).enumerate() {
        let start = Instant::now();
        let form = project.form(&[id], None, &budget)?;
        forms.push(start.elapsed());
        let mut decision = project.inputs().decisions.get(id).cloned().unwrap_or_default();
        decision.choose(&form.family, other_value(&form, turn).ok_or("an element has no choice")?);

        let searches = project.searches();
        let start = Instant::now();
        let changed = project.decide([(id.clone(), Some(decision))], &budget)?;
        let time = start.elapsed();
        if changed.is_empty() || project.outcome(id).is_none_or(|outcome| outcome.status.variant().is_none()) {
            return Err("a valid value has not given a new product".into());
        }
        if project.searches() > searches { solved.push(time) } else { known.push(time) }
    }
    for (work, times) in [("a form", forms), ("a decision that needs a search", solved), ("one that needs none", known)]
    {
        if !times.is_empty() {
            print_row(work, times);
        }
    }
    Ok(())
}
