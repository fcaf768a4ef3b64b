//! Quantities with units, and the manufacturer's own part numbers.

use crate::{chosen, family, outcome, with_files};

const DOOR: &str = "attribute leaves : 0..2\nattribute height : 2000..2100 mm\nnumbered by partNo
    working module leaf quantity = leaves {
      instance L { partNo = \"100-1\", price = 100 EUR }
      part hinges : Hinge[3]
    }
    part jambs : Profile[2] quantity : m = height
    component Hinge { price = 5 EUR }
    component Profile { partNo = \"500-1\", price = 10 EUR/m }
    let price = total(price)";

#[test]
fn a_bill_and_its_price_have_the_same_quantities() {
    let family = family(DOOR);
    let bill = |values| {
        let variant = chosen(&family, values).unwrap();
        let lines =
            variant.bill().iter().map(|it| format!("{} {}", it.amount(), it.number.as_ref().unwrap_or(&it.item)));
        lines.collect::<Vec<_>>()
    };
    assert_eq!(bill("leaves=2 height=2100"), ["2 100-1", "3 Hinge", "4.2 m 500-1"]);
    assert_eq!(outcome(&family, "leaves=2 height=2100", "price"), "272 EUR");
    assert_eq!(bill("leaves=0"), ["4 m 500-1"]);
    assert_eq!(outcome(&family, "leaves=0", "price"), "40 EUR");
    let jambs = chosen(&family, "height=2050").unwrap().bill()[0].clone();
    assert_eq!((jambs.quantity, jambs.each.unwrap().to_string()), (2, "2.05 m".to_owned()));
}

#[test]
fn a_quantity_that_makes_no_sense_is_refused() {
    for (body, cause) in [
        ("working module m quantity = 2 m { part p : P }", "a module with things in it is counted in pieces"),
        ("part p : P quantity : kg = 2 m", "kg"),
        ("part p : P quantity = total(n)\ncomponent P { n = 1 }", "computed from itself"),
        ("part p : P\nnumbered by partNo", "no instance or component has a `partNo`"),
    ] {
        let fault = with_files(body, &[]).unwrap_err();
        assert!(fault.contains(cause), "{fault}");
    }
    assert!(outcome(&family("attribute w : 1..2 m\npart p : P quantity = w - 2 m"), "", "w").contains("is negative"));
}

#[test]
fn the_example_double_door_lists_what_it_shows() {
    let door =
        mortise_model::Family::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/door/door.family")).unwrap();
    let absent = ["glazing", "closer", "seal", "threshold", "gear", "plate", "coordinator", "guard"]
        .map(|it| format!("{it}=none"));
    let variant = chosen(&door, &format!("width=1500 leaves=2 uValue=3 hinges=3 {}", absent.join(" "))).unwrap();
    for (name, pieces) in [("leaf", 2), ("hinges", 6)] {
        let id = door.lookup(name).unwrap();
        assert_eq!(variant.bill().iter().find(|line| line.variable == id).unwrap().quantity, pieces);
        assert_eq!(variant.solids().iter().filter(|solid| solid.owner == Some(id)).count(), pieces as usize);
    }
}
