//! Elevations and plan symbols with their dimensions. An elevation is defined once in a page, and shown wherever needed.

use std::io::{self, Write};

use mortise_ifc_bridge::{Line, symbol_lines};
use mortise_model::Stroke;

use super::elevation::{Elevation, Face, LINE_COLOUR, span};

/// In pixels: the longer side of the largest product, and the room for the dimensions.
const SIDE: f64 = 140.0;
const MARGIN: f64 = 26.0;

pub(super) struct Drawing<'a> {
    elevation: Elevation<'a>,
    /// Pixels to a millimetre.
    scale: f64,
    has_dimensions: bool,
}

impl<'a> Drawing<'a> {
    /// Doors and windows share one scale, so that they can be compared. What is much smaller or larger has its own.
    pub(super) fn new(elevation: Elevation<'a>, has_dimensions: bool) -> Self {
        let longer = elevation.size[0].max(elevation.size[1]);
        Self { elevation, has_dimensions, scale: SIDE / 2500.0_f64.clamp(longer, longer * 3.0) }
    }

    /// With dimensions, at so many pixels to a millimetre.
    pub(super) fn at_scale(elevation: Elevation<'a>, scale: f64) -> Self {
        Self { elevation, scale, has_dimensions: true }
    }

    fn size(&self) -> [f64; 2] {
        self.elevation.size.map(|side| side * self.scale)
    }

    pub(super) fn define(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            r#"<g id="drawing-{number}" stroke="{}" stroke-width=".5" stroke-linejoin="round">"#,
            hex(LINE_COLOUR)
        )?;
        for Face { rings, material } in &self.elevation.faces {
            let path: String = rings.iter().map(|ring| format!("M{}Z", points(ring, self.scale))).collect();
            write!(out, r#"<path d="{path}" fill="{}""#, hex(material.colour))?;
            if material.opacity_percent < 100 {
                write!(out, r#" fill-opacity="{}%""#, material.opacity_percent)?;
            }
            write!(out, "/>")?;
        }
        if self.has_dimensions {
            dimensions(self.elevation.size, self.scale, out)?;
        }
        writeln!(out, "</g>")
    }

    pub(super) fn show(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        self.open(out)?;
        write!(out, r##"<use href="#drawing-{number}" x="6" y="4"/></svg>"##)
    }

    /// Defines it in the one place where it is shown.
    pub(super) fn show_once(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        self.open(out)?;
        write!(out, r#"<g transform="translate(6 4)">"#)?;
        self.define(number, out)?;
        write!(out, "</g></svg>")
    }

    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        let [wide, high] = self.elevation.size;
        let size = if self.has_dimensions { format!(", {wide:.0} by {high:.0} mm") } else { String::new() };
        open_picture(self.size(), &format!("Elevation{size}"), out)
    }
}

/// A variant's plan symbol, with +y upwards.
pub(super) struct Symbol {
    /// In metres.
    lines: Vec<Line>,
    /// The least and the greatest x, and the same of y.
    spans: [[f64; 2]; 2],
}

impl Symbol {
    /// `None` if there is nothing to see.
    pub(super) fn new(strokes: &[Stroke]) -> Option<Self> {
        let lines = symbol_lines(strokes);
        let points = lines.concat();
        let symbol = Self { lines, spans: [span(&points, 0), span(&points, 1)] };
        let [wide, deep] = symbol.size();
        ((wide + deep).is_finite() && wide + deep > 0.0).then_some(symbol)
    }

    /// In millimetres.
    pub(super) fn size(&self) -> [f64; 2] {
        self.spans.map(|[least, most]| (most - least) * 1000.0)
    }

    /// The x of its left edge, in millimetres.
    pub(super) fn left(&self) -> f64 {
        self.spans[0][0] * 1000.0
    }

    /// With dimensions, at so many pixels to a millimetre.
    pub(super) fn show(&self, scale: f64, out: &mut dyn Write) -> io::Result<()> {
        let [[left, _], [_, top]] = self.spans;
        let [wide, deep] = self.size();
        open_picture([wide * scale, deep * scale], &format!("Plan, {wide:.0} by {deep:.0} mm"), out)?;
        write!(out, r#"<g transform="translate(6 4)" stroke="{}" stroke-width=".5">"#, hex(LINE_COLOUR))?;
        for line in &self.lines {
            let millimetres: Vec<_> = line.iter().map(|[x, y]| [(x - left) * 1000.0, (top - y) * 1000.0]).collect();
            write!(out, r#"<polyline fill="none" stroke-width=".8" points="{}"/>"#, points(&millimetres, scale))?;
        }
        dimensions(self.size(), scale, out)?;
        write!(out, "</g></svg>")
    }
}

/// With room for dimensions beside something of so many pixels.
fn open_picture(size: [f64; 2], label: &str, out: &mut dyn Write) -> io::Result<()> {
    let [width, height] = size.map(|side| (side + MARGIN + 6.0).ceil());
    write!(out, r#"<svg width="{width}" height="{height}" role="img" aria-label="{label}">"#)
}

/// Below and to the right of something of so many millimetres.
fn dimensions([wide, high]: [f64; 2], scale: f64, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (wide * scale, high * scale);
    let (below, beside) = (height + 8.0, width + 8.0);
    write!(out, r#"<path fill="none" d="M0 {below:.1}H{width:.1}m0-4v8M0 {below:.1}m0-4v8"#)?;
    write!(out, r#"M{beside:.1} 0V{height:.1}m-4 0h8M{beside:.1} 0m-4 0h8"/>"#)?;
    write!(out, r#"<g stroke="none" font-size="10" text-anchor="middle">"#)?;
    write!(out, r#"<text x="{:.1}" y="{:.1}">{wide:.0}</text>"#, width / 2.0, below + 12.0)?;
    write!(
        out,
        r#"<text transform="translate({:.1} {:.1})rotate(-90)">{high:.0}</text></g>"#,
        beside + 12.0,
        height / 2.0
    )
}

fn points(millimetres: &[[f64; 2]], scale: f64) -> String {
    Vec::from_iter(millimetres.iter().map(|[x, y]| format!("{:.1},{:.1}", x * scale, y * scale))).join(" ")
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
