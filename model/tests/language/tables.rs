//! Tables, inline and as people save them.

use mortise_model::{Diagnostics, Family};

use crate::{family, listed};

const PLAIN: &str = "leaf,title,density [kg/m2],outdoor,price\nA,Tür,1.5,yes,1200 EUR\nB,\"x, y\",20,no,7.25 EUR\n";

fn with_table(source: &str, table: &[u8]) -> Result<Family, Diagnostics> {
    Family::parse_with(&format!("family F {{ {source} }}"), "f.family", &|_| Ok(table.to_vec()))
}

fn instances(table: &[u8]) -> Result<Family, Diagnostics> {
    with_table("working module leaf { instances from \"t.csv\" }", table)
}

#[test]
fn inline_tables_allow_and_forbid() {
    let start = "attribute a : one of { x, y } \n attribute n : 1..3 mm \n";
    assert_eq!(listed(&family(&format!("{start} table (a, n) {{ x: 1 mm | >= 3 mm; y: * }}"))).len(), 5);
    assert_eq!(listed(&family(&format!("{start} table (a, n) forbids {{ *, 1..2 mm }}"))), ["x 3 mm", "y 3 mm"]);
}

#[test]
fn a_table_file_is_matched_by_its_headings() {
    let start = "attribute kind : one of { x aka \"ex\", y } \n attribute size : 1..3 mm \n";
    for table in ["table from \"t.csv\"", "table (kind, size) from \"t.csv\""] {
        let family = with_table(&format!("{start}{table}"), b"Size [mm];KIND\n1 | 3;ex\n2..3;Y\n").unwrap();
        assert_eq!(listed(&family), ["x 1 mm", "x 3 mm", "y 2 mm", "y 3 mm"]);
    }
}

#[test]
fn saved_forms_give_the_same_family() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let german = "Price list;;;;\r\n;;;;\r\nLeaf;Title;Density (kg/m2);Outdoor;PRICE\r\n\
                  A;Tür;1,5;x;1.200 EUR\r\n\r\n B ;x, y;20;;7,25 EUR\r\n";
    let windows = encoding_rs::WINDOWS_1252.encode(german).0.into_owned();
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write(0, 1, "Price list").unwrap();
    sheet.write_row(2, 1, ["leaf", "title", "density [kg/m2]", "outdoor", "price [EUR]"]).unwrap();
    sheet.write_row_matrix(3, 1, [["A", "Tür"], ["B", "x, y"]]).unwrap();
    sheet.write_column(3, 3, [1.5, 20.0]).unwrap().write_column(3, 4, [true, false]).unwrap();
    sheet.write_column(3, 5, [1200.0, 7.25]).unwrap();
    let marked = format!("\u{feff}{PLAIN}");
    let typed = PLAIN.replace('ü', "u\u{308}").replace("x, y", "x,\u{a0}y").replace("20,", "２０,");
    assert_eq!(instances(typed.as_bytes()).unwrap(), instances(PLAIN.as_bytes()).unwrap());
    let forms =
        [marked.clone().into_bytes(), utf16(&marked), utf16(PLAIN), windows, format!("sep=,\n{PLAIN}").into_bytes()];
    for form in forms.into_iter().chain([book.save_to_buffer().unwrap()]) {
        assert_eq!(instances(&form).unwrap(), instances(PLAIN.as_bytes()).unwrap());
    }
}

#[test]
fn headings_may_be_in_capitals_in_any_order_with_units_below() {
    let read = |table: &str| {
        with_table("working module leaf { instances from \"t.csv\" } rule leaf.maxWidth > 1 m", table.as_bytes())
    };
    for table in ["MAXWIDTH [MM],LEAF\n900,A\n1200,B", "leaf,max width,n\n,mm,-\nA,900,1\nB,1200,2"] {
        assert_eq!(listed(&read(table).unwrap()), ["B"]);
    }
}

#[test]
fn codes_that_look_like_numbers_stay_text() {
    for code in ["0042", "1E3", "30A"] {
        let source = "working module leaf { instances from \"t.csv\" } article leaf.code";
        let family = with_table(source, format!("leaf,code\nA,{code}\nB,7").as_bytes()).unwrap();
        assert_eq!(crate::variants(&family)[0].article(), code);
    }
}

#[test]
fn a_bad_cell_is_named() {
    for (table, start) in [
        ("leaf,w [kg]\nA,1\n\nB,heavy\n", "t.csv:4: cell B4 under \"w\": \"heavy\" is not a number"),
        ("leaf;w\nA;1.200\n", "t.csv:2: cell B2 under \"w\": in \"1.200\" the mark could stand"),
        ("leaf;w;version\nA;1.200;2.1\n", "t.csv:2: cell B2 under \"w\": in \"1.200\" the mark could stand"),
        ("leaf,w\nA,\"1\nB,2\n", "t.csv:2: a quotation mark opens a cell"),
        ("A,100\nB,150\n", "t.csv:1: a heading is the number"),
        ("leaf,w\nA,\nB,2\n", "t.csv:2: cell B2 under \"w\": the cell is empty"),
        ("leaf,w\nA,1 kg\nB,2 m\n", "t.csv:3: at 2 m: unit mismatch"),
    ] {
        let shown = instances(table.as_bytes()).unwrap_err().to_string();
        assert!(shown.starts_with(start), "{shown}");
    }
}

#[test]
fn a_table_cannot_lie_outside_the_folder() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("inner")).unwrap();
    std::fs::write(folder.path().join("t.csv"), PLAIN).unwrap();
    let source = b"family F { working module leaf { instances from \"../t.csv\" } }";
    let faults = Family::from_bytes(source, &folder.path().join("inner/f.family")).unwrap_err();
    assert!(faults[0].message().contains("in or below the folder"));
}

#[test]
fn ratings_are_read_on_the_scale_that_they_are_compared_with() {
    let source = "requirement fire : ordered { EI30 aka \"30\", EI60 aka \"60\" } \n rule fire <= leaf.rating \n \
                  working module leaf { instances from \"t.csv\" } \n article \"{leaf.rating}-{leaf.depth}\"";
    for (first, second) in [("30", "60"), ("ei30", "EI 60")] {
        let table = format!("leaf,rating,depth\nA,{first},30\nB,{second},60\nTotal,,90");
        let variants = crate::variants(&with_table(source, table.as_bytes()).unwrap());
        let mut articles: Vec<_> = variants.iter().map(|variant| variant.article()).collect();
        articles.sort_unstable();
        assert_eq!(articles, ["EI30-30", "EI60-60", "EI60-60"]);
    }
}

#[test]
fn another_code_page_is_not_taken_for_the_western_one() {
    for (page, title) in [(encoding_rs::WINDOWS_1251, "Дверь"), (encoding_rs::WINDOWS_1250, "Skrzydło")] {
        let shown = instances(&page.encode(&format!("leaf,title\nA,{title}")).0).unwrap_err().to_string();
        assert!(shown.starts_with("t.csv:2: the file is not Unicode"), "{shown}");
    }
}
