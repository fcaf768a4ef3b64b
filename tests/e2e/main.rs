//! The built program, run as its users run it.

mod ap214;
mod ap214_assemblies;
mod ap242_xml;
mod archives;
mod back_ends;
mod bad_input;
mod batch;
mod beyond_doors;
mod bills;
mod change;
mod code_pages;
mod configure;
mod corpus;
mod demo;
#[cfg(unix)]
mod docs;
mod export;
mod ids;
mod ids_kept;
#[path = "../../ifc-bridge/tests/bridge/ids_text.rs"]
mod ids_text;
#[cfg(target_os = "linux")]
mod insert;
mod limits;
mod lists;
mod meshes;
mod one_door;
mod open_issues;
mod overruling;
mod package;
mod plan;
#[cfg(unix)]
mod plugins;
mod price_lists;
mod project;
mod publish;
mod publish_source;
mod quotation;
#[path = "../../configurator/tests/engine/random.rs"]
mod random;
mod real_models;
mod real_tables;
mod reason;
mod releases;
mod reports;
mod revisions;
mod schedules;
mod second_implementation;
mod second_run;
mod slips;
mod store;
mod store_guards;
mod store_servers;
mod support;
mod temperatures;
mod work_schedule;
