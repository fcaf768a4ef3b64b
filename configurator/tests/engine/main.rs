//! The engine against brute force, and on cases whose answers are known.

mod brute;
mod random;
mod solving;

use mortise_model::Family;

/// The random families of these seeds that brute force can do quickly. `MORTISE_SEEDS` asks for more.
fn small_families(seeds: u64) -> impl Iterator<Item = (u64, Family, String)> {
    let seeds = std::env::var("MORTISE_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(seeds);
    let families = (0..seeds).map(|seed| (seed, random::random_family(seed)));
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
