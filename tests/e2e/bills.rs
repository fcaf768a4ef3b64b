//! Exports with the manufacturer's own part numbers, and with amounts that have units.

use serde_json::Value;

use crate::back_ends::{Bench, column, table};

const FRAME: &str = r#"family Frame version "1" {
  numbered by partNo
  requirement width : 600..1200 mm
  attribute leaves : 1..2 default 1
  working module leaf quantity = leaves {
    instance L1 "Leaf" { partNo = "100-1" }
  }
  component Seal "Lip seal" { partNo = "500-1", hardness = 60 }
  component Bar "Flat bar" { partNo = "200-1" }
  part seal : Seal quantity : m = width + 4200 mm
  part bars : Bar[2] quantity : mm = width
  article "F-{width}-{leaves}"
}"#;

const TWO: &str = "order,width,leaves\nA,900,1\nB,1000,2\n";

fn with_leaf(parts: &str) -> String {
    FRAME.replace("\"100-1\" }", &format!("\"100-1\" }}\n{parts}"))
}

fn components(catalogue: &Value) -> Vec<String> {
    let mut parts = table(&catalogue["parts"], "kind number base_unit");
    parts.retain(|part| !part.starts_with("product"));
    parts
}

fn notes(bench: &Bench) -> String {
    bench.json("export --to csv -o out")["notes"].to_string()
}

#[test]
fn a_numbered_part_is_there_once_and_its_lines_have_the_amounts() {
    let bench = Bench::sqlite();
    bench.batch(FRAME, "a", TWO);
    bench.batch(&FRAME.replace("family Frame", "family Sash").replace("Seal", "Gasket").replace("F-", "S-"), "b", TWO);
    let catalogue = bench.catalogue("");
    assert_eq!(components(&catalogue), ["component|100-1|pcs", "component|500-1|m", "component|200-1|mm"]);
    let lines = table(&catalogue["lines"], "child amount unit quantity each");
    assert_eq!(lines[..3], ["100-1|2|pcs|2|null", "500-1|5.2|m|1|5.2", "200-1|2000|mm|2|1000"]);
    assert_eq!(column(&bench.json("store where-used 500-1"), "project"), ["a", "a", "b", "b"]);
    assert_eq!(notes(&bench), "[]");

    bench.folder.write("map.csv", "column,heading,unit\nunit,ME,ST\nversion,revision,\n");
    bench.json("export --to csv -o out --option mapping=map.csv");
    let bom = bench.text("out/bom.csv");
    assert!(bom.starts_with("parent,position,child,quantity,ME,usage,pieces,each,within\n"), "{bom}");
    assert!(
        [",100-1,1,ST,leaf,1,,\n", ",500-1,5.1,m,seal,1,5.1,\n", ",200-1,1800,mm,bars,2,900,\n"]
            .iter()
            .all(|it| bom.contains(it))
    );
    assert!(
        bench.text("out/parts.csv").contains(",family,revision,ordered,price,currency,base_unit,mortise.revision,")
    );
}

#[test]
fn another_amount_is_a_revision() {
    let bench = Bench::sqlite();
    bench.batch(FRAME, "a", "order,width\nA,900\n");
    bench.folder.write("next.family", FRAME.replace("4200", "4100"));
    let impact = bench.json("store impact next.family");
    assert_eq!(table(&impact["variants"], "effect reasons"), ["revised|seal: its amount from 5.1 m to 5 m"]);
}

#[test]
fn a_cut_length_makes_no_new_part_without_a_number_either() {
    let bench = Bench::sqlite();
    bench.batch(&FRAME.replace("numbered by partNo", ""), "a", TWO);
    assert_eq!(components(&bench.catalogue("")).len(), 3);
}

#[test]
fn what_varies_in_a_numbered_assembly_is_listed_beside_it() {
    let bench = Bench::sqlite();
    let inside =
        "part edging : Seal quantity : m = width\npart stays : Bar[3]\npart extra : Bar[1] when width > 950 mm";
    let family = with_leaf(inside).replace("part bars : Bar[2] quantity : mm = width", "");
    for module in ["working module leaf", "auxiliary module leaf when width > 700 mm"] {
        bench.batch(&family.replace("working module leaf", module), "a", "order,width,leaves\nB,1000,2\n");
        let lines = table(&bench.catalogue("--project a")["lines"], "name amount unit within");
        let expected =
            ["stays|3|pcs|null", "leaf|2|pcs|null", "edging|2|m|100-1", "extra|2|pcs|100-1", "seal|5.2|m|null"];
        assert_eq!(lines, expected, "{module}");
    }
    bench.batch(&family, "b", TWO);
    assert_eq!(components(&bench.catalogue("")), ["component|200-1|pcs", "assembly|100-1|pcs", "component|500-1|m"]);
}

#[test]
fn different_parts_with_one_number_are_told_apart() {
    let bench = Bench::sqlite();
    bench.batch(&with_leaf("part stays : Bar[3]"), "a", "order,width\nB,1000\n");
    bench.batch(&with_leaf("part stays : Bar[4]"), "b", "order,width\nA,900\n");
    let catalogue = bench.catalogue("");
    let leaves: Vec<_> =
        table(&catalogue["parts"], "number").into_iter().filter(|it| it.starts_with("100-1")).collect();
    assert!(leaves.len() == 2 && leaves.iter().all(|number| number.len() == "100-1-".len() + 16), "{leaves:?}");
    assert!(notes(&bench).contains("the number 100-1 stands for 2 parts"));
    let users = leaves.iter().flat_map(|leaf| column(&bench.json(&format!("store where-used {leaf}")), "global_id"));
    assert_eq!(users.collect::<Vec<_>>(), ["B", "A"]);
}

#[test]
fn what_the_uses_of_a_part_disagree_on_is_reported() {
    let bench = Bench::sqlite();
    bench.batch(FRAME, "a", TWO);
    let other = FRAME.replace("family Frame", "family Sash").replace("60 }", "70 }").replace("Flat bar", "Rod");
    bench.batch(&other.replace(" quantity : mm = width", ""), "b", TWO);
    let notes = notes(&bench);
    assert!(["no attribute `hardness`", "\\\"Rod\\\"", "used both in"].iter().all(|it| notes.contains(it)), "{notes}");
    assert!(!bench.text("out/parts.csv").contains("hardness"));
}

#[test]
fn an_assembly_of_a_solved_variant_has_nothing_private() {
    let bench = Bench::sqlite();
    bench.folder.write("frame.family", FRAME.replace("numbered by partNo", "private hardness"));
    let ran = bench.folder.run("solve frame.family width=900 --assembly frame.stp");
    assert!(ran.status == 0 && !bench.text("frame.stp").contains("hardness"), "{}", ran.err);
}
