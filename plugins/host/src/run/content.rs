//! What a variant is made of. Two variants with one fingerprint and other content are two revisions.

use mortise_model::{BillLine, Datum, Purpose, Quantity, Unit, Variable, Variant};
use sha2::{Digest, Sha256};

/// Whether a variable tells products apart. The others may differ between two orders of one product.
pub fn is_in_fingerprint(variable: &Variable) -> bool {
    variable.purpose == Purpose::Product
}

/// A hash of the names, numbers, titles, amounts and properties of the lines of its bill, without money.
///
/// Stores keep it, so what is hashed here must not change.
pub fn content_sha256(variant: &Variant) -> String {
    let mut hash = Sha256::new();
    let mut field = |text: &str| {
        hash.update((text.len() as u64).to_le_bytes());
        hash.update(text);
    };
    for line in variant.bill() {
        field(name_of(variant, line));
        for (aspect, value) in aspects(variant, line) {
            field(&aspect);
            field(&in_base_units(&value));
        }
    }
    format!("{:x}", hash.finalize())
}

/// What differs in the content of two variants with one fingerprint, one sentence for each difference.
pub(crate) fn content_changes(old: &Variant, new: &Variant) -> Vec<String> {
    let mut changes = Vec::new();
    for (old_line, new_line) in old.bill().iter().zip(new.bill()) {
        let name = name_of(new, new_line);
        if name != name_of(old, old_line) {
            changes.push(format!("{} is now called {name}", name_of(old, old_line)));
        }
        let before = aspects(old, old_line);
        let after = aspects(new, new_line);
        for (aspect, was) in &before {
            match after.iter().find(|(known, _)| known == aspect) {
                Some((_, now)) if in_base_units(now) == in_base_units(was) => {}
                Some((_, now)) => changes.push(format!("{name}: {aspect} from {was} to {now}")),
                None => changes.push(format!("{name}: {aspect} from {was} to none")),
            }
        }
        let added = after.iter().filter(|(aspect, _)| before.iter().all(|(known, _)| known != aspect));
        changes.extend(added.map(|(aspect, now)| format!("{name}: {aspect} from none to {now}")));
    }
    changes
}

fn name_of<'a>(variant: &'a Variant, line: &BillLine) -> &'a str {
    &variant.family().variable(line.variable).name
}

/// All about a line that the fingerprint leaves open. The names with a space cannot be those of properties.
fn aspects(variant: &Variant, line: &BillLine) -> Vec<(String, Datum)> {
    let parent = line.parent.map(|parent| &*variant.family().variable(parent).name);
    let own = [
        ("its module", parent.map(Datum::text)),
        ("its number", line.number.as_deref().map(Datum::text)),
        ("its title", line.title.as_deref().map(Datum::text)),
        ("its amount", line.each.clone().map(Datum::Number)),
    ];
    let mut aspects: Vec<_> = own.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect();
    let is_number = |name: &String| variant.family().number_property.as_ref() == Some(name);
    aspects.extend(line.properties.iter().filter(|(name, value)| !is_number(name) && !is_money(value)).cloned());
    aspects.sort_by(|a, b| a.0.cmp(&b.0));
    aspects
}

/// A price for each metre is money too.
fn is_money(value: &Datum) -> bool {
    matches!(value, Datum::Number(amount) if amount.unit.dimension().has_money())
}

/// A number is the same in whichever unit it is shown.
fn in_base_units(value: &Datum) -> String {
    match value {
        Datum::Number(Quantity { number, unit }) => {
            let base = number.times(unit.factor()).unwrap_or(*number);
            format!("{}/{} {}", base.numerator(), base.denominator(), Unit::base(unit.dimension()))
        }
        Datum::Bool(truth) => truth.to_string(),
        Datum::Text(text) => format!("'{text}"),
    }
}
