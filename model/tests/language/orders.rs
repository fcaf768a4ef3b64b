//! Variables of the order, dates, helpers, private values, and a family's own tests.

use mortise_model::{Datum, Family};

use crate::{chosen, family, outcome, with_files};

const ORDER: &str = "order group : one of { list, dealer } default list\nattribute width : 1..2 m\n";

#[test]
fn an_order_and_a_helper_set_the_price_but_not_the_part_number() {
    let family = family(&format!("{ORDER}helper spare : bool\nlet price = if group == dealer then 7 EUR else 9 EUR"));
    let [list, dealer, wide] = ["", "group=dealer spare=yes", "width=2"].map(|it| chosen(&family, it).unwrap());
    assert_eq!(list.part_number(), dealer.part_number());
    assert_ne!(list.part_number(), wide.part_number());
    assert_ne!(list.price(), dealer.price());
    assert_eq!(Vec::from_iter(dealer.values_for_the_model().map(|(name, _)| name)), ["width"]);
}

#[test]
fn an_order_cannot_shape_the_product() {
    for statement in [
        "article \"A-{group}\"",
        "let big = group == dealer\nprovides P.Big = big",
        "attribute glazed : bool default group == dealer",
        "auxiliary module gift when group == dealer",
        "part seal : Seal quantity = if group == dealer then 1 m else 2 m",
        "working module m { instance A { mass = if group == dealer then 1 kg else 2 kg } }",
        "shape { material m colour \"#000000\"\n box b at (0, 0, 0) size (1 m, 1 m, 1 m) material m when group == list }",
    ] {
        let fault = with_files(&format!("{ORDER}{statement}"), &[]).unwrap_err();
        assert!(fault.contains("depends on the order's `group`"), "{statement}: {fault}");
    }
    family(&format!("{ORDER}working module m {{ instance A {{ price = if group == dealer then 1 EUR else 2 EUR }} }}"));
    assert!(with_files("order pieces : 1..9", &[]).unwrap_err().contains("needs a default"));
}

#[test]
fn what_is_not_on_sale_on_the_date_cannot_be_ordered() {
    let body = "order day : date 2027-01-01..2028-12-31 default 2027-01-01
        working module lock { instances from \"l.csv\" }
        lookup rise (day down) { 2027-01-01: 0 %; 2028-01-01: 4 % }";
    let locks: &[u8] = b"lock;valid from;valid to\nOld;;30.06.2027\nNew;2027-07-01;\n";
    let family = with_files(body, &[("l.csv", locks)]).unwrap();
    assert_eq!(family.variables[0].domain.size(), 365 + 366);
    assert_eq!(family.variables[0].domain.to_string(), "2027-01-01..2028-12-31");
    for family in [&family, &Family::parse(&family.to_source().unwrap(), "").unwrap()] {
        assert_eq!(family.rules.len(), 2);
        assert_eq!(outcome(family, "lock=Old day=20270630", "day"), "2027-06-30");
        assert!(outcome(family, "lock=Old day=1.7.2027", "rise").contains("must still be on sale"));
        assert!(outcome(family, "lock=New day=2027-06-30", "rise").contains("must already be on sale"));
        assert_eq!(outcome(family, "lock=New day=2028-02-29", "rise"), "4 %");
    }
    assert!(["2027-02-29", "01/02/2027"].iter().all(|it| family.variables[0].read(&Datum::text(it)).is_err()));
    let fault =
        with_files("attribute day : date 2027-01-01..2027-02-01\nlet next = day - 2027-01-31", &[]).unwrap_err();
    assert!(fault.contains("dates can be compared, but not computed with"), "{fault}");
}

#[test]
fn a_cost_is_no_price_and_a_redacted_variant_has_nothing_private() {
    let declarations = "attribute plant : one of { North, South }\nnumbered by no
        working module m { instance A { cost = 3 EUR, list = 5 EUR, no = \"N1\" } }\nlet margin = m.list - m.cost\n";
    let price =
        |rest: &str| chosen(&family(&format!("{declarations}{rest}")), "").unwrap().price().map(ToString::to_string);
    assert_eq!(price("minimize total(cost)"), None);
    assert_eq!(price("private list\nminimize m.list"), None);
    assert_eq!(price("minimize m.cost\nminimize m.list").unwrap(), "5 EUR");

    let whole = chosen(
        &family(&format!("{declarations}private cost, plant, margin\nminimize m.cost\nprovides P.At = plant")),
        "",
    )
    .unwrap();
    let shown = whole.redacted();
    assert_eq!(Vec::from_iter(shown.values().map(|(name, _)| name)), ["m"]);
    assert!(shown.computed().is_empty() && shown.scores().is_empty() && shown.provided().is_empty());
    assert_eq!(Vec::from_iter(shown.bill()[0].properties.iter().map(|(name, _)| &**name)), ["list", "no"]);
    assert_eq!(shown.part_number(), whole.part_number());
}

#[test]
fn tests_are_written_in_the_source_or_in_a_table() {
    let body = "attribute width \"Breite\" : 1..3 m\nattribute code : one of { \"007\", x }\nlet price = width * 1.5 EUR/m\narticle \"A{width}\"
        test \"Two\" { width = 200 cm } gives { price = 3, article = A2, code = \"007\" }\ntests from \"t.csv\"";
    let table: &[u8] = b"test;Breite [cm];Expected price;expected code\nWrong;200;3,50;x\n;400;refused;\n";
    let family = with_files(body, &[("t.csv", table)]).unwrap();
    let variant = chosen(&family, "width=2").unwrap();
    let failures = Vec::from_iter(family.tests.iter().map(|test| test.failures(Some(&variant)).join("; ")));
    assert_eq!(failures, ["", "price is 3 EUR, not 3.5; code is 007, not x", "it should be refused, but gives A2"]);
    assert_eq!(family.tests[1].place.to_string(), "t.csv:2");
    assert_eq!(Family::parse(&family.to_source().unwrap(), "").unwrap().tests, family.tests);
    let fault = with_files(body, &[("t.csv", b"width,prise\n1,2\n")]).unwrap_err();
    assert!(fault.contains("cell B1"), "{fault}");
    assert!(with_files("test \"T\" { widht = 1 } is refused", &[]).unwrap_err().contains("nothing named `widht`"));
}
