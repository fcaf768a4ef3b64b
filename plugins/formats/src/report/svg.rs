//! Elevations with their dimensions, defined once in a page and shown wherever they are needed.

use std::io::{self, Write};

use super::elevation::{Elevation, Face, LINE_COLOUR};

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

    fn size(&self) -> [f64; 2] {
        self.elevation.size.map(|side| side * self.scale)
    }

    pub(super) fn define(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r#"<g id="drawing-{number}" stroke="{}" stroke-width=".5">"#, hex(LINE_COLOUR))?;
        for Face { corners, material } in &self.elevation.faces {
            let points: Vec<_> =
                corners.iter().map(|[x, y]| format!("{:.1},{:.1}", x * self.scale, y * self.scale)).collect();
            write!(out, r#"<polygon points="{}" fill="{}""#, points.join(" "), hex(material.colour))?;
            if material.opacity_percent < 100 {
                write!(out, r#" fill-opacity="{}%""#, material.opacity_percent)?;
            }
            write!(out, "/>")?;
        }
        if !self.has_dimensions {
            return writeln!(out, "</g>");
        }
        let ([width, height], [wide, high]) = (self.size(), self.elevation.size);
        let (below, beside) = (height + 8.0, width + 8.0);
        write!(out, r#"<path fill="none" d="M0 {below:.1}H{width:.1}m0-4v8M0 {below:.1}m0-4v8"#)?;
        write!(out, r#"M{beside:.1} 0V{height:.1}m-4 0h8M{beside:.1} 0m-4 0h8"/>"#)?;
        write!(out, r#"<g stroke="none" font-size="10" text-anchor="middle">"#)?;
        write!(out, r#"<text x="{:.1}" y="{:.1}">{wide:.0}</text>"#, width / 2.0, below + 12.0)?;
        writeln!(
            out,
            r#"<text transform="translate({:.1} {:.1})rotate(-90)">{high:.0}</text></g></g>"#,
            beside + 12.0,
            height / 2.0
        )
    }

    pub(super) fn show(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        let [width, height] = self.size().map(|side| (side + MARGIN + 6.0).ceil());
        let [wide, high] = self.elevation.size;
        let size = if self.has_dimensions { format!(", {wide:.0} by {high:.0} mm") } else { String::new() };
        write!(out, r#"<svg width="{width}" height="{height}" role="img" aria-label="Elevation{size}">"#)?;
        write!(out, r##"<use href="#drawing-{number}" x="6" y="4"/></svg>"##)
    }
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
