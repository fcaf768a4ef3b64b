//! Where an element's geometry lies. Only points on its hull and the faces of spaces are found; nothing is meshed.

mod faces;
mod fit;
mod grid;
mod placement;
mod profile;
mod room;
mod trace;

pub(crate) use fit::{Bounds, fitted_axes};
pub(crate) use grid::Grid;
pub(crate) use placement::{Placed, operator};
pub(crate) use room::Room;
pub(crate) use trace::{Geometry, body_representations};
