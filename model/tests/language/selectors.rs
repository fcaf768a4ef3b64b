use mortise_model::{Datum, Family, Number, Quantity, Selector, Source, Unit};

fn selector(text: &str) -> Selector {
    Selector::parse(text, "--select").unwrap_or_else(|faults| panic!("{faults}"))
}

fn stated(source: &Source) -> Vec<Datum> {
    let number = |text, unit| {
        Datum::Number(Quantity::new(Number::parse(text).expect("a number"), Unit::parse(unit).expect("a unit")))
    };
    match source.to_string().as_str() {
        "space.name" => vec![Datum::text("Treppenhaus Süd"), Datum::text("Hall")],
        "space.area" => vec![number("8", "m2"), number("20.5", "m2")],
        "element.width" => vec![number("899.999", "mm")],
        "element.id" => vec![Datum::text("2O2Fr$t4X7Zf8NOew3FLOH")],
        "element.tag" => vec![Datum::text("101")],
        "host.Common.IsExternal" => vec![Datum::Bool(false)],
        "My set.Rw" => vec![Datum::text("32 dB")],
        _ => Vec::new(),
    }
}

#[test]
fn selectors_mean_what_they_say_and_print_as_they_read() {
    let holding = r#"IfcDoor; not IfcWindow; IfcWindow and IfcWall or IfcDoor; not (IfcDoor and IfcWall); "My set".Rw
        space.name == "*HAUS SÜ*"; space.name = hall; space.name != "*stair*"; space.name in { "a\"b", "t*s*d" }
        space.area > 20 m2; space.area < 9; element.width == 0.9 m; element.width >= 900 mm; element.tag == 101
        element.width in { 600..900 mm }; element.width not in { >= 1 m }; "My set".Rw >= 32 dB; storey.name != "x"
        host.Common.IsExternal == false; host.Common.IsExternal == no; element.id == "2O2Fr$t4X7Zf8NOew3FLOH""#;
    let failing = r#"IfcWindow and (IfcWall or IfcDoor); not IfcDoor and IfcDoor; space.name != hall; space.name == hal
        space.name == "hal*ll"; space.area > 20.5 m2; space.area > 1 m; element.width < 900 mm; storey.name == "*"
        host.Common.IsExternal; "host".name; element.id == "2O2Fr$t4X7Zf8NOew3FLOh"; not not space.name in { }"#;
    for (texts, expected) in [(holding, true), (failing, false)] {
        for text in texts.split([';', '\n']) {
            assert_eq!(selector(text).holds(&|class| class == "IfcDoor", &stated), expected, "{text}");
            assert_eq!(selector(&selector(text).to_string()), selector(text), "{text}");
        }
    }
}

#[test]
fn a_faulty_selector_names_the_cause() {
    let deep = "(".repeat(10_000);
    for (text, cause) in [
        ("", "the text ends here"),
        ("door", "a class or a source"),
        ("space.nme == a", "`name`"),
        ("host.area > 1", "it has name, class, thickness"),
        ("wall.Set.Property", "not something around an element"),
        ("space.name == *stair*", "put text in quotes"),
        ("space.name < b", "expected a number"),
        ("IfcDoor IfcWall", "`and`, `or` or the end"),
        (&deep, "levels deep"),
    ] {
        let faults = Selector::parse(text, "--select").unwrap_err().to_string();
        assert!(faults.contains(cause) && faults.contains("--select"), "{faults}");
    }
}

#[test]
fn a_family_inserts_once() {
    let line = "inserts IfcSpaceHeater into space.area > 2 under IfcWindow, IfcPlate\n";
    let insertion = crate::family(line).inserts.clone().unwrap();
    assert_eq!((insertion.into, insertion.under.join(" ")), (selector("space.area > 2"), "IfcWindow IfcPlate".into()));
    let faults = Family::parse(&format!("family F {{ {line}{line} }}"), "f.family").unwrap_err();
    assert!(faults.to_string().contains("only one `inserts`"));
}
