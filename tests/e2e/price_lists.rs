//! The example range of steel doors, from its workbook to orders, models and exports.

use std::collections::BTreeSet;

use crate::support::Folder;

fn examples() -> Folder {
    let folder = Folder::new();
    assert_eq!(folder.run("examples .").status, 0);
    folder
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8_lossy(&folder.read(name)).into_owned()
}

#[test]
fn the_orders_get_the_prices_of_the_grids_and_one_part_for_each_door() {
    let folder = examples();
    let reply = folder.run("solve steel.family --batch orders.xlsx --store s.db --json").json();
    let orders = reply["orders"].as_array().unwrap();
    let (met, unmet): (Vec<_>, Vec<_>) = orders.iter().partition(|order| order["status"] == "configured");
    assert!(unmet.len() == 3 && unmet.iter().all(|order| order["reasons"].to_string().contains("on request")));
    // Release 0.1 gave this sum, with the grids typed out as a list of 168 cells.
    let cents = met.iter().map(|order| (order["computed"]["price"].as_f64().unwrap() * 100.0).round() as i64);
    assert_eq!((met.len(), cents.sum::<i64>()), (497, 30_806_007));
    assert_eq!(BTreeSet::from_iter(met.iter().map(|order| order["part_number"].as_str().unwrap())).len(), 293);

    assert_eq!(folder.run("export --store s.db --to csv -o out").status, 0);
    assert_eq!(text(&folder, "out/parts.csv").lines().filter(|line| line.contains("500-0200")).count(), 1);
    let bom = text(&folder, "out/bom.csv");
    let seals: Vec<_> = bom.lines().filter(|line| line.contains(",500-0200,")).collect();
    assert!(seals.len() == 293 && seals.iter().all(|line| line.contains(",m,")), "{}", seals[0]);
}

#[test]
fn the_quantity_of_a_row_earns_its_discount_in_any_language() {
    let folder = examples();
    for headings in ["order,quantity,width,height,Farbe", "order,Stück,Breite,Höhe,colour"] {
        folder.write("o.csv", format!("{headings}\nA,9,875,2000,9016\nB,10,875,2000,RAL 9016 Farbe\n"));
        let reply = folder.run("solve steel.family --batch o.csv --json").json();
        let facts = |at: usize| [&reply["orders"][at]["quantity"], &reply["orders"][at]["computed"]["price"]];
        assert_eq!([0, 1].map(|at| facts(at).map(ToString::to_string)), [["9", "346"], ["10", "335.62"]]);
    }
}

#[test]
fn the_order_changes_the_prices_and_nothing_in_the_model() {
    let folder = examples();
    let configure = |family: &str, settings: &str| {
        let ran = folder.run(&format!("configure house.ifc --family {family} -o out.ifc --json {settings}"));
        (ran.element("Office door")["computed"]["price"].as_f64(), text(&folder, "out.ifc"))
    };
    assert_eq!(folder.run("publish steel.family -o steel.step").status, 0);
    let (list, model) = configure("steel.family", "");
    for family in ["steel.family", "steel.step"] {
        let (dealer, other) = configure(family, "--set customer=dealer --set pieces=50 --set orderDate=2027-03-01");
        assert!(dealer.unwrap() < list.unwrap() && other == model, "{family}");
    }
    folder.run(
        "configure house.ifc --family steel.family --set customer=dealer -o out.ifc --tender t.html --report r.xlsx",
    );
    assert!(!text(&folder, "t.html").contains("dealer"));
    let grids = mortise_model::sheet::Grid::read(&folder.read("r.xlsx"), "", &|_| false).unwrap();
    let rows = &grids.iter().find(|grid| grid.tab.as_deref() == Some("SD values")).unwrap().rows;
    let lock = rows[0].cells.iter().position(|heading| heading == "lock").unwrap();
    assert!(rows[1].cell(lock) == "PZ" && rows.iter().all(|row| row.filled().all(|cell| cell != "dealer")));
    assert!(
        !text(&folder, "steel.step").contains("Geheim") && folder.run("check steel.step").out.contains("passed: 4")
    );
}

#[test]
fn a_private_choice_is_in_no_model_report_or_result() {
    let folder = examples();
    folder.edit("steel.family", "private cost", "attribute plant : one of { Kassel, Gotha }\n  private plant, cost");
    folder.write("o.csv", "width,height\n875,2000\n");
    folder.run("configure house.ifc --family steel.family --set plant=Gotha -o out.ifc --report r.html");
    folder.run("solve steel.family --batch o.csv plant=Gotha -o results.csv");
    folder.run("solve steel.family width=875 height=2000 plant=Gotha --assembly door.stp --report quote.html");
    for file in ["out.ifc", "r.html", "results.csv", "door.stp", "quote.html"] {
        let text = text(&folder, file);
        assert!(text.contains("SD-MZ") && !text.contains("Gotha") && !text.contains("Geheim"), "{file}");
    }
    folder.edit("steel.family", "minimize price", "minimize price\n  provides Extra.Supplier = lock.supplier");
    let ran = folder.run("configure house.ifc --family steel.family -o other.ifc");
    assert!(ran.status == 2 && ran.err.contains("would put a private value into the model"), "{}", ran.err);
}

#[test]
fn check_names_the_tests_that_fail() {
    let folder = examples();
    folder.edit("steel.family", "price = 346 EUR", "price = 345 EUR");
    folder.edit("steel.family", "width = 876", "width = 1300, fire = T90");
    folder.edit("steel.family", "fire = T90 } is refused", "fire = T99x } is refused");
    let ran = folder.run("check steel.family --json");
    let findings = ran.json()["findings"].as_array().unwrap().clone();
    assert!(ran.status == 1 && findings.len() == 3 && findings.iter().all(|it| it["kind"] == "failed-test"));
    for (finding, words) in findings.iter().zip(["price is 346 EUR, not 345 EUR", "on request", "T99x"]) {
        assert!(finding.to_string().contains(words), "{finding}");
    }
}
