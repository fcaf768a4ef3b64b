//! What exact and faceted boundary representations share.

use step_express::part21::{Id, Value};

use crate::ap214::output::{Output, add};
use crate::parts::Length;

pub(super) fn millimetres(length: Length) -> f64 {
    length as f64 / 1e6
}

/// What a shape representation lists.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Solid(Id),
    Surface(Id),
}

/// Seen from outside, the edges run anticlockwise; each says whether it is followed forwards.
pub(super) fn face(out: &mut Output, surface: Id, edges: &[(Id, bool)]) -> Id {
    let oriented =
        |&(edge, forwards): &(Id, bool)| add!(out, "ORIENTED_EDGE", "", Value::Derived, Value::Derived, edge, forwards);
    let edges = Value::list(edges.iter().map(oriented));
    let outline = add!(out, "EDGE_LOOP", "", edges);
    let bound = add!(out, "FACE_OUTER_BOUND", "", outline, true);
    add!(out, "ADVANCED_FACE", "", Value::list([bound]), surface, true)
}
