//! Families in AP214, and the schema's verdict on all AP214 files that Mortise writes.

use std::path::Path;

use mortise_configurator::{Budget, count};
use mortise_formats::ap214::Ap214;
use mortise_host::{Exporter, Importer};

use crate::random::random_family;
use crate::support::{Folder, corpus, finish, root};

#[test]
fn random_families_count_the_same_after_publishing() {
    let mut exact = 0;
    for (family, source) in (0..150).map(random_family) {
        let mut file = Vec::new();
        let losses = Ap214::default().publish(&family, &mut file).unwrap();
        let read = Ap214::default().import(Path::new("random.stp"), &file).unwrap_or_else(|e| panic!("{e}\n{source}"));
        let [before, after] = [&family, &read[0]].map(|family| count(family, &[], &Budget::default()).unwrap());
        let is_looser = losses.iter().any(|loss| loss.contains("looser"));
        assert!(after == before || is_looser && after > before, "{before} became {after}\n{source}");
        exact += usize::from(!is_looser);
    }
    assert!(exact >= 140, "{exact}");
}

#[test]
fn the_bicycle_counts_the_same_after_publishing() {
    let folder = Folder::new();
    folder.write("bicycle.family", std::fs::read(root().join("examples/bicycle/bicycle.family")).unwrap());
    let published = folder.run("publish bicycle.family --format ap214 -o bicycle.stp");
    assert!(published.out.contains("Not carried: the bill") && !published.out.contains("looser"), "{}", published.out);
    let counted = folder.run("count bicycle.stp frontWheel.diameter=28");
    assert_eq!((counted.status, counted.out), (0, folder.run("count bicycle.family frontWheel.diameter=28").out));
}

#[test]
fn a_foreign_class_is_read_and_a_cad_file_is_refused() {
    let Some(data) = corpus("") else { return };
    let folder = Folder::new();
    let ask = |command: &str, file: &str| finish(folder.command(command).arg(data.join(file)));
    // Steel with nothing, a rack, or the touring package and its rack; or bare carbon.
    assert_eq!(ask("count", "ap214/family.stp").out, "4\n");
    assert_eq!(ask("solve --json", "ap214/family.stp").json()["values"]["frame"], "steel");
    let refused = ask("count", "p21/as1-oc-214.stp");
    assert!(refused.status == 2 && refused.err.contains("has no PRODUCT_CLASS"), "{}", refused.err);
}

#[test]
fn what_is_written_obeys_the_schema() {
    let Some(_) = corpus("express") else { return };
    let folder = Folder::new();
    folder.write("bare.family", "family Bare { }");
    for command in [
        "publish door.family --format ap214 -o",
        "solve bare.family --assembly",
        "solve door.family width=1600 glazed=true fire=EI30 --assembly",
        "solve door.family width=900 --best 2 --assembly-style pdm --assembly",
        "configure house.ifc --family window.family -o out.ifc --assemblies",
    ] {
        let written = folder.run(&format!("{command} out.stp"));
        assert!(written.status < 2, "{}", written.err);
        assert_obeys_the_schema(&folder, "out.stp");
        std::fs::remove_file(folder.path("out.stp")).unwrap();
    }
}

/// But for the rules that reject surface styles, transparency and cavities in the places where CAD systems read them.
pub(crate) fn assert_obeys_the_schema(folder: &Folder, file: &str) {
    let Some(schemas) = corpus("express") else { return };
    let mut validate = folder.command(&format!("validate {file} --json --schema"));
    let verdict = finish(validate.arg(schemas.join("ap214e3_aim_lf.exp"))).json();
    let text = String::from_utf8(folder.read(file)).expect("text");
    for finding in verdict["findings"].as_array().expect("a list") {
        let line = finding["line"].as_u64().and_then(|line| text.lines().nth(line as usize - 1)).unwrap_or_default();
        let is_known = match finding["rule"].as_str() {
            Some("subtype_mandatory_founded_item.wr1") => line.contains("STYLE"),
            Some("mechanical_design_geometric_presentation_representation.wr9") => text.contains("STYLE_TRANSPARENT"),
            Some("advanced_brep_shape_representation.wr3") => text.contains("BREP_WITH_VOIDS"),
            _ => false,
        };
        assert!(is_known, "{finding}: {line}");
    }
    assert!(verdict["not_evaluated"].as_array().expect("a list").is_empty(), "{verdict}");
}
