//! Printed, frozen and public families, and the comparison of versions, against brute force.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use mortise_configurator::{Budget, Choice, best, count, freeze, missing_variant, options};
use mortise_model::{Datum, Family, Role, Variant};

use crate::brute::{assignment_count, judged_assignments};
use crate::{example, family, small_families};

type Values = BTreeMap<String, String>;

fn variants(family: &Family) -> Vec<Variant> {
    let valid = judged_assignments(family).into_iter().filter(|(_, broken)| broken.is_empty());
    valid.map(|(assignment, _)| family.check(&assignment).expect("no rule is broken")).collect()
}

fn values(variant: &Variant) -> Values {
    variant.values().filter_map(|(name, value)| Some((name.to_owned(), value?.to_string()))).collect()
}

/// All that a customer gets, by names instead of positions.
fn product(variant: &Variant) -> String {
    let bill: Vec<_> =
        variant.bill().iter().map(|it| (&it.item, &it.title, it.amount(), &it.number, &it.properties)).collect();
    let solids: Vec<_> = variant.solids().iter().map(|it| (&it.name, it.at, &it.form, &it.material)).collect();
    let figures = ["price", "reach", "area"].map(|name| variant.get(name));
    let annotations = (variant.symbol(), variant.ports());
    format!("{} {figures:?} {:?} {bill:?} {solids:?} {annotations:?}", variant.article(), variant.provided())
}

fn reprinted(family: &Family) -> Family {
    let source = family.to_source().unwrap_or_else(|fault| panic!("{fault}\n{family:#?}"));
    let read = Family::parse(&source, "printed.family").unwrap_or_else(|faults| panic!("{faults}\n{source}"));
    assert_eq!(read.to_source().as_ref(), Ok(&source));
    read
}

fn best_products(family: &Family, choices: &[Choice], most: usize) -> Vec<String> {
    let offers = best(family, choices, most, &Budget::unlimited()).expect("an answer");
    offers.iter().map(|offer| product(&offer.variant)).collect()
}

#[test]
fn printed_families_have_the_same_variants() {
    for (_, family, source) in small_families(40) {
        let describe = |it: &Variant| format!("{} {:?} {:?}", it.fingerprint(), it.computed(), crate::brute::rank(it));
        let [own, read] = [&family, &reprinted(&family)].map(|it| Vec::from_iter(variants(it).iter().map(describe)));
        assert!(own == read, "{source}");
    }
}

#[test]
fn frozen_families_have_the_variants_with_the_choices() {
    let mut frozen_count = 0;
    for (seed, whole, source) in small_families(70) {
        // Every other family has its article number made from the fingerprint.
        let source = if seed % 2 == 0 { source.replace("article", "let code =") } else { source };
        let (family, mut rng) = (Family::parse(&source, "random.family").unwrap(), Rng::with_seed(seed));
        let sample = rng.choice(judged_assignments(&whole)).unwrap().0;
        let choices = family.variable_ids().zip(sample).filter(|_| rng.u8(..4) == 0);
        let choices: Vec<_> = choices.map(|(variable, value)| Choice { variable, value }).collect();
        let has_choices =
            |it: &&Variant| choices.iter().all(|choice| it.assignment()[choice.variable.index()] == choice.value);
        let expected: Vec<_> = variants(&family).iter().filter(has_choices).map(product).collect();
        let Some(frozen) =
            freeze(&family, &choices, &Budget::unlimited()).unwrap_or_else(|it| panic!("{it}\n{source}"))
        else {
            assert!(expected.is_empty(), "{source}");
            continue;
        };
        frozen_count += 1;
        for frozen in [&frozen, &reprinted(&frozen)] {
            let context = || format!("{choices:?}\n{source}\n{}", frozen.to_source().unwrap());
            assert!(Vec::from_iter(variants(frozen).iter().map(product)) == expected, "{}", context());
            assert!(best_products(frozen, &[], 1) == best_products(&family, &choices, 1), "{}", context());
        }
    }
    assert!(frozen_count > 10);
}

#[test]
fn a_frozen_door_is_smaller_and_gives_the_same_products() {
    let (door, budget) = (example("door/door.family"), Budget::unlimited());
    let asked = [("width", "1000"), ("height", "2100"), ("selfClosing", "false"), ("finish", "oak"), ("glazed", "no")];
    let choices = asked.map(|(name, value)| Choice::read(&door, name, Some(&Datum::text(value))).unwrap());
    let frozen = reprinted(&freeze(&door, &choices, &budget).unwrap().unwrap());
    assert_eq!(count(&frozen, &[], &budget), count(&door, &choices, &budget));
    assert_eq!(best_products(&frozen, &[], 3), best_products(&door, &choices, 3));
    assert!(["finish", "closer", "glazing", "plate"].iter().all(|name| frozen.lookup(name).is_err()));
    assert!(frozen.rules.len() * 2 < door.rules.len() && frozen.shapes.len() * 2 < door.shapes.len());
    assert!(frozen.annotations.len() < door.annotations.len());
    let left = options(&frozen, &[], &budget).unwrap().unwrap();
    let mut modules = frozen.variables.iter().zip(left).filter(|(variable, _)| variable.role == Role::Module);
    assert!(modules.all(|(module, left)| left.values.len() == module.domain.size()));
}

#[test]
fn public_families_have_the_same_variants_and_no_private_name() {
    let mut published = 0;
    for (seed, _, source) in small_families(50) {
        let hides_choice = seed % 2 == 0 && source.contains("extras");
        let private = format!("private size, reach, rating{}\n//", if hides_choice { ", extras" } else { "" });
        let family = Family::parse(&source.replace("provides", &private), "random.family").unwrap();
        let public = match family.public() {
            Ok(public) => reprinted(&public.family),
            Err(fault) => {
                assert!(fault.message().contains("cannot be hidden"), "{fault}\n{source}");
                continue;
            }
        };
        published += 1;
        let shown = |variant: &Variant| {
            let mut values = values(variant);
            values.retain(|name, _| !(hides_choice && name.starts_with("extras")));
            (values, variant.article().to_owned())
        };
        let [own, theirs] = [&family, &public].map(|it| BTreeSet::from_iter(variants(it).iter().map(shown)));
        // A solid has that word too.
        let text = public.to_source().unwrap().replace(" size (", " (");
        assert!(own == theirs && !family.mentions_private(&text), "{source}\n{text}");
    }
    assert!(published > 15);
}

#[test]
fn what_cannot_be_hidden_is_refused() {
    let module = "attribute w : 1..3000 attribute h : 1..3000\nworking module m { instance A { cost = 7 } instance B { cost = 9 } }";
    for (rest, cause) in [
        ("article \"X-{m.cost}\"", "shows it as it is"),
        ("let price = m.cost * w", "more than 48 cases"),
        ("let price = round(m.cost * w * h / 100) * 2", "more than 5000000 combinations"),
        ("private c\nlet c = w * h * 4.37 EUR\nlet price = c + c * 83 %", "more than 5000000 combinations"),
        (
            "private c\nlet c = w * h * 4.37 EUR\nlet price = round(c, 0.01 EUR) * 1.83",
            "more than 5000000 combinations",
        ),
        ("rule m.cost * w * h < 9000", "more than 5000000 combinations"),
        ("private w", "the article number is made from all values"),
        ("private w\narticle \"X-{w + 1}\"", "depends on the choice of `w`"),
    ] {
        let fault = family(&format!("{module}\nprivate cost\n{rest}").replace("3000 attribute", "3000\nattribute"))
            .public()
            .err()
            .unwrap();
        assert!(fault.message().contains(cause), "{fault}");
    }
}

#[test]
fn a_price_of_cost_times_markup_is_published_without_either() {
    let declarations = "attribute w : 600..3000 mm\nattribute h : 1900..4000 mm\nattribute glazed : bool
        working module leaf { instance A { rate = 61.73 EUR/m2, cost = w * h * 3.17 EUR/m2 } instance B { rate = 77.19 EUR/m2, cost = 8.53 EUR } }
        part seal : Seal quantity : m = w + 2 * h
        component Seal { cost = 4.91 EUR/m }
        let markup = 1.837\nprivate rate, cost, markup\narticle \"X\"";
    for formula in [
        "round(leaf.rate * markup * w * h, 0.01 EUR)",
        "w * h * leaf.rate / 0.55",
        "max(leaf.rate * w * h, 95 EUR) * markup",
        "total(cost) * markup + (if glazed then 40 EUR else 0)",
        "(w * leaf.rate * h + 12 EUR) * markup",
    ] {
        let family = family(&format!("{declarations}\nlet price = {formula}"));
        let public = family.public().unwrap_or_else(|fault| panic!("{formula}: {fault}"));
        let text = public.family.to_source().unwrap();
        let has = |secret: &str| text.split([' ', '(', ')']).any(|word| word == secret);
        assert!(!["61.73", "77.19", "3.17", "8.53", "4.91", "1.837"].into_iter().any(has), "{text}");
        let mut rng = Rng::with_seed(1);
        for _ in 0..20 {
            let values = family.variables.iter().map(|it| Some(mortise_model::ValueId(rng.u32(..it.domain.size()))));
            let variant = family.check(&values.collect::<Vec<_>>()).unwrap();
            assert_eq!(public.variant(&variant).unwrap().get("price"), variant.get("price"), "{formula}");
        }
    }
}

/// Another version: a line is gone, or some word is another.
fn edited(source: &str, rng: &mut Rng) -> Option<Family> {
    let edits = [
        (">=", ">"),
        ("..9 mm", "..8 mm"),
        ("2..19", "3..21"),
        ("instance C", "instance D"),
        ("{ p, q }", "{ q, p, r }"),
        ("extras", "more"),
        ("m2", "m3"),
        ("when flag", ""),
        ("2 mm", "3 mm"),
    ];
    let mut lines: Vec<_> = source.lines().collect();
    let rules = Vec::from_iter(
        (0..lines.len()).filter(|at| lines[*at].starts_with("  rule") || lines[*at].starts_with("  table")),
    );
    rng.choice(rules).filter(|_| rng.bool()).map(|at| lines.remove(at));
    let added = [
        "",
        "",
        "attribute x : 0..2\nrule x == count(flag, m0 is A)",
        "attribute x : bool\nrule x == flag\nrule x == (m0 is A)",
    ];
    lines.insert(1, added[rng.usize(..added.len())]);
    let (old, new) = edits[rng.usize(..edits.len())];
    Family::parse(&lines.join("\n").replace(old, new), "edited.family").ok().filter(|it| assignment_count(it) < 20_000)
}

#[test]
fn missing_variants_are_found_exactly_when_there_are_some() {
    let mut answers = [0, 0];
    for (seed, old, source) in small_families(50) {
        let Some(new) = edited(&source, &mut Rng::with_seed(seed)) else { continue };
        for (family, other) in [(&old, &new), (&new, &old)] {
            let offered = variants(other).iter().map(values).collect::<Vec<_>>();
            let offered: BTreeSet<Values> = offered
                .into_iter()
                .map(|it| it.into_iter().filter(|(name, _)| family.lookup(name).is_ok()).collect())
                .collect();
            let is_missing = |variant: &Variant| {
                !offered.contains(
                    &values(variant)
                        .into_iter()
                        .filter(|(name, value)| other.lookup(name).is_ok() || value != "false")
                        .collect(),
                )
            };
            let found =
                missing_variant(family, other, &Budget::unlimited()).unwrap_or_else(|it| panic!("{it}\n{source}"));
            assert_eq!(
                found.is_some(),
                variants(family).iter().any(is_missing),
                "{source}\n{}",
                new.to_source().unwrap()
            );
            answers[usize::from(found.is_some())] += 1;
            if let Some(found) = found {
                assert!(is_missing(&family.check(&found.assignment).unwrap()), "{source}");
                assert!(found.unknown.is_empty() != found.rules.is_empty());
            }
        }
    }
    assert!(answers[0] > 8 && answers[1] > 8, "{answers:?}");
}
