//! Writes what a family has for selling: variables of the order, quantities, translations and tests.

use mortise_model::{Amount, Datum, Purpose, TestCase, Wording};
use step_express::part21::{Id, Value};

use super::output::Output;
use super::written::Written;

impl Written<'_> {
    pub(super) fn write_sales_data(&mut self, out: &mut Output) {
        let (family, class) = (self.family, self.general_variant);
        if family.variables.iter().any(|variable| variable.purpose != Purpose::Product) {
            let [orders, helpers] = [Purpose::Order, Purpose::Helper].map(|purpose| {
                let ids = family.variable_ids().filter(|id| family.variable(*id).purpose == purpose);
                Value::list(ids.map(|id| self.variable(id)))
            });
            add!(out, PurposeList { described_class: class, order_variables: orders, helper_variables: helpers });
        }
        if family.number_property.is_some() || !family.amounts.is_empty() {
            let (numbers, amounts) =
                (family.number_property.as_deref(), Value::list(family.amounts.iter().map(|it| self.amount(out, it))));
            add!(out, BillModel { described_class: class, number_property: numbers, amounts: amounts });
        }
        if !family.wordings.is_empty() {
            let wordings = Value::list(family.wordings.iter().map(|it| wording(out, it)));
            add!(out, WordingList { described_class: class, wordings: wordings });
        }
        if !family.tests.is_empty() {
            let tests = Value::list(family.tests.iter().map(|it| test_case(out, it)));
            add!(out, TestList { described_class: class, tests: tests });
        }
    }

    fn amount(&mut self, out: &mut Output, Amount { owner, value, unit, .. }: &Amount) -> Id {
        let (formula, unit) = (self.expression(out, value), out.unit_component(unit));
        add!(out, ItemAmount { owner: self.variable(*owner), formula: formula, shown_in: unit })
    }
}

fn wording(out: &mut Output, Wording { original, language, text, .. }: &Wording) -> Id {
    add!(out, Wording { original: &**original, language_code: &**language, translation: &**text })
}

fn test_case(out: &mut Output, TestCase { name, choices, expected, .. }: &TestCase) -> Id {
    let mut named = |values: &[(String, Datum)]| {
        Value::list(values.iter().map(|(name, value)| {
            let stated = out.datum(value.clone());
            add!(out, TestValue { id: &**name, stated: stated })
        }))
    };
    let (choices, expected) = (named(choices), expected.as_deref().map_or(Value::Unset, &mut named));
    add!(out, TestCase { name: &**name, choices: choices, expected: expected })
}
