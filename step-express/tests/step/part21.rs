//! Reading, editing and building Part 21 files.
#![cfg(test)]

use step_express::part21::{Builder, Editor, File, Header, Id, Record, Value};

fn wrap(data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('demo {{ 1 0 }}'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn read(data: &str) -> File {
    File::read(wrap(data).into_bytes(), "test.stp").unwrap()
}

fn written(editor: &Editor<'_>) -> Vec<u8> {
    let mut out = Vec::new();
    editor.write_to(&mut out).unwrap();
    out
}

#[test]
fn characters_beyond_the_basic_plane_are_written_with_eight_digits() {
    let text = "\u{20BB7}\u{1F6AA}田 ü\u{1F6AA}";
    let record = Record::new("A", [Value::from(text)]).to_string();
    assert_eq!(record, r"A('\X4\00020BB70001F6AA\X0\\X2\7530\X0\ \X2\00FC\X0\\X4\0001F6AA\X0\')");
    let file = read(&format!("#1={record};\n"));
    assert_eq!(file.of_type("A").next().unwrap().record().unwrap().get(0), &Value::from(text));
}

#[test]
fn every_kind_of_value_is_read_through_comments_and_line_breaks() {
    let file =
        read("/* #9=X(); */ #1 = thing ( $,*, -3 ,1.E-2,\n'a;#2''/*', /* ' */ .t., \"0F\", #7, (), M((1.,.5)));\n");
    let thing = file.of_type("Thing").next().unwrap();
    assert_eq!(thing.record().unwrap().to_string(), "THING($,*,-3,0.01,'a;#2''/*',.T.,\"0F\",#7,(),M((1.,0.5)))");
    assert_eq!(thing.references().collect::<Vec<_>>(), [Id(7)]);
    assert_eq!((file.instances().len(), file.schemas().unwrap()), (1, vec!["DEMO".to_owned()]));
}

#[test]
fn text_is_decoded_however_it_was_written() {
    let cases: [(&[u8], &str); 12] = [
        (br"T\X\FCr", "Tür"),
        (br"T\S\|r", "Tür"),
        (br"\S\' 5", "§ 5"),
        (br"\S\'' 5", "§ 5"),
        (br"\S\'", "§"),
        (br"\PE\\S\P", "а"),
        (b"\\X2\\30C9\r\n30A2\\X0\\!", "ドア!"),
        (br"\X2\D83DDEAA\X0\\X4\0001F6AA\X0\", "🚪🚪"),
        (b"T\xFCr", "Tür"),
        ("Tür".as_bytes(), "Tür"),
        (br"C:\temp\\X\X\zz", r"C:\temp\X\X\zz"),
        (b"it''s", "it's"),
    ];
    for (raw, expected) in cases {
        let whole = wrap("#1=A('@',2);\n");
        let (before, after) = whole.split_once('@').unwrap();
        let file = File::read([before.as_bytes(), raw, after.as_bytes()].concat(), "test.stp").unwrap();
        assert_eq!(file.get(Id(1)).unwrap().record().unwrap().values, [expected.into(), 2.into()]);
    }
}

#[test]
fn names_may_be_unsorted_huge_or_repeated_and_sections_several() {
    let file = read("#900000000000000000=A(1);#5=A(2);\nENDSEC;\nDATA('b',('DEMO'));\n#2=(B()C(#5));#5=a(3);\n");
    let numbers: Vec<_> = file.of_type("A").map(|a| a.record().unwrap().get(0).as_integer().unwrap()).collect();
    assert_eq!((numbers, file.duplicates().collect()), (vec![3, 1], vec![Id(5)]));
    assert_eq!(file.get(Id(2)).unwrap().records().unwrap()[1].name, "C");
    assert_eq!(file.get(Id(5)).unwrap().uses(), 1);
    assert!([3, 899_999_999_999_999_999, u64::MAX].iter().all(|id| file.get(Id(*id)).is_none()));
}

#[test]
fn a_lone_apostrophe_in_the_header_is_tolerated() {
    let text = wrap("#1=A('x');\n").replace("HEADER;\n", "HEADER;\nFILE_NAME('Bob's house');\n");
    let file = File::read(text.into_bytes(), "test.stp").unwrap();
    assert_eq!((file.instances().len(), file.schemas().unwrap().len()), (1, 1));
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let text = wrap("#1=A('x',/* c */(1.,#2));\n#2=(B()C());\n");
    for length in 12..text.len() - 2 {
        let fault = File::read(text[..length].into(), "cut.stp").unwrap_err();
        assert!(fault.message().contains("cut short") && fault.line().is_some(), "{length}: {fault}");
    }
}

#[test]
fn faults_name_their_line() {
    let fault = |data: &str| {
        let decoded = |file: File| file.instances().try_for_each(|instance| instance.records().map(drop));
        let fault = File::read(wrap(data).into_bytes(), "bad.stp").and_then(decoded).unwrap_err();
        (fault.line().unwrap(), fault.message().to_owned())
    };
    assert_eq!(fault("#1=A(1)\n#2=A(2);\n"), (6, "this record lacks its closing `;` or a quote".into()));
    assert_eq!(fault("#1=A(1);\n#2=A(1 2);\n"), (7, "expected `,` or `)`".into()));
    assert_eq!(fault(&format!("#1=A{};\n", "(".repeat(100_000))), (6, "values are nested more than 64 deep".into()));
    assert!(File::read(b"PK\x03\x04".into(), "a.zip").unwrap_err().message().ends_with("a ZIP archive"));
}

#[test]
fn edits_keep_all_other_bytes_in_any_encoding() {
    let before = wrap("#3 = A( 'ü' , 1.50 );\n  #1=B(#9);\n#2=C(); /* stays */\n#4=D();\n");
    let after = wrap("#3 = A( 'ü' , (#10) );\n /* stays */\n#4=E(.T.);\n#10=N('\\X2\\00E9\\X0\\');\n");
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let file = File::read(encode(&before), "test.stp").unwrap();
        let mut editor = file.edit();
        assert_eq!(written(&editor), encode(&before));
        let new = editor.add(&Record::new("n", ["é".into()]));
        editor.set(Id(3), 1, &Value::list([new])).unwrap();
        editor.replace(Id(4), &Record::new("e", [true.into()])).unwrap();
        [1, 2].into_iter().for_each(|id| editor.remove(file.get(Id(id)).unwrap()));
        assert!(editor.set(Id(3), 2, &Value::Unset).is_err());
        assert_eq!(written(&editor), encode(&after));
    }
}

#[test]
fn a_large_file_is_split_only_between_records() {
    let decoy = "\n#1=DECOY();".repeat(500_000);
    let plain: String = (3..300_000).map(|id| format!("#{id}=POINT((0.,0.,0.),#2);\n")).collect();
    let file = read(&format!("#2=A('{decoy}');\n{plain}"));
    assert_eq!((file.instances().len(), file.type_names().len()), (299_998, 2));
    assert_eq!(file.get(Id(2)).unwrap().uses(), 299_997);
}

fn random_value(random: &mut fastrand::Rng, depth: u8) -> Value<'static> {
    match random.u8(..if depth < 3 { 7 } else { 5 }) {
        0 => random.i64(..).into(),
        1 => Some(f64::from_bits(random.u64(..))).filter(|real| real.is_finite()).into(),
        2 => (f64::from(random.i32(..)) / 1000.0).into(),
        3 => Id(random.u64(1..99)).into(),
        4 => {
            (0..8).filter_map(|_| random.choice("'\\SX2,)\nä🚪".chars().collect::<Vec<_>>())).collect::<String>().into()
        }
        5 => Value::typed("T", random_value(random, depth + 1)),
        _ => Value::list((0..random.u8(..4)).map(|_| random_value(random, depth + 1))),
    }
}

#[test]
fn what_is_built_reads_back_and_damage_never_panics() {
    let mut random = fastrand::Rng::with_seed(21);
    for _ in 0..3000 {
        let record = Record::new("A", [random_value(&mut random, 0), random_value(&mut random, 0)]);
        let mut builder = Builder::new(&Header::new("DEMO"));
        let id = builder.add(&record);
        let mut bytes = builder.finish().into_bytes();
        assert_eq!(File::read(bytes.clone(), "new.stp").unwrap().get(id).unwrap().record().unwrap(), record);
        let at = random.usize(..bytes.len());
        bytes[at] = random.choice(*b"'();#=/*\\.\xFF").unwrap();
        if let Ok(file) = File::read(bytes.clone(), "damaged.stp") {
            file.instances().for_each(|instance| drop(instance.records()));
            assert_eq!(written(&file.edit()), bytes);
        }
    }
}

#[test]
fn real_files_decode_with_their_known_counts() {
    let Some(corpus) = std::env::var_os("MORTISE_CORPUS").map(std::path::PathBuf::from) else {
        return println!("skipped: MORTISE_CORPUS is not set");
    };
    for row in std::fs::read_to_string(corpus.join("SOURCES.tsv")).unwrap().lines() {
        let name = row.split('\t').next().unwrap();
        if name.starts_with("p21/") || name.starts_with("ifc/") && name.ends_with(".ifc") {
            let file = File::read(std::fs::read(corpus.join(name)).unwrap(), name).unwrap();
            file.instances().for_each(|instance| drop(instance.records().unwrap()));
            assert!(!row.contains("instances=") || row.contains(&format!("instances={};", file.instances().len())));
        }
    }
}

#[test]
fn numbers_of_every_length_read_as_the_standard_library_reads_them() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5_000 {
        let mut number: String = (0..random.usize(1..19)).map(|_| random.digit(10)).collect();
        if random.bool() {
            number.insert(random.usize(1..=number.len()), '.');
        }
        number.insert_str(0, if random.bool() { "-" } else { "" });
        let text = format!("ISO-10303-21;HEADER;ENDSEC;DATA;#1=/*(*/A({number});ENDSEC;END-ISO-10303-21;");
        let file = File::read(text.into(), "n.stp").unwrap();
        let expected = number.parse().map_or_else(|_| Value::Real(number.parse().unwrap()), Value::Integer);
        assert_eq!(file.instances().next().unwrap().record().unwrap().values, [expected], "{number}");
    }
}
