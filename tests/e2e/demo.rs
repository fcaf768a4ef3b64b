//! The demo, judged by IfcOpenShell and SQLite.

use serde_json::json;

use crate::support::Folder;

#[test]
fn the_demo_prints_a_schedule_and_explains_the_impossible_door() {
    let folder = Folder::new();
    let ran = folder.run("demo");
    assert_eq!(ran.status, 0, "{}", ran.err);
    for expected in [
        "Plant room door",
        "D1R-L65-1010x2135",
        "Rule: An accessible door is at least 800 mm clear",
        "21 of 22 elements",
    ] {
        assert!(ran.out.contains(expected), "{expected}\n{}", ran.out);
    }
    assert_eq!(folder.run("demo").out, ran.out);

    folder.write("mortise-demo/door.family", "my edits");
    assert_eq!(folder.run("demo").status, 2);
    assert_eq!(folder.read("mortise-demo/door.family"), b"my edits");
}

#[test]
fn ifcopenshell_validates_and_meshes_the_output() {
    let folder = Folder::new();
    let (report, seen) = (folder.run("demo out --json").elements(), folder.inspect("out/configured.ifc"));
    assert_eq!(seen["findings"], json!([]));
    let configured: Vec<_> = report.iter().filter(|line| line["status"] == "configured").collect();
    assert_eq!(configured.len(), 21);
    for line in configured {
        let element =
            seen["elements"].as_array().unwrap().iter().find(|seen| seen["global_id"] == line["global_id"]).unwrap();
        assert_eq!(element["properties"]["Pset_ManufacturerTypeInformation"]["ArticleNumber"], line["article"]);
        assert!(element["body"]["colours"].as_u64() >= Some(2));
        let ends = |part: &str, axis: usize| ["low", "high"].map(|end| element[part][end][axis].as_f64().unwrap());
        let flush = (0..3)
            .filter(|axis| (0..2).all(|end| (ends("body", *axis)[end] - ends("opening", *axis)[end]).abs() < 0.001));
        assert_eq!(flush.count(), 2, "the body fills its opening in width and height: {element}");
    }
}

#[test]
fn the_store_and_the_step_file_hold_the_same_products() {
    let folder = Folder::new();
    let door = folder.run("demo out --json").element("Plant room door");
    let store = rusqlite::Connection::open(folder.path("out/products.db")).unwrap();
    let query =
        "SELECT article, item FROM elements JOIN variants USING (variant_id) JOIN bill_lines AS line USING (variant_id)
                 WHERE global_id = ?1 AND line.name = 'closer'";
    let stored: (String, String) = store.query_row(query, [door["global_id"].as_str()], |row| row.try_into()).unwrap();
    assert_eq!(json!(stored), json!([door["article"], door["values"]["closer"]]));
    assert!(String::from_utf8(folder.read("out/configured.step")).unwrap().contains(&stored.0));
}
