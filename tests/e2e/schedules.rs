//! Schedules that Mortise writes, and those that architects make.

use mortise_model::sheet::Grid;
use serde_json::{Value, json};

use crate::support::{Folder, Ran, corpus, finish};

const PANEL: &str = r#"family Panel { fits IfcDoor
    requirement width : 600..2000 mm from element.width
    requirement height : 1800..2700 mm from element.height
    requirement fire "Fire rating" : ordered { none, EI30 aka "30", EI60 aka "Огнестойкая" } from Pset_DoorCommon.FireRating default none
    requirement sound aka "Rw" : at least 0..45 dB from Pset_DoorCommon.AcousticRating
    requirement smoke : bool from Pset_DoorCommon.SmokeStop default false
    attribute name : one of { plain, "=fancy" } }"#;

/// Four doors 1 m wide. Two share a name, and two a GlobalId.
const DOORS: &str = r"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
    #1=IFCDOOR('1111111111111111111111',$,'=1+1;@x',$,$,#10,$,'007',2.1,1.,$,$,$);
    #2=IFCDOOR('2222222222222222222222',$,'Office',$,$,#10,$,'D2',2.1,1.,$,$,$);
    #3=IFCDOOR('3333333333333333333333',$,'Office',$,$,#10,$,'D3',2.1,1.,$,$,$);
    #4=IFCDOOR('3333333333333333333333',$,'Office',$,$,#10,$,'D3',2.1,1.1234567,$,$,$);
    #10=IFCLOCALPLACEMENT($,#11);#11=IFCAXIS2PLACEMENT3D(#12,$,$);#12=IFCCARTESIANPOINT((0.,0.,0.));
    #13=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#11,$);
    #14=IFCPROJECT('0000000000000000000000',$,'P',$,$,$,$,(#13),$);
    ENDSEC;END-ISO-10303-21;";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("panel.family", PANEL);
    folder.write("doors.ifc", DOORS);
    folder
}

fn with(schedule: impl AsRef<[u8]>) -> Ran {
    let folder = folder();
    folder.write("s.csv", schedule);
    folder.run("configure doors.ifc --json --dry-run --family panel.family --requirements s.csv")
}

fn column(ran: &Ran, name: &str) -> Value {
    ran.elements().iter().map(|element| element["values"][name].clone()).collect()
}

#[test]
fn a_schedule_that_is_read_back_unchanged_changes_nothing() {
    let folder = folder();
    for (model, families) in [("house.ifc", "door.family window.family panel.family"), ("doors.ifc", "panel.family")] {
        let job = format!("configure {model} --json --dry-run --family {families}");
        let without = folder.run(&job);
        for (schedule, columns) in [
            ("s.xlsx", format!("--family {families}")),
            ("s.csv", format!("--family {families}")),
            ("sizes.csv", String::new()),
        ] {
            assert_eq!(folder.run(&format!("elements {model} --force -o {schedule} {columns}")).status, 0);
            assert_eq!(folder.run(&format!("{job} --requirements {schedule}")).json(), without.json(), "{schedule}");
        }
    }
}

#[test]
fn the_schedules_of_real_buildings_change_nothing() {
    let (Some(models), folder) = (corpus("ifc"), Folder::new()) else { return };
    folder.write("panel.family", PANEL.replace("IfcDoor", "IfcDoor, IfcWindow"));
    for model in std::fs::read_dir(models).unwrap().map(|entry| entry.unwrap().path()) {
        let run =
            |arguments: &str| finish(folder.command(arguments).arg("--family=panel.family").arg("--json").arg(&model));
        let without = run("configure --dry-run");
        for schedule in ["s.xlsx", "s.csv"].into_iter().filter(|_| without.status != 2) {
            assert_eq!(run(&format!("elements --force -o {schedule}")).status, 0);
            assert!(
                run(&format!("configure --dry-run --requirements {schedule}")).out == without.out,
                "{}",
                model.display()
            );
        }
    }
}

#[test]
fn a_written_schedule_has_the_model_and_no_formula() {
    let folder = folder();
    for name in ["s.csv", "s.xlsx"] {
        folder.run(&format!("elements doors.ifc --family panel.family -o {name}"));
        let rows = Grid::read(&folder.read(name), name, &|_| false).unwrap().remove(0).rows;
        assert_eq!(
            rows[0].cells.join(","),
            "GlobalId,Tag,Name,Storey,Class,Instance,width [mm],height [mm],fire,sound [dB],smoke,Panel.name,Notes"
        );
        assert_eq!(rows[1].cells[1..7], ["007", "=1+1;@x", "", "IfcDoor", "#1", "1000"]);
    }
    assert!(String::from_utf8(folder.read("s.csv")).unwrap().contains(",'=1+1;'@x,"));
    let before = folder.contents();
    for output in ["leaves.csv", "s.pdf", "missing/s.csv"] {
        assert_eq!(folder.run(&format!("elements house.ifc --family door.family --force -o {output}")).status, 2);
    }
    folder.run("elements doors.ifc --family panel.family -o s.xlsx");
    assert!(folder.contents() == before);
}

#[test]
fn a_filled_schedule_is_replaced_only_by_force() {
    let (folder, job) = (folder(), "elements doors.ifc -o s.csv");
    assert_eq!([folder.run(job).status, folder.run(job).status], [0, 0]);
    let blank = folder.read("s.csv");
    folder.edit("s.csv", "1000", "900");
    let (filled, refused) = (folder.read("s.csv"), folder.run(job));
    assert!(refused.status == 2 && refused.err.contains("--force") && folder.read("s.csv") == filled);
    assert!(folder.run(&format!("{job} --force")).status == 0 && folder.read("s.csv") == blank);
}

#[test]
fn headings_may_stand_in_several_rows() {
    let plain = with("tag,width,height,fire,smoke\nD2,900,2000,EI30,yes");
    for headings in [
        "tag,Opening,,fire,smoke\n,width,height,,",
        "tag,Opening,,fire,smoke\n,width,height",
        "tag,Opening,height,fire,smoke\n,width,,,",
        "tag,Opening,,fire,smoke\n,width,Overall,,\n,,height,,",
        "tag,width,fire\n007,1000,\ntag,Opening,,Safety,\n,width,height,fire,smoke",
    ] {
        let ran = with(format!("{headings}\nD2,900,2000,EI30,yes"));
        assert_eq!(ran.elements()[1]["values"], plain.elements()[1]["values"], "{headings}");
    }
}

#[test]
fn a_schedule_is_read_however_it_was_saved() {
    let clean = "tag,width,fire,sound,smoke\n007,900,EI30,32,yes\nD2,1250,EI60,,no\n";
    let forms: [Vec<u8>; 6] = [
        "Door schedule;;\r\n\r\nDoor no.;WIDTH (M);Fire Rating;Rw;SmokeStop\r\n7;0,9;ei 30;≥ 32 dB;X\r\n;;\r\nd2;1,25;EI60;-;\r\nTotal;2,15".into(),
        "Mark\tWidth in mm\tfire\tAcousticRating\tSmoke (Y/N)\n007\t90 cm\t30\tRw 32\tY\nD2\t1 250\t>EI30\t\tN".into(),
        "tag,width,fire,sound,smoke\n007,0.9,>= EI30,>31,1\nfire,tag,width\nEI60,D2,1250..1300 mm".into(),
        "Tag,Size,Ratings\n,width,fire,sound,smoke\n007,900,EI30 or EI60,min. 32,true\nD2,1250,EI60".into(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [&clean.as_bytes()[..clean.find("EI60").unwrap()], b"\xCE\xE3\xED\xE5\xF1\xF2\xEE\xE9\xEA\xE0\xFF"].concat(),
    ];
    for form in forms.into_iter().chain([clean.into()]) {
        let ran = with(&form);
        let values: Vec<_> = ["width", "fire", "sound", "smoke"].iter().map(|name| column(&ran, name)).collect();
        let expected = json!([
            [900, 1250, 1000, 1123],
            ["EI30", "EI60", "none", "none"],
            [32, 0, 0, 0],
            [true, false, false, false]
        ]);
        assert_eq!(
            (json!(values), &ran.json()["notes"][1]),
            (expected, &Value::Null),
            "{}",
            String::from_utf8_lossy(&form)
        );
    }
}

#[test]
fn a_workbook_may_have_several_sheets_and_merged_cells() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().set_name("Cover").unwrap().write(0, 0, "Project").unwrap();
    let sheet = book.add_worksheet().set_name("Doors").unwrap();
    sheet.write_row(2, 1, ["Tag", "fire", "width"]).unwrap().write_column(3, 1, ["007", "D2", "D3"]).unwrap();
    sheet.merge_range(3, 2, 4, 2, "EI30", &Default::default()).unwrap().write(4, 3, 1.125).unwrap();
    sheet.write_formula(5, 3, rust_xlsxwriter::Formula::new("1/0").set_result("#DIV/0!")).unwrap();
    let ran = with(book.save_to_buffer().unwrap());
    assert_eq!(
        (column(&ran, "fire"), column(&ran, "width")),
        (json!(["EI30", "EI30", null, null]), json!([1000, 1125, null, null]))
    );
    assert_eq!(ran.elements()[1]["origins"]["fire"], "s.csv Doors!C5");
    assert!(
        ran.err.contains("sheet \"Cover\" is not used") && ran.out.contains("Doors!D6 is \\\"#DIV/0!"),
        "{}",
        ran.out
    );
}

#[test]
fn a_shared_name_holds_for_each_element_that_has_no_row_of_its_own() {
    let ran = with("Tag,Name,fire,Colour\n,Office,EI30,red\nD2,Office,EI60\nD9,Office,EI60\n,Cellar,EI60");
    assert_eq!(column(&ran, "fire"), json!(["none", "EI60", "EI30", "EI30"]));
    for note in
        ["\"Office\" (B2) is shared by 3 elements", "not used: \"Colour\" (D1)", "fit: \"D9\" (A4), \"Cellar\" (B5)"]
    {
        assert!(ran.err.contains(note), "{}", ran.err);
    }
}

#[test]
fn a_doubtful_cell_is_named() {
    for (schedule, status, message) in [
        ("tag;sound\nD2;1,200", 2, "cell B2 under \"sound\": in \"1,200\" the mark"),
        ("name,fire\nOffice,EI30\nOffice,EI60", 2, "fire = EI30 (s.csv B2) contradicts fire = EI60 (s.csv B3)"),
        ("p,q\n1,2", 2, "no row of headings"),
        ("tag,fire\nD2,EI35", 1, "s.csv B2 is \\\"EI35"),
        ("tag,sound\nD2,<= 30", 1, "`sound` is a lower limit"),
        ("tag,width [mm]\nD2,0.9", 1, "if you mean 0.9 m, write that"),
        ("tag,width\nD2,0.9", 0, "s.csv B2 has no unit and was read as 0.9 m"),
    ] {
        let ran = with(schedule);
        assert!(
            ran.status == status && (ran.out.clone() + &ran.err).contains(message),
            "{schedule}: {}{}",
            ran.out,
            ran.err
        );
    }
}
