//! The time of a local change in connected networks of growing size. Run it with `cargo bench --bench change`.

use std::error::Error;
use std::fmt::Write;
use std::time::Instant;

use mortise_configurator::{Budget, Proposal, Redesign, Wish};
use mortise_model::{Datum, Design, Family};

const PARAMETERS: [(&str, &str, &str); 5] = [
    ("flow", "1..900 m3/h", "360"),
    ("area", "0.01..1 m2", "0.1"),
    ("speed", "0.01..4 m/s", "1"),
    ("drop", "0..90 kPa", "10"),
    ("head", "0..900 kPa", "500"),
];

/// Pipes in a row, each of whose pressure limits the next one's.
fn network(pipes: usize) -> Result<Design, Box<dyn Error>> {
    let (mut source, mut values) = ("family Network {\n".to_owned(), Vec::new());
    for n in 0..pipes {
        for (name, bounds, value) in PARAMETERS {
            writeln!(source, "parameter {name}{n} : {bounds}")?;
            values.push((format!("{name}{n}"), value));
        }
        writeln!(source, "rule speed{n} == flow{n} / area{n}\nrule drop{n} == 10 kPa * (speed{n} / 1 m/s) ^ 1.8")?;
        writeln!(source, "rule head{} <= head{n} - drop{n} + 15 kPa\nchanging area{n} costs 10", (n + 1) % pipes)?;
    }
    let family = Family::parse(&(source + "}"), "network.family")?;
    Ok(Design::read(&family, values.iter().map(|(name, value)| (&**name, Some(Datum::text(value)))))?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| parameters | loading | median change | slowest change | level | values changed |\n|---:|---:|---:|---:|---:|---:|"
    );
    for pipes in [2_000, 20_000] {
        let (start, budget) = (Instant::now(), Budget::unlimited());
        let mut redesign = Redesign::new(network(pipes)?, &budget)?;
        let (loading, mut times, mut outcome) = (start.elapsed(), Vec::new(), (0, 0));
        for n in (0..pipes).step_by(pipes / 100) {
            let [flow, area] = ["flow", "area"].map(|name| redesign.design().family().item(&format!("{name}{n}")));
            // With the pipe locked, the change has to go on into its neighbours.
            redesign.set_cost(area?, None);
            let (mut wish, start) = (Wish::default(), Instant::now());
            (wish.values, wish.alternatives) = (vec![(flow?, Some(Datum::whole(540)))], 2);
            let Proposal::Repaired { level, repairs, optimal: true, .. } = redesign.propose(&wish, &budget)? else {
                return Err("a change has no proved repair".into());
            };
            times.push(start.elapsed());
            outcome = (level, repairs[0].changes.len());
        }
        times.sort();
        let (median, slowest, (level, changed)) = (times[times.len() / 2], times[times.len() - 1], outcome);
        println!(
            "| {} | {loading:.2?} | {median:.2?} | {slowest:.2?} | {level} | {changed} |",
            pipes * PARAMETERS.len()
        );
    }
    Ok(())
}
