//! Table cells that no variant can match, which are nearly always slips of the pen.

use rustc_hash::FxHashSet;

use crate::typing::{Scope, Type};
use crate::{Body, Cell, Datum, Expr, Family, Pattern, Place, Quantity, RuleId};

/// A value in a table that its column can never have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StrayCell {
    /// The table.
    pub rule: RuleId,
    /// The first row that has it.
    pub place: Place,
    /// What is wrong, in words.
    pub message: String,
}

impl Family {
    /// The table cells that lie outside their column's values. They are no error, as a table may serve several families.
    pub fn stray_cells(&self) -> Vec<StrayCell> {
        let (scope, mut strays) = (
            Scope { variables: &self.variables, parameters: &self.parameters, definitions: self.units().0 },
            Vec::new(),
        );
        for (index, rule) in self.rules.iter().enumerate() {
            let Body::Table(table) = &rule.body else { continue };
            for (position, column) in table.columns.iter().enumerate() {
                let (Ok(typed), mut seen) = (scope.infer(column), FxHashSet::default()) else { continue };
                let cells = table.rows.iter().filter_map(|row| match &row.cells[position] {
                    Cell::Of(patterns) if seen.insert(patterns.as_ptr()) => {
                        Some(patterns.iter().map(move |pattern| (pattern, row)))
                    }
                    _ => None,
                });
                let mut reported = FxHashSet::default();
                for (pattern, row) in cells.flatten().filter(|(pattern, _)| !self.can_match(column, &typed.ty, pattern))
                {
                    let message = format!(
                        "{pattern}, in \"{}\", is not a value of {}",
                        rule.text,
                        self.heading(column, position)
                    );
                    strays.extend(reported.insert(pattern).then(|| StrayCell {
                        rule: RuleId::at(index),
                        place: row.place.clone(),
                        message,
                    }));
                }
            }
        }
        strays
    }

    fn can_match(&self, column: &Expr, ty: &Type, pattern: &Pattern) -> bool {
        let (from, to) = match (column, pattern) {
            (Expr::Variable(id), _) => {
                return self.variable(*id).domain.span(pattern).is_some_and(|span| !span.is_empty());
            }
            (_, Pattern::Is(Datum::Bool(_))) => return true,
            (_, Pattern::Is(Datum::Text(text))) => return ty.texts().is_some_and(|texts| texts.contains(text)),
            (_, Pattern::Is(Datum::Number(number))) => (Some(number), Some(number)),
            (_, Pattern::Between(from, to)) => (from.as_ref(), to.as_ref()),
        };
        ty.expect_number().is_ok_and(|(_, least, most)| {
            from.and_then(Quantity::base).is_none_or(|from| from <= most)
                && to.and_then(Quantity::base).is_none_or(|to| least <= to)
        })
    }

    fn heading(&self, column: &Expr, position: usize) -> String {
        match column {
            Expr::Variable(id) => self.variable(*id).name.clone(),
            Expr::Definition(id) => self.definitions[id.index()].name.clone(),
            _ => format!("column {}", position + 1),
        }
    }
}
