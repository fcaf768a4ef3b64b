//! A family's own tests, written in the source or in a table.

use super::{Resolver, Resolving, all};
use crate::input::sheet::{Sheet, SheetRow};
use crate::language::ast::{Item, ItemKind, TableFile};
use crate::requirement::interpret::fold;
use crate::value::parse_cell;
use crate::{Datum, Diagnostic, Expr, TestCase, VarId};

/// What a column of a table of tests holds.
enum Content {
    Name,
    Refusal,
    Choice(VarId),
    /// A name, and whether its values are numbers.
    Expected(String, bool),
}

impl Resolver<'_> {
    pub(super) fn add_tests(&mut self, items: &[Item]) {
        for item in items {
            match &item.value {
                ItemKind::Test(test) => {
                    self.data.tests.push(TestCase { place: self.place(&item.span), ..test.clone() })
                }
                ItemKind::Tests(file) => _ = self.add_table_of_tests(file),
                _ => {}
            }
        }
    }

    fn add_table_of_tests(&mut self, file: &TableFile) -> Resolving<()> {
        let sheet = self.sheet(file, &Vec::from_iter(self.names.keys().cloned()))?;
        let contents = all(sheet.columns.iter().enumerate().map(|(index, column)| {
            self.content(&column.name).ok_or_else(|| {
                let fault = sheet.heading_fault(index, &format!("the family has nothing named \"{}\"", column.name));
                self.record(fault.with_hint("head it with a variable, a computed value, `article`, `refused`, `test`, or `expected` and a variable"))
            })
        }))?;
        let tests =
            all(sheet.rows.iter().map(|row| self.test_in(&sheet, row, &contents).map_err(|fault| self.record(fault))))?;
        self.data.tests.extend(tests);
        Ok(())
    }

    fn content(&self, heading: &str) -> Option<Content> {
        let variable =
            |heading: &str| (0..self.declared.len()).map(VarId::at).find(|id| self.is_heading_of(heading, *id));
        let folded = fold(heading);
        let result = folded.strip_prefix("expected").unwrap_or(&folded);
        let computed =
            self.data.definitions.iter().zip(&self.definition_types).find(|(it, _)| fold(&it.name) == result);
        Some(match (variable(heading), variable(result), computed, result) {
            (Some(id), ..) => Content::Choice(id),
            (_, Some(id), ..) => Content::Expected(self.data.variables[id.index()].name.clone(), self.is_numeric(id)),
            (.., Some((definition, typed)), _) => Content::Expected(definition.name.clone(), typed.ty.unit().is_some()),
            (.., "article") => Content::Expected("article".to_owned(), false),
            (.., "refused") => Content::Refusal,
            (.., "test" | "name" | "case") => Content::Name,
            _ => return None,
        })
    }

    fn is_numeric(&self, id: VarId) -> bool {
        self.scope().infer(&Expr::Variable(id)).is_ok_and(|typed| typed.ty.unit().is_some_and(|unit| !unit.is_date()))
    }

    fn test_in(&self, sheet: &Sheet, row: &SheetRow, contents: &[Content]) -> Result<TestCase, Diagnostic> {
        let (mut name, mut choices, mut expected) = (format!("row {}", row.line), Vec::new(), Vec::new());
        let mut is_refused = false;
        for (at, (content, text)) in
            contents.iter().zip(&row.cells).enumerate().filter(|(_, (_, text))| !text.is_empty())
        {
            let value = |is_numeric: bool| {
                let number = if is_numeric { sheet.quantity(row, at, text)? } else { None };
                Ok::<_, Diagnostic>(number.map_or_else(|| Datum::text(text), Datum::Number))
            };
            match content {
                Content::Name => name.clone_from(text),
                Content::Refusal => {
                    is_refused |= parse_cell::truth(text).ok_or_else(|| sheet.fault(row, at, "write yes or no"))?
                }
                Content::Choice(id) => {
                    choices.push((self.data.variables[id.index()].name.clone(), value(self.is_numeric(*id))?))
                }
                Content::Expected(..) if fold(text) == "refused" => is_refused = true,
                Content::Expected(name, is_numeric) => expected.push((name.clone(), value(*is_numeric)?)),
            }
        }
        if is_refused && !expected.is_empty() {
            return Err(sheet.place(row).fault(format!("the test \"{name}\" expects both a result and a refusal")));
        }
        Ok(TestCase { name, choices, expected: (!is_refused).then_some(expected), place: sheet.place(row) })
    }
}
