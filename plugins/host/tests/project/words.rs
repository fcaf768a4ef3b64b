//! The words that people use, in every source.

use mortise_configurator::Budget;
use mortise_host::Project;

use crate::rivals::ENGLISH;
use crate::support::{article, named, one_door, open};

const WORDS: (&str, &str) = (
    "words.requirements",
    r#"requirements {
      vocabulary fire { "Klasse B" { fire = EI60, smoke = true }, EI30 { closing = true } }
      vocabulary "Hardware set" { "HW 3" { lock = panic, closing = true } }
      vocabulary Pset_DoorCommon.Reference { "Exit" { lock = panic } }
    }"#,
);

/// The products for a rating in the model, a schedule, a list and a setting.
fn products(rating: &str, more: &[(&str, &str)]) -> [String; 4] {
    let schedule = format!("Name,fire\nD0,{rating}\n");
    let list = format!("requirements {{ list A for IfcDoor {{ fire = \"{rating}\" }} }}");
    let with = |file| one_door(&[], &[ENGLISH], &[&[file], more].concat());
    let mut set = one_door(&[], &[ENGLISH], more);
    set.options.settings = vec![("fire".into(), rating.into())];
    let stated = one_door(&[("FireRating", rating), ("SmokeStop", "no")], &[ENGLISH], more);
    [stated, with(("a.csv", &schedule)), with(("a.requirements", &list)), set]
        .map(|it| article(&open(it), "D0").to_owned())
}

#[test]
fn a_rating_and_its_suffixes_mean_the_same_everywhere() {
    for (rating, expected) in [
        ("1 HR", "E-EI60-latch"),
        ("45 min", "E-EI60-latch"),
        ("NFR", "E-none-latch"),
        ("FD30S", "E-EI30-S-latch"),
        ("T30-RS", "E-EI30-S-latch"),
        ("EI2 30-C5", "E-EI30-C-latch"),
        ("EI1 60", "unmet"),
        ("FD120S", "unmet"),
    ] {
        assert_eq!(products(rating, &[]), [expected; 4], "{rating}");
    }
}

#[test]
fn a_suffix_that_a_family_cannot_meet_is_not_dropped() {
    let without_smoke = ENGLISH.replace("smoke", "glazed").replace("from Pset_DoorCommon.SmokeStop", "");
    let project = open(one_door(&[("FireRating", "FD30S")], &[&without_smoke], &[]));
    assert!(named(&project, "D0").reasons.concat().contains("SmokeStop"));
}

#[test]
fn a_vocabulary_gives_a_word_several_values() {
    assert_eq!(products("klasse b", &[WORDS]), ["E-EI60-S-latch"; 4]);
    assert_eq!(products("EI30", &[WORDS]), ["E-EI30-C-latch"; 4]);
    for (word, expected) in [("HW-3", "E-none-C-panic"), ("HW-4", "unmet")] {
        let schedule = format!("Name,Hardware set\nD0,{word}\n");
        assert_eq!(article(&open(one_door(&[], &[ENGLISH], &[("a.csv", &schedule), WORDS])), "D0"), expected);
    }
    for (word, expected) in [("exit", "E-none-panic"), ("Exot", "unmet")] {
        assert_eq!(article(&open(one_door(&[("Reference", word)], &[ENGLISH], &[WORDS])), "D0"), expected);
    }
    let misspelt = WORDS.1.replace("smoke", "smokee");
    let refusal = Project::new(one_door(&[], &[ENGLISH], &[(WORDS.0, &misspelt)]), &Budget::unlimited()).unwrap_err();
    assert!(refusal.to_string().contains("words.requirements:2"), "{refusal}");
}

#[test]
fn bounds_noise_and_placeholders_are_read() {
    let source = "family F { fits IfcDoor
      requirement u : at most 0.8..2.0 W/m2K from Pset_DoorCommon.ThermalTransmittance default 2.0 W/m2K\n maximize u }";
    for (stated, expected) in [
        ("..1.3 W/m2K", Some("1.3 W/m2K")),
        ("0.9..1.3", Some("1.3 W/m2K")),
        ("<= 1.1", Some("1.1 W/m2K")),
        ("1.29999995", Some("1.3 W/m2K")),
        ("0.79999999999", Some("0.8 W/m2K")),
        ("<Undefined>", Some("2 W/m2K")),
        ("0.799", None),
        ("1.3..", None),
    ] {
        let project = open(one_door(&[("ThermalTransmittance", stated)], &[source], &[]));
        let value = named(&project, "D0").status.variant().and_then(|it| Some(it.get("u")?.to_string()));
        assert_eq!(value.as_deref(), expected, "{stated}");
    }
}

#[test]
fn a_cell_may_give_a_limit_or_a_choice_of_ratings_with_suffixes() {
    for cell in [">= FD30S", "FD30S or FD60S"] {
        let schedule = format!("Name,fire\nD0,{cell}\n");
        assert_eq!(
            article(&open(one_door(&[], &[ENGLISH], &[("a.csv", &schedule)])), "D0"),
            "E-EI30-S-latch",
            "{cell}"
        );
    }
}

#[test]
fn yes_and_no_ask_whether_a_module_is_there() {
    let source = r#"family F { fits IfcDoor
      attribute wanted : bool
      auxiliary module closer when wanted { instance C1
 instance C2 }
      article "F{closer}" }"#;
    for (cell, expected) in [("yes", "FC1"), ("no", "F")] {
        let schedule = format!("Name,Closer\nD0,{cell}\n");
        assert_eq!(article(&open(one_door(&[], &[source], &[("a.csv", &schedule)])), "D0"), expected);
    }
}
