//! Reads the families of a file. The elements and variants of a run are validated, and otherwise left.

mod annotation;
mod change;
mod expression;
mod family;
mod graph;
mod node;
mod process;
mod reader;
mod rule;
mod sales;
mod shape;
mod structure;
mod value;
mod variable;
mod verify;

use mortise_model::{Diagnostic, Diagnostics, Family};
use step_express::part21::{File, Instance};

use super::entity::{Entity, SCHEMA};
use super::version::NEWEST;
use graph::Graph;
use node::Node;
use value::Values;

type Read<T = ()> = Result<T, Diagnostic>;

pub(super) fn families(bytes: &[u8], name: &str) -> Result<Vec<Family>, Diagnostics> {
    let file = File::read(bytes.to_vec(), name)?;
    check_schema(&file)?;
    check_version(&file)?;
    let graph = Graph::new(&file)?;
    let publication = Node::new(&graph, only(&file, Entity::Publication)?.position());
    let mut values = Values::default();
    let mut families = Vec::new();
    for class in publication.get("families").each(|class| class.a(Entity::ProductClass))? {
        families.push(family::read(class, &mut values)?);
    }
    if families.is_empty() {
        return Err(publication.fault("this file holds no family").into());
    }
    verify::all_is_used(&graph)?;
    drop(graph);
    verify::conforms(&file)?;
    Ok(families)
}

fn check_schema(file: &File) -> Read {
    let schemas = file.schemas()?;
    if schemas.iter().any(|schema| schema == SCHEMA) {
        return Ok(());
    }
    let message = match schemas.first() {
        Some(schema) if schema.starts_with("IFC") => format!("this is a building model in {schema}, not a family"),
        Some(schema) => format!("this STEP file is in the schema {schema}, but a family is in the schema {SCHEMA}"),
        None => format!("this STEP file names no schema, but a family is in the schema {SCHEMA}"),
    };
    let hint = "give a .family file, or a STEP file in which Mortise has published a family or a run";
    Err(Diagnostic::new(message).in_file(file.name()).with_hint(hint))
}

/// Comes before all else, because a newer file may hold entities that would look like faults.
fn check_version(file: &File) -> Read {
    let instance = only(file, Entity::FormatVersion)?;
    match instance.record()?.get(0).as_integer() {
        Some(1..=NEWEST) => Ok(()),
        Some(newer) if newer > NEWEST => Err(instance
            .fault(format!("this file has format version {newer}, but this release reads only up to {NEWEST}"))
            .with_hint("a newer release of Mortise wrote it; use that one")),
        _ => Err(instance.fault("the format version must be a whole number, 1 or more")),
    }
}

fn only(file: &File, entity: Entity) -> Read<Instance<'_>> {
    let mut instances = file.of_type(entity.name());
    match (instances.next(), instances.next()) {
        (Some(only), None) => Ok(only),
        (_, Some(second)) => Err(second.fault(format!("a file has only one {}", entity.name()))),
        (None, _) => Err(Diagnostic::new(format!("this file has no {}", entity.name())).in_file(file.name())),
    }
}
