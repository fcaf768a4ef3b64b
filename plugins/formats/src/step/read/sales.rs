//! Reads what a family has for selling: variables of the order, quantities, translations and tests.

use mortise_model::{Amount, Datum, FamilyData, Purpose, TestCase, Unit, Wording};

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use crate::step::entity::Entity;

impl Reader<'_, '_> {
    pub(super) fn add_sales_data(&mut self, general_variant: Node, data: &mut FamilyData) -> Read {
        if let Some(list) = general_variant.optional_link(Entity::PurposeList)? {
            for (attribute, purpose) in [("order_variables", Purpose::Order), ("helper_variables", Purpose::Helper)] {
                list.get(attribute).each(|field| self.set_purpose(field, purpose))?;
            }
        }
        if let Some(bill) = general_variant.optional_link(Entity::BillModel)? {
            data.number_property = bill.get("number_property").optional(Field::text)?;
            data.amounts = bill.get("amounts").each(|field| self.amount(field.a(Entity::ItemAmount)?))?;
        }
        if let Some(list) = general_variant.optional_link(Entity::WordingList)? {
            data.wordings = list.get("wordings").each(|field| wording(field.a(Entity::Wording)?))?;
        }
        if let Some(list) = general_variant.optional_link(Entity::TestList)? {
            data.tests = list.get("tests").each(|field| self.test_case(field.a(Entity::TestCase)?))?;
        }
        Ok(())
    }

    fn set_purpose(&mut self, field: Field, purpose: Purpose) -> Read {
        let id = self.variable(field)?;
        match std::mem::replace(&mut self.variables[id.index()].purpose, purpose) {
            Purpose::Product => Ok(()),
            _ => Err(field.fault("names a variable that has a purpose already")),
        }
    }

    fn amount(&mut self, node: Node) -> Read<Amount> {
        let unit = node.get("shown_in").optional(|unit| self.values.unit(unit))?.unwrap_or(Unit::NONE);
        Ok(Amount::new(self.variable(node.get("owner"))?, self.expression(node.get("formula"))?, unit))
    }

    fn test_case(&mut self, node: Node) -> Read<TestCase> {
        let choices = self.named_values(node.get("choices"))?;
        let expected = node.get("expected").optional(|list| self.named_values(list))?;
        let mut test = TestCase::new(node.get("name").text()?, choices, expected);
        test.place = node.place();
        Ok(test)
    }

    fn named_values(&mut self, list: Field) -> Read<Vec<(String, Datum)>> {
        list.each(|field| {
            let node = field.a(Entity::TestValue)?;
            let stated = node.get("stated");
            Ok((node.get("id").text()?, self.values.datum(stated, stated.node()?, "a single value")?))
        })
    }
}

fn wording(node: Node) -> Read<Wording> {
    Ok(Wording::new(node.get("original").text()?, node.get("language_code").text()?, node.get("translation").text()?))
}
