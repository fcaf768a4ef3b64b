//! What is written reads back the same.

use std::path::Path;

use mortise_formats::importers;
use mortise_model::{Body, Expr, Family, FamilyData, MAX_DEPTH, Op, Rule, ValueId, VarId};

use crate::random;
use crate::samples::{CHOICE, cabinet, example, export, import, publish, pump, run};

#[test]
fn families_read_back_equal_and_publish_the_same_bytes() {
    let empty = Family::new(FamilyData::default()).unwrap();
    for family in (0..200).map(random::family).chain([
        example("door"),
        example("window"),
        example("stock-door"),
        example("pump"),
        example("building"),
        example("hydrotreater"),
        pump(),
        empty,
    ]) {
        let file = publish(&family);
        let read = import(&file).unwrap();
        assert_eq!(read, [family]);
        assert_eq!(publish(&read[0]), file);
    }
}

#[test]
fn processes_read_back_equal() {
    for (family, source) in (0..100).map(crate::random_process::random_process) {
        assert_eq!(import(publish(&family)).unwrap(), [family], "{source}");
    }
}

#[test]
fn a_run_gives_its_families_in_order() {
    assert_eq!(import(export(&run())).unwrap(), run().families);
    assert_eq!(export(&run()), export(&run()));
}

#[test]
fn the_first_format_version_stays_readable() {
    let family = import(include_str!("cabinet-version-1.stp")).unwrap().remove(0);
    let variant = family.check(&CHOICE.map(|value| Some(ValueId(value)))).unwrap();
    assert_eq!((variant.article(), variant.solids().len()), ("C-thick-600", 2));
    assert_eq!(variant.get("price").unwrap().to_string(), "91.5 EUR");
    let mut dimmed_but_unlit = variant.assignment().to_vec();
    dimmed_but_unlit.swap(3, 4);
    assert!(family.check(&dimmed_but_unlit).is_err());
}

#[test]
fn only_a_family_that_uses_something_new_gets_the_second_format_version() {
    let first = import(include_str!("cabinet-version-1.stp")).unwrap().remove(0);
    assert!(publish(&first).contains("FORMAT_VERSION(1)"));
    for (body, version) in [
        ("requirement width : 1..2 m from element.width", 1),
        ("requirement leaves : 1..2 from element.leaves", 2),
        ("requirement reach : 1..2 m from element.span * 2", 2),
        ("inserts IfcLamp into element.outline == round", 2),
        ("shape { port socket at (0, 0, 1 m) }", 2),
    ] {
        let family = Family::parse(&format!("family F {{\n{body}\n}}"), "f.family").unwrap();
        let file = publish(&family);
        assert!(file.contains(&format!("FORMAT_VERSION({version})")), "{body}");
        assert_eq!(import(file).unwrap(), [family]);
    }
}

#[test]
fn the_deepest_expression_reads_back() {
    let mut data = FamilyData::clone(&cabinet());
    let deep = (1..MAX_DEPTH).fold(Expr::Present(VarId(0)), |inner, _| Expr::apply(Op::Not, [inner]));
    data.rules.push(Rule::new("deep", Body::Condition(deep)));
    let family = Family::new(data).unwrap();
    assert_eq!(import(publish(&family)).unwrap(), [family]);
}

#[test]
fn files_as_editors_save_them_give_the_same_family_and_the_right_lines() {
    let file = publish(&cabinet());
    let (header, data) = file.split_once("DATA;\n").unwrap();
    let (records, end) = data.split_once("ENDSEC;").unwrap();
    let reversed: String = records.lines().rev().flat_map(|line| [line, "\n/* #1 */\n\n"]).collect();
    let texts =
        [file.replace('\n', "\r\n"), file.replace(",#", ",\n  #"), format!("{header}DATA;\n{reversed}ENDSEC;{end}")];
    for text in texts.into_iter().chain([format!("\u{feff}{file}")]) {
        let wide: Vec<u8> = "\u{feff}"
            .encode_utf16()
            .chain(text.trim_start_matches('\u{feff}').encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in [text.as_bytes(), &wide] {
            let path = Path::new("saved.txt");
            let importer = importers().into_iter().find(|importer| importer.recognises(path, bytes)).unwrap();
            let family = importer.import(path, bytes).unwrap().remove(0);
            assert_eq!(family, cabinet());
            let line = |number: usize| text.lines().nth(number - 1).unwrap();
            assert!(line(family.variables[1].place.line).contains("=REQUIREMENT('load'"));
            assert!(family.rules.iter().all(|rule| line(rule.place.line).contains(&rule.text)));
            assert_eq!(&*family.rules[0].place.file, "saved.txt");
        }
    }
}
