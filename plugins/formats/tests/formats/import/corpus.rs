//! Real models, and the UVL project's own examples of its syntax.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{assert_survives_step, open};

fn models() -> Option<PathBuf> {
    let corpus = std::env::var_os("MORTISE_CORPUS");
    if corpus.is_none() {
        // The test harness hides what `eprintln!` prints in a test that passes.
        std::io::stderr().write_all(b"skipped: MORTISE_CORPUS is not set\n").unwrap();
    }
    Some(Path::new(&corpus?).join("models"))
}

fn files_below(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_below(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn real_models_have_their_variables_and_survive_step() {
    let Some(models) = models() else { return };
    let sizes = [
        ("megane.xml", 99),
        ("renault-medium.xml", 148),
        ("renault-small.xml", 139),
        ("automotive01.uvl", 2513),
        ("automotive02-v1.uvl", 14_010),
        ("berkeleydb.uvl", 117),
        ("busybox-1.18.0.uvl", 854),
        ("e-shop.uvl", 173),
        ("embtoolkit.uvl", 1179),
        ("linux-2.6.33.3.uvl", 6467),
        ("printer.uvl", 172),
    ];
    for (name, size) in sizes {
        let family = open(&models.join(name)).unwrap();
        assert_eq!(family.variables.len(), size, "{name}");
        assert_survives_step(&family);
    }
}

/// Words that the refusal of a syntax example must hold; none if it must be read.
fn causes(file: &Path) -> Vec<&'static str> {
    let faulty = [
        ("illegalname.uvl", "begins with a digit"),
        ("missingreference.uvl", "there is no feature"),
        ("same_feature_names.uvl", "declared twice"),
        ("wrong_attribute_name.uvl", "cannot import"),
        ("wrongindent.uvl", "must be indented"),
        ("dotinfeaturename.uvl", "cannot hold a dot"),
    ];
    let unsupported = [
        ("Integer ", "typed features"),
        ("String ", "typed features"),
        (" cardinality [", "feature cardinalities"),
        ("len(", "`len`"),
        ("== '", "strings in constraints"),
    ];
    let text = std::fs::read_to_string(file).unwrap();
    let faulty = faulty.into_iter().filter(|(name, _)| file.ends_with(name));
    faulty.chain(unsupported.into_iter().filter(|(sign, _)| text.contains(sign))).map(|(_, cause)| cause).collect()
}

#[test]
fn each_syntax_example_is_read_or_refused_with_its_causes() {
    let Some(models) = models() else { return };
    for file in files_below(models.join("uvl-syntax")) {
        match (open(&file), causes(&file)) {
            (Ok(family), causes) if causes.is_empty() => assert_survives_step(&family),
            (Ok(_), causes) => panic!("{} was read despite {causes:?}", file.display()),
            (Err(faults), causes) => {
                let named = |cause| faults.iter().any(|fault| fault.message().contains(cause));
                assert!(!causes.is_empty() && causes.into_iter().all(named), "{faults}");
            }
        }
    }
}
