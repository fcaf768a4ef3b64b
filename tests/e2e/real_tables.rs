//! Schedules, order lists and family tables in the shapes that people give them.

use rust_xlsxwriter::{Format, Workbook};
use serde_json::{Value, json};

use crate::support::{Folder, Ran, finish, root};

const FAMILY: &str = r#"family Panel { fits IfcDoor
    requirement width : 600..2000 mm from element.width
    requirement height : 1800..2700 mm from element.height
    requirement side : one of { left, right } from element.hand default left
    requirement fire : ordered { none, EI30 aka "30 min", EI60 aka "60 min" "1 hr" } from Pset_DoorCommon.FireRating default none
    requirement sound aka "Rw" : at least 0..45 dB default 0 dB
    attribute finish : one of { white, oak } default white }"#;

/// Two doors of 1000 x 2100, with the marks 1.1 and 1.10.
const DOORS: &str = r"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
    #1=IFCDOOR('1111111111111111111111',$,'A',$,$,#10,$,'D1',2.1,1.,$,$,$);
    #2=IFCDOOR('2222222222222222222222',$,'B',$,$,#10,$,'D2',2.1,1.,$,$,$);
    #10=IFCLOCALPLACEMENT($,#11);#11=IFCAXIS2PLACEMENT3D(#12,$,$);#12=IFCCARTESIANPOINT((0.,0.,0.));
    #13=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#11,$);
    #14=IFCPROJECT('0000000000000000000000',$,'P',$,$,$,$,(#13),$);
    #20=IFCPROPERTYSINGLEVALUE('Mark',$,IFCLABEL('1.1'),$);#21=IFCPROPERTYSET('3333333333333333333331',$,'Identity',$,(#20));
    #22=IFCRELDEFINESBYPROPERTIES('3333333333333333333332',$,$,$,(#1),#21);
    #30=IFCPROPERTYSINGLEVALUE('Mark',$,IFCLABEL('1.10'),$);#31=IFCPROPERTYSET('3333333333333333333333',$,'Identity',$,(#30));
    #32=IFCRELDEFINESBYPROPERTIES('3333333333333333333334',$,$,$,(#2),#31);
    ENDSEC;END-ISO-10303-21;";

fn run(table: impl AsRef<[u8]>, arguments: &str) -> Ran {
    let folder = Folder::new();
    folder.write("panel.family", FAMILY);
    folder.write("doors.ifc", DOORS);
    folder.write("t.csv", table);
    folder.run(arguments)
}

fn schedule(table: impl AsRef<[u8]>) -> Ran {
    run(table, "configure doors.ifc --json --dry-run --family panel.family --requirements t.csv")
}

fn orders(table: impl AsRef<[u8]>) -> Ran {
    run(table, "solve panel.family --json --batch t.csv")
}

fn products(ran: &Ran, list: &str) -> Value {
    assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
    let values = |it: &Value| json!(["width", "height", "side", "fire", "finish"].map(|name| &it["values"][name]));
    ran.json()[list].as_array().expect("elements").iter().map(values).collect()
}

fn said(ran: &Ran) -> String {
    ran.out.replace("\\\"", "\"") + &ran.err
}

#[test]
fn each_layout_gives_the_products_of_a_clean_table() {
    let expected = json!([[914, 2134, "right", "EI60", "white"], [1010, 2032, "left", "EI30", "white"]]);
    for table in [
        "Tag,width,height,side,fire\nD1,914,2134,right,EI60\nD2,1010,2032,left,EI30",
        // Revit.
        "Door Schedule,,,,,,,,\nDoor,,,,Frame,,Fire Rating (min),Room,\nMark,Size,,Handing,Width,Finish,,Number,Name\n\
         ,Width,Height,,,,,,\n,,,,,,,,\n1.1,3' - 0\",7' - 0\",RH,2\",oak,60,D2,B\n1.10,1010,80\",LH,2\",oak,30,D1,A",
        "Mark,Fire Rating,Hand,Size,,Vision Panel,\n,,,W,H,Width,Height\nD1,EI60,R,914,2134,600,1800\nD2,EI30,L,1010,2032,,",
        "Mark,Size,,Hand,Fire Rating\n\n,Width,Height,,\nD1,914,2134,R,EI60\nD2,1010,2032,L,EI30",
        "Tag,Name,Size,side,fire\n,A,914x2134,right,EI60,ask\n,B,1010x2032,left,EI30",
        // Archicad.
        "Door list\nElement ID\tD1\tD2\nW x H Size\t0,914×2,134\t1,01×2,032\nOrientation\tR\tL\nFire Resistance\tEI60\tEI30",
        // Kept by hand.
        "Project:,Riverside\nDoor Ref,Size (mm),Hinge side,Fire rating (hr)\nD1,914 x 2134,right,1\nD2,\"1,010x2,032\",left,EI30",
        "Tür-Nr.;Breite;Höhe;Anschlag;Brandschutz\n1.1;914;2.134;right;EI60\n1.10;1.010;2.032;left;EI30",
        "Door No.,Door width,Door height,Hand (L/R),Fire rating\n,,,,hr\nD1,914,2134,R,1\nD2,1010,2032,L,EI30",
        "Door No.,Size (cm),,Hand,Fire,\n,Width,Height,,Rating,Note\nD1,91.4,213.4,R,EI60\nD2,101,203.2,L,EI30",
    ] {
        println!("{table}");
        assert_eq!(products(&schedule(table), "elements"), expected);
        assert_eq!(products(&orders(table), "orders"), expected);
    }
}

#[test]
fn a_heading_that_cannot_be_used_is_an_error_with_advice() {
    for (table, advice) in [
        ("Tag,Fire ratng,finish\nD1,EI60,oak", "did you mean \"FireRating\""),
        ("Tag,widht\nD1,900", "did you mean \"width\""),
        ("Tag,Fire class,width\nD1,EI60,900", "did you mean \"FireRating\""),
        ("Tag,Width [furlong],fire\nD1,1,EI60", "\"furlong\" is no unit"),
        ("Tag,Width [kg],fire\nD1,1,EI60", "its unit is kg"),
        ("Tag,Hatch,,fire\n,Width,Height,\nD1,700,1900,EI60", "remove \"Hatch\""),
    ] {
        for ran in [schedule(table), orders(table)] {
            assert!(ran.status == 2 && said(&ran).contains(advice), "{table}: {}", said(&ran));
        }
    }
    assert_eq!(schedule("Tag,Weight,Fire notes,Frame width,Swing,finish\nD1,40,ask,50,in,oak").status, 0);
}

#[test]
fn a_schedule_that_matches_nothing_is_an_error() {
    let ran = schedule("Mark,fire\nT1,EI60");
    assert!(ran.status == 2 && said(&ran).contains("tags such as \"D1\""), "{}", said(&ran));
}

#[test]
fn an_order_without_a_size_is_unmet() {
    for (table, reason) in [("width,height\n900,n/a", "row 2 gives no height"), ("id,fire\n1,EI30", "gives no width")] {
        let ran = orders(table);
        assert!(ran.status == 1 && said(&ran).contains(reason), "{}", said(&ran));
    }
}

#[test]
fn a_quote_that_swallows_rows_is_reported() {
    let ditto = orders("width,height,notes\n900,2100,\"\n800,2100,\"\n700,2100,");
    assert!(ditto.status == 2 && said(&ditto).contains("stands alone"), "{}", said(&ditto));
    assert!(said(&orders("width,height,notes\n900,2100,\"ask\n800,2100,gap 2\"")).contains("from line 2"));
    assert!(!said(&orders("width,height,notes\n900,2100,\"first, ask\nthen order\"")).contains("quotation"));
}

#[test]
fn a_workbook_means_what_it_shows() {
    let mut book = Workbook::new();
    book.add_worksheet().set_name("Cover").unwrap().write(0, 0, "Riverside").unwrap();
    let sheet = book.add_worksheet().set_name("Doors").unwrap();
    let shown = |code| Format::new().set_num_format(code);
    sheet.write_row(0, 0, ["Mark", "fire", "width"]).unwrap();
    sheet.write_with_format(1, 0, 1.1, &shown("0.00")).unwrap().write(1, 1, "EI60").unwrap();
    sheet.write_with_format(1, 2, 90, &shown("0 \"cm\"")).unwrap().set_row_hidden(1).unwrap();
    sheet.set_column_hidden(2).unwrap();
    sheet.write_row_with_format(2, 0, ["1.1", "EI30"], &Format::new().set_font_strikethrough()).unwrap();
    sheet.write_with_format(3, 0, 45301, &shown("m-d")).unwrap().write(3, 1, "EI30").unwrap();
    let ran = schedule(book.save_to_buffer().unwrap());
    let expected = json!([[1000, 2100, "left", "none", "white"], [900, 2100, "left", "EI60", "white"]]);
    assert_eq!(products(&ran, "elements"), expected);
    for note in
        ["\"Doors\", hidden rows are read like the others: row 2", "left out: row 3", "from C1", "\"1-10\" (Doors!A4)"]
    {
        assert!(said(&ran).contains(note), "{}", said(&ran));
    }
}

#[test]
fn the_table_of_a_family_is_read_as_it_is_shown() {
    let folder = Folder::new();
    let price = |table: &[u8], formula: &str| {
        folder.write("t.csv", table);
        folder.write(
            "f.family",
            format!("family F {{ working module leaf {{ instances from \"t.csv\" }}\n let price = {formula} }}"),
        );
        folder.run("solve f.family --json")
    };
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["leaf", "discount"]).unwrap().write(1, 0, "A").unwrap();
    sheet.write_with_format(1, 1, 0.25, &Format::new().set_num_format("0%")).unwrap();
    for (table, formula, expected) in [
        (&book.save_to_buffer().unwrap()[..], "200 * (1 - leaf.discount)", 150),
        (b"leaf,Min,Max\n,width,width\nA,2' - 6\",3' - 0\"", "leaf.maxWidth / 1 in", 36),
        (b"leaf,width [mm]\nA,\"1,010\"", "leaf.width / 1 mm", 1010),
        (b"leaf,size [mm]\nA,900 x 2100", "leaf.height / 1 mm", 2100),
    ] {
        let ran = price(table, formula);
        assert!(ran.status == 0 && ran.json()["computed"]["price"] == expected, "{}", said(&ran));
    }
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet.write_row_with_format(2, 0, ["B", "5%"], &Format::new().set_font_strikethrough()).unwrap();
    let ran = price(&book.save_to_buffer().unwrap(), "leaf.discount");
    assert!(ran.status == 0 && said(&ran).contains("struck through"), "{}", said(&ran));
}

#[test]
fn a_rating_in_a_column_that_is_not_used_is_an_error() {
    for (heading, cell) in [
        ("Rating", "60"),
        ("FR", "x"),
        ("Label", "90 min"),
        ("UL Label", "B"),
        ("", "FD30S"),
        ("Type", "RC2"),
        ("Fire rating / Notes", "EI60"),
        ("EI60", "x"),
        ("STC", "45"),
        ("Spec (dB)", "37"),
        ("RS", "ja"),
        ("PAS 24", "yes"),
    ] {
        let table = format!("Tag,width,height,{heading}\nD1,900,2100,{cell}\nD2,900,2100,-");
        for ran in [schedule(&table), orders(&table)] {
            assert!(ran.status == 2 && said(&ran).contains("looks like"), "{table}: {}", said(&ran));
        }
    }
    for (row, status) in [(",yes", 2), ("EI30,EI60", 2), ("EI60,yes", 0), ("EI60,EI30", 0), (",no", 0)] {
        assert_eq!(schedule(format!("Tag,fire,Fire door\nD1,{row}")).status, status, "{row}");
    }
    let harmless =
        "Tag,width,Wall rating,Note on rating,Type,Run\nD1,900,EI90,EI30,T30,30 m\nD2,900,,,T31,\nD2,900,,,T32,";
    assert_eq!(schedule(harmless).status, 0);
}

#[test]
fn the_usual_headings_of_a_rating_are_read() {
    for heading in ["FRL", "FRR", "Fire Rating Req.", "Fire resistance", "Feuerwiderstand", "Coupe-feu"] {
        assert_eq!(schedule(format!("Tag,{heading}\nD1,60")).element("A")["values"]["fire"], "EI60", "{heading}");
    }
    assert_eq!(schedule("Tag,Sound rating\nD1,37").element("A")["values"]["sound"], 37);
    assert_eq!(schedule("Tag,Fire rating (hr)\nD1,>= 1").element("A")["values"]["fire"], "EI60");
}

#[test]
fn an_order_is_unmet_if_its_family_lacks_the_performance() {
    let ran = orders("width,height,Smoke\n900,2100,yes\n900,2100,no");
    let statuses = [0, 1].map(|at| ran.json()["orders"][at]["status"].clone());
    assert_eq!(statuses, ["unmet", "configured"]);
}

#[test]
fn a_row_may_list_its_elements_and_one_that_matches_none_is_an_issue() {
    let both = schedule("Tag,fire\nD1 & D2,EI60");
    assert_eq!(["A", "B"].map(|name| both.element(name)["values"]["fire"].clone()), ["EI60", "EI60"]);
    let strict = "configure doors.ifc --json --dry-run --strict --family panel.family --requirements t.csv";
    let ran = run("Tag,fire\nD1,EI60\nD2 & D3,EI30", strict);
    assert_eq!((ran.status, &ran.json()["issues"][0]["kind"]), (1, &json!("unmatched")));
}

#[test]
fn the_table_of_a_family_may_have_an_item_in_each_column() {
    let folder = Folder::new();
    folder.write("leaves.csv", "leaf,A,B\nMax width [mm],900,1200\nprice,5 EUR,7 EUR");
    folder.write("finishes.csv", "leaf,A,B\nfinish,white,oak");
    let source = r#"family F { attribute finish : one of { white, oak }
      working module leaf { instances from "leaves.csv" }
      table "Finishes" (leaf, finish) from "finishes.csv"
      rule "Wide": leaf.maxWidth > 1 m }"#;
    folder.write("f.family", source);
    assert_eq!(folder.run("solve f.family --json").json()["values"], json!({"leaf": "B", "finish": "oak"}));
}

#[test]
fn xls_and_ods_mean_what_they_show() {
    let (folder, scripts) = (Folder::new(), root().join("tests/python"));
    for name in ["t.xls", "t.ods"] {
        let arguments = [scripts.join("run"), scripts.join("write_old_workbook.py"), folder.path(name)];
        let written = finish(std::process::Command::new("bash").args(arguments));
        assert_eq!(written.status, 0, "{}", written.err);
        let ran = schedule(folder.read(name));
        assert_eq!(["A", "B"].map(|name| ran.element(name)["values"]["fire"].clone()), ["EI30", "EI60"], "{name}");
        for note in ["like the others: row 2", "left out: row 3", "from B1"] {
            assert!(said(&ran).contains(note), "{name}: {}", said(&ran));
        }
    }
}

#[test]
fn a_rating_that_is_only_mentioned_is_an_issue() {
    for (table, count) in [
        ("Tag,width,Door type\nD1,900,FD60 single leaf", 1),
        ("Tag,width,Performance\nD1,900,FD30 / 35dB", 1),
        ("Tag,width,Door and frame rating\nD1,900,60 min", 1),
        ("Tag,fire,Remarks\nD1,EI30,must be EI60", 1),
        ("Fire doors EI60\nTag,width,height\nD1,900,2100", 1),
        ("Tag,fire,Remarks\nD1,EI60,must be EI60", 0),
        ("Tag,width,Location,Grid,Fire signage\nD1,900,G30,E30,FDKS", 0),
        ("Tag,width,Wall,\n,,Type,Fire Rating\nD1,900,W1,2 HR", 0),
    ] {
        let ran = schedule(table);
        assert_eq!((ran.status, ran.json()["issues"].as_array().map(Vec::len)), (0, Some(count)), "{table}");
    }
    let mut book = Workbook::new();
    book.add_worksheet().write_row_matrix(0, 0, [["Tag", "width"], ["D1", "900"]]).unwrap();
    book.add_worksheet().write_row_matrix(0, 0, [["Tag", "Label"], ["D1", "90 MIN"]]).unwrap();
    assert_eq!(schedule(book.save_to_buffer().unwrap()).json()["issues"][0]["kind"], "unverified");
}

#[test]
fn one_row_does_not_lower_the_rating_of_another_in_silence() {
    assert_eq!(schedule("Tag,fire\nD1 & D2,EI60\nD1,NR").status, 2);
    let folder = Folder::new();
    folder.write("panel.family", FAMILY);
    folder.write("doors.ifc", DOORS.replace("'B'", "'A'"));
    folder.write("t.csv", "Tag,Name,fire\n,A,EI60\nD1,,EI30");
    let ran = folder.run("configure doors.ifc --json --dry-run --family panel.family --requirements t.csv");
    assert_eq!(ran.elements()[0]["issues"][0]["kind"], "overruled");
}
