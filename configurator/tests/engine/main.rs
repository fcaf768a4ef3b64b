//! The engine against brute force, and on cases whose answers are known.

mod brute;
mod paper;
mod publishing;
mod random;
mod random_logic;
mod sessions;
mod solving;

use mortise_model::Family;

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
