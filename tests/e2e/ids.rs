//! An IDS audits a model and drives `configure`. ifctester is the second opinion.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::ids_text::{entity, facet, ids, limit, property};
use crate::support::{Folder, Ran, corpus, finish, root};

type GlobalIds = BTreeSet<String>;

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().expect("a list").iter()
}

fn global_ids<'a>(objects: impl Iterator<Item = &'a Value>) -> GlobalIds {
    objects.map(|object| object["global_id"].as_str().expect("a GlobalId").to_owned()).collect()
}

fn audit_fails(folder: &Folder, model: &str) -> GlobalIds {
    let ran = folder.run(&format!("audit {model} --requirements x.ids --json"));
    let failing = global_ids(items(&ran.json()["specifications"]).flat_map(|it| items(&it["failing"])));
    assert_eq!(ran.status, i32::from(!failing.is_empty()));
    failing
}

fn ifctester_fails(folder: &Folder, model: &str) -> GlobalIds {
    let scripts = root().join("tests/python");
    let arguments = [scripts.join("run"), scripts.join("judge_ids.py"), folder.path(model), folder.path("x.ids")];
    serde_json::from_value(finish(Command::new("bash").args(arguments)).json()).expect("GlobalIds")
}

fn unmet(ran: &Ran) -> GlobalIds {
    global_ids(ran.elements().iter().filter(|element| element["status"] == "unmet"))
}

/// Configures `model` by `x.ids` into `out.ifc`, and checks that a second run changes nothing.
fn configure(folder: &Folder, model: &str, options: &str) -> Ran {
    let run =
        |model, output| folder.run(&format!("configure {model} {options} --requirements x.ids -o {output} --json"));
    let (first, second) = (run(model, "out.ifc"), run("out.ifc", "again.ifc"));
    assert_eq!(unmet(&first), unmet(&second));
    assert!(folder.read("out.ifc") == folder.read("again.ifc"), "the second run changed the model");
    first
}

fn only_the_unmet_fail_afterwards(model: &Path, unmet_count: usize) {
    let folder = Folder::new();
    folder.write("x.ids", include_str!("../../examples/house/house.ids"));
    folder.write("in.ifc", std::fs::read(model).expect("the model"));
    let ran = configure(&folder, "in.ifc", "--family door.family");
    let [before, after] = ["in.ifc", "out.ifc"].map(|model| ifctester_fails(&folder, model));
    assert!(before.len() > unmet_count, "{before:?}");
    assert_eq!((after.len(), &after), (unmet_count, &unmet(&ran)));
    assert_eq!([before, after], ["in.ifc", "out.ifc"].map(|model| audit_fails(&folder, model)));
    assert_eq!(items(&ran.json()["findings"]).count(), 0);
}

#[test]
fn the_example_house_passes_but_for_its_impossible_door() {
    only_the_unmet_fail_afterwards(&root().join("examples/house/house.ifc"), 1);
}

#[test]
fn a_real_building_passes_but_for_two_narrow_doors() {
    if let Some(models) = corpus("ifc") {
        only_the_unmet_fail_afterwards(&models.join("revit2011-duplex.ifc"), 2);
    }
}

/// The example house by one specification, of which nothing that was configured may fail.
fn steered(specification: &str, options: &str) -> Ran {
    let folder = Folder::new();
    folder.write("x.ids", specification);
    let ran = configure(&folder, "house.ifc", options);
    assert_eq!(ran.json()["findings"], Value::Array(Vec::new()), "{specification}");
    ran
}

fn studio_door(applicability: &str, requirement: &str, options: &str) -> Value {
    let named = facet("attribute", &[("name", "Name"), ("value", "Studio door")]);
    let options = format!("--family door.family {options}");
    steered(&ids(&(entity("IFCDOOR") + &named + applicability), requirement), &options).element("Studio door")
}

#[test]
fn what_a_product_brings_is_steered() {
    let door = |name: &str| format!("Pset_DoorCommon.{name}");
    let article = "D1L-L65-885x2010-steel-F3K2H4-knob-KP-120";
    for (requirement, variable, value) in [
        (property("", &door("ThermalTransmittance"), &limit("maxExclusive", "1.5")), "leaf", "T68"),
        (property("", &door("AcousticRating"), &limit("pattern", "4[3-9] dB")), "leaf", "L75"),
        (property("", &door("SecurityRating"), ""), "security", "none"),
        (property("cardinality='optional'", &door("FireRating"), "EI90"), "fire", "none"),
        (property("cardinality='prohibited'", &door("AcousticRating"), "22 dB"), "leaf", "L40"),
        (property("", "Pset_ManufacturerTypeInformation.ArticleNumber", article), "frame", "F3"),
        (facet("material", &[("value", "Oak")]), "finish", "oak"),
    ] {
        let door = studio_door("", &requirement, "--set hand=left");
        assert_eq!(door["values"][variable], value, "{requirement}\n{door}");
    }
}

#[test]
fn a_number_with_too_many_values_to_try_is_steered_too() {
    let warm = property("", "Pset_WindowCommon.ThermalTransmittance", &limit("maxInclusive", "1.1"));
    let ran = steered(&ids(&entity("IFCWINDOW"), &warm), "--family window.family");
    assert!(ran.elements().iter().any(|window| window["status"] == "configured"));
}

#[test]
fn an_ids_overrules_other_sources_but_never_the_size() {
    let door = studio_door("", &property("", "Pset_DoorCommon.FireRating", "EI60"), "--set fire=EI30");
    assert!(door["values"]["fire"] == "EI60" && door["clashes"][0].to_string().contains("x.ids"), "{door}");
    let wide = facet("attribute", &[("name", "OverallWidth"), ("value", &limit("minInclusive", "0.9"))]);
    let door = studio_door("", &wide, "");
    assert!(door["status"] == "unmet" && door["reasons"].to_string().contains("OverallWidth at least 0.9"), "{door}");
}

#[test]
fn a_products_own_values_can_make_a_specification_apply() {
    let (oak, smoke) = (facet("material", &[("value", "Oak")]), property("", "Pset_DoorCommon.SmokeStop", "true"));
    let smoke_of = |options| studio_door(&oak, &smoke, options)["values"]["smoke"].clone();
    assert_eq!([smoke_of("--set finish=oak"), smoke_of("")], [true, false]);
    let double = facet("attribute", &[("name", "OperationType"), ("value", "DOUBLE_DOOR_SINGLE_SWING")]);
    let ran = steered(&ids(&(entity("IFCDOORTYPE") + &double), &smoke), "--family door.family");
    assert_eq!(["Entrance", "Studio door"].map(|name| ran.element(name)["values"]["smoke"].clone()), [true, false]);
    let no_white = ids(&(entity("IFCDOOR") + &facet("material", &[("value", "White lacquer")])), "");
    assert_eq!(
        steered(&no_white.replace("unbounded", "0"), "--family door.family").element("Entrance")["values"]["finish"],
        "oak"
    );
}

#[test]
fn what_no_product_can_influence_is_reported_apart() {
    let folder = Folder::new();
    let requirements =
        facet("classification", &[("system", "Uniclass")]) + &property("", "Pset_DoorCommon.IsExternal", "true");
    folder.write("x.ids", ids(&entity("IFCDOOR"), &requirements));
    let ran = configure(&folder, "house.ifc", "--family door.family");
    assert_eq!(ran.element("Studio door")["values"]["external"], true);
    assert_eq!((unmet(&ran).len(), items(&ran.json()["findings"]).count()), (1, 11));
}

#[test]
fn audit_names_each_failing_element_and_refuses_bad_input() {
    let folder = Folder::new();
    folder.write("x.ids", include_str!("../../examples/house/house.ids"));
    folder.write("bad.ids", "<ids>");
    let ran = folder.run("audit house.ifc --requirements x.ids");
    assert!(
        ran.status == 1 && ran.out.contains("Upper stair door") && ran.out.contains("but has \"T30\""),
        "{}",
        ran.out
    );
    let ran = folder.run("audit house.ifc --requirements x.ids bad.ids");
    assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains("bad.ids:1"), "{}", ran.err);
}

fn files(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

#[test]
fn the_cases_of_the_standard_come_out_right_and_real_files_load() {
    let (Some(corpus), folder) = (corpus("ids"), Folder::new()) else { return };
    let status =
        |model: &Path, ids: &Path| finish(folder.command("audit --requirements").arg(ids).arg("--").arg(model)).status;
    let mut cases: Vec<_> = files(&corpus.join("cases")).iter().flat_map(|group| files(group)).collect();
    cases.retain(|path| path.extension().is_some_and(|it| it == "ids"));
    let is_wrong = |case: &&PathBuf| {
        let name = case.file_name().unwrap_or_default().to_string_lossy();
        !matches!(
            (name.split('-').next(), status(&case.with_extension("ifc"), case)),
            (Some("pass"), 0) | (Some("fail"), 1) | (Some("invalid"), 1 | 2)
        )
    };
    let wrong: Vec<_> = cases.iter().filter(is_wrong).collect();
    assert!(!cases.is_empty() && wrong.is_empty(), "{wrong:#?}");
    for real in files(&corpus.join("real")) {
        assert_ne!(status(&folder.path("house.ifc"), &real), 2, "{real:?}");
    }
}
