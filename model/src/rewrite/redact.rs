//! A variant without what others may not see.

use rustc_hash::FxHashSet;

use crate::{Datum, Expr, Family, Op, Purpose, Quantity, Score, Variable, Variant};

impl Variant {
    /// The same variant for a file that is handed on. Its [`values`](Self::values), computed values, scores, provided
    /// properties and bill lack all that is private. Its part number stays, and so does its
    /// [`assignment`](Self::assignment), which must not be shown.
    #[must_use]
    pub fn redacted(&self) -> Self {
        let (family, mut variant) = (&self.family, self.clone());
        if family.private.is_empty() {
            return variant;
        }
        variant.is_redacted = true;
        variant.computed.retain(|(name, _)| !family.is_private(name));
        variant.dropped_defaults.retain(|id| !family.is_private(&family.variable(*id).name));
        variant.scores.retain(|score| {
            let objective = family.objectives.iter().find(|objective| objective.name == score.name);
            objective.is_some_and(|objective| family.secret_in(&objective.value).is_none())
        });
        variant.provided.retain(|(target, _)| {
            family.provides.iter().all(|provision| provision.target != *target || !family.reveals(&provision.value))
        });
        for line in &mut variant.bill {
            let owner = &family.variable(line.variable).name;
            let is_private = |property: &String| family.is_private(&format!("{owner}.{property}"));
            line.properties.retain(|(property, _)| !is_private(property));
            line.number.take_if(|_| family.number_property.as_ref().is_some_and(is_private));
        }
        variant
    }

    /// The computed value named `price`, or else the first objective that is money and no cost or margin.
    pub fn price(&self) -> Option<&Quantity> {
        let named = self.computed.iter().filter_map(|(name, value)| match value {
            Datum::Number(amount) if name == "price" => Some(amount),
            _ => None,
        });
        let is_price = |score: &&Score| {
            let (family, name) = (&self.family, score.name.to_lowercase());
            let is_cost = ["cost", "kosten", "margin", "profit"].iter().any(|word| name.contains(word));
            let mut objectives = family.objectives.iter().filter(|objective| objective.name == score.name);
            !is_cost && objectives.all(|objective| family.secret_in(&objective.value).is_none())
        };
        let scores = self.scores.iter().filter(is_price).map(|score| &score.value);
        named.chain(scores).find(|amount| amount.unit.dimension().currency().is_some())
    }
}

impl Family {
    /// Whether a variable may reach a building model: it is about the product, and is not private.
    pub fn is_for_the_model(&self, variable: &Variable) -> bool {
        variable.purpose == Purpose::Product && !self.is_private(&variable.name)
    }

    /// The first of its provided properties that would show a private value as it is.
    pub fn private_provision(&self) -> Option<&crate::Target> {
        let mut provisions = self.provides.iter().filter(|_| !self.private.is_empty());
        provisions.find(|provision| self.reveals(&provision.value)).map(|provision| &provision.target)
    }

    /// Whether a private value can be read off `expr`.
    pub(crate) fn reveals(&self, expr: &Expr) -> bool {
        match (expr, expr.operands()) {
            (Expr::Variable(_), _) => self.secret_in(expr).is_some(),
            (Expr::Apply(Op::Join | Op::Otherwise, _), shown) | (Expr::Apply(Op::If, _), [_, shown @ ..]) => {
                shown.iter().any(|it| self.reveals(it))
            }
            _ => self.shows_private(expr, &mut FxHashSet::default()),
        }
    }
}
