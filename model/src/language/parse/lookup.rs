//! The statements `lookup` and `grid`.

use super::{Parsed, Parser};
use crate::language::ast::{ItemKind, Lookup, Rounding, Rows};

impl Parser<'_> {
    /// `NAME ["title"] [: unit] (key [up|down], ...) [when condition] rows [column "heading"]`
    pub(super) fn lookup(&mut self, is_grid: bool) -> Parsed<ItemKind> {
        let (name, title) = (self.name()?, self.optional_text());
        let (unit, start) = (self.eat(":").then(|| self.unit()).transpose()?, self.peek().start);
        let keys = self.list(["(", ")"], |parser| {
            let key = parser.expr()?;
            Ok((key, parser.eat_one_of(&[("up", Rounding::Up), ("down", Rounding::Down)]).unwrap_or(Rounding::None)))
        })?;
        if keys.is_empty() || is_grid && keys.len() != 2 {
            let cause = "a lookup needs a key, and a grid one for its rows and one for its columns";
            return Err(self.fault(self.since(start, ()).span, cause.into()));
        }
        let when = self.clause("when")?;
        if is_grid && !self.sees("from") {
            return Err(self.expected("`from`").with_hint("a grid stands in a file; write rows in a `lookup`"));
        }
        let rows = self.rows()?;
        let has_column = !is_grid && matches!(rows, Rows::File(_)) && !self.peek().starts_line && self.eat("column");
        let column = has_column.then(|| self.text()).transpose()?;
        Ok(ItemKind::Lookup(Box::new(Lookup { name, title, unit, keys, when, rows, column, is_grid })))
    }
}
