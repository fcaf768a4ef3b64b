//! Checks that what is ordered does not depend on who orders it, how many, or when.

use step_express::Diagnostic;

use crate::typing::types::Typed;
use crate::{Body, Expr, FamilyData, Place, Purpose, Role, RuleKind, Variable};

pub(super) fn faults(data: &FamilyData, types: &[Typed]) -> Vec<Diagnostic> {
    let mut faults: Vec<_> = data.variables.iter().filter_map(misfit).collect();
    if data.variables.iter().all(|variable| variable.purpose != Purpose::Order) {
        return faults;
    }
    let mut check = |subject: String, place: Option<&Place>, expressions: Vec<&Expr>| {
        if let Some(order) = data.order_variable_in(expressions) {
            let fault =
                place.unwrap_or(&order.place).fault(format!("{subject} depends on the order's `{}`", order.name));
            faults.push(
                fault.with_hint("an order may set prices and be tested by rules, but it does not shape the product"),
            );
        }
    };
    check("the article number".into(), None, data.article.iter().collect());
    check("the shape".into(), None, data.geometry().collect());
    data.provides.iter().for_each(|it| check(format!("`{}`", it.target), None, vec![&it.value]));
    for amount in &data.amounts {
        let owner = &data.variables[amount.owner.index()];
        check(format!("the quantity of `{}`", owner.name), Some(&owner.place), vec![&amount.value]);
    }
    for variable in data.variables.iter().filter(|variable| variable.purpose == Purpose::Product) {
        check(format!("the default of `{}`", variable.name), Some(&variable.place), variable.default.iter().collect());
    }
    for rule in &data.rules {
        let is_of_product = match rule.body {
            Body::Presence { variable, .. } => data.variables[variable.index()].purpose == Purpose::Product,
            _ => rule.kind == RuleKind::Structure,
        };
        if is_of_product {
            check(format!("\"{}\"", rule.text), Some(&rule.place), rule.expressions().collect());
        }
    }
    for (_, id) in data.properties() {
        let is_money = types[id.index()].ty.unit().is_some_and(|unit| unit.dimension().has_money());
        let property = &data.definitions[id.index()];
        if !is_money {
            check(format!("`{}`", property.name), Some(&property.place), vec![&property.value]);
        }
    }
    faults
}

fn misfit(variable: &Variable) -> Option<Diagnostic> {
    let fault = |cause: &str| variable.place.fault(format!("`{}` {cause}", variable.name));
    match variable.purpose {
        Purpose::Product => None,
        _ if variable.role != Role::Attribute => Some(fault("is no attribute, and so must be about the product")),
        // Otherwise the solver would make every customer the one who pays least.
        Purpose::Order if variable.default.is_none() && variable.domain.size() > 1 => {
            Some(fault("needs a default").with_hint("add `default` and the value for an order that does not say"))
        }
        Purpose::Order | Purpose::Helper => None,
    }
}

impl FamilyData {
    /// A variable of the order that some of `expressions` read.
    fn order_variable_in<'a>(&'a self, expressions: impl IntoIterator<Item = &'a Expr>) -> Option<&'a Variable> {
        let read = self.reach(expressions).variables.into_iter().map(|id| &self.variables[id.index()]);
        { read }.find(|variable| variable.purpose == Purpose::Order)
    }
}
