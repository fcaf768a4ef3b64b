//! Small models, each with one habit of real files.
#![cfg(test)]

mod auditing;
mod context;
mod design_data;
mod geometry;
mod ids_text;
mod inserting;
mod openings;
mod ports;
mod reading;
mod second_run;
mod stance;
mod support;
mod symbols;
mod writing;
