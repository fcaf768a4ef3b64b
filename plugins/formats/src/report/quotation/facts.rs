//! A variant in the customer's words. All that is returned is plain text.

use mortise_model::{
    BillLine, Datum, Domain, Family, Limit, Number, Purpose, Quantity, Role, Target, VarId, Variable, Variant,
};
use rustc_hash::FxHashMap;

use super::Quotation;
use super::offer::Product;
use super::words::Words;

#[derive(Clone, Copy)]
pub(super) struct Wording<'a> {
    pub(super) words: &'static Words,
    /// That of the family's titles.
    pub(super) language: Option<&'a str>,
}

pub(super) struct Fact {
    pub(super) label: String,
    pub(super) value: String,
}

/// A line of the bill of materials, for one piece of its parent.
pub(super) struct PartLine {
    /// How many modules it is in.
    pub(super) depth: usize,
    pub(super) place: String,
    pub(super) description: String,
    /// The manufacturer's own, or empty.
    pub(super) number: String,
    pub(super) amount: String,
}

impl Wording<'_> {
    pub(super) fn family_title(self, family: &Family) -> String {
        self.translated(family, family.title.as_deref().unwrap_or(&family.name))
    }

    /// What tells the product from the family's usual one, and what the order asks for.
    pub(super) fn description(self, Product { variant, asked, .. }: &Product<'_>) -> Vec<String> {
        let is_telling = |(id, variable, value): &(VarId, &Variable, Datum)| {
            let is_unusual = variant.dropped_defaults().contains(id);
            let is_stated = asked.contains(&&*variable.name) || variable.default.is_none() && !is_billed(variable);
            is_unusual || is_stated && *value != Datum::Bool(false)
        };
        let telling = values(variant, Purpose::Product).filter(is_telling);
        telling.map(|(_, variable, value)| self.phrase(variant.family(), variable, &value)).collect()
    }

    /// What sets the price without changing the product, such as the customer's group. The quantity has a column.
    pub(super) fn terms(self, variant: &Variant) -> Vec<String> {
        let quantity = Quotation::quantity_variable(variant.family());
        let terms = values(variant, Purpose::Order).filter(|(id, ..)| Some(*id) != quantity);
        terms.map(|(_, variable, value)| self.phrase(variant.family(), variable, &value)).collect()
    }

    /// Modules and parts are left to the list of parts.
    pub(super) fn choices(self, variant: &Variant) -> Vec<Fact> {
        let chosen = values(variant, Purpose::Product).filter(|(_, variable, _)| !is_billed(variable));
        chosen.map(|(_, variable, value)| self.fact(variant.family(), variable, &value)).collect()
    }

    /// By property set. Money is left out, since a data sheet holds for every order of its product.
    pub(super) fn properties(self, variant: &Variant) -> Vec<(&str, Vec<Fact>)> {
        let mut sets: Vec<(&str, Vec<Fact>)> = Vec::new();
        for (target, value) in variant.provided().iter().filter(|(_, value)| !is_money(value)) {
            let (set, name) = match target {
                Target::Property { set, name } => (set.as_str(), name.clone()),
                Target::TypeAttribute(name) => ("", name.clone()),
                other => ("", other.to_string()),
            };
            let fact = Fact { label: spelt_out(&name), value: self.words.value(value) };
            match sets.iter_mut().find(|(known, _)| *known == set) {
                Some((_, facts)) => facts.push(fact),
                None => sets.push((set, vec![fact])),
            }
        }
        // What is in no set comes first, or it would seem to be in the one above.
        sets.sort_by_key(|(set, _)| !set.is_empty());
        sets
    }

    /// Each module is followed by what it contains. A part's properties are left out, as they may be what it costs.
    pub(super) fn parts(self, variant: &Variant) -> Vec<PartLine> {
        let mut paths: FxHashMap<VarId, Vec<usize>> = FxHashMap::default();
        for (position, line) in variant.bill().iter().enumerate() {
            let mut path = line.parent.and_then(|parent| paths.get(&parent)).cloned().unwrap_or_default();
            path.push(position);
            paths.insert(line.variable, path);
        }
        let mut lines: Vec<_> = variant.bill().iter().map(|line| (&paths[&line.variable], line)).collect();
        lines.sort_by_key(|(path, _)| *path);
        lines.into_iter().map(|(path, line)| self.part(variant.family(), line, path.len() - 1)).collect()
    }

    fn part(self, family: &Family, line: &BillLine, depth: usize) -> PartLine {
        let amount = match &line.each.as_ref().map(rounded) {
            Some(each) if line.quantity == 1 => self.words.measure(each),
            Some(each) => format!("{} × {}", line.quantity, self.words.measure(each)),
            None => line.quantity.to_string(),
        };
        PartLine {
            depth,
            place: self.label(family, family.variable(line.variable)),
            description: match &line.title {
                Some(title) if line.number.is_some() => self.translated(family, title),
                Some(title) => format!("{} ({})", self.translated(family, title), line.item),
                // A module without instances has one of its own name.
                None if line.item == family.variable(line.variable).name => String::new(),
                None => line.item.clone(),
            },
            number: line.number.clone().unwrap_or_default(),
            amount,
        }
    }

    fn phrase(self, family: &Family, variable: &Variable, value: &Datum) -> String {
        let Fact { label, value: shown } = self.fact(family, variable, value);
        if *value == Datum::Bool(true) { label } else { format!("{label}: {shown}") }
    }

    fn fact(self, family: &Family, variable: &Variable, value: &Datum) -> Fact {
        let shown = match (&variable.domain, value) {
            (Domain::Symbols { symbols, .. }, Datum::Text(name)) => {
                match symbols.iter().find(|symbol| symbol.name == *name).and_then(|symbol| symbol.title.as_deref()) {
                    Some(title) => self.translated(family, title),
                    None if &**name == "none" => self.words.none.to_owned(),
                    None => name.to_string(),
                }
            }
            _ => self.words.value(value),
        };
        let bound = match variable.role {
            Role::Requirement { limit: Some(Limit::AtLeast), .. } => "≥\u{a0}",
            Role::Requirement { limit: Some(Limit::AtMost), .. } => "≤\u{a0}",
            _ => "",
        };
        Fact { label: self.label(family, variable), value: format!("{bound}{shown}") }
    }

    fn label(self, family: &Family, variable: &Variable) -> String {
        variable.title.as_ref().map_or_else(|| spelt_out(&variable.name), |title| self.translated(family, title))
    }

    fn translated(self, family: &Family, text: &str) -> String {
        self.language.map_or(text, |language| family.translated(text, language)).to_owned()
    }
}

/// The variables of one purpose that have a value.
fn values(variant: &Variant, purpose: Purpose) -> impl Iterator<Item = (VarId, &Variable, Datum)> {
    let family = variant.family();
    // A redacted variant has no entry for what is private.
    let shown: FxHashMap<_, _> = variant.values().collect();
    let variables =
        family.variable_ids().map(|id| (id, family.variable(id))).filter(move |(_, it)| it.purpose == purpose);
    variables.filter_map(move |(id, variable)| Some((id, variable, shown.get(&*variable.name)?.clone()?)))
}

/// To three decimals, since an area or a weight is a product of lengths. What is below 1 keeps its digits.
fn rounded(amount: &Quantity) -> Quantity {
    let thousand = Number::whole(1000);
    let number = amount.number.times(thousand).and_then(|thousandths| thousandths.round().over(thousand));
    match number {
        Some(number) if amount.number > Number::ONE => Quantity::new(number, amount.unit.clone()),
        _ => amount.clone(),
    }
}

fn is_billed(variable: &Variable) -> bool {
    matches!(variable.role, Role::Module | Role::Part)
}

fn is_money(value: &Datum) -> bool {
    matches!(value, Datum::Number(amount) if amount.unit.dimension().currency().is_some())
}

/// A name as words: `extras.kickPlate` becomes `Extras kick plate`. Capitals that stand together stay.
fn spelt_out(name: &str) -> String {
    let letters: Vec<_> = name.chars().map(|c| if matches!(c, '.' | '_') { ' ' } else { c }).collect();
    let mut text = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        if at == 0 {
            text.extend(letter.to_uppercase());
        } else if letter.is_uppercase() && letters[at - 1].is_lowercase() {
            text.push(' ');
            let begins_a_word = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if begins_a_word { text.extend(letter.to_lowercase()) } else { text.push(letter) }
        } else {
            text.push(letter);
        }
    }
    text
}
