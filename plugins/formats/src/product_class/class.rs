//! What a product class says of a family, whichever file it is written to.

use std::ops::Range;

use mortise_model::{Family, ValueId, ValueSet, VarId};

use super::cuts::Cuts;
use super::limits::Excess;
use super::logic::{ALWAYS, Logic, NEVER};
use super::losses::other_losses;
use super::spell::{Demand, Speller};
use super::words;

pub(crate) struct Class<'a> {
    pub(crate) family: &'a Family,
    pub(crate) logic: Logic<'a>,
    /// For each variable, the values of each of its features.
    pub(crate) features: Vec<Vec<Range<u32>>>,
    /// The rules that are carried, with their texts.
    pub(crate) rules: Vec<(&'a str, Demand)>,
    lost_rules: Vec<String>,
    other_losses: Vec<String>,
}

/// Some of a variable's features, by position: one of them is chosen, or if `negated` none is.
pub(crate) struct Selection {
    pub(crate) features: Vec<usize>,
    pub(crate) negated: bool,
}

impl<'a> Class<'a> {
    pub(crate) fn new(family: &'a Family) -> Self {
        let (mut speller, mut cuts) = (Speller::new(family), Cuts::new(family));
        let (mut rules, mut lost_rules) = (Vec::new(), Vec::new());
        for rule in &family.rules {
            let outcome = speller.rule(rule).and_then(|demand| match demand {
                _ if demand.given == NEVER || demand.then == ALWAYS => Ok(None),
                _ if family.variables.is_empty() => Err(Excess::NoFeature),
                _ => cuts.admit(&speller.logic, demand).map(|()| Some(demand)),
            });
            match outcome {
                Ok(demand) => rules.extend(demand.map(|demand| (&*rule.text, demand))),
                Err(excess) => lost_rules
                    .push(format!("the rule \"{}\", so the file is looser than the family: {excess}", rule.text)),
            }
        }
        let features = family.variable_ids().map(|id| cuts.features(id).collect()).collect();
        Self { family, logic: speller.logic, features, rules, lost_rules, other_losses: other_losses(family) }
    }

    pub(crate) fn description(&self) -> String {
        match self.lost_rules.len() {
            0 => "A product family with all its rules".to_owned(),
            lost => format!("A product family without {lost} of its rules, and so looser than the original"),
        }
    }

    /// What is not carried, rules first, each after the name of the property that records it.
    pub(crate) fn losses(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let rules = self.lost_rules.iter().map(|loss| (words::LOST_RULE, loss.as_str()));
        rules.chain(self.other_losses.iter().map(|loss| (words::LOST, loss.as_str())))
    }

    /// The variables of modules and parts that are inside others, each after its parent.
    pub(crate) fn hierarchy(&self) -> impl Iterator<Item = (VarId, VarId)> {
        let modules = self.family.modules.iter().map(|module| (module.parent, module.variable));
        let nested = modules.chain(self.family.parts.iter().map(|part| (part.parent, part.variable)));
        nested.filter_map(|(parent, child)| Some((parent?, child)))
    }

    /// The shorter way to say that a variable is in one of these slots.
    pub(crate) fn selection(&self, id: VarId, slots: &ValueSet) -> Selection {
        let (features, variable) = (&self.features[id.index()], self.family.variable(id));
        let (inside, outside): (Vec<_>, Vec<_>) =
            (0..features.len()).partition(|feature| slots.contains(ValueId(features[*feature].start)));
        // Being absent has no feature, so only a negation can admit it.
        let admits_absence = slots.contains(ValueId(variable.domain.size()));
        let negated = admits_absence || !variable.optional && outside.len() < inside.len();
        Selection { features: if negated { outside } else { inside }, negated }
    }
}
