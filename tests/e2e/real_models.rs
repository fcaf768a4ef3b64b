//! Industrial configuration models, against their published figures and an independent solver.

use std::process::Command;

use serde_json::json;

use crate::support::{Folder, corpus, finish, root};

/// The compiler does not finish on this model, as docs/performance.md says. It must then say so, and give no wrong count.
const TOO_LARGE_TO_COUNT: &str = "renault-big.xml";

#[test]
fn counts_and_core_and_dead_features_are_reproduced() {
    let Some(data) = corpus("") else { return };
    let (folder, sources, mut checked) = (Folder::new(), std::fs::read_to_string(data.join("SOURCES.tsv")).unwrap(), 0);
    for (file, facts) in sources.lines().filter_map(|line| Some((line.split_once('\t')?.0, line.rsplit_once('\t')?.1)))
    {
        let fact = |name: &str| facts.split([' ', ';']).find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
        let ask = |command| finish(folder.command(command).arg(data.join(file)));
        if let Some((core, dead)) = fact("core").zip(fact("dead")) {
            let domains = ask("options --json").json()["domains"].as_object().unwrap().clone();
            let fixed = |value: bool| domains.values().filter(|domain| **domain == json!([value])).count().to_string();
            assert_eq!([fixed(true), fixed(false)], [core, dead], "{file}");
            checked += 1;
        }
        if file.ends_with(TOO_LARGE_TO_COUNT) {
            let reply = ask("count --json --time-limit 2").json();
            assert!(reply["unknown"] == true || reply["count"].as_str() == fact("solutions"), "{file}: {reply}");
        } else if fact("solutions").or(fact("digits_of_count")).is_some() {
            let count = ask("count").out.trim().to_owned();
            assert!(fact("solutions").is_none_or(|known| known == count), "{file}: {count}");
            assert!(fact("digits_of_count").is_none_or(|known| known == count.len().to_string()), "{file}: {count}");
            checked += 1;
        }
    }
    assert!(checked >= 10, "only {checked} figures were found");
}

#[test]
fn invalid_cars_get_minimal_explanations_and_smallest_repairs() {
    let Some(models) = corpus("models") else { return };
    let scripts = root().join("tests/python");
    let mut command = Command::new("bash");
    command.args([scripts.join("run"), scripts.join("judge_repairs.py")]).arg(env!("CARGO_BIN_EXE_mortise"));
    let ran =
        finish(command.args([models.join("renault-medium.xml"), models.join("renault-medium-sales.csv")]).arg("200"));
    assert_eq!(ran.out.trim(), "200 invalid cars judged", "{}", ran.err);
}
