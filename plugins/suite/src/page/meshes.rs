//! A model's elements as triangles, in the form that `docs/api.md` describes. No other module reads geometry from IFC.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use ifc_lite_core::{EntityDecoder, build_entity_index};
use ifc_lite_geometry::{GeometryRouter, Mesh, void_index_from_content};
use mortise_ifc_bridge::{Building, Element};
use mortise_model::Diagnostic;
use rayon::prelude::*;
use serde_json::json;

use super::Answer;

/// More would not fit into a browser's memory.
const MOST_TRIANGLES: usize = 6_000_000;
const MOST_TIME: Duration = Duration::from_secs(60);
/// Elements that share a decoder, and with it the shapes that they have in common.
const BATCH: usize = 64;

/// Of the elements whose GlobalId is `wanted`.
pub fn of_building(building: &Building, wanted: impl Fn(&str) -> bool) -> Answer<Vec<u8>> {
    let mut text = Vec::new();
    building.write_to(&mut text).map_err(|error| Diagnostic::new(error.to_string()))?;
    let mut elements = building.elements(&["IfcElement"])?;
    elements.retain(|it| {
        wanted(&it.global_id)
            && !["IfcFeatureElement", "IfcVirtualElement"].iter().any(|class| building.is_a(it, class))
    });
    let shapes = triangulate(&with_definition_shapes(&text), &elements);
    let drawn = || {
        elements
            .iter()
            .zip(&shapes)
            .filter_map(|(element, shape)| Some((element, shape.as_ref().filter(|it| !it.is_empty())?)))
    };
    // Single precision is enough for what is near the building, but not for where on earth that is.
    let origin = drawn().next().map_or([0.0; 3], |(_, corners)| corners[0].map(f64::round));
    let objects = drawn().map(|(element, corners)| {
        json!({"global_id": element.global_id, "class": element.class, "storey": element.storey, "corners": corners.len()})
    });
    let undrawn = shapes.iter().filter(|shape| shape.is_none()).count();
    let mut head =
        json!({"origin": origin, "objects": objects.collect::<Vec<_>>(), "undrawn": undrawn}).to_string().into_bytes();
    head.resize(head.len().next_multiple_of(4), b' ');
    let mut bytes = [&(head.len() as u32).to_le_bytes()[..], &head].concat();
    for corner in drawn().flat_map(|(_, corners)| corners) {
        bytes.extend((0..3).flat_map(|axis| ((corner[axis] - origin[axis]) as f32).to_le_bytes()));
    }
    Ok(bytes)
}

/// IFC2X3 lets a shape be of the supertype, which has the same attributes, but which the library does not draw.
fn with_definition_shapes(text: &[u8]) -> Vec<u8> {
    const SUPERTYPE: &[u8] = b"IFCPRODUCTREPRESENTATION";
    let (mut renamed, mut done) = (Vec::with_capacity(text.len()), 0);
    for at in memchr::memmem::find_iter(text, SUPERTYPE) {
        renamed.extend_from_slice(&text[done..at]);
        renamed.extend_from_slice(b"IFCPRODUCTDEFINITIONSHAPE");
        done = at + SUPERTYPE.len();
    }
    renamed.extend_from_slice(&text[done..]);
    renamed
}

/// For each element, three corners for each triangle, in metres. `None` if it has a shape that could not be made.
fn triangulate(text: &[u8], elements: &[Element]) -> Vec<Option<Vec<[f64; 3]>>> {
    let (index, deadline, count) =
        (Arc::new(build_entity_index(text)), Instant::now() + MOST_TIME, AtomicUsize::new(0));
    let decoder = || EntityDecoder::with_arc_index(text, Arc::clone(&index));
    let voids = void_index_from_content(text, &mut decoder());
    let far_off = GeometryRouter::with_units(text, &mut decoder()).detect_rtc_offset_for_file(text, &mut decoder());
    let offset = far_off.map_or((0.0, 0.0, 0.0), |verdict| verdict.offset());
    let batches = elements.par_chunks(BATCH).flat_map_iter(|batch| {
        let mut decoder = decoder();
        let router = GeometryRouter::with_units_and_rtc(text, &mut decoder, offset);
        let mut shape = |element: &Element| {
            let entity = decoder.decode_by_id(element.instance()?.try_into().ok()?).ok()?;
            let corners: Vec<_> = router
                .process_element_with_voids_parts(&entity, &mut decoder, &voids)
                .ok()?
                .iter()
                .flat_map(corners)
                .collect();
            count.fetch_add(corners.len() / 3, Ordering::Relaxed);
            corners.iter().flatten().all(|it| it.is_finite()).then_some(corners)
        };
        let has_room = || Instant::now() < deadline && count.load(Ordering::Relaxed) < MOST_TRIANGLES;
        // One shape that the library stumbles over must not cost the whole picture.
        Vec::from_iter(batch.iter().map(|it| has_room().then(|| catch_unwind(AssertUnwindSafe(|| shape(it))).ok())??))
    });
    batches.collect()
}

fn corners(mesh: &Mesh) -> impl Iterator<Item = [f64; 3]> {
    mesh.indices
        .iter()
        .map(|at| [0, 1, 2].map(|axis| mesh.origin[axis] + f64::from(mesh.positions[3 * *at as usize + axis])))
}
