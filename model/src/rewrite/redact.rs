//! A variant without what others may not see.

use rustc_hash::FxHashSet;

use crate::{Expr, Family, Op, Variant};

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
}

impl Family {
    /// Whether a private value can be read off `expr`.
    pub(crate) fn reveals(&self, expr: &Expr) -> bool {
        match (expr, expr.operands()) {
            (Expr::Variable(_), _) => self.secret_in(expr).is_some(),
            (Expr::Apply(Op::Join | Op::Otherwise, _), shown) | (Expr::Apply(Op::If, _), [_, shown @ ..]) => {
                shown.iter().any(|it| self.reveals(it))
            }
            (Expr::Apply(Op::Add, _), _) => self.secret_in(expr).is_some(),
            _ => self.shows_private(expr, &mut FxHashSet::default()),
        }
    }

    /// Whether the computed value or objective of this name can differ between orders for one product.
    pub fn depends_on_order(&self, name: &str) -> bool {
        let definitions = self.definitions.iter().filter(|it| it.name == name).map(|it| &it.value);
        let objectives = self.objectives.iter().filter(|it| it.name == name).map(|it| &it.value);
        self.order_variable_in(definitions.chain(objectives)).is_some()
    }
}
