//! Catalogues in the built-in formats.

use std::io::Read;

use serde_json::Value;

use crate::back_ends::Bench;

fn filled() -> Bench {
    let bench = Bench::sqlite();
    bench.json(&bench.orders("a", [1200, 900, 1200]));
    bench
}

#[test]
fn each_format_gives_the_same_bytes_again_and_lists_them() {
    let bench = filled();
    for (format, count) in [("csv", 3), ("xlsx", 1), ("json", 1), ("ap214", 2), ("ap214 --option files=one", 1)] {
        let [first, second] = ["one", "two"].map(|folder| {
            bench.json(&format!("export --to {format} -o {folder}"));
            serde_json::from_str::<Value>(&bench.text(&format!("{folder}/manifest.json"))).unwrap()
        });
        assert_eq!((&first, first["files"].as_array().unwrap().len()), (&second, count), "{format}");
        for file in first["files"].as_array().unwrap() {
            let [one, two] =
                ["one", "two"].map(|it| bench.folder.read(&format!("{it}/{}", file["name"].as_str().unwrap())));
            assert!(one == two && file["sha256"] == format!("{:x}", <sha2::Sha256 as sha2::Digest>::digest(&one)));
        }
    }
}

#[test]
fn lists_follow_the_layout_and_the_mapping() {
    let bench = filled();
    bench.folder.write(
        "map.csv",
        "column;heading;unit\n*;-;\nlevel;Stufe;\nname;Text;\nquantity;Menge;\nwidth;Breite;m\nunit;ME;ST\n",
    );
    bench.json("export --to csv -o out --option layout=levels --option mapping=map.csv");
    let wide = "0,'=Garden gate,1,ST\n1,L2,1,ST\n2,C5,1,ST\n1,Hinge,3,ST\n";
    let bom = bench.text("out/bom.csv");
    assert!(bom.starts_with("Stufe,Text,Menge,ME\n") && bom.contains(wide), "{bom}");
    let parts = bench.text("out/parts.csv");
    assert!(parts.contains("'=Garden gate,1.2\n") && parts.contains("'@Light leaf,"), "{parts}");
    bench.folder.write("map.csv", "column,unit\nwidth,kg\n");
    let ran = bench.run("export --to csv -o out --option mapping=map.csv");
    assert!(ran.status == 2 && ran.err.contains("map.csv:2"), "{}", ran.err);
    assert_eq!(bench.text("out/parts.csv"), parts);
}

#[test]
fn json_counts_what_is_ordered_and_a_workbook_has_no_formula() {
    let bench = filled();
    bench.json("export --to json -o out");
    let catalogue: Value = serde_json::from_str(&bench.text("out/catalogue.json")).unwrap();
    let wide = catalogue["products"].as_array().unwrap().iter().find(|it| it["article"] == "G-L2").unwrap();
    let lines = catalogue["lines"].as_array().unwrap().iter().filter(|line| line["parent"] == wide["part"]);
    assert_eq!(lines.map(|line| line["quantity"].clone()).collect::<Vec<_>>(), [1, 3]);
    assert_eq!([&catalogue["version"], &wide["ordered"]], [1, 4]);
    bench.json("export --to xlsx -o out");
    let (mut book, mut xml) =
        (zip::ZipArchive::new(std::io::Cursor::new(bench.folder.read("out/catalogue.xlsx"))).unwrap(), String::new());
    for name in ["xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"] {
        book.by_name(name).unwrap().read_to_string(&mut xml).unwrap();
    }
    assert!(xml.contains(">=Garden gate<") && !xml.contains("<f>"));
}

#[test]
fn a_folder_with_other_files_is_kept_and_articles_stay_inside() {
    let bench = Bench::sqlite();
    bench.folder.edit("gate.family", "G-{leaf}", "../../{leaf}");
    bench.json(&bench.orders("a", [900]));
    let files = bench.json("export --to ap214 -o out")["files"].clone();
    let name = files[0].as_str().unwrap();
    assert!(!name.contains('/') && bench.folder.run(&format!("validate out/{name}")).status == 0);
    bench.folder.write("out/mine.txt", "mine");
    let ran = bench.run("export --to csv -o out");
    assert!(ran.status == 2 && ran.err.contains("mine.txt") && bench.text("out/mine.txt") == "mine", "{}", ran.err);
}
