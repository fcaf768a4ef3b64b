//! What is written follows the schema, and uses its entities for what they mean.

use std::collections::BTreeSet;

use mortise_model::{ElementFact, Op};
use step_express::part21::{File, Value};

use crate::express::Schema;
use crate::random;
use crate::samples::{cabinet, example, export, import, publish, run};

#[test]
fn all_that_is_written_conforms_and_all_of_the_schema_is_used() {
    let schema = Schema::of_mortise();
    let files = (0..30).map(random::family).chain([example("door")]).map(|family| publish(&family));
    let mut used = BTreeSet::new();
    for file in files.chain([export(&run())]) {
        assert_eq!(schema.breaches(&file), [""; 0]);
        used.extend(File::read(file.into(), "").unwrap().type_names().iter().cloned());
    }
    let unused = schema.entities.iter().filter(|(name, entity)| !entity.is_abstract && !used.contains(*name));
    assert_eq!(unused.map(|(name, _)| name).collect::<Vec<_>>(), ["PROPERTY_VALUE_REPRESENTATION_RELATIONSHIP"]);
}

#[test]
fn the_check_notices_breaches() {
    let (schema, file) = (Schema::of_mortise(), publish(&cabinet()));
    for (right, wrong) in [(".FAMILY.", ".KIN."), ("UNIT('kg')", "UNIT($)"), ("OFFER(#2,", "OFFER(#1,")] {
        assert_eq!(schema.breaches(&file.replace(right, wrong)).len(), 1, "{wrong}");
    }
}

#[test]
fn the_reader_knows_each_entity_with_the_schemas_attributes() {
    let (schema, file) = (Schema::of_mortise(), publish(&cabinet()));
    for (name, _) in schema.entities.iter().filter(|(name, entity)| !entity.is_abstract && *name != "FORMAT_VERSION") {
        let too_many = format!("DATA;\n#9999={name}({}$);", "$,".repeat(20));
        let attributes: Vec<_> = schema.attributes(name).iter().map(|words| words[0].to_lowercase()).collect();
        let faults = import(file.replace("DATA;", &too_many)).unwrap_err();
        assert_eq!(faults[0].hint(), Some(&*format!("write {name}({})", attributes.join(", "))));
    }
}

#[test]
fn the_schema_has_the_models_operators_and_facts() {
    let schema = Schema::of_mortise();
    let operators: Vec<_> = Op::ALL.iter().map(|op| format!("{}_operator", op.name()).to_uppercase()).collect();
    assert_eq!(schema.types["OPERATOR"][2..], operators);
    let facts: Vec<_> = ElementFact::ALL.iter().map(|fact| fact.name().to_uppercase()).collect();
    assert_eq!(schema.types["FACT_KIND"][2..], facts);
}

/// The chosen attributes of each instance of an entity, with a reference shown as the name or value that it leads to.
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
