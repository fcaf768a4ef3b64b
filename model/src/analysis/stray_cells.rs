//! Table cells that no variant can match, which are nearly always slips of the pen.

use rustc_hash::FxHashSet;

use crate::typing::types::Type;
use crate::{Body, Cell, Expr, Family, Pattern, Place, RuleId};

/// A value in a table that its column can never have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
        let (scope, mut strays) = (self.scope(), Vec::new());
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
        let Expr::Variable(id) = column else { return ty.can_match(pattern) };
        self.variable(*id).domain.span(pattern).is_some_and(|span| !span.is_empty())
    }

    fn heading(&self, column: &Expr, position: usize) -> String {
        match column {
            Expr::Variable(id) => self.variable(*id).name.clone(),
            Expr::Definition(id) => self.definitions[id.index()].name.clone(),
            _ => format!("column {}", position + 1),
        }
    }
}
