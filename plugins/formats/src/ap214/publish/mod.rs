//! A family as a `PRODUCT_CLASS`.

mod conditions;

use mortise_model::Family;
use step_express::part21::Id;

use super::output::{Output, UNSET, add};
use crate::product_class::Class;
use crate::product_class::words;
use conditions::Conditions;

/// The file, and what it does not carry, rules first.
pub(super) fn family_file(family: &Family) -> (String, Vec<String>) {
    let class = Class::new(family);
    let mut out = Output::new(&family.name, &class.description());
    let class_id = out.class(&family.name, family);
    for (name, loss) in class.losses() {
        add!(out, "PROPERTY_DEFINITION", name, loss, class_id);
    }
    let features = categories(&mut out, class_id, &class);
    let mut conditions = Conditions::new(&mut out, &class, &features);
    class.rules.iter().for_each(|(text, demand)| conditions.rule(class_id, text, *demand));
    (out.builder.finish(), class.losses().map(|(_, loss)| loss.to_owned()).collect())
}

/// Returns each variable's features.
fn categories(out: &mut Output, class_id: Id, class: &Class) -> Vec<Vec<Id>> {
    let (mut all, mut categories) = (Vec::new(), Vec::new());
    for (variable, runs) in class.family.variables.iter().zip(&class.features) {
        let features: Vec<_> = runs.iter().map(|run| out.feature(class_id, variable, run.clone()).feature).collect();
        categories.push(out.category(class_id, variable, &features));
        all.push(features);
    }
    for (parent, child) in class.hierarchy() {
        add!(out, "GROUP_RELATIONSHIP", words::HIERARCHY, UNSET, categories[parent.index()], categories[child.index()]);
    }
    all
}
