use serde_json::{Value, json};

use super::{WC, configure, with_stock_doors};
use crate::support::Folder;

#[test]
fn each_family_has_an_offer_or_a_reason_and_currencies_are_never_added() {
    let folder = with_stock_doors();
    let ran = configure(&folder, "--family stock.family --dry-run");
    let offers = &ran.element("Studio door")["offers"];
    assert!(offers[1]["price"].as_f64() < offers[0]["price"].as_f64() && offers[1]["chosen"] == true, "{offers}");
    let refusal = &ran.element("Office door")["offers"][1];
    assert!(refusal["article"].is_null() && refusal["reasons"].to_string().contains("soundReduction"), "{refusal}");
    let totals = &ran.json()["totals"];
    assert_eq!(
        [&totals[0]["maker"], &totals[0]["offered"], &totals[2]["maker"]],
        [&json!("Example Doors"), &json!(11), &Value::Null]
    );
    assert!(totals[2]["prices"]["EUR"].as_f64() < totals[0]["prices"]["EUR"].as_f64());

    folder.edit("stock.family", "EUR", "CHF");
    let totals = &configure(&folder, "--family stock.family --set StockDoor.facing=beech --dry-run").json()["totals"];
    let currencies = |at: usize| Vec::from_iter(totals[at]["prices"].as_object().unwrap().keys().cloned());
    assert_eq!([currencies(0), currencies(1)], [["EUR"], ["CHF"]]);
}

#[test]
fn a_topic_selects_its_element_looks_at_it_and_keeps_its_guid() {
    let folder = Folder::new();
    folder.write("s.csv", "Name,width\nStudio door,1000\n<No & door>,900\n");
    configure(&folder, "--requirements s.csv -o old.ifc --issues a.bcf");
    let topics = folder.python("inspect_handover.py", "a.bcf", &[]);
    let all = topics.as_object().unwrap();
    let unmet = all.values().find(|it| it["selected"] == json!([WC])).unwrap();
    assert!(
        all.len() == 3 && unmet["description"].to_string().contains("Nearest that works: width = 910 mm"),
        "{topics}"
    );
    let written = folder.inspect("old.ifc");
    let door = &written["elements"].as_array().unwrap().iter().find(|it| it["global_id"] == WC).unwrap()["body"];
    for axis in 0..3 {
        let number = |value: &Value| value[axis].as_f64().unwrap();
        let aim = number(&unmet["eye"]) + 2.01 * number(&unmet["direction"]);
        assert!((number(&door["low"])..=number(&door["high"])).contains(&aim), "{unmet} {door}");
    }
    folder.edit("house.ifc", WC, "2oS_ocaOvNhvoIXdlnpo86");
    for _ in 0..2 {
        configure(&folder, "--requirements s.csv --previous old.ifc -o old.ifc --issues b.bcf");
        assert!(folder.python("inspect_handover.py", "b.bcf", &[]).as_object().unwrap().keys().eq(all.keys()));
    }
}

#[test]
fn cobie_lists_each_door_with_its_type_maker_model_warranty_and_spaces() {
    let folder = with_stock_doors();
    let text = String::from_utf8(folder.read("house.ifc")).unwrap();
    let without_boundaries: Vec<_> = text.lines().filter(|line| !line.contains("SPACEBOUNDARY")).collect();
    folder.write("house.ifc", without_boundaries.join("\n"));
    folder.edit("stock.family", "-{core}{lining}{doorCloser}{brush}", "");
    let ran = configure(&folder, "--family stock.family -o out.ifc");
    let cobie = folder.python("inspect_handover.py", "out.ifc", &[]);
    let row = |list: &str, name: &Value| {
        cobie[list].as_array().unwrap().iter().find(|it| it["Name"] == *name).cloned().unwrap()
    };
    for door in ran.elements().iter().filter(|it| it["status"] == "configured") {
        let name = row("Component", &door["name"])["TypeName"].clone();
        let (own, is_stock) = (row("Type", &name), door["family"] == "StockDoor");
        assert_eq!(
            [&own["ModelNumber"], &cobie["tags"][name.as_str().unwrap()]],
            [&door["article"], &door["type_mark"]]
        );
        assert_eq!(own["Manufacturer"], if is_stock { "Example Stock Joinery" } else { "Example Doors" });
        assert_eq!(own["WarrantyDurationParts"] == "P5Y", is_stock);
    }
    assert_eq!(cobie["spaces"]["Studio door"], json!(["1.01", "1.03"]));
    assert_eq!(folder.inspect("out.ifc")["findings"], json!([]));
}
