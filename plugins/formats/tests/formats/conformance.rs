//! What is written follows the schema, and uses its entities for what they mean.

use std::collections::BTreeSet;

use mortise_model::express_schema;
use step_express::part21::{File, Value};
use step_express::validate::{Limits, validate};

use crate::random;
use crate::random_process::random_process;
use crate::samples::{cabinet, example, export, import, publish, pump, run};

/// The rules that are broken or cannot be evaluated.
fn breaches(text: &str) -> Vec<String> {
    let report = validate(&File::read(text.into(), "").unwrap(), express_schema(), Limits::default());
    report.findings.into_iter().chain(report.not_evaluated).map(|finding| finding.rule).collect()
}

#[test]
fn all_that_is_written_conforms_and_all_of_the_schema_is_used() {
    let files = (0..30)
        .map(random::family)
        .chain([example("door"), example("pump"), example("building"), example("hydrotreater"), pump()])
        .chain((0..30).map(|seed| random_process(seed).0))
        .map(|family| publish(&family));
    let mut used = BTreeSet::new();
    for file in files.chain([export(&run())]) {
        assert_eq!(breaches(&file), [""; 0]);
        used.extend(File::read(file.into(), "").unwrap().type_names().iter().map(|name| name.to_lowercase()));
    }
    let unused = express_schema().entities().filter(|entity| !entity.is_abstract && !used.contains(entity.name));
    assert_eq!(unused.map(|entity| entity.name).collect::<Vec<_>>(), ["property_value_representation_relationship"]);
}

#[test]
fn the_schema_alone_refuses_a_malformed_family() {
    let file = publish(&cabinet());
    for (right, wrong, rule) in [
        (".FAMILY.", ".KIN.", "product_class.level_type"),
        ("'14.5'", "'14,5'", "exact_number.wr1"),
        ("'14.5'", "'1/0'", "exact_number.wr1"),
        ("'400','1200','1'", "'1400','1200','1'", "stepped_range.wr1"),
        ("REQUIREMENT('dimmed'", "REQUIREMENT('lit'", "configuration_knowledge.wr1"),
        ("SPECIFICATION('strip'", "SPECIFICATION('spot'", "specification_category.wr2"),
        (".MULTIPLY_OPERATOR.", ".AND_OPERATOR.", "operator_application.wr1"),
        ("DATA;", "DATA;#9000=OPERATOR_APPLICATION(.NOT_OPERATOR.,(#9000));", "operator_application.wr2"),
        ("DATA;", "DATA;#9000=FAMILY_OFFER(#2,$,());", "product_class.offers"),
        ("DATA;", "DATA;#9000=FORMAT_VERSION(1);", "one_version_and_publication.wr1"),
    ] {
        let found = breaches(&file.replace(right, wrong));
        assert!(found.iter().any(|found| found == rule), "{wrong}: {found:?}");
    }
}

#[test]
fn reading_validates_even_what_is_not_read_back() {
    let faults = import(export(&run()).replace(".UNMET.", ".CONFIGURED.")).unwrap_err();
    assert!(faults[0].message().starts_with("building_element.wr1") && faults[0].line().is_some(), "{faults}");
}

fn listed(text: &str, entity: &str, attributes: &[usize]) -> Vec<String> {
    fn shown(file: &File, value: &Value) -> String {
        let Some(target) = value.as_reference().map(|id| file.get(id).unwrap().record().unwrap()) else {
            return value.as_text().map_or_else(|| value.to_string(), str::to_owned);
        };
        let positions: &[usize] = match &*target.name {
            "PROPERTY_VALUE_REPRESENTATION" => &[0, 2],
            "NUMERICAL_VALUE" => &[2, 1],
            "VALUE_LIMIT" => &[3, 2, 1],
            "SPECIFICATION_EXPRESSION" => &[2],
            "CLASS_PART_ASSOCIATION" => &[3],
            "BILL_LINE" => &[1],
            _ => &[0],
        };
        positions.iter().map(|at| shown(file, target.get(*at))).collect::<Vec<_>>().join(" ")
    }
    let file = File::read(text.into(), "").unwrap();
    let records = file.of_type(entity).map(|instance| instance.record().unwrap());
    records
        .map(|record| attributes.iter().map(|at| shown(&file, record.get(*at))).collect::<Vec<_>>().join(": "))
        .collect()
}

#[test]
fn a_family_uses_the_entities_of_the_paper() {
    let file = publish(&cabinet());
    let list = |entity, attributes: &[usize]| listed(&file, entity, attributes);
    assert_eq!(list("specification", &[0, 4]), ["thin: .F.", "thick: .F.", "spot: .F.", "strip: .T.", "D1: .F."]);
    assert_eq!(list("class_category_association", &[2, 3]), ["carcass: .T."]);
    assert_eq!(list("class_specification_association", &[2, 3]), ["lamp: .OPTION.", "driver: .ADDITION."]);
    assert_eq!(list("specification_category_hierarchy", &[0, 1]), ["lamp: carcass"]);
    assert_eq!(list("specification_inclusion", &[3, 4]), ["strip: D1", "spot: .NOT_OPERATOR."]);
    assert_eq!(list("requirement_inclusion", &[4, 5]), ["lit: .AND_OPERATOR.", "lit: .NOT_OPERATOR."]);
    assert_eq!(list("requirement_association", &[1, 2]), ["lit: lamp"]);
    assert_eq!(list("requirement_list_representation", &[1]), ["width", "load", "grade", "lit", "dimmed"]);
    assert!(list("item_property_association", &[2, 1]).contains(&"strip: lamp.price 14.5 EUR".into()));
}

#[test]
fn a_run_has_a_list_for_each_element_and_each_variant_once() {
    let run = run();
    let (file, fingerprint) = (export(&run), run.elements[0].status.variant().unwrap().fingerprint());
    let list = |entity, attributes: &[usize]| listed(&file.replace(fingerprint, "variant"), entity, attributes);
    let elements = [
        "first: 600 mm: Cabinet/1: .CONFIGURED.: variant: ()",
        "second: 600 mm: Cabinet/2: .CONFIGURED.: variant: ()",
        "third: 600 mm: Cabinet/3: .UNMET.: $: ('It''s too heavy')",
    ];
    assert_eq!(list("building_element", &[0, 4, 6, 7, 8, 10]), elements);
    assert_eq!(list("requirement_list_relationship", &[1, 3]), ["Cabinet/template: .DERIVATION."; 3]);
    assert_eq!(list("product_class", &[0, 1])[4..], ["variant: C-thick-600"]);
    assert_eq!(list("bill_line", &[1, 2]), ["thick: 1", "strip: 1", "D1: 1", "Shelf: 2"]);
    let values = list("item_property_association", &[2, 1]);
    let expected = ["variant: width 600 mm", "variant: price 91.5 EUR", "Shelf: shelves.price 6 EUR"];
    for value in expected.into_iter().chain(["--set: load .MINIMUM. 200 kg", "--set: grade damp"]) {
        assert!(values.contains(&value.into()), "{value} in {values:#?}");
    }
}
