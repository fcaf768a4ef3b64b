//! The JSON forms of what a change comes to, and of admissible ranges.

use mortise_configurator::{Admissible, Clash, Proposal, Repair};
use mortise_model::{Family, Item, unknown_kind};
use serde_json::{Value, json};

use super::{DomainJson, Object, rules, unit_of};

fn repair(family: &Family, repair: &Repair) -> Value {
    let changes = repair.changes.iter().map(|change| {
        let unit = change.to.as_ref().or(change.from.as_ref()).and_then(unit_of);
        let about = json!({"from": change.from, "to": change.to, "unit": unit, "asked": change.chain.is_empty(), "chain": rules(family, &change.chain)});
        (family.name_of(change.item), about)
    });
    json!({"cost": repair.cost, "changes": changes.collect::<Object<_, _>>()})
}

/// What a change comes to, in lines for people, without the repairs themselves.
#[warn(clippy::wildcard_enum_match_arm)]
pub fn verdict(family: &Family, proposal: &Proposal) -> Vec<String> {
    let (heading, clash) = match proposal {
        Proposal::Repaired { level: 0, .. } => return vec!["Accepted: nothing else changes.".into()],
        Proposal::Repaired { level, optimal: true, .. } => return vec![format!("Repaired at level {level}.")],
        Proposal::Repaired { level, .. } => {
            return vec![format!("Repaired at level {level}; a smaller repair may exist.")];
        }
        Proposal::Impossible(clash) => ("Proved impossible.".to_owned(), clash),
        Proposal::NotFound { level, clash, .. } => (format!("None found within the limit, at level {level}."), clash),
        _ => unknown_kind(),
    };
    let rules = clash.rules.iter().map(|id| format!("Rule: {}", family.rule(*id).text));
    let locked = clash.locked.iter().map(|item| format!("Locked: {}", family.name_of(*item)));
    let advice = clash.give_up.map(|id| match clash.is_enough {
        true => format!("There is a repair if you give up the soft rule \"{}\".", family.rule(id).text),
        false => format!("The weakest soft rule is \"{}\", but giving it up may not be enough.", family.rule(id).text),
    });
    std::iter::once(heading).chain(rules).chain(locked).chain(advice).collect()
}

/// The object that `mortise change` prints.
#[warn(clippy::wildcard_enum_match_arm)]
pub fn proposal(family: &Family, proposal: &Proposal) -> Value {
    let refusal = |status: &str, clash: &Clash| {
        let locked: Vec<_> = clash.locked.iter().map(|item| family.name_of(*item)).collect();
        let give_up = clash.give_up.map(|id| json!({"rule": rules(family, &[id])[0], "is_enough": clash.is_enough}));
        json!({"status": status, "level": null, "changes": {}, "rules": rules(family, &clash.rules), "locked": locked, "give_up": give_up})
    };
    let mut object = match proposal {
        Proposal::Repaired { level, repairs, optimal, .. } => {
            let mut each = repairs.iter().map(|it| repair(family, it));
            let (best, status) = (each.next().unwrap_or_default(), if *level == 0 { "accepted" } else { "repaired" });
            json!({"status": status, "level": level, "optimal": optimal, "cost": best["cost"], "changes": best["changes"], "alternatives": each.collect::<Vec<_>>()})
        }
        Proposal::Impossible(clash) => refusal("impossible", clash),
        Proposal::NotFound { clash, .. } => refusal("not-found", clash),
        _ => unknown_kind(),
    };
    object["reasons"] = json!(verdict(family, proposal));
    object
}

/// A domain for a variable, and a list of `{"from", "to"}` for a parameter.
pub fn admissible(family: &Family, item: Item, range: &Admissible) -> Value {
    match (item, range) {
        (Item::Variable(id), Admissible::Values(options)) => {
            json!(DomainJson(&family.variable(id).domain, options.clone()))
        }
        (_, Admissible::Intervals(all)) => all.iter().map(|(from, to)| json!({"from": from, "to": to})).collect(),
        _ => Value::Null,
    }
}
