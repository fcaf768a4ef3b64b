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
