//! Rules that give several elements one value.

use std::time::Duration;

use mortise_configurator::Budget;
use mortise_host::{Project, Reason, Status};

use crate::support::{TIMBER, article, decide, id, inputs, named, open};

const SAME: (&str, &str) = ("same.requirements", "requirements { same finish per storey }");

#[test]
fn a_decision_takes_its_group_along_and_no_other() {
    let mut project = open(inputs(&[TIMBER], &[SAME]));
    let changed = decide(&mut project, "Studio door", &[("finish", "oak")]);
    let upstairs = ["Bedroom door", "Studio door", "Upper stair door", "Bathroom door", "Guest room door"];
    assert_eq!(changed, upstairs);
    assert!(upstairs.iter().all(|name| article(&project, name).ends_with("oak")));
    assert!(article(&project, "Entrance").ends_with("white"));
}

#[test]
fn a_form_offers_no_value_that_costs_another_element_its_product() {
    let mut project = open(inputs(&[TIMBER], &[SAME]));
    decide(&mut project, "Studio door", &[("finish", "oak")]);
    let form = project.form(&[&id(&project, "Bedroom door")], None, &Budget::unlimited()).unwrap();
    let finish = &form.fields[form.family.lookup("finish").unwrap().index()];
    assert_eq!(Vec::from_iter(finish.valid.values.iter().map(Some)), [finish.values[0].value]);

    decide(&mut project, "Bedroom door", &[("finish", "white")]);
    let notes = named(&project, "Studio door").notes.join("\n");
    assert!(notes.contains("shares its finish with Bedroom door"), "{notes}");
}

#[test]
fn a_timeout_under_one_value_makes_no_element_unmet() {
    // White needs 20 pigeons in 19 holes, which no solver refutes in time. Oak is plainly too wide for one door.
    let pigeons: String = (0..20).map(|n| format!("attribute p{n} : one of {{ {} }}\n", holes())).collect();
    let pairs = (0..20).flat_map(|a| (0..a).map(move |b| format!("rule finish == white => p{a} != p{b}\n")));
    let family = format!(
        "family Hard {{ fits IfcDoor\n requirement width : 700..1700 mm step 5 mm from element.width
         attribute finish : one of {{ oak, white }}\n rule finish == oak => width > 800 mm\n {pigeons}{} }}",
        pairs.collect::<String>()
    );
    let mut inputs = inputs(&[&family], &[SAME]);
    inputs.options.select =
        Some(mortise_model::Selector::parse(r#"element.name == "WC*" or element.name == "Office*""#, "").unwrap());
    inputs.options.time_limit = Duration::from_millis(300);
    let project = open(inputs);
    let outcome = named(&project, "WC door");
    assert_eq!(outcome.status, Status::Skipped);
    assert!(matches!(outcome.causes[0], Reason::Undecided { .. } | Reason::GroupUndecided), "{:?}", outcome.reasons);
    assert!(!matches!(named(&project, "Office door").status, Status::Configured { optimal: true, .. } | Status::Unmet));
}

fn holes() -> String {
    (0..19).map(|n| format!("h{n}")).collect::<Vec<_>>().join(", ")
}

#[test]
fn currencies_are_never_weighed_against_each_other() {
    let priced = |name: &str, class: &str, white: &str, oak: &str| {
        format!(
            "family {name} {{ fits {class}\n attribute finish : one of {{ white, oak }}
             let price = if finish == white then {white} else {oak}\n minimize price\n article \"{{finish}}\" }}"
        )
    };
    let doors = priced("A", "IfcDoor", "110 EUR", "100 EUR");
    let agreeing = priced("B", "IfcWindow", "1000 JPY", "900 JPY");
    assert_eq!(article(&open(inputs(&[&doors, &agreeing], &[SAME])), "Entrance"), "oak");
    let opposed = priced("B", "IfcWindow", "900 JPY", "1000 JPY");
    for families in [[&*doors, &opposed], [&opposed, &doors]] {
        let refusal = Project::new(inputs(&families, &[SAME]), &Budget::unlimited()).unwrap_err().to_string();
        assert!(refusal.contains("EUR") && refusal.contains("JPY"), "{refusal}");
    }
}
