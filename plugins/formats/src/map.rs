//! The association map as DOT and as SVG.

use std::fmt::Write;

use mortise_host::{Drawing, MapNode, Mark};
use mortise_model::{Diagnostic, shortened, unknown_kind};

use crate::markup::escaped;

/// A picture of more could not be read.
const MOST_NODES: usize = 2000;
const WIDTH: f64 = 200.0;
const HEIGHT: f64 = 40.0;
const COLUMN: f64 = WIDTH + 44.0;
const ROW: f64 = HEIGHT + 12.0;

#[warn(clippy::wildcard_enum_match_arm)]
fn fill(node: &MapNode) -> &'static str {
    match node.mark {
        Some(Mark::Source) => "#f6b3a4",
        Some(Mark::Effect) => "#fbe3a1",
        Some(Mark::Clash) => "#d9c2f0",
        None if node.is_rule => "#ffffff",
        None => "#e3eef5",
        _ => unknown_kind(),
    }
}

/// For Graphviz. Items are ovals, and rules hexagons.
pub fn dot(drawing: &Drawing) -> String {
    let quoted = |text: &str| {
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ")
    };
    let mut dot = format!("graph \"{}\" {{\n  rankdir=LR;\n  node [style=filled];\n", quoted(&drawing.family));
    for (at, node) in drawing.nodes.iter().enumerate() {
        let label =
            std::iter::once(&node.name).chain(&node.detail).map(|line| quoted(line)).collect::<Vec<_>>().join("\\n");
        let shape = if node.is_rule { "hexagon" } else { "oval" };
        let _infallible = writeln!(dot, "  n{at} [label=\"{label}\", shape={shape}, fillcolor=\"{}\"];", fill(node));
    }
    dot.extend(drawing.edges.iter().map(|[item, rule]| format!("  n{} -- n{};\n", item.min(rule), item.max(rule))));
    dot + "}\n"
}

/// A whole SVG document. Items are rounded, and rules square.
///
/// # Errors
/// If there is too much to draw.
pub fn svg(drawing: &Drawing) -> Result<String, Diagnostic> {
    if drawing.nodes.len() > MOST_NODES {
        let fault =
            Diagnostic::new(format!("the map has {} nodes, and a picture at most {MOST_NODES}", drawing.nodes.len()));
        return Err(fault
            .with_hint("draw only some levels around one name, or write DOT")
            .about_options(&["around", "levels"]));
    }
    let (places, [width, height]) = places(drawing);
    let mut body = String::new();
    for ends in &drawing.edges {
        let mut sides = ends.map(|at| places[at]);
        sides.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let ([x1, y1], [x2, y2]) =
            ([sides[0][0] + WIDTH, sides[0][1] + HEIGHT / 2.0], [sides[1][0], sides[1][1] + HEIGHT / 2.0]);
        let is_marked = ends.iter().all(|at| drawing.nodes[*at].mark.is_some());
        let (stroke, middle) =
            (if is_marked { r##""#b7791f" stroke-width="2.5""## } else { r##""#9aa5b1""## }, x1.midpoint(x2));
        let _infallible = writeln!(
            body,
            r#"<path d="M{x1} {y1}C{middle} {y1} {middle} {y2} {x2} {y2}" fill="none" stroke={stroke}/>"#
        );
    }
    body.extend(drawing.nodes.iter().zip(places).map(|(node, place)| shape(node, place)));
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="12" text-anchor="middle" fill="#1f2933">
<title>{}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
{body}</svg>
"##,
        escaped(&drawing.family)
    ))
}

/// The corner of each node, and the size of all. A walk meets neighbours one after the other, so few edges cross.
fn places(drawing: &Drawing) -> (Vec<[f64; 2]>, [f64; 2]) {
    let mut heights = vec![0_u32; drawing.nodes.iter().map(|node| node.column + 1).max().unwrap_or(0)];
    let rows = drawing.nodes.iter().map(|node| {
        heights[node.column] += 1;
        heights[node.column] - 1
    });
    let (rows, tallest): (Vec<_>, _) = (rows.collect(), f64::from(heights.iter().copied().max().unwrap_or(0)));
    let place = |(node, row): (&MapNode, u32)| {
        [
            12.0 + COLUMN * node.column as f64,
            12.0 + ROW * (f64::from(row) + (tallest - f64::from(heights[node.column])) / 2.0),
        ]
    };
    (
        drawing.nodes.iter().zip(rows).map(place).collect(),
        [COLUMN * heights.len().max(1) as f64 - 20.0, ROW * tallest + 12.0],
    )
}

#[warn(clippy::wildcard_enum_match_arm)]
fn shape(node: &MapNode, [x, y]: [f64; 2]) -> String {
    let (radius, weight) = if node.is_rule { (3, "normal") } else { (20, "bold") };
    let role = match node.mark {
        Some(Mark::Source) => " (source of the change)",
        Some(Mark::Effect) => " (effect)",
        Some(Mark::Clash) => " (clashes)",
        None => "",
        _ => unknown_kind(),
    };
    let line = |text: &str, top: f64, style: &str| {
        format!(r#"<text x="{}" y="{}" {style}>{}</text>"#, x + WIDTH / 2.0, y + top, escaped(&shortened(text, 32)))
    };
    let name = line(&node.name, if node.detail.is_some() { 17.0 } else { 24.0 }, &format!(r#"font-weight="{weight}""#));
    let detail = node.detail.as_ref().map(|detail| line(detail, 32.0, r#"font-size="10.5""#)).unwrap_or_default();
    let (title, fill) = (escaped(&node.name), fill(node));
    format!(
        r##"<g><title>{title}{role}</title><rect x="{x}" y="{y}" width="{WIDTH}" height="{HEIGHT}" rx="{radius}" fill="{fill}" stroke="#52606d"/>{name}{detail}</g>"##
    ) + "\n"
}
