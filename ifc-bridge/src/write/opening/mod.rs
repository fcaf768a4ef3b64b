//! Openings in walls, new or resized.

pub(super) mod cut_opening;
pub(super) mod resize_opening;
