//! What can be chosen for elements.

use mortise_configurator::{Budget, Choice};
use mortise_host::{Form, Project};
use mortise_model::ValueId;

use crate::support::{BUDGET, QUIET_IDS, TIMBER, article, decide, id, inputs, model, open, written};

fn form(project: &Project, names: &[&str]) -> Form {
    let ids: Vec<_> = names.iter().map(|name| id(project, name)).collect();
    project.form(&Vec::from_iter(ids.iter().map(String::as_str)), None, &Budget::unlimited()).expect("a form")
}

fn valid(form: &Form, name: &str) -> String {
    let variable = form.family.lookup(name).expect("a variable");
    form.fields[variable.index()].valid.describe(form.family.variable(variable))
}

#[test]
fn a_value_is_valid_exactly_if_it_gives_a_product_and_overrules_nothing() {
    let mut project = open(inputs(&[TIMBER], &[("client.ids", QUIET_IDS)]));
    decide(&mut project, "Bedroom door", &[("finish", "oak")]);
    for name in ["Bedroom door", "Plant room door"] {
        let (form, id) = (form(&project, &[name]), id(&project, name));
        for field in &form.fields {
            let variable = form.family.variable(field.variable);
            let values = (0..variable.domain.size()).map(|value| Some(ValueId(value)));
            for value in values.chain(variable.optional.then_some(None)) {
                let choice = Choice { variable: field.variable, value };
                let mut decision = project.inputs().decisions.get(&id).cloned().unwrap_or_default();
                decision.choose(&form.family, choice);
                let preview = project.preview([(id.clone(), Some(decision))], &Budget::unlimited()).unwrap();
                let outcome = preview.outcome(&id).unwrap();
                assert_eq!(
                    value.map_or(field.valid.absent, |value| field.valid.values.contains(value)),
                    outcome.status.variant().is_some() && outcome.overruled.is_empty(),
                    "{name}: {}",
                    choice.describe(&form.family)
                );
            }
        }
    }
}

#[test]
fn an_ids_narrows_the_form() {
    assert_eq!(valid(&form(&open(inputs(&[TIMBER], &[])), &["Studio door"]), "leaf"), "light, solid, armoured");
    let project = open(inputs(&[TIMBER], &[("client.ids", QUIET_IDS)]));
    assert_eq!(valid(&form(&project, &["Studio door"]), "leaf"), "solid, armoured");
}

#[test]
fn the_form_of_a_reopened_model_shows_its_earlier_product() {
    let mut first = open(inputs(&[TIMBER], &[]));
    decide(&mut first, "Studio door", &[("finish", "oak")]);
    let mut again = inputs(&[TIMBER], &[]);
    again.model = model(written(&first));
    again.options.only_decided = true;
    let project = open(again);
    let form = form(&project, &["Studio door"]);
    let finish = &form.fields[form.family.lookup("finish").unwrap().index()];
    assert_eq!(Vec::from_iter(finish.values.iter().map(|it| it.describe(&form.family))), ["finish = oak"]);
    assert_eq!((finish.decided.len(), article(&project, "Studio door")), (0, "skipped"));
}

#[test]
fn several_elements_are_offered_what_all_can_have() {
    let form = form(&open(inputs(&[TIMBER], &[])), &["Studio door", "Plant room door"]);
    assert_eq!([valid(&form, "finish"), valid(&form, "width")], ["white, steel", ""]);
    assert_eq!(form.fields[form.family.lookup("leaf").unwrap().index()].values.len(), 2);
}

#[test]
fn a_rival_has_a_form_of_its_own() {
    let project = open(inputs(&[TIMBER, BUDGET], &[]));
    assert_eq!(valid(&form(&project, &["Studio door"]), "finish"), "white, grey");
    let rival = project.form(&[&id(&project, "Studio door")], Some("Timber"), &Budget::unlimited()).unwrap();
    assert_eq!(valid(&rival, "finish"), "white, oak, steel");
}

#[test]
fn only_repairs_that_work_are_offered_and_one_that_is_taken_stays_valid() {
    let mut project = open(inputs(&[TIMBER], &[("client.ids", QUIET_IDS)]));
    let repairs = |form: &Form| Vec::from_iter(form.repairs.iter().flatten().map(|it| it.describe(&form.family)));
    assert_eq!(repairs(&form(&project, &["WC door"])), ["width = 900 mm", "accessible = false"]);
    decide(&mut project, "WC door", &[("width", "900")]);
    assert_eq!(valid(&form(&project, &["WC door"]), "width"), "900 mm");

    let rated = QUIET_IDS.replace("AcousticRating", "FireRating").replace("(37|40) dB", "EI90");
    let mut project = open(inputs(&[TIMBER], &[("client.ids", &rated)]));
    decide(&mut project, "Studio door", &[("finish", "oak")]);
    assert_eq!(repairs(&form(&project, &["Studio door"])), ["finish = white"]);
}
