//! A variant seen from the front, looking towards +y.

use mortise_model::{Axis, Form, Material, Solid};
use tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::mesh_view::{self, Outline};

const CORNERS_OF_A_CIRCLE: u32 = 16;
pub(super) const LINE_COLOUR: [u8; 3] = [0x33, 0x3B, 0x42];

pub(super) struct Face<'a> {
    /// In millimetres, rightwards and downwards from the top left of the whole. A hole runs the other way round.
    pub(super) rings: Vec<Vec<[f64; 2]>>,
    pub(super) material: &'a Material,
}

pub(super) struct Elevation<'a> {
    /// From the back to the front.
    pub(super) faces: Vec<Face<'a>>,
    /// In millimetres.
    pub(super) size: [f64; 2],
    /// The x of its left edge in the product's frame, in millimetres.
    pub(super) left: f64,
}

impl<'a> Elevation<'a> {
    /// `None` if there is nothing to see.
    pub(super) fn new(solids: &'a [Solid]) -> Option<Self> {
        let seen = solids.iter().flat_map(|solid| outlines(&solid.form).into_iter().map(move |it| (it, solid)));
        let mut seen: Vec<_> = seen.collect();
        seen.sort_by(|(a, first), (b, second)| (second.at[1] + b.nearest).total_cmp(&(first.at[1] + a.nearest)));
        let faces = seen.into_iter().map(|(Outline { mut rings, .. }, Solid { at, material, .. })| {
            rings.iter_mut().flatten().for_each(|[x, z]| (*x, *z) = ((at[0] + *x) * 1000.0, (at[2] + *z) * -1000.0));
            Face { rings, material }
        });
        let mut faces: Vec<_> = faces.collect();
        let all: Vec<_> = faces.iter().flat_map(|face| face.rings.concat()).collect();
        let ([left, right], [top, bottom]) = (span(&all, 0), span(&all, 1));
        let corners = faces.iter_mut().flat_map(|face| &mut face.rings).flatten();
        corners.for_each(|[x, y]| (*x, *y) = (*x - left, *y - top));
        let size = [right - left, bottom - top];
        size.iter().all(|side| side.is_finite() && *side > 0.0).then_some(Self { faces, size, left })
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
        for Face { rings, material } in &self.faces {
            let mut path = PathBuilder::new();
            for ring in rings {
                for (at, corner) in ring.iter().enumerate() {
                    let [x, y] = corner.map(|length| (length * scale + 1.0) as f32);
                    if at == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
                }
                path.close();
            }
            let Some(path) = path.finish() else { continue };
            picture.fill_path(
                &path,
                &paint(material.colour, material.opacity_percent),
                FillRule::Winding,
                Transform::identity(),
                None,
            );
            picture.stroke_path(&path, &paint(LINE_COLOUR, 100), &Stroke::default(), Transform::identity(), None);
        }
        picture.encode_png().ok()
    }
}

fn outlines(form: &Form<f64>) -> Vec<Outline> {
    if let Form::Mesh { mesh, size } = form {
        return mesh_view::outlines(mesh, *size);
    }
    let rectangle =
        |[left, right]: [f64; 2], [low, high]: [f64; 2]| vec![[left, low], [right, low], [right, high], [left, high]];
    let (axis, profile, length) = form.prism(CORNERS_OF_A_CIRCLE);
    let (corners, nearest) = match axis {
        Axis::X => (rectangle([0.0, length], span(&profile, 1)), span(&profile, 0)[0]),
        Axis::Y => (profile, 0.0),
        Axis::Z => (rectangle(span(&profile, 0), [0.0, length]), span(&profile, 1)[0]),
    };
    vec![Outline { rings: vec![corners], nearest }]
}

/// The least and the greatest of one coordinate.
pub(super) fn span(points: &[[f64; 2]], coordinate: usize) -> [f64; 2] {
    let values = points.iter().map(|point| point[coordinate]);
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], value| [least.min(value), most.max(value)])
}
