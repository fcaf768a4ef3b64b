//! Whole jobs, from files to files.

pub(crate) mod audit;
pub(crate) mod batch;
pub(crate) mod compare;
pub(crate) mod configure;
pub(crate) mod demo;
pub(crate) mod export;
pub(crate) mod impact;
pub(crate) mod provisions;
pub(crate) mod publish;
pub(crate) mod samples;
pub(crate) mod validation;
pub(crate) mod work_schedule;
