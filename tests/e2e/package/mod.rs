//! What an architect hands over, revision after revision.

mod fresh_export;
mod handover;
mod schedule;

use serde_json::Value;

use crate::support::{Folder, Ran};

const STUDIO: &str = "3cUpAvDxfP2x9dxW_6Jhf7";
const WC: &str = "2oS_ocaOvNhvoIXdlnpo85";

/// Configures the house's doors, whose names serve as their marks.
fn configure(folder: &Folder, rest: &str) -> Ran {
    let ran = folder.run(&format!("configure house.ifc --family door.family --mark Name --json {rest}"));
    assert!(ran.status < 2, "{}", ran.err);
    ran
}

fn each(ran: &Ran, key: &str) -> Vec<Value> {
    ran.elements().iter().map(|element| element[key].clone()).collect()
}

fn with_stock_doors() -> Folder {
    let folder = Folder::new();
    folder.run("examples more");
    folder.write("stock.family", folder.read("more/stock-door.family"));
    folder
}
