//! `solve --report`.

use crate::support::Folder;

const GATE: &str = r##"family Gate "Garden gate" de "Gartentor" fr "Portillon" version "3" {
    manufacturer "Smith & <Sons>"
    numbered by partNo
    private cost, margin, plant
    requirement width "Clear width" de "Lichte Breite" : 800..1200 mm step 100 mm
    attribute finish : one of { zinc "Galvanised" de "Verzinkt", green "<script>Green" } default zinc
    attribute plant : one of { Northworks }
    helper band : one of { narrowBand, wideBand }
    order customer "Customer group" : one of { retail, dealer } default retail
    order quantity : 1..100 default 1
    working module latch "Latch" { instance L1 "Drop latch" { partNo = "700-01", cost = 61.73 EUR, price = 77.77 EUR } }
    component Rail "Top rail" { partNo = "500-02" }
    part rails : Rail[2] quantity : m = width + 50 mm
    component Paint { }
    part paint : Paint quantity : kg = width * 1.23456 kg/m
    let margin = 1337 mm
    rule band == wideBand <=> width > 1000 mm
    rule "Green fades beyond 1337": finish == green => width + 300 mm < margin
    let price = width * 1 EUR/mm * (if customer == dealer then 0.5 else 1) * (if quantity >= 10 then 0.9 else 1)
    article "G-{width}-{finish}"
    provides Pset_DoorCommon.IsExternal = true
    shape {
        material zinc colour "#c9cdd1"
        box gate at (0, 0, 0) size (width, 40 mm, 1500 mm) material zinc
        arc swing around (0, 0) from (width, 0) to (0, width)
    }
}"##;

const ORDERS: &str = "order,name,qty,width,finish,customer
A1,<b>Front</b>,2,1000,zinc,retail
A2,,3,1000,zinc,dealer
A3,,1,1200,green,retail
A4,,1,900,green,retail
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("gate.family", GATE);
    folder.write("orders.csv", ORDERS);
    folder
}

fn quoted(folder: &Folder, arguments: &str, status: i32) -> String {
    let ran = folder.run(&format!("solve {arguments} --report q.html"));
    assert_eq!(ran.status, status, "{}{}", ran.out, ran.err);
    String::from_utf8(folder.read("q.html")).expect("UTF-8")
}

/// What a reader sees, with single spaces.
fn words(html: &str) -> String {
    let body = html.split_once("</head>").map_or(html, |(_, body)| body).replace("&nbsp;", " ");
    let texts = body.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
    Vec::from_iter(texts.flat_map(str::split_whitespace)).join(" ")
}

#[track_caller]
fn assert_says(html: &str, phrases: &[&str]) {
    let text = words(html);
    for phrase in phrases {
        assert!(text.contains(phrase), "`{phrase}` is not in: {text}");
    }
}

#[test]
fn each_order_has_its_own_price_and_each_product_one_sheet() {
    let folder = folder();
    let page = quoted(&folder, "gate.family --batch orders.csv", 1);
    assert_says(
        &page,
        &[
            "Smith &amp; &lt;Sons&gt; Garden gate Version 3",
            "A1 &lt;b&gt;Front&lt;/b&gt; 2 G-1000-zinc Garden gate · Clear width: 1000 mm · Finish: Galvanised",
            "Customer group: dealer",
            "Data sheet 1 1,000.00 EUR 2,000.00 EUR",
            "Data sheet 1 500.00 EUR 1,500.00 EUR",
            "A3 1 Not offered Asked for: width = 1200 mm",
            "Sum 4,400.00 EUR",
            "which are in no sum: Order A3",
        ],
    );
    let sheets: Vec<_> = page.split("<article").skip(1).collect();
    assert_eq!(sheets.len(), 2);
    let facts = ["Orders A1, A2", "Elevation 1000 1500 Plan 1000 1000", "Is external yes", "Drop latch 700-01 1"];
    assert_says(sheets[0], &facts);
    assert_says(sheets[0], &["Top rail 500-02 2 × 1.05 m", "Paint 1.235 kg"]);
    assert!(!["Customer group", "EUR"].iter().any(|it| sheets[0].contains(it)));
    assert!(!page.contains("<script") && !page.contains("://"));
    assert!(quoted(&folder, "gate.family --batch orders.csv", 1) == page);
}

#[test]
fn nothing_private_and_no_helper_is_shown() {
    let folder = folder();
    for (arguments, status) in [("--batch orders.csv", 1), ("width=900", 0), ("width=1200 finish=green", 1)] {
        let text = words(&quoted(&folder, &format!("gate.family {arguments}"), status));
        for secret in ["61.73", "77.77", "1337", "Northworks", "Plant", "narrowBand"] {
            assert!(!text.contains(secret), "{arguments}: {secret} is in {text}");
        }
    }
}

#[test]
fn a_private_cost_is_no_price() {
    let folder = Folder::new();
    let source = "family F { private cost\n attribute n : 1..2\n let cost = n * 61.73 EUR\n minimize cost }";
    folder.write("f.family", source);
    let page = quoted(&folder, "f.family", 0);
    assert_says(&page, &["on request", "Lines without a price, which are in no sum: Order 1"]);
    assert!(!page.contains("EUR"));
}

#[test]
fn one_product_is_quoted_in_its_quantity_and_alternatives_have_no_sum() {
    let folder = folder();
    assert_says(
        &quoted(&folder, "gate.family width=1000 quantity=10", 0),
        &["1 10 G-1000", "900.00 EUR 9,000.00 EUR Sum"],
    );
    let page = quoted(&folder, "door.family width=900 height=2100 --best 2", 0);
    assert_says(&page, &["alternatives", "Data sheet 2"]);
    assert!(!words(&page).contains("Sum"));
    assert_says(&quoted(&folder, "gate.family width=1200 finish=green", 1), &["Not offered Choice: width = 1200 mm"]);
}

#[test]
fn the_language_picks_titles_headings_and_the_decimal_mark() {
    let folder = folder();
    let page = quoted(&folder, "gate.family width=1000 --language de", 0);
    assert_says(&page, &["Angebot", "Gartentor", "Lichte Breite 1000 mm", "Verzinkt", "1.000,00 EUR", "2 × 1,05 m"]);
    let ran = folder.run("solve gate.family --report q.html --language fr");
    assert!(ran.status == 0 && ran.err.contains("no headings in `fr`"), "{}", ran.err);
    assert_says(&String::from_utf8(folder.read("q.html")).unwrap(), &["Quotation", "Portillon"]);
    let ran = folder.run("solve gate.family --report q.html --language xx");
    assert!(ran.status == 2 && ran.err.contains("de, en, fr"), "{}", ran.err);
}

#[test]
fn a_quotation_replaces_no_input_and_no_other_output() {
    let folder = folder();
    folder.write("gate.html", GATE);
    folder.write("orders.html", ORDERS);
    let before = folder.contents();
    for (arguments, cause) in [
        ("gate.family --report q.pdf", ".html"),
        ("gate.html --report gate.html", "also an input"),
        ("gate.family --batch orders.html --report orders.html", "also an input"),
        ("gate.family --report q.html --assembly q.html", "two outputs"),
        ("gate.family --report missing/q.html --assembly q.stp", "folder does not exist"),
    ] {
        let ran = folder.run(&format!("solve {arguments}"));
        assert!(ran.status == 2 && ran.err.contains(cause), "{arguments}: {}", ran.err);
    }
    assert!(folder.contents() == before);
}
