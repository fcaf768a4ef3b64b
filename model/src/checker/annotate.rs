//! The plan symbol and the ports of a variant.
//!
//! Points enter the fingerprint, so they are computed without trigonometry, whose last digit differs between platforms.

use crate::checker::evaluate::{Evaluator, Overflow};
use crate::{Annotation, Figure, Number, Port, Stroke, Variant};

/// Points that are closer, in metres, are one point to the programs that read IFC.
const TOLERANCE: f64 = 1e-5;

/// Directions whose angle has a smaller sine are parallel but for rounding.
const PARALLEL: f64 = 1e-9;

type Point = [f64; 2];

/// Adds `annotation` to the variant, if that has it.
pub(super) fn annotate(variant: &mut Variant, evaluator: &Evaluator, annotation: &Annotation) -> Result<(), Overflow> {
    if !evaluator.is_true_if_given(annotation.when.as_ref())? {
        return Ok(());
    }
    let lengths = annotation.figure.try_map(|expr| evaluator.number(expr))?;
    let Ok(figure) = lengths.try_map(|length| length.map(Number::to_f64).ok_or(())) else { return Ok(()) };
    match figure {
        Figure::Line { points } => variant.symbol.extend(line(points)),
        Figure::Arc { centre, from, to } => variant.symbol.extend(arc(centre, from, to)),
        Figure::Port { at, flow } => variant.ports.push(Port { name: annotation.name.clone(), at, flow }),
    }
    Ok(())
}

fn line(mut points: Vec<Point>) -> Option<Stroke> {
    points.dedup_by(|next, last| distance(*last, *next) < TOLERANCE);
    (points.len() >= 2).then_some(Stroke::Line { points })
}

fn arc(centre: Point, from: Point, towards: Point) -> Option<Stroke> {
    let radius = distance(centre, from);
    let reach = distance(centre, towards);
    if radius < TOLERANCE || reach < TOLERANCE {
        return None;
    }
    let on_circle = |[x, y]: Point| [centre[0] + radius * x, centre[1] + radius * y];
    let start = direction(centre, from);
    let end = direction(centre, towards);
    let to = if (reach - radius).abs() < TOLERANCE { towards } else { on_circle(end) };
    if distance(from, to) < TOLERANCE {
        return None;
    }
    // The middle lies square to the chord. Unlike the sum of both directions, that holds for a half circle too.
    let [x, y] = direction(start, end);
    let is_clockwise = start[0] * end[1] - start[1] * end[0] < -PARALLEL;
    let through = on_circle(if is_clockwise { [-y, x] } else { [y, -x] });
    // Three points that are as good as in line define no circle.
    let middle_of_chord = [f64::midpoint(from[0], to[0]), f64::midpoint(from[1], to[1])];
    if distance(through, middle_of_chord) < TOLERANCE {
        return line(vec![from, to]);
    }
    Some(Stroke::Arc { from, through, to })
}

fn distance(from: Point, to: Point) -> f64 {
    let [x, y] = [to[0] - from[0], to[1] - from[1]];
    (x * x + y * y).sqrt()
}

fn direction(from: Point, to: Point) -> Point {
    let length = distance(from, to);
    [(to[0] - from[0]) / length, (to[1] - from[1]) / length]
}
