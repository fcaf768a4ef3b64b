//! Small models, each with one habit of real files.
#![cfg(test)]

mod auditing;
mod context;
mod geometry;
mod ids_text;
mod inserting;
mod reading;
mod second_run;
mod support;
mod writing;
