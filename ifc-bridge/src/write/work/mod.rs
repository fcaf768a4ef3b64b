//! A work schedule for the products.

pub(super) mod add_work_schedule;
pub(super) mod calendar;
pub(super) mod renew_instances;
pub(super) mod sequences;
