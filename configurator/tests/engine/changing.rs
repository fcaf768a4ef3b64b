//! Repairs of discrete designs, against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use mortise_configurator::{Admissible, Budget, Proposal, Redesign, Wish};
use mortise_model::{Datum, Design, Family, Item, ValueId, VarId};

use crate::brute::{Assignment, judged_assignments};
use crate::{family, small_families};

/// The variables within each number of rules of `source`, found without the map.
fn scopes(family: &Family, source: VarId, costs: &[Option<u32>]) -> Vec<BTreeSet<VarId>> {
    let wider = |scope: &BTreeSet<VarId>| {
        let touched = family
            .rules
            .iter()
            .map(|rule| family.variables_of(rule))
            .filter(|all| all.iter().any(|id| scope.contains(id)));
        Some(touched.flatten().filter(|id| costs[id.index()].is_some()).chain(scope.clone()).collect())
            .filter(|wider| wider != scope)
    };
    std::iter::successors(Some(BTreeSet::from([source])), wider).collect()
}

#[test]
fn repairs_are_as_small_as_brute_force_finds_in_the_same_scope() {
    let (budget, mut outcomes) = (&Budget::unlimited(), [0; 4]);
    for (seed, family, source) in small_families(150) {
        let (judged, mut rng) = (judged_assignments(&family), Rng::with_seed(seed));
        let valid: Vec<&Assignment> = judged.iter().filter(|(_, broken)| broken.is_empty()).map(|(it, _)| it).collect();
        for _ in 0..if valid.is_empty() { 0 } else { 8 } {
            let (old, id) = (valid[rng.usize(..valid.len())], VarId::at(rng.usize(..family.variables.len())));
            let new = ValueId(rng.u32(..family.variable(id).domain.size()));
            let costs: Vec<_> = family.variable_ids().map(|_| Some(rng.u32(..6)).filter(|cost| *cost > 0)).collect();
            let mut redesign = Redesign::new(Design::from(&family.check(old).unwrap()), budget).unwrap();
            family.items().zip(&costs).for_each(|(item, cost)| redesign.set_cost(item, *cost));
            let moved = |other: &Assignment| {
                Vec::from_iter(family.variable_ids().filter(|it| *it != id && other[it.index()] != old[it.index()]))
            };
            let alone: BTreeSet<_> = valid.iter().filter(|it| moved(it).is_empty()).map(|it| it[id.index()]).collect();
            let Ok(Admissible::Values(range)) = redesign.range(Item::Variable(id), budget) else { panic!("{source}") };
            assert_eq!(
                range.values.iter().map(Some).chain(range.absent.then_some(None)).collect::<BTreeSet<_>>(),
                alone,
                "{source}"
            );
            let sets: Vec<_> = valid.iter().filter(|it| it[id.index()] == Some(new)).map(|it| moved(it)).collect();
            let expected = scopes(&family, id, &costs).iter().enumerate().find_map(|(level, scope)| {
                let inside = sets.iter().filter(|set| set.iter().all(|it| scope.contains(it)));
                Some((
                    level,
                    inside.map(|set| set.iter().flat_map(|it| costs[it.index()]).map(u64::from).sum::<u64>()).min()?,
                ))
            });
            let mut wish = Wish::default();
            (wish.values, wish.alternatives) = (vec![(Item::Variable(id), family.variable(id).domain.value(new))], 2);
            match redesign.propose(&wish, budget).unwrap_or_else(|error| panic!("{error}\n{source}")) {
                Proposal::Repaired { level, repairs, optimal, .. } => {
                    assert_eq!((Some((level, repairs[0].cost)), optimal), (expected, true), "{source}");
                    assert!(
                        repairs.is_sorted_by_key(|it| it.cost)
                            && repairs.iter().all(|it| redesign.repaired(it).is_ok())
                    );
                    outcomes[level.min(2)] += 1;
                }
                Proposal::Impossible(clash) => {
                    assert_eq!(expected, None, "{source}");
                    let is_allowed = |it: &Assignment| {
                        it[id.index()] == Some(new) && moved(it).iter().all(|it| costs[it.index()].is_some())
                    };
                    let mut allowed = judged.iter().filter(|(it, _)| is_allowed(it));
                    assert!(allowed.all(|(_, broken)| broken.iter().any(|it| clash.rules.contains(it))), "{source}");
                    outcomes[3] += 1;
                }
                unknown => panic!("{unknown:?}\n{source}"),
            }
        }
    }
    assert!(
        outcomes[0] > 100 && outcomes[1] > 30 && outcomes[2] > 0 && outcomes[3] > 30,
        "{outcomes:?} show too little"
    );
}

#[test]
fn a_deadline_counts_among_the_rules() {
    let family = family(
        "requirement walls : 1..9 \n attribute crew : 1..4 \n activity build { lasts walls * 2 / crew } \n rule makespan <= 4",
    );
    let design = Design::read(&family, [("walls", Some(Datum::whole(2))), ("crew", Some(Datum::whole(1)))]).unwrap();
    let (redesign, mut wish) = (Redesign::new(design, &Budget::unlimited()).unwrap(), Wish::default());
    wish.values.push((family.item("walls").unwrap(), Some(Datum::whole(5))));
    let Ok(Proposal::Repaired { repairs, .. }) = redesign.propose(&wish, &Budget::unlimited()) else {
        panic!("no repair")
    };
    assert_eq!(repairs[0].changes[1].to, Some(Datum::whole(3)));
    wish.values[0].1 = Some(Datum::whole(9));
    assert!(matches!(redesign.propose(&wish, &Budget::unlimited()), Ok(Proposal::Impossible(_))));
}
