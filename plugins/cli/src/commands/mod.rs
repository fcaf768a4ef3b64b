//! One module for each command or group of commands.

pub(crate) mod audit;
mod batch;
pub(crate) mod change;
pub(crate) mod check;
mod compare;
pub(crate) mod completions;
pub(crate) mod configure;
pub(crate) mod elements;
pub(crate) mod examples;
pub(crate) mod express;
pub(crate) mod insert;
pub(crate) mod map;
mod open;
pub(crate) mod plan;
pub(crate) mod plugins;
pub(crate) mod publish;
mod quote;
pub(crate) mod reason;
pub(crate) mod serve;
pub(crate) mod session;
pub(crate) mod store;
