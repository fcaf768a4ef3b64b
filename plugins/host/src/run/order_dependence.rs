//! The computed values that can differ between two orders of one product.

use mortise_model::{Expr, Family, Purpose};

/// Which definitions of a family read a variable of the order.
pub(crate) struct OrderDependence<'a> {
    family: &'a Family,
    /// One for each definition.
    reads_order: Vec<bool>,
}

impl<'a> OrderDependence<'a> {
    /// `None` if the family has no such variable.
    pub(crate) fn of(family: &'a Family) -> Option<Self> {
        family.variables.iter().find(|variable| variable.purpose == Purpose::Order)?;
        let mut found = Self { family, reads_order: Vec::new() };
        // A definition reads only those before it.
        for definition in &family.definitions {
            found.reads_order.push(found.is_read_by(&definition.value));
        }
        Some(found)
    }

    /// The names of those definitions.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'a str> {
        let each = self.family.definitions.iter().zip(&self.reads_order);
        each.filter(|(_, reads)| **reads).map(|(definition, _)| definition.name.as_str())
    }

    /// Without a value named `price`, an objective stands for it.
    pub(crate) fn sets_price(&self) -> bool {
        match self.family.definitions.iter().position(|definition| definition.name == "price") {
            Some(price) => self.reads_order[price],
            None => self.family.objectives.iter().any(|objective| self.is_read_by(&objective.value)),
        }
    }

    fn is_read_by(&self, expr: &Expr) -> bool {
        let is_own = match expr {
            Expr::Variable(id) | Expr::Present(id) | Expr::Is(id, _) | Expr::Select(id, _) | Expr::Rank(id, _) => {
                self.family.variable(*id).purpose == Purpose::Order
            }
            Expr::Definition(id) => self.reads_order.get(id.index()) == Some(&true),
            _ => false,
        };
        is_own || expr.operands().iter().any(|operand| self.is_read_by(operand))
    }
}
