//! AP242 XML, validated and read back by lxml.

use std::path::Path;
use std::process::Command;

use mortise_configurator::{Budget, count};
use mortise_formats::ap242_xml::Ap242Xml;
use mortise_host::Exporter;
use serde_json::{Value, json};

use crate::random::random_family;
use crate::support::{Folder, corpus, finish, root};

/// What each file says. All must be valid, with every reference resolved.
fn judge(schemas: &Path, folder: &Folder, files: &[impl AsRef<str>]) -> Vec<Value> {
    let scripts = root().join("tests/python");
    let mut command = Command::new("bash");
    command.args([scripts.join("run"), scripts.join("judge_ap242.py"), schemas.join("DomainModel.xsd")]);
    let verdicts = finish(command.args(files.iter().map(|file| folder.path(file.as_ref())))).json();
    let verdicts = verdicts.as_array().expect("a verdict for each file").clone();
    for (verdict, file) in verdicts.iter().zip(files) {
        assert_eq!(verdict["faults"], json!([]), "{}", file.as_ref());
    }
    verdicts
}

fn text(folder: &Folder, file: &str) -> String {
    String::from_utf8(folder.read(file)).expect("UTF-8")
}

#[test]
fn random_families_count_the_same_in_xml() {
    let Some(schemas) = corpus("ap242-xml") else { return };
    let folder = Folder::new();
    let (mut files, mut expected) = (Vec::new(), Vec::new());
    for seed in 0..100 {
        let ((family, source), mut file) = (random_family(seed), Vec::new());
        if !Ap242Xml.publish(&family, &mut file).unwrap().iter().any(|loss| loss.contains("looser")) {
            files.push(format!("{seed}.stpx"));
            folder.write(&format!("{seed}.stpx"), file);
            expected.push((count(&family, &[], &Budget::default()).unwrap(), source));
        }
    }
    assert!(files.len() >= 90, "{}", files.len());
    for (verdict, (variants, source)) in judge(&schemas, &folder, &files).iter().zip(expected) {
        assert_eq!(verdict["variants"].to_string(), variants.to_string(), "{source}");
    }
}

#[test]
fn a_family_has_the_losses_of_ap214_and_always_the_same_bytes() {
    let folder = Folder::new();
    folder.write("bicycle.family", std::fs::read(root().join("examples/bicycle/bicycle.family")).unwrap());
    folder.write("bare.family", "family Bare { }");
    let names = ["door", "window", "bicycle", "bare"];
    for name in names {
        let losses = |format: &str, file: &str| {
            folder.run(&format!("publish {name}.family --json --format {format} -o {file}")).json()["losses"].clone()
        };
        let lost = losses("ap242-xml", name);
        assert!(lost.is_array() && lost == losses("ap214", &format!("{name}.stp")), "{lost}");
        losses("ap242-xml", &format!("{name}.again"));
        assert!(folder.read(name) == folder.read(&format!("{name}.again")), "{name}");
        assert!(!text(&folder, name).contains("shared condition"), "{name}");
    }
    assert!(text(&folder, "door").contains("<SpecificationInclusion "));
    if let Some(schemas) = corpus("ap242-xml") {
        judge(&schemas, &folder, &names);
    }
}

#[test]
fn a_rule_whose_tree_would_be_huge_shares_its_conditions() {
    let folder = Folder::new();
    let attributes: String = (0..18).map(|n| format!("attribute a{n} : optional\n")).collect();
    let parity = (1..18).fold("a0".to_owned(), |rest, n| format!("({rest} xor a{n})"));
    folder.write("odd.family", format!("family Odd {{\n{attributes}rule \"Odd\": {parity}\n}}"));
    let published = folder.run("publish odd.family --format ap242-xml -o odd.stpx");
    assert!(published.status == 0 && !published.out.contains("looser"), "{}{}", published.out, published.err);
    assert!(folder.read("odd.stpx").len() < 100_000 && text(&folder, "odd.stpx").contains("shared condition"));
    if let Some(schemas) = corpus("ap242-xml") {
        assert_eq!(judge(&schemas, &folder, &["odd.stpx"])[0]["variants"], 1 << 17);
    }
}

#[test]
fn exported_parts_have_the_structure_and_properties_of_the_catalogue() {
    let folder = Folder::new();
    folder.edit("door.family", "Butt hinge", "Butt <hinge> & \u{1}pin ]]> é");
    folder.run("configure house.ifc --family door.family --family window.family -o out.ifc --store products.db");
    for (format, output) in [("ap242-xml", "xml"), ("ap242-xml", "again"), ("json", "json")] {
        let exported = folder.run(&format!("export --store products.db --to {format} -o {output}"));
        assert_eq!(exported.status, 0, "{}", exported.err);
        assert_eq!((exported.out + &exported.err).contains(r"\u{1}, which XML forbids"), format != "json");
    }
    assert!(folder.read("xml/parts.stpx") == folder.read("again/parts.stpx"));
    assert_eq!(folder.run("export --store products.db --to ap242-xml -o refused --option style=cad").status, 2);

    let Some(schemas) = corpus("ap242-xml") else { return };
    let read = judge(&schemas, &folder, &["xml/parts.stpx"]).remove(0)["parts"].take();
    let catalogue: Value = serde_json::from_slice(&folder.read("json/catalogue.json")).unwrap();
    let [parts, lines, products] = ["parts", "lines", "products"].map(|key| catalogue[key].as_array().unwrap());
    assert!(read.as_object().unwrap().len() == parts.len() && lines.iter().any(|line| line["quantity"] == 3));
    for part in parts {
        let found = &read[part["number"].as_str().unwrap()];
        let own = lines.iter().filter(|line| line["parent"] == part["number"]);
        assert_eq!(found["lines"], own.map(|line| json!([line["child"], line["quantity"]])).collect::<Value>());
        assert_eq!(found["name"], part["name"].as_str().unwrap().replace('\u{1}', r"\u{1}"));
        assert!(part["attributes"].as_object().unwrap().keys().all(|name| found["properties"][name].is_string()));
    }
    for product in products {
        let found = &read[product["part"].as_str().unwrap()];
        assert_eq!(found["properties"]["width"], format!("{} mm", product["values"]["width"]));
        assert_eq!(found["state"], product["state"]);
    }
}

#[test]
fn a_measured_line_has_its_amount_and_its_cut_length() {
    let folder = Folder::new();
    let bars = "component Bar { code = \"B-1\" }\npart bars : Bar[2] quantity : mm = width";
    folder.write("f.family", format!("family F {{\nnumbered by code\nrequirement width : 600..900 mm\n{bars}\n}}"));
    folder.write("orders.csv", "order,width\nA,700\n");
    folder.run("solve f.family --batch orders.csv --store products.db");
    assert_eq!(folder.run("export --store products.db --to ap242-xml -o xml").status, 0);
    assert!(text(&folder, "xml/parts.stpx").contains("<ValueComponent>1400</ValueComponent>"));
    let Some(schemas) = corpus("ap242-xml") else { return };
    let bar = judge(&schemas, &folder, &["xml/parts.stpx"]).remove(0)["parts"]["B-1"].take();
    assert_eq!([&bar["properties"]["pieces"], &bar["properties"]["each"]], ["2 1", "700 mm"]);
}
