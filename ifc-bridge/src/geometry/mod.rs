//! Where an element's geometry lies. Only points on its hull and the faces of spaces are found; nothing is meshed.

mod budget;
mod faces;
mod fit;
mod grid;
mod placement;
mod profile;
mod room;
pub mod shells;
mod trace;

pub(crate) use fit::{Bounds, bounds_of_solids, convex_hull, fitted_axes, seen_from, turned_round};
pub(crate) use grid::Grid;
pub(crate) use placement::{Placed, operator};
pub(crate) use profile::{arc, centre_of_arc};
pub(crate) use room::{Edge, Room, edges};
pub(crate) use trace::{Geometry, body_representations, is_plan};
