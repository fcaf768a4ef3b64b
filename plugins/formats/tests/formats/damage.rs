//! Damaged and foreign files get a diagnostic with a line.

use crate::samples::{cabinet, import, publish};

/// The message, and the line that it points at.
fn refusal(file: &str) -> (String, String) {
    let fault = import(file).unwrap_err()[0].clone();
    assert_eq!(fault.file(), Some("file.stp"));
    (fault.message().into(), file.lines().nth(fault.line().unwrap() - 1).unwrap().into())
}

fn with(records: &str) -> String {
    publish(&cabinet()).replace("DATA;\n", &format!("DATA;\n{records}"))
}

/// The cabinet with one more objective, whose formula is #9000.
fn with_formula(records: &str) -> String {
    let file = with(&format!("#8000=OBJECTIVE('added',.MINIMIZE.,#9000);\n{records}"));
    let objective = file.lines().find(|line| line.contains("=OBJECTIVE('price'")).unwrap().split('=').next().unwrap();
    file.replace(&format!("({objective})"), &format!("({objective},#8000)"))
}

/// Each of `length` instances from #9000 uses the next one `times` times.
fn chain(length: usize, times: usize) -> String {
    let link = |id| {
        format!("#{id}=OPERATOR_APPLICATION(.ADD_OPERATOR.,({}));\n", vec![format!("#{}", id + 1); times].join(","))
    };
    (9000..9000 + length).map(link).chain([format!("#{}=NUMERICAL_VALUE($,$,'1');\n", 9000 + length)]).collect()
}

#[test]
fn edits_are_refused_on_their_line() {
    let file = publish(&cabinet());
    for (right, wrong, cause) in [
        ("FORMAT_VERSION(1);", "FORMAT_VERSION(3);#9000=NOVELTY();", "format version 3"),
        ("OFFER(#2,", "OFFER(#7777,", "refers to #7777, which is not in the file"),
        ("UNIT('kg')", "UNIT('stone')", "no unit"),
        ("UNIT('kg')", "UNIT(12)", "must be text"),
        ("UNIT('kg')", "UNIT('kg',$)", "has 2 attributes"),
        ("UNIT('kg')", "UNITY('kg')", "no Mortise file can hold"),
        ("'14.5'", "'14,5'", "must be a decimal"),
        ("'400','1200','1'", "'400','1200','7'", "miss 1200"),
        (".MINIMIZE.", ".LEAST.", "must be one of .MINIMIZE. .MAXIMIZE."),
        ("'strip',$,$,(),.T.", "'strip',$,$,(),.F.", "this instance includes others"),
        ("REQUIREMENT('dimmed'", "REQUIREMENT('lit',", "expected"),
        ("'Oak',181", "'Oak',256", "from 0 to 255"),
    ] {
        assert!(file.contains(right), "{right}");
        let (message, line) = refusal(&file.replace(right, wrong));
        assert!(message.contains(cause) && line.contains(wrong), "{wrong}: {message} in {line}");
    }
}

#[test]
fn a_missing_association_is_noticed() {
    let file = publish(&cabinet());
    for (entity, cause) in [
        ("=REQUIREMENT_ASSOCIATION(", "depends on `lit`"),
        ("=REQUIREMENT_LIST_REPRESENTATION(", "lacks the requirement `width`"),
        ("=ITEM_PROPERTY_ASSOCIATION(", "instance `thin` has no value"),
        ("=FAMILY_OFFER(", "lacks its FAMILY_OFFER"),
    ] {
        let (message, _) = refusal(&file.replace(file.lines().find(|line| line.contains(entity)).unwrap(), ""));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn nothing_is_passed_over() {
    let unlisted = with("#9000=BOOLEAN_VALUE(.F.);\n#9001=CONDITION_RULE($,'new',$,.PRODUCT_RULE.,#9000);\n");
    assert_eq!(refusal(&unlisted).0, "the CONDITION_RULE #9001 is part of no family");
    assert_eq!(refusal(&with("#9000=UNIT('m');\n#9000=UNIT('mm');\n")).0, "#9000 is defined twice");
}

#[test]
fn expressions_may_be_shared_but_not_endless() {
    assert_eq!(import(with_formula(&chain(5, 2))).unwrap()[0].objectives.len(), 2);
    for (records, cause) in [
        (chain(2, 1).replace("(#9002)", "(#9000)"), "cannot contain itself"),
        (chain(20_000, 1), "nests more than 128 levels"),
        (chain(60, 2), "far larger than its file"),
        ("#9000=STRING_VALUE('text');\n".into(), "expected a number"),
        ("#9000=MEMBERSHIP_TEST(#1,(#9001));\n#9001=VALUE_ALTERNATIVES((#9001));\n".into(), "must be a property value"),
    ] {
        let (message, _) = refusal(&with_formula(&records));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn other_step_files_are_called_what_they_are() {
    let message =
        |schema| import(publish(&cabinet()).replace("'MORTISE'", schema)).unwrap_err()[0].message().to_owned();
    assert_eq!(message("'IFC4'"), "this is a building model in IFC4, not a family");
    assert!(message("'AUTOMOTIVE_DESIGN { 1 0 10303 214 }'").contains("in the schema AUTOMOTIVE_DESIGN, but"));
}

#[test]
fn random_damage_gives_a_family_or_a_fault_with_a_line() {
    let (file, mut rng) = (publish(&cabinet()), fastrand::Rng::with_seed(7));
    let (header, data) = file.split_at(file.find("#2=").unwrap());
    let pieces: Vec<&str> = data.split_inclusive([',', '(', ')', '\n']).collect();
    let mut refused = 0;
    for _ in 0..1500 {
        let (mut damaged, at) = (pieces.clone(), rng.usize(..pieces.len() - 2));
        // A piece with the same ending keeps the syntax, so the damage reaches the reader.
        let alike = pieces.iter().filter(|piece| piece.chars().last() == pieces[at].chars().last());
        damaged[at] = rng.choice(alike.collect::<Vec<_>>()).unwrap();
        if let Err(faults) = import(format!("{header}{}", damaged.concat())) {
            assert!(
                faults.iter().all(|fault| fault.line().is_some() || fault.message().contains("has no")),
                "{faults}"
            );
            refused += 1;
        }
    }
    assert!(refused > 500, "{refused}");
    assert!((0..file.len() - 2).step_by(97).all(|end| import(&file[..end]).is_err()));
}
