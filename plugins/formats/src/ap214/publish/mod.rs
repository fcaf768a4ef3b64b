//! A family as a product class. A rule is carried exactly or not at all, so the class is never stricter.

mod conditions;
mod cuts;
mod diagram;
mod limits;
mod logic;
mod losses;
mod outcome;
mod spell;

use mortise_model::{Family, ValueId};
use step_express::part21::Id;

use super::output::{Output, UNSET, add};
use super::words;
use conditions::Conditions;
use cuts::Cuts;
use limits::Excess;
use logic::{ALWAYS, NEVER};
use spell::Speller;

/// The file, and what it does not carry, rules first.
pub(super) fn family_file(family: &Family) -> (String, Vec<String>) {
    let (mut speller, mut cuts) = (Speller::new(family), Cuts::new(family));
    let (mut carried, mut lost_rules) = (Vec::new(), Vec::new());
    for rule in &family.rules {
        let outcome = speller.rule(rule).and_then(|demand| match demand {
            _ if demand.given == NEVER || demand.then == ALWAYS => Ok(None),
            _ if family.variables.is_empty() => Err(Excess::NoFeature),
            _ => cuts.admit(&speller.logic, demand).map(|()| Some(demand)),
        });
        match outcome {
            Ok(demand) => carried.extend(demand.map(|demand| (&rule.text, demand))),
            Err(excess) => {
                lost_rules.push(format!("the rule \"{}\", so the file is looser than the family: {excess}", rule.text))
            }
        }
    }
    let other_losses = losses::other_losses(family);

    let description = match lost_rules.len() {
        0 => "A product family with all its rules".to_owned(),
        lost => format!("A product family without {lost} of its rules, and so looser than the original"),
    };
    let mut out = Output::new(&family.name, &description);
    let class = out.class(&family.name, family);
    for (name, losses) in [(words::LOST_RULE, &lost_rules), (words::LOST, &other_losses)] {
        for loss in losses {
            add!(out, "PROPERTY_DEFINITION", name, loss.as_str(), class);
        }
    }
    let features = categories(&mut out, class, family, &cuts);
    let mut conditions = Conditions::new(&mut out, &speller.logic, &features);
    carried.into_iter().for_each(|(text, demand)| conditions.rule(class, text, demand));
    (out.builder.finish(), [lost_rules, other_losses].concat())
}

/// Returns each variable's features, with the first value of each.
fn categories(out: &mut Output, class: Id, family: &Family, cuts: &Cuts) -> Vec<Vec<(ValueId, Id)>> {
    let (mut all, mut categories) = (Vec::new(), Vec::new());
    for (id, variable) in family.variable_ids().zip(&family.variables) {
        let features: Vec<_> =
            cuts.features(id).map(|run| (ValueId(run.start), out.feature(class, variable, run).feature)).collect();
        categories.push(out.category(class, variable, &features.iter().map(|(_, id)| *id).collect::<Vec<_>>()));
        all.push(features);
    }
    let modules = family.modules.iter().map(|module| (module.parent, module.variable));
    let nested = modules.chain(family.parts.iter().map(|part| (part.parent, part.variable)));
    for (parent, child) in nested.filter_map(|(parent, child)| Some((parent?.index(), child.index()))) {
        add!(out, "GROUP_RELATIONSHIP", words::HIERARCHY, UNSET, categories[parent], categories[child]);
    }
    all
}
