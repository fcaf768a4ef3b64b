//! The engine against brute force, and on cases whose answers are known.

mod brute;
mod changing;
mod continuous;
mod examples;
mod paper;
mod planning;
mod publishing;
mod random;
mod random_logic;
mod random_process;
mod sessions;
mod solving;
mod structure;

use mortise_configurator::{Budget, Choice, options};
use mortise_model::{Datum, Family};

/// `MORTISE_SEEDS` asks for another number of random families than the usual.
fn seed_count(usual: u64) -> u64 {
    std::env::var("MORTISE_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(usual)
}

/// The random families of these seeds that brute force can do quickly.
fn small_families(seeds: u64) -> impl Iterator<Item = (u64, Family, String)> {
    let families = (0..seed_count(seeds)).map(|seed| (seed, random::random_family(seed)));
    families
        .map(|(seed, (family, source))| (seed, family, source))
        .filter(|(_, family, _)| brute::assignment_count(family) <= 9000)
}

fn family(body: &str) -> Family {
    Family::parse(&format!("family F {{\n{body}\n}}"), "f.family").unwrap_or_else(|faults| panic!("{faults}"))
}

fn example(path: &str) -> Family {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    Family::open(examples.join(path)).unwrap_or_else(|faults| panic!("{faults}"))
}

fn choices(family: &Family, pairs: &[(&str, &str)]) -> Vec<Choice> {
    let read = |(name, value): &(&str, &str)| Choice::read(family, name, Some(&Datum::text(value)));
    pairs.iter().map(|pair| read(pair).unwrap_or_else(|fault| panic!("{fault}"))).collect()
}

/// Each variable's options in words.
fn valid_values(family: &Family, pairs: &[(&str, &str)]) -> std::collections::BTreeMap<String, String> {
    let options = options(family, &choices(family, pairs), &Budget::unlimited()).expect("no limit").expect("a variant");
    family.variables.iter().zip(options).map(|(it, options)| (it.name.clone(), options.describe(it))).collect()
}
