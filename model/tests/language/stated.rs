//! Stated values as requirements.

use mortise_model::{Datum, Number, Quantity, Unit};

use crate::family;

fn asked(name: &str, stated: Datum) -> String {
    let family = family(
        "requirement width : 600..2000 mm
        requirement fire : ordered { none, EI30 aka \"T30\" \"30\" }
        requirement sound aka \"Rw\" : at least 0..45 dB
        requirement smoke : bool",
    );
    match family.interpret(family.lookup(name).expect("a declared name"), &stated, "the model") {
        Ok(read) => {
            read.requirement.describe(&family) + &read.note.map(|note| format!(" ({note})")).unwrap_or_default()
        }
        Err(fault) => format!("refused: {}", fault.hint().unwrap_or_default()),
    }
}

fn quantity(number: &str, unit: &str) -> Datum {
    Datum::Number(Quantity::new(Number::parse(number).expect("a number"), Unit::parse(unit).expect("a unit")))
}

#[test]
fn aliases_case_and_units_are_resolved() {
    for stated in [Datum::text("ei 30"), Datum::text("T-30"), Datum::whole(30)] {
        assert_eq!(asked("fire", stated), "fire = EI30");
    }
    for stated in ["37", "37dB", "Rw = 37 dB", "37dB Rw"] {
        assert_eq!(asked("sound", Datum::text(stated)), "sound at least 37 dB");
    }
    assert_eq!(asked("smoke", Datum::text("Yes")), "smoke = true");
    assert_eq!(asked("width", Datum::text("0,9 m")), "width = 900 mm");
}

#[test]
fn only_lengths_within_half_a_millimetre_are_rounded() {
    assert_eq!(asked("width", quantity("3", "ft")), "width = 914 mm (width 914.4 mm was rounded to 914 mm)");
    assert_eq!(asked("width", quantity("0.90000001", "m")), "width = 900 mm");
    assert_eq!(asked("width", quantity("2000.6", "mm")), "width = 2000.6 mm");
}

#[test]
fn what_is_not_understood_is_refused_with_a_way_out() {
    assert_eq!(asked("fire", Datum::text("REI120")), "refused: it has none, EI30");
    assert!(asked("fire", Datum::text("Klasse B")).contains("vocabulary"));
    assert_eq!(asked("sound", Datum::text("Class 3")), "refused: write a number in dB");
    assert_eq!(asked("width", quantity("900", "kg")), "refused: write a number in mm");
    assert!(asked("width", Datum::text("1,200")).contains("decimals or thousands"));
}
