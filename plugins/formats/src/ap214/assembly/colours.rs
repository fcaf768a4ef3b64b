//! The colours and transparency of solids, as surface styles.

use mortise_model::Material;
use step_express::part21::{Id, Value};

use crate::ap214::output::{Output, add};

/// OpenGL's default.
const AMBIENT_REFLECTANCE: f64 = 0.2;

/// Paints the solids of one part. `context` is that of the part's shape.
pub(super) fn paint(out: &mut Output, solids: &[(Id, &Material)], context: Id) {
    if solids.is_empty() {
        return;
    }
    let mut items = Vec::new();
    for &(solid, material) in solids {
        let style = style(out, material);
        items.push(add!(out, "STYLED_ITEM", "color", Value::list([style]), solid));
    }
    add!(out, "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION", "", Value::list(items), context);
}

fn style(out: &mut Output, material: &Material) -> Id {
    let [red, green, blue] = material.colour.map(|level| Value::from(f64::from(level) / 255.0));
    let colour = out.shared("COLOUR_RGB", [material.title.as_str().into(), red, green, blue]);
    let fill = out.shared("FILL_AREA_STYLE_COLOUR", ["".into(), colour.into()]);
    let fill = out.shared("FILL_AREA_STYLE", ["".into(), Value::list([fill])]);
    let mut elements = vec![out.shared("SURFACE_STYLE_FILL_AREA", [fill.into()])];
    if material.opacity_percent < 100 {
        let transparency = f64::from(100 - material.opacity_percent) / 100.0;
        let transparency = out.shared("SURFACE_STYLE_TRANSPARENT", [transparency.into()]);
        // The schema's rule on these properties is false of a single one.
        let ambient = out.shared("SURFACE_STYLE_REFLECTANCE_AMBIENT", [AMBIENT_REFLECTANCE.into()]);
        let rendering = [Value::enumeration("NORMAL_SHADING"), colour.into(), Value::list([transparency, ambient])];
        elements.push(out.shared("SURFACE_STYLE_RENDERING_WITH_PROPERTIES", rendering));
    }
    let side = out.shared("SURFACE_SIDE_STYLE", ["".into(), Value::list(elements)]);
    let usage = out.shared("SURFACE_STYLE_USAGE", [Value::enumeration("BOTH"), side.into()]);
    out.shared("PRESENTATION_STYLE_ASSIGNMENT", [Value::list([usage])])
}
