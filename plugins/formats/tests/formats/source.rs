//! Families printed as source read back the same.

use fastrand::Rng;
use mortise_model::{Family, FamilyData, ValueId};

use crate::random;
use crate::samples::{cabinet, example};

fn reprinted(family: &Family) -> Family {
    let source = family.to_source().unwrap();
    let read = Family::parse(&source, "printed.family").unwrap();
    assert_eq!(read.to_source().unwrap(), source);
    read
}

/// The rules, and with those set aside all that follows from a choice, on random assignments.
fn expect_alike(family: &Family, rng: &mut Rng) {
    let both = [family.clone(), reprinted(family)];
    let lawless = both.clone().map(|it| {
        let mut data = FamilyData::clone(&it);
        data.rules.clear();
        Family::new(data).unwrap()
    });
    for _ in 0..30 {
        let slots =
            family.variables.iter().map(|it| (rng.u32(..it.domain.size() + u32::from(it.optional)), it.domain.size()));
        let assignment: Vec<_> = slots.map(|(slot, size)| (slot < size).then_some(ValueId(slot))).collect();
        let [own, read] = both.each_ref().map(|it| it.broken_rules(&assignment).ok().map(|broken| broken.len()));
        assert_eq!(own, read, "{}", family.to_source().unwrap());
        let [own, read] = lawless.each_ref().map(|it| {
            it.check(&assignment).ok().map(|it| {
                format!("{} {:?} {:?} {:?}", it.fingerprint(), it.computed(), it.bill(), it.dropped_defaults())
            })
        });
        assert_eq!(own, read, "{}", family.to_source().unwrap());
    }
}

#[test]
fn the_examples_keep_their_rules_and_idioms() {
    for family in
        ["door", "stock-door", "window", "pump", "radiator", "bicycle"].map(example).into_iter().chain([cabinet()])
    {
        expect_alike(&family, &mut Rng::with_seed(1));
        let read = reprinted(&family);
        let kinds = |it: &Family| {
            (Vec::from_iter(it.rules.iter().map(|it| it.kind)), Vec::from_iter(it.modules.iter().map(|it| it.kind)))
        };
        assert_eq!(
            (kinds(&read), &read.inserts, &read.materials),
            (kinds(&family), &family.inserts, &family.materials)
        );
    }
    let door = example("door").to_source().unwrap();
    for idiom in [
        "\n  closer is C5 includes plate is P1\n",
        "extras : any of {",
        "= total(price) + ",
        ": closer.carries >= leafWeight\n",
        "{width}x{height}",
        "let front = face + leaf.thickness",
        "arc swing around (hingeX, pivot) from (latchX, pivot) to (hingeX, tip)",
    ] {
        assert!(door.contains(idiom), "{idiom}\n{door}");
    }
}

#[test]
fn families_that_were_never_source_are_printed_too() {
    (0..60).for_each(|seed| expect_alike(&random::family(seed), &mut Rng::with_seed(seed)));
}

#[test]
fn odd_names_and_texts_survive() {
    let source = r#"family "A \"B\"" {
      attribute `46/36 \`x\`` "C:\new\u000a" : one of { "a b", oak, "{", "if" }
      attribute oak : one of { oak, ash }
      attribute `if` : one of { 1/3, 1..2 step 1/2 } `1/s` when *
      auxiliary module `my box` when `oak` == ash { part `2 pins` : "Pin 1"[1, 3] }
      rule `46/36 \`x\`` != `oak` or `if` in 1/3..1 Hz when present(`if`)
      article text("\\", `46/36 \`x\``, if `if` in { 1 Hz } then "{`if`}'\"" else "\}")
    }"#;
    let family = Family::parse(source, "odd.family").unwrap();
    assert_eq!(family.variables[0].title.as_deref(), Some("C:\\new\n"));
    expect_alike(&family, &mut Rng::with_seed(1));
}
