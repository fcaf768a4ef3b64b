//! Published families are the same families.

use std::path::Path;

use mortise_formats::step::Step;
use mortise_host::{Exporter, Importer};

use crate::random::random_family;
use crate::support::Folder;

#[test]
fn random_families_survive_publishing_and_reading_back() {
    for (family, source) in (0..300).map(random_family) {
        let mut published = Vec::new();
        Step.publish(&family, &mut published).unwrap_or_else(|fault| panic!("{fault}\n{source}"));
        let read =
            Step.import(Path::new("random.step"), &published).unwrap_or_else(|faults| panic!("{faults}\n{source}"));
        assert!(read == [family], "{source}");
    }
}

#[test]
fn published_families_and_a_runs_step_file_configure_alike() {
    let folder = Folder::new();
    folder.run("configure house.ifc --family door.family window.family -o source.ifc --step run.step");
    assert_eq!(folder.run("publish door.family -o door.step").status, 0);
    assert_eq!(folder.run("publish run.step -o window.step").status, 2);
    assert_eq!(folder.run("publish run.step --name Window -o window.step").status, 0);
    for families in ["door.step window.step", "run.step"] {
        folder.run(&format!("configure house.ifc --family {families} -o published.ifc"));
        assert!(folder.read("published.ifc") == folder.read("source.ifc"), "{families}");
        std::fs::remove_file(folder.path("published.ifc")).unwrap();
    }
}

#[test]
fn the_schema_has_the_entities_of_all_five_models() {
    let schema = Folder::new().run("schema").out.to_lowercase();
    let entities = "requirement requirement_inclusion requirement_list requirement_list_relationship \
        requirement_list_representation requirement_list_association requirement_association product_class \
        product_class_relationship property property_value value_with_unit string_value numerical_value value_range \
        value_limit unit property_value_representation property_value_representation_relationship \
        property_value_association item_property_association specification_category class_category_association \
        class_specification_association specification_category_hierarchy specification specification_inclusion \
        specification_expression";
    let words: Vec<_> = schema.split(|c: char| c.is_whitespace() || c == ';').collect();
    for entity in entities.split_whitespace() {
        assert!(words.windows(2).any(|pair| pair == ["entity", entity]), "{entity}");
    }
}

#[test]
fn a_library_has_one_valid_type_for_each_chosen_variant() {
    let folder = Folder::new();
    let command = "publish door.family -o doors.ifc --variant width=885,height=2010 --variant width=1010,height=2135,fire=EI30 --best 2";
    assert_eq!(folder.run(command).status, 0);
    let types = folder.run("elements doors.ifc --class IfcDoorType --json").elements();
    let articles: Vec<_> = types
        .iter()
        .map(|it| it["properties"]["Pset_ManufacturerTypeInformation"]["ArticleNumber"].to_string())
        .collect();
    assert!(
        articles.len() == 4 && articles[0].contains("885x2010") && articles[3].contains("1010x2135"),
        "{articles:?}"
    );
    assert_eq!(folder.inspect("doors.ifc")["findings"], serde_json::json!([]));
    let refused = folder.run("publish door.family -o none.ifc --variant width=600,accessible=yes");
    assert!(
        refused.status == 2 && refused.err.contains("800 mm clear") && !folder.path("none.ifc").exists(),
        "{}",
        refused.err
    );
}

#[test]
fn validate_knows_our_files_and_any_schema() {
    let folder = Folder::new();
    folder.run("publish door.family -o door.step");
    folder.write("own.exp", folder.run("schema").out);
    assert_eq!(folder.run("schema own.exp --json").json()["rules"], 1);
    assert_eq!(folder.run("validate door.step").status, 0);
    folder.edit("door.step", "FORMAT_VERSION(2)", "FORMAT_VERSION(0)");
    let ran = folder.run("validate door.step --schema own.exp --json");
    let finding = &ran.json()["findings"][0];
    assert!(
        ran.status == 1 && finding["rule"] == "format_version.wr1" && finding["instance"] == 1 && finding["line"] == 8,
        "{finding}"
    );
    assert_eq!(folder.run("validate house.ifc --json").json()["findings"], serde_json::json!([]));
}
