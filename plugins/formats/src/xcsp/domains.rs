//! `<domain>`: integers and ranges of them, in any order.

use mortise_model::{Domain, MAX_DOMAIN_SIZE, Number, Steps, Unit, shortened};
use roxmltree::Node;

use super::document::{Reader, subject};

pub(super) fn read(reader: &mut Reader, node: Node) -> Option<Domain> {
    let mut runs = Vec::new();
    for (line, word) in reader.words(node)? {
        let (from, to) = word.split_once("..").unwrap_or((word, word));
        let run = from.parse::<i64>().ok().zip(to.parse().ok()).filter(|(from, to)| from <= to);
        if run.is_none() {
            let word = shortened(word, 40);
            reader.fault_on(line, format!("`{word}` in {} is not an integer or a rising range", subject(node)));
        }
        runs.push(run);
    }
    let runs = merged(runs.into_iter().collect::<Option<_>>()?);
    let size: i128 = runs.iter().map(|(from, to)| i128::from(*to) - i128::from(*from) + 1).sum();
    if size == 0 || size > MAX_DOMAIN_SIZE.into() {
        reader.fault(node, format!("{} has {size} values, but must have 1 to {MAX_DOMAIN_SIZE}", subject(node)));
        return None;
    }
    reader.check_count(node, "nbValues", size as usize);
    let ranges = runs.into_iter().map(|(from, to)| Steps::new(Number::whole(from), Number::whole(to), Number::ONE));
    let ranges = ranges.collect::<Result<_, _>>().map_err(|cause| reader.fault(node, cause)).ok()?;
    Some(Domain::Numbers { ranges, unit: Unit::NONE })
}

/// The same integers as ascending runs that do not touch.
fn merged(mut runs: Vec<(i64, i64)>) -> Vec<(i64, i64)> {
    runs.sort_unstable();
    runs.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1.saturating_add(1);
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    runs
}
