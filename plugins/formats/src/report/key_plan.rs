//! A storey's plan with marks and swings, at a usual scale that fits on a sheet of A3. Lengths on paper are in millimetres.

use std::io::{self, Write};

use mortise_host::{Outcome, Run};
use mortise_ifc_bridge::{Line, Place, Plan};

use super::schedule::is_listed;
use crate::markup::escaped;

const PAPER: [f64; 2] = [390.0, 245.0];
const MARGIN: f64 = 14.0;
const SCALES: [f64; 10] = [50.0, 75.0, 100.0, 125.0, 150.0, 200.0, 250.0, 300.0, 400.0, 500.0];
const LETTERS: f64 = 2.2;
/// The width of a letter, as a share of its height.
const NARROW: f64 = 0.58;
const LONGEST_MARK: usize = 18;

type Point = [f64; 2];

struct Sheet {
    /// The middle of the building, in metres, and that of the paper.
    middle: Point,
    size: Point,
    scale: f64,
    /// Whether the building is turned by a right angle, since it is deeper than wide.
    is_turned: bool,
    /// The middle and the size of each label so far.
    labels: Vec<[Point; 2]>,
}

pub(super) fn write(run: &Run, position: usize, is_tender: bool, out: &mut dyn Write) -> io::Result<()> {
    let (layout, plan) = (&run.handover.layout, &run.handover.layout.plans[position]);
    let on_storey = layout.places.iter().zip(&run.elements).filter(|(place, _)| place.plan == Some(position));
    let elements: Vec<_> = on_storey.collect();
    let Some(mut sheet) = Sheet::new(plan, elements.iter().map(|(place, _)| *place)) else { return Ok(()) };
    let ([width, height], name) = (sheet.size, escaped(&plan.name));
    let turn = if sheet.is_turned { ", turned clockwise by 90°" } else { "" };
    write!(out, r#"<figure class="plan"><h3>Key plan: {name} <small>1:{:.0} on A3{turn}</small></h3>"#, sheet.scale)?;
    write!(
        out,
        r#"<svg style="width:{width:.1}mm" viewBox="0 0 {width:.1} {height:.1}" role="img" aria-label="Plan of {name}">"#
    )?;
    for room in &plan.rooms {
        write!(out, r#"<path class="floor" d="{}"/>"#, sheet.path(&room.outline, ""))?;
    }
    for wall in &plan.walls {
        write!(out, r#"<path class="wall" d="{}"/>"#, sheet.path(wall, "Z"))?;
    }
    for (place, outcome) in &elements {
        let (class, gap) = (class(outcome, is_tender), sheet.path(std::slice::from_ref(&place.footprint), "Z"));
        write!(
            out,
            r#"<path class="gap" d="{gap}"/><path class="symbol {class}" d="{}"/>"#,
            if place.symbol.is_empty() { gap.clone() } else { sheet.path(&place.symbol, "") }
        )?;
    }
    for room in &plan.rooms {
        let width = 2.0 * room.clearance * 1000.0 / sheet.scale;
        let lines: Vec<_> = if room.title.chars().count() as f64 * LETTERS * NARROW < width {
            vec![&*room.title]
        } else {
            room.title.splitn(2, ' ').collect()
        };
        sheet.label(&lines, &[sheet.point(room.at)], "room", out)?;
    }
    for (place, outcome) in elements.iter().filter(|(_, outcome)| is_listed(outcome)) {
        let count = outcome.label().chars().count();
        // The end of a long name tells it from its neighbours.
        let mark: String = "…"
            .chars()
            .filter(|_| count > LONGEST_MARK)
            .chain(outcome.label().chars().skip(count.saturating_sub(LONGEST_MARK)))
            .collect();
        let second = outcome.type_mark.as_deref().or(outcome.is_by_others().then_some("by others"));
        let lines: Vec<_> = [&*mark].into_iter().chain(second).collect();
        let spots = sheet.spots(place, extent(&lines));
        sheet.label(&lines, &spots, &format!("tag {}", class(outcome, is_tender)), out)?;
    }
    writeln!(out, "</svg></figure>")
}

fn class(outcome: &Outcome, is_tender: bool) -> &'static str {
    match outcome.status {
        mortise_host::Status::Unselected => "other",
        _ if outcome.status.variant().is_none() && !is_tender => "unmet",
        _ => "",
    }
}

fn extent(lines: &[&str]) -> Point {
    let letters = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    [letters as f64 * LETTERS * NARROW + 0.6, lines.len() as f64 * LETTERS * 1.1]
}

impl Sheet {
    fn new<'a>(plan: &'a Plan, places: impl Iterator<Item = &'a Place>) -> Option<Self> {
        let lines = plan.walls.iter().flatten().chain(places.flat_map(|it| it.symbol.iter().chain([&it.footprint])));
        let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
        for point in lines.chain(plan.rooms.iter().flat_map(|room| &room.outline)).flatten() {
            (low, high) = ([0, 1].map(|at| low[at].min(point[at])), [0, 1].map(|at| high[at].max(point[at])));
        }
        let [across, up] = [0, 1].map(|at| (high[at] - low[at]) * 1000.0);
        let least = |sides: Point| (0..2).map(|at| sides[at] / (PAPER[at] - 2.0 * MARGIN)).fold(0.0, f64::max);
        let usual =
            |least: f64| SCALES.into_iter().find(|scale| *scale >= least).unwrap_or((least / 100.0).ceil() * 100.0);
        let is_turned = usual(least([up, across])) < usual(least([across, up]));
        let sides = if is_turned { [up, across] } else { [across, up] };
        let (scale, middle) = (usual(least(sides)), [0, 1].map(|at| f64::midpoint(low[at], high[at])));
        (across >= 0.0 && scale.is_finite()).then(|| Self {
            middle,
            size: sides.map(|it| it / scale + 2.0 * MARGIN),
            scale,
            is_turned,
            labels: Vec::new(),
        })
    }

    /// The paper's y runs downwards.
    fn direction(&self, [x, y]: Point) -> Point {
        if self.is_turned { [y, x] } else { [x, -y] }
    }

    fn point(&self, point: Point) -> Point {
        let offset = self.direction([0, 1].map(|at| point[at] - self.middle[at]));
        [0, 1].map(|at| self.size[at] / 2.0 + offset[at] * 1000.0 / self.scale)
    }

    fn path(&self, lines: &[Line], end: &str) -> String {
        let each = lines.iter().filter(|line| !line.is_empty()).map(|line| {
            let points = line.iter().map(|point| self.point(*point)).map(|[x, y]| format!("{x:.2} {y:.2}"));
            format!("M{}{end}", Vec::from_iter(points).join(" "))
        });
        each.collect()
    }

    /// Where a label of this size may stand, the best first. That is behind the element, where no door swings.
    fn spots(&self, place: &Place, size: Point) -> Vec<Point> {
        let Some(view) = place.view else { return Vec::new() };
        let (centre, front) =
            (self.point([view.centre[0], view.centre[1]]), self.direction([view.front[0], view.front[1]]));
        let depth =
            |corner: &Point| (0..2).map(|at| (self.point(*corner)[at] - centre[at]) * front[at]).sum::<f64>().abs();
        let own = front[0].abs() * size[0] + front[1].abs() * size[1];
        let clear = place.footprint.iter().map(depth).fold(0.0, f64::max) + own / 2.0 + 0.6;
        let steps = [-1.0, 1.0, -2.0, 2.0, -3.0, 3.0, -4.0];
        steps
            .map(|step: f64| {
                [0, 1].map(|at| centre[at] + front[at] * step.signum() * (clear + (step.abs() - 1.0) * own))
            })
            .into()
    }

    /// At the first of `spots` that no other label covers.
    fn label(&mut self, lines: &[&str], spots: &[Point], class: &str, out: &mut dyn Write) -> io::Result<()> {
        let size = extent(lines);
        let is_free = |spot: &&Point| {
            self.labels
                .iter()
                .all(|[at, other]| (0..2).any(|it| 2.0 * (spot[it] - at[it]).abs() > size[it] + other[it]))
        };
        let Some(&[x, y]) = spots.iter().find(is_free).or(spots.first()) else { return Ok(()) };
        self.labels.push([[x, y], size]);
        for (at, line) in lines.iter().enumerate() {
            let (base, later) =
                (y - size[1] / 2.0 + (at as f64 + 0.85) * LETTERS * 1.1, if at > 0 { " later" } else { "" });
            write!(out, r#"<text class="{class}{later}" x="{x:.1}" y="{base:.1}">{}</text>"#, escaped(line))?;
        }
        Ok(())
    }
}
