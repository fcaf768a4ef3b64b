//! Where an element's geometry lies. Only points on its hull are found; nothing is meshed.

mod fit;
mod placement;
mod profile;
mod trace;

pub(crate) use fit::{Bounds, fitted_axes};
pub(crate) use placement::{Placed, operator};
pub(crate) use trace::{Geometry, body_representations};
