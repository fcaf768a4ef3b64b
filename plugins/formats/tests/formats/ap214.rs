//! Families published as AP214 product classes, and classes that others wrote.

use std::fmt::Write;
use std::path::Path;

use mortise_formats::ap214::Ap214;
use mortise_host::{Exporter, Importer};
use mortise_model::{Diagnostics, Family, ValueId};

fn import(text: &str) -> Result<Family, Diagnostics> {
    assert!(Ap214::default().recognises(Path::new("class.stp"), text.as_bytes()));
    Ap214::default().import(Path::new("class.stp"), text.as_bytes()).map(|mut families| families.remove(0))
}

fn publish(family: &Family) -> (String, Vec<String>) {
    let mut file = Vec::new();
    let losses = Ap214::default().publish(family, &mut file).unwrap();
    (String::from_utf8(file).unwrap(), losses)
}

/// Checks that each carried rule is broken by the same random assignments as before, and returns the lost rules.
fn lost_rules(family: &Family, samples: usize) -> Vec<String> {
    let (file, mut lost) = publish(family);
    lost.retain(|loss| loss.contains("looser"));
    assert_eq!(file.matches("'rule not carried'").count(), lost.len());
    let (read, mut rng) = (import(&file).unwrap(), fastrand::Rng::with_seed(1));
    let describe = |family: &Family| -> Vec<_> {
        let ends = |v: &mortise_model::Variable| [0, v.domain.size() - 1].map(|at| v.domain.value(ValueId(at)));
        family.variables.iter().map(|v| (v.name.clone(), v.optional, v.domain.size(), ends(v))).collect()
    };
    assert_eq!(describe(&read), describe(family));
    for _ in 0..samples {
        let mut pick = |size: u32, optional: bool| (!optional || rng.u8(..4) > 0).then(|| ValueId(rng.u32(..size)));
        let assignment: Vec<_> = family.variables.iter().map(|v| pick(v.domain.size(), v.optional)).collect();
        let broken = |family: &Family| -> Option<Vec<String>> {
            let texts = family.broken_rules(&assignment).ok()?.into_iter().map(|id| family.rule(id).text.clone());
            Some(texts.collect())
        };
        let Some(mut expected) = broken(family) else { continue };
        expected.retain(|text| !lost.iter().any(|loss| loss.starts_with(&format!("the rule \"{text}\","))));
        assert_eq!(broken(&read).unwrap(), expected, "{assignment:?}");
    }
    lost
}

#[test]
fn random_rules_mean_the_same_after_publishing() {
    for seed in 0..25 {
        let mut data = (*crate::random::family(seed)).clone();
        data.rules.iter_mut().zip(0..).for_each(|(rule, at)| rule.text = format!("{at} {}", rule.text));
        let family = Family::new(data).unwrap();
        assert!(lost_rules(&family, 100).len() < family.rules.len() / 2, "{seed}");
    }
}

#[test]
fn the_door_loses_only_the_rules_on_the_weight_of_its_leaf() {
    let door = Family::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/door/door.family")).unwrap();
    let lost = lost_rules(&door, 500);
    let texts: Vec<_> = lost.iter().map(|loss| loss.split('"').nth(1).unwrap()).collect();
    let weight = [
        "The frame must carry the leaf",
        "The closer must carry the leaf",
        "Heavy leaves hang on three hinges or more",
        "The gear must carry the leaf",
    ];
    assert_eq!(texts, weight);
}

#[test]
fn a_plan_symbol_and_ports_are_named_as_lost() {
    for (statement, loss) in
        [("line a from (0, 0) to (1 m, 0)", "the plan symbol"), ("port a at (0, 0, 0)", "the ports")]
    {
        let family = Family::parse(&format!("family F {{ shape {{ {statement} }} }}"), "f.family").unwrap();
        assert_eq!(publish(&family).1, [loss]);
    }
}

#[test]
fn large_domains_become_a_few_intervals() {
    let source = r#"family Beam {
        attribute long : bool
        attribute span : 0..5000000 mm
        attribute camber : 0..99.5 mm step 0.5 mm when long
        attribute a : 1..900
        attribute b : 1..900
        working module section { instance I { reach = 1000 m } instance H { reach = 3000 m } }
        rule "reach": span <= section.reach
        rule "camber": camber > 20.2 mm or span in { 5 mm, 10..2000000 mm }
        rule "order": a < b
    }"#;
    let family = Family::parse(source, "beam.family").unwrap();
    let lost = lost_rules(&family, 500);
    assert!(lost.len() == 1 && lost[0].contains("\"order\"") && lost[0].contains("500 intervals"), "{lost:?}");
    let (file, _) = publish(&family);
    assert_eq!(file.matches("FEATURE('span=").count(), 7);
    assert!(import(&file).unwrap().title.as_ref().unwrap().contains("looser"));
}

/// A class with one optional feature, #10, and a chain of conditions that ends in #1000 + 2 × `length`.
fn chain(length: usize, link: impl Fn(usize) -> (&'static str, usize, usize)) -> String {
    let mut data = "#1=PRODUCT_CLASS('C','',$,$,'',$);#2=PRODUCT_CONCEPT_FEATURE_CATEGORY('extras',$);\n\
        #10=PRODUCT_CONCEPT_FEATURE('f','',$);#11=APPLIED_GROUP_ASSIGNMENT(#2,(#10));\n\
        #12=OBJECT_ROLE('specification category member',$);#13=ROLE_ASSOCIATION(#12,#11);\n\
        #14=PRODUCT_CONCEPT_FEATURE_ASSOCIATION('option',$,#1,#10);\n"
        .to_owned();
    for id in (1..=length).map(|at| 1000 + 2 * at) {
        let ((operator, left, right), relation, own) =
            (link(if id == 1002 { 10 } else { id - 2 }), id + 1, id + 900_000);
        writeln!(data, "#{own}=CONCEPT_FEATURE_OPERATOR('{operator}',$);").unwrap();
        writeln!(data, "#{relation}=CONCEPT_FEATURE_RELATIONSHIP_WITH_CONDITION('',$,#{left},#{right},#{own});")
            .unwrap();
        writeln!(data, "#{id}=CONDITIONAL_CONCEPT_FEATURE('e','',$,#{relation});").unwrap();
    }
    writeln!(data, "#15=PRODUCT_CONCEPT_FEATURE_ASSOCIATION('validity',$,#1,#{});", 1000 + 2 * length).unwrap();
    format!("ISO-10303-21;HEADER;FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;DATA;\n{data}ENDSEC;END-ISO-10303-21;")
}

#[test]
fn long_chains_and_heavy_sharing_are_read() {
    for file in [chain(5000, |last| ("or", last, 10)), chain(60, |last| ("and", last, last))] {
        let family = import(&file).unwrap();
        assert_eq!([0, 1].map(|value| family.check(&[Some(ValueId(value))]).is_ok()), [false, true]);
        assert!(lost_rules(&family, 4).is_empty());
    }
}

#[test]
fn faulty_classes_are_refused_with_a_line() {
    let sound = chain(3, |last| ("or", last, 10));
    for (file, cause) in [
        (chain(3, |last| ("or", last, 1006)), "part of its own condition"),
        (chain(5000, |last| ("not", last, last)), "levels deep"),
        (chain(100, |last| ("and", last, last)), "levels deep"),
        (chain(2, |last| ("not", last, 10)), "the same feature twice"),
        (chain(1, |last| ("nand", last, 10)), "unknown operator `nand`"),
        (chain(1, |last| ("or", last, 77)), "needs a PRODUCT_CONCEPT_FEATURE"),
        (sound.replace("'validity'", "'maybe'"), "whether it must hold"),
        (sound.replace("category member", "member"), "exactly one category"),
        (sound.replace("$,#1,#10", "$,#77,#10"), "names no instance"),
    ] {
        let faults = import(&file).unwrap_err();
        assert!(faults[0].message().contains(cause) && faults[0].line().is_some(), "{cause}: {faults}");
    }
}
