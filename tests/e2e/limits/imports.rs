//! UVL, XCSP and IDS, and files that name other files.

use super::numbered;
use crate::support::Folder;

#[test]
fn uvl_that_is_cyclic_deep_or_repetitive() {
    let folder = Folder::new();
    folder.write("a.uvl", "imports\n\tb\nfeatures\n\tA\n\t\toptional\n\t\t\tb.B\n");
    folder.write("b.uvl", "imports\n\ta\nfeatures\n\tB\n\t\toptional\n\t\t\ta.A\n");
    folder.refuses("count a.uvl", "b.uvl", "cycle");
    folder.write("deep.uvl", format!("features\n\tA\nconstraints\n\t{}A\n", "!".repeat(100_000)));
    folder.refuses("count deep.uvl", "deep.uvl:4", "100 levels");
    let features = numbered(4000, |n| format!("\t\t\tF{n} {{p 1}}\n"));
    folder.write(
        "sums.uvl",
        format!("features\n\tA\n\t\toptional\n{features}constraints\n{}", "\tsum(p) > 1\n".repeat(4000)),
    );
    folder.refuses("count sums.uvl", "sums.uvl", "500000 addends");
}

#[test]
fn xcsp_domains_that_are_large_or_often_copied() {
    let folder = Folder::new();
    let network = |domain: &str, count| {
        let variables = numbered(count, |n| format!(r#"<variable name="v{n}" domain="D"/>"#));
        let domains = format!(r#"<domains><domain name="D">{domain}</domain></domains>"#);
        folder.write("n.xml", format!("<instance>{domains}<variables>{variables}</variables></instance>"));
    };
    network("0..99999999", 1);
    folder.refuses("count n.xml", "n.xml", "1 to 10000000");
    network(&numbered(8000, |n| format!("{} ", n * n)), 8000);
    folder.refuses("count n.xml", "n.xml", "2000000 ranges");
}

#[test]
fn xml_entities_and_nesting() {
    let folder = Folder::new();
    let laughs = numbered(12, |n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)));
    for (file, root, arguments) in [("x.xml", "instance", "count"), ("x.ids", "ids", "audit house.ifc --requirements")]
    {
        for (content, cause) in [
            (format!("<!DOCTYPE {root} [<!ENTITY e0 \"ha\">{laughs}]><{root}>&e12;</{root}>"), "entities"),
            (format!("<!DOCTYPE {root} [<!ENTITY e SYSTEM \"leaves.csv\">]><{root}>&e;</{root}>"), "entities"),
            (format!("<{root}>{}{}</{root}>", "<a>".repeat(500_000), "</a>".repeat(500_000)), "64 deep"),
        ] {
            folder.write(file, content);
            folder.refuses(&format!("{arguments} {file}"), file, cause);
        }
    }
}

#[test]
fn patterns_that_compile_to_too_much() {
    let folder = Folder::new();
    let patterns = numbered(200, |n| format!(r#"<xs:pattern value="\w{{1000}}{n}"/>"#));
    let entity = format!("<entity><name><xs:restriction>{patterns}</xs:restriction></name></entity>");
    let specification = format!("<specification name=\"s\"><applicability>{entity}</applicability></specification>");
    folder.write("x.ids", format!("<ids xmlns:xs=\"xs\"><specifications>{specification}</specifications></ids>"));
    folder.refuses("audit house.ifc --requirements x.ids", "x.ids", "patterns of one file");
    let alike = r#"<xs:pattern value="[\w ]{1,255}"/>"#.repeat(200);
    folder.edit("x.ids", &patterns, &alike);
    assert!(folder.capped("audit house.ifc --requirements x.ids").out.contains("passed: 1 of 1"));
}

#[test]
fn a_table_outside_the_folder_of_its_family() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("inner")).unwrap();
    std::os::unix::fs::symlink("../leaves.csv", folder.path("inner/link.csv")).unwrap();
    for table in ["../leaves.csv", r"..\\leaves.csv", "link.csv", &folder.path("leaves.csv").to_string_lossy()] {
        folder.write("inner/f.family", format!("family F {{ working module m {{ instances from \"{table}\" }} }}"));
        folder.refuses("count inner/f.family", "f.family:1", "in or below the folder");
    }
}
