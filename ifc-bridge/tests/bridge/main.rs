//! Small models, each with one habit of real files.
#![cfg(test)]

mod context;
mod geometry;
mod inserting;
mod reading;
mod second_run;
mod support;
mod writing;
