//! A variant seen from the front, looking towards +y.

use mortise_model::{Axis, Form, Material, Solid};
use tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

const CORNERS_OF_A_CIRCLE: u32 = 16;
pub(super) const LINE_COLOUR: [u8; 3] = [0x33, 0x3B, 0x42];

pub(super) struct Face<'a> {
    /// In millimetres, rightwards and downwards from the top left of the whole.
    pub(super) corners: Vec<[f64; 2]>,
    pub(super) material: &'a Material,
}

pub(super) struct Elevation<'a> {
    /// From the back to the front.
    pub(super) faces: Vec<Face<'a>>,
    /// In millimetres.
    pub(super) size: [f64; 2],
}

impl<'a> Elevation<'a> {
    /// `None` if there is nothing to see.
    pub(super) fn new(solids: &'a [Solid]) -> Option<Self> {
        let mut seen: Vec<_> = solids.iter().map(|solid| (outline(&solid.form), solid)).collect();
        seen.sort_by(|((_, a), first), ((_, b), second)| (second.at[1] + b).total_cmp(&(first.at[1] + a)));
        let faces = seen.into_iter().map(|((corners, _), Solid { at, material, .. })| Face {
            corners: corners.into_iter().map(|[x, z]| [(at[0] + x) * 1000.0, (at[2] + z) * -1000.0]).collect(),
            material,
        });
        let mut faces: Vec<_> = faces.collect();
        let all: Vec<_> = faces.iter().flat_map(|face| face.corners.iter().copied()).collect();
        let ([left, right], [top, bottom]) = (span(&all, 0), span(&all, 1));
        faces.iter_mut().flat_map(|face| &mut face.corners).for_each(|[x, y]| (*x, *y) = (*x - left, *y - top));
        let size = [right - left, bottom - top];
        size.iter().all(|side| side.is_finite() && *side > 0.0).then_some(Self { faces, size })
    }

    /// A picture whose longer side has so many pixels.
    pub(super) fn png(&self, pixels: u32) -> Option<Vec<u8>> {
        let scale = f64::from(pixels - 2) / self.size[0].max(self.size[1]);
        let [width, height] = self.size.map(|side| (side * scale).round() as u32 + 2);
        let mut picture = Pixmap::new(width, height)?;
        let paint = |[red, green, blue]: [u8; 3], percent: u8| {
            let mut paint = Paint::default();
            paint.set_color_rgba8(red, green, blue, (u32::from(percent.min(100)) * 255 / 100) as u8);
            paint
        };
        for Face { corners, material } in &self.faces {
            let mut path = PathBuilder::new();
            for [x, y] in corners.iter().map(|corner| corner.map(|length| (length * scale + 1.0) as f32)) {
                if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
            }
            path.close();
            let Some(path) = path.finish() else { continue };
            picture.fill_path(
                &path,
                &paint(material.colour, material.opacity_percent),
                FillRule::EvenOdd,
                Transform::identity(),
                None,
            );
            picture.stroke_path(&path, &paint(LINE_COLOUR, 100), &Stroke::default(), Transform::identity(), None);
        }
        picture.encode_png().ok()
    }
}

/// The corners in x and z, and the y of the nearest point, all relative to the solid's position.
fn outline(form: &Form<f64>) -> (Vec<[f64; 2]>, f64) {
    let rectangle =
        |[left, right]: [f64; 2], [low, high]: [f64; 2]| vec![[left, low], [right, low], [right, high], [left, high]];
    let (axis, profile, length) = form.prism(CORNERS_OF_A_CIRCLE);
    match axis {
        Axis::X => (rectangle([0.0, length], span(&profile, 1)), span(&profile, 0)[0]),
        Axis::Y => (profile, 0.0),
        Axis::Z => (rectangle(span(&profile, 0), [0.0, length]), span(&profile, 1)[0]),
    }
}

/// The least and the greatest of one coordinate.
fn span(points: &[[f64; 2]], coordinate: usize) -> [f64; 2] {
    let values = points.iter().map(|point| point[coordinate]);
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], value| [least.min(value), most.max(value)])
}
