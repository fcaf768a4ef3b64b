//! A plan as a Gantt chart, with the use of each resource below it.

use std::fmt::Write;

use mortise_model::{Load, Plan, Resource, Task, shortened};

use crate::markup::escaped;

const LABELS: f64 = 260.0;
const CHART: f64 = 640.0;
const ROW: f64 = 24.0;
const LOAD: f64 = 48.0;
const TOP: f64 = 56.0;

/// A whole SVG document. It has no style sheet, so that it shows under any content security policy.
pub fn svg(plan: &Plan) -> String {
    let resources = &plan.variant().family().process.resources;
    let bottom = TOP + ROW * plan.tasks().len() as f64;
    let (width, height) = (LABELS + CHART + 40.0, bottom + (LOAD + ROW) * resources.len() as f64 + ROW);
    let mut chart = Chart { plan, scale: CHART / f64::from(plan.makespan().max(1)), body: String::new() };
    chart.axis(height - ROW / 2.0);
    plan.tasks().iter().zip(0..).for_each(|(task, row)| chart.task(task, TOP + ROW * f64::from(row)));
    for ((resource, load), row) in resources.iter().zip(plan.loads()).zip(1..) {
        chart.load(resource, load, bottom + (LOAD + ROW) * f64::from(row));
    }
    let title = format!("{}: {}", plan.variant().article(), plan.time(plan.makespan()));
    let (title, body) = (escaped(&title), chart.body);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="12" fill="#1f2933">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="12" y="22" font-size="15" font-weight="bold">{title}</text>
{body}</svg>
"##
    )
}

struct Chart<'a> {
    plan: &'a Plan,
    /// The width of one step.
    scale: f64,
    body: String,
}

impl Chart<'_> {
    fn add(&mut self, element: std::fmt::Arguments) {
        let _infallible = writeln!(self.body, "{element}");
    }

    fn x(&self, step: u32) -> f64 {
        LABELS + self.scale * f64::from(step)
    }

    fn axis(&mut self, bottom: f64) {
        let strides = (0..7).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u32.pow(power)));
        let stride = { strides }.find(|stride| self.scale * f64::from(*stride) >= 50.0).unwrap_or(1);
        for step in (0..=self.plan.makespan()).step_by(stride as usize) {
            let (x, time) = (self.x(step), self.plan.time(step).to_string());
            self.add(format_args!(r##"<path d="M{x:.1} {}V{bottom}" stroke="#e1e5ea"/>"##, TOP - 6.0));
            self.add(format_args!(
                r##"<text x="{x:.1}" y="{}" text-anchor="middle" fill="#616e7c">{}</text>"##,
                TOP - 11.0,
                escaped(&time)
            ));
        }
    }

    fn task(&mut self, task: &Task, top: f64) {
        let activities = &self.plan.variant().family().process.activities;
        let activity = &activities[task.activity.index()];
        let level = std::iter::successors(activity.parent, |id| activities[id.index()].parent).count().min(6);
        let (label, weight) = (self.plan.label(task), if activity.duration.is_none() { "bold" } else { "normal" });
        let label = shortened(&label, 32 - 2 * level);
        self.add(format_args!(
            r#"<text x="{}" y="{}" font-weight="{weight}">{}</text>"#,
            12 + 14 * level,
            top + 16.0,
            escaped(&label)
        ));
        let (x, width) = (self.x(task.start), self.x(task.end) - self.x(task.start));
        let shape = match activity.duration {
            _ if task.start == task.end => format!(r##"d="M{x:.1} {}l6 6 -6 6 -6 -6z" fill="#1f2933""##, top + 6.0),
            None => format!(r##"d="M{x:.1} {}h{width:.1}v6h-{width:.1}z" fill="#52606d""##, top + 9.0),
            Some(_) => format!(r##"d="M{x:.1} {}h{width:.1}v16h-{width:.1}z" fill="#2f6f8f""##, top + 4.0),
        };
        let tip = format!("{}: {} to {}", activity.name, self.plan.time(task.start), self.plan.time(task.end));
        self.add(format_args!("<path {shape}><title>{}</title></path>", escaped(&tip)));
    }

    /// What is in use of a resource that is only lent, and the level of any other.
    fn load(&mut self, resource: &Resource, load: &Load, base: f64) {
        let initial = load.initial.number.to_f64();
        let is_lent = load.levels.last().is_some_and(|last| last.1 == load.initial.number)
            && load.levels.iter().all(|(_, level)| *level <= load.initial.number);
        let shown = |level: f64| if is_lent { initial - level } else { level };
        let most = load.levels.iter().map(|(_, level)| level.to_f64()).fold(initial, f64::max);
        let y = |amount: f64| base - LOAD * amount / most.max(f64::MIN_POSITIVE);
        let steps =
            load.levels.iter().map(|(step, level)| format!("H{:.1}V{:.1}", self.x(*step), y(shown(level.to_f64()))));
        let (steps, end): (String, _) = (steps.collect(), LABELS + CHART);
        let name = shortened(resource.title.as_ref().unwrap_or(&resource.name), 36);
        let caption = format!("{} {}", if is_lent { "in use, of" } else { "level, from" }, load.initial);
        self.add(format_args!(r#"<text x="12" y="{}">{}</text>"#, base - 22.0, escaped(&name)));
        self.add(format_args!(r##"<text x="12" y="{}" fill="#616e7c">{}</text>"##, base - 6.0, escaped(&caption)));
        self.add(format_args!(
            r##"<path d="M{LABELS} {base}{steps}H{end}V{base}z" fill="#f0c987" stroke="#b7791f"/>"##
        ));
        self.add(format_args!(
            r##"<path d="M{LABELS} {:.1}H{end}" stroke="#b7791f" stroke-dasharray="4 3"/>"##,
            y(initial)
        ));
    }
}
