//! Parts with choices of their own. The expected numbers are worked out on the tree, without the model's help.

use mortise_configurator::{Budget, Count, Session, Step, best, count};
use mortise_model::Family;

use crate::{choices, family, seed_count, valid_values};

fn variants(family: &Family) -> Count {
    count(family, &[], &Budget::unlimited()).expect("no limit")
}

/// Every list of up to `most` items.
fn lists<T: Clone>(items: &[T], least: usize, most: usize) -> Vec<Vec<T>> {
    let longer = |lists: &Vec<Vec<T>>| {
        Some(lists.iter().flat_map(|list| items.iter().map(|it| [list.clone(), vec![it.clone()]].concat())).collect())
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(most + 1).skip(least).flatten().collect()
}

/// Each rack has a width, and shelves with a load each.
type Racks = [(u8, Vec<u8>)];

fn loads(racks: &Racks) -> impl Iterator<Item = u8> {
    racks.iter().flat_map(|rack| rack.1.iter().copied())
}

type Judge = fn(&Racks) -> bool;

/// Where each rule stands, its source, and what it means.
const RULES: [(&str, &str, Judge); 12] = [
    ("Shelf", "load <= parent.width", |all| all.iter().all(|(width, loads)| loads.iter().all(|load| load <= width))),
    ("Shelf", "load != Rack[via _].width", |all| all.iter().all(|(width, loads)| !loads.contains(width))),
    ("Shelf", "load + count(racks) <= 4", |all| loads(all).all(|load| usize::from(load) + all.len() <= 4)),
    ("Rack", "different(shelves.load)", |all| all.iter().all(|(_, loads)| loads.len() < 2 || loads[0] != loads[1])),
    ("Rack", "shelves >= width", |all| all.iter().all(|(width, loads)| loads.len() >= usize::from(*width))),
    ("Rack", "max(shelves.load) == 3", |all| {
        all.iter().all(|(_, loads)| loads.iter().max().is_none_or(|most| *most == 3))
    }),
    ("", "sum(racks.shelves.load) <= 6", |all| loads(all).sum::<u8>() <= 6),
    ("", "any(*.load == 2)", |all| loads(all).any(|load| load == 2)),
    ("", "count(_._) != 2", |all| loads(all).count() != 2),
    ("", "all(r in racks: any(r.shelves.load > r.width))", |all| {
        all.iter().all(|(width, loads)| loads.iter().any(|it| it > width))
    }),
    ("", "Shelf.load + Rack.width != 4", |all| {
        all.iter().all(|(width, loads)| loads.iter().all(|load| load + width != 4))
    }),
    ("", "racks[1].width <= min(racks.*.load)", |all| loads(all).min().is_none_or(|least| all[0].0 <= least)),
];

#[test]
fn random_rules_on_a_tree_count_what_they_mean() {
    let racks: Vec<_> =
        [1, 2].into_iter().flat_map(|width| lists(&[1, 2, 3], 0, 2).into_iter().map(move |it| (width, it))).collect();
    let trees = lists(&racks, 1, 2);
    for seed in 0..seed_count(60) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let others = (0..rng.usize(..3)).map(|_| rng.usize(..RULES.len()));
        let rules: Vec<_> = others.chain([seed as usize % RULES.len()]).map(|at| RULES[at]).collect();
        let within =
            |place| rules.iter().filter(|it| it.0 == place).map(|it| format!("\n rule {}", it.1)).collect::<String>();
        let source = format!(
            "part racks : Rack[1..2] {} \n component Rack {{ attribute width : 1..2 \n part shelves : Shelf[0..2] {} }}
             component Shelf {{ attribute load : 1..3 {} }}",
            within(""),
            within("Rack"),
            within("Shelf")
        );
        let expected = trees.iter().filter(|tree| rules.iter().all(|rule| rule.2(tree))).count();
        assert_eq!(variants(&family(&source)), (expected as u64).into(), "{source}");
    }
}

#[test]
fn recursion_ends_at_its_depth_or_is_refused_with_its_cycle() {
    let boxes = |depth: &str| {
        format!("part outer : Box \n component Box {{ attribute red : bool \n part inner : Box[0..1] {depth} }}")
    };
    assert_eq!(variants(&family(&boxes("depth 2"))), (2 + 4 + 8).into());
    let source = "family F { part a : A \n component A { part b : B[0..1] } \n component B { part back : A[0..2] } }";
    let faults = Family::parse(source, "f.family").unwrap_err();
    assert_eq!((faults[0].message(), faults[0].line()), ("nothing bounds this recursion: A.b -> B.back -> A", Some(3)));
}

const RACKS: &str = "part racks : Rack[1..3] \n component Pin { price = 1 EUR } \n minimize price
    component Rack { price = width * 10 EUR \n attribute width : 1..4 \n part pins : Pin[2..4] \n rule pins >= width }
    rule \"At most 7 wide\": sum(racks.width) <= 7";

#[test]
fn the_bill_of_materials_follows_the_tree() {
    let family = family(RACKS);
    let chosen = choices(&family, &[("racks", "2"), ("racks[2].width", "3")]);
    let variant = best(&family, &chosen, 1, &Budget::unlimited()).unwrap().remove(0).variant;
    let line = |it: &mortise_model::BillLine| {
        format!("{} {} in {}", it.quantity, it.item, it.parent.map_or("F", |id| &family.variable(id).name))
    };
    assert_eq!(
        variant.bill().iter().map(line).collect::<Vec<_>>(),
        ["1 Rack in F", "1 Rack in F", "2 Pin in racks[1]", "3 Pin in racks[2]"]
    );
    assert_eq!(variant.get("price").unwrap().to_string(), "45 EUR");
    assert_eq!(valid_values(&family, &[("racks[1].width", "4"), ("racks[2].width", "3")])["racks"], "2");
}

#[test]
fn pieces_are_added_and_removed_with_their_choices() {
    let (family, budget) = (family(RACKS), &Budget::unlimited());
    let mut session = Session::new(&family, budget).unwrap();
    session.replace(&choices(&family, &[("racks[1].width", "4")]), budget).unwrap();
    assert!(matches!(session.add_piece("racks", budget), Ok(Step::Taken(_))));
    session.set(choices(&family, &[("racks[2].width", "3")])[0], budget).unwrap();
    let Ok(Step::Refused(reason)) = session.add_piece("racks", budget) else { panic!("a third rack fits") };
    assert!(reason.lines(&family).contains(&"Rule: At most 7 wide".to_owned()));
    session.remove_piece("racks", Some(1), budget).unwrap();
    assert_eq!(session.choices(), choices(&family, &[("racks", "1"), ("racks[1].width", "3")]));
    assert!(session.remove_piece("racks", None, budget).is_err());
}

/// Large enough for the probing to work on single pieces and to keep its proofs, neither of which `conflict` does.
#[test]
fn steps_through_many_pieces_agree_with_solving_each_value_anew() {
    let source = "part racks : Rack[1..13]
        component Rack {
            part shelves : Shelf[1..4]
            rule sum(shelves.load) <= 500 kg
            rule different(shelves.label)
        }
        component Shelf { attribute load : one of { 50, 110, 300 } kg \n attribute label : 1..4 }
        rule count(racks.shelves.load == 300 kg) <= 2";
    let (family, budget, mut chance) = (&family(source), &Budget::unlimited(), fastrand::Rng::with_seed(1));
    let (mut session, mut verdicts) = (Session::without_circuit(family, budget).unwrap(), [0, 0]);
    let ids: Vec<_> = family.variable_ids().collect();
    for _ in 0..150 {
        let variable = ids[chance.usize(..ids.len() / 3) * chance.usize(1..=3)];
        let value = Some(mortise_model::ValueId(chance.u32(..family.variable(variable).domain.size())));
        let choice = mortise_configurator::Choice { variable, value };
        let has_variant =
            mortise_configurator::conflict(family, &[session.choices(), &[choice]].concat(), budget).unwrap().is_none();
        assert_eq!(session.is_open(choice), has_variant, "{}", choice.describe(family));
        verdicts[usize::from(has_variant)] += 1;
        if has_variant {
            session.set(choice, budget).unwrap();
        }
    }
    assert!(verdicts.iter().all(|count| *count > 20), "{verdicts:?}");
}
