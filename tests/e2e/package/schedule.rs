use mortise_model::sheet::Grid;
use serde_json::{Value, json};

use super::{configure, each, with_stock_doors};
use crate::support::Folder;

fn edit(folder: &Folder, edits: &[&str]) -> Value {
    folder.python("edit_workbook.py", "doors.xlsx", edits)
}

#[test]
fn a_row_has_rooms_type_sizes_ratings_ironmongery_and_the_architects_own_cells() {
    let folder = Folder::new();
    folder.write("s.csv", "Name,width,Key plan\nPlant room door,1100,=GMK 1\n");
    configure(&folder, "--requirements s.csv --resize-openings --dry-run --report doors.xlsx --report doors.html");
    let rows = edit(&folder, &[]);
    let expected = json!({
        "Storey": "Ground floor", "From room": "0.01 Hall", "To room": "0.06 Plant room", "Type": "DT06",
        "Rough opening": "1100 × 2135", "Width [mm]": 1100, "Operation": "Single swing", "Hand": "right", "Fire": "EI60",
        "Self-closing": "yes", "Finish": "White lacquer", "Key plan": "=GMK 1", "Status": null,
    });
    for (heading, cell) in expected.as_object().unwrap() {
        assert_eq!(&rows["Plant room door"][heading], cell, "{heading}");
    }
    assert!(rows["Plant room door"]["Ironmongery"].as_str().unwrap().starts_with("Cylinder lock; Round knob; Heavy"));
    assert_eq!([&rows["WC door"]["Status"], &rows["WC door"]["Accessible"]], ["No product", "yes"]);
    let page = String::from_utf8(folder.read("doors.html")).unwrap();
    assert_eq!(
        ["<figure class=\"plan\">", "class=\"symbol ", "class=\"type\""].map(|it| page.matches(it).count()),
        [2, 12, 9]
    );
    assert!(page.contains("size: A3 landscape") && page.contains(">0.02 Living room</text>"));
}

#[test]
fn feeding_it_back_changes_nothing_even_without_the_first_schedule() {
    let folder = with_stock_doors();
    folder.write("s.csv", "Name,finish,fire\nStudio door,oak,EI30\n");
    let first = configure(&folder, "--family stock.family --requirements s.csv -o a.ifc --report doors.xlsx");
    edit(&folder, &["Entrance|Remark|Ask the client"]);
    let again = configure(&folder, "--family stock.family --requirements doors.xlsx -o b.ifc --report doors.xlsx");
    assert!(["article", "type_mark", "issues"].iter().all(|key| each(&again, key) == each(&first, key)));
    assert_eq!(
        (&again.json()["issues"], &edit(&folder, &[])["Entrance"]["Remark"]),
        (&json!([]), &json!("Ask the client"))
    );
}

#[test]
fn an_edited_cell_becomes_a_decision_of_the_project_and_a_cleared_one_withdraws_it() {
    let folder = Folder::new();
    configure(&folder, "-o out.ifc --report doors.xlsx --save p.mortise");
    let changes = [
        "Studio door|Finish|Oak veneer",
        "Studio door|Ironmongery|Cylinder lock; Lever handle; 2 hinges",
        "Bedroom door|Fire|T30",
        "Bedroom door|Hand|R",
        "Office door|Width [mm]|900",
        "WC door|Status|by others",
    ];
    edit(&folder, &changes);
    assert_eq!(folder.run("configure p.mortise").status, 0);
    let ran = folder.run("configure p.mortise --json");
    assert_eq!(ran.element("Studio door")["article"], "D1R-L40-885x2010-oak-F1K2H2-lever-120");
    let bedroom = &ran.element("Bedroom door")["values"];
    assert_eq!([&bedroom["fire"], &bedroom["hand"]], ["EI30", "right"]);
    assert_eq!(ran.element("Office door")["origins"]["width"], "your choice");
    let rows = edit(&folder, &["Studio door|Finish|", "WC door|Status|"]);
    assert_eq!(rows["WC door"]["Accessible"], "yes");
    let ran = folder.run("configure p.mortise --json");
    assert_eq!((ran.status, &ran.element("Studio door")["values"]["finish"]), (1, &json!("white")));
    let revised = edit(&folder, &[])["Studio door"]["Changed in this revision"].to_string();
    assert!(revised.contains("Was DT") && revised.contains("finish from oak to white"), "{revised}");
}

#[test]
fn no_edit_is_lost_in_silence() {
    let folder = Folder::new();
    configure(&folder, "--dry-run --report doors.xlsx");
    edit(&folder, &["Studio door|Type|DT99", "Entrance|Remark|should be EI60", "Bedroom door|Fire resistance|EI60"]);
    let refused = folder.run("configure house.ifc --family door.family --dry-run --report doors.xlsx");
    assert!(refused.status == 2 && refused.err.contains("has been edited"), "{}", refused.err);
    let ran = configure(&folder, "--requirements doors.xlsx --dry-run");
    let issues = ran.json()["issues"].to_string();
    assert!(issues.contains("DT99") && issues.contains("should be EI60"), "{issues}");
    assert_eq!(ran.element("Bedroom door")["values"]["fire"], "EI60");
    edit(&folder, &["Studio door|Ironmongery|Golden key"]);
    let ran = folder.run("configure house.ifc --family door.family --requirements doors.xlsx --dry-run");
    assert!(ran.status == 2 && ran.err.contains("Golden key") && ran.err.contains("Panic lock"), "{}", ran.err);
}

#[test]
fn the_office_chooses_and_names_the_columns() {
    let folder = Folder::new();
    let job = "configure house.ifc --family door.family -o out.ifc --report doors.xlsx --save p.mortise --columns";
    let mut command = folder.command(job);
    crate::support::finish(command.arg("mark as Nr.,fire as Brandschutz,glazed,Pset_DoorCommon.IsExternal as Außen"));
    let row = &edit(&folder, &["Studio door|Brandschutz|EI30", "Studio door|glazed|yes"])["Entrance"];
    assert_eq!((row.as_object().unwrap().len(), &row["Außen"]), (5, &json!("true")));
    let values = &folder.run("configure p.mortise --json").element("Studio door")["values"];
    assert_eq!([&values["fire"], &values["glazed"]], [&json!("EI30"), &json!(true)]);
    let misspelt = folder.run(&format!("{job} mark,finsh"));
    assert!(misspelt.status == 2 && misspelt.err.contains("did you mean `finish`"), "{}", misspelt.err);
}

#[test]
fn a_tender_has_requirements_but_no_price_or_maker() {
    let folder = with_stock_doors();
    configure(&folder, "--family stock.family -o old.ifc");
    let ran = configure(
        &folder,
        "--family stock.family --previous old.ifc --set fire=EI30 --dry-run --tender t.html --tender t.xlsx",
    );
    let sheets = Grid::read(&folder.read("t.xlsx"), "t.xlsx", &|_| false).unwrap();
    let cells: Vec<_> = sheets.iter().flat_map(|sheet| &sheet.rows).flat_map(|row| row.cells.clone()).collect();
    let articles = each(&ran, "article");
    for text in [cells.join("|"), String::from_utf8(folder.read("t.html")).unwrap()] {
        assert!(
            text.contains("Plant room door")
                && text.contains("EI30")
                && text.contains("Pieces")
                && text.contains("External")
        );
        assert!(!text.contains("|875|") && !text.contains(">875</td>"), "a stock size is a maker's");
        let secrets =
            ["EUR", "Example", "Stock", "Timber"].into_iter().chain(articles.iter().filter_map(Value::as_str));
        secrets.for_each(|secret| assert!(!text.contains(secret), "{secret}"));
    }
}

#[test]
fn a_renamed_column_is_still_the_one_that_was_issued() {
    let folder = Folder::new();
    configure(&folder, "-o out.ifc --report doors.xlsx --save p.mortise");
    let edits = [
        "Studio door|Finish|oak",
        "WC door|Status|By others",
        "Mark|Finish|Look",
        "Mark|Status|State",
        "Mark|Fire|Fire rating",
    ];
    edit(&folder, &edits);
    let ran = folder.run("configure p.mortise --json");
    assert_eq!((ran.status, ran.err.matches("is taken as your decision").count()), (0, 2), "{}", ran.err);
    assert_eq!(ran.element("Studio door")["values"]["finish"], "oak");
}

#[test]
fn an_edit_that_another_source_undoes_or_whose_door_is_gone_is_an_issue() {
    let folder = Folder::new();
    folder.write("s.csv", "Name,finish,Key\nEntrance,oak,Master\n");
    configure(&folder, "--requirements s.csv -o out.ifc --report doors.xlsx --save p.mortise");
    edit(&folder, &["Entrance|Key|Master 2", "Plant room door|Fire|", "Studio door|Remark|keep me"]);
    folder.edit("house.ifc", "f7',$,'Studio door'", "f8',$,'Study door'");
    let issues = folder.run("configure p.mortise --json").json()["issues"].to_string();
    assert!(["Master 2", "Fire cleared", "keep me"].iter().all(|it| issues.contains(it)), "{issues}");
}

#[test]
fn a_tender_has_what_is_asked_beyond_the_usual_columns() {
    let folder = Folder::new();
    folder.write("doors.csv", "Name,glazed\nStudio door,yes\n");
    configure(&folder, "--requirements doors.csv --dry-run --tender tender.html");
    let tender = String::from_utf8(folder.read("tender.html")).unwrap();
    let row = tender.lines().find(|line| line.starts_with("<tr") && line.contains("Studio door")).unwrap();
    assert!(row.contains("Vision panel") && row.contains("Thickness of the wall"), "{row}");
}
