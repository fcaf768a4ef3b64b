//! The diagrams of the information model are drawn from the schema. `MORTISE_REDRAW=1` writes them anew.

use std::fmt::Write;

use mortise_model::{EXPRESS_SCHEMA, express_schema};

const HEADING: &str = "## Diagrams\n";
const LEGEND: &str = "A thick arrow leads to a supertype, a thin one along an attribute, which is dotted if it is optional. \
                      A rounded box is a select.";

fn diagram(section: &str) -> String {
    let (schema, mut lines) = (express_schema(), String::new());
    let is_here = |name: &str| [';', '\n', ' '].iter().any(|end| section.contains(&format!("\nENTITY {name}{end}")));
    for entity in schema.entities().filter(|entity| is_here(entity.name)) {
        let (name, before) = (entity.name, lines.len());
        entity.supertypes.iter().for_each(|supertype| writeln!(lines, "  {name} ==> {supertype}").unwrap());
        for attribute in entity.attributes.iter().filter(|attribute| attribute.owner == name) {
            let target = match attribute.named_type.map(|target| (target, schema.types().find(|it| it.name == target)))
            {
                Some((target, None)) => target.to_owned(),
                Some((target, Some(select))) if !select.members.is_empty() => format!("{target}([{target}])"),
                _ => continue,
            };
            let arrow = if attribute.is_optional { "-.->" } else { "-->" };
            writeln!(lines, "  {name} {arrow}|{}| {target}", attribute.name).unwrap();
        }
        if lines.len() == before {
            writeln!(lines, "  {name}").unwrap();
        }
    }
    lines
}

#[test]
fn the_documented_diagrams_show_the_schema() {
    let mut drawn = format!("{HEADING}\n{LEGEND}\n");
    for section in EXPRESS_SCHEMA.split("\n(* ").filter(|section| section.contains("\nENTITY ")) {
        let title = section.split(" *").next().unwrap().split_once(". ").unwrap().1;
        write!(drawn, "\n### {title}\n\n```mermaid\nflowchart LR\n{}```\n", diagram(section)).unwrap();
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/information-model.md");
    let page = std::fs::read_to_string(path).unwrap().replace('\r', "");
    let prose = page.split(HEADING).next().unwrap();
    if std::env::var_os("MORTISE_REDRAW").is_some() {
        return std::fs::write(path, format!("{prose}{drawn}")).unwrap();
    }
    assert!(page[prose.len()..] == drawn, "the diagrams are out of date: run this test with MORTISE_REDRAW=1");
}
