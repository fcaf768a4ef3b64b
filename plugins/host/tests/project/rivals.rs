//! What is asked through one family's names binds its rivals.

use mortise_configurator::Budget;
use mortise_host::{Inputs, Issue};

use crate::support::{article, decide, family, house_text, inputs, model, named, one_door, open, written};

pub(crate) const ENGLISH: &str = r#"family English { fits IfcDoor
  requirement fire : ordered { none, EI30, EI60 } from Pset_DoorCommon.FireRating default none
  requirement smoke : bool from Pset_DoorCommon.SmokeStop default false
  requirement closing : bool from Pset_DoorCommon.SelfClosing default false
  attribute lock : one of { latch, panic } default latch
  let price = 300 EUR
  minimize price
  article "E-{fire}{if smoke then '-S' else ''}{if closing then '-C' else ''}-{lock}"
  provides Pset_DoorCommon.FireRating = fire when fire != none }"#;
const GERMAN: &str = r#"family German { fits IfcDoor
  requirement brand : ordered { ohne, T30, T90 } from Pset_DoorCommon.FireRating default ohne
  let price = 200 EUR
  minimize price
  article "G-{brand}" }"#;
const FIXED: &str = r#"family Fixed { fits IfcDoor
  attribute core : one of { light, dense } default light
  let price = 150 EUR
  minimize price
  article "F-{core}"
  provides Pset_DoorCommon.FireRating = "T30" when core == dense }"#;
const CHEAP: &str = "family Cheap { fits IfcDoor\n let price = 99 EUR\n minimize price\n article \"C\" }";

fn product(inputs: Inputs) -> String {
    article(&open(inputs), "D0").to_owned()
}

#[test]
fn every_source_binds_every_rival() {
    let all = [ENGLISH, GERMAN, FIXED, CHEAP];
    for (rating, expected) in [("none", "C"), ("EI30", "F-dense"), ("EI60", "G-T90"), ("EI120", "unmet")] {
        assert_eq!(product(one_door(&[("FireRating", rating)], &all, &[])), expected, "the model: {rating}");
        for name in ["fire", "brand", "Pset_DoorCommon.FireRating"] {
            let list = format!("requirements {{ list A for IfcDoor {{ {name} >= {rating} }} }}");
            assert_eq!(product(one_door(&[], &all, &[("a.requirements", &list)])), expected, "{list}");
            let schedule = format!("Name,{name}\nD0,{rating}\n");
            assert_eq!(product(one_door(&[], &all, &[("a.csv", &schedule)])), expected, "{schedule}");
            let mut set = one_door(&[], &all, &[]);
            set.options.settings = vec![(name.into(), rating.into())];
            assert_eq!(product(set), expected, "the setting {name} = {rating}");
            let mut project = open(one_door(&[], &all, &[]));
            decide(&mut project, "D0", &[(name, rating)]);
            assert_eq!(article(&project, "D0"), expected, "the decision {name} = {rating}");
        }
    }
}

#[test]
fn a_setting_for_one_family_binds_rivals_only_in_a_performance() {
    for (name, value, expected) in [("English.lock", "panic", "C"), ("English.fire", "EI30", "E-EI30-latch")] {
        let mut inputs = one_door(&[], &[ENGLISH, CHEAP], &[]);
        inputs.options.settings = vec![(name.into(), value.into())];
        assert_eq!(product(inputs), expected);
    }
}

#[test]
fn a_rating_that_no_family_reads_is_an_issue_unless_it_asks_nothing() {
    for (rating, issues) in [("EI60", 1), ("Klasse B", 1), ("NR", 0), ("Undefined", 0)] {
        let project = open(one_door(&[("FireRating", rating)], &[CHEAP], &[]));
        assert_eq!((article(&project, "D0"), named(&project, "D0").issues.len()), ("C", issues), "{rating}");
    }
}

#[test]
fn another_manufacturer_lowers_no_rating_in_silence() {
    let schedule = [("a.csv", "Name,fire\nD0,EI60\n")];
    let mut again = one_door(&[], &[CHEAP], &[]);
    again.model = model(written(&open(one_door(&[], &[ENGLISH], &schedule))));
    let mut project = open(again.clone());
    assert!(matches!(named(&project, "D0").issues[..], [Issue::Lowered { to: None, .. }]));
    again.families = vec![family(&ENGLISH.replace("English", "Twin").replace("default none", "default EI60"))];
    project.update(again, &Budget::unlimited()).unwrap();
    assert_eq!(named(&project, "D0").issues, []);
}

#[test]
fn a_binding_list_gives_way_to_nothing_and_still_overrules_the_model() {
    let list = "requirements { binding list A { fire >= EI60 }\n list B extends A for IfcDoor { fire >= EI30 } }";
    let list = ("a.requirements", list);
    assert_eq!(product(one_door(&[("FireRating", "EI30")], &[ENGLISH], &[list])), "E-EI60-latch");
    assert_eq!(product(one_door(&[], &[ENGLISH], &[list, ("a.csv", "Name,fire\nD0,EI30\n")])), "unmet");
    let mut project = open(one_door(&[], &[ENGLISH, CHEAP], &[list]));
    decide(&mut project, "D0", &[("fire", "none")]);
    assert_eq!(article(&project, "D0"), "unmet");
    assert!(named(&project, "D0").reasons.concat().contains("binding list"));
}

#[test]
fn a_double_door_stays_one_unless_that_is_overruled() {
    let source = r#"family F { fits IfcDoor
      attribute leaves : one of { 1, 2 } default 1
      attribute left : bool
      article "L{leaves}"
      provides type.OperationType = if leaves == 2 then "DOUBLE_DOOR_SINGLE_SWING"
        else if left then "SINGLE_SWING_LEFT" else "SINGLE_SWING_RIGHT" }"#;
    assert!(house_text().contains("DOUBLE_DOOR_SINGLE_SWING"));
    let mut project = open(inputs(&[source], &[]));
    assert_eq!([article(&project, "Entrance"), article(&project, "Studio door")], ["L2", "L1"]);
    decide(&mut project, "Entrance", &[("leaves", "1")]);
    assert_eq!((article(&project, "Entrance"), named(&project, "Entrance").overruled.len()), ("L1", 1));
}

#[test]
fn a_product_that_states_less_than_was_asked_has_an_issue() {
    let project = open(one_door(&[("FireRating", "EI60")], &[&ENGLISH.replace("= fire when", "= \"EI30\" when")], &[]));
    assert!(matches!(named(&project, "D0").issues[..], [Issue::Lowered { to: Some(_), .. }]));
}

#[test]
fn a_rating_outside_its_standard_place_is_an_issue() {
    let project = open(one_door(&[("Fire Rating", "60 min")], &[ENGLISH], &[]));
    assert!(matches!(named(&project, "D0").issues[..], [Issue::Unverified { .. }]));
}

#[test]
fn neither_a_limit_nor_an_exclusion_admits_a_shorter_time() {
    let mixed =
        GERMAN.replace("T30, T90", "E30, E60, EI30").replace("= 200 EUR", "= if brand == E60 then 250 EUR else 1 EUR");
    for (line, expected) in [("brand >= E60", "G-E60"), ("fire not in { none, EI30 }", "E-EI60-latch")] {
        let list = format!("requirements {{ list A for IfcDoor {{ {line} }} }}");
        assert_eq!(product(one_door(&[], &[ENGLISH, &mixed], &[("a.requirements", &list)])), expected);
    }
}

#[test]
fn a_binding_list_for_nothing_is_refused() {
    let list = ("a.requirements", "requirements { binding list A { fire >= EI60 } }");
    let refusal = mortise_host::Project::new(one_door(&[], &[ENGLISH], &[list]), &Budget::unlimited()).unwrap_err();
    assert!(refusal.to_string().contains("applies to nothing"), "{refusal}");
}

#[test]
fn any_performance_outside_its_standard_place_is_an_issue_unless_the_product_meets_it() {
    for stray in [("Smoke Control", "yes"), ("Sound Rating", "37 dB"), ("Security Rating", "RC2")] {
        let project = open(one_door(&[stray], &[ENGLISH], &[]));
        assert!(matches!(named(&project, "D0").issues[..], [Issue::Unverified { .. }]), "{stray:?}");
    }
    for (asked, issues) in [("EI30", 1), ("EI60", 0)] {
        let project = open(one_door(&[("Fire Rating", "60 min"), ("FireRating", asked)], &[ENGLISH], &[]));
        assert_eq!(named(&project, "D0").issues.len(), issues, "{asked}");
    }
}

#[test]
fn an_inherited_limit_stays_beside_one_on_the_other_side() {
    for (line, expected) in
        [("fire <= EI60", "E-EI60-latch"), ("fire != EI30", "E-EI60-latch"), ("fire >= none", "E-none-latch")]
    {
        let list = format!("requirements {{ list A {{ fire >= EI60 }}\n list B extends A for IfcDoor {{ {line} }} }}");
        assert_eq!(product(one_door(&[], &[ENGLISH], &[("a.requirements", &list)])), expected, "{line}");
    }
}

#[test]
fn an_inherited_suffix_outlasts_its_rating() {
    let list = "requirements { list A { fire = FD30S }\n list B extends A for IfcDoor { fire = EI60 } }";
    assert_eq!(product(one_door(&[], &[ENGLISH], &[("a.requirements", list)])), "E-EI60-S-latch");
}

#[test]
fn a_list_that_picks_nothing_is_an_issue() {
    let list = r#"requirements { list A for IfcDoor and element.name == "D9" { fire >= EI60 } }"#;
    let project = open(one_door(&[], &[ENGLISH], &[("a.requirements", list)]));
    assert!(matches!(project.issues(), [Issue::IdleList { .. }]));
}

#[test]
fn a_door_is_not_spared_a_rating_that_only_the_windows_know() {
    let window = ENGLISH.replace("IfcDoor", "IfcWindow").replace("Pset_Door", "Pset_Window");
    let mut inputs = one_door(&[], &[CHEAP, &window], &[]);
    inputs.options.settings = vec![("fire".into(), "EI30".into())];
    assert_eq!(product(inputs), "unmet");
}
