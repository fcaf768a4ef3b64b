//! `configure --report`.

use mortise_model::sheet::Grid;

use crate::support::Folder;

const FAMILIES: [(&str, &str); 2] = [
    (
        "a.family",
        r##"family Door { fits IfcDoor
        requirement width : 800..2000 mm from element.width
        attribute finish : one of { white, "<script>" } default white
        let price = 10.005 EUR
        article "=D-{finish}"
        shape { material red colour "#ff0000"
                box leaf at (0, 0, 0) size (width, 40 mm, 2 m) material red } }"##,
    ),
    ("b.family", "family Window { fits IfcWindow \n attribute open : bool \n let price = 7 CHF }"),
];

/// A folder whose house has been configured once, and the arguments of a second run that changes one door.
fn second_run() -> (Folder, &'static str) {
    let folder = Folder::new();
    FAMILIES.iter().for_each(|(name, source)| folder.write(name, source));
    folder.run("configure house.ifc --in-place --family a.family b.family");
    folder.write("s.csv", "name,width,finish\nOffice door,900,<script>");
    (folder, "configure house.ifc --dry-run --family a.family b.family --requirements s.csv --report")
}

#[test]
fn the_page_tells_the_whole_run_and_needs_nothing_else() {
    let (folder, job) = second_run();
    assert_eq!(folder.run(&format!("{job} r.html")).status, 1);
    let page = String::from_utf8(folder.read("r.html")).unwrap();
    for part in [
        "<h3>Ground floor</h3>",
        "fill=\"#ff0000\"",
        ">900</text>",
        ">2000</text>",
        "<b>900 mm</b><small>s.csv B2</small>",
        "Clash: width = 900 mm (s.csv B2) overrules width = 885 mm (element.width)",
        "<b>110.11 EUR</b>",
        "Total in CHF",
        "width = 760 mm (from element.width)",
        "finish: white → &lt;script&gt;",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<script") && !page.contains("://"));
    folder.run(&format!("{job} again.html"));
    assert!(folder.read("again.html") == page.as_bytes());
}

#[test]
fn the_workbook_has_the_same_on_sheets() {
    let (folder, job) = second_run();
    folder.run(&format!("{job} r.xlsx"));
    let sheets = Grid::read(&folder.read("r.xlsx"), "r.xlsx", &|_| false).unwrap();
    let names: Vec<_> = sheets.iter().filter_map(|sheet| sheet.tab.as_deref()).collect();
    assert_eq!(
        names,
        [
            "Summary",
            "Schedule",
            "Order list",
            "Not configured",
            "Open issues",
            "Revision",
            "Changes",
            "Details",
            "Door values",
            "Window values",
            "Mortise as issued",
            "Mortise record"
        ]
    );
    let has = |sheet: usize, cells: &[&str]| {
        sheets[sheet].rows.iter().any(|row| row.cells.windows(cells.len()).any(|own| own == cells))
    };
    assert!(has(7, &["=D-<script>", "900"]) && has(2, &["110.11", "EUR"]) && has(8, &["900", "s.csv B2"]));
    let archive = zip::ZipArchive::new(std::io::Cursor::new(folder.read("r.xlsx"))).unwrap();
    assert!(archive.index_for_name("xl/media/image1.png").is_some());
    folder.run(&format!("{job} again.xlsx"));
    assert!(folder.read("again.xlsx") == folder.read("r.xlsx"));
}

#[test]
fn each_variant_has_a_line_of_the_order_list_even_under_one_article() {
    let folder = Folder::new();
    folder.write(
        "a.family",
        "family Door { fits IfcDoor \n requirement width : 600..2000 mm from element.width \n attribute use : one of { a, b } default a \n article \"D\" }",
    );
    let order = |schedule: &str| {
        folder.write("s.csv", schedule);
        folder.run("configure house.ifc --dry-run --family a.family --requirements s.csv --report r.xlsx");
        let sheets = Grid::read(&folder.read("r.xlsx"), "r.xlsx", &|_| false).expect("a workbook");
        sheets[2].rows.iter().map(|row| row.cells.clone()).collect::<Vec<_>>()
    };
    let (alike, mixed) = (order("name,use\nStudio door,a"), order("name,use\nStudio door,b"));
    assert_eq!([alike, mixed].map(|rows| rows.iter().filter(|row| row.contains(&"D".to_owned())).count()), [5, 6]);
}

#[test]
fn a_report_of_an_unknown_form_or_over_an_input_is_refused() {
    let (folder, job) = second_run();
    folder.run("elements house.ifc -o s.xlsx");
    let before = folder.contents();
    for rest in ["r.pdf", "s.xlsx --requirements s.xlsx"] {
        assert_eq!(folder.run(&format!("{job} {rest}")).status, 2);
    }
    assert!(folder.contents() == before);
}
