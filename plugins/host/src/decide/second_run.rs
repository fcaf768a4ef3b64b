//! What a run changes about an element that was configured before, and why.

use mortise_configurator::{Budget, Choice, why_not};
use mortise_ifc_bridge::EarlierProduct;
use mortise_model::{Datum, Family, Variant};

use crate::decide::merge_requirements::Inquiry;
use crate::{Change, ChangedValue};

/// `inquiry` is that of the earlier product's family, if it is on offer, and `now` is the element's new product.
pub(crate) fn change(
    earlier: &EarlierProduct,
    inquiry: Option<(&Family, &Inquiry)>,
    now: Option<&Variant>,
    budget: &Budget,
) -> Change {
    let is_same = now.is_some_and(|now| now.fingerprint() == earlier.fingerprint);
    let values = now.filter(|_| !is_same).map_or_else(Vec::new, |now| changed_values(earlier, now));
    let reasons = match inquiry {
        _ if is_same => Vec::new(),
        Some((family, inquiry)) if now.is_some() => reasons(earlier, family, inquiry, &values, budget),
        Some(_) => Vec::new(),
        None => vec![format!("Family {} is not on offer", earlier.family)],
    };
    Change {
        family: earlier.family.clone(),
        article: earlier.article.clone(),
        kept: is_same || now.is_none(),
        values,
        reasons,
    }
}

fn changed_values(earlier: &EarlierProduct, now: &Variant) -> Vec<ChangedValue> {
    let was = |name: &str| earlier.values.iter().find(|(old, _)| old == name).and_then(|(_, value)| value.clone());
    let current = now.values().map(|(name, value)| ChangedValue {
        name: name.to_owned(),
        from: was(name),
        to: value.map(|value| value.to_string()),
    });
    let gone = earlier.values.iter().filter(|(name, _)| now.family().lookup(name).is_err());
    let gone = gone.map(|(name, value)| ChangedValue { name: name.clone(), from: value.clone(), to: None });
    current.chain(gone).filter(|value| value.from != value.to).collect()
}

fn reasons(
    earlier: &EarlierProduct,
    family: &Family,
    inquiry: &Inquiry,
    changed: &[ChangedValue],
    budget: &Budget,
) -> Vec<String> {
    if !inquiry.problems.is_empty() {
        return inquiry.problems.clone();
    }
    let withdrawn = earlier.values.iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
    let withdrawn = withdrawn.filter(|(name, value)| Choice::read(family, name, Some(&Datum::text(value))).is_err());
    let mut reasons: Vec<_> =
        withdrawn.map(|(name, value)| format!("Family {} no longer offers {name} = {value}", family.name)).collect();
    // Each conflict frees the values that it names, until the rest of the earlier product can stay.
    let mut kept = inquiry.earlier.clone();
    let is_changed = |choice: &Choice| changed.iter().any(|value| value.name == family.variable(choice.variable).name);
    while let Ok(Some((conflict, values))) = why_not(family, &inquiry.list, &kept, budget) {
        let had: Vec<_> = values.iter().map(|choice| choice.describe(family)).collect();
        let against: Vec<_> = conflict.parts(family).collect();
        reasons.push(format!(
            "{} goes against: {}",
            if had.is_empty() { "The earlier product".into() } else { had.join(" with ") },
            against.join("; ")
        ));
        if kept.extract_if(.., |choice| values.contains(choice) && is_changed(choice)).count() == 0 {
            break;
        }
    }
    if reasons.is_empty() {
        reasons.push(if inquiry.earlier.is_empty() {
            "A fresh choice was asked for".into()
        } else {
            format!("Family {} has changed", family.name)
        });
    }
    reasons
}
