//! Families and a run for the other tests.

use std::path::Path;
use std::sync::Arc;

use mortise_formats::step::Step;
use mortise_host::{Exporter, Importer, Outcome, Run, Status};
use mortise_model::{
    Datum, Diagnostics, Family, Number, Pattern, Quantity, Requirement, RequirementList, Unit, ValueId,
};

/// A cabinet: 600 mm, 10 kg, dry, lit, not dimmed, white; thick, strip, D1, two shelves.
pub(crate) const CHOICE: [u32; 10] = [200, 10, 0, 1, 0, 0, 1, 1, 0, 2];

pub(crate) fn cabinet() -> Family {
    Family::parse(include_str!("cabinet.family"), "cabinet.family").unwrap()
}

/// What the hydrotreater does not use.
pub(crate) fn pump() -> Family {
    let source = "family Pump { parameter flow : 0..90 l/s \n curve head { 0 l/s: 9 m; 90 l/s: 1 m } \n tolerance 0.1 %
        soft 2 table (flow) { 1..80 l/s } \n rule log(head(flow) / 1 m) < exp(sqrt(flow / 1 l/s)) }";
    Family::parse(source, "pump.family").unwrap()
}

pub(crate) fn example(name: &str) -> Family {
    Family::open(format!("{}/../../examples/{name}/{name}.family", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub(crate) fn publish(family: &Family) -> String {
    let mut file = Vec::new();
    Step.publish(family, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

pub(crate) fn export(run: &Run) -> String {
    let mut file = Vec::new();
    Step.export(run, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

pub(crate) fn import(file: impl AsRef<[u8]>) -> Result<Vec<Family>, Diagnostics> {
    Step.import(Path::new("file.stp"), file.as_ref())
}

/// Two cabinets with the same variant, and one that is unmet.
pub(crate) fn run() -> Run {
    let family = cabinet();
    let choice = CHOICE.map(|value| Some(ValueId(value)));
    let configured = || Status::Configured { variant: Arc::new(family.check(&choice).unwrap()), optimal: true };
    let outcome = |global_id: &str, load: i64, status, reasons: &[&str]| {
        let load = Pattern::Between(Some(Quantity::new(Number::whole(load), Unit::parse("kg").unwrap())), None);
        let grades = ["dry", "damp"].map(|grade| Pattern::Is(Datum::text(grade))).to_vec();
        let ask = |name, accepts| Requirement::new(family.lookup(name).unwrap(), accepts, "--set".into());
        let mut outcome = Outcome::new(global_id.into(), "IfcFurniture".into(), status);
        (outcome.name, outcome.quantity, outcome.family) = (Some("Küche".into()), 1, 1);
        outcome.width_mm = Some(600.000_000_000_1);
        outcome.requirements = RequirementList::from_iter([ask("load", vec![load]), ask("grade", grades)]);
        outcome.reasons = reasons.iter().map(|reason| reason.to_string()).collect();
        outcome
    };
    let elements = vec![
        outcome("first", 10, configured(), &[]),
        outcome("second", 10, configured(), &[]),
        outcome("third", 200, Status::Unmet, &["It's too heavy"]),
    ];
    Run::new("house.ifc".into(), "house".into(), vec![example("window"), family], elements)
}
