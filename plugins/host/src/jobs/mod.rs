//! Whole jobs, from files to files.

pub(crate) mod batch;
pub(crate) mod conclude;
pub(crate) mod configure;
pub(crate) mod demo;
pub(crate) mod export;
pub(crate) mod impact;
pub(crate) mod publish;
pub(crate) mod samples;
pub(crate) mod validation;
pub(crate) mod work_schedule;
