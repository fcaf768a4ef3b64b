//! Order lists.

use crate::back_ends::{Bench, column};

#[test]
fn each_row_gets_a_result_or_a_reason() {
    let folder = Bench::sqlite().folder;
    let rows = "Spring orders\n\nOrder;Qty;Width (m);Finish;Van\n=A1;2;0,9;OAK;3\nA2;1;0,05;;\nA3;x;0,9;;\nA4;1;1,2;teak;\nA5;;1,2;;\n";
    folder.write("orders.csv", rows);
    let ran = folder.run("solve gate.family --batch orders.csv -o results.csv --json");
    let orders = serde_json::json!({"orders": ran.json()["orders"]});
    assert_eq!(
        (ran.status, column(&orders, "article")),
        (1, ["G-L1", "null", "null", "null", "G-L2"].map(String::from).into())
    );
    assert_eq!(orders["orders"][0]["values"]["finish"], "oak");
    for (reasons, cause) in column(&orders, "reasons")[1..].iter().zip(["600..2600", "cell B6", "teak"]) {
        assert!(reasons.contains(cause), "{reasons}");
    }
    assert!(ran.err.contains("\"Van\" is not used"), "{}", ran.err);
    assert!(String::from_utf8(folder.read("results.csv")).unwrap().contains("'=A1,,2,configured,G-L1"));
}

#[test]
fn a_setting_gives_the_size_that_an_order_leaves_open() {
    let folder = crate::support::Folder::new();
    folder.write("o.csv", "id,width\nA,900\n");
    let job = "solve door.family --batch o.csv";
    assert_eq!([folder.run(job).status, folder.run(&format!("{job} height=2100")).status], [1, 0]);
}

#[test]
fn a_workbook_is_read_and_a_list_of_something_else_is_refused() {
    let folder = Bench::sqlite().folder;
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(2, 1, "width").unwrap().write(3, 1, 1500).unwrap();
    book.save(folder.path("orders.xlsx")).unwrap();
    assert_eq!(folder.run("solve gate.family --batch orders.xlsx --json").json()["orders"][0]["article"], "G-L2");
    folder.write("other.csv", "p,q\n1,2\n");
    let ran = folder.run("solve gate.family --batch other.csv");
    assert!(ran.status == 2 && ran.err.contains("other.csv") && ran.err.contains("width"), "{}", ran.err);
}
