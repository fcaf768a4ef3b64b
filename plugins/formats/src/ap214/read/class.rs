//! One product class as a family.

use std::collections::BTreeMap;

use mortise_model::{Body, FamilyData, Rule, RuleKind};
use rustc_hash::FxHashSet;

use super::Read;
use super::categories::{Category, Selected, title};
use super::expression::{Expressions, is_conditional};
use super::index::{ASSOCIATION, CATEGORIES, FEATURES, INCLUSION, Index, Item, USAGE};
use crate::product_class::words;

pub(super) fn read<'a>(index: &'a Index<'a>, class: &Item<'a>) -> Read<FamilyData> {
    let mut data = heading(index, class)?;
    let mut categories = BTreeMap::new();
    for usage in index.users(USAGE, class)? {
        refuse_effectivity(index, &usage)?;
        let (item, role) = (usage.follow(0, CATEGORIES)?, index.role(&usage)?);
        if role != words::MANDATORY && role != words::OPTIONAL {
            return Err(usage.fault(&format!("has the role `{role}`, which is neither mandatory nor optional usage")));
        }
        let category = categories.entry(item.id()).or_insert(Category { item, mandatory: false, features: Vec::new() });
        category.mandatory |= role == words::MANDATORY;
    }
    let (mut demanded, mut offered, mut worded) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for association in index.users(ASSOCIATION, class)? {
        refuse_effectivity(index, &association)?;
        let feature = association.follow(3, FEATURES)?;
        if !is_conditional(&feature) && offered.insert(feature.id()) {
            let item = index.category_of(&feature)?;
            let unused = Category { item, mandatory: false, features: Vec::new() };
            let standard = association.text(0) == "replaceable standard";
            categories.entry(unused.item.id()).or_insert(unused).features.push((feature.clone(), standard));
        }
        // A repetition with no words of its own would only copy those of the feature.
        if is_demand(&association, &feature)? && worded.insert((feature.id(), association.text(1).to_owned())) {
            demanded.push((association, feature));
        }
    }
    let mut selected = Selected::default();
    categories.values().try_for_each(|category| category.declare(index, &mut data, &mut selected))?;
    let mut expressions = Expressions::new(index, selected, demanded.iter().map(|(_, feature)| feature.clone()))?;
    for (association, feature) in &demanded {
        let stated = [association.text(1), feature.text(2)].into_iter().find(|text| !text.is_empty());
        let text = stated.map_or_else(|| format!("Every product satisfies {}", feature.text(0)), str::to_owned);
        let kind = if feature.is(INCLUSION) { RuleKind::Inclusion } else { RuleKind::Product };
        let mut rule = Rule::new(text, Body::Condition(expressions.read(feature)?)).at(index.place(association));
        rule.kind = kind;
        data.rules.push(rule);
    }
    data.definitions = expressions.definitions;
    Ok(data)
}

/// Whether every product of the class must have the feature.
fn is_demand(association: &Item, feature: &Item) -> Read<bool> {
    match association.text(0) {
        _ if feature.is(INCLUSION) => Ok(true),
        words::VALIDITY | "identification" | "non replaceable standard" => Ok(true),
        "part usage" | "design case" => Ok(false),
        _ if !is_conditional(feature) => Ok(false),
        other => Err(association
            .fault(&format!("ties a condition to its class as `{other}`, which does not say whether it must hold"))
            .with_hint("name it validity, identification, part usage or design case")),
    }
}

fn refuse_effectivity(index: &Index, item: &Item) -> Read<()> {
    match index.users("APPLIED_EFFECTIVITY_ASSIGNMENT", item)?.first() {
        Some(limit) => Err(limit.fault(&format!("limits {} by an effectivity, which is not supported", item.id()))),
        None => Ok(()),
    }
}

fn heading(index: &Index, class: &Item) -> Read<FamilyData> {
    let name = class.text(0);
    let mut data = FamilyData::default();
    data.name = name.into();
    data.title = title(class.text(1), name);
    let properties = index.users("PROPERTY_DEFINITION", class)?;
    if properties.iter().any(|property| property.text(0) == words::EXCERPT) {
        let fault = class.fault("has only the features of the assemblies in this file, and none of the family's rules");
        return Err(fault.with_hint("give a file that `mortise publish` wrote"));
    }
    let lost = properties.iter().filter(|property| property.text(0) == words::LOST_RULE).count();
    if lost > 0 {
        // The title goes wherever the family goes, also into a file that is published from it.
        data.title = Some(format!("{} (looser than the original, without {lost} of its rules)", class.text(1)));
    }
    for assignment in index.users("APPLIED_IDENTIFICATION_ASSIGNMENT", class)? {
        if assignment.follow(1, &["IDENTIFICATION_ROLE"])?.text(0) == words::VERSION {
            data.version = Some(assignment.text(0).into());
        }
    }
    for assignment in index.users("APPLIED_ORGANIZATION_ASSIGNMENT", class)? {
        if assignment.follow(1, &["ORGANIZATION_ROLE"])?.text(0) == words::ID_OWNER {
            data.manufacturer = Some(assignment.follow(0, &["ORGANIZATION"])?.text(1).into());
        }
    }
    Ok(data)
}
